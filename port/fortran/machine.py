"""The two machines: an arithmetic, and the compiler's way of printing."""

from dataclasses import dataclass

from port.core.errors import InputError
from port.fortran.hexadecimal import HexShort
from port.fortran.real import IeeeSingle, Real


@dataclass(frozen=True)
class Machine:
    name: str
    real: type[Real]
    fortran_g: bool
    """Prints as FORTRAN G did: `E 02`, an exact zero as `0.0`, ties away from zero."""


IBM360 = Machine("ibm360", HexShort, fortran_g=True)
IEEE = Machine("ieee", IeeeSingle, fortran_g=False)


def machine_named(name: str) -> Machine:
    for machine in (IBM360, IEEE):
        if machine.name == name:
            return machine
    raise InputError(f"there is no machine {name!r}; choose ibm360 or ieee")
