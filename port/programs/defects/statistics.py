"""The defects of options 2 to 4 (HIST, INDTST, DIST and KOLMO), counted from their results."""

import numpy as np

from port.programs.defects.tally import Defect, InputDefect, Tally
from port.programs.jobs.tape_statistics import ClassTables, Fit, Independence

DIVIDE_CHECK = InputDefect(
    "divide-check",
    "division",
    "a sample is empty, constant or perfectly correlated, which gives {count} by zero; the "
    "System/360 went on, and what is printed from that means nothing",
)
WRAPPED = InputDefect(
    "count-wraps",
    "count",
    "the program cannot count past 32767, which spoils {count}; shorten the window or raise NDELT",
)
_LOW_MEANS = Defect(
    "low-class-means",
    "mean",
    "the means in a table's last row are divided by totals that include hours with the second "
    "variable missing, which lowers {count}",
)
_ONE_VARIABLE = InputDefect(
    "nothing-to-correlate",
    "coefficient",
    "NHIST names only one variable, so there is nothing to correlate; ignore {count}, or add a "
    "second variable",
)
_FEW_POINTS = InputDefect(
    "too-few-points",
    "value",
    "the significance of a correlation is not computed for fewer than 10 points; ignore {count} "
    "of it, or widen the window",
)
_TIES = Defect(
    "tied-values",
    "test",
    "the test of fit makes no allowance for equal values, so it rejects a distribution too "
    "readily in {count}",
)
_NOT_TESTED = InputDefect(
    "not-tested",
    "test",
    "the deviation does not suit the distribution in {count} (marked IER 1), so the Z and PROB "
    "printed there belong to an earlier test",
)
_PARAMETERS = Defect(
    "odd-parameters",
    "test",
    "the mean and deviation are taken as the centre and scale of the Cauchy distribution, or as "
    "the ends of the uniform one, which spoils {count}",
)
_DUMMY = InputDefect(
    "dummy-distribution",
    "test",
    "IDPT asks for a distribution of your own and none was given, which spoils {count}; pass one "
    "from Python as usedst",
)
_OVERFLOW = InputDefect(
    "sum-wraps",
    "deviation",
    "a sum of squares grows too large for the program, which spoils {count}; raise IINT or NDELT",
)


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
