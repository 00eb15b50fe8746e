"""Options and output that several commands share."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import reduce
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

import click

from port.cli.tables import printable
from port.errors import InputError, KnownDefect, Notice
from port.fortran.printer import Carriage
from port.plotting import plot_format
from port.reading import Source
from port.writing import is_standard_output, whole_file, write_file, writing_to

Decorator: TypeAlias = Callable[[Any], Any]

PATH = click.Path(path_type=Path, readable=False)
_DETAIL = "detail of warnings"


def claim_standard_output(context: click.Context, option: click.Parameter, value: Any) -> Any:
    """The callback of each option that may take the place of what the command prints."""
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
    """The callback of each output that is written beside what the command prints."""
    if is_standard_output(path):
        raise InputError(
            f"{option.opts[0]} {path}: this output cannot go to standard output; name another file"
        )
    return path


def output_option(*flags: str, beside_printout: bool = False, **settings: Any) -> Decorator:
    """An option that names an output file, and that shares standard output with no other."""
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
    """Several options as one, in the order of the help."""
    return lambda command: reduce(lambda inner, each: each(inner), decorators[::-1], command)


period_options = options(
    click.option("--from", "start", metavar="DATE", help="The first year, month or day to use."),
    click.option("--to", "end", metavar="DATE", help="The last year, month or day to use."),
)


def _choose_detail(context: click.Context, option: click.Parameter, given: bool) -> None:
    if given and context.meta.setdefault(_DETAIL, option.name) != option.name:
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


def plot_option(flag: str, purpose: str) -> Decorator:
    def checked(context: click.Context, option: click.Parameter, path: Path | None) -> Path | None:
        if path is not None:
            plot_format(path)
            refuse_standard_output(context, option, path)
        return path

    purpose += " (.png, .svg, .pdf)."
    return click.option(flag, type=PATH, metavar="FILE", callback=checked, help=purpose)


def write_output(path: Path, content: str | bytes) -> None:
    """To the file, or for - to standard output."""
    if str(path) == "-":
        click.echo(content, nl=False)
    else:
        write_file(path, content)


def unless_piped(csv: Path | None, text: str) -> None:
    """Standard output carries the CSV alone if that is where it goes."""
    if not is_standard_output(csv):
        click.echo(text)


def file_or_stdin(path: Path | None) -> Source:
    if path is not None and str(path) != "-":
        return path
    if sys.stdin.isatty():
        click.echo("Reading from the keyboard; end with Ctrl-D.", err=True)
    return sys.stdin.buffer


@contextmanager
def file_or_stdout(path: Path | None) -> Iterator[BinaryIO]:
    if path is None or str(path) == "-":
        with writing_to("standard output"):
            yield sys.stdout.buffer
    else:
        with whole_file(path) as file:
            yield file


@contextmanager
def printout_sink(output: Path | None, asa: bool) -> Iterator[Callable[[str], object]]:
    """Where a program's records go: to the file or standard output, set as a page unless `asa`."""
    with file_or_stdout(output) as stream:

        def write(text: str) -> None:
            stream.write(text.encode())

        carriage = Carriage(write)
        yield write if asa else carriage.feed
        carriage.finish()
        stream.flush()


def warn(notices: Iterable[Notice]) -> None:
    """Warnings about the input in full, then the known defects as `warning_options` ask."""
    context = click.get_current_context(silent=True)
    detail = context.meta.get(_DETAIL) if context else None
    lines, defects = [], []
    for notice in notices:
        if isinstance(notice, KnownDefect):
            defects.append(notice)
        elif detail == "explain":
            lines.append(f"warning [{notice.code}]: {notice}")
        else:
            lines.append(f"warning: {notice}")
    if detail == "explain":
        lines += (f"known defect [{each.code}]: {each}" for each in defects)
    elif defects and detail != "quiet":
        counts = ", ".join(f"{each.code} ({each.count:,})" for each in defects)
        lines.append(f"known defects of the original in this run: {counts}; see --explain")
    sys.stdout.flush()
    for line in lines:
        click.echo(printable(f"wxport: {line}"), err=True)
