"""BART's defects, and which forecasts they touched."""

from collections.abc import Sequence

import numpy as np

from port.core.notices import Notice
from port.fortran.real import IeeeSingle, Real
from port.programs.defects.tally import Defect, InputDefect, Tally
from port.weather.bay_area.coefficients import BartEquation
from port.weather.bay_area.preformat import PERIODS, Preformat
from port.weather.bay_area.stations import BART_NON_MOS

_EVERY_FORECAST = PERIODS * len(BART_NON_MOS)

_MAY_31 = Defect(
    "may-31",
    "forecast",
    "BART counts 31 May as summer, so it used the summer equations for {count}",
    sound="neighbors",
)
_SWAPPED = InputDefect(
    "extremes-swapped",
    "forecast",
    "the hour decides which periods are maxima, and these temperatures look the other way round, "
    "which spoils {count}; use 10 GMT for maxima first, 22 GMT for minima first",
)
_TURNED = InputDefect(
    "cubic-turned",
    "forecast",
    "these temperatures lie where an equation gives a cooler forecast for warmer input, so do not "
    "trust {count}",
)


class BartAudit:
    def __init__(self, form: Preformat) -> None:
        self._form = form
        self._tally = Tally()

    def cubic_turned(self, equation: BartEquation, period: int, forecast: Real) -> None:
        """Counts the forecast if it would fall with every station 1 F warmer. Periods are 1-3."""
        warmer = [self._form.temperatures[station][period - 1] + 1 for station in equation.stations]
        weights = IeeeSingle.of(equation.weights)
        t = (weights * np.array(warmer)).total() / weights.total()
        a0, a1, a2, a3 = equation.coefficients
        self._tally.add(_TURNED, a0 + t * (a1 + t * (a2 + t * a3)) < forecast)

    def periods_chosen(self, extremes: Sequence[str]) -> None:
        """Judges the equations that the hour and the date selected: MIN or MAX for each period."""
        rise = np.median([2 * t[1] - t[0] - t[2] for t in self._form.temperatures.values()])
        swapped = rise < 0 if extremes[0] == "MIN" else rise > 0
        if swapped:
            self._tally.add(_SWAPPED, _EVERY_FORECAST)
        if (self._form.month, self._form.day) == (5, 31):
            self._tally.add(_MAY_31, _EVERY_FORECAST)

    def notices(self) -> tuple[Notice, ...]:
        return tuple(self._tally.notices())
