"""The `wxport` command: finds each subcommand, and turns every failure into a line and a status."""

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from port import __version__
from port.cli.counter import ProgressLine
from port.core.caller import Caller, called_by
from port.core.errors import InputError, OutputError, StoppedEarly
from port.core.extras import MissingExtra, extras_explained
from port.core.interrupts import stop_as_on_ctrl_c
from port.core.notices import Notice, notices_to
from port.core.progress import reporting_to
from port.core.shell import shell_word
from port.core.words import excerpt, suggestion
from port.output.text import printable

BAD_INPUT = 2
_INTERRUPTED, _PIPE_CLOSED = 130, 141

# The module of each command, which is imported only when the command runs.
_SECTIONS = {
    "Start here": {"examples": "examples", "inspect": "inspect"},
    "The original programs": {
        "equil": "sweeps",
        "equils": "sweeps",
        "solr": "tapes",
        "thermos": "tapes",
        "portp": "tapes",
        "mwbart009": "bay_area",
        "bart": "bay_area",
    },
    "Checks against the reports": {"reproduce": "reproduce", "diff": "diff"},
    "Water temperature from today's weather": {
        "water": "water",
        "equilibrium": "equilibrium",
        "convert": "convert",
    },
    "Forecast methods": {"neighbors": "neighbors", "mos": "mos", "pop": "pop", "advect": "advect"},
}
_MODULES = {name: module for section in _SECTIONS.values() for name, module in section.items()}
_READ_NOTHING_TO_INSPECT = ("inspect", "diff", "reproduce", "examples")


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        name = cmd_name.lower()
        if name not in _MODULES:
            return None
        command: click.Command = getattr(import_module(f"port.cli.commands.{_MODULES[name]}"), name)
        return command

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        word = args[0]
        if word.lower() not in _MODULES and not word.startswith("-") and not ctx.resilient_parsing:
            ctx.fail(f"there is no command {excerpt(word)}{suggestion(word, _MODULES)}")
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _MODULES))
        for title, section in _SECTIONS.items():
            rows = [(name.ljust(width), _summary(self.get_command(ctx, name))) for name in section]
            with formatter.section(title):
                formatter.write_dl(rows)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _failures_reported(ctx):  # --help and --version print from here
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        line = ProgressLine()
        progress = reporting_to(line) if sys.stderr.isatty() else nullcontext()
        with (
            _failures_reported(ctx),
            progress,
            notices_to(_warn),
            called_by(Caller(is_command=True)),
        ):
            try:
                return super().invoke(ctx)
            finally:
                line.wipe()
                sys.stdout.flush()


def _summary(command: click.Command | None) -> str:
    assert command is not None
    return command.get_short_help_str(limit=200)


def _warn(notice: Notice) -> None:
    from port.cli.streams import warn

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
    """Make a second line for a refusal of an input file."""
    command = (ctx.invoked_subcommand or "").lower()
    if isinstance(error, OutputError | StoppedEarly) or command in _READ_NOTHING_TO_INSPECT:
        return ""
    name = error.source or ""
    if not (name.isprintable() and os.access(name, os.R_OK) and Path(name).is_file()):
        return ""
    word = shell_word(f"./{name}" if name.startswith("-") else name)
    return f"\nTo see what was understood of it: wxport inspect {word}" if word else ""


def _discard_unwritten_output() -> None:
    """Keep Python's last flush from failing again, with a traceback and another status."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
def wxport() -> None:
    """Run the programs of five 1971-88 statistical weather reports, and check their figures.

    `wxport COMMAND --help` explains a command. Its example runs in the folder that
    `wxport examples` writes. The manual is in docs/, in the project's repository.

    \b
    Example:
      wxport examples demo
      wxport equil demo/figure_a29.nml
    """


def main() -> None:
    gc.set_threshold(100_000)  # start-up makes many objects and no garbage
    if sys.argv[1:] and sys.argv[1] in _SECTIONS["The original programs"]:
        # They do no linear algebra, and numpy starts much sooner without its pool of threads.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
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
