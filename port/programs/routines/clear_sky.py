"""HSMUL2, which the main programs work out in line, as they and the report's text have it."""

from port.fortran.namelist import Values
from port.fortran.real import Real
from port.programs.routines.block_data import ATMOSPHERE


def clear_sky_factor(values: Values, real: type[Real], *, as_in_text: bool = False) -> Real:
    """Give clear-sky over extraterrestrial radiation. The listings have * for the text's -."""
    a1prme, a2prme, rg, da, ds = (real.of(values[name]) for name in ATMOSPHERE)
    scattered = 1.0 - a1prme - ds if as_in_text else 1.0 - a1prme * ds
    return (a2prme + 0.5 * scattered - da) / (1.0 - 0.5 * rg * (1.0 - a1prme + ds))
