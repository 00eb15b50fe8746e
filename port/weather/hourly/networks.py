"""Tables of networks, loggers and reanalyses that need only their meanings declared."""

import numpy as np

from port.core.caller import option
from port.weather.hourly.columns import Declared, Meanings
from port.weather.hourly.plain import Layout, table_reports, tell_of_local_clock
from port.weather.hourly.reports import Choices, Reports, Timing
from port.weather.tables.table import Table

_NDBC_COLUMNS = (
    Declared("temperature", "atmp", "C", (999,)),
    Declared("dew_point", "dewp", "C", (999,)),
    Declared("wind", "wspd", "m/s", (99,)),
    Declared("wind_direction", "wdir|wd", "degrees"),
)
_DWD_COLUMNS = (
    Declared("temperature", "tt(tu|10)?", "C"),
    Declared("dew_point", "td(10)?", "C"),
    Declared("humidity", "rf(tu|10)", "%"),
    Declared("wind", "f|ff(10)?", "m/s"),
    Declared("wind_direction", "d|dd(10)?", "degrees", (0,)),
    Declared("sky_cover", "vn", "oktas", (-1,)),
    Declared("radiation", "gs10|fglberg", "J/cm2"),
    Declared("diffuse", "ds10|fdlberg", "J/cm2"),
    Declared("longwave", "ls10|atmolberg", "J/cm2"),
)
_ERA5_COLUMNS = (
    Declared("temperature", "t2m", "K"),
    Declared("dew_point", "d2m", "K"),
    Declared("wind_u", "u10", "m/s"),
    Declared("wind_v", "v10", "m/s"),
    Declared("sky_cover", "tcc", "fraction"),
    Declared("radiation", "ssrd", "J/m2"),
    Declared("longwave", "strd", "J/m2"),
)


def read_ndbc(table: Table, choices: Choices, titles: str) -> Reports:
    return _usually_utc(table, choices, "NDBC", Meanings(_NDBC_COLUMNS), Timing())


def read_dwd(table: Table, choices: Choices, titles: str) -> Reports:
    reports = _usually_utc(table, choices, "DWD", Meanings(_DWD_COLUMNS), Timing())
    if reports.clock == "utc" and reports.times.min() < np.datetime64("2000"):
        cause = "its times are taken as UTC, but some of DWD's records before 2000 are in MEZ"
        table.tell("clock-guess", 1, f"{cause}; see the station's metadata")
    return reports


def is_era5(table: Table) -> bool:
    """Tell whether the names are ECMWF's, and the temperature and sunlight are in its units."""
    for name, least in (("t2m", 150), ("d2m", 150), ("ssrd", 5000)):
        if name in table.names and not (table.numbers(name) > least).any():
            return False
    return bool({"t2m", "d2m", "ssrd"}.intersection(table.names))


def read_era5(table: Table, choices: Choices, titles: str) -> Reports:
    meanings, timing = Meanings(_ERA5_COLUMNS), Timing("instant")
    if table.find("valid_time"):
        return _usually_utc(table, choices, "ERA5", meanings, timing)
    reports = table_reports(table, choices, Layout("ERA5", meanings, timing))
    if reports.clock == "unsaid" and not choices.utc:
        cause = "its names are ERA5's, but the times are taken as local"
        tell_of_local_clock(table, cause)
    return reports


def read_toa5(table: Table, choices: Choices, titles: str) -> Reports:
    """Read a Campbell Scientific logger's table, whose stamps end their records."""
    return table_reports(table, choices, Layout("TOA5", timing=Timing("end")))


def _usually_utc(
    table: Table, choices: Choices, name: str, meanings: Meanings, timing: Timing
) -> Reports:
    """Read a table whose producer keeps UTC without saying so, even if no zone is given."""
    can_move = choices.has_zone or choices.joined
    layout = Layout(name, meanings, timing, "utc" if can_move else "unsaid")
    reports = table_reports(table, choices, layout)
    if reports.clock == "unsaid" and not choices.utc:
        cause = f"{name}'s times are UTC, and are left so"
        table.tell("clock-guess", 1, f"{cause}; give {option('utc_offset')} for local hours")
    return reports
