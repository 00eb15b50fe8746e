"""Measures how far each defect of the heat budget's code moves the values that a run prints.

The measure is one more pass of loop 5000: as the listings have it, and with each defect mended.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.fortran.faults import logged
from port.fortran.loops import in_pieces
from port.fortran.namelist import Values
from port.fortran.real import Real, sqrt, where
from port.programs.defects.tally import Defect, InputDefect, Tally
from port.programs.routines.block_data import BC, EA, RSR, Table, stored
from port.programs.routines.clear_sky import clear_sky_factor
from port.programs.routines.fbeta import fbeta
from port.programs.routines.twofit import twofit

CLEAR_SKY = Defect(
    "clear-sky",
    "value",
    "the program multiplies two terms of the clear-sky radiation that the report's text "
    "subtracts, which changes {count} of E, by {largest} F",
    sound="equilibrium",
)
EXTENDED_TABLE = Defect(
    "extended-table",
    "value",
    "the weather lies beyond one of the program's tables, which it extends in a straight line; "
    "that changes {count} of E",
    sound="equilibrium",
)
UNCONVERGED = Defect(
    "unconverged",
    "value",
    "the search for E stops before it has settled, which changes {count} of E, by {largest} F",
    sound="equilibrium",
)
NEGATIVE_ROOT = InputDefect(
    "negative-root",
    "value",
    "the air is so cold and dry that the program's table gives a negative vapour pressure; the "
    "port drops the sign for {count} of E, so these are not 1973 results",
    sound="equilibrium",
)


class Budget(NamedTuple):
    """A block of rows, as a program solved them."""

    ta: Real
    hs: Real
    rh: Real
    cc: Real
    w: Real
    sa: Real
    extraterrestrial: Real
    """Before HSMULT."""
    ea1: Real
    hr: Real
    equil: Real
    ta4604: Real | None = None
    """The fourth power of the absolute air temperature, which EQUILS rounds its own way."""


def count_changes(
    tally: Tally, rows: Budget, values: Values, as_printed: Callable[[Array], Array]
) -> None:
    """Counts the values of E that would print otherwise without each defect."""

    def count(defect: Defect, other: Array, settled: Array) -> None:
        change = np.abs(other - settled)
        touched = (as_printed(other) != as_printed(settled)) & np.isfinite(change)
        tally.add(defect, touched, largest=float(change.max(where=touched, initial=0.0)))

    with logged():  # the faults of this arithmetic are not the program's
        wind_function = values["A"] + values["B"] * rows.w
        air = 0.26 * rows.ta, rows.ea1, _held(EA, rows.rh, rows.ta)
        radiation = (hr - 1801.0 for hr in (rows.hr, *_mended_radiation(rows, air[-1], values)))
        for equil, wind, ta26, ea1, held_ea1, hr18, text_hr18, held_hr18 in in_pieces(
            rows.equil, wind_function, *air, *radiation
        ):
            one_more = _Pass(equil, wind, ta26)
            moisture = one_more.moisture(ea1)
            settled = one_more.equil(hr18, moisture)
            count(CLEAR_SKY, one_more.equil(text_hr18, moisture), settled)
            if (held_ea1 != ea1).any():
                moisture = one_more.moisture(held_ea1)
            if ((held_ea1 != ea1) | (held_hr18 != hr18)).any():
                count(EXTENDED_TABLE, one_more.equil(held_hr18, moisture), settled)
            count(UNCONVERGED, equil.doubles(), settled)


def _mended_radiation(rows: Budget, held_ea1: Real, values: Values) -> tuple[Real, Real]:
    """HR with the text's clear-sky factor, and HR with each table held at its edges."""
    real = type(rows.ta)
    emitted = 4.15e-8 * ((rows.ta + 460.0) ** 4 if rows.ta4604 is None else rows.ta4604)
    hsc = rows.extraterrestrial * values["HSMULT"]

    def net(look_up: Callable[[Table, Real, Real], Real], ea1: Real, factor: Real) -> Real:
        ha = emitted * (look_up(BC, rows.hs / (hsc * factor), rows.ta) + 0.031 * sqrt(ea1))
        return ha - 0.03 * ha + rows.hs - look_up(RSR, rows.sa, rows.cc) * rows.hs

    return (
        net(twofit, rows.ea1, clear_sky_factor(values, real, as_in_text=True)),
        net(_held, held_ea1, clear_sky_factor(values, real)),
    )


def _held(table: Table, xx: Real, yy: Real) -> Real:
    def within(value: Real, axis: Real) -> Real:
        return where(value < axis[1], axis[1], where(value > axis[-1], axis[-1], value))

    axes = stored(table, xx)
    return twofit(table, within(xx, axes.x), within(yy, axes.y))


class _Pass:
    """Equations 6 and 9 to 12, doing once whatever is alike in all three budgets."""

    def __init__(self, tm: Real, wind_function: Real, ta26: Real) -> None:
        beta1, self._cbeta1 = fbeta(tm)
        self._ta26, self._bet26 = ta26, 0.26 + beta1
        self._k = 15.7 + self._bet26 * wind_function
        self._wind_share = (self._k - 15.7) / self._k
        capa = 0.051 / self._k
        self._twice_capa, self._four_capa = 2.0 * capa, 4.0 * capa

    def moisture(self, ea1: Real) -> Real:
        return self._wind_share * ((ea1 - self._cbeta1 + self._ta26) / self._bet26)

    def equil(self, hr18: Real, moisture: Real) -> Array:
        capd = sqrt(1.0 + self._four_capa * (hr18 / self._k + moisture))
        return ((-1.0 + capd) / self._twice_capa).doubles()
