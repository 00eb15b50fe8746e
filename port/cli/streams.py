"""Standard input, output and error, and the one writer of results."""

import errno
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import click

from port.core.notices import KnownDefect, Notice
from port.fortran.printer import Carriage
from port.output.files import check_outputs, is_standard_output, whole_file, write_file, writing_to
from port.output.text import json_text, printable
from port.reading import Source

DETAIL = "detail of warnings"


class Outputs:
    """Where one run's results go. Every path is checked at once, before any work is done.

    Each keyword but `as_json` names a kind of file, such as `csv` or `plot`, and gives its path or
    None. No path may be one of the `inputs`.
    """

    def __init__(
        self, inputs: Iterable[object], *, as_json: bool = False, **paths: Path | None
    ) -> None:
        check_outputs(paths.values(), inputs)
        self.as_json, self.paths = as_json, paths

    def write(
        self,
        *,
        text: Callable[[], str] | None = None,
        json: Callable[[], object] | None = None,
        csv: Callable[[], str] | None = None,
        warnings: Iterable[Notice] = (),
        **savers: Callable[[Path], object],
    ) -> None:
        """Write the files that were asked for, then the text or the JSON, and then the warnings.

        Each part is given as a function, and is made only if it is wanted. A saver takes its path.
        """
        for kind, path in self.paths.items():
            if path and kind == "csv" and csv:
                write_output(path, csv())
            elif path and kind in savers:
                savers[kind](path)
        if self.as_json and json:
            click.echo(json_text(json()))
        elif text and not any(map(is_standard_output, self.paths.values())):
            click.echo(text())
        warn(warnings)


def write_output(path: Path, content: str | bytes) -> None:
    """Write to the file, or for - to standard output."""
    if str(path) == "-":
        click.echo(content, nl=False)
    else:
        write_file(path, content)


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
            try:
                yield sys.stdout.buffer
            except OSError as error:
                if sys.platform == "win32" and error.errno == errno.EINVAL:  # its closed pipe
                    raise BrokenPipeError from error
                raise
    else:
        with whole_file(path) as file:
            yield file


@contextmanager
def printout_sink(output: Path | None, asa: bool) -> Iterator[Callable[[str], object]]:
    """Send a program's records to the file or standard output, as a page unless `asa`."""
    with file_or_stdout(output) as stream:

        def write(text: str) -> None:
            stream.write(text.encode())

        carriage = Carriage(write)
        yield write if asa else carriage.feed
        carriage.finish()
        stream.flush()


def warn(notices: Iterable[Notice]) -> None:
    """Print the input's warnings in full, then the known defects as `warning_options` ask."""
    context = click.get_current_context(silent=True)
    detail = context.meta.get(DETAIL) if context else None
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
