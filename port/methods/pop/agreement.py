"""Whether a deck's fields are the quantities that the equations were derived on."""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from port.core.arrays import Array, Mask
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.units import converted
from port.core.words import counted
from port.methods.pop.data import PopData
from port.methods.pop.equations import (
    FIELD_KINDS,
    HEIGHT,
    OTHER,
    SPREAD,
    FieldKey,
    PopEquation,
    PopEquations,
    PopTerm,
)
from port.methods.pop.fields import Field, levels_in
from port.methods.pop.results import STEPS

_DECK_NAMES = {HEIGHT: "HEIGHT", SPREAD: "SPREAD", OTHER: "PREDICTORS"}
_ENOUGH_TO_JUDGE = 100  # values of a field that, like rain, may have a run of extremes or of zeros
_LEAST_SHARE_OF_RANGE = 1 / 15  # an inch is 25 mm
_WILDEST_SUM = 3.0  # either side of a probability of one half


@dataclass
class _Tally:
    """How one field's values compare with the derivation's, over all its terms."""

    count: int = 0
    held: int = 0
    example: str = ""
    share_of_range: float = 0.0
    is_unstated: bool = False


class Agreement:
    """Gives each term its values in its own unit, and keeps count of those that look wrong."""

    def __init__(self, data: PopData, loaded: PopEquations, notices: Notices) -> None:
        self._deck, self._starts = data.deck, data.occurrences.starts
        self._notices = notices
        self._tallies: dict[FieldKey, _Tally] = defaultdict(_Tally)
        self._wild: list[str] = []
        self._values: dict[tuple[str, str, int, bool], Array] = {}
        self.used: dict[FieldKey, Field] = {}
        for term in (t for e in loaded.equations for t in e.terms if t.kind in FIELD_KINDS):
            if (key := (term.kind, term.name)) not in data.fields:
                wanted = f" with the name {term.name}, like '{term.name}=...'" if term.name else ""
                cause = f"the equations need {term}; give {_DECK_NAMES[term.kind]}{wanted}"
                raise self._error(term, cause)
            if key not in self.used:
                field = data.fields[key]
                if field.as_stored and not term.is_summed:
                    field = field.as_stored
                self.used[key] = replace(field, for_version_1=term.lag is None)
                self._check_lag(term, self.used[key])
                self._check_levels(term, self.used[key])

    def values(self, term: PopTerm) -> Array:
        """Give a term's values in its own unit, as cycles by steps."""
        field = self.used[term.kind, term.name]
        if (column := field.column_of(term.place)) < 0:
            mend = "give the points or stations of the derivation, or derive again"
            cause = f"the equations need {term}, which {field.name} in {field.file} lacks"
            raise self._error(term, f"{cause}; {mend}")
        key = (term.kind, term.name, column, term.is_change)
        if key not in self._values:
            self._values[key] = self._by_step(field, column, term.is_change)
        values = self._values[key]
        if not (field.unit and term.unit):
            return values
        is_difference = term.kind == SPREAD or term.is_change
        wanted = converted(values, field.unit, term.unit, difference=is_difference)
        if wanted is None:
            cause = f"{field.name} in {field.file} is in {field.unit}, and the equations need"
            mend = f"give a field like {term.source}, or derive again"
            raise self._error(term, f"{cause} {term.unit}; {mend}")
        return wanted

    def _by_step(self, field: Field, column: int, is_change: bool) -> Array:
        period, columns = self._deck.period, np.array([column])
        values = np.hstack([field.at(self._starts, n * period, columns) for n in range(STEPS)])
        if not is_change:
            return values
        before = field.at(self._starts - np.timedelta64(period, "h"), 0, columns, any_run=True)
        return np.diff(values, axis=1, prepend=before)

    def compare(self, term: PopTerm, values: Array, held: Mask) -> None:
        """Count a field's values, those that are held, and how much of their range they span."""
        if term.kind not in FIELD_KINDS or term.is_change:
            return
        values, outside = values[np.isfinite(values)], values[held]
        if term.lowest is None or term.highest is None or not values.size:
            return
        key, width = (term.kind, term.name), term.highest - term.lowest
        tally = self._tallies[key]
        tally.count, tally.held = tally.count + values.size, tally.held + outside.size
        tally.share_of_range = max(tally.share_of_range, np.ptp(values) / width if width else 1)
        tally.is_unstated = not (term.unit and self.used[key].unit)
        if outside.size and not tally.example:
            sample = f"{term.lowest:.6g} to {term.highest:.6g} {term.unit}".strip()
            tally.example = f"{term} is {outside[0]:.6g}, and was derived on {sample}"

    def wild_sums(self, equation: PopEquation, sums: Array, wanted: Mask) -> Mask:
        """Mark the sums that are far outside 0 to 1, if there is no range to hold a field to."""
        is_unchecked = any(t.kind in FIELD_KINDS and t.lowest is None for t in equation.terms)
        wild: Mask = (np.abs(sums - 0.5) > _WILDEST_SUM) & is_unchecked
        if 2 * wild[wanted].sum() > np.isfinite(sums[wanted]).sum():
            self._wild.append(f"about {np.nanmedian(sums[wanted]):.0%} at {equation.station}")
        return wild

    def judge(self) -> None:
        """Warn of a field that is mostly held, or barely varies, as one in another unit would."""
        for key, tally in self._tallies.items():
            field, is_many = self.used[key], tally.count >= _ENOUGH_TO_JUDGE
            named = f"{field.file}: {field.name}"
            mend = "check its level, and state its unit both here and in the derivation"
            mend = mend if tally.is_unstated else f"check its level, and that it is in {field.unit}"
            if 2 * tally.held > tally.count and (key[0] != OTHER or is_many):
                cause = f"lies mostly outside the derivation's range, and is held: {tally.example}"
                message = f"{named} {cause}; unless that is real, {mend}"
                self._notices.add("outside-sample", tally.held, message)
            elif is_many and tally.is_unstated and 0 < tally.share_of_range < _LEAST_SHARE_OF_RANGE:
                cause = f"spans only {tally.share_of_range:.2%} of its range in the derivation"
                self._notices.add("narrow-field", 1, f"{named} {cause}; {mend}")
        if self._wild:
            message = (
                f"the fields put {counted(len(self._wild), 'equation')} far outside 0 to 100% "
                f"({self._wild[0]}), so their unit or level may not be the derivation's; these "
                "equations do not record it, so derive them again"
            )
            self._notices.add("outside-sample", len(self._wild), message)

    def _check_lag(self, term: PopTerm, field: Field) -> None:
        if term.lag not in (None, field.lag):
            cause = f"PREDICTOR_LAG needs to be {term.lag} for {field.name}, as in the equations"
            raise self._deck.error(cause, "PREDICTOR_LAG", "PREDICTORS")

    def _check_levels(self, term: PopTerm, field: Field) -> None:
        if not term.levels:
            return
        saved, given = (sorted(filter(None, each)) for each in (term.levels, field.levels))
        is_stated = len(saved) == len(given) == len(term.levels)
        if len(term.levels) != len(field.levels) or (is_stated and saved != given):
            cause = f"{field.name} in {field.file} is {levels_text(field.levels)}"
            wanted = f"the equations need a field {levels_text(term.levels)}"
            raise self._error(term, f"{cause}, and {wanted}; name that, or derive again")
        saved_hint, given_hint = saved or levels_in(term.source), given or levels_in(field.name)
        if not is_stated and saved_hint and given_hint and set(saved_hint) != set(given_hint):
            message = (
                f"{field.file}: to judge by the names, {field.name} is at another level than "
                f"{term.source}, on which the equations were derived"
            )
            self._notices.add("level-differs", 1, message)

    def _error(self, term: PopTerm, cause: str) -> InputError:
        return self._deck.error(cause, _DECK_NAMES[term.kind], "TEMPERATURE")


def levels_text(levels: tuple[float | None, ...]) -> str:
    """Write levels like "at 850 mb" or "averaged over 850 and 700 mb"."""
    stated = " and ".join(f"{each:g}" for each in levels if each)
    if len(levels) > 1:
        return f"averaged over {stated} mb" if all(levels) else "averaged over two levels"
    return f"at {stated} mb" if stated else "at one level"
