"""The report's budget of the error in E that errors in the weather data cause."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from port.core.arguments import real_number, refusal
from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.progress import tracked
from port.core.units import KNOT, MPH
from port.core.words import in_a_list
from port.methods.equilibrium.changes import INPUTS, Solved, change_in_e
from port.methods.equilibrium.conversion import factor_from_us, step_label

LIGHT_WIND = 3.0
"""[mph]"""
REPORTS_GREATEST_ERROR = 10.0
"""[°F]"""

_REPORTS_ERRORS = {
    "air": 5.0,
    "humidity": 5.0,
    "wind": 2 * KNOT / MPH,
    "cloud": 5.0,
    "solar": 250.0,
}
_TABLE_8 = {"air": 1.0, "humidity": 0.8, "cloud": 0.1}
# Perfectly dry air has no dew point.
_POSSIBLE = {"air": (-130, 140), "humidity": (0.1, 100), "cloud": (0, 10)}


@dataclass(frozen=True)
class ErrorTerm:
    """How far E may be wrong because one input is. A value is NaN where it does not apply.

    Attributes
    ----------
    input : str
        "air", "humidity", "wind", "cloud" or "solar", or "total" for their sum in each hour.
    input_error : float
        How far the input is taken to be wrong, either way [`input_unit`].
    input_unit : str
        Such as "mph".
    median, greatest : float
        Of the error in E, in the hours with a wind of 3 mph or more [°F, or °C in SI].
    light_wind_median, light_wind_greatest : float
        The same in the other hours [°F, or °C in SI].
    steepest_slope : float
        The greatest size of E's slope against the input, in any hour [degrees per `input_unit`].
    table_8_slope : float
        The bound that the report's Table 8 sets on that slope [degrees per `input_unit`].
    within_table_8 : float
        The share of the hours in which the bound holds [0 to 1].
    """

    input: str
    input_error: float
    input_unit: str
    median: float
    greatest: float
    light_wind_median: float
    light_wind_greatest: float
    steepest_slope: float = math.nan
    table_8_slope: float = math.nan
    within_table_8: float = math.nan


def assumed_errors(given: object, is_wanted: bool, model: str, units: str) -> dict[str, float]:
    """Give the report's errors in US units, but for those that are given in `units`."""
    errors = {name: _REPORTS_ERRORS[name] for name in INPUTS[model]}
    if not isinstance(given, Mapping | None):
        raise refusal("input_errors", given, 'a dict like {"air": 1, "wind": 0.5}')
    if given and not is_wanted:
        cause = "the inputs' errors are for the error budget"
        raise InputError(
            f"{cause}; give {option('error_budget', True)} too", argument="input_errors"
        )
    for key, value in (given or {}).items():
        name = str(key).lower()
        if name not in errors:
            raise refusal("input_errors", key, f"errors of {in_a_list(errors, 'or')}")
        wanted = f"a number from 0 up for the error in {name}"
        size = real_number("input_errors", value, wanted)
        if size is None or not 0 <= size < math.inf:
            raise refusal("input_errors", value, wanted)
        errors[name] = size / factor_from_us(name, units)
    return errors


def error_terms(
    site: Solved, errors: Mapping[str, float], units: str
) -> tuple[tuple[ErrorTerm, ...], Array]:
    """Find the budget's terms, and each hour's total, both in `units`."""
    degree, light = factor_from_us("temperature", units), site.inputs["wind"] < LIGHT_WIND
    terms, total = [], np.zeros(len(light))
    for name in tracked(errors, "errors of the inputs"):
        hourly = degree * _error_in_e(site, name, errors[name])
        total += hourly
        per_unit = degree / factor_from_us(name, units)
        slopes, bound = np.abs(site.balance.sensitivities[name]), _TABLE_8.get(name, math.nan)
        terms.append(
            ErrorTerm(
                name,
                errors[name] * factor_from_us(name, units),
                step_label(name, units),
                *_median_and_greatest(hourly, ~light),
                *_median_and_greatest(hourly, light),
                steepest_slope=float(slopes.max()) * per_unit,
                table_8_slope=bound * per_unit,
                within_table_8=float((slopes <= bound).mean()) if name in _TABLE_8 else math.nan,
            )
        )
    windy, calm = _median_and_greatest(total, ~light), _median_and_greatest(total, light)
    return (*terms, ErrorTerm("total", math.nan, "", *windy, *calm)), total


def _error_in_e(site: Solved, name: str, error: float) -> Array:
    """E is solved again, since in a light wind its slope holds for only a tiny change."""
    values, (least, most) = site.inputs[name], _POSSIBLE.get(name, (0, math.inf))
    lower = np.maximum(values - error, np.minimum(values, least))
    higher = np.minimum(values + error, np.maximum(values, most))
    changes = [np.abs(change_in_e(site, {name: each})) for each in (lower, higher)]
    larger: Array = np.maximum(*changes)
    return larger


def _median_and_greatest(values: Array, hours: Mask) -> tuple[float, float]:
    if not hours.any():
        return math.nan, math.nan
    return float(np.median(values[hours])), float(values[hours].max())
