"""Brings today's predictors into the units that the equations were derived in."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.units import converted, kind_of
from port.core.words import counted
from port.methods.mos.data import MosData
from port.methods.mos.equations import HARMONIC, MosTerm, Predictor

TEMPERATURE_READINGS = (("C", "C"), *permutations("KCF", 2))
"""The unit that values may be in, and the one in which they may be wanted."""

# The units that archives commonly hold one quantity in.
_ALTERNATIVES = (
    ("K", "C", "F"),
    ("m2/s2", "m", "dam"),
    ("m", "mm"),
    ("Pa", "hPa"),
    ("%", "1"),
    ("kg/kg", "g/kg"),
)
_MANY_RUNS = 30
# In standard deviations of the developmental sample. A few runs may well be a heat wave.
_NEAR, _FAR_FOR_MANY, _FAR_FOR_FEW, _STRAY = 2.5, 3.0, 5.0, 10.0
_TEMPERATURES = {"K": (170, 400), "C": (-100, 130), "F": (-150, 260)}
"""Wide enough for potential temperatures."""
_GROSS_ERROR = 10.0
"""[degrees]"""


def in_unit(values: Array, unit: str, wanted: str, *, difference: bool = False) -> Array:
    """Convert between two units that are known to be of one kind."""
    found = converted(values, unit, wanted, difference=difference)
    assert found is not None
    return found


class Conversion(NamedTuple):
    unit: str
    wanted: str
    difference: bool = False

    def __call__(self, values: Array) -> Array:
        return in_unit(values, self.unit, self.wanted, difference=self.difference)


AS_IT_IS = Conversion("1", "1")


class Use(NamedTuple):
    """A term, with the station and the runs that it forecasts."""

    term: MosTerm
    station: int
    runs: Mask
    standard_error: float


@dataclass(frozen=True)
class _Sample:
    """Today's values of one field, each beside what its term recorded."""

    values: Array
    mean: Array
    spread: Array
    weight: Array
    """The standard errors by which one unit of the value moves the forecast."""
    ends: Array
    """Where the values of one term end and the next begin."""
    has_many_runs: bool

    @property
    def is_steady(self) -> bool:
        """Unlike rain, whose ordinary extremes are many times its mean."""
        return bool(np.median(np.abs(self.mean) / self.spread) > 3)

    def misfit(self, conversion: Conversion) -> float:
        return float(np.median(np.abs(conversion(self.values) - self.mean) / self.spread))

    def has_shrunk(self, conversion: Conversion, times: float) -> bool:
        """A fraction in place of a percentage stays near the mean, but hardly varies."""
        if not self.has_many_runs or np.median(self.mean / self.spread) < 1:
            return False
        parts = np.split(conversion(self.values) / self.spread, self.ends)
        return bool(0 < np.median([part.std() for part in parts]) < 1 / times)

    def is_far(self, conversion: Conversion) -> bool:
        limit = _FAR_FOR_MANY if self.has_many_runs else _FAR_FOR_FEW
        # Not if it is steady: frozen soil stays at 273 K for months.
        has_shrunk = not self.is_steady and self.has_shrunk(conversion, times=30)
        return has_shrunk or self.misfit(conversion) > limit

    def could_need(self, conversion: Conversion, stated: str) -> bool:
        if conversion.unit in _TEMPERATURES:
            middles = np.median(self.values), np.median(self.mean)
            ranges = _TEMPERATURES[conversion.unit], _TEMPERATURES[conversion.wanted]
            if not all(low < x < high for x, (low, high) in zip(middles, ranges, strict=True)):
                return False
            if stated or "K" in conversion:
                return True
        is_clear = self.has_many_runs or self.is_steady
        return is_clear and not self.has_shrunk(conversion, times=6)

    def matters(self, conversion: Conversion) -> bool:
        """Tell whether the departure from the mean deserves a warning; one wet day may not."""
        effects = np.abs(conversion(self.values) - self.mean) * self.weight
        return self.has_many_runs or self.is_steady or bool(np.median(effects) > _FAR_FOR_MANY)

    def strays(self, conversion: Conversion) -> Array:
        distance = np.abs(conversion(self.values) - self.mean)
        is_stray = (distance > _STRAY * self.spread) & (distance * self.weight > _STRAY)
        return np.unique(self.values[is_stray])


def conversions(
    data: MosData, uses: Iterable[Use], notices: Notices
) -> dict[tuple[str, str], Conversion]:
    """Find the conversion for each `Predictor.origin`. Equations of version 1 get none."""
    grouped = defaultdict(list)
    for use in uses:
        if use.term.source != HARMONIC and use.term.mean is not None:
            grouped[use.term.predictor.origin].append(use)
    return {
        origin: _conversion(data, own[0].term, sample, notices)
        for origin, own in grouped.items()
        if (sample := _sample(data, own))
    }


def _sample(data: MosData, uses: list[Use]) -> _Sample | None:
    parts, recorded = [], []
    for term, station, runs, standard_error in uses:
        values = data.values_if_any(term.predictor)[station, runs]
        if np.isfinite(values).any():
            parts.append(values[np.isfinite(values)])
            weight = abs(term.coefficient) / max(standard_error, 1e-9)
            recorded.append((term.mean, term.spread, weight))
    if not parts:
        return None
    sizes = [len(part) for part in parts]
    mean, spread, weight = np.repeat(np.array(recorded), sizes, axis=0).T
    many = bool(np.median(sizes) >= _MANY_RUNS)
    return _Sample(np.concatenate(parts), mean, spread, weight, np.cumsum(sizes)[:-1], many)


def _conversion(data: MosData, term: MosTerm, sample: _Sample, notices: Notices) -> Conversion:
    file, unit, level = data.description(term.predictor)
    what = f"{file}: {term.field}"
    if level is not None and term.level is not None and not np.isclose(level, term.level):
        cause = f"is at {level:g} mb, and the equations were derived at {term.level:g} mb"
        raise InputError(f"{what} {cause}; give that level, or derive them again")
    conversion = AS_IT_IS
    if (level is None) != (term.level is None):
        now, then = (
            f"{each:g} mb" if each else "no pressure level" for each in (level, term.level)
        )
        message = f"{what} states {now}, and the equations record {then}; check that they agree"
        notices.add("level-unknown", 1, message)
    if unit and term.unit and unit != term.unit:
        if converted(sample.values, unit, term.unit) is None:
            cause = f"is in {unit}, which cannot be converted to the equations' {term.unit}"
            mend = f"if the label is wrong, give COLUMN_UNITS='{term.field}:{term.unit}'"
            raise InputError(f"{what} {cause}; {mend}")
        # A dew-point spread, for one, is the same in K as in C.
        ways = (Conversion(unit, term.unit, difference) for difference in (False, True))
        conversion = min(ways, key=lambda way: (sample.is_far(way), way.difference))
        message = f"{what} is converted from {unit} to the equations' {term.unit}"
        notices.add("unit-converted", 1, message)
    elif not (unit and term.unit) and (guess := _guess(what, term, unit, sample)):
        conversion = guess
        unstated = "the equations record no unit" if unit else "it states no unit"
        mend = (
            "derive them again with theirs in COLUMN_UNITS"
            if unit
            else "state it with COLUMN_UNITS"
        )
        message = (
            f"{what} is converted from {guess.unit} to {guess.wanted}, which is a guess: "
            f"{unstated}, and {_comparison(sample, AS_IT_IS)}; to be sure, {mend}"
        )
        notices.add("unit-guessed", 1, message)
    _check_within_sample(what, sample, conversion, notices)
    return conversion


def _guess(what: str, term: MosTerm, unit: str, sample: _Sample) -> Conversion | None:
    """The one usual change of unit that brings the values back among those of the derivation."""
    if not sample.is_far(AS_IT_IS):
        return None
    stated = unit or term.unit
    ways = [
        Conversion(old, new)
        for units in _ALTERNATIVES
        for old, new in permutations(units, 2)
        if unit in ("", old) and term.unit in ("", new)
        if sample.could_need(Conversion(old, new), stated)
    ]
    ways.sort(key=sample.misfit)
    if not ways or sample.misfit(ways[0]) > _NEAR:
        return None
    best, *others = ways
    if stated and all(sample.misfit(way) > 2 * sample.misfit(best) for way in others):
        return best
    mend = f"state it, like COLUMN_UNITS='{term.field}:{best.unit}'"
    if unit:
        mend = (
            f"derive them again with theirs stated, like COLUMN_UNITS='{term.field}:{best.wanted}'"
        )
    cause = f"seems to be in another unit than the equations, since {_comparison(sample, AS_IT_IS)}"
    raise InputError(f"{what} {cause}; {mend}")


def _comparison(sample: _Sample, conversion: Conversion) -> str:
    return (
        f"it averages {conversion(sample.values).mean():.5g} where the derivation had "
        f"{sample.mean.mean():.5g} with a standard deviation of {sample.spread.mean():.3g}"
    )


def _check_within_sample(
    what: str, sample: _Sample, conversion: Conversion, notices: Notices
) -> None:
    mend = "so the forecasts may be far out; check its unit and level, or derive without it"
    if sample.is_far(conversion) and sample.matters(conversion):
        message = f"{what} is unlike its sample: {_comparison(sample, conversion)}, {mend}"
        notices.add("outside-sample", 1, message)
    elif (strays := sample.strays(conversion)).size:
        message = (
            f"{what} has {counted(strays.size, 'value')}, such as {max(strays, key=abs):.5g}, over "
            f"{_STRAY:g} standard deviations from the derivation's mean, {mend}"
        )
        notices.add("outside-sample", strays.size, message)


def comparable(
    data: MosData, raw: Predictor, values: Array, reference: Array, wanted: str, notices: Notices
) -> Array:
    """Put the model's own temperature in the `wanted` unit of the `reference` temperatures."""
    file, unit, _ = data.description(raw)
    what = f"{file}: {raw.field}, as MODEL,"
    unit, wanted = (each if kind_of(each) == "temperature" else "" for each in (unit, wanted))
    if unit and wanted:
        if unit != wanted:
            notices.add("unit-converted", 1, f"{what} is converted from {unit} to {wanted}")
        return in_unit(values, unit, wanted)
    both = np.isfinite(values + reference)
    if not both.any() or (error := np.abs(values - reference)[both].mean()) < _GROSS_ERROR:
        return values
    errors = {
        (old, new): np.abs(in_unit(values, old, new) - reference)[both].mean()
        for old, new in TEMPERATURE_READINGS
        if unit in ("", old) and wanted in ("", new)
    }
    best = min(errors, key=errors.__getitem__, default=None)
    if best is None or errors[best] > error / 2:
        message = f"{what} is {error:.0f} degrees out on average; is it the temperature?"
        notices.add("model-far-out", 1, message)
        return values
    mend = (
        "UNIT"
        if unit
        else f"COLUMN_UNITS='{raw.field}:{best[0]}'" + ("" if wanted else " and UNIT")
    )
    message = (
        f"{what} is converted from {best[0]} to {best[1]}, which is a guess: as it stands it is "
        f"{error:.0f} degrees out; to be sure, give {mend}"
    )
    notices.add("unit-guessed", 1, message)
    return in_unit(values, *best)
