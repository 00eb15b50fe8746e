"""EQPLT (option 1): plots of how often E and each kind of weather took each whole value."""

from typing import NamedTuple

import numpy as np

from port.fortran.format import Format
from port.fortran.printer import Printer
from port.fortran.real import Array
from port.programs.defects.tally import Defect, Tally
from port.programs.routines.common import WORDS, CommonBlock
from port.programs.routines.pplot import pplot

BINS = 200
_X_ARRAYS, _X_START = 7, 1400
_POINTS = Format("(' NUMBER OF DATA POINTS = ',I10)")  # 5

_UNMARKED = Defect(
    "unmarked-counts",
    "count",
    "PPLOT leaves out {count}: a later zero on the same row erases a mark, and some fall "
    "between rows or past the scale",
)
_NO_SCALE = Defect("no-scale", "plot", "a peak under 5 gives YMAX=0, and no true scale, in {count}")


class Plot(NamedTuple):
    name: str
    title: str
    bins: int
    """How many are searched for data."""
    from_zero: bool = False


PLOTS = (
    Plot("E", "EQUILIBRIUM TEMPERATURE", 130),
    Plot("W", "WIND SPEED", 100, from_zero=True),
    Plot("TA", "AIR TEMPERATURE", 120),
    Plot("RH", "RELATIVE HUMIDITY", 100),
    Plot("CC", "CLOUD COVER", 11, from_zero=True),
    Plot("HS", "SOLAR RADIATION", 200),
)


def eqplt(
    iflag: int, iplot: tuple[int, ...], common: CommonBlock, printer: Printer, tally: Tally
) -> dict[str, Array]:
    """Prints the chosen plots, and returns the counts of all six."""
    printer.write(_POINTS, iflag)
    common.store(_X_START, np.tile(np.arange(BINS), _X_ARRAYS))  # 10
    histograms = {}
    for number, plot in enumerate(PLOTS):
        y_start, x_start = number * BINS, _X_START + number * BINS
        counts = histograms[plot.name] = common.reals(y_start, BINS).doubles()
        if iplot[number] != 1:
            continue
        filled = np.flatnonzero(counts[: plot.bins])
        first = int(filled[0]) if filled.size and not plot.from_zero else 0
        last = int(filled[-1]) if filled.size else -1  # an empty plot takes the word before
        xmin, xmax = common.reals(x_start + first, 1)[0], common.reals(x_start + last, 1)[0]
        peak = xmin.of(np.nanmax(counts[: plot.bins], initial=0.0))
        ymax = 10.0 * xmin.of((peak / 5.0).truncated())
        n = min(int((xmax - xmin + 1.0).truncated()), WORDS - x_start - first)
        xx, yy = common.reals(x_start + first, n), common.reals(y_start + first, n)
        heading = f"{plot.title:32} FREQUENCY OF OCCURRENCE".ljust(80)
        seen = pplot(heading, xx, yy, xmin, xmax, ymax, printer)
        if filled.size:
            tally.add(_UNMARKED, (yy >= 1.0) & ~seen)
            tally.add(_NO_SCALE, ymax == 0.0)
    return histograms
