"""The tables of EPA-660/2-73-003 that go with Spearman's test: 3 to 5, and A-6.

The plots' captions count the points of the same runs, and are checked here too.
"""

from port.archive.check import Check, Printout
from port.archive.published import Figure, figures
from port.archive.significance import critical_r, critical_t
from port.archive.table_printouts import read_captions, read_tables_3_and_4
from port.archive.verdicts import Basis, Cell, Computed

_RUN_OF_A18 = "Boston 11-14 2"


def _critical_values(counts: Figure) -> dict[Cell, Computed]:
    values = {row: critical_r(counts.value(row, "points")) for row in counts.rows}
    return {(row, "critical"): Computed(f"{r:.4f}", Basis.ARITHMETIC) for row, r in values.items()}


def _tables_3_and_4(figure: Figure, machine: str) -> dict[Cell, Computed]:
    printout, cells = figures()["A-18"], _critical_values(figure)
    for pair in printout.rows:
        if pair in figure.columns:
            coefficient = printout.value(pair, "coefficient")
            cells[_RUN_OF_A18, pair] = Computed(f"{coefficient:.4f}", Basis.ARITHMETIC)
    return cells


def _captions(figure: Figure, machine: str) -> dict[Cell, Computed]:
    """Find each caption's count where the report gives it for the same run a second time."""
    tables, cells = figures()["EPA-3-4"], {}
    for row in figure.rows:
        run = row.partition(" ")[2]
        first = next(each for each in figure.rows if each.endswith(f" {run}"))
        if run.endswith(" 2"):  # the tables' runs of ten years took only every fifth hour
            cells[row, "points"] = Computed(tables.reading((run, "points")), Basis.ARITHMETIC)
        elif first != row:
            cells[row, "points"] = Computed(figure.reading((first, "points")), Basis.ARITHMETIC)
    return cells


def _table_5(figure: Figure, machine: str) -> dict[Cell, Computed]:
    return _critical_values(figures()["EPA-5"])


def _table_a6(figure: Figure, machine: str) -> dict[Cell, Computed]:
    return {
        (row, level): Computed(f"{critical_t(float(level), float(row)):.5f}", Basis.ARITHMETIC)
        for row, level in figure.scan
    }


CHECKS = {
    "EPA-3-4": Check(_tables_3_and_4, Printout.of_table(read_tables_3_and_4)),
    "EPA-captions": Check(_captions, Printout.of_table(read_captions)),
    "EPA-5-critical": Check(_table_5),
    "EPA-TA6": Check(_table_a6),
}
