"""HIST (option 2): joint frequencies by class, and their means and percentages."""

from dataclasses import dataclass

import numpy as np

from port.fortran.format import Format
from port.fortran.printer import Printer
from port.fortran.real import Array, Integers, where
from port.programs.defects.tally import Defect, Tally
from port.programs.routines.ssp import divide

CLASSES = 10
"""Nine, and a tenth for missing values."""
_NUMBERS = np.arange(1, CLASSES)

_MEAN = Format(  # 700
    "('0 MEAN CLASS NUMBER FOR PARAMETER NUMBER ',I3,' IS ',F6.2/"
    "' FREQUENCIES OF DATA IN EACH CLASS ARE '/1X,10I10//"
    "' NORMALIZED DATA BY CLASS FOR EACH PAIR FOLLOWS. COLUMN 10 IS NORMALIZING FACTOR'/"
    "' ROW 10 IS MEAN (BY CLASS) FOR EACH COLUMN'/)"
)
_PAIR = Format("('0',I3/(9F10.2,10X,F10.2))")  # 701
_TITLE = Format(  # 702
    "('1 FREQUENCY TABLES OF DATA BY PAIRS'/' FIRST PARAMETER SPECIFIED IS ALWAYS FIRST "
    "PARAMETER OF EACH PAIR, AND EACH CLASS IS A COLUMN'////)"
)
_SUBSET = Format("('1 SUBSET OF EMPIRICAL DISTRIBUTIONS ')")  # 714
_CELL = Format("(5I10)")  # 715

WRAPPED = Defect("count-wraps", "count", "INTEGER*2 wraps past 32767, which spoils {count}")
_LOW_MEANS = Defect(
    "low-class-means",
    "mean",
    "row 10 divides by a total that includes hours with the second variable missing, "
    "which lowers {count}",
)


@dataclass(frozen=True)
class PairTable:
    """The first variable's classes are columns, and those of `variable` are rows."""

    variable: int
    counts: Array
    """10 by 10; class 10 is missing values."""
    percentages: Array
    """9 by 9; each row adds to 100."""
    factors: Array
    """Each row's total over 100."""
    mean_classes: Array
    """Each column's mean row."""


@dataclass(frozen=True)
class ClassTables:
    variable: int
    mean_class: float
    frequencies: Array
    pairs: tuple[PairTable, ...]
    joint: Array
    """IHIST, with an axis of ten classes for each variable."""


def hist(ihist: Integers, nhist: tuple[int, ...], printer: Printer, tally: Tally) -> ClassTables:
    """`ihist` has four axes, of length 1 where no variable was chosen."""
    real = printer.machine.real
    isv = ihist.sum(axis=(1, 2, 3))  # 200
    printer.write(_TITLE)
    emean = divide(real.of(isv[:-1] @ _NUMBERS), real.of(isv[:-1].sum()), tally)  # 250
    printer.write(_MEAN, nhist[0], emean, isv)
    pairs = []
    for axis in (axis for axis in (1, 2, 3) if ihist.shape[axis] > 1):  # 400
        counts = ihist.sum(axis=tuple({1, 2, 3} - {axis})).T
        iput = counts.astype(np.int16).astype(np.int64)
        tally.add(WRAPPED, iput != counts)
        pms = where(isv != 0, real.of(_NUMBERS @ iput[:-1]) / np.where(isv, isv, 1), 0.0)  # 325
        tally.add(_LOW_MEANS, (iput[-1] != 0) & (pms != 0.0))
        totals = iput[:-1, :-1].sum(axis=1, keepdims=True)  # 340
        fact = real.of(totals) / 100.0
        aput = where(totals != 0, iput[:-1, :-1] / where(totals != 0, fact, 1.0), 0.0)  # 345
        printer.write(_PAIR, nhist[axis], np.hstack([aput.doubles(), fact.doubles()]), pms)
        pairs.append(
            PairTable(nhist[axis], iput, aput.doubles(), fact.doubles()[:, 0], pms.doubles())
        )
    printer.write(_SUBSET)
    frequent = ihist >= max(int(ihist.max()), 0) // 2  # 500
    if frequent.any():
        printer.write_columns(_CELL, [*(np.argwhere(frequent) + 1).T, ihist[frequent]])
    return ClassTables(nhist[0], float(emean), isv, tuple(pairs), ihist.squeeze())
