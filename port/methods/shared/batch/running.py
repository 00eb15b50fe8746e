"""Runs a job on each of many sites, and keeps what was finished."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, replace
from inspect import signature
from typing import Any, TypeAlias

from port.core import limits
from port.core.arguments import refusal, whole_number
from port.core.caller import Caller, called_by, current_caller, option
from port.core.errors import InputError
from port.core.notices import Notice, notices_to, notify
from port.core.progress import report, reporting_to
from port.core.words import suggestion
from port.methods.shared.batch.workers import Row, Tasks, WorkersLost, run_here, run_in_processes
from port.reading import Source, named_bytes, source_name, stored_bytes
from port.reading.in_memory import InMemory, in_memory
from port.weather.hourly.hours import read_hourly
from port.weather.hourly.record import Hourly

Weather: TypeAlias = Source | Hourly
Sites: TypeAlias = Iterable[Weather] | Mapping[Any, Weather] | Weather

_NAMELESS = ("the DataFrame", "input")


@dataclass(frozen=True)
class SiteJob:
    """Gives the row for one site, in any process. A bad site's row is its error."""

    summarize: Callable[[Hourly], Row]
    reading: Mapping[str, Any]
    caller: Caller | None

    def __call__(self, name: str, content: bytes | InMemory | Hourly) -> Row:
        try:
            # The warnings travel in the row, and the progress shown is that of the files.
            with called_by(self.caller), notices_to(_ignore), reporting_to(_ignore):
                return self.summarize(self._weather(name, content))
        except InputError as error:
            return {"file": name, "error": str(error)}
        except MemoryError:
            return {"file": name, "error": f"{name}: is too large for this machine's memory"}

    def _weather(self, name: str, content: bytes | InMemory | Hourly) -> Hourly:
        if isinstance(content, bytes):
            return read_hourly(named_bytes(content, name), **self.reading)
        if isinstance(content, InMemory):
            return read_hourly(replace(content, name=name), **self.reading)
        if self.reading:  # only a new reading can honour them
            return read_hourly(InMemory(name, content.to_frame()), **self.reading)
        warnings = (
            replace(notice, message=notice.message.replace(f"{content.name}: ", f"{name}: ", 1))
            for notice in content.warnings
        )
        return replace(content, name=name, warnings=tuple(warnings))


def _ignore(*_: object) -> None:
    pass


def arguments_for(function: Callable[..., object], name: str, given: object) -> dict[str, Any]:
    """Check that the argument `name` is a dict of the options of `function`, other than units."""
    if not isinstance(given, Mapping | None):
        raise refusal(name, given, f"a dict of the arguments of {function.__name__}")
    parameters = signature(function).parameters.values()
    known = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY and p.name != "units"]
    for unknown in set(given or ()) - set(known):
        hint = suggestion(str(unknown), known) or f"; it takes {', '.join(known)}"
        raise InputError(f"{option(name)} cannot hold {unknown!r}{hint}", argument=name)
    return dict(given or {})


def summarize_each(
    summarize: Callable[[Hourly], Row],
    files: Sites,
    reading: Mapping[str, Any] | None,
    jobs: int,
    scheduler: str | None,
    on_file: Callable[[], object] | None,
) -> list[Row]:
    """Check a caller's arguments, and make the row of each site. `summarize` must pickle."""
    if on_file is not None and not callable(on_file):
        raise refusal("on_file", on_file, "a function")
    if not isinstance(scheduler, str | None):
        raise refusal("scheduler", scheduler, "the scheduler's address as text")
    job = SiteJob(summarize, arguments_for(read_hourly, "reading", reading), current_caller())
    rows = _run(job, _named(files), whole_number("jobs", jobs), scheduler, on_file)
    if not (job.caller and job.caller.is_command):  # a command reports them after its table
        for row in rows:
            if "error" in row:
                notify(Notice("no-result", 1, row["error"]))
            for notice in row.get("warnings", ()):
                notify(Notice(**notice))
    return rows


def _named(files: Any) -> list[tuple[str, Weather]]:
    """Name each site by its key, or else by its file, its station or its place in the list."""
    is_one = isinstance(files, str | bytes) or hasattr(files, "read") or in_memory(files)
    if is_one or not isinstance(files, Iterable):
        files = [files]
    if isinstance(files, Mapping):
        return [(str(key), weather) for key, weather in files.items()]
    sites = []
    for number, weather in enumerate(files, 1):
        name, station = source_name(weather), None
        if isinstance(weather, Hourly):
            station = weather.site.station
        elif table := in_memory(weather):
            station = table.data.attrs.get("station")
        if name in _NAMELESS and (isinstance(weather, Hourly) or in_memory(weather)):
            name = str(station or f"site {number}")
        sites.append((name, weather))
    return sites


def _run(
    job: SiteJob,
    sites: list[tuple[str, Weather]],
    jobs: int,
    scheduler: str | None,
    on_file: Callable[[], object] | None,
) -> list[Row]:
    rows: dict[int, Row] = {}

    def finish(place: int, row: Row) -> None:
        rows[place] = row
        report(len(rows), len(sites), "files")
        if on_file:
            on_file()

    def tasks() -> Tasks:
        for place, (name, weather) in enumerate(sites):
            try:
                content = (
                    weather
                    if isinstance(weather, Hourly)
                    else in_memory(weather) or stored_bytes(weather, limits.FILE_BYTES)
                )
            except InputError as error:
                finish(place, {"file": name, "error": str(error)})
            else:
                yield place, name, content

    if scheduler:
        from port.methods.shared.batch.cluster import run_on_cluster

        finished = run_on_cluster(job, tasks(), scheduler)
    elif (count := min(jobs, len(sites))) > 1:
        finished = run_in_processes(job, tasks(), count)
    else:
        finished = run_here(job, tasks())
    try:
        with closing(finished):
            for place, row in finished:
                finish(place, row)
    except WorkersLost as error:
        for place, (name, _) in enumerate(sites):
            rows.setdefault(place, {"file": name, "error": str(error), "unfinished": True})
        report(len(sites), len(sites), "files")
    return [rows[place] for place in range(len(sites))]
