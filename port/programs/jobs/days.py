"""THERMOS's two tapes, mounted with a day to a record."""

from typing import NamedTuple

import numpy as np

from port.errors import Notice, StoppedEarly
from port.fortran.namelist import Deck
from port.fortran.real import Integers
from port.fortran.units import Drive
from port.programs.jobs.solar import solar_tape
from port.programs.jobs.tape_results import TapeCase
from port.programs.jobs.temps import SOLAR, chosen
from port.programs.jobs.todays_weather import Surface
from port.reading import Source
from port.weather.hourly.hours import Hourly
from port.weather.tapes.reel import TDF14
from port.weather.tapes.solr_tape import WORDS, SolarTape
from port.weather.tapes.tdf14 import read_tdf14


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
    notices: list[Notice]

    def check_radiation(self, deck: Deck, cases: list[TapeCase]) -> None:
        """The original printed its message and went on, but its results then mean nothing."""
        for case, ran in zip(deck.cases, cases, strict=True):
            if not self.solar_given and SOLAR in chosen(ran.inputs["NHIST"]):
                cause = "this case needs solar radiation and found none; give a solar tape"
                raise StoppedEarly(str(case.error(f"{cause} (--solar)", "IPTN", "NHIST")))


def mount_tapes(surface: Source | Hourly, solar: Source | None, deck: Deck) -> Tapes:
    given = Surface(surface, deck)
    tape = read_tdf14(given.reel(TDF14, "tdf14"))
    if solar is None:
        solar = given.solar()
    sun = SolarTape("", np.empty((0, WORDS), dtype=np.int64))
    notices = given.notices + tape.notices
    if solar is not None:
        sun, sun_notices = solar_tape(solar)
        notices += sun_notices
    return Tapes(
        _days(tape.name, tape.identity, tape.fields),
        _days(sun.name, sun.records[:, :4], sun.hours),
        solar is not None,
        notices,
    )


def _days(name: str, identity: Integers, hours: Integers) -> Drive[Day]:
    pairs = zip(identity.tolist(), hours, strict=True)
    return Drive(name, [Day(station, tuple(date), own) for (station, *date), own in pairs])
