"""PPLOT: a plot on the line printer, 51 rows down the page and 100 columns across.

EQPLT is its only caller, and asks for one page, YMIN of 0, XMIN of 0 or more, and no second curve.
The branches for anything else are left out.
"""

import numpy as np

from port.fortran.format import Format
from port.fortran.printer import Printer
from port.fortran.real import Mask, Real

_ROWS, _ROWS_A_LABEL = 51, 10
_AXIS, _PAST_RIGHT_EDGE = 9, 111
_LINE_WIDTH = 103
_TOP_AXIS = "." * 9 + "+"

_WIDE_SCALE = Format("(/,16X,1PE9.2,9(1X,1PE9.2))")  # 1
_SCALE = Format("(/,17X,F7.3,9(3X,F7.3))")  # 2
_ROW = Format("(1H ,9X,103A1)")  # 3
_WIDE_LABEL = Format("(' ',1PE9.2)")  # 4
_LABEL = Format("(' ',F9.4)")  # 5
_LABELLED_ROW = Format("('+',9X,103A1)")  # 6
_LIMITS = Format(  # 7
    "(/,14X,'XMIN = ',1PE12.5,5X,'XMAX = ',1PE12.5,/,14X,'YMIN = ',1PE12.5,5X,'YMAX = ',1PE12.5)"
)
_HEADING = Format("('1',20A4)")  # 9


def pplot(
    heading: str, xx: Real, yy: Real, xmin: Real, xmax: Real, ymax: Real, printer: Printer
) -> Mask:
    """Prints the plot, and returns which points can be seen on it."""
    real, machine = type(xx), printer.machine

    def line(statement: Format, characters: str) -> str:
        (record,) = statement.write(machine, characters.ljust(_LINE_WIDTH))
        return record[: len(record) - _LINE_WIDTH + len(characters)]

    def steps(start: Real, step: Real, count: int) -> Real:
        return real.of([float(start)] + [float(step)] * count).running_sum()

    yaxis = steps(real.of(0.0), 0.1 * ymax, 10)[1:]  # 20
    records = _HEADING.write(machine, heading)
    records += (_SCALE if ymax < 1000.0 else _WIDE_SCALE).write(machine, yaxis)
    records += [line(_ROW, " " * _LINE_WIDTH), line(_ROW, " " * 9)]  # 130
    xaxis = steps(xmin, real.of(10.0) / 50.0 * (xmax - xmin), 5)  # 210
    xinvl = (xmax - xmin) / 50.0
    label = _WIDE_LABEL if xmax >= 1000.0 or 0.0 < abs(xmax) <= 0.01 else _LABEL  # 340
    ttry = xx[None, :] - steps(xmin, xinvl, _ROWS - 1)[:, None] - xinvl / 2.0  # 480
    on_row: list[list[int]] = [[] for _ in range(_ROWS)]
    for row, point in np.argwhere((ttry < 0.0) & (ttry + xinvl >= 0.0)).tolist():
        on_row[row].append(point)
    across = (yy * 100.0 / (1.0 if ymax == 0.0 else ymax) + 9.5).truncated()  # 510
    k = np.where((across >= _AXIS) & (across < _PAST_RIGHT_EDGE), across, 0).tolist()
    seen = np.zeros(len(k), dtype=bool)
    for row, points in enumerate(on_row):  # 770
        labelled = row % _ROWS_A_LABEL == 0
        if row == 0:
            marks = list(("X" if xinvl < 0.0 else ".") + _TOP_AXIS * 10 + " Y")
        else:
            # The last point of a row decides whether more than the axis is printed (label 610).
            beyond_axis = points and k[points[-1]] > _AXIS
            width = max(k[point] for point in points) - _AXIS if beyond_axis else 0
            marks = list(("+" if labelled else ".") + " " * width)
            if labelled:
                records += label.write(machine, xaxis[row // _ROWS_A_LABEL])
        for point in points:
            if 0 <= k[point] - _AXIS < len(marks):
                marks[k[point] - _AXIS] = "O"  # 515
                seen[point] = True
        records.append(line(_LABELLED_ROW if labelled else _ROW, "".join(marks)))
    printer.write_records(records + _LIMITS.write(machine, xmin, xmax, 0.0, ymax))
    return seen
