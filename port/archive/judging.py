"""Gives one published value its verdict."""

from decimal import ROUND_HALF_UP, Context

from port.archive.published import Figure, number
from port.archive.verdicts import Basis, Cell, Computed, Value, Verdict

_ZERO_PLACES = number("0.0000")


def judge(
    figure: Figure,
    cell: Cell,
    computed: Computed | None,
    *,
    may_equal_scan: bool = False,
    close: tuple[float, float] | None = None,
) -> Value:
    """Set a computed value beside the scan and its errata.

    With `may_equal_scan`, a value that repeats a known misread agrees too. A value that does not
    agree is close if it lies in the range `close`, which is given about the published value.
    """
    scan = figure.scan[cell]
    erratum = figure.errata.get(cell)
    if erratum and erratum.scan != scan:
        erratum = None
    misread = erratum.reading if erratum and not erratum.is_open else None
    open_reading = erratum.reading if erratum and erratum.is_open else None
    published = misread or scan
    bounds = computed.bounds if computed else None
    if computed is None:
        verdict = Verdict.LOST
    elif agrees(computed, published):
        verdict = Verdict.MISREAD if misread else Verdict.REPRODUCED
    elif may_equal_scan and (computed.text == scan or agrees(computed, scan)):
        verdict = Verdict.REPRODUCED
    elif open_reading and agrees(computed, open_reading):
        verdict = Verdict.OPEN
    elif close and close[0] <= float(number(computed.text)) <= close[1]:
        verdict, bounds = Verdict.CLOSE, close
    elif close and open_reading and _as_near(computed.text, open_reading, close):
        verdict = Verdict.OPEN
    else:
        verdict, bounds = Verdict.DIFFERS, close or bounds
    agreeing = verdict in (Verdict.MISREAD, Verdict.REPRODUCED)
    if computed and agreeing and computed.basis != Basis.COMPUTED:
        verdict = Verdict.CONSISTENT
    unequal = verdict in (Verdict.CLOSE, Verdict.DIFFERS)
    return Value(
        *cell,
        published=scan,
        computed=computed and computed.text,
        verdict=verdict,
        reading=misread,
        evidence=erratum.evidence if erratum else None,
        bounds=bounds,
        basis=computed.basis if computed else None,
        difference=_difference(computed.text, published) if computed and unequal else None,
    )


def agrees(computed: Computed, published: str) -> bool:
    """Tell whether a value is equal to every published digit.

    FORTRAN G's `0.0` stands for a zero in all the places of its field.
    """
    theirs, ours = number(published), number(computed.text)
    if not (theirs.is_finite() and ours.is_finite()) or abs(ours.adjusted()) > 99:
        return False
    if computed.bounds:
        return computed.bounds[0] <= float(theirs) <= computed.bounds[1]
    if published == "0.0" and "E" in computed.text.upper():
        return ours == 0
    places = _ZERO_PLACES if published == "0.0" else theirs
    return ours.quantize(places, context=Context(prec=200, rounding=ROUND_HALF_UP)) == theirs


def _as_near(text: str, reading: str, close: tuple[float, float]) -> bool:
    """Tell whether a value is as near to an open value's other reading as `close` is wide."""
    gap = _difference(text, reading)
    return gap is not None and abs(gap) <= (close[1] - close[0]) / 2


def _difference(text: str, published: str) -> float | None:
    ours, theirs = number(text), number(published)
    if ours.is_finite() and theirs.is_finite() and abs(ours.adjusted()) <= 99:
        return float(ours - theirs)
    return None
