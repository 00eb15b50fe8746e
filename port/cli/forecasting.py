"""The options and the output that `mos`, `pop` and `advect` share."""

from collections.abc import Iterable
from pathlib import Path
from typing import TypeVar

import click

from port.cli.options import (
    PATH,
    alias,
    csv_option,
    json_option,
    options,
    output_option,
    period_options,
)
from port.cli.streams import Outputs
from port.methods.shared.settings import Settings
from port.output.text import printable

_Deck = TypeVar("_Deck", bound=Settings)

deck_argument = click.argument("deck", type=PATH)
derive_options = options(
    deck_argument,
    output_option("--equations", beside_printout=True, help="Save the equations as JSON."),
    alias("-o", "equations", type=PATH),
    alias("--output", "equations", type=PATH),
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
    """Read a deck, and check that no output replaces it, its files or the `saved` equations."""
    settings = kind.read(deck)
    return settings, Outputs([deck, saved, *settings.files], as_json=as_json, **paths)


def formula(label: str, constant: float, terms: Iterable[tuple[float, object]]) -> str:
    """Write out an equation, folded between its terms."""
    lines = [f"{label} = {constant:.6g}"]
    for coefficient, name in terms:
        term = f" {'-' if coefficient < 0 else '+'} {abs(coefficient):.6g} {name}"
        if len(lines[-1] + term) > 100:
            lines.append("     ")
        lines[-1] += term
    return "\n".join(map(printable, lines))
