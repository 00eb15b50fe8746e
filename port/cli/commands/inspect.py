"""`wxport inspect`."""

import textwrap
from pathlib import Path
from typing import Any

import click

from port.cli.options import PATH, json_option
from port.cli.streams import file_or_stdin, warn
from port.cli.weather_options import reading_options, take_reading
from port.inspection.files import inspect_file
from port.inspection.findings import Findings
from port.output.text import aligned, json_text, printable

_WIDTH = 100


@click.command()
@click.argument("file", type=PATH)
@json_option
@reading_options
def inspect(file: Path, as_json: bool, **choices: Any) -> None:
    """Show what is understood of an input file.

    FILE is any input: weather, a tape, a table, a grid, equations or a deck. If it is refused,
    what was understood up to that point is shown, and then the reason.

    \b
    Example:
      wxport inspect miami.tm2.gz
      wxport inspect figure_a1.nml
    """
    found = inspect_file(file_or_stdin(file), take_reading(choices))
    if as_json:
        facts = {name.lower().replace(" ", "_"): fact for name, fact in found.facts.items()}
        refusal = str(found.refusal) if found.refusal else None
        click.echo(
            json_text({**facts, "rows": found.rows, "warnings": found.warnings, "refusal": refusal})
        )
    elif len(found.facts) > 1:
        click.echo(_text(found))
    warn(found.warnings)
    if found.refusal:
        raise found.refusal


def _text(found: Findings) -> str:
    indent = max(map(len, found.facts)) + 2
    lines = [
        textwrap.fill(
            printable(fact),
            _WIDTH,
            initial_indent=printable(name).ljust(indent),
            subsequent_indent=" " * indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
        for name, fact in found.facts.items()
    ]
    if found.rows:
        heading = list(found.rows[0])
        lines += [
            "",
            aligned([heading, *(list(r.values()) for r in found.rows)], left=len(heading)),
        ]
    return "\n".join(lines)
