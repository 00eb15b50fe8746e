"""Options that several commands share."""

from collections.abc import Callable
from functools import reduce
from pathlib import Path
from typing import Any, TypeAlias

import click

from port.cli.streams import DETAIL
from port.core.errors import InputError
from port.core.units import SYSTEMS, unit_system
from port.output.files import is_standard_output
from port.output.plotting import plot_format

Decorator: TypeAlias = Callable[[Any], Any]

PATH = click.Path(path_type=Path, readable=False)


def claim_standard_output(context: click.Context, option: click.Parameter, value: Any) -> Any:
    """Let only one option take the place of what the command prints."""
    if value is True:
        claim = option.opts[0]
    elif value and is_standard_output(value):
        claim = f"{option.opts[0]} {value}"
    else:
        return value
    if (first := context.meta.setdefault("standard output", claim)) != claim:
        raise InputError(f"{first} and {claim} both go to standard output; send one to a file")
    return value


def refuse_standard_output(context: click.Context, option: click.Parameter, path: Any) -> Any:
    """Keep an output that is written beside the printed text off standard output."""
    if is_standard_output(path):
        raise InputError(
            f"{option.opts[0]} {path}: this output cannot go to standard output; name another file"
        )
    return path


def output_option(*flags: str, beside_printout: bool = False, **settings: Any) -> Decorator:
    """Make an option that names an output file, and that shares standard output with no other."""
    check = refuse_standard_output if beside_printout else claim_standard_output
    return click.option(*flags, type=PATH, callback=check, metavar="FILE", **settings)


machine_option = click.option(
    "--machine",
    type=click.Choice(["ibm360", "ieee"], case_sensitive=False),
    default="ibm360",
    show_default=True,
    help="Compute and print as the System/360 did, or as gfortran does.",
)
asa_option = click.option(
    "--asa", is_flag=True, help="Keep the carriage control (paper-feed codes) in column 1."
)
printout_option = output_option("-o", "--output", help="Write the printout to this file.")
json_option = click.option(
    "--json",
    "as_json",
    is_flag=True,
    callback=claim_standard_output,
    help="Print the result as JSON.",
)
date_order_option = click.option(
    "--date-order",
    type=click.Choice(["dmy", "mdy"]),
    help="Say whether 01/02/2024 has the day or the month first.",
)


def options(*decorators: Decorator) -> Decorator:
    """Join several options as one, in the order of the help."""
    return lambda command: reduce(lambda inner, each: each(inner), decorators[::-1], command)


period_options = options(
    click.option("--from", "start", metavar="DATE", help="The first year, month or day to use."),
    click.option("--to", "end", metavar="DATE", help="The last year, month or day to use."),
)


def _choose_detail(context: click.Context, option: click.Parameter, given: bool) -> None:
    if given and context.meta.setdefault(DETAIL, option.name) != option.name:
        raise click.UsageError("Give --explain or --quiet, not both.")


def _detail_option(flag: str, purpose: str) -> Decorator:
    return click.option(
        flag, is_flag=True, expose_value=False, callback=_choose_detail, help=purpose
    )


warning_options = options(
    _detail_option("--explain", "Describe each known defect of the original that touches the run."),
    _detail_option("--quiet", "Leave out the line of known defects. Other warnings still show."),
)


def csv_option(content: str) -> Decorator:
    return output_option("--csv", help=f"Write {content} as CSV.")


def plot_option(flag: str, purpose: str, *, hidden: bool = False) -> Decorator:
    def checked(context: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
        if path is not None:
            plot_format(path)
            refuse_standard_output(context, option, path)
        return path

    purpose += " (.png, .svg, .pdf)."
    return click.option(
        flag, type=PATH, metavar="FILE", callback=checked, help=purpose, hidden=hidden
    )


def units_option(purpose: str) -> Decorator:
    def checked(context: click.Context, option: click.Parameter, word: str) -> str:
        return unit_system(word).name

    choices = f"[{'|'.join(SYSTEMS)}]"
    return click.option(
        "--units", metavar=choices, default="us", show_default=True, callback=checked, help=purpose
    )


def alias(flag: str, name: str, **settings: Any) -> Decorator:
    """Make a hidden option that an earlier release had, for what is now the option `name`."""

    def remember(context: click.Context, option: click.Parameter, value: Any) -> None:
        if value is not None and value is not False:
            context.default_map = {**(context.default_map or {}), name: value}

    return click.option(
        flag,
        f"_{flag.strip('-').replace('-', '_')}",
        hidden=True,
        is_eager=True,
        expose_value=False,
        callback=remember,
        **settings,
    )
