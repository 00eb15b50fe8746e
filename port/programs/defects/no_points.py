"""Why a case of THERMOS or PORTP found no points, and how to mend it."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Integers, Mask
from port.core.caller import option
from port.fortran.io_units import Namelist
from port.programs.jobs.temps import PLOT, SOLAR

_NAMES = {1: "wind", 2: "temperature", 3: "humidity", 4: "cloud", SOLAR: "radiation"}
_ASSUMING = {3: "humidity", 4: "sky_cover"}


class TapeContents(NamedTuple):
    """Each hour of the surface tape: its date, and whether the program can read each variable."""

    year: Integers
    month: Integers
    hour: Integers
    has: dict[int, Mask]


def fault_in_window(t: Namelist, tape: TapeContents, variables: tuple[int, ...]) -> str | None:
    """The first reason that no hour of the window has all of `variables`, if none has."""
    if t.iyear == 0:
        return "IYEAR is 0, so no year is read; set it to 1 or more"
    if t.mnth1 > t.mnth2:
        return (
            f"MNTH1={t.mnth1} is after MNTH2={t.mnth2}, and a window cannot wrap past December; "
            "run each side of the new year as a case of its own"
        )
    if t.mhour > t.nhour:
        return (
            f"MHOUR={t.mhour} is after NHOUR={t.nhour}, and a window cannot wrap past midnight; "
            "run each side of midnight as a case of its own"
        )
    if unknown := [variable for variable in variables if variable not in tape.has]:
        return f"NHIST asks for variable {unknown[0]}; choose from 1 to {max(tape.has)}"
    observed = np.logical_or.reduce([has for each, has in tape.has.items() if each != SOLAR])
    if not observed.any():
        return "the tape has no readable weather; see what it holds with `wxport inspect`"
    years = observed & (tape.year >= t.iyar) & (tape.year < t.iyar + t.iyear)
    season = observed & (tape.month >= t.mnth1) & (tape.month <= t.mnth2)
    if not years.any():
        first = tape.year[season if season.any() else observed][0]
        return (
            f"IYAR={t.iyar} and IYEAR={t.iyear} ask for "
            f"{_listed('year', np.arange(t.iyar, min(t.iyar + t.iyear, 100)))}, and the data have "
            f"{_listed('year', tape.year[observed])}; set IYAR={first}"
        )
    if not (years & season).any():
        return _no_months(t, tape, years, season)
    days = years & season
    window = days & (tape.hour >= t.mhour) & (tape.hour <= t.nhour)
    if not window.any():
        return (
            f"MHOUR={t.mhour} to NHOUR={t.nhour} has no data, which are at "
            f"{_listed('hour', tape.hour[days])}; set MHOUR and NHOUR to take in one of those"
        )
    return _missing_variables(t, tape, variables, days, window)


def _no_months(t: Namelist, tape: TapeContents, years: Mask, season: Mask) -> str:
    mend = "set MNTH1 and MNTH2 to take in one of those"
    if (later := tape.year[season & (tape.year > t.iyar)]).size:
        mend = f"set IYEAR={later.min() - t.iyar + 1} to reach year {later.min():02d}"
    elif season.any():
        mend = f"set IYAR={tape.year[season][0]}"
    return (
        f"MNTH1={t.mnth1} to MNTH2={t.mnth2} has no data in {_listed('year', tape.year[years])}, "
        f"where they cover {_listed('month', tape.month[years])}; {mend}"
    )


def _missing_variables(
    t: Namelist, tape: TapeContents, variables: tuple[int, ...], days: Mask, window: Mask
) -> str | None:
    lacking = [each for each in variables if not tape.has[each][window].any()]
    if lacking == [SOLAR]:
        if (sunlit := days & tape.has[SOLAR]).any():
            return (
                f"MHOUR={t.mhour} to NHOUR={t.nhour} has no radiation, which is at "
                f"{_listed('hour', tape.hour[sunlit])}; set MHOUR and NHOUR to take in one of those"
            )
        return f"there is no radiation on the window's days; give {option('solar')} a file of them"
    if t.iptn == PLOT:
        mend = "IPTN=1 needs all five variables, so give fuller data or choose another option"
    elif set(lacking) == set(variables):
        present = [each for each, has in tape.has.items() if has[window].any()]
        mend = f"NHIST can have {','.join(map(str, present))}"
    elif lacking:
        mend = f"take {','.join(map(str, lacking))} out of NHIST"
    else:
        mend = "put fewer variables in NHIST"
    if lacking:
        if set(lacking) <= set(_ASSUMING):
            assuming = " and ".join(option(_ASSUMING[each]) for each in lacking)
            mend += f", or assume a value with {assuming}"
        return f"the window has no {' or '.join(_NAMES[each] for each in lacking)}; {mend}"
    if not np.logical_and.reduce([window, *(tape.has[each] for each in variables)]).any():
        names = " and ".join(_NAMES[each] for each in variables)
        return f"no hour of the window has {names} at once; {mend}"
    return None


def _listed(noun: str, values: Integers) -> str:
    """Such as "months 1 to 3, 12"."""
    numbers = np.unique(values)
    runs = np.split(numbers, np.flatnonzero(np.diff(numbers) > 1) + 1)
    spans = (f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return f"{noun}{'s' if len(numbers) > 1 else ''} {', '.join(spans)}"
