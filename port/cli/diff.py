"""`wxport diff`."""

from pathlib import Path

import click

from port.archive import compare
from port.archive.published import figure_named, figures
from port.archive.two_printouts import Difference, PrintoutComparison, diff_printouts
from port.archive.verdicts import UNJUDGED, Comparison, Value, Verdict
from port.archive.witnesses import witnesses
from port.cli.common import PATH, file_or_stdin, warn
from port.cli.tables import printable
from port.errors import InputError, counted, excerpt, suggestion
from port.reading import Source, source_name

_DIFFERS = 1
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


@click.command()
@click.argument("figure", required=False)
@click.argument("output", type=PATH, required=False)
@click.option("--all", "show_all", is_flag=True, help="List every value, or every difference.")
@click.option(
    "--tolerance",
    metavar="NUMBER[%]",
    help="Let a result differ by this much, like 0.05, or by this share, like 2%.",
)
@click.option(
    "--skip-lost",
    is_flag=True,
    help="Do not judge the values of a figure that depend on the report's own data.",
)
def diff(
    figure: str | None, output: Path | None, show_all: bool, tolerance: str | None, skip_lost: bool
) -> None:
    """Compare a printout with a published figure or another printout.

    FIGURE is a figure's name, the name of a witness (an original program's printout), or a file.
    OUTPUT is the printout to check, from any compiler; without it, standard input is read. With
    no arguments, the names are listed, each with the command that makes its printout.

    Every transcribed value of a figure is judged. Exits 1 if one differs in a way that the errata
    do not list, as it will in a printout from other weather than the report's.

    \b
    Example:
      wxport equil figure_a29.nml | wxport diff A-30
      wxport equil figure_a29.nml -o mine.txt
      wxport equil figure_a29.nml | wxport diff mine.txt
    """
    if figure is None:
        if tolerance is not None or skip_lost:
            raise click.UsageError("--tolerance and --skip-lost need a FIGURE to compare with.")
        click.echo(_choices())
        return
    kept = {each.name.lower(): each.printout for each in witnesses()}
    if _is_a_figure(figure):
        printout = file_or_stdin(output)
        comparison = compare.diff(figure, printout, tolerance=tolerance, skip_lost=skip_lost)
        _show_figure(comparison, show_all)
        raise SystemExit(_DIFFERS if comparison.differs else 0)
    first: Source
    if figure.lower() in kept and not Path(figure).is_file():
        first, name = kept[figure.lower()], figure
    elif figure == "-" and output is not None and str(output) != "-":
        first, name = file_or_stdin(None), "standard input"
    elif Path(figure).exists():
        first, name = Path(figure), figure
    else:
        hint = suggestion(figure, [*compare.printouts(), *kept]) or "; `wxport diff` lists them"
        raise InputError(f"there is no figure, kept printout or file {excerpt(figure, 80)}{hint}")
    if skip_lost:
        raise click.UsageError("--skip-lost is for a published figure, not for two printouts.")
    second = file_or_stdin(output)
    printouts = diff_printouts(first, second, tolerance=tolerance)
    _show_printouts(printouts, name, source_name(second), show_all)
    raise SystemExit(_DIFFERS if printouts.differences else 0)


def value_line(value: Value) -> str:
    if value.column == "wording":
        return f'{value.verdict:<10} the printout lacks "{value.published}"'
    reading = f" (read as {value.reading})" if value.reading else ""
    difference = "" if value.difference is None else f" ({value.difference:+.4g})"
    return (
        f"{value.verdict:<10} {value.row}, {value.column}: "
        f"scan {value.published}{reading}, computed {value.computed or 'nothing'}{difference}"
    )


def _choices() -> str:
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


def _is_a_figure(name: str) -> bool:
    try:
        return bool(figure_named(name))
    except InputError:
        return False


def _show_figure(comparison: Comparison, show_all: bool) -> None:
    click.echo(f"{comparison.report}, {comparison.title}")
    spelt_out = any(notice.code == "heading" for notice in comparison.warnings)
    for value in comparison.values:
        notable = value.verdict in (Verdict.DIFFERS, Verdict.CLOSE) or value.evidence
        if show_all or (notable and not (spelt_out and value.row.startswith("HEADER("))):
            click.echo(printable(value_line(value)))
    for phrase in comparison.wording:
        if phrase.verdict == Verdict.DIFFERS:
            click.echo(value_line(phrase))
    if skipped := _lost_cells(comparison):
        click.echo(f"These depend on the report's own data, and are not judged:\n{skipped}")
        click.echo(comparison.lost)
    counts = ", ".join(f"{count} {name}" for name, count in comparison.counts.items() if count)
    click.echo(f"{counted(len(comparison.values), 'value')}: {counts}")
    if comparison.wording:
        found = sum(phrase.verdict != Verdict.DIFFERS for phrase in comparison.wording)
        click.echo(f"Headings and captions: {found} of {len(comparison.wording)} found")
    warn(comparison.warnings)


def _lost_cells(comparison: Comparison) -> str:
    rows: dict[str, list[str]] = {}
    for value in comparison.values:
        if value.verdict in UNJUDGED:
            rows.setdefault(value.column, []).append(value.row)
    columns: dict[str, list[str]] = {}
    for column, own in rows.items():
        columns.setdefault(f"row{'s' if own[1:] else ''} {', '.join(own)}", []).append(column)
    return "\n".join(f"  {', '.join(names)} in {where}" for where, names in columns.items())


def _show_printouts(
    comparison: PrintoutComparison, first: str, second: str, show_all: bool
) -> None:
    found = comparison.differences
    for difference in found if show_all else found[:_MOST_SHOWN]:
        click.echo("\n".join(map(printable, _lines(difference, first, second))))
    if len(found) > _MOST_SHOWN and not show_all:
        click.echo(f"... and {len(found) - _MOST_SHOWN:,} more, which --all lists")
    program = f" of {comparison.program}" if comparison.program else ""
    outcome = counted(len(found), "difference") if found else "no difference"
    click.echo(f"{counted(comparison.values, 'value')}{program} compared: {outcome}")
    warn(comparison.warnings)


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
