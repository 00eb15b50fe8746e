"""The options and the output that `mos`, `pop` and `advect` share."""

from collections.abc import Iterable

import click

from port.cli.common import PATH, options, output_option
from port.cli.tables import printable

deck_argument = click.argument("deck", type=PATH)
save_option = output_option(
    "-o", "--output", beside_printout=True, help="Save the equations as JSON."
)
deck_and_equations = options(
    deck_argument,
    click.option(
        "--equations", type=PATH, metavar="FILE", help="From derive. Default: derive them now."
    ),
)


def formula(label: str, constant: float, terms: Iterable[tuple[float, object]]) -> str:
    """An equation as it would be written, folded between its terms."""
    lines = [f"{label} = {constant:.6g}"]
    for coefficient, name in terms:
        term = f" {'-' if coefficient < 0 else '+'} {abs(coefficient):.6g} {name}"
        if len(lines[-1] + term) > 100:
            lines.append("     ")
        lines[-1] += term
    return "\n".join(map(printable, lines))
