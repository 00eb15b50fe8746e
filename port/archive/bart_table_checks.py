"""NWS WR-146's figures that no program printed: its 20 real days, and its tables."""

import math
from collections.abc import Mapping
from functools import cache

from port.archive.check import Check, mean, within_rounding
from port.archive.published import Figure, figures
from port.archive.verdicts import Basis, Cell, Computed
from port.core.bundled import GOLDEN
from port.fortran.machine import IEEE
from port.fortran.printer import Printer
from port.programs.bart import bart
from port.programs.defects.bart import BartAudit
from port.weather.bay_area.coefficients import BartEquation
from port.weather.bay_area.preformat import PERIODS, Preformat
from port.weather.bay_area.stations import BART_MOS, BART_NON_MOS, MWBART_MOS, MWBART_NON_MOS

STEPS = ("1", "2", "3", "4")
"""Figure 4's later steps need Santa Maria, whose column the scan of Figure 2a has lost."""
MOST_ERROR = 1.5
"""In SYX. The RMS of 20 normal errors passes it once in a thousand samples."""

_MEAN = "mean"
_SAN_JOSE = "max summer", "SJC"
_BLANK = 0
_NO_EQUATION = BartEquation(BART_MOS[:1], (1.0,), (0.0,) * 4)


@cache
def days() -> dict[str, dict[str, int]]:
    """Load Figure 2a: the maximum [°F] by date and station."""
    text = (GOLDEN / "published/bart/BART-2a-days.tsv").read_text(encoding="utf-8")
    (_, *stations), *rows = (line.split("\t") for line in text.splitlines())
    return {
        f"19{date[4:]}-{date[:2]}-{date[2:4]}": {
            station: int(float(text)) for station, text in zip(stations, maxima, strict=True)
        }
        for date, *maxima in rows
    }


def equations(figure_4: Figure) -> list[BartEquation]:
    return [
        BartEquation(
            tuple(MWBART_MOS[int(figure_4.value(step, "station")) - 1] for step in STEPS[:count]),
            tuple(figure_4.value(step, "CRV") for step in STEPS[:count]),
            tuple(figure_4.value(last, f"A{power}") for power in range(4)),
        )
        for count, last in enumerate(STEPS, 1)
    ]


def errors(steps: list[BartEquation]) -> dict[str, list[float]]:
    """For each non-MOS station, the RMS error [°F] of BART with each equation on the 20 days."""
    # BART solves seven equations in a run, so each step takes the place of one station.
    unused = dict.fromkeys(BART_NON_MOS, _NO_EQUATION)
    summer_maxima = unused | dict(zip(BART_NON_MOS, steps, strict=False))

    def read_file(name: str) -> Mapping[str, BartEquation]:
        return summer_maxima if name == "SUMMERMAX" else unused

    forecasts = []
    for day in days().values():
        form = Preformat(7, 15, 10, {s: (day.get(s, _BLANK),) * PERIODS for s in BART_MOS})
        made = bart(form, read_file, Printer(IEEE, str), BartAudit(form))
        forecasts.append([made.by_station[place][0] for place in BART_NON_MOS[: len(steps)]])
    return {
        station: [
            math.dist(step, [day[station] for day in days().values()]) / math.sqrt(len(step))
            for step in zip(*forecasts, strict=True)
        ]
        for station in MWBART_NON_MOS
    }


def fitted_columns(figure_4: Figure) -> list[int]:
    """The numbers of the columns of Figure 2a that all four of Figure 4's equations fit."""
    limits = [MOST_ERROR * figure_4.value(step, "SYX") for step in STEPS]
    return [
        MWBART_NON_MOS.index(station) + 1
        for station, rms in errors(equations(figure_4)).items()
        if all(error <= limit for error, limit in zip(rms, limits, strict=True))
    ]


def _figure_2a(figure: Figure, machine: str) -> dict[Cell, Computed]:
    found = " and ".join(f"{number:02}" for number in fitted_columns(figures()["BART-4"]))
    return {("SJC", "column"): Computed(found or "none", Basis.FROM_FIGURE)}


def _figure_2b(figure: Figure, machine: str) -> dict[Cell, Computed]:
    """Each of Figure 2a's low values, set beside the first free place that could hold it."""
    cells = {}
    for station in next(iter(days().values())):
        free = iter(figure.rows)
        for value in sorted(day[station] for day in days().values()):
            if value < figure.value(figure.rows[-1], station):
                row = next(row for row in free if figure.value(row, station) >= value)
                cells[row, station] = Computed(f"{value}.", Basis.ARITHMETIC)
    return cells


def _figure_c6(figure: Figure, machine: str) -> dict[Cell, Computed]:
    table, cells = figures()["BART-T1"], {}
    for station, season in figure.scan:
        percent = table.value(season, station)
        slack = (figure.last_digit((station, season)) + table.last_digit((season, station))) / 2
        bounds = percent - slack, percent + slack
        cells[station, season] = Computed(f"{percent:.1f}", Basis.ARITHMETIC, bounds)
    return cells


def _means(figure: Figure) -> dict[Cell, Computed]:
    parts: dict[Cell, list[Cell]] = {}
    for extreme in ("min", "max"):
        *seasons, means = (row for row in figure.rows if row.startswith(extreme))
        parts |= {(row, _MEAN): [(row, each) for each in MWBART_NON_MOS] for row in seasons}
        parts |= {(means, each): [(row, each) for row in seasons] for each in figure.columns}
    whole = (pair for pair in parts.items() if all(term in figure.scan for term in pair[1]))
    return {cell: within_rounding(figure, cell, mean, *terms) for cell, terms in whole}


def _table(column: str, scale: float) -> Check:
    """A table's means, and the one cell that is also in a column of Figure 4."""

    def compute(figure: Figure, machine: str) -> dict[Cell, Computed]:
        printed = figures()["BART-4"]
        best = max(printed.rows, key=lambda step: printed.value(step, "RV"))
        san_jose = Computed(f"{scale * printed.value(best, column):g}", Basis.ARITHMETIC)
        return _means(figure) | {_SAN_JOSE: san_jose}

    return Check(compute)


CHECKS = {
    "BART-2a": Check(_figure_2a),
    "BART-2b": Check(_figure_2b),
    "BART-C6": Check(_figure_c6),
    "BART-T1": _table("RV", 100),
    "BART-T2": _table("SYX", 1),
}
