"""EQUIL (EPA-660/2-73-003, Figure A-28): a table of equilibrium temperatures."""

from port.fortran.format import Format
from port.fortran.machine import machine_named
from port.fortran.namelist import DeckSource
from port.programs.heat_budget import black_body
from port.programs.sweep import Program, Sweep, SweepResult

EQUIL = Program(
    passes=25,
    black_body=black_body,
    row=Format("(F10.2,6F15.2)"),  # 500
    more_columns=lambda rows: {},
)


def run_equil(deck: DeckSource, *, machine: str = "ibm360") -> SweepResult:
    """Run EQUIL on a deck of &IN cases.

    >>> result = run_equil({"W1": 10, "DW": 5, "W2": 15})
    >>> result.cases[0].columns["E"].round(2).tolist()
    [61.76, 58.75]
    """
    return Sweep(EQUIL, deck, machine_named(machine)).result()
