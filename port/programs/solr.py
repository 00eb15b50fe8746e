"""SOLR (EPA-660/2-73-003): puts a month-major Deck 280 tape into date order for THERMOS."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from port.errors import InputError, Notice, StoppedEarly
from port.fortran.columns import BLANK
from port.fortran.format import Format
from port.fortran.machine import machine_named
from port.fortran.printer import Listing, Printer
from port.fortran.real import Array, Integers, Mask
from port.programs.defects.tally import Defect, Tally
from port.reading import Source, read_bytes, source_name
from port.weather.tapes.deck280 import RECORDS_A_MONTH, Deck280, Slots, read_deck280
from port.weather.tapes.punches import MINUS_DIGITS, PLAIN_DIGITS, digit, has_zone
from port.weather.tapes.reel import DECK280, SOLR_RECORD_MARK, mount, reel_from
from port.weather.tapes.solr_tape import WORDS, SolarTape, read_solr_tape

_MONTH_ENDS = Format("(I6,2I5,25I4/15X,25I4/15X,15I4)")  # 700
_NUMBERS = Format("(20I6)")  # 720
_DISK_RECORDS = 132
_NO_RADIATION = -9999

_BLANK_LEAD = Defect(
    "blank-radiation-digit",
    "hour",
    "radiation punched without its leading zero is taken as missing in {count}",
)
_BLANK_SUN = Defect(
    "blank-sun",
    "hour",
    "a blank or zero extraterrestrial radiation is written as 0 in {count} with radiation, "
    "where THERMOS will drop all incoming heat",
)
_UNDATED = Defect("undated-record", "record", "for want of a readable date, {count} dropped")
_REPEATED = Defect(
    "repeated-month", "day", "a month occurs twice and only its longer copy is kept: {count} lost"
)


@dataclass(frozen=True)
class SolrResult:
    tape: bytes
    """The output tape, to be saved in a file or given to `run_thermos` as it is."""
    records: Array
    """A row per day: station, year, month, day, then 16 times the hour, radiation [0.1 langley],
    solar elevation [degrees] and extraterrestrial radiation [langleys]."""
    listing: Listing
    warnings: tuple[Notice, ...]


class _OutOfStep(InputError):
    """Label 900. `numbers` are the five that SOLR prints."""

    def __init__(self, message: str, numbers: list[int]) -> None:
        super().__init__(message)
        self.numbers = numbers


class _Month(NamedTuple):
    first_record: int
    days: Integers


def run_solr(tape: Source, *, machine: str = "ibm360") -> SolrResult:
    """Run SOLR on a Deck 280 tape. Raises StoppedEarly if its months are out of step."""
    printed: list[str] = []
    printer, tally = Printer(machine_named(machine), printed.append), Tally()
    deck = read_deck280(mount(tape, DECK280))

    def result(days: SolarTape) -> SolrResult:
        listing = Listing("".join(printed))
        return SolrResult(days.to_bytes(), days.records, listing, tuple(tally.notices()))

    try:
        disk = _sorted_months(deck, tally, disk_records=_DISK_RECORDS)
    except _OutOfStep as stop:
        printer.write(_NUMBERS, stop.numbers)
        raise StoppedEarly(str(stop), result(_joined(deck.name, {}))) from None
    printer.write(_NUMBERS, [np.size(disk.get(iv + 1, [])) for iv in range(_DISK_RECORDS)])  # 550
    for days in disk.values():  # 650
        printer.write(_MONTH_ENDS, days[0], days[-1])
    output = _joined(deck.name, disk)
    tally.add(_BLANK_SUN, (output.hours[..., 1] >= 0) & (output.hours[..., 3] == 0))
    return result(output)


def solar_tape(source: Source) -> tuple[SolarTape, list[Notice]]:
    """SOLR's output as it is, or a Deck 280 tape of any years put through SOLR."""
    data, name = read_bytes(source), source_name(source)
    if data.startswith(SOLR_RECORD_MARK):
        return read_solr_tape(data, name), []
    tally = Tally()
    months = _sorted_months(read_deck280(reel_from(data, name, DECK280)), tally, disk_records=None)
    return _joined(name, months), tally.notices()


def _days(slots: Slots, tally: Tally) -> tuple[Integers, Mask]:
    """Every record as it would be written, and which records have a date (loops 113 and 400)."""
    known = MINUS_DIGITS + PLAIN_DIGITS
    dated = (slots.year != 0) & (slots.month != 0)
    dated &= has_zone(slots.day_tens, known) & has_zone(slots.day_units, known)
    day = 10 * digit(slots.day_tens) + digit(slots.day_units)
    first = np.arange(len(day)), dated.argmax(axis=1)
    identity = [field[first] for field in (slots.station, slots.year, slots.month, day)]
    lead = slots.radiation_lead
    thousands = np.where(has_zone(lead, known), 1000 * digit(lead), 0)  # 190
    radiation = slots.radiation_rest + np.where(lead == BLANK, _NO_RADIATION, thousands)  # 210
    hours = np.stack([slots.hour, radiation, slots.elevation, slots.extraterrestrial], axis=2)
    has_date = dated.any(axis=1)
    tally.add(_BLANK_LEAD, (lead == BLANK) & (slots.radiation_rest > 0))
    tally.add(_UNDATED, ~has_date & (radiation >= 0).any(axis=1))
    return np.column_stack([*identity, hours.reshape(len(day), -1)]), has_date


def _months(deck: Deck280, tally: Tally) -> Iterator[_Month]:
    """Cuts the tape into months by counting to day 31 (labels 1 to 500)."""
    days, has_date = _days(deck.slots, tally)
    month: list[int] = []
    iday = 1
    for record, day in enumerate(days[:, 3].tolist()):
        if has_date[record]:
            month.append(record)
            if day < iday:  # 900
                raise _OutOfStep(
                    f"{deck.name}, record {record + 1}, column 10: day {day} comes where day "
                    f"{iday} or later was due, so SOLR stops with no tape; give every month "
                    f"{RECORDS_A_MONTH} records, blank for the days it lacks, and no more",
                    [*days[month[0], :3].tolist(), iday, day],
                )
            iday = day  # 130
        iday += 1  # 500
        if iday > RECORDS_A_MONTH:
            if month:
                yield _Month(month[0], days[month])
            month, iday = [], 1
    if month:  # 600
        yield _Month(month[0], days[month])


def _sorted_months(deck: Deck280, tally: Tally, disk_records: int | None) -> dict[int, Integers]:
    """Each month's days by its record number on the disk (label 525)."""
    disk: dict[int, Integers] = {}
    for record, days in _months(deck, tally):
        year, month = days[0, 1:3].tolist()
        iv = 12 * (year - 52) + month - 6
        if disk_records and not 1 <= iv <= disk_records:
            raise InputError(
                f"{deck.name}, record {record + 1}, column 6: year {year}, month {month} is "
                "outside July 1952 to June 1963, all that SOLR holds; `wxport thermos --solar` "
                "takes this tape as it is"
            )
        earlier = len(disk.get(iv, ()))
        tally.add(_REPEATED, min(earlier, len(days)))
        if len(days) >= earlier:
            disk[iv] = days
    return dict(sorted(disk.items()))


def _joined(name: str, months: dict[int, Integers]) -> SolarTape:
    return SolarTape(name, np.concatenate([np.empty((0, WORDS), dtype=np.int64), *months.values()]))
