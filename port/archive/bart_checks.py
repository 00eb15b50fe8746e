"""What NWS WR-146 still lets us check."""

import math

from port.archive.check import Check, mean, within_rounding
from port.archive.published import Figure, figures
from port.archive.verdicts import Basis, Cell, Computed
from port.bundled import FIXTURES
from port.fortran.machine import IEEE
from port.fortran.printer import Printer
from port.programs.bart import bart
from port.programs.defects.bart import BartAudit
from port.programs.jobs.mwbart009_result import ScreeningStep, ScreeningTable
from port.weather.bay_area.preformat import read_preformat
from port.weather.bay_area.stations import BART_NON_MOS, MWBART_MOS, MWBART_NON_MOS

_MEAN = "mean"


def _figure_7(figure: Figure, machine: str) -> dict[Cell, Computed]:
    printed = figures()["BART-4"]
    steps = tuple(
        ScreeningStep(
            MWBART_MOS[int(printed.value(row, "station")) - 1],
            printed.value(row, "SYX"),
            printed.value(row, "RV"),
            printed.value(row, "CRV"),
            tuple(printed.value(row, f"A{power}") for power in range(4)),
        )
        for row in printed.rows
    )
    equation = ScreeningTable(printed.value("1", "deviation"), steps).best()
    form, _ = read_preformat(FIXTURES / figure.deck)
    file = dict.fromkeys(BART_NON_MOS, equation)  # only San Jose's summer maximum survives
    forecasts = bart(form, lambda name: file, Printer(IEEE, str), BartAudit(form))
    return {("SJC", "2ND"): Computed(f"{forecasts.by_station['SJC'][1]:.0f}.", Basis.FROM_FIGURE)}


def _figure_4(figure: Figure, machine: str) -> dict[Cell, Computed]:
    deviation = figure.value("1", "deviation")
    return {
        (row, "SYX"): Computed(
            f"{deviation * math.sqrt(1 - figure.value(row, 'RV')):.3f}", Basis.ARITHMETIC
        )
        for row in figure.rows
    }


def _means(figure: Figure, machine: str) -> dict[Cell, Computed]:
    parts: dict[Cell, list[Cell]] = {}
    for extreme in ("min", "max"):
        *seasons, means = (row for row in figure.rows if row.startswith(extreme))
        parts |= {(row, _MEAN): [(row, each) for each in MWBART_NON_MOS] for row in seasons}
        parts |= {(means, each): [(row, each) for row in seasons] for each in figure.columns}
    whole = (pair for pair in parts.items() if all(term in figure.scan for term in pair[1]))
    return {cell: within_rounding(figure, cell, mean, *terms) for cell, terms in whole}


CHECKS = {
    "BART-7": Check(_figure_7),
    "BART-4": Check(_figure_4),
    "BART-T1": Check(_means),
    "BART-T2": Check(_means),
}
