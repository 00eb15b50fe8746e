"""The same analysis of many files: here, in several processes, or on a Dask cluster."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from port import limits
from port.errors import InputError
from port.methods.equilibrium.approximations import approximate_distributions
from port.methods.equilibrium.site import site_equilibrium
from port.methods.equilibrium.summary import summary, unit_system
from port.methods.equilibrium.workers import Row, Tasks, WorkersLost, run_here, run_in_processes
from port.reading import Source, named_bytes, source_name, stored_bytes
from port.weather.hourly.hours import read_hourly


@dataclass(frozen=True)
class SiteJob:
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
    read here and sent, so that workers need not share this machine's disk. If workers or
    their scheduler die, each file left without a result has that `error`, and `unfinished`.
    """
    unit_system(units)
    job = SiteJob(reading or {}, analysis or {}, units, approximations)
    rows: dict[int, Row] = {}

    def finish(place: int, row: Row) -> None:
        rows[place] = row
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
        from port.methods.equilibrium.cluster import run_on_cluster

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
    return [rows[place] for place in range(len(files))]
