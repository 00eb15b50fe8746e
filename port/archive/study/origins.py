"""Which run of the study printed each value, and from which of its variables."""

from enum import Enum, auto
from typing import NamedTuple

from port.archive.published import Figure
from port.archive.study.sites import BOSTON, FRESNO, PORTLAND, SITES, StudySite
from port.archive.verdicts import Basis, Cell
from port.programs.jobs.temps import CLASSES, FIT, INDEPENDENCE, PLOT

WIND, TEMPERATURE, HUMIDITY, CLOUD, RADIATION = range(1, 6)
SURFACE = (WIND, TEMPERATURE, HUMIDITY, CLOUD)

_SUMMER, _MIDDAY = (6, 8), (11, 14)
_TEST_RUN = (TEMPERATURE, HUMIDITY, CLOUD, RADIATION)
_CLASS_TABLES = {"RH": HUMIDITY, "CC": CLOUD, "HS": RADIATION}


class Statistic(Enum):
    POINTS = auto()
    SPLIT = auto()
    """How many of a variable's points gave its mean, or were tested."""
    MOMENT = auto()
    """A mean or a standard deviation."""
    Z = auto()
    PROBABILITY = auto()
    CORRELATION = auto()
    SIGNIFICANCE = auto()
    """Student's t of a correlation, or the chi-square of Kendall's W."""
    CLASS_HOURS = auto()
    CLASS_SHARE = auto()
    MEAN_CLASS = auto()
    LEVEL = auto()
    """The value that E exceeds in 5 percent of the hours."""


_FIT_COLUMNS = {
    "for mean": Statistic.SPLIT,
    "for test": Statistic.SPLIT,
    "mean": Statistic.MOMENT,
    "deviation": Statistic.MOMENT,
    "Z": Statistic.Z,
    "PROB": Statistic.PROBABILITY,
    "ERR": Statistic.PROBABILITY,
}


class StudyCase(NamedTuple):
    """One case of a bundled deck."""

    deck: str
    site: StudySite
    option: int
    months: tuple[int, int]
    hours: tuple[int, int]
    years: int


class Origin(NamedTuple):
    case: StudyCase
    statistic: Statistic
    variables: tuple[int, ...]


def origin(figure: Figure, cell: Cell) -> Origin | None:
    """Find where a value came from, or None if it does not depend on the study's weather."""
    find = _ORIGINS.get(figure.name)
    return find(*cell) if find else None


def basis_in_the_study(figure: Figure, cell: Cell) -> Basis:
    """Say what a value's agreement rests on when it comes from the report's own data."""
    source = origin(figure, cell)
    if source and source.statistic == Statistic.SPLIT:  # IINT was inferred from these very counts
        return Basis.FROM_FIGURE
    return Basis.ARITHMETIC if cell[1] == "critical" else Basis.COMPUTED


def _span(text: str) -> tuple[int, int]:
    first, last = map(int, text.split("-"))
    return first, last


def _tables_3_and_4(row: str, column: str) -> Origin | None:
    name, hours, years = row.split()
    deck = "table_3.nml" if SITES[name] is BOSTON else "table_4.nml"
    case = StudyCase(deck, SITES[name], INDEPENDENCE, _SUMMER, _span(hours), int(years))
    if column == "points":
        return Origin(case, Statistic.POINTS, (*SURFACE, RADIATION))
    return None if column == "critical" else Origin(case, Statistic.CORRELATION, _span(column))


def _table_5(row: str, column: str) -> Origin:
    months, hours = map(_span, row.split())
    case = StudyCase("table_5.nml", PORTLAND, INDEPENDENCE, months, hours, 1)
    if column == "points":
        return Origin(case, Statistic.POINTS, SURFACE)
    return Origin(case, Statistic.CORRELATION, _span(column))


def _table_6(row: str, column: str) -> Origin:
    hours, variable = row.split()
    case = StudyCase("table_6.nml", FRESNO, FIT, _SUMMER, _span(hours), 2)
    return Origin(case, _FIT_COLUMNS[column], (int(variable),))


def _plot_of_e(name: str, hours: str, years: str) -> StudyCase:
    deck = f"table_7_{name.lower()}.nml"
    return StudyCase(deck, SITES[name], PLOT, _SUMMER, _span(hours), int(years))


def _table_7(row: str, column: str) -> Origin:
    hours, years, _ = column.replace(",", "").split()
    return Origin(_plot_of_e(row, hours, years), Statistic.LEVEL, (*SURFACE, RADIATION))


def _captions(row: str, column: str) -> Origin | None:
    _, name, hours, years = row.split()
    if hours == "16-19":  # the captions' entry in figures.toml says why these runs are not known
        return None
    return Origin(_plot_of_e(name, hours, years), Statistic.POINTS, (*SURFACE, RADIATION))


def _test_run(option: int) -> StudyCase:
    return StudyCase("figure_a1.nml", BOSTON, option, _SUMMER, _MIDDAY, 2)


def _figure_a14(row: str, column: str) -> Origin | None:
    case, table = _test_run(CLASSES), row.split()[0]
    if column == "echo":
        return None
    if row == "mean class":
        return Origin(case, Statistic.MEAN_CLASS, (TEMPERATURE,))
    if row == "frequency":
        return Origin(case, Statistic.CLASS_HOURS, (TEMPERATURE,))
    if table == "subset":
        return Origin(case, Statistic.CLASS_HOURS, _TEST_RUN)
    statistic = Statistic.MEAN_CLASS if row.endswith("mean") else Statistic.CLASS_SHARE
    return Origin(case, statistic, (TEMPERATURE, _CLASS_TABLES[table]))


def _figure_a16(row: str, column: str) -> Origin | None:
    if column not in _FIT_COLUMNS:
        return None
    return Origin(_test_run(FIT), _FIT_COLUMNS[column], (int(row),))


def _figure_a18(row: str, column: str) -> Origin | None:
    statistics = {
        "points": Statistic.POINTS,
        "coefficient": Statistic.CORRELATION,
        "significance": Statistic.SIGNIFICANCE,
    }
    if column not in statistics:
        return None
    variables = _TEST_RUN if row == "all" else _span(row)
    return Origin(_test_run(INDEPENDENCE), statistics[column], variables)


_ORIGINS = {
    "EPA-3-4": _tables_3_and_4,
    "EPA-5": _table_5,
    "EPA-6": _table_6,
    "EPA-7": _table_7,
    "EPA-captions": _captions,
    "A-14": _figure_a14,
    "A-16": _figure_a16,
    "A-18": _figure_a18,
}
