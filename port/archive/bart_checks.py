"""What NWS WR-146 still lets us check."""

import math

from port.archive.check import Check, Printout
from port.archive.phrases import find, number_rows, sections, tidy
from port.archive.published import Figure, figures
from port.archive.verdicts import Basis, Cell, Computed
from port.core.bundled import FIXTURES
from port.programs.bart import run_bart
from port.programs.jobs.mwbart009_result import ScreeningStep, ScreeningTable
from port.programs.mwbart009 import run_mwbart009
from port.weather.bay_area.coefficients import BartEquation
from port.weather.bay_area.stations import MWBART_MOS

_SAMPLES, _PREFORMAT, _EQUATIONS = "bart_samples", "figure_5b.txt", "synthetic_equations"
_STEP_COLUMNS = ("station", "SYX", "RV", "CRV", "A0", "A1", "A2", "A3")
_IDENTIFIERS = ("file", "non-MOS station", "deviation's station")
_PLACES = {
    "SFB": "SAN FRANCISCO FOB",
    "RWC": "REDWOOD CITY",
    "SJC": "SAN JOSE",
    "HLL": "HOLLISTER",
    "WNC": "WALNUT CREEK-CONCORD",
    "LVK": "LIVERMORE",
    "STS": "SANTA ROSA",
}


def read_screening_table(figure: Figure, lines: list[str]) -> dict[Cell, str]:
    """Of the 56 tables, the one with the figure's file and station."""
    wanted = tuple(figure.reading(("1", column)) for column in _IDENTIFIERS[:2])
    for table in sections("THE FILE IDENTIFICATION NUMBER IS", tidy(lines)):
        identity = find("IDENTIFICATION NUMBER IS ... #", table)
        identity += find("STATION NUMBER IS ..... #", table)
        if identity != wanted:
            continue
        heading = identity + find("OF NON-MOS STATION # IS #", table)
        names = (*_IDENTIFIERS, "deviation")
        cells = {("1", name): text for name, text in zip(names, heading, strict=False)}
        for step, *row in number_rows(table):
            if len(row) == len(_STEP_COLUMNS):
                cells |= {(step, name): text for name, text in zip(_STEP_COLUMNS, row, strict=True)}
        return cells
    return {}


def read_message(figure: Figure, lines: list[str]) -> dict[Cell, str]:
    text = tidy(lines)
    return {
        (station, period): forecast
        for station, place in _PLACES.items()
        for period, forecast in zip(figure.columns, find(f"{place} # # #", text), strict=False)
    }


def figure_4_equation() -> BartEquation:
    """What `mwbart009 --equations` would choose from Figure 4's table."""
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
    return ScreeningTable(printed.value("1", "deviation"), steps).best()


def _chosen_equation(figure: Figure, machine: str) -> dict[Cell, Computed]:
    equation = figure_4_equation()
    terms = {f"A{power}": abs(a) for power, a in enumerate(equation.coefficients)}
    terms |= dict(zip(equation.stations, equation.weights, strict=True))
    return {(term, "value"): Computed(str(x), Basis.FROM_FIGURE) for term, x in terms.items()}


def _syx_from_rv(figure: Figure, machine: str) -> dict[Cell, Computed]:
    deviation = figure.value("1", "deviation")
    return {
        (row, "SYX"): Computed(
            f"{deviation * math.sqrt(1 - figure.value(row, 'RV')):.3f}", Basis.ARITHMETIC
        )
        for row in figure.rows
    }


# Neither program ran on a System/360, so the machine makes no difference.
_FIGURE_4 = Printout(
    command=f"wxport mwbart009 {_SAMPLES}",
    run=lambda machine: run_mwbart009(FIXTURES / _SAMPLES).listing,
    read=read_screening_table,
    basis=lambda cell: Basis.ECHOED if cell[1] in _IDENTIFIERS else None,
)
_FIGURE_7 = Printout(
    command=f"wxport bart {_PREFORMAT} --equations {_EQUATIONS}",
    run=lambda machine: run_bart(FIXTURES / _PREFORMAT, FIXTURES / _EQUATIONS).listing,
    read=read_message,
    basis=lambda cell: Basis.FROM_FIGURE if cell == ("SJC", "2ND") else None,
)

CHECKS = {
    "BART-4": Check(_syx_from_rv, _FIGURE_4),
    "BART-4-equation": Check(_chosen_equation),
    "BART-7": Check(printout=_FIGURE_7),
}
