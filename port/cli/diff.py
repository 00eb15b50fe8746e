"""`wxport diff`."""

from pathlib import Path

import click

from port.archive import compare
from port.archive.published import figure_named, figures
from port.archive.two_printouts import Difference, diff_printouts
from port.archive.verdicts import Comparison, Value, Verdict
from port.archive.witnesses import witnesses
from port.cli.common import PATH, file_or_stdin, warn
from port.cli.tables import printable
from port.errors import InputError, counted, excerpt, suggestion
from port.reading import Source, source_name

_DIFFERS = 1
_MOST_SHOWN = 40


@click.command()
@click.argument("figure", required=False)
@click.argument("output", type=PATH, required=False)
@click.option("--all", "show_all", is_flag=True, help="List every value, or every difference.")
def diff(figure: str | None, output: Path | None, show_all: bool) -> None:
    """Compare a printout with a published figure or another printout.

    FIGURE is a figure's name, the name of a witness (an original program's printout), or a file.
    OUTPUT is the printout to check, from any compiler; without it, standard input is read. With
    no arguments, the names are listed, each with the command that makes its printout.

    Exits 1 if a value differs in a way that the errata do not list.

    \b
    Example:
      wxport equil figure_a29.nml | wxport diff A-30
      wxport equil figure_a29.nml -o mine.txt
      wxport equil figure_a29.nml | wxport diff mine.txt
    """
    if figure is None:
        click.echo(_choices())
        return
    kept = {each.name.lower(): each.printout for each in witnesses()}
    if _is_a_figure(figure):
        differs = _with_figure(figure, file_or_stdin(output), show_all)
    elif figure.lower() in kept and not Path(figure).is_file():
        differs = _with_printout(kept[figure.lower()], figure, file_or_stdin(output), show_all)
    elif figure == "-" and output is not None and str(output) != "-":
        differs = _with_printout(file_or_stdin(None), "standard input", output, show_all)
    elif Path(figure).exists():
        differs = _with_printout(Path(figure), figure, file_or_stdin(output), show_all)
    else:
        hint = suggestion(figure, [*compare.printouts(), *kept]) or "; `wxport diff` lists them"
        raise InputError(f"there is no figure, kept printout or file {excerpt(figure, 80)}{hint}")
    raise SystemExit(_DIFFERS if differs else 0)


def value_line(value: Value) -> str:
    if value.column == "wording":
        return f'{value.verdict:<10} the printout lacks "{value.published}"'
    reading = f" (read as {value.reading})" if value.reading else ""
    return (
        f"{value.verdict:<10} {value.row}, {value.column}: "
        f"scan {value.published}{reading}, computed {value.computed or 'nothing'}"
    )


def _choices() -> str:
    lines = ["Run these in the folder that `wxport examples` writes.", "", "Published figures"]
    for name, printout in compare.printouts().items():
        lines.append(f"  {name:<10} {figures()[name].report}, {figures()[name].title}")
        lines.append(f"    {printout.command} | wxport diff {name}")
    lines += ["", "Printouts of the original programs"]
    for each in witnesses():
        lines.append(f"  {each.name}, from {each.origin}")
        lines.append(f"    {each.command} | wxport diff {each.name}")
    return "\n".join(lines)


def _is_a_figure(name: str) -> bool:
    try:
        return bool(figure_named(name))
    except InputError:
        return False


def _with_figure(name: str, printout: Source, show_all: bool) -> bool:
    comparison = compare.diff(name, printout)
    click.echo(f"{comparison.report}, {comparison.title}")
    spelt_out = any(notice.code == "heading" for notice in comparison.warnings)
    for value in comparison.values:
        notable = value.verdict == Verdict.DIFFERS or value.evidence
        if show_all or (notable and not (spelt_out and value.row.startswith("HEADER("))):
            click.echo(printable(value_line(value)))
    for phrase in comparison.wording:
        if phrase.verdict == Verdict.DIFFERS:
            click.echo(value_line(phrase))
    if comparison.counts[Verdict.LOST]:
        click.echo(f"These need data that are lost, and are not judged:\n{_lost_cells(comparison)}")
        click.echo(comparison.lost)
    counts = ", ".join(f"{count} {name}" for name, count in comparison.counts.items() if count)
    click.echo(f"{counted(len(comparison.values), 'value')}: {counts}")
    if comparison.wording:
        found = sum(phrase.verdict != Verdict.DIFFERS for phrase in comparison.wording)
        click.echo(f"Headings and captions: {found} of {len(comparison.wording)} found")
    warn(comparison.warnings)
    return comparison.differs


def _lost_cells(comparison: Comparison) -> str:
    rows: dict[str, list[str]] = {}
    for value in comparison.values:
        if value.verdict == Verdict.LOST:
            rows.setdefault(value.column, []).append(value.row)
    columns: dict[str, list[str]] = {}
    for column, own in rows.items():
        columns.setdefault(f"row{'s' if own[1:] else ''} {', '.join(own)}", []).append(column)
    return "\n".join(f"  {', '.join(names)} in {where}" for where, names in columns.items())


def _with_printout(first: Source, name: str, second: Source, show_all: bool) -> bool:
    comparison = diff_printouts(first, second)
    found = comparison.differences
    for difference in found if show_all else found[:_MOST_SHOWN]:
        click.echo("\n".join(map(printable, _lines(difference, name, source_name(second)))))
    if len(found) > _MOST_SHOWN and not show_all:
        click.echo(f"... and {len(found) - _MOST_SHOWN:,} more, which --all lists")
    program = f" of {comparison.program}" if comparison.program else ""
    outcome = counted(len(found), "difference") if found else "no difference"
    click.echo(f"{counted(comparison.values, 'value')}{program} compared: {outcome}")
    warn(comparison.warnings)
    return bool(found)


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
