"""The defects in how THERMOS reads its two tapes."""

import numpy as np

from port.core.arrays import Integers
from port.core.notices import Notice
from port.fortran.io_units import Drive, Namelist
from port.programs.defects.machine import count_heading_tails
from port.programs.defects.no_points import TapeContents, fault_in_window
from port.programs.defects.options import FULL, NO_VARIABLE, OptionsAudit
from port.programs.defects.plots import PlotAudit
from port.programs.defects.tally import Defect, InputDefect
from port.programs.jobs.days import Day
from port.programs.jobs.tape_results import TapeCase
from port.programs.jobs.temps import CLASSES, INDEPENDENCE, SOLAR, chosen, in_window
from port.programs.routines.common import Common
from port.weather.tapes.punches import digit, tenths
from port.weather.tapes.tape_hours import HOURS_A_DAY, date_key

_FIRST_DAY = Defect(
    "first-day-lost",
    "day",
    "THERMOS throws away the day at which it finds the start on the tape, which drops {count}",
    sound="equilibrium",
)
_OVERSHOOT = InputDefect(
    "surface-overshoot",
    "day",
    "THERMOS skips to the start as if every month on the surface tape had 30 days, and so passes "
    "over {count} of the window",
    sound="equilibrium",
)
_SOLAR_SKIPPED = InputDefect(
    "solar-overshoot",
    "day",
    "THERMOS skips too far on the solar tape, and so passes over the radiation of {count} of the "
    "window",
    sound="equilibrium",
)
_SHORT_SPAN = InputDefect(
    "calendar-years",
    "month",
    "IYEAR counts calendar years, and the tape lacks {count} of the window in those years",
)
_SOLAR_ENDS = InputDefect(
    "solar-ended",
    "day",
    "the solar tape ends early, which leaves {count} without radiation; the year that THERMOS "
    "prints for its end is wrong",
)
_STALE_KSL = InputDefect(
    "left-out-of-step",
    "day",
    "an earlier case left the solar tape out of step, which drops {count} from this one; run it "
    "from a deck of its own",
)
_NO_RADIATION = InputDefect(
    "no-radiation",
    "hour",
    "the solar tape has nothing at night or in its gaps, which drops {count}",
)
_ONE_VARIABLE = InputDefect(
    "one-variable",
    "hour",
    "with only one variable in NHIST, the tables by class lose {count} and print zeros; add a "
    "second variable",
)
_BACKWARD_HOURS = InputDefect(
    "backward-hours", "case", "MHOUR is after NHOUR, so hour MHOUR alone is taken in {count}"
)


class ThermosAudit(OptionsAudit):
    def __init__(self, temps: Namelist, surface: Drive[Day], solar: Drive[Day]) -> None:
        super().__init__(temps)
        self.plots = PlotAudit(temps, self.tally)
        self._surface, self._solar = surface, solar
        self._year, self._month, day = _dates(surface)
        self._surface_dates = date_key(self._year, self._month, day)
        self._solar_dates = date_key(*_dates(solar))
        self.months_asked: range | None = None
        """Counted from year 00. A month that the user's dates leave out is not missed."""

    def begin(self) -> None:
        super().begin()
        self._days_without_solar = self._days_out_of_step = self._dark = 0

    def surface_lined_up(self) -> None:
        t, year, month, start = self.temps, self._year, self._month, self._surface.position
        wanted = (month >= t.mnth1) & (month <= t.mnth2)
        wanted &= (year >= t.iyar) & (year < t.iyar + t.iyear)
        self.tally.add(_FIRST_DAY, wanted[start - 1])
        self.tally.add(_OVERSHOOT, wanted[: start - 1])
        if wanted.any():
            lacking = {
                12 * each + number - 1
                for each in range(t.iyar, t.iyar + t.iyear)
                for number in range(t.mnth1, t.mnth2 + 1)
            } - set((12 * year + month - 1)[wanted].tolist())
            asked = self.months_asked
            self.tally.add(_SHORT_SPAN, sum(asked is None or each in asked for each in lacking))

    def solar_lined_up(self) -> None:
        passed = self._solar_dates[: self._solar.position]
        self.tally.add(_SOLAR_SKIPPED, np.isin(self._dates_to_come(), passed, kind="table"))

    def day(self, isol: int, ksl: int) -> None:
        if not isol:
            self._days_without_solar += 1
        if ksl:
            self._days_out_of_step += 1

    def incomplete_hour(self, hour: int, islr: list[list[int]]) -> None:
        self.incomplete()
        slot = next((slot for slot in islr if slot[0] >= hour), None)
        if slot is None or slot[0] != hour or slot[1] < 0:
            self._dark += 1

    def full(self, hours_left_today: int, isol: int) -> None:
        days = self._dates_to_come()
        if isol and self.temps.iptn == INDEPENDENCE:
            days = days[np.isin(days, self._solar_dates[self._solar.position :])]
        hours_a_day = max(self.temps.nhour - self.temps.mhour, 0) + 1
        self.tally.add(FULL, hours_left_today + len(days) * hours_a_day)

    def fault_in_window(self) -> str | None:
        fields = np.concatenate([day.hours for day in self._surface.records])
        sunlit = [
            date * 100 + hour
            for date, day in zip(self._solar_dates.tolist(), self._solar.records, strict=True)
            for hour, radiation, *_ in day.hours.tolist()
            if radiation >= 0
        ]
        year, month, date = np.repeat(
            [self._year, self._month, self._surface_dates], HOURS_A_DAY, 1
        )
        hour = np.arange(len(fields)) % HOURS_A_DAY
        has = {variable: digit(fields[:, 2 * variable]) >= 0 for variable in (1, 2, 3)}
        has |= {4: tenths(fields[:, 7]) >= 0, SOLAR: np.isin(date * 100 + hour, sunlit)}
        contents = TapeContents(year, month, hour, has)
        return fault_in_window(self.temps, contents, chosen(self.temps.nhist))

    def passed_over(self) -> str:
        if self._days_out_of_step and SOLAR not in chosen(self.temps.nhist):
            return (
                "an earlier case left the solar tape out of step; run this from a deck of its own"
            )
        return (
            "THERMOS passes over the window's data as it looks for the start on a tape, and always "
            "loses the day that it finds; give it data with no gaps, from a day or more earlier"
        )

    def finished(self, case: TapeCase, common: Common) -> None:
        t, tally = self.temps, self.tally
        variables = chosen(t.nhist)
        isol = max((i for i, variable in enumerate(variables) if variable == SOLAR), default=None)
        read = variables[:4] if t.iptn == CLASSES else variables
        tally.add(NO_VARIABLE, sum(not 0 < v < SOLAR and i != isol for i, v in enumerate(read)))
        if isol is not None:
            tally.add(_NO_RADIATION, self._dark)
        if t.iptn == CLASSES and len(read) == 1:
            tally.add(_ONE_VARIABLE, case.points)
        super().finished(case, common)
        tally.add(_BACKWARD_HOURS, t.mhour > t.nhour)
        if isol is None and t.iptn == INDEPENDENCE:
            tally.add(_STALE_KSL, self._days_out_of_step)
        elif isol is not None and self._solar.records:
            tally.add(_SOLAR_ENDS, self._days_without_solar)

    def notices(self) -> list[Notice]:
        count_heading_tails(self.temps.deck, "HEAD", self.temps.machine, self.tally)
        return super().notices()

    def _dates_to_come(self) -> Integers:
        """The days of the window that the surface tape has yet to give."""
        rest = slice(self._surface.position, None)
        wanted = in_window(self._year[rest], self._month[rest], self.temps)
        dates: Integers = self._surface_dates[rest][wanted]
        return dates


def _dates(tape: Drive[Day]) -> Integers:
    return np.array([day.date for day in tape.records], dtype=np.int64).reshape(-1, 3).T
