"""Runs a job on each of many files, and keeps what was finished."""

from collections.abc import Callable, Sequence
from contextlib import closing
from typing import IO

from port.core import limits
from port.core.errors import InputError
from port.core.notices import notices_to
from port.core.progress import report, reporting_to
from port.methods.shared.batch.workers import (
    Job,
    Row,
    Tasks,
    WorkersLost,
    run_here,
    run_in_processes,
)
from port.reading import Source, named_bytes, source_name, stored_bytes


class FileJob:
    """The base of a job that gives a row for one file. A bad file's row is its error."""

    def row(self, file: IO[bytes]) -> Row:
        raise NotImplementedError

    def __call__(self, name: str, content: bytes) -> Row:
        try:
            # The warnings travel in the row, and the progress shown is that of the files.
            with notices_to(lambda notice: None), reporting_to(lambda done, total, noun: None):
                return self.row(named_bytes(content, name))
        except InputError as error:
            return {"file": name, "error": str(error)}
        except MemoryError:
            return {"file": name, "error": f"{name}: is too large for this machine's memory"}


def run_batch(
    job: Job,
    files: Sequence[Source],
    jobs: int,
    scheduler: str | None,
    on_file: Callable[[], object] | None = None,
) -> list[Row]:
    rows: dict[int, Row] = {}

    def finish(place: int, row: Row) -> None:
        rows[place] = row
        report(len(rows), len(files), "files")
        if on_file:
            on_file()

    def tasks() -> Tasks:
        for place, source in enumerate(files):
            name = source_name(source)
            try:
                content = stored_bytes(source, limits.FILE_BYTES)
            except InputError as error:
                finish(place, {"file": name, "error": str(error)})
            else:
                yield place, name, content

    if scheduler:
        from port.methods.shared.batch.cluster import run_on_cluster

        finished = run_on_cluster(job, tasks(), scheduler)
    elif (count := min(jobs, len(files))) > 1:
        finished = run_in_processes(job, tasks(), count)
    else:
        finished = run_here(job, tasks())
    try:
        with closing(finished):
            for place, row in finished:
                finish(place, row)
    except WorkersLost as error:
        for place, source in enumerate(files):
            left = {"file": source_name(source), "error": str(error), "unfinished": True}
            rows.setdefault(place, left)
        report(len(files), len(files), "files")
    return [rows[place] for place in range(len(files))]
