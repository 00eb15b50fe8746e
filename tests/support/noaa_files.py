"""Synthetic weather of the study's sites, and writers of it in NOAA's layouts."""

import gzip
from datetime import datetime

import numpy as np

from port.core.units import KNOT

OKTAS = np.array([0, 1, 2, 2, 3, 4, 5, 6, 6, 7, 8])


def synthetic_weather(site, first, last, seed=1):
    """Whole °F, knots, percent and tenths, for the local hours of NOAA's years in UTC."""
    times = np.arange(str(first), str(last + 1), dtype="datetime64[h]") + site.utc_offset
    random, count = np.random.default_rng(seed), len(times)
    day = (times - times.astype("datetime64[Y]")).astype(int) / 24
    season, sun = -np.cos(2 * np.pi * day / 365), -np.cos(2 * np.pi * (day % 1))
    cloud = random.integers(0, 11, count)
    temperature = np.round(62 + 14 * season + 9 * sun - cloud / 2 + random.normal(0, 5, count))
    return {
        "times": times,
        "temperature": temperature,
        "humidity": np.round(55 - 15 * sun + 2 * cloud + random.normal(0, 6, count)).clip(10, 99),
        "wind": random.integers(2, 18, count).astype(float),
        "cloud": cloud.astype(float),
        "radiation": np.round((sun + 0.2 * season).clip(0) * (780 - 45 * cloud)),
    }


def _reports(site, weather):
    """For each year in UTC, rows of the time, tenths of °C and of m/s, and oktas."""
    blank = np.full(len(weather["times"]), np.nan)
    celsius = (weather["temperature"] - 32) / 1.8
    magnus = np.log(weather.get("humidity", blank) / 100) + 17.62 * celsius / (243.12 + celsius)
    cloud = weather.get("cloud", blank)
    oktas = np.where(np.isnan(cloud), np.nan, OKTAS[np.nan_to_num(cloud).astype(int)])
    columns = [celsius, 243.12 * magnus / (17.62 - magnus), KNOT * weather.get("wind", blank)]
    values = np.column_stack([*(np.round(10 * each) for each in columns), oktas]).tolist()
    years = {}
    for time, row in zip(
        (weather["times"] - site.utc_offset).astype(datetime), values, strict=True
    ):
        years.setdefault(time.year, []).append([time, *(None if x != x else int(x) for x in row)])
    return years


def _write(path, lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    content = "".join(f"{line}\n" for line in lines).encode()
    path.write_bytes(gzip.compress(content, 1) if path.suffix == ".gz" else content)


def write_isd(folder, site, weather, usaf=None):
    station = usaf or site.usaf

    def line(time, air, dew, wind, oktas):
        added = "" if oktas is None else f"ADDGF1{oktas:02}991999999999999999999"
        air, dew = ("+99999" if x is None else f"{x:+05}1" for x in (air, dew))
        wind = "9999999999" if wind is None else f"2701N{wind:04}1"
        place = f"{site.latitude * 1000:+06.0f}{site.longitude * 1000:+07.0f}"
        return (
            f"{len(added):04}{station}{site.wban}{time:%Y%m%d%H%M}4{place}SAO  +0100{site.airport}"
            f"  V020{wind}2200019N0160001N1{air}{dew}999999{added}"
        )

    for year, rows in _reports(site, weather).items():
        _write(folder / f"{station}-{site.wban}-{year}.gz", (line(*row) for row in rows))


def write_isd_lite(folder, site, weather):
    def line(time, air, dew, wind, oktas):
        fields = (air, dew, None, None, wind, oktas, None, None)
        return f"{time:%Y %m %d %H}" + "".join(f"{-9999 if x is None else x:6}" for x in fields)

    for year, rows in _reports(site, weather).items():
        _write(folder / f"{site.usaf}-{site.wban}-{year}.gz", (line(*row) for row in rows))


def write_ghcnh(folder, site, weather, *, by_year=True):
    station = f"USW000{site.wban}"
    header = (
        "STATION|Station_name|DATE|temperature|temperature_Quality_Code|dew_point_temperature|"
        "wind_speed|sky_cover_1"
    )

    def line(time, air, dew, wind, oktas):
        air, dew, wind = ("" if x is None else x / 10 for x in (air, dew, wind))
        cover = "" if oktas is None else f"SCT:{oktas:02}"
        return f"{station}|{site.name}|{time:%Y-%m-%dT%H:%M:%S}|{air}|1|{dew}|{wind}|{cover}"

    years = _reports(site, weather)
    if not by_year:
        years = {"por": [row for rows in years.values() for row in rows]}
    for year, rows in years.items():
        _write(folder / f"GHCNh_{station}_{year}.psv", [header, *(line(*row) for row in rows)])


def write_samson(path, site, weather, *, surface=False):
    """Each line has the radiation of the hour that it ends, and the report made at that time."""
    north, west = (f"{int(x):3} {round(x % 1 * 60):2}" for x in (site.latitude, -site.longitude))
    lines = [
        f"~{site.wban} {site.name.upper():<22} XX {site.utc_offset:3}  N{north[1:]}  W{west}   100",
        "~YR MO DA HR I    3" + ("  6     8  10    13" if surface else ""),
    ]
    for n, time in enumerate(weather["times"][:-1].astype(datetime)):
        line = f" {time:%y %m %d} {time.hour + 1:2} 0 {weather['radiation'][n]:4.0f} A5"
        if surface:
            cloud, air, humidity, wind = (
                weather[name][n + 1] for name in ("cloud", "temperature", "humidity", "wind")
            )
            line += f" {cloud:2.0f} {(air - 32) / 1.8:5.1f} {humidity:3.0f} {wind * KNOT:5.1f}"
        lines.append(line)
    _write(path, lines)
