"""The defects of THERMOS's option 1: EQSUB, EQPLT and PPLOT."""

import numpy as np

from port.fortran.real import Integers, Mask, Real
from port.fortran.units import Namelist
from port.programs.defects.heat import NEGATIVE_ROOT, Budget, count_changes
from port.programs.defects.tally import Defect, Tally

_NO_SUN = Defect(
    "no-extraterrestrial",
    "hour",
    "zero extraterrestrial radiation drops all incoming heat, long-wave too, so E is far too low "
    "in {count}",
    sound="equilibrium",
)
_NO_ROOT = Defect(
    "no-root",
    "hour",
    "the heat balance has no root in {count}, counted in all but the plot of E",
    sound="equilibrium",
)
_WIND_LOW = Defect("wind-low", "hour", "wind is plotted 1 knot low for {count}", sound="convert")
_CALMS = Defect(
    "calms-dropped", "hour", "calms are missing from the wind plot: {count}", sound="convert"
)
_HOT_E = Defect(
    "hot-e-dropped",
    "hour",
    "E of 130 F or more is missing from its plot: {count}",
    sound="equilibrium",
)
_COLD_E = Defect(
    "cold-e-dropped",
    "hour",
    "E below 0 F is missing from its plot: {count}",
    sound="equilibrium",
)
_AIR = Defect(
    "air-dropped",
    "hour",
    "air below 0 F, or of 120 F or more, is missing from its plot: {count}",
    sound="convert",
)
_SATURATED = Defect(
    "saturated-dropped",
    "hour",
    "humidity of 100% is missing from its plot: {count}",
    sound="convert",
)
_BRIGHT = Defect("solar-capped", "hour", "radiation over 199 langleys is plotted at 199: {count}")
_LANGLEYS = Defect(
    "langleys-low",
    "hour",
    "0.1 is chopped in hexadecimal, so whole langleys are plotted 1 low for {count}",
)
_UNMARKED = Defect(
    "unmarked-counts",
    "count",
    "PPLOT leaves out {count}: a later zero on the same row erases a mark, and some fall "
    "between rows or past the scale",
)
_NO_SCALE = Defect("no-scale", "plot", "a peak under 5 gives YMAX=0, and no true scale, in {count}")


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
