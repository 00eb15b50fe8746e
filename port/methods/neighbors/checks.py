"""Readings that no neighbour bears out, and polynomials that turn back."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.notices import Notices
from port.core.times import month_of
from port.core.words import counted
from port.methods.neighbors.equations import CURVES, NeighborEquation, equation_title

_LEAST_GROSS_ERROR = 12.0
"""[°C]"""
_BORNE_OUT_WITHIN = 8.0
"""[°C]"""
_SPREADS = 8
_SPREAD_PER_MEDIAN_DEPARTURE = 1.4826  # of a normal distribution


@dataclass(frozen=True)
class GrossError:
    """A reading far from both its station's usual value and what the others had that day.

    Attributes
    ----------
    station : str
        The station that made it.
    element : str
        "max" or "min".
    day : str
        Its date, like "2013-05-08".
    value : float
        The reading, in the equations' unit [°F or °C].
    expected : float
        What the other stations suggest [°F or °C].
    """

    station: str
    element: str
    day: str
    value: float
    expected: float


def gross_errors(celsius: Array, days: Array) -> tuple[Mask, Array]:
    """Mark the gross errors in a table of days by stations, and estimate what each should be.

    A real cold wave or hot spell is shared by some neighbour, and so is not listed.
    """
    usual, months = np.full(celsius.shape, np.nan), month_of(days)
    for month in np.unique(months):
        usual[months == month] = _median(celsius[months == month], axis=0)
    anomaly = celsius - usual
    shared = np.repeat(_median(anomaly, axis=1), anomaly.shape[1], axis=1)
    # The median of two is spoilt by either, so each is set against the other.
    pairs = np.isfinite(anomaly).sum(axis=1) == 2
    shared[pairs] = 2 * shared[pairs] - anomaly[pairs]
    departure = np.abs(anomaly - shared)
    spread = _SPREAD_PER_MEDIAN_DEPARTURE * _median(departure, axis=0)
    wrong = departure > np.fmax(_LEAST_GROSS_ERROR, _SPREADS * spread)
    wrong &= np.abs(anomaly) > np.fmax(_LEAST_GROSS_ERROR, np.abs(shared))
    for day, station in np.argwhere(wrong):
        alike = np.abs(anomaly[day] - anomaly[day, station]) < _BORNE_OUT_WITHIN
        wrong[day, station] = alike.sum() == 1
    return wrong, usual + shared


def warn_of_gross_errors(
    errors: Sequence[GrossError], unit: str, notices: Notices, *, dropped: bool
) -> None:
    """Count the likely gross errors, and name the worst."""
    if errors:
        worst = max(errors, key=lambda error: abs(error.value - error.expected))
        fate = "left out" if dropped else "kept in the fit"
        message = (
            f"{counted(len(errors), 'likely gross error')} {fate}; the worst is {worst.station}'s "
            f"{worst.element}imum of {worst.value:.1f} {unit} on {worst.day}, where the other "
            f"stations suggest {worst.expected:.0f} {unit}"
        )
        if not dropped:
            message += f"; {option('drop_gross_errors', True)} leaves them out"
        notices.add("gross-error", len(errors), message)


def warn_of_turning(equations: Sequence[NeighborEquation], notices: Notices) -> None:
    """Warn of polynomials that both rise and fall by over their standard error where fitted."""
    turning = []
    for equation in equations:
        steps = np.diff(equation.at(np.linspace(equation.lowest, equation.highest, 200)))
        if min(steps[steps > 0].sum(), -steps[steps < 0].sum()) > equation.standard_error + 1e-6:
            turning.append(equation_title(equation.station, equation.element, equation.season))
    if turning:
        message = (
            f"the {CURVES[equations[0].degree]} turns back within its range in "
            f"{counted(len(turning), 'equation')}, first {turning[0]}, so colder neighbours can "
            "give a warmer forecast; look in its plot for wrong readings, or give "
            f"{option('degree', 1)}"
        )
        notices.add("cubic-turns", len(turning), message)


def _median(values: Array, axis: int) -> Array:
    """Of the values that are present, or NaN if none is. The axis is kept."""
    ordered = np.sort(values, axis=axis)
    count = np.isfinite(values).sum(axis=axis, keepdims=True)
    low, high = (np.take_along_axis(ordered, at, axis) for at in ((count - 1) // 2, count // 2))
    middle: Array = (low + high) / 2
    return middle
