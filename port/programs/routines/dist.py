"""DIST (option 4): each variable's mean and deviation, and its tests against distributions."""

import numpy as np

from port.fortran.format import Format
from port.fortran.printer import Printer
from port.fortran.real import divide, sqrt
from port.programs.jobs.tape_statistics import Fit, FitTest
from port.programs.routines.common import MOST_POINTS, Common
from port.programs.routines.kolmo import kolmo

FORMAT_700 = Format(
    "('0 DISTRIBUTION TESTS FOR VARIABLE NUMBER ',I2/10X,I6,' POINTS USED FOR MEAN ',I6,"
    "' POINTS USED FOR TEST '/10X,E15.4,' SAMPLE MEAN ',10X,E15.4,' SAMPLE STANDARD DEVIATION ')"
)
FORMAT_701 = Format("(10X,'KOLMO OPTION ',I2,' Z ',E15.4,' PROB ',E15.4,' IER',I2)")


def dist(nd: int, common: Common, printer: Printer) -> tuple[Fit, ...]:
    real, nhist, fits = common.real, common.temps.nhist, []
    for i in range(nd):  # DO 200
        kp = len(common.points[i])
        if kp == 0:
            continue
        dk = real.of(common.kmn[i])
        dkm = dk - 1.0
        isrt = 0
        smd = real.of(np.array(common.msd[i]).astype(np.int32))  # INTEGER*4 wraps
        smean = divide(real.of(common.mean[i]), dk)
        sdev = divide(smd - dk * smean * smean, dkm)
        sdev = sqrt(abs(sdev))
        printer.write(FORMAT_700, nhist[i], common.kmn[i], kp, smean, sdev)
        tests = []
        for idpt in common.temps.idpt:  # DO 150
            if idpt == 0:
                break
            ier = kolmo(i * MOST_POINTS, kp, idpt, smean, sdev, isrt, common)
            isrt = 1
            printer.write(FORMAT_701, idpt, common.z, common.prob, ier)
            tests.append(FitTest(idpt, float(common.z), float(common.prob), ier))
        fits.append(Fit(nhist[i], common.kmn[i], kp, float(smean), float(sdev), tuple(tests)))
    return tuple(fits)
