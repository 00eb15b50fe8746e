"""PPLOT: a plot on the line printer, with x down the page and y across it."""

import numpy as np

from port.fortran.format import Format
from port.fortran.loops import repeatedly_added
from port.fortran.printer import Printer
from port.fortran.real import Real, divide
from port.programs.defects.plots import PlotAudit

FORMAT_1 = Format("(/,16X,1PE9.2,9(1X,1PE9.2))")
FORMAT_2 = Format("(/,17X,F7.3,9(3X,F7.3))")
FORMAT_3 = Format("(1H ,9X,103A1)")
FORMAT_4 = Format("(' ',1PE9.2)")
FORMAT_5 = Format("(' ',F9.4)")
FORMAT_6 = Format("('+',9X,103A1)")
FORMAT_7 = Format(
    "(/,14X,'XMIN = ',1PE12.5,5X,'XMAX = ',1PE12.5,/,14X,'YMIN = ',1PE12.5,5X,'YMAX = ',1PE12.5)"
)
FORMAT_8 = Format(
    "(/,14X,'XMIN = ',F10.6,5X,'XMAX = ',F10.6,/,14X,'YMIN = ',F10.6,5X,'YMAX = ',F10.6)"
)
FORMAT_9 = Format("('1',20A4)")


def pplot(
    headng: str,
    xx: Real,
    yy: Real,
    vary: Real,
    xmin: Real,
    xmax: Real,
    ymin: Real,
    ymax: Real,
    mpages: int,
    printer: Printer,
    audit: PlotAudit,
) -> None:
    """Plots the points (`xx`, `yy`) as O, and `vary`, which has a value for each line, as *."""
    printer.write(FORMAT_9, headng)
    dymxmn = ymax - ymin  # 10
    mspace = 51 if mpages == 1 else 101  # 12, 14
    xspace = xmin.of(mspace - 1)
    yaxis = repeatedly_added(ymin, 0.1 * dymxmn, 10)  # 16, 20
    if _needs_exponents(dymxmn, ymin, ymax):  # 30, 40, 50, 60, 70, 80, 90
        printer.write(FORMAT_1, yaxis[1:])  # 100
    else:
        printer.write(FORMAT_2, yaxis[1:])  # 110
    line = [" "] * 113  # 120, 130: element 0 is not used
    printer.write_characters(FORMAT_3, " " * 103)
    printer.write_characters(FORMAT_3, " " * 9)
    if not xmin < 0.0 < xmax:  # 140
        line[10:111] = "." * 101  # 170, 180
        line[10:111:10] = "+" * 11  # 190
        line[112] = "Y"
    dxmxmn = xmax - xmin  # 200
    xaxis = repeatedly_added(xmin, 10.0 / xspace * dxmxmn, mspace // 10)  # 210
    kk, kount = 1, 0
    xinvl = dxmxmn / xspace

    # The REAL arithmetic of loop 770, for all lines and all points at once.
    varx = repeatedly_added(xmin, xinvl, mspace - 1)
    jy = int(100.0 / dymxmn * abs(ymin) + 9.5) if ymin < 0.0 else 9
    label = FORMAT_4 if _needs_exponents(dxmxmn, xmin, xmax) else FORMAT_5
    reaches_zero = (varx + xinvl / 2.0 - abs(varx) >= 0.0).tolist()
    ttry = xx[None, :] - varx[:, None] - xinvl / 2.0
    points: list[list[int]] = [[] for _ in range(mspace)]
    for row, i in np.argwhere((ttry < 0.0) & (ttry + xinvl >= 0.0)).tolist():
        points[row].append(i)
    ks = (divide((yy - ymin) * 100.0, dymxmn) + 9.5).truncated().tolist()
    js = (divide((vary - ymin) * 100.0, dymxmn) + 9.5).truncated().tolist()

    for row in range(mspace):  # 220: L is row + 1
        if jy >= 110:  # 230
            jy = 9  # 240
        line[jy + 1] = "."  # 250, 260
        if row == 0:  # 270
            line[jy + 1] = "X"  # 330
        elif row % 10 == 0:
            line[jy + 1] = "+"  # 340
            kk = row + 1
            printer.write(label, xaxis[row // 10])  # 410, 420
        if reaches_zero[row]:  # 430
            kount += 1  # 440
            if kount == 1:
                line[10:111] = "." * 101  # 450, 460
                line[20:111:10] = "+" * 10  # 470
                line[111:] = " Y"
        k = kmax = 0  # 480
        for i in points[row]:  # DO 530
            k = ks[i]  # 510
            if 8 < k < 111:  # 512
                line[k + 1] = "O"  # 515
                kmax = max(kmax, k)  # 520
            else:
                k = 0  # 525
        j = js[row]
        if not 8 < j < 111:  # 540
            j = 0  # 580
        elif line[j + 1] != "O":  # 550
            line[j + 1] = "*"  # 570
        if line[112] == "Y":  # 590
            last = 112  # 720
        elif jy >= j and jy >= k:  # 600, 610
            last = jy + 1  # 630
        elif k > j:  # 620
            last = kmax + 1  # 660
        else:
            last = j + 1  # 690
        statement = FORMAT_6 if row + 1 == kk else FORMAT_3
        printer.write_characters(statement, "".join(line[10 : last + 1]))
        audit.line(points[row], ks, last)
        line[10:] = " " * 103  # 750, 760

    small = any(abs(limit) <= 0.01 for limit in (ymin, ymax, xmin, xmax))
    if small or _large(dxmxmn, xmin, xmax) or _large(dymxmn, ymin, ymax):
        printer.write(FORMAT_7, xmin, xmax, ymin, ymax)  # 870
    else:
        printer.write(FORMAT_8, xmin, xmax, ymin, ymax)  # 880


def _needs_exponents(span: Real, low: Real, high: Real) -> bool:
    return _large(span, low, high) or any(0.0 < abs(end) <= 0.01 for end in (low, high))


def _large(span: Real, low: Real, high: Real) -> bool:
    return bool(span >= 1000.0 or high >= 1000.0 or low <= -100.0)
