"""The same analysis of many files: here, in several processes, or on a Dask cluster."""

import signal
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing import get_context
from typing import Any

from port.errors import InputError
from port.methods.equilibrium.approximations import approximate_distributions
from port.methods.equilibrium.site import site_equilibrium
from port.methods.equilibrium.summary import summary, unit_system
from port.reading import Source, named_bytes, read_bytes, source_name
from port.weather.hourly.hours import read_hourly

_CONNECT_SECONDS = 10
_WAITING_PER_WORKER = 2


@dataclass(frozen=True)
class _Job:
    reading: Mapping[str, Any]
    analysis: Mapping[str, Any]
    units: str
    approximations: bool

    def __call__(self, name: str, content: bytes) -> dict[str, Any]:
        file = named_bytes(content, name)
        try:
            site = site_equilibrium(read_hourly(file, **self.reading), **self.analysis)
            curves = approximate_distributions(site) if self.approximations else None
        except InputError as error:
            return {"file": name, "error": str(error)}
        except MemoryError:
            return {"file": name, "error": f"{name}: is too large for this machine's memory"}
        return summary(site, unit_system(self.units), curves)


def summarize_sites(
    files: Sequence[Source],
    *,
    reading: Mapping[str, Any] | None = None,
    analysis: Mapping[str, Any] | None = None,
    units: str = "us",
    approximations: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    on_file: Callable[[], object] = lambda: None,
) -> list[dict[str, Any]]:
    """One summary per file, in order; for a bad file, its `file` and `error`.

    `reading` and `analysis` are the options of `read_hourly` and `site_equilibrium`. Files are
    read here and sent, so that workers need not share this machine's disk.
    """
    unit_system(units)
    job = _Job(reading or {}, analysis or {}, units, approximations)
    rows: dict[int, dict[str, Any]] = {}
    running: dict[Future[dict[str, Any]], int] = {}

    def finish(place: int, row: dict[str, Any]) -> None:
        rows[place] = row
        on_file()

    def collect(until: int) -> None:
        while len(running) > until:
            for done in wait(running, return_when=FIRST_COMPLETED).done:
                finish(running.pop(done), done.result())

    with _workers(min(jobs, len(files)), scheduler) as (pool, count):
        for place, source in enumerate(files):
            name = source_name(source)
            try:
                content = read_bytes(source)
            except InputError as error:
                finish(place, {"file": name, "error": str(error)})
                continue
            if pool is None:
                finish(place, job(name, content))
            else:
                running[pool.submit(job, name, content)] = place
                collect(until=_WAITING_PER_WORKER * count)
        collect(until=0)
    return [rows[place] for place in range(len(files))]


@contextmanager
def _workers(jobs: int, scheduler: str | None) -> Iterator[tuple[Executor | None, int]]:
    if scheduler:
        from distributed import Client

        try:
            client: Any = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
        except (OSError, ValueError) as error:
            raise InputError(f"--scheduler {scheduler}: no Dask scheduler answers there") from error
        with client:
            yield client.get_executor(pure=False), max(sum(client.nthreads().values()), 1)
    elif jobs > 1:
        with ProcessPoolExecutor(jobs, get_context("spawn"), _leave_interrupts_to_parent) as pool:
            try:
                yield pool, jobs
            finally:
                pool.shutdown(cancel_futures=True)
    else:
        yield None, 1


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
