"""SOLR's defects, and what they touched on a tape."""

import numpy as np

from port.core.notices import Notice
from port.fortran.columns import BLANK
from port.programs.defects.tally import InputDefect, Tally
from port.weather.tapes.deck280 import Slots
from port.weather.tapes.punches import MINUS_DIGITS, PLAIN_DIGITS, digit, has_zone
from port.weather.tapes.solr_tape import WORDS, SolarTape

_BLANK_LEAD = InputDefect(
    "blank-radiation-digit",
    "hour",
    "radiation written without its leading zero is taken as missing in {count}",
)
_BLANK_SUN = InputDefect(
    "blank-sun",
    "hour",
    "the radiation at the top of the atmosphere is blank or zero in {count} with a reading at the "
    "ground, so THERMOS will drop all incoming heat there",
)
_UNDATED = InputDefect("undated-record", "record", "SOLR drops {count} with no readable date")
_REPEATED = InputDefect(
    "repeated-month",
    "day",
    "a month occurs twice and only its longer copy is kept, which drops {count}",
)


class SolrAudit:
    """Counts at once what the input tape alone decides, and the rest as SOLR reports it."""

    def __init__(self, slots: Slots) -> None:
        self._tally = Tally()
        lead, rest = slots.radiation_lead, slots.radiation_rest
        self._tally.add(_BLANK_LEAD, (lead == BLANK) & (rest > 0))

        known = MINUS_DIGITS + PLAIN_DIGITS
        dated = (slots.year != 0) & (slots.month != 0)
        dated &= has_zone(slots.day_tens, known) & has_zone(slots.day_units, known)
        thousands = np.where(has_zone(lead, known), 1000 * digit(lead), 0)
        has_radiation = (lead != BLANK) & (thousands + rest >= 0)
        self._tally.add(_UNDATED, ~dated.any(axis=1) & has_radiation.any(axis=1))

    def month_repeated(self, words: int, words_on_disk: int) -> None:
        """The shorter copy is lost. A month that is new has no words on the disk."""
        self._tally.add(_REPEATED, min(words, words_on_disk) // WORDS)

    def tape_written(self, tape: SolarTape) -> None:
        radiation, extraterrestrial = tape.hours[..., 1], tape.hours[..., 3]
        self._tally.add(_BLANK_SUN, (radiation >= 0) & (extraterrestrial == 0))

    def notices(self) -> tuple[Notice, ...]:
        return tuple(self._tally.notices())
