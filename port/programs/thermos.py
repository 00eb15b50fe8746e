"""THERMOS (EPA-660/2-73-003): statistics of the weather and of E from ten-year tapes."""

import numpy as np

from port.errors import StoppedEarly
from port.fortran.format import Format
from port.fortran.namelist import DeckSource, Values
from port.fortran.real import Integers, Mask
from port.programs.defects.tally import Defect
from port.programs.jobs.temps import (
    CLASSES,
    INDEPENDENCE,
    PLOT,
    SOLAR,
    THERMOS_TEMPS,
    chosen,
    echo,
    read_temps,
    settled,
)
from port.programs.jobs.todays_weather import Surface
from port.programs.routines.dist import UserDistribution
from port.programs.solr import solar_tape
from port.programs.tape_drives import SOLAR_ENDED, Drives, StationMismatchError, Visit
from port.programs.tape_study import NO_VARIABLE, Aside, Hours, Study, TapeResult
from port.progress import tracked
from port.reading import Source
from port.weather.hourly.hours import Hourly
from port.weather.tapes.punches import digit, sign, tenths
from port.weather.tapes.reel import TDF14
from port.weather.tapes.solr_tape import WORDS, SolarTape
from port.weather.tapes.tape_hours import HOURS_A_DAY
from port.weather.tapes.tdf14 import RECORDS_A_DAY, Tdf14, read_tdf14

_SURFACE_DUMP = Format("('0',I5,2X,3I5/4('0',6(I2,I3,A1,I3,A1,I3,A1,1X,A1))//)")  # 701
_SOLAR_DUMP = Format("(4I6,(2I15//))")  # 753
_HEADING = Format(  # 799
    "('1',20A4/'0 NOTE - TENTH HISTOGRAM DIVISION REPRESENTS INVALID OR MISSING DATA'/)"
)
_J2_AFTER_READING = 24
_NO_SOLAR_TAPE = SolarTape("", np.empty((0, WORDS), dtype=np.int64))

_SOLAR_ENDS = Defect(
    "solar-ended",
    "day",
    "the solar tape ends (the year printed is an hour), which leaves {count} without radiation",
)
_STALE_KSL = Defect(
    "left-out-of-step",
    "day",
    "an earlier case left the solar tape out of step, which drops {count} from this one",
)
_NO_RADIATION = Defect(
    "no-radiation",
    "hour",
    "the solar tape has nothing at night or in its gaps, which drops {count}",
)
_ONE_VARIABLE = Defect(
    "one-variable",
    "hour",
    "option 2 with one variable counts {count} in the wrong place and prints zeros; add a second",
)
_BACKWARD_HOURS = Defect(
    "backward-hours", "case", "MHOUR is after NHOUR, so hour MHOUR alone is taken in {count}"
)


def run_thermos(
    deck: DeckSource,
    surface: Source | Hourly,
    solar: Source | None = None,
    *,
    machine: str = "ibm360",
    usedst: UserDistribution | None = None,
) -> TapeResult:
    """Run THERMOS on a deck of &TEMPS cases, a TDF 14 tape, and SOLR's or a Deck 280 tape.

    Hourly weather of any other format may stand for both tapes (docs/weather.md).
    Raises StoppedEarly if a station does not match, or a case needs a solar tape and has none.
    """
    study = Study(machine, usedst)
    cases = read_temps(deck, THERMOS_TEMPS)
    given = Surface(surface, cases)
    tape = read_tdf14(given.reel(TDF14, "tdf14"))
    solar = given.solar() if solar is None else solar
    sun, sun_notices = (_NO_SOLAR_TAPE, []) if solar is None else solar_tape(solar)
    notices = cases.notices + given.notices + tape.notices + sun_notices
    thermos = _Thermos(study, tape, sun)
    values, sunless = THERMOS_TEMPS.defaults(), None
    for study.tally.case, case in enumerate(tracked(cases.cases, "cases"), 1):
        values = settled(case.applied_to(values | {"IFLAG": 0}))  # 10
        if values["IPTN"] == PLOT:
            values["NHIST"] = tuple(range(1, SOLAR + 1))  # 9
        if solar is None and SOLAR in chosen(values["NHIST"]):
            cause = "this case needs solar radiation and found none; give a solar tape (--solar)"
            sunless = sunless or case.error(cause, "IPTN", "NHIST")
        try:
            thermos.run(values)
        except StationMismatchError as mismatch:
            error = case.error(str(mismatch))
            raise StoppedEarly(str(error), study.result(notices)) from None
    if sunless:
        raise StoppedEarly(str(sunless), study.result(notices))
    return study.result(notices)


class _Thermos:
    def __init__(self, study: Study, surface: Tdf14, solar: SolarTape) -> None:
        self._study, self._surface, self._solar = study, surface, solar
        self._drives = Drives(surface, solar, study.printer, study.tally)
        self._data, self._present = _decoded(surface)

    def run(self, values: Values) -> None:
        printer, tally = self._study.printer, self._study.tally
        printer.write(_HEADING, values["HEAD"])  # 19
        echo(values, printer)
        variables = chosen(values["NHIST"])
        visits = self._drives.visits(values, wants_solar=SOLAR in variables)
        needs_all = values["IPTN"] in (PLOT, INDEPENDENCE)
        accepted = [visit for visit in visits if not (visit.out_of_step and needs_all)]  # 120
        clock = np.arange(values["MHOUR"], max(values["MHOUR"], values["NHOUR"]) + 1)  # 175
        hours = self._hours(accepted, clock, variables, values["IPTN"])
        hours.asides = self._asides(visits, accepted, len(clock), values["IOUT"])
        stop = self._study.run(values, hours)
        if stop is not None:
            visits = visits[: visits.index(accepted[stop // len(clock)]) + 1]
        if visits:
            self._drives.last = visits[-1]
        tally.add(_BACKWARD_HOURS, values["MHOUR"] > values["NHOUR"])
        if SOLAR not in variables:
            tally.add(_STALE_KSL, 0 if accepted else len(visits))
        elif len(self._solar.records):
            tally.add(_SOLAR_ENDS, sum(not visit.solar_in_use for visit in visits))

    def _hours(
        self, days: list[Visit], clock: Integers, variables: tuple[int, ...], option: int
    ) -> Hours:
        """Loop 150, for every hour of the accepted days."""
        isol = max((i for i, v in enumerate(variables) if v == SOLAR), default=None)
        if option == CLASSES:
            variables = variables[:4]
        columns = [v if 0 < v < SOLAR else 0 for v in variables]
        self._study.tally.add(NO_VARIABLE, sum(v == 0 and i != isol for i, v in enumerate(columns)))
        rows = np.array([visit.day for visit in days], dtype=np.int64)
        index = np.ix_(rows, clock % HOURS_A_DAY, np.array(columns))
        on_tape = (clock >= 0) & (clock < HOURS_A_DAY)
        data = self._data[index].reshape(-1, len(columns))
        present = (self._present[index] & on_tape[:, None]).reshape(data.shape)
        hours = Hours(data, present, np.tile(clock, len(days)))
        if isol is not None and isol < len(columns):
            sun, present[:, isol] = self._radiation(days, clock)
            data[:, isol] = sun[:, 0]
            if option == PLOT:
                hours.values = np.hstack([data, sun[:, 1:]])  # 155
            if option in (PLOT, INDEPENDENCE):
                hours.dropped[_NO_RADIATION] = ~present[:, isol]
        if option == CLASSES and len(columns) == 1:
            hours.class_offset = 10 * (_J2_AFTER_READING - 1)
            hours.misread[_ONE_VARIABLE] = np.ones(len(data), dtype=bool)
        return hours

    def _radiation(self, days: list[Visit], clock: Integers) -> tuple[Integers, Mask]:
        """Radiation, elevation and extraterrestrial radiation, and where found (loop 131)."""
        matched = np.array([v.solar_in_use and not v.out_of_step for v in days], dtype=bool)
        records = np.array([visit.solar_record for visit in days], dtype=np.int64)
        slots = self._solar.hours[records[matched]]
        kdex = (slots[:, None, :, 0] >= clock[:, None]).argmax(axis=2)
        found = np.full((len(days), len(clock), 4), -1)
        found[matched] = slots[np.arange(len(slots))[:, None], kdex]
        present = (found[..., 0] == clock) & (found[..., 1] >= 0)
        return found[..., 1:].reshape(-1, 3), present.ravel()

    def _asides(
        self, visits: list[Visit], accepted: list[Visit], hours_a_day: int, iout: int
    ) -> list[Aside]:
        printer, asides = self._study.printer, []
        for end in (visit for visit in visits if visit.solar_ends):  # 925
            hour = self._solar.hours[end.solar_record, 0, 0] if end.solar_record >= 0 else 0
            before = sum(visit.day < end.day for visit in accepted) * hours_a_day
            asides.append(Aside(before, printer.text(SOLAR_ENDED, hour)))
        if not iout or not accepted:
            return asides
        dumped = accepted[::iout]  # 121
        days = [visit.day for visit in dumped]
        identity = np.repeat(self._surface.identity[days], RECORDS_A_DAY, axis=0)
        fields = self._surface.fields[days].reshape(len(identity), -1)
        surface = printer.texts(_SURFACE_DUMP, [*identity.T, *fields.T])
        records = [visit.solar_record for visit in dumped if visit.solar_in_use]
        solar = iter(printer.texts(_SOLAR_DUMP, list(self._solar.records[records].T)))
        for n, visit in enumerate(dumped):
            text = "".join(surface[n * RECORDS_A_DAY : (n + 1) * RECORDS_A_DAY])
            text += next(solar) if visit.solar_in_use else ""
            asides.append(Aside(n * iout * hours_a_day, text))
        return asides


def _decoded(tape: Tdf14) -> tuple[Integers, Mask]:
    """Day by hour by variable number: each value, and whether it is present (139 to 145)."""
    tens, last, cloud = tape.fields[..., 1:7:2], tape.fields[..., 2:7:2], tape.fields[..., 7]
    data = np.zeros((*cloud.shape, SOLAR), dtype=np.int64)
    present = np.zeros(data.shape, dtype=bool)
    data[..., 1:4], present[..., 1:4] = sign(last) * (tens * 10 + digit(last)), digit(last) >= 0
    data[..., 4] = tenths(cloud)
    present[..., 4] = data[..., 4] >= 0
    return data, present
