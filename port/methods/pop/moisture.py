"""The dew-point spread at one level, and its mean over two."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.units import converted, kind_of
from port.methods.pop.fields import Field, aligned
from port.weather.humidity import dew_point, saturation_pressure

_WIDEST_SPREAD = 30.0
_USUAL_SPREADS = (-1.0, 70.0)  # for the median, in C or F
_MOST_SPECIFIC, _MOST_RELATIVE = 0.1, 2.0  # as fractions; models allow supersaturation
_STATE_IT = "state it in a `units` attribute, or at the end of the column's name"


def mean_spread(spreads: list[Field], notices: Notices) -> Field:
    """Average the spread over one level or two."""
    if len(spreads) == 1:
        return spreads[0]
    first, second = aligned(spreads, notices)
    both = f"{first.name} and {second.name}"
    if first.levels == second.levels != (None,) or first.name == second.name:
        raise InputError(f"{first.file}: {both} are at one level; name two, or only one")
    values = converted(second.values, second.unit, first.unit, difference=True)
    if values is None:
        units = " and ".join(each.unit or "no stated unit" for each in spreads)
        raise InputError(f"{second.file}: {both} are in {units}; give both in K, C or F")
    return replace(
        first, name=both, levels=first.levels + second.levels, values=(first.values + values) / 2
    )


def from_dew_point(temperature: Field, dew: Field, notices: Notices) -> Field:
    """Compute the spread from the temperature and the dew point."""
    warmth, dew = _at_one_level(temperature, dew, notices)
    if warmth.unit or dew.unit:
        spread, unit = _celsius(warmth) - _celsius(dew), "C"
    else:
        spread, unit = warmth.values - dew.values, ""
    known = spread[np.isfinite(spread)]
    if known.size and not _USUAL_SPREADS[0] <= (usual := np.median(known)) <= _USUAL_SPREADS[1]:
        cause = f"{warmth.name} less {dew.name} is typically {usual:.3g}, which no spread is"
        raise InputError(f"{dew.file}: {cause}; check their order and their units")
    return replace(warmth, unit=unit, values=spread.clip(0, _WIDEST_SPREAD if unit else None))


def from_humidity(temperature: Field, humidity: Field, notices: Notices) -> Field:
    """Compute the spread from a humidity. A specific one of no stated level is at 850 mb."""
    warmth, humidity = _at_one_level(temperature, humidity, notices)
    celsius, (share, is_relative) = _celsius(warmth), _share(humidity)
    levels = warmth.levels
    if is_relative:
        vapour = share * saturation_pressure(celsius)
    else:
        levels = (level := levels[0] or 850.0,)
        vapour = share * level / (0.622 + 0.378 * share)
    spread = (celsius - dew_point(vapour)).clip(0, _WIDEST_SPREAD)
    return replace(warmth, unit="C", levels=levels, values=spread)


def is_specific(humidity: Field) -> bool:
    return not _share(humidity)[1]


def _at_one_level(temperature: Field, moisture: Field, notices: Notices) -> tuple[Field, Field]:
    (own,), (other,) = temperature.levels, moisture.levels
    if own and other and own != other:
        cause = f"{temperature.name} is at {own:g} mb and {moisture.name} at {other:g} mb"
        raise InputError(f"{moisture.file}: {cause}; name them in the same order of levels")
    warmth, moisture = aligned([temperature, moisture], notices)
    return replace(warmth, levels=(own or other,)), moisture


def _celsius(field: Field) -> Array:
    if (values := converted(field.values, field.unit, "C")) is None:
        raise InputError(f"{field.file}: {field.name} needs a unit of K, C or F; {_STATE_IT}")
    return values


def _share(humidity: Field) -> tuple[Array, bool]:
    """Give the humidity as a fraction, and say whether it is relative."""
    unit = humidity.unit
    if kind_of(unit) is None:  # many spellings of g/kg and kg/kg are not in the standard
        unit = "g/kg" if unit.lower().startswith("g") else "kg/kg"
    share = converted(humidity.values, unit, "1")
    if share is not None:
        most = np.nanmax(share, initial=0)
        if most <= _MOST_SPECIFIC and unit != "%":
            return share, False
        if _MOST_SPECIFIC < most <= _MOST_RELATIVE and unit in ("%", "1"):
            return share, True
    cause = f"{humidity.name} is not a specific humidity in kg/kg or g/kg, or a relative one in %"
    raise InputError(f"{humidity.file}: {cause}; check its unit, and {_STATE_IT}")
