"""The `wxport` command: finds each subcommand, and turns every failure into a line and a status."""

import gc
import os
import re
import shlex
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from port.cli.counter import ProgressLine
from port.cli.tables import printable
from port.errors import InputError, Notice, OutputError, StoppedEarly
from port.extras import MissingExtra, extras_explained
from port.interrupts import stop_as_on_ctrl_c
from port.progress import notices_to, reporting_to

BAD_INPUT = 2
_INTERRUPTED, _PIPE_CLOSED = 130, 141

# Each command's module is imported only when it runs.
_MODULES = {
    "equil": "sweeps",
    "equils": "sweeps",
    "solr": "tapes",
    "thermos": "tapes",
    "portp": "tapes",
    "mwbart009": "bay_area",
    "bart": "bay_area",
    "equilibrium": "equilibrium",
    "convert": "hourly",
    "inspect": "inspect",
    "neighbors": "neighbors",
    "mos": "mos",
    "pop": "pop",
    "advect": "advect",
    "reproduce": "reproduce",
    "diff": "diff",
    "examples": "examples",
}
_READ_NOTHING_TO_INSPECT = ("inspect", "diff", "reproduce", "examples")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = cmd_name.lower()
        if name not in _MODULES:
            return None
        command: click.Command = getattr(import_module(f"port.cli.{_MODULES[name]}"), name)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _failures_reported(ctx):  # --help and --version print from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        line = ProgressLine()
        progress = reporting_to(line) if sys.stderr.isatty() else nullcontext()
        with _failures_reported(ctx), progress, notices_to(_warn):
            try:
                return super().invoke(ctx)
            finally:
                line.wipe()
                sys.stdout.flush()


def _warn(notice: Notice) -> None:
    from port.cli.common import warn

    warn([notice])


@contextmanager
def _failures_reported(ctx: click.Context) -> Iterator[None]:
    status, message = BAD_INPUT, ""
    try:
        with extras_explained():
            yield
        return
    except InputError as error:
        message = printable(f"wxport: {error}") + _pointer_to_inspect(error, ctx)
    except click.exceptions.NoArgsIsHelpError as error:
        message = error.format_message()
    except click.UsageError as error:
        path = (error.ctx or ctx).command_path
        message = f"wxport: {error.format_message()}\nSee '{path} --help'."
    except MissingExtra as error:
        message = f"wxport: {error}"
    except MemoryError:
        message = "wxport: out of memory; split the input"
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except BrokenPipeError:
        status = _PIPE_CLOSED
    except OSError as error:
        message = printable(f"wxport: {error.filename or 'output'}: {error.strerror}")
    if message:
        with suppress(OSError):  # the status still tells
            click.echo(message, err=True)
    _discard_unwritten_output()
    ctx.exit(status)


def _pointer_to_inspect(error: InputError, ctx: click.Context) -> str:
    """A second line, for a refusal that begins with the name of an input."""
    command = (ctx.invoked_subcommand or "").lower()
    if isinstance(error, OutputError | StoppedEarly) or command in _READ_NOTHING_TO_INSPECT:
        return ""
    message = str(error)
    for end in re.finditer("[:,] ", message[:1000]):
        name = message[: end.start()]
        if name.isprintable() and os.access(name, os.R_OK) and Path(name).is_file():
            word = shlex.quote(f"./{name}" if name.startswith("-") else name)
            return f"\nTo see what was understood of it: wxport inspect {word}"
    return ""


def _discard_unwritten_output() -> None:
    """Keep Python's last flush from failing again, with a traceback and another status."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="wxport")
def wxport() -> None:
    """Run the programs of five 1971-88 statistical weather reports, and check their figures.

    Each command's own example runs in the folder that `wxport examples` writes.

    \b
    Example:
      wxport examples demo
      wxport equil demo/figure_a29.nml
    """


def main() -> None:
    gc.set_threshold(100_000)  # start-up makes many objects and no garbage
    stop_as_on_ctrl_c()
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:  # closed by whoever started us
            setattr(sys, name, Path(os.devnull).open(mode))  # noqa: SIM115 (open to the end)
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        wxport(prog_name="wxport")
    finally:
        gc.freeze()  # spares the interpreter's last collection
