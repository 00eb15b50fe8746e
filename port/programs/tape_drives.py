"""How THERMOS finds its place on the two tapes and keeps them in step (labels 20 to 120)."""

from typing import NamedTuple

import numpy as np

from port.errors import InputError
from port.fortran.format import Format
from port.fortran.namelist import Values
from port.fortran.printer import Printer
from port.fortran.real import Integers
from port.programs.defects.tally import Defect, Tally
from port.programs.jobs.temps import Months
from port.weather.tapes.solr_tape import SolarTape
from port.weather.tapes.tape_hours import date_key
from port.weather.tapes.tdf14 import Tdf14

_FOUND = Format("('0 YEAR ',I3,' MONTH ',I3,' STATION ',I6,'FOUND')")  # 750
_WRONG_STATION = Format("('0 STATION NUMBER ON TAPE IS ',I6,' INPUT IS ',I6)")  # 751
SOLAR_ENDED = Format("('0 SOLAR DATA ENDED AT YEAR ',I3)")  # 752

_FIRST_DAY = Defect(
    "first-day-lost",
    "day",
    "the day read last in finding the start is thrown away: {count} lost",
    sound="equilibrium",
)
_OVERSHOOT = Defect(
    "surface-overshoot",
    "day",
    "the skip to the start counts 30 days to a month and passes over {count} of the window",
    sound="equilibrium",
)
_SOLAR_SKIPPED = Defect(
    "solar-overshoot",
    "day",
    "finding the start on the solar tape passes over the radiation of {count} of the window",
    sound="equilibrium",
)
_SHORT_SPAN = Defect(
    "calendar-years",
    "month",
    "IYEAR counts calendar years, and the tape lacks {count} of the window in those years",
)


class StationMismatchError(InputError):
    """Labels 950 and 955, which end the run."""


class Visit(NamedTuple):
    """A day in the window, and how the solar tape stands when it is processed."""

    day: int
    solar_record: int
    """The last one read in full, or -1."""
    out_of_step: bool
    """KSL."""
    solar_in_use: bool
    """ISOL is not 0."""
    solar_ends: bool = False


class Drives:
    """Units 12 and 13. KSL and the last solar record outlast a case."""

    def __init__(self, surface: Tdf14, solar: SolarTape, printer: Printer, tally: Tally) -> None:
        self._surface, self._solar, self._printer, self._tally = surface, solar, printer, tally
        self._surface_dates = date_key(*surface.identity[:, 1:].T)
        self._solar_dates = date_key(*solar.records[:, 1:4].T)
        self.last = Visit(0, -1, out_of_step=False, solar_in_use=False)

    def visits(self, values: Values, *, wants_solar: bool) -> list[Visit]:
        """The days of a case. Sets IYAR in `values` if it is 0."""
        identity = self._surface.identity
        start = self._position(identity, self._surface.name, "ISURF", values)  # 20
        months = Months(values["MNTH1"], values["MNTH2"])
        _, year, month, _ = identity.T
        last_year = values["IYAR"] + values["IYEAR"] - 1  # 40
        self._tell_days_lost(start or len(year), months, values["IYAR"], last_year)
        if start is None:
            return []
        end = start + months.end(year[start:], month[start:], last_year)
        days = start + np.flatnonzero(months.hold(month[start:end]))
        following = None
        if wants_solar:
            following = self._position(self._solar.records, self._solar.name, "ISLST", values)  # 29
            passed = self._solar_dates[: following or len(self._solar_dates)]
            self._tally.add(_SOLAR_SKIPPED, np.isin(self._surface_dates[days], passed))
            if following is None:  # 39
                last_read = self._solar.records[-1] if len(passed) else identity[start - 1]
                self._printer.write(SOLAR_ENDED, last_read[1])
            else:
                self.last = self.last._replace(out_of_step=False)
        if following is None:
            return [Visit(day, *self.last[1:3], solar_in_use=False) for day in days.tolist()]
        return self._in_step(days, following)

    def _position(self, records: Integers, tape: str, name: str, values: Values) -> int | None:
        """Skips toward IYAR and MNTH1. Returns the next record, or None if the tape ends."""
        following, skip = 0, 1
        while (following := following + skip) <= len(records):
            station, year, month = records[following - 1, :3].tolist()
            if name == "ISURF":
                values["IYAR"] = values["IYAR"] or year
            if station != values[name]:
                self._printer.write(_WRONG_STATION, station, values[name])
                if station == 0 and name == "ISLST":
                    continue
                raise StationMismatchError(
                    f"{tape} is station {station} and the deck has {name}={values[name]}, so "
                    f"THERMOS ends here; set {name}={station}"
                )
            skip = (values["IYAR"] - year) * 365 + (values["MNTH1"] - month - 1) * 30
            if skip <= 0:
                self._printer.write(_FOUND, values["IYAR"], month, station)
                return following
        return None

    def _in_step(self, days: Integers, following: int) -> list[Visit]:
        dates = self._solar_dates.tolist()
        record, ksl, in_use = self.last.solar_record, False, True
        visits = []
        for day, date in zip(days.tolist(), self._surface_dates[days].tolist(), strict=True):
            ends = False
            while in_use and (not ksl or dates[record] < date):  # 85
                ksl = True
                if following == len(dates):  # 925
                    ends, in_use = True, False
                else:
                    record, following = following, following + 1
            if in_use and dates[record] == date:  # 87
                ksl = False
            visits.append(Visit(day, record, ksl, in_use, ends))
        return visits

    def _tell_days_lost(self, start: int, months: Months, first_year: int, last_year: int) -> None:
        _, year, month, _ = self._surface.identity.T
        wanted = months.hold(month) & (year >= first_year) & (year <= last_year)
        self._tally.add(_FIRST_DAY, wanted[start - 1])
        self._tally.add(_OVERSHOOT, wanted[: start - 1])
        if wanted.any():
            asked = (last_year - first_year + 1) * (months.last - months.first + 1)
            self._tally.add(_SHORT_SPAN, asked - len(np.unique(self._surface_dates[wanted] // 100)))
