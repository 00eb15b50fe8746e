"""Sets computed values beside published ones and gives each its verdict."""

from decimal import ROUND_HALF_UP, Context

from port.archive.check import Check
from port.archive.checks import CHECKS
from port.archive.published import Figure, figure_named, figures, number
from port.archive.verdicts import Basis, Cell, Comparison, Computed, Value, Verdict
from port.errors import InputError
from port.reading import Source, read_text

_ZERO_PLACES = number("0.0000")


def reproduce(*names: str, machine: str = "ibm360") -> tuple[Comparison, ...]:
    """Recompute the named figures, or all of them, and compare each with the scan."""
    chosen = [figure_named(name) for name in names] or figures().values()
    return tuple(_compare(figure, _computed(figure, machine)) for figure in chosen)


def diff(figure: str, printout: Source) -> Comparison:
    """Compare anyone's printout with a published figure, value by value."""
    published = figure_named(figure)
    if published not in printouts():
        raise InputError(f"{published.name} is not a printout; `wxport diff` lists those that are")
    text = read_text(printout)
    cells = _read(published, text.lines())
    if not cells.keys() & published.scan.keys():
        raise InputError(f"{text.name}: holds nothing of {published.title}")
    return _compare(published, cells, absent=Verdict.DIFFERS)


def printouts() -> list[Figure]:
    """The figures that `diff` takes."""
    return [figures()[name] for name, check in CHECKS.items() if check.printout]


def _read(figure: Figure, lines: list[str]) -> dict[Cell, Computed]:
    printout = CHECKS[figure.name].printout
    assert printout is not None
    cells = printout.read(figure, lines)
    return {c: Computed(text, basis) for c, text in cells.items() if (basis := printout.basis(c))}


def _computed(figure: Figure, machine: str) -> dict[Cell, Computed]:
    check = CHECKS.get(figure.name, Check())
    cells = check.compute(figure, machine) if check.compute else {}
    if check.printout:
        cells |= _read(figure, str(check.printout.run(machine)).splitlines())
    return cells


def _compare(
    figure: Figure, computed: dict[Cell, Computed], absent: Verdict = Verdict.LOST
) -> Comparison:
    values = tuple(_judge(figure, cell, computed.get(cell), absent) for cell in figure.scan)
    return Comparison(
        figure.name,
        figure.report,
        figure.title,
        figure.method,
        figure.lost,
        values,
        figure.recorded,
        page=figure.page,
    )


def _judge(figure: Figure, cell: Cell, computed: Computed | None, absent: Verdict) -> Value:
    scan = figure.scan[cell]
    erratum = figure.errata.get(cell)
    if erratum and erratum.scan != scan:
        erratum = None
    misread = erratum.reading if erratum and not erratum.is_open else None
    if computed is None:
        verdict = absent
    elif agrees(computed, misread or scan):
        best = Verdict.MISREAD if misread else Verdict.REPRODUCED
        verdict = best if computed.basis == Basis.COMPUTED else Verdict.CONSISTENT
    elif erratum and erratum.is_open and agrees(computed, erratum.reading):
        verdict = Verdict.OPEN
    else:
        verdict = Verdict.DIFFERS
    return Value(
        *cell,
        published=scan,
        computed=computed and computed.text,
        verdict=verdict,
        reading=misread,
        evidence=erratum.evidence if erratum else None,
        bounds=computed.bounds if computed else None,
        basis=computed.basis if computed else None,
    )


def agrees(computed: Computed, published: str) -> bool:
    """Equal to every published digit. FORTRAN G's `0.0` stands for a zero in all its places."""
    theirs, ours = number(published), number(computed.text)
    if not (theirs.is_finite() and ours.is_finite()) or abs(ours.adjusted()) > 99:
        return False
    if computed.bounds:
        return computed.bounds[0] <= float(theirs) <= computed.bounds[1]
    places = _ZERO_PLACES if published == "0.0" else theirs
    return ours.quantize(places, context=Context(prec=200, rounding=ROUND_HALF_UP)) == theirs
