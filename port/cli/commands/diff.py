"""`wxport diff`."""

from pathlib import Path

import click

from port.archive import compare
from port.archive.published import figure_named
from port.archive.two_printouts import diff_printouts
from port.archive.witnesses import witnesses
from port.cli.options import PATH
from port.cli.streams import Outputs, file_or_stdin
from port.cli.text import diff as text
from port.core.errors import InputError
from port.core.words import excerpt, suggestion
from port.reading import Source, source_name

_DIFFERS = 1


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
        click.echo(text.choices())
        return
    kept = {each.name.lower(): each.printout for each in witnesses()}
    if _is_a_figure(figure):
        printout = file_or_stdin(output)
        comparison = compare.diff(figure, printout, tolerance=tolerance, skip_lost=skip_lost)
        Outputs([]).write(
            text=lambda: text.figure(comparison, show_all), warnings=comparison.warnings
        )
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
    Outputs([]).write(
        text=lambda: text.printouts(printouts, name, source_name(second), show_all),
        warnings=printouts.warnings,
    )
    raise SystemExit(_DIFFERS if printouts.differences else 0)


def _is_a_figure(name: str) -> bool:
    try:
        return bool(figure_named(name))
    except InputError:
        return False
