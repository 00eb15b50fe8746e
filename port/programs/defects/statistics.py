"""The defects of options 2 to 4 (HIST, INDTST, DIST and KOLMO), counted from their results."""

import numpy as np

from port.programs.defects.tally import Defect, Tally
from port.programs.jobs.tape_results import ClassTables, Fit, Independence

DIVIDE_CHECK = Defect(
    "divide-check",
    "division",
    "a number is divided by zero and kept as it was, as on the System/360, in {count}; "
    "what is printed from it means nothing",
)
WRAPPED = Defect("count-wraps", "count", "INTEGER*2 wraps past 32767, which spoils {count}")
_LOW_MEANS = Defect(
    "low-class-means",
    "mean",
    "row 10 divides by a total that includes hours with the second variable missing, "
    "which lowers {count}",
)
_ONE_VARIABLE = Defect(
    "nothing-to-correlate",
    "coefficient",
    "NHIST names one variable, so it is set against leftover storage: ignore {count}",
)
_FEW_POINTS = Defect(
    "too-few-points",
    "value",
    "t is not computed for fewer than 10 points, and is 0 or left over: ignore {count}",
)
_TIES = Defect(
    "tied-values",
    "test",
    "KOLMO takes whole numbers as continuous, so ties raise Z and lower PROB in {count}",
)
_NOT_TESTED = Defect(
    "not-tested", "test", "IER is 1 in {count}: Z and PROB are left over from an earlier one"
)
_PARAMETERS = Defect(
    "odd-parameters",
    "test",
    "IDPT 3 and 4 take the mean and deviation for the Cauchy's centre and scale, or for the "
    "uniform's ends, in {count}",
)
_DUMMY = Defect(
    "dummy-distribution",
    "test",
    "USEDST is a dummy that returns 0, in {count}; pass your own from Python",
)
_OVERFLOW = Defect("sum-wraps", "deviation", "the sum of squares overflows, which spoils {count}")


def count_in_tables(tables: ClassTables, ihist: list[int], tally: Tally) -> None:
    """`ihist` has the counts as they would be if they did not wrap."""
    tally.add(WRAPPED, np.array(ihist) > np.iinfo(np.int16).max)
    for axis, pair in enumerate(tables.pairs, 1):
        others = set(range(1, tables.joint.ndim)) - {axis}
        tally.add(WRAPPED, pair.counts != tables.joint.sum(axis=tuple(others)).T)
        tally.add(_LOW_MEANS, (pair.counts[-1] != 0) & (pair.mean_classes != 0))


def count_in_independence(tests: Independence, tally: Tally) -> None:
    points, variables = tests.data.shape
    if variables == 1:
        tally.add(_ONE_VARIABLE, 2)
    if 0 < points < 10:
        tally.add(_FEW_POINTS, len(tests.pairs))


def count_in_fit(fit: Fit, points: list[int], msd: int, tally: Tally, *, dummy: bool) -> None:
    tally.add(_OVERFLOW, msd > np.iinfo(np.int32).max)
    for test in fit.tests:
        if test.error:
            tally.add(_NOT_TESTED)
            continue
        tally.add(_TIES, len(set(points)) < len(points))
        tally.add(_DUMMY, dummy and test.option > 4)
        tally.add(_PARAMETERS, test.option in (3, 4))
