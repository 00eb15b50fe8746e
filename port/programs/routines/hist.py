"""HIST (option 2): joint frequencies by class, and their means and percentages.

There are nine classes and a tenth for missing values. Subscripts here count from 0.
"""

import numpy as np

from port.fortran.format import Format
from port.fortran.printer import Printer
from port.fortran.real import divide
from port.programs.jobs.tape_statistics import ClassTables, PairTable
from port.programs.routines.common import Common

FORMAT_700 = Format(
    "('0 MEAN CLASS NUMBER FOR PARAMETER NUMBER ',I3,' IS ',F6.2/"
    "' FREQUENCIES OF DATA IN EACH CLASS ARE '/1X,10I10//"
    "' NORMALIZED DATA BY CLASS FOR EACH PAIR FOLLOWS. COLUMN 10 IS NORMALIZING FACTOR'/"
    "' ROW 10 IS MEAN (BY CLASS) FOR EACH COLUMN'/)"
)
FORMAT_701 = Format("('0',I3/(9F10.2,10X,F10.2))")
FORMAT_702 = Format(
    "('1 FREQUENCY TABLES OF DATA BY PAIRS'/' FIRST PARAMETER SPECIFIED IS ALWAYS FIRST "
    "PARAMETER OF EACH PAIR, AND EACH CLASS IS A COLUMN'////)"
)
FORMAT_714 = Format("('1 SUBSET OF EMPIRICAL DISTRIBUTIONS ')")
FORMAT_715 = Format("(5I10)")

_CLASS_NUMBERS = np.arange(1, 10)


def hist(common: Common, printer: Printer) -> ClassTables:
    real, nhist, ind = common.real, common.temps.nhist, common.ind
    ihist = common.halfwords.astype(np.int64).reshape((10,) * 4, order="F")
    ihist = ihist[: ind[0], : ind[1], : ind[2], : ind[3]]
    pms = real.of(np.zeros(10))  # 20
    # DO 200 visits every cell. The maximum and the sums over axes give the same numbers.
    largest = max(int(ihist.max()), 0)
    isv = ihist.sum(axis=(1, 2, 3))
    iput = [ihist.sum(axis=others) for others in ((2, 3), (1, 3), (1, 2))]
    iput = [counts.astype(np.int16).astype(np.int64) for counts in iput]  # INTEGER*2
    printer.write(FORMAT_702)
    m, ms = isv[:9] @ _CLASS_NUMBERS, isv[:9].sum()  # DO 250, as whole-column sums
    emean = divide(real.of(m), real.of(ms))
    printer.write(FORMAT_700, nhist[0], emean, isv)

    pairs = []
    for i in range(3):  # DO 400
        if ind[i + 1] == 1:
            break
        for k1 in range(10):  # DO 325
            if isv[k1] != 0:
                m = iput[i][k1, :9] @ _CLASS_NUMBERS  # DO 300, as a whole-column sum
                pms[k1] = real.of(m) / real.of(isv[k1])
        aput, fact = np.zeros((9, 9)), np.zeros(9)
        for kk in range(9):  # DO 350
            m = iput[i][:9, kk].sum()  # DO 340, as a whole-column sum
            if m != 0:
                em = real.of(m) / 100.0  # 343
                aput[kk] = (iput[i][:9, kk] / em).doubles()  # DO 345, on the whole column
                fact[kk] = float(em)  # 346
        printer.write(FORMAT_701, nhist[i + 1], np.column_stack([aput, fact]), pms)
        pairs.append(PairTable(nhist[i + 1], iput[i].T, aput, fact, pms.copy().doubles()))

    largest //= 2  # 405
    printer.write(FORMAT_714)
    for cell, iadd in np.ndenumerate(ihist):  # DO 500
        if iadd >= largest:
            printer.write(FORMAT_715, [k + 1 for k in cell], int(iadd))
    return ClassTables(nhist[0], float(emean), isv, tuple(pairs), ihist.squeeze())
