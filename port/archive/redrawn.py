"""Figures of EPA-660/2-73-003 of which the scan keeps only the caption, drawn again."""

from dataclasses import dataclass

from port.archive.chart import Chart
from port.core.notices import Notice
from port.programs.equils import run_equils
from port.programs.routines.block_data import BC, EA, RSR, Axis, Table

REPORT = "EPA-660/2-73-003"

_WIND_DECK = "&IN HS1=0.,DHS=750.,HS2=3000.,W1=1.,DW=1.,W2=20. &END"
_SUN_DECK = "&IN HS1=0.,DHS=125.,HS2=3000.,W1=2.,DW=4.,W2=18. &END"
_LABELS = {"HS": "Solar radiation HS [Btu/ft²/day]", "W": "Wind speed W [mph]"}


@dataclass(frozen=True)
class Redrawn:
    number: int
    title: str
    page: str
    source: str
    chart: Chart
    deck: str = ""
    warnings: tuple[Notice, ...] = ()


def redrawn() -> list[Redrawn]:
    return [*_tables(), *_sensitivities()]


def _tables() -> list[Redrawn]:
    air = "Air temperature TA [°F]"
    source = (
        "The dots are the table {} in BLOCK DATA, and the programs join them by straight lines."
    )
    brunt = _of_table(BC.transposed(), air, "BRUNTC", "Measured over clear-sky radiation")
    vapour = _of_table(EA.transposed(), air, "EA [mm Hg]", "Relative humidity RH [%]")
    reflectivity = _of_table(RSR, "Solar angle SA [°]", "RSR", "Cloud cover CC [tenths]")
    return [
        Redrawn(2, "Brunt's coefficient", "15", source.format("BC"), brunt),
        Redrawn(3, "the vapour pressure of the air", "16", source.format("EA"), vapour),
        Redrawn(4, "the reflectivity of water", "17", source.format("RSR"), reflectivity),
    ]


def _of_table(table: Table, x_label: str, y_label: str, legend: str) -> Chart:
    """A curve for each row."""
    rows = ([float(word) for word in row.split()] for row in table.rows.strip().splitlines())
    names = (f"{value:g}" for value in _points(table.y))
    return Chart(x_label, y_label, legend, _points(table.x), dict(zip(names, rows, strict=True)))


def _points(axis: Axis) -> list[float]:
    return [axis.first + n * axis.step for n in range(axis.size)]


def _sensitivities() -> list[Redrawn]:
    return [
        _slope(25, "wind speed", "64", _WIND_DECK, "W", "HS", "°F per mph"),
        _slope(26, "solar radiation", "65", _SUN_DECK, "HS", "W", "°F per Btu/ft²/day"),
    ]


def _slope(
    number: int, subject: str, page: str, deck: str, along: str, family: str, unit: str
) -> Redrawn:
    """EQUILS's slope of E with one input, as a curve for each value of another."""
    result = run_equils(deck.encode())
    columns, inputs = result.cases[0].columns, result.cases[0].inputs
    slopes = columns[f"dE_d{along}"]
    chart = Chart(
        _LABELS[along],
        f"dE/d{along} [{unit}]",
        _LABELS[family],
        sorted(set(columns[along].tolist())),
        {
            f"{value:g}": slopes[columns[family] == value].tolist()
            for value in sorted(set(columns[family].tolist()))
        },
    )
    source = (
        "The dots are EQUILS's slopes. The report gives neither the ranges nor the other inputs, "
        "so we chose the ranges and what runs along the bottom, and kept EQUILS's defaults: air of "
        "{TA1:g} °F, humidity of {RH1:g}%, {CC1:g} tenths of cloud, the sun {SA:g}° high, and "
        "HSC of {HSC:g} Btu/ft²/day. EQUILS takes the slopes of its tables at the nearest column "
        "below, so a curve can have steps."
    ).format_map(inputs)
    title = f"the sensitivity of E to {subject}"
    return Redrawn(number, title, page, source, chart, deck, result.warnings)
