"""WRITE of a NAMELIST group of scalars and headings, as each machine's compiler laid it out."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from port.fortran.format import Format
from port.fortran.machine import Machine
from port.fortran.variables import Group, Values, words
from port.reading import EBCDIC

# The widths are those that give the line breaks of Figures A-30 and A-33 (EPA-660/2-73-003).
_RECORD_LENGTH = 133
_FORTRAN_G_REAL, _FORTRAN_G_INTEGER = Format("(G15.8)"), Format("(I11)")
_REMEMBERED = 1024  # fields, since most values stay from one case to the next
_GFORTRAN_FIXED, _GFORTRAN_EXPONENTIAL = Format("(G16.9)"), Format("(1PE16.8)")


def echo(group: Group, values: Values, machine: Machine) -> str:
    """The records that the WRITE prints, each with its line end."""
    return "\n".join(_records(group, values, machine)) + "\n"


def _records(group: Group, values: Values, machine: Machine) -> list[str]:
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
        elif variable.kind == "heading":
            for word in words(values[name]):
                yield _fortran_g_word(word, machine) + ","
        else:
            yield _real(repr(values[name]), machine) + ","


def _gfortran_lines(group: Group, values: Values, machine: Machine) -> Iterator[str]:
    for name, variable in group.variables.items():
        if variable.kind == "heading":
            text = '"' + values[name].replace('"', '""') + '"'
        elif variable.kind == "integer":
            text = f"{values[name]:<11}"
        else:
            text = _real(repr(values[name]), machine)
        yield f" {name}={text},"


@lru_cache(_REMEMBERED)
def _fortran_g_word(word: str, machine: Machine) -> str:
    """A heading is a REAL array, so its EBCDIC bytes print as numbers."""
    stored = np.frombuffer(word.encode(EBCDIC, errors="replace"), dtype=">u4")
    return _FORTRAN_G_REAL.write(machine, machine.real.from_words(stored))[0]


@lru_cache(_REMEMBERED)
def _real(typed: str, machine: Machine) -> str:
    """A REAL's field. It is looked up by its text, since 0.0 and -0.0 are equal as keys."""
    number = machine.real.of(float(typed))
    if machine.fortran_g:
        return _FORTRAN_G_REAL.write(machine, number)[0]
    (text,) = _GFORTRAN_FIXED.write(machine, number)
    return _GFORTRAN_EXPONENTIAL.write(machine, number)[0] if "E" in text else text
