"""The rule for a value that only comes close to the print (docs/study.md states it).

The limits follow from what the archive did to the weather, and from the report's own estimate of
its errors. None was fitted to the study's weather.
"""

import math

from port.archive.published import Figure
from port.archive.study.origins import RADIATION, Origin, Statistic
from port.archive.study.supply import Supply
from port.archive.verdicts import Cell

_POINTS = 0.1  # of the printed number
_MOMENT = 0.1  # of the printed standard deviation
_Z = 0.5
_CORRELATION = {1: 0.03, 2: 0.10, 10: 0.15}  # by the run's years
_MEAN_CLASS = 0.3
_MEASURED_LEVEL, _ESTIMATED_LEVEL = 5.0, 10.0  # [°F]
_WIDER_FOR_RADIATION = 2.5
_CLASSES = 9


def close_range(figure: Figure, cell: Cell, origin: Origin, supply: Supply) -> tuple[float, float]:
    """Return the range within which our value counts as close to the printed one."""
    if origin.statistic == Statistic.PROBABILITY:
        return _probability_range(figure, cell)
    if origin.statistic == Statistic.SIGNIFICANCE:
        return _significance_range(figure, cell, origin, supply)
    slack = _allowed_difference(figure, cell, origin, supply) + figure.last_digit(cell) / 2
    low, high = figure.value(*cell) - slack, figure.value(*cell) + slack
    if origin.statistic == Statistic.CLASS_SHARE:
        return max(low, 0), min(high, 100)
    return low, high


def _allowed_difference(figure: Figure, cell: Cell, origin: Origin, supply: Supply) -> float:
    row, column = cell
    printed, lacking = figure.value(row, column), supply.most_lacking(origin.variables)
    width = _WIDER_FOR_RADIATION if RADIATION in origin.variables else 1.0

    def allowed_hours(hours: float) -> float:
        return width * (2 + math.sqrt(hours)) + lacking

    match origin.statistic:
        case Statistic.POINTS | Statistic.SPLIT:
            return _POINTS * printed
        case Statistic.MOMENT:
            return width * _MOMENT * figure.value(row, "deviation")
        case Statistic.Z:
            return width * _Z
        case Statistic.CORRELATION:
            limit = _CORRELATION[origin.case.years]
            return limit / 2 if row == "all" else limit
        case Statistic.CLASS_HOURS:
            return allowed_hours(printed)
        case Statistic.CLASS_SHARE:
            row_hours = 100 * figure.value(row, "10")  # the tenth column prints them over 100
            if column == "10":
                return allowed_hours(row_hours) / 100
            return 100 * allowed_hours(printed * row_hours / 100) / max(row_hours, 1)
        case Statistic.MEAN_CLASS:
            hours = supply.hours if row == "mean class" else figure.value("frequency", column)
            return (width * (_MEAN_CLASS * hours + 2) + _CLASSES * lacking) / max(hours, 1)
        case _:
            return _MEASURED_LEVEL if supply.measured_sun else _ESTIMATED_LEVEL


def _probability_range(figure: Figure, cell: Cell) -> tuple[float, float]:
    """Turn the limit on Kolmogorov's Z into one on its probability."""
    row, column = cell
    if column == "PROB":
        slack = _Z * (_WIDER_FOR_RADIATION if int(row) == RADIATION else 1)
        z = figure.value(row, "Z")
        return _chance_of(z + slack), _chance_of(z - slack)
    percent, half = figure.value(row, column), figure.last_digit(cell) / 2
    least_z, most_z = (_z_with_chance((percent + side) / 100) for side in (half, -half))
    return 100 * _chance_of(most_z + _Z), 100 * _chance_of(least_z - _Z)


def _significance_range(
    figure: Figure, cell: Cell, origin: Origin, supply: Supply
) -> tuple[float, float]:
    """Turn the limit on a coefficient into one on its t or chi-square."""
    row, points = cell[0], figure.value("all", "points")
    coefficient = origin._replace(statistic=Statistic.CORRELATION)
    low, high = close_range(figure, (row, "coefficient"), coefficient, supply)

    def significance(value: float) -> float:
        if row == "all":
            return len(origin.variables) * (points - 1) * value
        return value * math.sqrt((points - 2) / (1 - value * value))

    return significance(low), significance(high)


def _chance_of(z: float) -> float:
    """Return the probability that Kolmogorov's statistic exceeds `z`, which is 0 from 3.1 up."""
    if z >= 3.1:
        return 0.0
    if z < 0.27:
        return 1.0
    return 2 * math.fsum((-1) ** (k - 1) * math.exp(-2 * (k * z) ** 2) for k in range(1, 20))


def _z_with_chance(chance: float) -> float:
    low, high = 0.0, 3.1
    while high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (middle, high) if _chance_of(middle) > chance else (low, middle)
    return low
