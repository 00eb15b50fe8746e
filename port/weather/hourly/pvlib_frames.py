"""The DataFrames of pvlib's readers, as they are given or as `to_csv` saves them.

pvlib's index ends the hour for TMY3, and starts it for TMY2 and EPW. All three keep the file's own
columns of date and hour, which prove what the index means for as long as the two agree.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.times import in_years, year_of
from port.weather.hourly.meanings import Coded, Declared, Meanings
from port.weather.hourly.networks import set_uscrn_wind_height
from port.weather.hourly.plain import Layout, Stamps, table_reports, tell_of_local_clock
from port.weather.hourly.reports import (
    Choices,
    Reports,
    Site,
    Stamp,
    Timing,
    hours_later,
    stamps,
    unless,
)
from port.weather.hourly.services import PVGIS_COLUMNS
from port.weather.hourly.solar_tables import (
    EPW_COLUMNS,
    SAM_COLUMNS,
    TMY3_COLUMNS,
    sam_meanings,
    set_nsrdb_wind_height,
    warn_of_pvgis_clock,
)
from port.weather.tables.sheet import Sheet, starts_with_dates
from port.weather.tables.spellings import key
from port.weather.tables.stamps import names_a_time
from port.weather.tables.table import Table, Times

_HOUR, _DAY = np.timedelta64(1, "h"), np.timedelta64(1, "D")
_TMY3_CLOCK = ["Date (MM/DD/YYYY)", "Time (HH:MM)"]
_CLOCK = ["year", "month", "day", "hour"]
_NSRDB_CLOCK = ["Year", "Month", "Day", "Hour", "Minute"]
_SOLARANYWHERE_CLOCK = "ObservationTime(LST)"
_AVERAGING: dict[str, Stamp] = {"End of Period": "end", "Middle of Period": "middle"}
# pvlib's own names and units.
_MAPPED_COLUMNS = (
    Declared("temperature", "tempair", "C"),
    Declared("dew_point", "tempdew", "C"),
    Declared("humidity", "relativehumidity", "%"),
    Declared("wind", "windspeed", "m/s"),
    Declared("wind_direction", "winddirection", "degrees"),
    Declared("radiation", "ghi", "W/m2"),
    Declared("direct", "dni", "W/m2"),
    Declared("diffuse", "dhi", "W/m2"),
    Declared("longwave", "ghiinfrared", "W/m2"),
    Declared("longwave", "longwavedown", "W/m2"),
)
_TMY2_COLUMNS = (
    Declared("humidity", "rhum", "%", (999,)),
    Declared("wind_direction", "wdir", "degrees"),
    Declared("sky_cover", "totcld", "tenths", (99,)),
    Declared("radiation", "ghi", "W/m2", (9999,)),
    Declared("direct", "dni", "W/m2", (9999,)),
    Declared("diffuse", "dhi", "W/m2", (9999,)),
)
_TMY2_TENTHS = {"temperature": "DryBulb", "dew_point": "DewPoint", "wind": "Wspd"}


class _Frame(NamedTuple):
    table: Table
    choices: Choices
    index_name: str | None
    """The column that was the frame's index of times."""


def read_pvlib_frame(sheet: Sheet, choices: Choices) -> Reports | None:
    """Read one of pvlib's frames, or give None for any other table."""
    rows = sheet.rows[sheet.frame_top : sheet.frame_top + 2]
    header = [name.strip() for name in rows[0]]
    index = header[0] if starts_with_dates(rows) else None
    read = _reader(set(header), has_index=index is not None)
    if read is None:
        return None
    return read(_Frame(Table(sheet, having=header), choices, index))


def _reader(names: set[str], *, has_index: bool) -> Callable[[_Frame], Reports] | None:
    mapped, keys = "temp_air" in names, set(map(key, names))
    if keys.issuperset(map(key, _TMY3_CLOCK)) and (has_index or "tempair" in keys):
        return _read_tmy3
    if names >= {*_CLOCK, "DryBulb", "GHISource"} or (has_index and names >= {"DryBulb", "TotCld"}):
        return _read_tmy2
    if mapped and names.issuperset(_CLOCK) and names & {"data_source_unct", "ghi_infrared"}:
        return _read_epw
    if names.issuperset(_NSRDB_CLOCK) and (
        names >= {"temp_air", "ghi"} or (has_index and names & {"GHI", "ghi"})
    ):
        return _read_nsrdb
    if has_index and "IR(h)" in names and names & {"temp_air", "T2m"}:
        return _read_pvgis
    if has_index and _SOLARANYWHERE_CLOCK in names and mapped:
        return _read_solaranywhere
    if mapped:
        return _read_unknown
    return _read_unknown if has_index and names >= {"Dry-bulb (C)", "GHI (W/m^2)"} else None


def _read_tmy3(frame: _Frame) -> Reports:
    names = list(map(frame.table.need, _TMY3_CLOCK))
    ends = Stamps(names, frame.table.times(names, frame.choices.date_order or "mdy").written)
    return _hours_ending(frame, "TMY3", Meanings(_with_mapped(TMY3_COLUMNS)), ends)


def _read_tmy2(frame: _Frame) -> Reports:
    """Read TMY2, whose temperatures and wind are in tenths unless they are no longer whole."""
    table = frame.table

    def tenths(name: str, missing: int) -> Coded:
        def decode() -> tuple[Array, Mask]:
            return unless(table.numbers(name), missing) / 10, np.zeros(len(table), bool)

        return Coded([name], decode)

    coded = {
        quantity: tenths(name, 999 if quantity == "wind" else 9999)
        for quantity, name in _TMY2_TENTHS.items()
        if name in table.names and _is_whole(table.numbers(name))
    }
    asked = [Declared(q, name.lower()) for q, name in _TMY2_TENTHS.items() if q not in coded]
    meanings = Meanings([*_TMY2_COLUMNS, *asked], coded)
    return _hours_ending(frame, "TMY2", meanings, _numbered_hours(table))


def _read_epw(frame: _Frame) -> Reports:
    table, metadata = frame.table, frame.choices.metadata
    meanings = Meanings(_with_mapped(EPW_COLUMNS))
    reports = _hours_ending(frame, "EPW", meanings, _numbered_hours(table))
    if "ECMWF/ERA" in metadata.origin and reports.clock == "local":
        warn_of_pvgis_clock(reports, table, frame.choices)
    return reports


def _read_nsrdb(frame: _Frame) -> Reports:
    meanings = sam_meanings(frame.table, _with_mapped(SAM_COLUMNS))
    layout = Layout("NSRDB from pvlib", meanings, Timing("instant"))
    reports = _by_index(frame, layout)
    if reports.clock == "unsaid" and not frame.choices.utc:
        cause = "its times have no zone, so are taken as local standard time"
        tell_of_local_clock(frame.table, cause)
    set_nsrdb_wind_height(reports, frame.choices.metadata.version)
    return reports


def _read_pvgis(frame: _Frame) -> Reports:
    wind = Declared("wind", "windspeed", "m/s", height=10)
    meanings = Meanings(_with_mapped([*PVGIS_COLUMNS, wind]))
    return _by_index(frame, Layout("PVGIS from pvlib", meanings, Timing("start"), "utc"))


def _read_solaranywhere(frame: _Frame) -> Reports:
    """Read by the index, which means what the metadata says while it is the file's own time."""
    table, metadata = frame.table, frame.choices.metadata
    index = frame.index_name or ""
    local, _ = _in_standard_time(table.times([index]), metadata.utc_offset)
    is_own = (local == table.times([_SOLARANYWHERE_CLOCK], "mdy").written).all()
    timing = Timing(_AVERAGING.get(metadata.averaging, "unsaid") if is_own else "unsaid")
    layout = Layout("SolarAnywhere from pvlib", Meanings(_MAPPED_COLUMNS), timing)
    return _unproved(frame, layout, "nothing shows")


def _read_unknown(frame: _Frame) -> Reports:
    epw = [each for each in EPW_COLUMNS if each.quantity in ("sky_cover", "longwave")]
    layout = Layout("table from pvlib", Meanings(_with_mapped([*TMY3_COLUMNS, *epw])))
    reports = _unproved(frame, layout, "its columns are read in pvlib's units, but none shows")
    set_uscrn_wind_height(reports, frame.table)
    return reports


def _with_mapped(own: Sequence[Declared]) -> list[Declared]:
    """Add pvlib's names for a format's columns, which keep its codes for a missing value."""
    codes = {each.quantity: each.missing for each in own}
    return [*own, *(c._replace(missing=codes.get(c.quantity, ())) for c in _MAPPED_COLUMNS)]


def _is_whole(values: Array) -> bool:
    return not np.nan_to_num(values % 1).any()


def _numbered_hours(table: Table) -> Stamps | None:
    """Read the file's own stamps, unless they are gone or were averaged by resampling."""
    if not set(table.names).issuperset(_CLOCK):
        return None
    year, month, day, hour = parts = np.array([table.numbers(name) for name in _CLOCK])
    if np.isnan(parts).any() or not _is_whole(parts):
        return None
    return Stamps(_CLOCK, stamps(table.error, year, month, day, hour))


def _hours_ending(frame: _Frame, source: str, meanings: Meanings, ends: Stamps | None) -> Reports:
    """Read by the file's own stamps, unless the user has changed the index."""
    table, choices = frame.table, frame.choices
    layout = Layout(f"{source} from pvlib", meanings)
    zone = choices.metadata.utc_offset
    if ends and frame.index_name:
        local, zone = _in_standard_time(table.times([frame.index_name]), zone)
        indexed = local - _HOUR if source == "TMY3" else local
        starts = in_years(ends.times - _HOUR, year_of(indexed))
        # pvlib moves the midnight after a leap year's 28 February on by a day.
        leap_day = (indexed - starts == _DAY) & np.isnat(in_years(indexed, 2001))
        if not ((indexed == starts) | leap_day).all():
            ends = None
        elif source != "TMY2":  # whose index always has the first month's year
            ends = replace(ends, times=starts + _HOUR)  # in the year of `coerce_year`
    if ends is None or "time" in choices.columns:
        cause = "its times are no longer those of the file's own columns, so nothing shows"
        return _unproved(frame, layout, cause)
    layout = replace(layout, timing=Timing("end"), clock="local", site=Site(utc_offset=zone))
    return table_reports(table, choices, layout, ends)


def _in_standard_time(index: Times, zone: float | None) -> tuple[Array, float | None]:
    if np.isnan(index.offsets).any():
        return index.written, zone
    zone = float(index.offsets.min()) if zone is None else zone
    return hours_later(index.utc(), zone), zone


def _by_index(frame: _Frame, layout: Layout) -> Reports:
    """Read the times from the index, if it has rivals or no column is named like a time."""
    choices, names = frame.choices, frame.table.names
    rivals = set(names) & {*_CLOCK, *_TMY3_CLOCK, *_NSRDB_CLOCK, _SOLARANYWHERE_CLOCK}
    if frame.index_name and (rivals or not names_a_time(names)):
        choices = replace(choices, columns={"time": frame.index_name, **choices.columns})
    return table_reports(frame.table, choices, layout)


def _unproved(frame: _Frame, layout: Layout, cause: str) -> Reports:
    reports = _by_index(frame, layout)
    if reports.timing.stamp == "unsaid" and not frame.choices.hour_ending:
        message = (
            f"{cause} whether a time starts or ends its hour. Each is taken to start it; if it "
            f"ends it, as in pvlib's TMY3, give {option('hour_ending', True)}"
        )
        frame.table.tell("stamp-guess", 1, message)
    return reports
