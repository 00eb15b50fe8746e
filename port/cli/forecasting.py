"""The options and the output that `mos`, `pop` and `advect` share."""

import math
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

import click
import numpy as np

from port.cli.options import PATH, csv_option, json_option, options, output_option, period_options
from port.cli.streams import Outputs, warn, write_output
from port.methods.shared.settings import Settings
from port.output.files import check_outputs
from port.output.text import json_text, printable
from port.transition import Columns, csv_text, unless_piped

_Deck = TypeVar("_Deck", bound=Settings)

deck_argument = click.argument("deck", type=PATH)
derive_options = options(
    deck_argument,
    output_option(
        "--equations", "-o", "--output", beside_printout=True, help="Save the equations as JSON."
    ),
    period_options,
    csv_option("every term of the equations"),
    json_option,
)
deck_and_equations = options(
    deck_argument,
    click.option(
        "--equations",
        type=PATH,
        metavar="FILE",
        help="Use the equations that derive saved. Without it, they are derived first.",
    ),
)


def deck_and_outputs(
    kind: type[_Deck],
    deck: Path,
    saved: Path | None = None,
    /,
    *,
    as_json: bool,
    **paths: Path | None,
) -> tuple[_Deck, Outputs]:
    """Read a deck, and check that no output would replace it, its files or the `saved` equations."""
    settings = kind.read(deck)
    return settings, Outputs([deck, saved, *settings.files], as_json=as_json, **paths)


# Replaced by deck_and_outputs, Outputs and Columns, from here to `formula`.
def checked_deck(
    kind: type[_Deck], deck: Path, outputs: Iterable[Path | None], equations: Path | None = None
) -> _Deck:
    """The deck, once it is sure that no output would replace it or a file that it names."""
    settings = kind.read(deck)
    check_outputs(outputs, [deck, equations, *settings.files])
    return settings


def run_derivation(
    kind: type[Settings],
    derive: Callable[..., Any],
    term_columns: Callable[[Any], Columns],
    paragraphs: Callable[[Any], Iterable[str]],
    *,
    deck: Path,
    equations: Path | None,
    start: str | None,
    end: str | None,
    csv: Path | None,
    as_json: bool,
) -> None:
    """A `derive` command. The keywords are those of `derive_options`."""
    result = derive(checked_deck(kind, deck, [equations, csv]), start=start, end=end)
    if equations:
        result.equations.save(equations)
    if csv:
        write_columns(csv, term_columns(result.equations.equations), places=None)
    unless_piped(csv, json_text(result) if as_json else "\n\n".join(paragraphs(result.equations)))
    warn(result.warnings)


def write_columns(
    path: Path, columns: Columns, *, places: int | None, whole: Collection[str] = ()
) -> None:
    """As CSV, to so many decimal places, or with None in full. A `whole` column has none."""

    def cell(name: str, value: Any) -> object:
        if isinstance(value, bool):
            return int(value)
        if isinstance(value, float) and math.isfinite(value):
            if name in whole:
                return int(value)
            if places is None:
                return Decimal(repr(value))
        return value

    rows = ([cell(*each) for each in row.items()] for row in records(columns))
    write_output(path, csv_text([list(columns), *rows], places=places or 0))


def records(columns: Columns) -> list[dict[str, Any]]:
    """The rows as plain Python values, with times as text."""
    plain = (
        (np.datetime_as_string(each, unit="m") if each.dtype.kind == "M" else each).tolist()
        for each in columns.values()
    )
    return [dict(zip(columns, row, strict=True)) for row in zip(*plain, strict=True)]


def formula(label: str, constant: float, terms: Iterable[tuple[float, object]]) -> str:
    """An equation as it would be written, folded between its terms."""
    lines = [f"{label} = {constant:.6g}"]
    for coefficient, name in terms:
        term = f" {'-' if coefficient < 0 else '+'} {abs(coefficient):.6g} {name}"
        if len(lines[-1] + term) > 100:
            lines.append("     ")
        lines[-1] += term
    return "\n".join(map(printable, lines))
