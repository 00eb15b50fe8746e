"""What EPA-660/2-73-003 still lets us check of THERMOS and PORTP, on synthetic tapes."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from port.archive.check import Check
from port.archive.published import Figure
from port.archive.verdicts import Basis, Cell, Computed
from port.bundled import GOLDEN
from port.fortran.format import Format
from port.fortran.machine import machine_named
from port.fortran.real import Array, Real
from port.programs.jobs.tape_results import TapeCase
from port.programs.portp import run_portp
from port.programs.routines.ssp import chi_square, smirn, student_t
from port.programs.solr import run_solr
from port.programs.thermos import run_thermos
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.deck280 import write_deck280
from port.weather.tapes.tape_hours import HOURS_A_DAY, TapeHours
from port.weather.tapes.tdf14 import write_tdf14

_STATION = 1
_DECK = {"ISURF": _STATION, "ISLST": _STATION, "IYAR": 52}
_A14_DECK = {"NHIST": (2, 3, 4, 5), "MHIST": (5, 5, 2, 100), "MBASE": (50, 15, 0, 0)}
_A14_TABLES = ("RH", "CC", "HS")
_MISSING_CLASS = 9


def _complete(first: str, after_last: str) -> TapeHours:
    """Unchanging synthetic weather with no hour missing."""
    days = np.arange(first, after_last, dtype="datetime64[D]")
    return TapeHours(_STATION, days, *(np.full((len(days), HOURS_A_DAY), 5.0) for _ in range(7)))


def _two_years() -> TapeHours:
    return _complete("1952-07", "1954-07")


@cache
def _tapes_of_a14() -> tuple[bytes, bytes]:
    """Surface and solar tapes whose window holds the figure's counts."""
    counts = np.loadtxt(GOLDEN / "published/epa/A-14-counts.txt", dtype=int).reshape(3, 10, 9)
    hours = _two_years()
    _, month, _ = hours.dates()
    window = np.ix_(np.flatnonzero((month >= 6) & (month <= 8))[1:154], np.arange(11, 15))

    def filled(classes: Array, place: int) -> Array:
        values = _A14_DECK["MBASE"][place] + _A14_DECK["MHIST"][place] * classes
        table = hours.wind.copy()
        table[window] = np.where(classes == _MISSING_CLASS, np.nan, values).reshape(-1, 4)
        return table

    temperature = np.repeat(np.arange(9), counts[0].sum(axis=0))
    others = [np.repeat(np.tile(np.arange(10), 9), table.T.ravel()) for table in counts]
    ta, rh, cc, hs = (filled(c, place) for place, c in enumerate([temperature, *others]))
    hours = replace(hours, temperature=ta, humidity=rh, cloud=cc, radiation=hs)
    return write_tdf14(hours), run_solr(write_deck280(hours)).tape


def _on_complete_tape(machine: str, **deck: Any) -> TapeCase:
    return run_thermos(_DECK | deck, write_tdf14(_two_years()), machine=machine).cases[0]


def _on_a14_tapes(machine: str, option: int) -> TapeCase:
    deck = _DECK | _A14_DECK | {"IPTN": option}
    return run_thermos(deck, *_tapes_of_a14(), machine=machine).cases[0]


def _consistent(value: Real | float, descriptor: str, machine: str) -> Computed:
    (text,) = Format(f"({descriptor})").write(machine_named(machine), value)
    return Computed(text.strip(), Basis.FROM_FIGURE)


def _span(first: str, last: str, text: str) -> dict[str, int]:
    return dict(zip((first, last), map(int, text.split("-")), strict=True))


def _a14_points(figure: Figure, machine: str) -> dict[Cell, Computed]:
    case = _on_complete_tape(machine, IPTN=2, NHIST=(2, 3), MHIST=(5, 5))
    return {(figure.rows[0], "points"): Computed(str(case.points), Basis.COMPUTED)}


def _a14(figure: Figure, machine: str) -> dict[Cell, Computed]:
    tables = _on_a14_tapes(machine, 2).tables
    assert tables is not None
    rows: dict[str, Any] = {"mean class": [tables.mean_class], "frequency": tables.frequencies}
    for name, pair in zip(_A14_TABLES, tables.pairs, strict=True):
        for row, percentages in enumerate(np.column_stack([pair.percentages, pair.factors]), 1):
            rows[f"{name} {row}"] = percentages
        rows[f"{name} mean"] = pair.mean_classes
    return {
        (row, str(column)): _consistent(value, "I10" if row == "frequency" else "F10.2", machine)
        for row, values in rows.items()
        for column, value in enumerate(values, 1)
    }


def _point_counts(prefix: str, machine: str, **deck: Any) -> dict[Cell, Computed]:
    return {
        (f"{prefix}{fit.variable}", column): Computed(str(count), Basis.FROM_FIGURE)
        for fit in _on_complete_tape(machine, IPTN=4, **deck).fits
        for column, count in (("for mean", fit.points_for_mean), ("for test", fit.points_for_test))
    }


def _a16(figure: Figure, machine: str) -> dict[Cell, Computed]:
    real = machine_named(machine).real
    cells = _point_counts("", machine, NHIST=(2, 3, 4), IINT=10)
    for row in figure.rows:
        z, half = figure.value(row, "Z"), figure.last_digit((row, "Z")) / 2
        low, prob, high = (1.0 - smirn(real.of(z + shift)) for shift in (half, 0, -half))
        bounds = float(low), float(high)
        cells[row, "PROB"] = _consistent(prob, "E15.4", machine)._replace(bounds=bounds)
    return cells


def _a18(figure: Figure, machine: str) -> dict[Cell, Computed]:
    real, points = machine_named(machine).real, _on_a14_tapes(machine, 3).points
    cells = {("all", "points"): Computed(str(points), Basis.FROM_FIGURE)}
    for row in figure.rows:
        # Eight digits name one machine number, which is the nearest to them.
        printed = real.nearest(np.array(figure.value(row, "coefficient")))
        if row == "all":
            significance = chi_square(printed, len(_A14_DECK["NHIST"]), points)
        else:
            significance = student_t(printed, points)
        cells[row, "significance"] = _consistent(significance, "E20.8", machine)
    return cells


def _table_5(figure: Figure, machine: str) -> dict[Cell, Computed]:
    deck = [
        {"IPTN": 3, "NHIST": (1, 2), "IYEAR": 1}
        | _span("MNTH1", "MNTH2", months)
        | _span("MHOUR", "NHOUR", hours)
        for months, hours in map(str.split, figure.rows)
    ]
    cases = run_portp(deck, write_deck144(_complete("1963", "1964")), machine=machine).cases
    return {
        (row, "points"): Computed(str(c.points), Basis.COMPUTED)
        for row, c in zip(figure.rows, cases, strict=True)
    }


def _table_6(figure: Figure, machine: str) -> dict[Cell, Computed]:
    cells: dict[Cell, Computed] = {}
    for hours in dict.fromkeys(row.split()[0] for row in figure.rows):
        window = _span("MHOUR", "NHOUR", hours)
        cells |= _point_counts(f"{hours} ", machine, NHIST=(1, 2, 3, 4), IINT=5, **window)
    return cells


CHECKS = {
    "A-14-points": Check(_a14_points),
    "A-14": Check(_a14),
    "A-16": Check(_a16),
    "A-18": Check(_a18),
    "EPA-5": Check(_table_5),
    "EPA-6": Check(_table_6),
}
