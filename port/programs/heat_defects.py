"""Measures how far each defect of the heat budget's code moves the values that a run prints."""

from collections.abc import Callable

import numpy as np

from port.fortran.namelist import Values
from port.fortran.real import Array, Real
from port.programs.defects.tally import Defect, Tally
from port.programs.heat_budget import Forcing, Sky, Weather, balance, clear_sky_factor, fbeta, sky

CLEAR_SKY = Defect(
    "clear-sky",
    "value",
    "the listing's clear-sky factor has A1PRME*DS where the report's text has A1PRME-DS, "
    "which changes {count} of E, by up to about {largest} F",
    sound="equilibrium",
)
EXTENDED_TABLE = Defect(
    "extended-table",
    "value",
    "a table is extended past its edge, which changes {count} of E",
    sound="equilibrium",
)
UNCONVERGED = Defect(
    "unconverged",
    "value",
    "the iteration stops early (TMERR), which changes {count} of E, by up to about {largest} F",
    sound="equilibrium",
)
NEGATIVE_ROOT = Defect(
    "negative-root",
    "value",
    "the square root of a negative number (in cold air the extended table gives a negative "
    "vapour pressure) is taken of its magnitude for {count} of E; these are not 1973 results",
    sound="equilibrium",
)


def sky_variants(weather: Weather, values: Values, emitted: Real) -> dict[Defect, Sky]:
    """The sky as it would be without each of its two defects."""
    real = type(emitted)
    return {
        CLEAR_SKY: sky(weather, clear_sky_factor(values, real, as_in_text=True), emitted),
        EXTENDED_TABLE: sky(weather, clear_sky_factor(values, real), emitted, extend_tables=False),
    }


def audit(
    tally: Tally,
    equil: Real,
    forcing: Forcing,
    variants: dict[Defect, Forcing],
    as_printed: Callable[[Array], Array],
) -> None:
    """Count the values that would print otherwise after one more pass, and with each variant."""
    tangent = fbeta(equil)
    settled = balance(tangent, forcing).equil.doubles()
    others = {defect: balance(tangent, other).equil.doubles() for defect, other in variants.items()}
    for defect, other in {**others, UNCONVERGED: equil.doubles()}.items():
        change = np.abs(other - settled)
        touched = (as_printed(other) != as_printed(settled)) & np.isfinite(change)
        tally.add(defect, touched, largest=float(change.max(where=touched, initial=0.0)))
