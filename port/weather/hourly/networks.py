"""Tables of networks, loggers and reanalyses that need only their meanings declared."""

import numpy as np

from port.core.caller import option
from port.weather.hourly.meanings import Declared, Meanings
from port.weather.hourly.plain import FLUXES, Layout, read_plain, table_reports, tell_of_local_clock
from port.weather.hourly.reports import Choices, Reports, Timing
from port.weather.tables.table import Table

_BUOY_WIND_HEIGHT, _CIMIS_WIND_HEIGHT, _USCRN_WIND_HEIGHT = 4.0, 2.0, 1.5  # [m]
_NDBC_COLUMNS = (
    Declared("temperature", "atmp", "C", (999,)),
    Declared("dew_point", "dewp", "C", (999,)),
    Declared("wind", "wspd", "m/s", (99,)),
    Declared("wind_direction", "wdir|wd", "degrees"),
)
_DWD_MISSING = ("-999", "-999.0")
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
    """Read a buoy or a coastal station. The file does not give the anemometer's height."""
    reports = _usually_utc(table, choices, "NDBC", Meanings(_NDBC_COLUMNS), Timing())
    reports.likely_wind_height = _BUOY_WIND_HEIGHT
    return reports


def read_cimis(table: Table, choices: Choices, titles: str) -> Reports:
    """Read a CIMIS report, whose hourly rows are means of the hour before their time."""
    timing = Timing("end" if table.find("Hour (PST)", "Hour") else "unsaid")
    reports = table_reports(table, choices, Layout("CIMIS", timing=timing))
    reports.wind_height = reports.wind_height or _CIMIS_WIND_HEIGHT
    return reports


def read_uscrn(table: Table, choices: Choices, titles: str) -> Reports:
    """Read USCRN's sub-hourly table under its header."""
    reports = read_plain(table, choices, titles)
    set_uscrn_wind_height(reports, table)
    return reports


def set_uscrn_wind_height(reports: Reports, table: Table) -> None:
    """Give the wind its height if the table is USCRN's, under NOAA's names or pvlib's."""
    winds = {column.name for column in reports.columns if column.quantity == "wind"}
    if table.find("CRX_VN", "WBANNO") and winds & {"WIND_1_5", "wind_speed"}:
        reports.wind_height = _USCRN_WIND_HEIGHT


def read_dwd(table: Table, choices: Choices, titles: str) -> Reports:
    """Read one of DWD's station files, in which a sum of radiation ends at its stamp."""
    meanings = Meanings(_DWD_COLUMNS, clean=lambda cell: "" if cell in _DWD_MISSING else cell)
    reports = _usually_utc(table, choices, "DWD", meanings, Timing())
    sums = [c.quantity for c in reports.columns if c.quantity in FLUXES and _is_dwd_sum(c.name)]
    if sums and set(sums) == set(reports.values):
        reports.timing = Timing("end")
    else:
        reports.timing_of |= dict.fromkeys(sums, Timing("end"))
    if reports.clock == "utc" and reports.times.min() < np.datetime64("2000"):
        cause = "its times are taken as UTC, but some of DWD's records before 2000 are in MEZ"
        table.tell("clock-guess", 1, f"{cause}; see the station's metadata")
    return reports


def _is_dwd_sum(name: str) -> bool:
    """Tell an hourly or 10-minute sum from a daily one, whose stamp is only its date."""
    return name.upper().endswith(("_LBERG", "_10"))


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
