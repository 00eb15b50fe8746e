"""`wxport water` and its fit, beside `wxport convert` on the same synthetic file."""

import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from timeit import repeat

import numpy as np
import pandas as pd
from common import WXPORT, compile_package, process_cost, show

import port

PLACE = {"latitude": 45, "longitude": 0, "utc_offset": 0}
READING = [f"--{name.replace('_', '-')}={value}" for name, value in PLACE.items()]


def write_weather(path: Path, years: int) -> None:
    """It has a winter with ice, which gives the fit all its parameters."""
    times = pd.date_range("1991-01-01", periods=years * 8766, freq="h", name="time")
    rng, count = np.random.default_rng(0), len(times)
    season = -np.cos(2 * np.pi * times.day_of_year.to_numpy() / 365)
    day = -np.cos(2 * np.pi * (times.hour.to_numpy() + 0.5) / 24)
    spells = np.repeat(rng.normal(0, 3, count // 72 + 1), 72)[:count]
    sun = np.maximum(0.65 * day + 0.28 * season, 0) * rng.uniform(300, 900, count)
    columns = {
        "air_temperature_c": 6 + 14 * season + 4 * day + spells + rng.normal(0, 0.5, count),
        "relative_humidity_percent": rng.uniform(40, 95, count),
        "wind_speed_ms": rng.gamma(3, 1, count),
        "solar_radiation_wm2": sun,
    }
    pd.DataFrame(columns, times).round(1).to_csv(path)


def write_visits(path: Path, weather: Path) -> None:
    pond = port.Pond(6, sunlight_factor=0.85, flux_offset=30, shrink_scale=15)
    truth = port.water_temperature(port.read_hourly(weather, **PLACE), pond, units="si")
    visits = truth.to_frame()["water_c"].iloc[12 :: 7 * 24]
    noise = np.random.default_rng(1).normal(0, 0.7, len(visits))
    (visits + noise).clip(lower=0).round(1).to_csv(path)


compile_package()
JOBS = [
    ("30 years of hours", 30, [], 2, 3),
    ("the same with a load", 30, ["--load", 200], None, 3),
    ("a ten-year fit", 10, ["--observed", "visits.csv", "--fit"], 15, 1),
]
rows, failed = [["", "convert, s", "water, s", "ratio", "limit"]], False
with TemporaryDirectory() as name:
    work = Path(name)
    for years in (10, 30):
        write_weather(work / f"{years}.csv", years)
    write_visits(work / "visits.csv", work / "10.csv")
    for label, years, options, most, rounds in JOBS:
        file = [f"{years}.csv", *READING]
        convert = [*WXPORT, "convert", *file, "--format", "csv"]
        water = [*WXPORT, "water", *file, "--depth", 4, *options]
        base = min(process_cost(convert, work).seconds for _ in range(3))
        ours = min(process_cost(water, work).seconds for _ in range(rounds))
        rows.append([label, f"{base:.2f}", f"{ours:.2f}", f"{ours / base:.1f}", str(most or "-")])
        failed |= most is not None and ours > most * base
    (work / "decay.csv").write_text("hours,load_wm2\n0,900\n24,400\n720,150\n", encoding="ascii")
    weather = port.read_hourly(work / "30.csv", **PLACE)
    plain, worst = (
        min(
            repeat(
                partial(port.water_temperature, weather, 4, **given),
                timer=process_time,
                number=1,
                repeat=3,
            )
        )
        for given in ({}, {"load_file": work / "decay.csv", "worst_start": True})
    )
    worst_rows = [["plain, s", "worst start, s", "ratio", "limit"]]
    worst_rows.append([f"{plain:.2f}", f"{worst:.2f}", f"{worst / plain:.1f}", "3"])
    failed |= worst > 3 * plain
show("wxport water, as a multiple of wxport convert", rows)
show("--worst-start with a 30-day load, as a multiple of one plain run of 30 years", worst_rows)
sys.exit(1 if failed else 0)
