"""`water` against five lakes: unfitted, and fitted on one period and scored on a later one."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from common import folder, show

import port

WEATHER = folder("WXPORT_WEATHER")
GLM_COLUMNS = {
    "temperature": "AirTemp:C",
    "wind": "WindSpeed:m/s",
    "radiation": "ShortWave:W/m2",
    "longwave": "LongWave:W/m2",
}


class Lake(NamedTuple):
    weather: port.Hourly
    measured: pd.DataFrame
    depth: float
    wind_height: float = 10.0
    periods: tuple[tuple[str, str], ...] = ()
    """To fit on, and to score on."""

    def run(self, pond: port.Pond | None = None, period: Any = (None, None), **options: Any) -> Any:
        return port.water_temperature(
            self.weather,
            pond or self.depth,
            units="si",
            wind_height=self.wind_height,
            observed=self.measured.loc[slice(*period)],
            **options,
        )


def measured(path: Any, column: int, **options: Any) -> pd.DataFrame:
    table = pd.read_csv(path, index_col=0, parse_dates=True, **options).sort_index()
    return table.iloc[:, column].rename("water_c").rename_axis("time").to_frame()


def lake(name: str, depth: float, *periods: tuple[str, str], **reading: Any) -> Lake:
    weather = port.read_hourly(WEATHER / "lakes" / f"{name}-weather.csv.xz", **reading)
    water = measured(WEATHER / "lakes" / f"{name}-water.csv.xz", 1)
    return Lake(weather, water, depth, periods=periods)


def place(latitude: float, longitude: float, utc_offset: float) -> dict[str, float]:
    return {"latitude": latitude, "longitude": longitude, "utc_offset": utc_offset}


def esthwaite() -> Lake:
    parts = WEATHER / "hourly" / "lake"
    weather = port.read_hourly(
        [parts / f"Esthwaite.{part}.xz" for part in ("airT", "rh", "wnd", "sw")],
        columns={"temperature": "airT:C", "wind": "wnd:m/s", "radiation": "sw:W/m2"},
        **place(54.36, -2.99, 0),
    )
    return Lake(weather, measured(parts / "Esthwaite.wtr.xz", 0, sep="\t"), 6.4, wind_height=2)


def smoothed_air_error(result: Any) -> float:
    """The air's daily mean, followed by a tenth of the gap each day, and cut at freezing."""
    air = result.to_frame()["air_temperature_c"].resample("D").mean().tz_localize(None)
    smoothed = air.ewm(alpha=0.1, adjust=False).mean().clip(lower=0)
    days = pd.DatetimeIndex(result.score.times.astype("datetime64[s]")).floor("D")
    return float(np.sqrt(np.mean((smoothed[days].to_numpy() - result.score.observed) ** 2)))


def rms(result: Any) -> float:
    return float(result.score.errors.root_mean_square)


LAKES = {
    "Falling Creek": lake(
        "falling-creek",
        2.7,
        *(("2016", "2017"), ("2018", "2019")),
        columns=GLM_COLUMNS,
        utc=True,
        **place(37.308, -79.837, -5),
    ),
    "Mendota": lake("mendota", 12.5, columns=GLM_COLUMNS, utc=True, **place(43.0, -89.41, -6)),
    "Feeagh": lake("feeagh", 16, ("2004", "2010"), ("2011", "2016"), **place(53.9, -9.5, 0)),
    "Sparkling": lake(
        "sparkling",
        11,
        *(("1981", "1998"), ("1999", "2015")),
        columns=GLM_COLUMNS,
        **place(46.008, -89.7, -6),
    ),
    "Esthwaite": esthwaite(),
}

heading = ["", "cases", "smoothed air", "defaults", "bias", "estimated long-wave", "Edinger's"]
rows: list[list[object]] = [[*heading, "halved step"]]
defaults = []
for name, each in LAKES.items():
    result = each.run()
    defaults.append(rms(result))
    halved = replace(result, water=each.run(steps=2).water - result.water)
    change = halved.to_frame()["water_c"].resample("D").mean().abs().max()
    scores = (
        smoothed_air_error(result),
        rms(result),
        result.score.errors.mean_algebraic,
        rms(each.run(longwave="estimated")),
        rms(each.run(wind_function="edinger")),
    )
    rows.append([name, result.score.errors.cases, *(f"{s:.2f}" for s in scores), f"{change:.3f}"])
rows.append(["mean", "", "", f"{np.mean(defaults):.2f}"])
show("water: unfitted RMS error, and the most that a halved step changes a day's mean [C]", rows)

rows = [
    [
        "",
        "fitted on",
        "cross-validated",
        "scored on",
        "cases",
        "RMS",
        "bias",
        "wind factors",
        "parameters",
    ]
]
for name, each in LAKES.items():
    if each.periods:
        fit = each.run(period=each.periods[0], fit=True)
        later = each.run(fit.pond, each.periods[1]).score.errors
        rows.append(
            [
                name,
                "-".join(each.periods[0]),
                f"{fit.score.cross_validated.root_mean_square:.2f}",
                "-".join(each.periods[1]),
                later.cases,
                f"{later.root_mean_square:.3f}",
                f"{later.mean_algebraic:.2f}",
                "{:.1f} to {:.1f}".format(*fit.fit_range.wind_factor),
                " ".join(f"{getattr(fit.pond, name):.3g}" for name in fit.score.fitted),
            ]
        )
show("water: fitted on one period and scored on the next [C]", rows)
