"""Today's weather on the old tapes: how years, stations and units are mapped."""

from dataclasses import dataclass

import numpy as np

from port.errors import InputError, Notice, counted
from port.fortran.real import Array
from port.weather.hourly.hours import Hourly
from port.weather.hourly.sun import elevation, with_sun
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.deck280 import PUNCHED_HOURS, write_deck280
from port.weather.tapes.tape_hours import HOURS_A_DAY, TapeHours
from port.weather.tapes.tdf14 import write_tdf14
from port.weather.times import in_years, month_of, year_of
from port.weather.units import FAHRENHEIT, KNOT, LANGLEY

TYPICAL_YEAR = 1962
"""Not a leap year, and one that SOLR takes."""
NO_STATION = 99999
WRITERS = {"tdf14": write_tdf14, "deck144": write_deck144, "deck280": write_deck280}


@dataclass(frozen=True)
class Tape:
    content: bytes
    warnings: tuple[Notice, ...]


def punch_tape(
    hourly: Hourly,
    layout: str,
    *,
    station: int | None = None,
    year: int | None = None,
    months: tuple[int, ...] | None = None,
) -> Tape:
    """`hourly` as a tdf14, deck144 or deck280 tape. `year` is the label for its first year."""
    if layout not in WRITERS:
        raise InputError(f"there is no tape layout {layout!r}; choose {', '.join(WRITERS)}")
    own = hourly.site.station[-5:]
    if station is None:
        station = int(own) if own.isascii() and own.isdigit() else NO_STATION
    if not 0 <= station <= NO_STATION or not 1800 <= (year or TYPICAL_YEAR) <= 2200:
        raise InputError("a tape's station has up to five digits, and its year has four")
    solar = layout == "deck280"
    hourly = with_sun(hourly) if solar else hourly
    if not np.isfinite(hourly.radiation if solar else hourly.temperature).any():
        raise InputError(
            f"{hourly.name}: has no {'radiation' if solar else 'temperature'} to punch"
        )
    years = year_of(hourly.times)
    first = year or (TYPICAL_YEAR if hourly.typical else int(years[0]))
    times = in_years(hourly.times, first if hourly.typical else years - years[0] + first)
    lost = int(np.isnat(times).sum())
    hourly = hourly.told(
        "leap-day", lost, f"29 February has no place in its new year: {counted(lost, 'hour')} lost"
    )
    kept = ~np.isnat(times) & np.isin(month_of(hourly.times), months or range(1, 13))
    if not kept.any():
        raise InputError(f"{hourly.name}: has no hour in those months")
    start, end = (
        times[kept].min().astype("datetime64[D]"),
        times[kept].max().astype("datetime64[D]"),
    )
    days = np.arange(start, end + np.timedelta64(1, "D"))
    places = (times[kept] - start).astype(np.int64)

    def table(values: Array) -> Array:
        whole = np.full(len(days) * HOURS_A_DAY, np.nan)
        whole[places] = np.floor(values[kept] + 0.5)
        return whole.reshape(-1, HOURS_A_DAY)

    height = np.full(len(times), np.nan)
    if solar:
        height = np.where(hourly.extraterrestrial > 0, elevation(hourly), np.nan)
    hours = TapeHours(
        station,
        days,
        wind=table(hourly.wind / KNOT).clip(max=199),
        temperature=table(FAHRENHEIT.from_base(hourly.temperature)).clip(min=-99),
        humidity=table(hourly.humidity),
        cloud=table(hourly.sky_cover),
        radiation=table(10 * hourly.radiation * 3600 / LANGLEY),
        elevation=table(height),
        extraterrestrial=table(hourly.extraterrestrial * 3600 / LANGLEY),
    )
    if solar:
        lost = int((np.delete(hours.radiation, PUNCHED_HOURS, axis=1) > 0).sum())
        hourly = hourly.told(
            "long-days", lost, f"Deck 280 holds hours 4 to 19: {counted(lost, 'sunlit hour')} lost"
        )
    if year_of(days[:1]) // 100 != year_of(days[-1:]) // 100:
        hourly = hourly.told(
            "century", 1, "two-digit years wrap, which the programs do not expect; give --year"
        )
    return Tape(WRITERS[layout](hours), hourly.warnings)
