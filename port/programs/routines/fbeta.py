"""FBETA: the tangent to the curve of saturation vapour pressure (equations 7, 8 and 13)."""

from port.fortran.real import Real, exp


def fbeta(tm: Real) -> tuple[Real, Real]:
    """The tangent's slope [mm Hg/°F] and intercept [mm Hg] at the temperature `tm` [°F]."""
    t = tm + 460.0
    xnt = 9501.0 / t
    xntt = xnt / t
    ynt = exp(17.62 - xnt)
    es = 25.4 * ynt
    beta1 = 25.4 * xntt * ynt
    cbeta1 = es - tm * beta1
    return beta1, cbeta1
