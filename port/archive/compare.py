"""Sets computed values beside published ones and gives each its verdict."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import replace

from port.archive.check import Check, Printout
from port.archive.checks import CHECKS
from port.archive.copied_text import cleaned, read_printout
from port.archive.echoes import heading_of
from port.archive.judging import agrees, judge
from port.archive.published import Figure, figure_named, figures, number
from port.archive.study.folder import WeatherFolder, read_folder
from port.archive.study.origins import basis_in_the_study, origin
from port.archive.study.rerun import from_weather, with_values
from port.archive.study.supply import supply_for
from port.archive.tolerance import Tolerance, parse_tolerance
from port.archive.verdicts import (
    UNJUDGED,
    Basis,
    Cell,
    Comparison,
    Comparisons,
    Computed,
    Value,
    Verdict,
)
from port.core.arguments import switch
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notice, notify
from port.core.results import public
from port.core.words import counted
from port.fortran.machine import machine_named
from port.fortran.printer import Listing
from port.reading import Source, Text


@public
def reproduce(
    *names: str, machine: str = "ibm360", weather: str | os.PathLike[str] | None = None
) -> Comparisons:
    """Recompute published figures, and compare each with the scan.

    Parameters
    ----------
    *names : str
        The figures, such as "A-30". Without a name, all are compared.
    machine : str
        "ibm360" for the arithmetic of 1973, or "ieee" for today's.
    weather : path, optional
        A folder with NOAA's hourly files for Fresno, Boston or Portland. The statistics of the
        1973 study are then computed from them, as far as they allow.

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
    comparisons = Comparisons(_reproduced(figure, machine, printed) for figure in chosen)
    if weather is None:
        return comparisons
    folder = read_folder(weather)
    for notice in folder.notices():
        notify(notice)
    return with_weather(comparisons, folder, machine)


def with_weather(
    comparisons: Sequence[Comparison], folder: WeatherFolder, machine: str
) -> Comparisons:
    """Compute the study's statistics from real weather, and put them into `comparisons`."""
    values = from_weather([figures()[each.figure] for each in comparisons], folder, machine)
    return Comparisons(with_values(each, values[each.figure]) for each in comparisons)


@public
def diff(
    figure: str,
    printout: Source | Listing,
    *,
    tolerance: float | str | None = None,
    skip_lost: bool = False,
) -> Comparison:
    """Compare anyone's printout with a published figure, value by value.

    Parameters
    ----------
    figure : str
        The figure's name, such as "A-30". `wxport diff` lists them.
    printout : path, bytes, file or Listing
        What a program printed, on any compiler.
    tolerance : float or str, optional
        How far a result may be from the figure's and count as close: a number, or a share like
        "2%". By default every digit must agree.
    skip_lost : bool
        Whether to leave unjudged the values that depend on the report's own data, as is right for
        a printout that was made from other data.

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
    published, allowed = figure_named(figure, whole=False), parse_tolerance(tolerance)
    check = printouts().get(published.name)
    if check is None:
        raise InputError(f"{published.name} is not a printout; `wxport diff` lists those that are")
    text = read_printout(printout)
    found = check.read(published, text.lines)
    if not found.keys() & published.scan.keys():
        raise InputError(f"holds nothing of {published.title}{_its_deck(check)}", source=text.name)
    values = [_diffed(published, check, cell, found.get(cell), allowed) for cell in published.scan]
    if switch("skip_lost", skip_lost):
        values = [_unless_lost(published, check, value) for value in values]
        if all(value.verdict in UNJUDGED for value in values):
            raise InputError(
                f"{published.title} has only values that {option('skip_lost')} would skip",
                argument="skip_lost",
            )
    wording, notices = _wording(published, text.lines), text.notices
    if wording and not any(phrase.computed for phrase in wording):
        message = f"{text.name}: has none of the figure's headings, so only numbers are compared"
        wording, notices = (), [*notices, Notice("no-wording", 1, message)]
    if _holds_another_run(published, check, text.lines):
        message = f"{text.name}: the figure comes again with other values; give one run alone"
        notices = [*notices, Notice("several-runs", 1, message)]
    hints = [*_machine_hint(published, check, values), *_heading_hint(values)]
    hints += _other_data_hints(published, check, values)
    return _comparison(published, values, wording, (*notices, *hints))


def printouts() -> dict[str, Printout]:
    """The figures that `diff` takes, by name."""
    return {name: check.printout for name, check in CHECKS.items() if check.printout}


def _reproduced(figure: Figure, machine: str, printed: dict[str, list[str]]) -> Comparison:
    check = CHECKS.get(figure.name, Check())
    computed = check.compute(figure, machine) if check.compute else {}
    values = {
        cell: judge(figure, cell, computed[cell]) if cell in computed else _unjudged(figure, cell)
        for cell in figure.scan
    }
    printout = check.printout
    if printout is None or printout.run is None:
        return _comparison(figure, list(values.values()))
    if printout.command not in printed:
        printed[printout.command] = _lines_of(printout.run(machine))
    lines = printed[printout.command]
    found = printout.read(figure, lines)
    for cell in figure.scan:
        if basis := printout.basis(cell):
            text = found.get(cell)
            values[cell] = (
                judge(figure, cell, Computed(text, basis)) if text else _absent(figure, cell)
            )
    return _comparison(figure, list(values.values()), _wording(figure, lines))


def _lines_of(listing: Listing) -> list[str]:
    return cleaned(Text("", listing.asa, "utf-8")).lines


def _comparison(
    figure: Figure,
    values: list[Value],
    wording: tuple[Value, ...] = (),
    warnings: tuple[Notice, ...] = (),
) -> Comparison:
    return Comparison(
        figure=figure.name,
        report=figure.report,
        title=figure.title,
        method=figure.method,
        lost=figure.lost,
        values=tuple(values),
        recorded=figure.recorded,
        wording=wording,
        page=figure.page,
        warnings=warnings,
        program=figure.program,
    )


def _unjudged(figure: Figure, cell: Cell) -> Value:
    """Make the value of a cell that the bundled inputs cannot give."""
    value = judge(figure, cell, None)
    if source := origin(figure, cell):
        needs = supply_for(source.case, None).needs(source, cell)
        return replace(value, verdict=Verdict.NEEDS_WEATHER, reason=needs)
    return value


def _absent(figure: Figure, cell: Cell) -> Value:
    return replace(judge(figure, cell, None), verdict=Verdict.DIFFERS)


def _diffed(
    figure: Figure, printout: Printout, cell: Cell, text: str | None, tolerance: Tolerance | None
) -> Value:
    """Judge what someone's printout has in one cell of a figure."""
    if text is None:
        return _absent(figure, cell)
    basis = printout.basis(cell) or basis_in_the_study(figure, cell)
    close = tolerance.about(figure.value(*cell)) if tolerance and basis != Basis.ECHOED else None
    computed = Computed(text, basis)
    if printout.run is None and _rounds_either_way(text, figure, cell):
        computed = computed._replace(bounds=(figure.value(*cell),) * 2)
    return judge(figure, cell, computed, may_equal_scan=True, close=close)


def _rounds_either_way(text: str, figure: Figure, cell: Cell) -> bool:
    """Tell whether a printed number lies just halfway to a table's, as 88.35 does to 88.3.

    The printout has rounded it once already, and cannot tell which way a second rounding goes.
    """
    ours, theirs = number(text), number(figure.reading(cell))
    if not ours.is_finite() or abs(ours.adjusted()) > 99:
        return False
    return math.isclose(2 * abs(ours - theirs), figure.last_digit(cell), rel_tol=1e-12)


def _unless_lost(figure: Figure, printout: Printout, value: Value) -> Value:
    cell = value.row, value.column
    if printout.basis(cell):
        return value
    return replace(_unjudged(figure, cell), computed=value.computed)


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
    differing = [value for value in values if value.verdict == Verdict.DIFFERS]
    if not differing or printout.run is None:
        return []
    ieee = printout.read(figure, _lines_of(printout.run("ieee")))
    pairs = (
        (value.computed, ieee.get(cell))
        for value in differing
        if printout.basis(cell := (value.row, value.column))
    )
    count = sum(
        bool(theirs and ours and agrees(Computed(theirs, Basis.COMPUTED), ours))
        for theirs, ours in pairs
    )
    message = (
        f"IEEE arithmetic explains {count} of {counted(len(differing), 'difference')}; the "
        f"report has the System/360's digits, which {option('machine', 'ibm360')} gives"
    )
    return [Notice("machine", count, message)] if count else []


def _other_data_hints(figure: Figure, printout: Printout, values: list[Value]) -> list[Notice]:
    """Say why values differ that depend on the report's own data, or that the printout lacks."""
    differing = [value for value in values if value.verdict == Verdict.DIFFERS]
    of_data = [value for value in differing if not printout.basis((value.row, value.column))]
    absent = sum(value.computed is None for value in of_data)
    hints = []
    if count := len(of_data) - absent:
        sources = filter(None, (origin(figure, (v.row, v.column)) for v in of_data))
        sites = " or ".join(dict.fromkeys(f"{each.case.site.name}'s" for each in sources))
        data = f"{sites} weather in the study's years" if sites else "data that are lost"
        message = (
            f"{counted(count, 'differing value')} of the figure came from {data}, so a printout "
            "from other data is expected to differ there"
        )
        if printout.run:
            message += f"; {option('skip_lost', True)} judges only the rest"
        hints.append(Notice("other-data", count, message))
    if absent:
        message = f"the printout has no result for {counted(absent, 'value')}{_its_deck(printout)}"
        hints.append(Notice("not-printed", absent, message))
    return hints


def _its_deck(printout: Printout) -> str:
    if printout.run:
        return ""
    return "; run the table's deck, which `wxport diff` lists, on weather with all its variables"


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
