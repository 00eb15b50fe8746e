"""`wxport diff`."""

from pathlib import Path

import click

from port.archive import compare
from port.archive.verdicts import Value, Verdict
from port.cli.common import PATH, file_or_stdin

_DIFFERS = 1


@click.command()
@click.argument("figure", required=False)
@click.argument("output", type=PATH, required=False)
@click.option("--all", "show_all", is_flag=True, help="Also list the values that equal the scan.")
def diff(figure: str | None, output: Path | None, show_all: bool) -> None:
    """Compare a printout with a published figure, value by value.

    OUTPUT may come from any program; without it, standard input is read. Without FIGURE, the
    figures are listed. Exits 1 if a value differs in a way that the errata do not list.

    \b
    Example:
      wxport equil figure_a29.nml | wxport diff A-30
    """
    if figure is None:
        for each in compare.printouts():
            click.echo(f"{each.name:<14} {each.report}, {each.title}")
        return
    comparison = compare.diff(figure, file_or_stdin(output))
    click.echo(f"{comparison.report}, {comparison.title}")
    for value in comparison.values:
        if show_all or value.verdict == Verdict.DIFFERS or value.evidence:
            click.echo(value_line(value))
    counts = ", ".join(f"{count} {name}" for name, count in comparison.counts.items() if count)
    click.echo(f"{len(comparison.values)} values: {counts}")
    raise SystemExit(_DIFFERS if comparison.counts[Verdict.DIFFERS] else 0)


def value_line(value: Value) -> str:
    reading = f" (read as {value.reading})" if value.reading else ""
    return (
        f"{value.verdict:<10} {value.row}, {value.column}: "
        f"scan {value.published}{reading}, computed {value.computed or 'nothing'}"
    )
