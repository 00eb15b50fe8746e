"""Sets computed values beside published ones and gives each its verdict."""

from decimal import ROUND_HALF_UP, Context

from port.archive import advection_checks, bart_checks, pop_checks, sweep_checks, tape_checks
from port.archive.check import Check
from port.archive.published import Figure, figure_named, figures, number
from port.archive.verdicts import Cell, Comparison, Computed, Value, Verdict
from port.errors import InputError
from port.reading import Source, read_text

CHECKS: dict[str, Check] = (
    sweep_checks.CHECKS
    | tape_checks.CHECKS
    | bart_checks.CHECKS
    | pop_checks.CHECKS
    | advection_checks.CHECKS
)
_ZERO_PLACES = number("0.0000")


def reproduce(*, machine: str = "ibm360") -> tuple[Comparison, ...]:
    """Recompute every bundled figure and compare it with the scan."""
    return tuple(_compare(figure, _computed(figure, machine)) for figure in figures().values())


def diff(figure: str, printout: Source) -> Comparison:
    """Compare anyone's printout with a published figure, value by value."""
    published = figure_named(figure)
    read = CHECKS[published.name].read if published.name in CHECKS else None
    if read is None:
        raise InputError(f"{published.name} is not a printout; `wxport diff` lists those that are")
    text = read_text(printout)
    cells = read(published, text.lines())
    if not cells.keys() & published.scan.keys():
        raise InputError(f"{text.name}: holds nothing of {published.title}")
    ours = _computed(published, "ibm360")
    theirs = {
        cell: Computed(printed, derived=cell in ours and ours[cell].derived)
        for cell, printed in cells.items()
    }
    return _compare(published, theirs, absent=Verdict.DIFFERS)


def printouts() -> list[Figure]:
    """The figures that `diff` takes."""
    return [figures()[name] for name, check in CHECKS.items() if check.read]


def _computed(figure: Figure, machine: str) -> dict[Cell, Computed]:
    return CHECKS[figure.name].compute(figure, machine) if figure.name in CHECKS else {}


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
        verdict = Verdict.CONSISTENT if computed.derived else best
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
