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
from port.methods.mos.data import MosData
from port.methods.mos.equations import GRID, HARMONIC, MODEL, MosTerm, Predictor
from port.methods.mos.holding import SPREADS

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
_NEAR, _FAR_FOR_MANY, _FAR_FOR_FEW = 2.5, 3.0, 5.0
_BEYOND_WEATHER = 15.0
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


@dataclass(frozen=True)
class _Sample:
    """Today's values of one field, each beside what its term recorded."""

    values: Array
    mean: Array
    spread: Array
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
    for term, station, runs in uses:
        values = data.values_if_any(term.predictor)[station, runs]
        if np.isfinite(values).any():
            parts.append(values[np.isfinite(values)])
            recorded.append((term.mean, term.spread))
    if not parts:
        return None
    sizes = [len(part) for part in parts]
    mean, spread = np.repeat(np.array(recorded), sizes, axis=0).T
    many = bool(np.median(sizes) >= _MANY_RUNS)
    return _Sample(np.concatenate(parts), mean, spread, np.cumsum(sizes)[:-1], many)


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
    elif not (unit and term.unit) and (guess := _guess(data, term, sample)):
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


def _guess(data: MosData, term: MosTerm, sample: _Sample) -> Conversion | None:
    """Find the one usual change of unit that brings the values back among the derivation's."""
    if not sample.is_far(AS_IT_IS):
        return None
    file, unit, _ = data.description(term.predictor)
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
    is_unmistakable = sample.misfit(AS_IT_IS) > _BEYOND_WEATHER and (
        sample.is_steady or "K" in best
    )
    if not is_unmistakable:
        return None
    cause = f"seems to be in another unit than the equations, since {_comparison(sample, AS_IT_IS)}"
    mend = f"state it, like COLUMN_UNITS='{term.field}:{best.unit}'"
    if unit:
        mend = (
            f"derive them again with theirs stated, like COLUMN_UNITS='{term.field}:{best.wanted}'"
        )
    raise InputError(f"{file}: {term.field} {cause}; {mend}")


def _comparison(sample: _Sample, conversion: Conversion) -> str:
    return (
        f"it averages {conversion(sample.values).mean():.5g} where the derivation had "
        f"{sample.mean.mean():.5g} with a standard deviation of {sample.spread.mean():.3g}"
    )


def _check_within_sample(
    what: str, sample: _Sample, conversion: Conversion, notices: Notices
) -> None:
    is_lasting = sample.has_many_runs or sample.is_steady  # one wet day is only marked
    has_shrunk = not sample.is_steady and sample.has_shrunk(conversion, times=30)
    if has_shrunk or (is_lasting and sample.misfit(conversion) > 2 * SPREADS):
        message = (
            f"{what} is unlike its sample: {_comparison(sample, conversion)}; if its unit has "
            "changed, state it with COLUMN_UNITS, or else derive on runs like these"
        )
        notices.add("outside-sample", 1, message)


def raw_model(data: MosData, hours: list[int]) -> Array:
    """Give the model's own temperature as it stands, as stations by runs by `hours`."""
    missing = np.full((len(data.stations), len(data.runs)), np.nan)
    columns = [data.values(raw) if (raw := data.model_at(hour)) else missing for hour in hours]
    return np.stack(columns, axis=-1)


def model_conversion(
    data: MosData, values: Array, reference: Array, wanted: str, notices: Notices
) -> Conversion | None:
    """Find what puts MODEL in the `wanted` unit of the `reference`, or None if it is unlike it."""
    name = str(data.deck.model)
    file, unit, _ = data.description(
        Predictor(GRID if name in data.deck.fields else MODEL, name, 0)
    )
    what = f"{file}: {name}, as MODEL,"
    unit, wanted = (each if kind_of(each) == "temperature" else "" for each in (unit, wanted))
    if unit and wanted:
        if unit != wanted:
            notices.add("unit-converted", 1, f"{what} is converted from {unit} to {wanted}")
        return Conversion(unit, wanted)
    both = np.isfinite(values + reference)
    if not both.any() or (error := np.abs(values - reference)[both].mean()) < _GROSS_ERROR:
        return AS_IT_IS
    errors = {
        (old, new): np.abs(in_unit(values, old, new) - reference)[both].mean()
        for old, new in TEMPERATURE_READINGS
        if unit in ("", old) and wanted in ("", new)
    }
    best = min(errors, key=errors.__getitem__, default=None)
    if best is None or errors[best] > error / 2:
        message = f"{what} is {error:.0f} degrees out on average; is it the temperature?"
        notices.add("model-far-out", 1, message)
        return None
    mend = "UNIT" if unit else f"COLUMN_UNITS='{name}:{best[0]}'" + ("" if wanted else " and UNIT")
    message = (
        f"{what} is converted from {best[0]} to {best[1]}, which is a guess: as it stands it is "
        f"{error:.0f} degrees out; to be sure, give {mend}"
    )
    notices.add("unit-guessed", 1, message)
    return Conversion(*best)
