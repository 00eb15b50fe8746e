"""The text that `wxport diff` prints."""

from port.archive import compare
from port.archive.published import figures
from port.archive.two_printouts import Difference, PrintoutComparison
from port.archive.verdicts import UNJUDGED, Comparison, Value, Verdict
from port.archive.witnesses import witnesses
from port.core.words import counted
from port.output.text import printable

_MOST_SHOWN = 40
_TABLES = (
    "Tables of EPA-660/2-73-003, from a file of the site's real weather (docs/study.md)",
    "    wxport thermos table_3.nml --surface BOSTON --from 1952-07 | wxport diff EPA-3",
    "    wxport thermos table_4.nml --surface FRESNO --from 1952-07 | wxport diff EPA-4",
    "    wxport portp table_5.nml --surface PORTLAND --from 1963 | wxport diff EPA-5",
    "    wxport thermos table_6.nml --surface FRESNO --from 1952-07 | wxport diff EPA-6",
    "  EPA-7 and EPA-captions take the printouts of table_7_boston.nml and table_7_fresno.nml,",
    "  one after the other in one file.",
)


def value_line(value: Value) -> str:
    if value.column == "wording":
        return f'{value.verdict:<10} the printout lacks "{value.published}"'
    reading = f" (read as {value.reading})" if value.reading else ""
    difference = "" if value.difference is None else f" ({value.difference:+.4g})"
    return (
        f"{value.verdict:<10} {value.row}, {value.column}: "
        f"scan {value.published}{reading}, computed {value.computed or 'nothing'}{difference}"
    )


def choices() -> str:
    lines = ["Run these in the folder that `wxport examples` writes.", "", "Published figures"]
    for name, printout in compare.printouts().items():
        if printout.run:
            skip = "" if all(map(printout.basis, figures()[name].scan)) else " --skip-lost"
            lines.append(f"  {name:<10} {figures()[name].report}, {figures()[name].title}")
            lines.append(f"    {printout.command} | wxport diff {name}{skip}")
    lines += ["", *_TABLES]
    lines += ["", "Printouts of the original programs"]
    for each in witnesses():
        lines.append(f"  {each.name}, from {each.origin}")
        lines.append(f"    {each.command} | wxport diff {each.name}")
    return "\n".join(lines)


def figure(comparison: Comparison, show_all: bool) -> str:
    lines = [f"{comparison.report}, {comparison.title}"]
    spelt_out = any(notice.code == "heading" for notice in comparison.warnings)
    for value in comparison.values:
        notable = value.verdict in (Verdict.DIFFERS, Verdict.CLOSE) or value.evidence
        if show_all or (notable and not (spelt_out and value.row.startswith("HEADER("))):
            lines.append(printable(value_line(value)))
    for phrase in comparison.wording:
        if phrase.verdict == Verdict.DIFFERS:
            lines.append(value_line(phrase))
    if skipped := _lost_cells(comparison):
        lines.append(f"These depend on the report's own data, and are not judged:\n{skipped}")
        lines.append(comparison.lost)
    counts = ", ".join(f"{count} {name}" for name, count in comparison.counts.items() if count)
    lines.append(f"{counted(len(comparison.values), 'value')}: {counts}")
    if comparison.wording:
        found = sum(phrase.verdict != Verdict.DIFFERS for phrase in comparison.wording)
        lines.append(f"Headings and captions: {found} of {len(comparison.wording)} found")
    return "\n".join(lines)


def _lost_cells(comparison: Comparison) -> str:
    rows: dict[str, list[str]] = {}
    for value in comparison.values:
        if value.verdict in UNJUDGED:
            rows.setdefault(value.column, []).append(value.row)
    columns: dict[str, list[str]] = {}
    for column, own in rows.items():
        columns.setdefault(f"row{'s' if own[1:] else ''} {', '.join(own)}", []).append(column)
    return "\n".join(f"  {', '.join(names)} in {where}" for where, names in columns.items())


def printouts(comparison: PrintoutComparison, first: str, second: str, show_all: bool) -> str:
    lines: list[str] = []
    found = comparison.differences
    for difference in found if show_all else found[:_MOST_SHOWN]:
        lines += map(printable, _lines(difference, first, second))
    if len(found) > _MOST_SHOWN and not show_all:
        lines.append(f"... and {len(found) - _MOST_SHOWN:,} more, which --all lists")
    program = f" of {comparison.program}" if comparison.program else ""
    outcome = counted(len(found), "difference") if found else "no difference"
    lines.append(f"{counted(comparison.values, 'value')}{program} compared: {outcome}")
    return "\n".join(lines)


def _lines(each: Difference, first: str, second: str) -> list[str]:
    if each.second_line is None:
        return [f"only in {first}, line {each.first_line}: {each.first}"]
    if each.first_line is None:
        return [f"only in {second}, line {each.second_line}: {each.second}"]
    place = f"lines {each.first_line} and {each.second_line}"
    if each.first_line == each.second_line:
        place = f"line {each.first_line}"
    if each.what in ("text", "plot"):
        return [f"{place}, {each.what}:", f"  < {each.first}", f"  > {each.second}"]
    return [f"{place}, {each.what}: {each.first} against {each.second}"]
