"""What EPA-660/2-73-003 says of its programs outside a whole printout: defaults, bounds, scales."""

import numpy as np

from port.archive.check import Check
from port.archive.published import Figure
from port.archive.verdicts import Basis, Cell, Computed
from port.fortran.namelist import Group
from port.programs.equils import run_equils
from port.programs.jobs.sweep import IN
from port.programs.jobs.temps import PLOT, THERMOS_TEMPS
from port.programs.routines.eqplt import PLOTS
from port.programs.solr import run_solr
from port.programs.thermos import run_thermos
from port.weather.tapes.deck280 import write_deck280
from port.weather.tapes.tape_hours import HOURS_A_DAY, TapeHours
from port.weather.tapes.tdf14 import write_tdf14

_LISTINGS_NAMES = {"WSMULT": "WMULT", "ALPRME": "A1PRME"}
_TABLE_8_DECK = {
    key: value
    for name, first, step, last in (
        ("TA", 50, 10, 100),
        ("HS", 0, 500, 3000),
        ("RH", 10, 10, 90),
        ("CC", 0, 2, 10),
        ("W", 2, 3, 20),
    )
    for key, value in ((f"{name}1", first), (f"D{name}", step), (f"{name}2", last))
}
_STATION = 1
_NOON = 12


def _defaults(group: Group) -> Check:
    def compute(figure: Figure, machine: str) -> dict[Cell, Computed]:
        defaults, cells = group.defaults(), {}
        for row in figure.rows:
            default = np.atleast_1d(defaults[_LISTINGS_NAMES.get(row, row)])
            text = " ".join(f"{value:g}" for value in np.unique(default))
            exactly = float(default[0]), float(default[0])  # a default is not rounded for print
            cells[row, "value"] = Computed(text, Basis.ECHOED, exactly)
            cells[row, "repeat"] = Computed(str(len(default)), Basis.ECHOED)
        return cells

    return Check(compute)


def _table_8(figure: Figure, machine: str) -> dict[Cell, Computed]:
    """A bound agrees if no slope passes it. Slopes of nothing would too, hence the tenfold."""
    (case,), cells = run_equils(_TABLE_8_DECK, machine=machine).cases, {}
    for cell in figure.scan:
        steepest = float(np.abs(case.columns[f"dE_d{cell[0]}"]).max())
        bounds = steepest, 10 * steepest
        cells[cell] = Computed(f"{steepest:.2f}", Basis.FROM_FIGURE, bounds)
    return cells


def tapes_with_peak(peak: int) -> tuple[bytes, bytes]:
    """Synthetic tapes with `peak` noons alike, then one that differs, then none that is valid."""
    days = np.arange("1952-07", "1952-10", dtype="datetime64[D]")
    wind, temperature, humidity, cloud, radiation, elevation, extraterrestrial = (
        np.full((len(days), HOURS_A_DAY), float(value)) for value in (10, 70, 50, 5, 200, 60, 100)
    )
    other = 1 + peak  # THERMOS spends the first day on lining up the tapes
    temperature[other], radiation[other] = 80, 300
    wind[other + 1 :] = np.nan
    weather = wind, temperature, humidity, cloud, radiation, elevation, extraterrestrial
    hours = TapeHours(_STATION, days, *weather)
    return write_tdf14(hours), run_solr(write_deck280(hours)).tape


def _scale(name: str) -> Check:
    """The report says that a plot's scale runs up to its peak, so the last label is taken as it."""
    (title,) = (plot.title for plot in PLOTS if plot.name == name)
    deck = {"ISURF": _STATION, "ISLST": _STATION, "IYAR": 52, "IYEAR": 1, "IPTN": PLOT}
    window = {"MHOUR": _NOON, "NHOUR": _NOON}
    only = {"IPLOT": tuple(int(plot.name == name) for plot in PLOTS)}

    def compute(figure: Figure, machine: str) -> dict[Cell, Computed]:
        tapes = tapes_with_peak(int(figure.value(figure.rows[-1], "value")))
        printout = str(run_thermos(deck | window | only, *tapes, machine=machine).listing)
        labels = printout.partition(title)[2].partition("OCCURRENCE")[2].split()
        return {
            cell: Computed(label, Basis.FROM_FIGURE)
            for cell, label in zip(figure.scan, labels, strict=False)
        }

    return Check(compute)


CHECKS = {
    "EPA-8": Check(_table_8),
    "EPA-TA4": _defaults(THERMOS_TEMPS),
    "EPA-TA7": _defaults(IN),
    "A-8": _scale("E"),
    "A-13": _scale("HS"),
}
