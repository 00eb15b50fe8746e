"""TWOFIT and its second entry, TOLOOK: values from a table of two variables."""

import numpy as np

from port.fortran.real import Real
from port.programs.routines.block_data import Table, stored


def twofit(table: Table, xx: Real, yy: Real) -> Real:
    """Interpolates in both variables, and extends the table linearly past its edges."""
    fxy, x, dx, m, y, dy, n = stored(table, xx)
    ix = ((xx - x[1]) / dx + 1.0).truncated()
    iy = ((yy - y[1]) / dy + 1.0).truncated()
    ix1 = np.minimum(np.maximum(ix, 1), m - 1)  # 110, 115
    ix2 = ix1 + 1
    iy1 = np.minimum(np.maximum(iy, 1), n - 1)  # 120, 130, 140
    iy2 = iy1 + 1
    past_y1 = yy - y[iy1]  # 150
    fy1 = fxy[ix1, iy1] + (fxy[ix1, iy2] - fxy[ix1, iy1]) * past_y1 / dy
    fy2 = fxy[ix2, iy1] + (fxy[ix2, iy2] - fxy[ix2, iy1]) * past_y1 / dy
    return fy1 + (fy2 - fy1) * ((xx - x[ix1]) / dx)


def tolook(table: Table, xx: Real, yy: Real) -> Real:
    """Takes the entry at or below `xx`, and interpolates in `yy` alone."""
    fxy, x, dx, m, y, dy, n = stored(table, xx)
    ix = ((xx - x[1]) / dx + 1.0).truncated()
    iy = ((yy - y[1]) / dy + 1.0).truncated()
    ix = np.minimum(np.maximum(ix, 1), m)
    iy1 = np.minimum(np.maximum(iy, 1), n - 1)  # 230, 240
    iy2 = iy1 + 1
    return fxy[ix, iy1] + (fxy[ix, iy2] - fxy[ix, iy1]) * (yy - y[iy1]) / dy  # 250
