"""EQPLT (option 1): plots of how often E and each kind of weather took each whole value.

The listing has one stretch for each plot. They differ only in what `PLOTS` gives.
"""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.fortran.format import Format
from port.fortran.printer import Printer
from port.programs.defects.plots import PlotAudit
from port.programs.routines.common import WORDS, Common
from port.programs.routines.eqsub import BINS, YCC, YEQ, YHS, YRH, YTA, YW
from port.programs.routines.pplot import pplot

FORMAT_5 = Format("(' NUMBER OF DATA POINTS = ',I10)")

_Y_TO_X = 7 * BINS  # each X array lies this far behind its counts


class Plot(NamedTuple):
    name: str
    title: str
    y: int
    bins: int
    """How many are searched for data."""
    from_zero: bool = False


PLOTS = (
    Plot("E", "EQUILIBRIUM TEMPERATURE", YEQ, 130),
    Plot("W", "WIND SPEED", YW, 100, from_zero=True),
    Plot("TA", "AIR TEMPERATURE", YTA, 120),
    Plot("RH", "RELATIVE HUMIDITY", YRH, 100),
    Plot("CC", "CLOUD COVER", YCC, 11, from_zero=True),
    Plot("HS", "SOLAR RADIATION", YHS, 200),
)


def eqplt(common: Common, printer: Printer, audit: PlotAudit) -> dict[str, Array]:
    """Prints the chosen plots, and returns the counts of all six."""
    real = common.real
    ylist, mpages, ymin = real.of(np.full(51, 1e10)), 1, real.of(0.0)
    printer.write(FORMAT_5, common.temps.iflag)
    common.store(_Y_TO_X, np.tile(np.arange(BINS), 7))  # DO 10, on all the bins at once
    for plot, iplot in zip(PLOTS, common.temps.iplot, strict=True):  # 150, 250, 350, 450, 550
        if iplot != 1:
            continue
        i1, i2, peak = 1, 0, 0.0
        counts = common.reals(plot.y, plot.bins).values.tolist()
        for i, count in enumerate(counts, 1):  # 100, 200, 300, 400, 500, 600
            if count != 0.0:
                if i2 == 0 and not plot.from_zero:
                    i1 = i
                i2 = i
                peak = max(peak, count)
        iymax = int(real.of(peak) / 5.0)
        ymax = 10.0 * real.of(iymax)
        x = plot.y + _Y_TO_X - 1  # X(0), the word before the array, which an empty plot takes
        xmin, xmax = common.reals(x + i1, 1)[0], common.reals(x + i2, 1)[0]
        n = min(int(xmax - xmin + 1.0), WORDS - x - i1)
        title = f"{plot.title:32} FREQUENCY OF OCCURRENCE".ljust(80)
        xx, yy = common.reals(x + i1, n), common.reals(plot.y + i1 - 1, n)
        pplot(title, xx, yy, ylist, xmin, xmax, ymin, ymax, mpages, printer, audit)
        audit.plotted(yy, ymax, empty=i2 == 0)
    return {plot.name: common.reals(plot.y, BINS).doubles() for plot in PLOTS}  # 650
