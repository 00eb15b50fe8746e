"""The solar tape that THERMOS mounts, put through SOLR first if it needs that."""

from typing import Any

from port.core.errors import InputError, StoppedEarly
from port.core.notices import Notices
from port.fortran.format import Format
from port.fortran.machine import IEEE
from port.fortran.printer import Printer
from port.programs.defects.solr import SolrAudit
from port.programs.solr import solr
from port.reading import Source, Unpacked, text_of, unpack
from port.weather.tapes.deck280 import read_deck280
from port.weather.tapes.reel import DECK280, reel_of
from port.weather.tapes.solr_tape import SolarTape, read_solr_tape

_EVERY_MONTH = range(12 * (-9 - 52) - 5, 12 * (99 - 52) + 7)
"""A disk with a record for each month of the years -9 to 99, all that two columns can hold."""


class _NoPrinter(Printer):
    """Nobody sees SOLR's printout here, and setting it would take longer than the sorting."""

    def write(self, statement: Format, *items: Any) -> None:
        pass


def solar_tape(source: Source | Unpacked, notices: Notices) -> SolarTape:
    """Read SOLR's output as it is, or put a Deck 280 tape of any years through SOLR."""
    file = source if isinstance(source, Unpacked) else unpack(source)
    if written := read_solr_tape(file):
        notices.extend(file.notices)
        return written
    deck = read_deck280(reel_of(text_of(file), DECK280))
    audit = SolrAudit(deck.slots)
    try:
        tape = solr(deck, _NoPrinter(IEEE, str), audit, _EVERY_MONTH)
    except StoppedEarly as stop:  # THERMOS has not begun, so there is no result to go with it
        raise InputError(str(stop)) from None
    notices.extend([*deck.notices, *audit.notices()])
    return tape
