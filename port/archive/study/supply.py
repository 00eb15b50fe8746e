"""What a site's files hold of one case's hours, and so which of its values can be judged."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from port.archive.study.origins import (
    CLOUD,
    HUMIDITY,
    RADIATION,
    SURFACE,
    TEMPERATURE,
    WIND,
    Origin,
    Statistic,
    StudyCase,
)
from port.archive.verdicts import Cell
from port.core.arrays import Mask
from port.core.times import month_of, year_of
from port.core.words import counted, in_a_list
from port.weather.hourly.record import Hourly

QUANTITIES = {
    WIND: "wind",
    TEMPERATURE: "temperature",
    HUMIDITY: "humidity",
    CLOUD: "sky_cover",
    RADIATION: "radiation",
}
"""Each variable's name in `Hourly`."""

_LEAST_HOURS = 0.9
_LEAST_SUNLIT_DAYS = 0.8
_OF_HOURS_WITH_SUN = (Statistic.CORRELATION, Statistic.SIGNIFICANCE, Statistic.LEVEL)


@dataclass(frozen=True)
class Supply:
    case: StudyCase
    hours: int
    """How many hours the case's window has."""
    lacking: dict[int, int]
    """How many of them lack each variable in the files."""
    measured_sun: bool
    """The files give radiation on nearly all days, so none is estimated."""
    cloud_in_tenths: bool

    def has(self, variable: int) -> bool:
        """Tell whether the tape will hold a variable, which for radiation may be an estimate."""
        if variable == RADIATION:
            return self.measured_sun or self.has(CLOUD)
        return self.lacking[variable] <= (1 - _LEAST_HOURS) * self.hours

    def most_lacking(self, variables: tuple[int, ...]) -> int:
        """Count the hours lacked by the scarcest of the surface variables among `variables`."""
        return max((self.lacking[each] for each in variables if each != RADIATION), default=0)

    def can_run(self, origin: Origin) -> bool:
        """Tell whether the tape gives a value at all. No tape is punched without temperature."""
        return all(map(self.has, (TEMPERATURE, *origin.variables)))

    def needs(self, origin: Origin, cell: Cell) -> str:
        """Say what a value needs before it can be judged, or nothing if the files suffice."""
        wanted = {TEMPERATURE, *origin.variables}
        words = [self._in_words(each) for each in SURFACE if each in wanted and not self.has(each)]
        if RADIATION in wanted and origin.statistic != Statistic.LEVEL:
            counts_gaps = origin.statistic in (Statistic.POINTS, Statistic.SPLIT)
            if counts_gaps and not (self.measured_sun and self.lacking[RADIATION]):
                words.append("measured radiation with its gaps")
            elif not self.measured_sun:
                words.append("measured radiation")
        if not words and not self.cloud_in_tenths and _needs_tenths(origin, cell):
            words.append("sky cover in tenths, not oktas,")
        if not words:
            return ""
        site = self.case.site
        return f"Needs {site.name}'s {in_a_list(words)} of {site.years(self.case.years)}."

    def departures(self, origin: Origin) -> str:
        """Say how the weather behind a value departs from the study's tapes."""
        causes = ["The files are a rounded and recoded copy of the tapes"]
        if lacking := self.most_lacking(origin.variables):
            causes.append(f"they lack {lacking:,} of the {counted(self.hours, 'hour')}")
        if RADIATION in origin.variables and not self.measured_sun:
            causes.append("radiation is estimated from sky cover where they have none")
        if origin.statistic in _OF_HOURS_WITH_SUN and self.case.years > 1:
            causes.append("the study left out the hours that its solar tape lacked")
        return f"{'; '.join(causes)}."

    def _in_words(self, variable: int) -> str:
        name = QUANTITIES[variable].replace("_", " ")
        held = 1 - self.lacking[variable] / self.hours
        return f"{name} (the files have {int(100 * held)}% of the hours)" if held else name


def supply_for(case: StudyCase, weather: Hourly | None) -> Supply:
    """Take stock of `weather`, which has every hour of the site's period, for one case."""
    window = _window(case)
    hours = int(window.sum())
    if weather is None:
        return Supply(case, hours, dict.fromkeys(QUANTITIES, hours), False, False)
    missing = {n: np.isnan(getattr(weather, name)[window]) for n, name in QUANTITIES.items()}
    sunlit_days = ~missing[RADIATION].reshape(-1, case.hours[1] - case.hours[0] + 1).all(axis=1)
    return Supply(
        case,
        hours,
        {variable: int(gaps.sum()) for variable, gaps in missing.items()},
        measured_sun=bool(sunlit_days.mean() >= _LEAST_SUNLIT_DAYS),
        cloud_in_tenths=bool((np.floor(weather.sky_cover[window] + 0.5) == 7).any()),
    )


def _needs_tenths(origin: Origin, cell: Cell) -> bool:
    """Tell whether a value is spoilt where 7 and 8 tenths of cloud have both become 6 oktas."""
    return cell[0] in ("CC 4", "CC 5") or (
        origin.statistic == Statistic.Z and CLOUD in origin.variables
    )


@cache
def _window(case: StudyCase) -> Mask:
    times = case.site.hours
    month, hour = month_of(times), times.astype(np.int64) % 24
    window: Mask = year_of(times) < case.site.first_year + case.years
    window &= (month >= case.months[0]) & (month <= case.months[1])
    window &= (hour >= case.hours[0]) & (hour <= case.hours[1])
    return window
