"""Synthetic networks of daily temperatures [°F]: a row for each day, a column for each station."""

import numpy as np
import pandas as pd

DAYS = 1095


def alike(stations: int, seed: int, days: int = DAYS) -> np.ndarray:
    """One weather and each station's own noise. No station is nearer, so equations take many."""
    rng = np.random.default_rng(seed)
    return (60 + rng.normal(0, 9, (days, 1)) + rng.normal(0, 2, (days, stations))).round()


def spread_out(stations: int, seed: int, days: int = DAYS) -> np.ndarray:
    """Seasons, and weather that is less alike the farther apart two stations are."""
    rng = np.random.default_rng(seed)
    places = rng.random((stations, 2))
    correlation = np.exp(-np.linalg.norm(places[:, None] - places, axis=2) / 0.7)
    weather = 5 * rng.normal(size=(days, stations)) @ np.linalg.cholesky(correlation).T
    noise = rng.normal(size=(days, stations)) * rng.uniform(0.5, 2.5, stations)
    seasons = np.cos(2 * np.pi * np.arange(days) / 365.25)[:, None] * rng.uniform(12, 20, stations)
    return (60 - seasons + weather + noise).round()


def with_gaps(stations: int, seed: int) -> np.ndarray:
    """Spread out, with one reading in 100 missing, so that equations differ in their days."""
    values = spread_out(stations, seed)
    return np.where(np.random.default_rng([seed, 1]).random(values.shape) < 0.01, np.nan, values)


def as_table(maxima: np.ndarray, minima: np.ndarray) -> pd.DataFrame:
    days = pd.date_range("2001", periods=len(maxima), name="date")
    names = [f"S{n}_t{element}_f" for element in ("max", "min") for n in range(maxima.shape[1])]
    return pd.DataFrame(np.hstack([maxima, minima]), days, names)
