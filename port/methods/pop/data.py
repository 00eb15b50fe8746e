"""A deck's reports, with its fields of height, moisture and other predictors."""

from functools import cached_property

import numpy as np

from port.core.arrays import Array
from port.core.notices import Notices
from port.core.times import hour_of
from port.methods.pop.deck import PopDeck
from port.methods.pop.equations import DAY, NIGHT, WHOLE_DAY
from port.methods.pop.reports import read_occurrences
from port.methods.pop.sources import Sources
from port.weather.tables.places import Places, read_places


class PopData:
    def __init__(self, deck: PopDeck, notices: Notices) -> None:
        self.deck = deck
        self.period = np.timedelta64(deck.period, "h")
        sources = Sources(deck, notices)
        self.fields = sources.fields()
        self.occurrences = read_occurrences(
            sources.reports, deck, sources.report_times(), sources.field_columns, sources.fills
        )
        self.fills = sources.fills
        self._refuse_the_answer(sources.field_columns)

    @cached_property
    def places(self) -> Places:
        return read_places(self.deck.places, self.occurrences.stations) if self.deck.places else {}

    def parts(self, starts: Array) -> Array:
        if self.deck.period == 24:
            return np.full(len(starts), WHOLE_DAY)
        return np.where(hour_of(starts) == self.deck.first_hour, DAY, NIGHT)

    def _refuse_the_answer(self, lags: dict[str, int]) -> None:
        """Refuse a column of amounts as a predictor before its report is complete."""
        reports = self.occurrences
        for column in reports.columns:
            if column in lags and lags[column] < reports.complete_after:
                cause = f"{column} is both the amount to forecast and a predictor of its own period"
                mend = "keep COLUMNS and the predictors apart"
                raise self.deck.error(f"{cause}; {mend}", "PREDICTORS", "HEIGHT", "SPREAD")
