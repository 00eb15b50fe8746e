"""The list of a deck's names that ends a command's --help."""

from collections.abc import Iterable
from dataclasses import fields
from typing import TYPE_CHECKING, Any, TypeAlias

import click

if TYPE_CHECKING:
    from port.methods.shared.settings import Settings

DeckName: TypeAlias = tuple[str, str, object]
"""A name, a sentence with its meaning and unit, and its default, which is None if it has none."""


class DeckCommand(click.Command):
    """Use as `click.command(cls=DeckCommand, group="IN", names=...)`."""

    def __init__(self, *arguments: Any, group: str, names: Iterable[DeckName], **named: Any):
        super().__init__(*arguments, **named)
        self.group, self.names = group, list(names)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section(f"Names in the deck, between &{self.group} and &END"):
            formatter.write_dl(
                [(name, meaning + _default_note(default)) for name, meaning, default in self.names]
            )
        super().format_epilog(ctx, formatter)


def deck_of(kind: "type[Settings]") -> dict[str, Any]:
    """Give the arguments of `click.command` for a deck whose fields are each `described`."""
    own = [each for each in fields(kind) if each.name != "case"]
    own.sort(key=lambda each: each.name not in kind.__annotations__)  # the inherited ones last
    names = [(each.name.upper(), each.metadata["meaning"], each.default) for each in own]
    return {"cls": DeckCommand, "group": kind.GROUP, "names": names}


def _default_note(default: object) -> str:
    if default is None or default in ((), ""):
        return ""
    return f"  [default: {_as_in_a_deck(default)}]"


def _as_in_a_deck(value: object) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_as_in_a_deck, value))
    if isinstance(value, bool):
        return ".TRUE." if value else ".FALSE."
    return f"{value:g}" if isinstance(value, float) else repr(value)
