"""The text that `wxport reproduce` prints."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from port.archive import records
from port.archive.trial import Trial, select, try_all
from port.archive.verdicts import (
    BASES,
    MEANINGS,
    UNEQUAL,
    Basis,
    Comparison,
    Verdict,
    computed_in_words,
    misreads,
    scorecard,
)
from port.archive.witnesses import LIMITS, ORIGINS, WitnessResult
from port.cli.text import study as study_text
from port.cli.text.diff import value_line
from port.core.words import counted

_WIDTH = 100
_MOST_SHOWN = 3
_MOST_NAMED = 5
_BY_PORTS = (Basis.COMPUTED, Basis.ECHOED, Basis.FROM_FIGURE)
_SHOWN_IF_ANY = (Verdict.CLOSE, Verdict.NEEDS_WEATHER, Verdict.DIFFERS)


def sections(trial: Trial, *, explain_lost: bool, named: bool) -> str:
    by_ports, arithmetic = _apart(trial.comparisons)
    parts = (
        _table(f"Published values from the ports, on {trial.machine}", by_ports, _BY_PORTS),
        _table("The reports' own arithmetic, with no program run", arithmetic, [Basis.ARITHMETIC]),
        _totals(trial.comparisons),
        _lost(trial.comparisons) if explain_lost else _lost_in_brief(trial.comparisons),
        _witnesses(trial.witnesses),
        _records(trial),
        study_text.section(trial, every_value=named),
    )
    return "\n".join(text + "\n" for part in parts if (text := "\n".join(part)))


def problems(trial: Trial) -> Iterator[str]:
    """Each failure, with where it is."""
    for name, failure in trial.raised.items():
        yield f"wxport: {name} could not be checked: {failure}"
    for each in trial.worse:
        differing = [v for v in (*each.values, *each.wording) if v.verdict == Verdict.DIFFERS]
        from_files = sum(bool(value.reason) for value in differing)
        if from_files:
            count = counted(from_files, "value")
            yield f"wxport: {each.title}: the weather files do not give {count}"
        if not from_files or from_files < len(differing):
            recorded = ", ".join(f"{count} {verdict}" for verdict, count in each.recorded.items())
            yield f"wxport: {each.title} is worse than recorded; on record: {recorded}"
            yield from (f"  {value_line(value)}" for value in differing if not value.reason)
    for result in trial.witnesses:
        name, origin = result.witness.name, result.witness.origin
        if result.failure:
            yield f"wxport: {name} could not be checked: {result.failure}"
        elif result.differing:
            count = counted(len(result.differing), "line")
            yield f"wxport: {name} differs from {origin}'s printout in {count}"
            for line, theirs, ours in result.differing[:_MOST_SHOWN]:
                yield f"  line {line:<5} theirs {'(ended)' if theirs is None else theirs}"
                yield f"{'':13}ours   {'(ended)' if ours is None else ours}"
    told = {result.witness.name for result in trial.witnesses if result.failure}
    for record in trial.records:
        if record.changed and record.name not in told:
            yield f"wxport: {record.name} differs from the port's own record"
            yield from (f"  {change}" for change in record.changed[:_MOST_SHOWN])


def last_line(trial: Trial, failed: Sequence[str]) -> str:
    if failed:
        line = f"FAIL: {', '.join(failed[:_MOST_NAMED])}"
        if len(failed) > _MOST_NAMED:
            line += f" and {len(failed) - _MOST_NAMED} more"
        if trial.machine != "ibm360" and not trial.weather and _only_the_machine(trial):
            line += "; IEEE arithmetic differs from the System/360's, on which these agree"
        return line + "."
    checked = {
        "figure": sum(any(v.basis for v in c.values) or bool(c.wording) for c in trial.comparisons),
        "witness printout": len(trial.witnesses),
        "record": len(trial.records),
    }
    counts = ", ".join(counted(count, noun) for noun, count in checked.items() if count)
    return f"PASS: {counts} checked." if counts else "PASS, but nothing here can be checked."


def _only_the_machine(trial: Trial) -> bool:
    """Whether all that fails are figures which pass in the System/360's arithmetic."""
    names = [each.figure for each in trial.worse]
    return bool(names) and names == trial.failed and not try_all(*select(names), "ibm360").failed


def _apart(comparisons: Sequence[Comparison]) -> tuple[list[Comparison], list[Comparison]]:
    """Each figure's values from ports, and those from arithmetic. Lost ones go with the first."""
    by_ports, arithmetic = [], []
    for each in comparisons:
        sums = tuple(value for value in each.values if value.basis == Basis.ARITHMETIC)
        rest = tuple(value for value in each.values if value.basis != Basis.ARITHMETIC)
        if sums and not any(value.basis for value in rest):
            sums, rest = each.values, ()
        if rest:
            by_ports.append(replace(each, values=rest))
        if sums:
            arithmetic.append(replace(each, values=sums))
    return by_ports, arithmetic


def _table(heading: str, comparisons: list[Comparison], bases: Sequence[Basis]) -> Iterator[str]:
    if not comparisons:
        return
    total = scorecard(comparisons)
    columns = [c for c in (*bases, *UNEQUAL) if c not in _SHOWN_IF_ANY or total[c]]
    name_width = max(len(each.figure) for each in comparisons)
    labels = {c.figure: f"    {c.figure:{name_width}}  {c.title}" for c in comparisons}
    room = max(map(len, [heading, *labels.values()]))

    def row(label: str, counts: dict[str, int]) -> str:
        return label.ljust(room) + "".join(f"{counts[c] or '-':>{len(c) + 2}}" for c in columns)

    yield heading.ljust(room) + "".join(f"  {column}" for column in columns)
    for report, own in groupby(comparisons, lambda each: each.report):
        yield f"  {report}"
        yield from (row(labels[c.figure], scorecard([c])) for c in own)
    yield row("  Total", total)


def _totals(comparisons: Sequence[Comparison]) -> Iterator[str]:
    total = scorecard(comparisons)
    meanings: dict[str, str] = {str(key): text for key, text in (*BASES.items(), *MEANINGS.items())}
    if not any(total.values()):
        return
    yield f"All {counted(sum(total.values()), 'published value')}"
    for column in (*Basis, *UNEQUAL):
        if total[column]:
            yield f"{total[column]:>6,}  {column:<14} {meanings[column]}"
    if programs := computed_in_words(comparisons):
        yield _wrapped(programs)
    if count := misreads(comparisons):
        yield f"  Of those that agree, {count} do so after a misread of the scan is corrected."


def _lost_in_brief(comparisons: Sequence[Comparison]) -> Iterator[str]:
    if count := sum(bool(each.lost) for each in comparisons):
        yield f"Not computed in whole or part: {count} figures or groups of them; --lost says why."


def _lost(comparisons: Sequence[Comparison]) -> Iterator[str]:
    for report, own in groupby((c for c in comparisons if c.lost), lambda each: each.report):
        yield f"What the bundled inputs cannot give of {report}"
        yield from (_wrapped(f"{each.title}. {each.lost}", hanging=4) for each in own)


def _witnesses(results: Sequence[WitnessResult]) -> Iterator[str]:
    if not results:
        return
    yield f"{'Witnesses: printouts of the original programs':<54}machine   lines  differ"
    for origin, description in ORIGINS.items():
        own = [each for each in results if each.witness.origin == origin]
        if own:
            yield _wrapped(f"{origin}. {description}")
        for each in own:
            label = f"    {each.witness.name:<50}{each.witness.machine:<7}"
            yield f"{label}{each.lines:>8,}{len(each.differing) or '-':>8}"
    yield _wrapped(f"Limits. {LIMITS}")


def _records(trial: Trial) -> Iterator[str]:
    if trial.records:
        kept = sum(each.passed for each in trial.records)
        runs = counted(len(trial.records), "run")
        yield f"Records: the warnings and results are unchanged in {kept} of {runs}"
        yield _wrapped(records.ORIGIN)


def _wrapped(text: str, hanging: int = 0) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent="  ", subsequent_indent=" " * (2 + hanging))
