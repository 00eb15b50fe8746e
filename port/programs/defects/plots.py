"""The defects of THERMOS's option 1: EQSUB, EQPLT and PPLOT."""

import numpy as np

from port.core.arrays import Integers, Mask
from port.fortran.io_units import Namelist
from port.fortran.real import Real
from port.programs.defects.heat import NEGATIVE_ROOT, Budget, count_changes
from port.programs.defects.tally import Defect, InputDefect, Tally

_NO_SUN = InputDefect(
    "no-extraterrestrial",
    "hour",
    "the solar tape gives no radiation at the top of the atmosphere for {count}, so the program "
    "drops all incoming heat there and E is far too low",
    sound="equilibrium",
)
_NO_ROOT = Defect(
    "no-root",
    "hour",
    "the heat balance has no solution for {count}, which the plot of E lacks but the total and "
    "the other plots include",
    sound="equilibrium",
)
_WIND_LOW = Defect(
    "wind-low",
    "hour",
    "the printed plot of wind shows the speed 1 knot too low for {count}",
    sound="convert",
)
_CALMS = Defect(
    "calms-dropped", "hour", "the printed plot of wind leaves out {count} of calm", sound="convert"
)
_HOT_E = Defect(
    "hot-e-dropped",
    "hour",
    "the printed plot of E leaves out {count} at 130 F or more",
    sound="equilibrium",
)
_COLD_E = Defect(
    "cold-e-dropped",
    "hour",
    "the printed plot of E leaves out {count} below 0 F",
    sound="equilibrium",
)
_AIR = Defect(
    "air-dropped",
    "hour",
    "the printed plot of air temperature leaves out {count} below 0 F or at 120 F or more",
    sound="convert",
)
_SATURATED = Defect(
    "saturated-dropped",
    "hour",
    "the printed plot of humidity leaves out {count} at 100%",
    sound="convert",
)
_BRIGHT = Defect(
    "solar-capped",
    "hour",
    "the printed plot of radiation shows {count} of over 199 langleys at 199",
)
_LANGLEYS = Defect(
    "langleys-low",
    "hour",
    "the System/360 stores 0.1 as slightly less, so radiation of exactly a whole number of "
    "langleys is plotted 1 too low for {count}",
)
_UNMARKED = Defect(
    "unmarked-counts",
    "count",
    "the printed plots have no mark for {count}, because a mark can be erased by a later zero, or "
    "fall between two lines or past the scale",
)
_NO_SCALE = Defect(
    "no-scale",
    "plot",
    "the printed scale is wrong in {count}, where no value occurs as often as 5 times",
)


class PlotAudit:
    def __init__(self, temps: Namelist, tally: Tally) -> None:
        self._temps, self._tally = temps, tally
        self._seen: list[int] = []

    def solved(self, budget: Budget, sunny: Mask, rooted: Mask) -> None:
        self._tally.add(_NO_SUN, ~sunny)
        self._tally.add(_NO_ROOT, ~rooted)
        self._tally.add(NEGATIVE_ROOT, sunny & (budget.ea1 < 0.0))
        if (ordinary := np.flatnonzero(sunny & rooted)).size:
            rows = Budget(*(column[ordinary] for column in budget if column is not None))
            count_changes(self._tally, rows, self._temps.values(), np.floor)

    def binned(self, isv: Integers, ieq: Integers, ihs: Integers) -> None:
        w, ta, rh, _, hs = isv[:, :5].T
        for plot, defect, touched in (
            (1, _HOT_E, ieq > 130),
            (1, _COLD_E, ieq < 1),
            (2, _CALMS, w == 0),
            (2, _WIND_LOW, w > 0),
            (3, _AIR, (ta < 0) | (ta >= 120)),
            (4, _SATURATED, rh >= 100),
            (6, _BRIGHT, ihs > 200),
            (6, _LANGLEYS, ihs <= hs // 10),
        ):
            if self._temps.iplot[plot - 1] == 1:
                self._tally.add(defect, touched)

    def line(self, points: list[int], k: list[int], last: int) -> None:
        """A line of a plot is printed up to position `last`. `k` places each point on it."""
        self._seen += [point for point in points if 8 < k[point] < min(last, 111)]

    def plotted(self, yy: Real, ymax: Real, *, empty: bool) -> None:
        unmarked = yy >= 1.0
        unmarked[self._seen], self._seen = False, []
        if not empty:
            self._tally.add(_UNMARKED, unmarked)
            self._tally.add(_NO_SCALE, ymax == 0.0)
