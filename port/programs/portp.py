"""PORTP (EPA-660/2-73-003): THERMOS's options 2 to 4 on a tape of Deck 144 cards."""

import numpy as np

from port.fortran.columns import BLANK
from port.fortran.format import Format
from port.fortran.namelist import DeckSource, Values
from port.fortran.printer import Printer
from port.fortran.real import Integers, Mask
from port.programs.defects.tally import Defect, Tally
from port.programs.jobs.temps import (
    CLASSES,
    PLOT,
    PORTP_TEMPS,
    Months,
    chosen,
    echo,
    read_temps,
    settled,
)
from port.programs.jobs.todays_weather import Surface
from port.programs.routines.dist import UserDistribution
from port.programs.tape_study import NO_VARIABLE, Aside, Hours, Study, TapeResult
from port.progress import tracked
from port.reading import Source
from port.weather.hourly.hours import Hourly
from port.weather.tapes.deck144 import Deck144, read_deck144
from port.weather.tapes.punches import X_PUNCH, digit, sign, tenths
from port.weather.tapes.reel import DECK144

_TITLE = Format("('1PROGRAM FOR TAPES FROM W.B. CARD DECK 144 ')")  # 699
_DUMP = Format("('0',4I5,3X,A1,I2,3X,A1,I3,3X,I4,3X,A1)")  # 701
_WIND, _TEMPERATURE, _HUMIDITY, _CLOUD = 1, 2, 3, 4

_HUNDREDS = Defect(
    "hundreds-misread",
    "hour",
    "a temperature of 100 F or more is read 90 too low (105 F as 15 F) in {count}",
    sound="convert",
)
_BELOW_ZERO = Defect(
    "below-zero-missing",
    "hour",
    "a temperature below 0 F is taken as missing in {count}",
    sound="convert",
)
_GALE = Defect(
    "wind-negative",
    "hour",
    "a wind of 100 knots or more is read as negative in {count}",
    sound="convert",
)
_BLANK_HUMIDITY = Defect(
    "blank-humidity",
    "hour",
    "a blank humidity is read as 0% and counted as valid in {count}",
    sound="convert",
)
_UNPADDED = Defect(
    "unpadded-missing",
    "hour",
    "a wind or temperature with a blank for its leading zero is taken as missing in {count}",
    sound="convert",
)
_EARLIER_YEARS = Defect(
    "earlier-years", "hour", "PORTP does not skip to IYAR, so it takes in {count} of earlier years"
)
_NO_PLOTS = Defect("no-option-1", "case", "PORTP has no option 1, and runs option 2 in {count}")


def run_portp(
    deck: DeckSource,
    surface: Source | Hourly,
    *,
    machine: str = "ibm360",
    usedst: UserDistribution | None = None,
) -> TapeResult:
    """Run PORTP on a deck of &TEMPS cases and a Deck 144 tape, or other hourly weather."""
    study = Study(machine, usedst)
    cases = read_temps(deck, PORTP_TEMPS)
    given = Surface(surface, cases)
    tape = read_deck144(given.reel(DECK144, "deck144"))
    readings = _decoded(tape)
    values = PORTP_TEMPS.defaults()
    for study.tally.case, case in enumerate(tracked(cases.cases, "cases"), 1):
        values = settled(case.applied_to(values))  # 10
        if values["IPTN"] == PLOT:
            values["IPTN"] = CLASSES
            study.tally.add(_NO_PLOTS)
        study.printer.write(_TITLE)  # 19
        echo(values, study.printer)
        cards, values["IYAR"] = _in_window(tape, values)
        study.run(values, _hours(tape, readings, cards, values, study.printer, study.tally))
    return study.result(cases.notices + given.notices + tape.notices)


def _decoded(tape: Deck144) -> tuple[Integers, Mask]:
    """Every card's value of each variable by its number, and which are present (139 to 145)."""
    cards = tape.cards
    data = np.zeros((len(cards.year), _CLOUD + 1), dtype=np.int64)
    present = np.zeros(data.shape, dtype=bool)
    for variable, lead, rest in (
        (_WIND, cards.wind_lead, cards.wind_rest),
        (_TEMPERATURE, cards.temperature_lead, cards.temperature_rest),
    ):
        data[:, variable] = sign(lead) * (digit(lead) * 10 + rest)
        present[:, variable] = digit(lead) >= 0
    data[:, _HUMIDITY], present[:, _HUMIDITY] = cards.humidity, True
    data[:, _CLOUD] = tenths(cards.cloud)
    present[:, _CLOUD] = data[:, _CLOUD] >= 0
    return data, present


def _in_window(tape: Deck144, values: Values) -> tuple[Integers, int]:
    """The cards that are accepted, and IYAR as the reading leaves it (labels 40 to 75)."""
    year, month, _, hour = tape.cards[:4]
    iyar = np.full(len(year), values["IYAR"])
    if values["IYAR"] == 0:  # each card sets it, until one has a year other than 00
        first = int((year != 0).argmax())
        iyar[first:] = year[first]
    months = Months(values["MNTH1"], values["MNTH2"])
    end = months.end(year, month, iyar + values["IYEAR"] - 1)
    wanted = months.hold(month) & (hour >= values["MHOUR"]) & (hour <= values["NHOUR"])
    return np.flatnonzero(wanted[:end]), int(iyar[min(end, len(year) - 1)])


def _hours(
    tape: Deck144,
    readings: tuple[Integers, Mask],
    cards: Integers,
    values: Values,
    printer: Printer,
    tally: Tally,
) -> Hours:
    variables = [v if _WIND <= v <= _CLOUD else 0 for v in chosen(values["NHIST"][:4])]
    tally.add(NO_VARIABLE, variables.count(0))
    data, present = readings[0][cards][:, variables], readings[1][cards][:, variables]
    hours = Hours(data, present, tape.cards.hour[cards])
    if values["IOUT"]:  # 121
        places = np.arange(len(cards))[:: values["IOUT"]]
        texts = printer.texts(_DUMP, [column[cards[places]] for column in tape.cards])
        hours.asides += map(Aside, places.tolist(), texts)
    hours.misread[_EARLIER_YEARS] = tape.cards.year[cards] < values["IYAR"]
    unpadded = hours.dropped[_UNPADDED] = np.zeros(len(cards), dtype=bool)
    if _WIND in variables:
        unpadded |= (tape.cards.wind_lead[cards] == BLANK) & (tape.cards.wind_rest[cards] != 0)
        hours.misread[_GALE] = sign(tape.cards.wind_lead[cards]) < 0
    if _TEMPERATURE in variables:
        lead = tape.cards.temperature_lead[cards]
        unpadded |= (lead == BLANK) & (tape.cards.temperature_rest[cards] != 0)
        hours.misread[_HUNDREDS] = digit(lead) == 1
        hours.dropped[_BELOW_ZERO] = (lead == X_PUNCH) | (lead == ord("X"))
    if _HUMIDITY in variables:
        hours.misread[_BLANK_HUMIDITY] = tape.blank_humidity[cards]
    return hours
