"""Sets computed values beside published ones and gives each its verdict."""

import re
from dataclasses import replace
from decimal import ROUND_HALF_UP, Context

from port.archive.check import Check, Printout
from port.archive.checks import CHECKS
from port.archive.copied_text import cleaned, read_printout
from port.archive.echoes import heading_of
from port.archive.published import Figure, figure_named, figures, number
from port.archive.verdicts import Basis, Cell, Comparison, Comparisons, Computed, Value, Verdict
from port.errors import InputError, Notice, counted
from port.fortran.machine import machine_named
from port.fortran.printer import Listing
from port.reading import Source, Text
from port.results import public

_ZERO_PLACES = number("0.0000")


@public
def reproduce(*names: str, machine: str = "ibm360") -> Comparisons:
    """Recompute published figures, and compare each with the scan.

    Parameters
    ----------
    *names : str
        The figures, such as "A-30". Without a name, all are compared.
    machine : str
        "ibm360" for the arithmetic of 1973, or "ieee" for today's.

    Returns
    -------
    Comparisons
        A comparison for each figure.

    Examples
    --------
    >>> import port
    >>> port.reproduce("A-30", "A-33")
    Comparisons of 2 figures: 128 computed
    """
    machine_named(machine)
    chosen = [figure_named(name) for name in names] or figures().values()
    printed: dict[str, list[str]] = {}  # by command, since one run can print several figures
    return Comparisons(_reproduced(figure, machine, printed) for figure in chosen)


@public
def diff(figure: str, printout: Source | Listing) -> Comparison:
    """Compare anyone's printout with a published figure, value by value.

    Parameters
    ----------
    figure : str
        The figure's name, such as "A-30". `wxport diff` lists them.
    printout : path, bytes, file or Listing
        What a program printed, on any compiler.

    Returns
    -------
    Comparison

    Examples
    --------
    >>> import port
    >>> comparison = port.diff("A-30", port.run_equil("figure_a29.nml").printout)
    >>> comparison.differs, comparison.counts["reproduced"], comparison.counts["misread"]
    (False, 30, 2)
    """
    published = figure_named(figure)
    check = printouts().get(published.name)
    if check is None:
        raise InputError(f"{published.name} is not a printout; `wxport diff` lists those that are")
    text = read_printout(printout)
    values = _printed_values(published, check, text.lines, may_equal_scan=True)
    if not any(value.computed for value in values):
        raise InputError(f"{text.name}: holds nothing of {published.title}")
    wording, notices = _wording(published, text.lines), text.notices
    if wording and not any(phrase.computed for phrase in wording):
        message = f"{text.name}: has none of the figure's headings, so only numbers are compared"
        wording, notices = (), [*notices, Notice("no-wording", 1, message)]
    if _holds_another_run(published, check, text.lines):
        message = f"{text.name}: the figure comes again with other values; give one run alone"
        notices = [*notices, Notice("several-runs", 1, message)]
    hints = [*_machine_hint(published, check, values), *_heading_hint(values)]
    return _comparison(published, values, wording, (*notices, *hints))


def printouts() -> dict[str, Printout]:
    """The figures that `diff` takes, by name."""
    return {name: check.printout for name, check in CHECKS.items() if check.printout}


def _reproduced(figure: Figure, machine: str, printed: dict[str, list[str]]) -> Comparison:
    check = CHECKS.get(figure.name, Check())
    computed = check.compute(figure, machine) if check.compute else {}
    values = [_judge(figure, cell, computed.get(cell)) for cell in figure.scan]
    if check.printout is None:
        return _comparison(figure, values)
    if check.printout.command not in printed:
        printed[check.printout.command] = _own_lines(check.printout, machine)
    lines = printed[check.printout.command]
    for n, value in enumerate(_printed_values(figure, check.printout, lines)):
        if value.verdict != Verdict.LOST:
            values[n] = value
    return _comparison(figure, values, _wording(figure, lines))


def _own_lines(printout: Printout, machine: str) -> list[str]:
    return cleaned(Text("", printout.run(machine).asa, "utf-8")).lines


def _comparison(
    figure: Figure,
    values: list[Value],
    wording: tuple[Value, ...] = (),
    warnings: tuple[Notice, ...] = (),
) -> Comparison:
    described = figure.name, figure.report, figure.title, figure.method, figure.lost
    return Comparison(*described, tuple(values), figure.recorded, wording, figure.page, warnings)


def _printed_values(
    figure: Figure, printout: Printout, lines: list[str], *, may_equal_scan: bool = False
) -> list[Value]:
    """A value that needs lost data is shown beside the scan, but is not judged."""
    found, values = printout.read(figure, lines), []
    for cell in figure.scan:
        text, basis = found.get(cell), printout.basis(cell)
        if basis is None:
            values.append(replace(_judge(figure, cell, None), computed=text))
        elif text is None:
            values.append(replace(_judge(figure, cell, None), verdict=Verdict.DIFFERS))
        else:
            values.append(_judge(figure, cell, Computed(text, basis), may_equal_scan))
    return values


def _judge(
    figure: Figure, cell: Cell, computed: Computed | None, may_equal_scan: bool = False
) -> Value:
    scan = figure.scan[cell]
    erratum = figure.errata.get(cell)
    if erratum and erratum.scan != scan:
        erratum = None
    misread = erratum.reading if erratum and not erratum.is_open else None
    if computed is None:
        verdict = Verdict.LOST
    elif agrees(computed, misread or scan):
        verdict = Verdict.MISREAD if misread else Verdict.REPRODUCED
    elif may_equal_scan and (computed.text == scan or agrees(computed, scan)):
        verdict = Verdict.REPRODUCED
    elif erratum and erratum.is_open and agrees(computed, erratum.reading):
        verdict = Verdict.OPEN
    else:
        verdict = Verdict.DIFFERS
    agreeing = verdict in (Verdict.MISREAD, Verdict.REPRODUCED)
    if computed and agreeing and computed.basis != Basis.COMPUTED:
        verdict = Verdict.CONSISTENT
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


def _wording(figure: Figure, lines: list[str]) -> tuple[Value, ...]:
    """Each phrase must come after the one before, whatever the blanks and punctuation."""
    text, place, phrases = _letters(*lines), 0, []
    for n, phrase in enumerate(figure.wording, 1):
        found = text.find(_letters(phrase), place)
        if found < 0:
            phrases.append(Value(f"phrase {n}", "wording", phrase, None, Verdict.DIFFERS))
        else:
            phrases.append(Value(f"phrase {n}", "wording", phrase, phrase, Verdict.REPRODUCED))
            place = found + len(_letters(phrase))
    return tuple(phrases)


def _letters(*texts: str) -> str:
    return re.sub("[^A-Z0-9]+", "", "".join(texts).upper())


def _holds_another_run(figure: Figure, printout: Printout, lines: list[str]) -> bool:
    """Whether a later run in the file, which begins as the first does, gives other values."""
    first = next(_letters(line) for line in lines if _letters(line))
    starts = [n for n, line in enumerate(lines) if _letters(line) == first]
    whole = printout.read(figure, lines)
    later = printout.read(figure, lines[starts[-1] :]) if starts[1:] else {}
    return any(whole.get(cell, text) != text for cell, text in later.items())


def _machine_hint(figure: Figure, printout: Printout, values: list[Value]) -> list[Notice]:
    differing = [n for n, value in enumerate(values) if value.verdict == Verdict.DIFFERS]
    if not differing:
        return []
    ieee = _printed_values(figure, printout, _own_lines(printout, "ieee"))
    pairs = ((values[n].computed, ieee[n].computed) for n in differing)
    count = sum(
        bool(theirs and ours and agrees(Computed(theirs, Basis.COMPUTED), ours))
        for theirs, ours in pairs
    )
    message = (
        f"IEEE arithmetic explains {count} of {counted(len(differing), 'difference')}; the "
        "report has the System/360's digits, which wxport prints with --machine ibm360"
    )
    return [Notice("machine", count, message)] if count else []


def _heading_hint(values: list[Value]) -> list[Notice]:
    words = [value for value in values if value.row.startswith("HEADER(")]
    count = sum(word.verdict == Verdict.DIFFERS for word in words)
    theirs = heading_of(word.computed or "" for word in words)
    if not count or not theirs or not theirs.isprintable():
        return []
    printed = heading_of(word.reading or word.published for word in words) or ""

    def described(heading: str) -> str:
        blanks = len(heading.rstrip()) - len(heading.strip())
        return f"{heading.strip()!r} after {counted(blanks, 'blank')}"

    message = f"the heading is {described(theirs)}, and the figure's is {described(printed)}"
    return [Notice("heading", count, message)]


def agrees(computed: Computed, published: str) -> bool:
    """Equal to every published digit. FORTRAN G's `0.0` stands for a zero in all its places."""
    theirs, ours = number(published), number(computed.text)
    if not (theirs.is_finite() and ours.is_finite()) or abs(ours.adjusted()) > 99:
        return False
    if computed.bounds:
        return computed.bounds[0] <= float(theirs) <= computed.bounds[1]
    places = _ZERO_PLACES if published == "0.0" else theirs
    return ours.quantize(places, context=Context(prec=200, rounding=ROUND_HALF_UP)) == theirs
