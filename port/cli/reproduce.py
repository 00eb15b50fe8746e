"""`wxport reproduce`."""

import json
import textwrap
from dataclasses import asdict
from itertools import groupby
from pathlib import Path

import click

from port.archive import compare
from port.archive.page import report_page
from port.archive.verdicts import MEANINGS, Comparison, Verdict, totals
from port.cli.common import PATH, write_output
from port.cli.diff import value_line

_DIFFERS = 1


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print every value and verdict as JSON.")
@click.option("--html", type=PATH, metavar="FILE", help="Also write the whole report as one page.")
def reproduce(as_json: bool, html: Path | None) -> None:
    """Recompute every published figure and print the verdicts.

    Exits 1 if any verdict is worse than the recorded one.

    \b
    Example:
      wxport reproduce --html report.html
    """
    comparisons = compare.reproduce()
    worse = [each for each in comparisons if each.worse_than_recorded]
    if html:
        write_output(html, report_page(comparisons))
    if as_json:
        listed = [{**asdict(each), "counts": each.counts} for each in comparisons]
        click.echo(json.dumps({"as_recorded": not worse, "figures": listed}, indent=1))
    elif str(html) != "-":
        click.echo(_scorecard(comparisons))
    for each in worse:
        click.echo(f"wxport: {each.title} is worse than recorded, {each.recorded}", err=True)
        for value in each.values:
            if value.verdict == Verdict.DIFFERS:
                click.echo(f"  {value_line(value)}", err=True)
    raise SystemExit(_DIFFERS if worse else 0)


def _scorecard(comparisons: tuple[Comparison, ...]) -> str:
    shown = totals(comparisons)
    width = max(len(each.title) for each in comparisons if each.values) + 2

    def row(label: str, cells: list[object]) -> str:
        sized = (f"{cell or '-':>{len(v) + 2}}" for cell, v in zip(cells, shown, strict=True))
        return label.ljust(width) + "".join(sized)

    lines = []
    for report, own in groupby((c for c in comparisons if c.values), key=lambda each: each.report):
        lines.append(row(report, list(shown)))
        lines += [row(f"  {c.title}", [c.counts[v] for v in shown]) for c in own]
    lines += [row("Total", list(shown.values())), ""]
    lines += [f"{verdict:<12}{MEANINGS[verdict]}" for verdict in shown]
    for report, own in groupby((c for c in comparisons if c.lost), key=lambda each: each.report):
        lines += ["", f"Not reproducible in {report}"]
        lines += [
            textwrap.fill(
                f"{c.title}. {c.lost}", 96, initial_indent="  ", subsequent_indent=" " * 6
            )
            for c in own
        ]
    return "\n".join(lines)
