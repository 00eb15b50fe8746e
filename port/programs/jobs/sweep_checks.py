"""Checks every case of an &IN deck before anything is printed, and counts its rows."""

from collections.abc import Sequence

import numpy as np

from port.core import limits
from port.core.arrays import Array, Integers
from port.fortran.faults import logged
from port.fortran.loops import steps
from port.fortran.namelist import Deck, Values
from port.fortran.real import INTEGER_RANGE, Real
from port.programs.defects.sweep import count_faulty_ranges
from port.programs.defects.tally import Tally
from port.programs.routines.block_data import ATMOSPHERE
from port.programs.routines.clear_sky import clear_sky_factor


def checked_rows(deck: Deck, swept: Sequence[str], real: type[Real], tally: Tally) -> Integers:
    """Give each case's number of rows, or refuse the first case that cannot be run."""
    columns = deck.columns()
    with logged():
        first, step, last = (
            np.array([columns[pattern.format(name)] for name in swept]).T
            for pattern in ("{}1", "D{}", "{}2")
        )
        trips = _trips(real.of(first), real.of(step), real.of(last))
        rows = trips.prod(axis=1)
        no_sun = {name: real.of(columns[name]) == 0.0 for name in ("HSC", "HSMULT")}
        factor = _clear_sky_factors(columns, real)
        total = np.cumsum(rows)
        wrong = no_sun["HSC"] | no_sun["HSMULT"] | (factor == 0) | ~np.isfinite(factor)
        wrong |= total > limits.SWEEP_ROWS
        if not wrong.any():
            counted = np.where(real.of(step) != 0.0, (last - first) / step, np.nan)
            count_faulty_ranges(counted, trips, tally)
            return np.array(rows, dtype=np.int64)

    index = int(wrong.argmax())
    case = deck.cases[index]
    for name, is_zero in no_sun.items():
        if is_zero[index]:
            raise case.error(f"{name}=0 makes HS/HSC a division by zero; give a value", name)
    if factor[index] == 0 or not np.isfinite(factor[index]):
        names, value = ", ".join(ATMOSPHERE), "0" if factor[index] == 0 else "infinite"
        raise case.error(f"{names} make the clear-sky factor {value}", *ATMOSPHERE)
    raise case.error(
        f"the ranges make {total[index]:.3g} rows, past the limit of {limits.SWEEP_ROWS:,}; "
        f"use a larger step, such as D{swept[trips[index].argmax()]}"
    )


def _trips(first: Real, step: Real, last: Real) -> Array:
    """Count each loop's trips, even where they are too many for the program to count."""
    asked = np.where(step != 0.0, ((last - first) / step).doubles(), 0.0)
    uncountable = asked >= INTEGER_RANGE - 128
    return np.where(uncountable, np.minimum(asked, 1e50), steps(first, step, last).trips)


def _clear_sky_factors(columns: Values, real: type[Real]) -> Array:
    """Give each case's factor, which is infinite where the machine had to fix up a result."""
    with logged() as faults:
        factor = clear_sky_factor(columns, real).doubles()
    for _, touched in faults:
        factor = np.where(touched & (factor != 0), np.inf, factor)
    return factor
