"""`wxport inspect`."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from port.cli.options import PATH, json_option
from port.cli.streams import Outputs, file_or_stdin
from port.cli.text.inspect import inspection_json, inspection_text
from port.cli.weather_options import reading_options, take_reading
from port.inspection.files import inspect_file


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
    source = file_or_stdin(file)
    found = inspect_file(source, **take_reading(choices))
    Outputs([source], as_json=as_json).write(
        text=partial(inspection_text, found) if len(found.facts) > 1 else None,
        json=partial(inspection_json, found),
        warnings=found.warnings,
    )
    if found.refusal:
        raise found.refusal
