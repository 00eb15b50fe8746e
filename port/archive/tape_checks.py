"""What EPA-660/2-73-003 still lets us check of THERMOS and PORTP, on synthetic tapes."""

from collections.abc import Callable

import numpy as np

from port.archive.check import Check, Printout
from port.archive.published import Figure, figures
from port.archive.table_printouts import read_table_5, read_table_6, read_table_7
from port.archive.tape_printouts import (
    ECHO,
    Cells,
    first_case,
    read_dist,
    read_hist,
    read_indtst,
)
from port.archive.verdicts import Basis, Cell, Computed
from port.core.bundled import FIXTURES
from port.fortran.format import Format
from port.fortran.machine import machine_named
from port.fortran.printer import Listing
from port.fortran.real import Real
from port.programs.portp import run_portp
from port.programs.routines.ssp import chi_square, smirn, student_t
from port.programs.thermos import run_thermos

_DECK, _SURFACE, _SOLAR = "figure_a1.nml", "synthetic_a14.tdf14.gz", "synthetic_a14.deck280.gz"
_POINT_COUNTS = ("for mean", "for test")
_RADIATION = "5"


def run_figure_a1(machine: str) -> Listing:
    """One run prints all three figures."""
    files = (FIXTURES / _DECK, FIXTURES / _SURFACE, FIXTURES / _SOLAR)
    return run_thermos(*files, machine=machine).listing


def _printout(option: Callable[[str], Cells], from_counts: Callable[[Cell], bool]) -> Printout:
    """`from_counts` picks the results that Figure A-14's counts fix. The others need weather."""

    def basis(cell: Cell) -> Basis | None:
        if cell[1] in (ECHO, "option"):
            return Basis.ECHOED
        return Basis.FROM_FIGURE if from_counts(cell) else None

    command = f"wxport thermos {_DECK} --surface {_SURFACE} --solar {_SOLAR}"
    return Printout(command, run_figure_a1, first_case(option), basis)


def _fixed_in_a16(cell: Cell) -> bool:
    """How the solar points split depends on which hours the solar tape lacked."""
    variable, column = cell
    return column == "IER" or (column in _POINT_COUNTS and variable != _RADIATION)


def _arithmetic(value: Real, descriptor: str, machine: str) -> Computed:
    (text,) = Format(f"({descriptor})").write(machine_named(machine), value)
    return Computed(text.strip(), Basis.ARITHMETIC)


def _points_of_a16(figure: Figure, machine: str) -> dict[Cell, Computed]:
    points = sum(figures()["A-16"].value("2", column) for column in _POINT_COUNTS)
    return {(figure.rows[0], "points"): Computed(f"{points:.0f}", Basis.ARITHMETIC)}


def _prob_from_z(figure: Figure, machine: str) -> dict[Cell, Computed]:
    real, cells = machine_named(machine).real, {}
    for row in (row for row, column in figure.scan if column == "Z"):
        z, half = figure.value(row, "Z"), figure.last_digit((row, "Z")) / 2
        low, prob, high = (1.0 - smirn(real.of(z + shift)) for shift in (half, 0, -half))
        bounds = float(low), float(high)
        cells[row, "PROB"] = _arithmetic(prob, "E15.4", machine)._replace(bounds=bounds)
    return cells


def _significance(figure: Figure, machine: str) -> dict[Cell, Computed]:
    real, points, cells = machine_named(machine).real, int(figure.value("all", "points")), {}
    variables = sum(figure.value(f"NHIST({i})", ECHO) != 0 for i in range(1, 6))
    for row in (row for row, column in figure.scan if column == "coefficient"):
        # Eight digits name one machine number, which is the nearest to them.
        printed = real.nearest(np.array(figure.value(row, "coefficient")))
        if row == "all":
            significance = chi_square(printed, variables, points)
        else:
            significance = student_t(printed, points)
        cells[row, "significance"] = _arithmetic(significance, "E20.8", machine)
    return cells


def _table_5(figure: Figure, machine: str) -> dict[Cell, Computed]:
    tape = FIXTURES / "synthetic_year.deck144.gz"
    listing = run_portp(FIXTURES / "table_5.nml", tape, machine=machine).listing
    cells = read_table_5(figure, str(listing).splitlines())
    return {cell: Computed(cells[cell], Basis.COMPUTED) for cell in cells if cell[1] == "points"}


def _table_6(figure: Figure, machine: str) -> dict[Cell, Computed]:
    listing = run_thermos(FIXTURES / "table_6.nml", FIXTURES / _SURFACE, machine=machine).listing
    cells = read_table_6(figure, str(listing).splitlines())
    return {
        cell: Computed(text, Basis.FROM_FIGURE)
        for cell, text in cells.items()
        if cell[1] in _POINT_COUNTS
    }


CHECKS = {
    "A-14-points": Check(_points_of_a16),
    "A-14": Check(printout=_printout(read_hist, lambda cell: True)),
    "A-16": Check(_prob_from_z, _printout(read_dist, _fixed_in_a16)),
    "A-18": Check(_significance, _printout(read_indtst, lambda cell: cell[1] == "points")),
    "EPA-5": Check(_table_5, Printout.of_table(read_table_5)),
    "EPA-6": Check(_table_6, Printout.of_table(read_table_6)),
    "EPA-7": Check(printout=Printout.of_table(read_table_7)),
}
