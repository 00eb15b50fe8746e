"""Equations 2 to 13 of EPA-660/2-73-003, as EQUIL, EQUILS and EQSUB all evaluate them.

Temperatures are in °F, heat fluxes in Btu/ft²/day, vapour pressures in mm Hg, wind in mph.
"""

from typing import NamedTuple

import numpy as np

from port.fortran.namelist import Values
from port.fortran.real import Array, Mask, Real, exp, sqrt
from port.programs.routines.block_data import BC, EA, RSR, Table, twofit

ATMOSPHERE = {"A1PRME": 0.81, "A2PRME": 0.708, "RG": 0.2, "DA": 0.07, "DS": 0.0}


class Weather(NamedTuple):
    ta: Real
    hs: Real
    rh: Real
    cc: Real
    sa: Real
    hsc: Real
    """Extraterrestrial radiation."""


class Sky(NamedTuple):
    bc: Real
    ea: Real
    rsr: Real
    ha: Real
    hr: Real


class Forcing(NamedTuple):
    """All that the iteration needs, none of it depending on the water's temperature."""

    ta: Real
    ea: Real
    hr: Real
    wind_function: Real
    """A + B W."""

    def rows(self, index: Array | slice) -> "Forcing":
        return Forcing(*(column[index] for column in self))


class Tangent(NamedTuple):
    slope: Real
    intercept: Real


class Balance(NamedTuple):
    k: Real
    capa: Real
    capb: Real
    discriminant: Real
    capd: Real
    equil: Real


class Iteration(NamedTuple):
    equil: Real
    last_tm: Real
    """The TM of the last pass."""
    next_tm: Real
    """TM as the loop leaves it."""
    no_root: Mask


def clear_sky_factor(values: Values, real: type[Real], *, as_in_text: bool = False) -> Real:
    """Clear-sky over extraterrestrial radiation (HSMUL2). The listings have * for the text's -."""
    a1prme, a2prme, rg, da, ds = (real.of(values[name]) for name in ATMOSPHERE)
    scattered = 1.0 - a1prme - ds if as_in_text else 1.0 - a1prme * ds
    return (a2prme + 0.5 * scattered - da) / (1.0 - 0.5 * rg * (1.0 - a1prme + ds))


def black_body(ta: Real) -> Real:
    return 4.15e-8 * (ta + 460.0) ** 4


def sky(weather: Weather, factor: Real, emitted: Real, *, extend_tables: bool = True) -> Sky:
    """Net radiation input HR and its parts (equations 2 to 5).

    `emitted` is the black body's flux at air temperature, which EQUILS rounds its own way.
    """

    def look_up(table: Table, x: Real, y: Real) -> Real:
        if not extend_tables:
            x, y = table.x.held(x), table.y.held(y)
        return twofit(table, x, y)

    bc = look_up(BC, weather.hs / (weather.hsc * factor), weather.ta)
    ea = look_up(EA, weather.rh, weather.ta)
    ha = emitted * (bc + 0.031 * sqrt(ea))
    rsr = look_up(RSR, weather.sa, weather.cc)
    return Sky(bc, ea, rsr, ha, hr=ha - 0.03 * ha + weather.hs - rsr * weather.hs)


def fbeta(tm: Real) -> Tangent:
    """Tangent to the saturation vapour pressure curve at `tm` [°F] (FBETA; equations 7, 8, 13)."""
    rankine = tm + 460.0
    exponent = 9501.0 / rankine
    growth = exp(17.62 - exponent)
    slope = 25.4 * (exponent / rankine) * growth
    return Tangent(slope, intercept=25.4 * growth - tm * slope)


def balance(tangent: Tangent, forcing: Forcing) -> Balance:
    """The exchange coefficient K and the root E of the heat balance (equations 6, 9 to 12)."""
    ta, ea, hr, wind_function = forcing
    bowen = 0.26 + tangent.slope
    k = 15.7 + bowen * wind_function
    capa = 0.051 / k
    capb = -((hr - 1801.0) / k + (k - 15.7) / k * ((ea - tangent.intercept + 0.26 * ta) / bowen))
    discriminant = 1.0 - 4.0 * capa * capb
    capd = sqrt(discriminant)
    return Balance(k, capa, capb, discriminant, capd, equil=(-1.0 + capd) / (2.0 * capa))


def iterate(
    tm: Real, forcing: Forcing, tmerr: float, passes: int, *, stop_without_root: bool = False
) -> Iteration:
    """Move the tangent to E until E changes by no more than TMERR times TM (loop 5000)."""
    done = Iteration(tm.copy(), tm.copy(), tm.copy(), np.zeros(len(tm), dtype=bool))
    rows = np.arange(len(tm))
    for _ in range(passes):
        result = balance(fbeta(tm), forcing)
        no_root = result.discriminant < 0.0
        done.equil[rows], done.last_tm[rows] = result.equil, tm
        done.no_root[rows[no_root]] = True
        # Where E equals TM, as it comes to below 0 °F, the remaining passes would only repeat.
        finished = (abs(result.equil - tm) <= tmerr * tm) | (result.equil == tm)
        going = np.flatnonzero(~(finished | (no_root & stop_without_root)))
        if not going.size:
            break
        rows, tm, forcing = rows[going], result.equil[going], forcing.rows(going)
        done.next_tm[rows] = tm
    return done
