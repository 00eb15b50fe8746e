"""SOLR (EPA-660/2-73-003): puts a month-major Deck 280 tape into date order for THERMOS."""

import numpy as np

from port.core.errors import InputError, StoppedEarly
from port.core.results import public
from port.fortran.format import Format
from port.fortran.machine import machine_named
from port.fortran.printer import Listing, Printer
from port.programs.defects.solr import SolrAudit
from port.programs.jobs.solr_result import SolrResult
from port.reading import Source
from port.weather.tapes.deck280 import Deck280, Slots, read_deck280
from port.weather.tapes.punches import MINUS_DIGITS, PLAIN_DIGITS
from port.weather.tapes.reel import DECK280, mount
from port.weather.tapes.solr_tape import WORDS, SolarTape

FORMAT_700 = Format("(I6,2I5,25I4/15X,25I4/15X,15I4)")
FORMAT_720 = Format("(20I6)")
# FORMAT 803 is DECK280.statement, by which the tape is read.

HEX = {code: digit for zone in (MINUS_DIGITS, PLAIN_DIGITS) for digit, code in enumerate(zone)}
"""The digit that each character stands for. SOLR searches only these two of its three zones."""
BLNK = ord(" ")
DISK = range(1, 133)
"""The record numbers of unit 14: a month each, from July 1952 to June 1963."""


def solr(tape: Deck280, printer: Printer, audit: SolrAudit, disk: range = DISK) -> SolarTape:
    """The main program. It reads `tape` (unit 13), and returns what it wrote on unit 12.

    ISLR(1,I) to ISLR(10,I) go by their names in `Slots`. IPUT grows as it is filled, so K is
    one more than its length.
    """
    unit12: list[list[int]] = []
    unit13 = (Slots(*(f.tolist() for f in fields)) for fields in zip(*tape.slots, strict=True))
    unit14: dict[int, list[int]] = {}
    record = 0  # counted only so that an error can name its place

    iwrote = dict.fromkeys(disk, 0)  # DO 2
    kst = 0
    kmx = disk.start
    while True:
        iput: list[int] = []  # 1
        iday = 1
        while iday <= 31:
            islr = next(unit13, None)  # 10
            if islr is None:  # 600
                kst = 1
                break
            record += 1

            dated = False
            for m in range(16):  # DO 113
                if islr.year[m] == 0 or islr.month[m] == 0:
                    continue
                isv = []
                for tst in (islr.day_tens[m], islr.day_units[m]):  # DO 100
                    if tst in HEX:  # DO 75
                        isv.append(HEX[tst])
                if len(isv) == 2:
                    dated = True
                    break

            if dated:
                if not iput:
                    first_record = record
                iput += [islr.station[m], islr.year[m], islr.month[m]]  # 115, 120
                iput.append(isv[0] * 10 + isv[1])
                if iput[-1] < iday:
                    raise _out_of_step(printer, iput, iday, f"{tape.name}, record {record}")
                if iput[-1] > iday:
                    iday = iput[-1]  # 130

                for i in range(16):  # 140, 400
                    iput.append(islr.hour[i])
                    it = 0
                    itt = islr.radiation_lead[i]
                    if itt == BLNK:
                        it = -9999
                    elif itt in HEX:  # 190, 200
                        it = HEX[itt] * 1000
                    iput.append(islr.radiation_rest[i] + it)  # 210
                    iput.append(islr.elevation[i])
                    iput.append(islr.extraterrestrial[i])
            iday += 1  # 500

        kpl = len(iput)  # 525
        if kpl != 0:
            kyr = (iput[1] - 52) * 12
            km = iput[2] - 6
            if km <= 0:
                km = iput[2] + 6 - 12
            iv = kyr + km
            if iv not in disk:
                raise _off_the_disk(iput, f"{tape.name}, record {first_record}")
            audit.month_repeated(kpl, iwrote[iv])
            if kpl >= iwrote[iv]:
                iwrote[iv] = kpl
                kmx = max(kmx, iv)
                unit14[iv] = iput
        if kst != 0:  # 530
            break

    printer.write(FORMAT_720, list(iwrote.values()))  # 550
    for i in range(disk.start, kmx + 1):  # DO 650
        kpl = iwrote[i]
        if kpl == 0:
            continue
        iput = unit14[i]
        for j in range(0, kpl, 68):  # 615, 625
            unit12.append(iput[j : j + 68])
        jw = kpl - 68
        printer.write(FORMAT_700, iput[:68], iput[jw:kpl])
    return _written(tape.name, unit12)


def _out_of_step(printer: Printer, iput: list[int], iday: int, place: str) -> StoppedEarly:
    printer.write(FORMAT_720, iput[0], iput[1], iput[2], iday, iput[-1])  # 900
    return StoppedEarly(
        f"{place}, column 10: day {iput[-1]} comes where day {iday} or later was due, so SOLR "
        "stops with no tape; give every month 31 records, blank for the days it lacks, and no more"
    )


def _off_the_disk(iput: list[int], place: str) -> InputError:
    return InputError(
        f"{place}, column 6: year {iput[1]}, month {iput[2]} is outside July 1952 to June 1963, "
        "all that SOLR holds; `wxport thermos --solar` takes this tape as it is"
    )


def _written(name: str, unit12: list[list[int]]) -> SolarTape:
    return SolarTape(name, np.array(unit12, dtype=np.int64).reshape(-1, WORDS))


@public
def run_solr(tape: Source, *, machine: str = "ibm360") -> SolrResult:
    """Put a solar tape into date order for THERMOS (SOLR, 1973).

    Parameters
    ----------
    tape : path, bytes or open file
        A tape in the Deck 280 layout, with dates from July 1952 to June 1963.
    machine : {"ibm360", "ieee"}
        Whether to compute and print as the System/360 did, or as gfortran does today.

    Returns
    -------
    SolrResult
        The sorted tape, its numbers, the printout and the warnings.

    Raises
    ------
    StoppedEarly
        If a month does not have its 31 records.

    Examples
    --------
    >>> import port
    >>> port.run_solr("miami.deck280.gz").records.shape
    (92, 68)
    """
    printed: list[str] = []
    printer = Printer(machine_named(machine), printed.append)
    deck = read_deck280(mount(tape, DECK280))
    audit = SolrAudit(deck.slots)

    def result(days: SolarTape) -> SolrResult:
        audit.tape_written(days)
        warnings = (*deck.notices, *audit.notices())
        return SolrResult(days.to_bytes(), days.records, Listing("".join(printed)), warnings)

    try:
        return result(solr(deck, printer, audit))
    except StoppedEarly as stop:
        stop.result = result(_written(deck.name, []))
        raise
