"""THERMOS's two tapes, mounted with a day to a record."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Integers
from port.core.caller import option
from port.core.errors import StoppedEarly
from port.core.notices import Notices
from port.core.period import Period
from port.fortran.io_units import Drive
from port.fortran.namelist import Deck
from port.programs.jobs.solar import solar_tape
from port.programs.jobs.solar_dates import solar_beside
from port.programs.jobs.tape_results import TapeCase
from port.programs.jobs.temps import SOLAR, chosen
from port.programs.jobs.todays_weather import Surface
from port.reading import Source
from port.weather.hourly.record import Hourly
from port.weather.tapes.solr_tape import WORDS, SolarTape


class Day(NamedTuple):
    station: int
    date: tuple[int, int, int]
    """Year, month and day."""
    hours: Integers
    """A row of fields for each hour: IDD on the surface tape, and ISLR on the solar tape."""


class Tapes(NamedTuple):
    surface: Drive[Day]
    solar: Drive[Day]
    """Empty if none was given."""
    solar_given: bool
    notices: Notices
    months_asked: range
    """The months from the first date to the last, counted from the tape's year 00."""

    def check_radiation(self, deck: Deck, cases: list[TapeCase]) -> None:
        """The original printed its message and went on, but its results then mean nothing."""
        for case, ran in zip(deck.cases, cases, strict=True):
            if not self.solar_given and SOLAR in chosen(ran.inputs["NHIST"]):
                cause = "this case needs solar radiation and found none; give a solar tape"
                raise StoppedEarly(str(case.error(f"{cause} ({option('solar')})", "IPTN", "NHIST")))


def mount_tapes(
    surface: Source | Hourly, solar: Source | Hourly | None, deck: Deck, period: Period
) -> Tapes:
    given = Surface(surface, deck, period)
    tape = given.tdf14()
    sun = SolarTape("", np.empty((0, WORDS), dtype=np.int64))
    given.notices.extend(tape.notices)
    if solar is not None:
        sun = solar_beside(solar, given, tape.days())
    elif (solar := given.own_solar()) is not None:
        sun = solar_tape(solar, given.notices)
    return Tapes(
        _days(tape.name, tape.identity, tape.fields),
        _days(sun.name, sun.records[:, :4], sun.hours),
        solar is not None,
        given.notices,
        given.months_asked(tape.days()[0]),
    )


def _days(name: str, identity: Integers, hours: Integers) -> Drive[Day]:
    pairs = zip(identity.tolist(), hours, strict=True)
    return Drive(name, [Day(station, tuple(date), own) for (station, *date), own in pairs])
