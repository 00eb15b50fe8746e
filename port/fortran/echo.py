"""WRITE of a NAMELIST group of scalars and headings, as each machine's compiler laid it out."""

from collections.abc import Iterator

import numpy as np

from port.fortran.format import Format
from port.fortran.machine import Machine
from port.fortran.namelist import Group, Values
from port.reading import EBCDIC

# The widths are those that give the line breaks of Figures A-30 and A-33 (EPA-660/2-73-003).
_RECORD_LENGTH = 133
_FORTRAN_G_REAL, _FORTRAN_G_INTEGER = Format("(G15.8)"), Format("(I11)")
_GFORTRAN_FIXED, _GFORTRAN_EXPONENTIAL = Format("(G16.9)"), Format("(1PE16.8)")


def echo(group: Group, values: Values, machine: Machine) -> list[str]:
    if not machine.fortran_g:
        return [f"&{group.name}", *_gfortran_lines(group, values, machine), " /"]
    records = [f" &{group.name}", " "]
    for piece in _fortran_g_pieces(group, values, machine):
        if len(records[-1]) + len(piece) > _RECORD_LENGTH:
            records.append(" ")
        records[-1] += piece
    records[-1] = records[-1].removesuffix(",")
    return [*records, " &END"]


def _fortran_g_pieces(group: Group, values: Values, machine: Machine) -> Iterator[str]:
    for name, variable in group.variables.items():
        yield f"{name}="
        if variable.kind == "integer":
            yield _FORTRAN_G_INTEGER.write(machine, values[name])[0] + ","
            continue
        if variable.kind == "heading":
            # A heading is a REAL array, so its EBCDIC bytes print as numbers.
            stored = np.frombuffer(values[name].encode(EBCDIC, errors="replace"), dtype=">u4")
            numbers = machine.real.from_words(stored)
        else:
            numbers = machine.real.of(values[name])
        yield from (record + "," for record in _FORTRAN_G_REAL.write(machine, numbers))


def _gfortran_lines(group: Group, values: Values, machine: Machine) -> Iterator[str]:
    for name, variable in group.variables.items():
        if variable.kind == "heading":
            text = '"' + values[name].replace('"', '""') + '"'
        elif variable.kind == "integer":
            text = f"{values[name]:<11}"
        else:
            number = machine.real.of(values[name])
            (text,) = _GFORTRAN_FIXED.write(machine, number)
            if "E" in text:
                (text,) = _GFORTRAN_EXPONENTIAL.write(machine, number)
        yield f" {name}={text},"
