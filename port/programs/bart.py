"""BART (NWS WR-146, Figure B2): Bay Area temperatures from forecasts for seven MOS stations."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from port.errors import Notice
from port.fortran.format import Format
from port.fortran.machine import IEEE
from port.fortran.printer import Listing, Printer
from port.fortran.real import IeeeSingle, Real
from port.programs.defects.tally import Defect, Tally
from port.reading import Source
from port.weather.bay_area.coefficients import BartEquation, read_coefficients
from port.weather.bay_area.preformat import PERIODS, Preformat, read_preformat
from port.weather.bay_area.stations import BART_MOS, BART_NON_MOS, SEASONS, file_in
from port.writing import PathLike

_MESSAGE = Format(  # 13
    '(1H0,"SFOOSOSRF          EWOUS00 KSFO YYGGGG"//'
    '"  OUTPUT FROM BAY AREA TEMPERATURE FORECAST ROUTINE"//'
    '5X,"STATION",21X,"FORECAST PERIOD"/32X,"1ST",4X,"2ND",4X,"3RD"/'
    '"  SAN FRANCISCO BAY AREA..."//5X,"SAN FRANCISCO FOB",7X,3F7.0/5X,"REDWOOD CITY",12X,3F7.0/'
    '"  SANTA CLARA VALLEY..."//5X,"SAN JOSE",16X,3F7.0/5X,"HOLLISTER",15X,3F7.0/'
    '"  EAST BAY INTERMEDIATE VALLEYS..."//'
    '5X,"WALNUT CREEK-CONCORD",4X,3F7.0/5X,"LIVERMORE",15X,3F7.0/'
    '"  SANTA ROSA PLAIN..."//5X,"SANTA ROSA",14X,3F7.0/)'
)
_SEASON_STARTS = (61.0, 153.0, 245.5, 337.0)

_MAY_31 = Defect(
    "may-31",
    "forecast",
    "31 May falls into summer, so {count} come from the summer equations",
    sound="neighbors",
)
_SWAPPED = Defect(
    "extremes-swapped",
    "forecast",
    "the hour decides which periods are maxima, and these temperatures look the other way round, "
    "which spoils {count}; use 10 GMT for maxima first, 22 GMT for minima first",
)
_TURNED = Defect(
    "cubic-turned",
    "forecast",
    "the cubic has turned, so that warmer input gives a cooler result, for {count}",
)


@dataclass(frozen=True)
class BartResult:
    season: str
    extremes: tuple[str, ...]
    """MIN or MAX for each period."""
    forecasts: dict[str, tuple[float, ...]]
    """[°F], before rounding, for each station and period."""
    listing: Listing
    warnings: tuple[Notice, ...]


def run_bart(bartinput: Source | Preformat, equations: PathLike) -> BartResult:
    """Run BART on a filled preformat, with the coefficient files in the folder `equations`."""
    form, notices = (
        (bartinput, []) if isinstance(bartinput, Preformat) else read_preformat(bartinput)
    )
    tally = Tally()
    date = 30.6 * IeeeSingle.of(form.month) + form.day - 30.6
    season = SEASONS[sum(bool(date >= start) for start in _SEASON_STARTS) % len(SEASONS)]
    minima_first = form.hour >= 20 or form.hour < 8  # 4
    extremes = ("MIN", "MAX", "MIN") if minima_first else ("MAX", "MIN", "MAX")
    files = {e: read_coefficients(file_in(equations, season + e)) for e in ("MIN", "MAX")}  # 2
    tn = np.empty((len(BART_NON_MOS), PERIODS))
    for m, extreme in enumerate(extremes):
        itmos = {station: form.temperatures[station][m] for station in BART_MOS}
        for i, station in enumerate(BART_NON_MOS):  # 7
            equation = files[extreme][station]
            tn[i, m] = solve(equation, itmos)
            warmer = {code: value + 1 for code, value in itmos.items()}
            tally.add(_TURNED, solve(equation, warmer) < tn[i, m])
    rise = np.median([2 * t[1] - t[0] - t[2] for t in form.temperatures.values()])
    tally.add(_SWAPPED, tn.size * (rise < 0 if minima_first else rise > 0))
    tally.add(_MAY_31, tn.size * ((form.month, form.day) == (5, 31)))
    listing = Listing(Printer(IEEE, str).text(_MESSAGE, tn))  # 11
    forecasts = dict(zip(BART_NON_MOS, map(tuple, tn.tolist()), strict=True))
    return BartResult(season, extremes, forecasts, listing, (*notices, *tally.notices()))


def solve(equation: BartEquation, itmos: Mapping[str, int]) -> float:
    """One station's forecast [°F] (loop 8 and label 9; equations 5a and 6)."""
    r: Real = IeeeSingle.of(equation.weights)
    t = (r * np.array([itmos[station] for station in equation.stations])).total() / r.total()
    a0, a1, a2, a3 = equation.coefficients
    return float(a0 + t * (a1 + t * (a2 + t * a3)))
