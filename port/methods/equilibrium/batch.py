"""The equilibrium temperature of many sites."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from inspect import signature
from typing import IO, Any

from port.core.arguments import one_of, refusal, switch, whole_number
from port.core.errors import InputError
from port.core.notices import Notice, notify
from port.core.results import public
from port.core.words import suggestion
from port.methods.equilibrium.approximations import approximate_distributions
from port.methods.equilibrium.site import site_equilibrium
from port.methods.equilibrium.summary import SiteSummaries, summary
from port.methods.equilibrium.units import SYSTEMS
from port.methods.shared.batch.running import FileJob, run_batch
from port.reading import Source
from port.reading.in_memory import InMemory, in_memory
from port.weather.hourly.hours import Hourly, read_hourly


@dataclass(frozen=True)
class SiteJob(FileJob):
    reading: Mapping[str, Any]
    analysis: Mapping[str, Any]
    units: str
    approximations: bool

    def row(self, file: IO[bytes]) -> dict[str, Any]:
        weather = read_hourly(file, **self.reading)
        site = site_equilibrium(weather, units=self.units, **self.analysis)
        return summary(site, approximate_distributions(site) if self.approximations else None)


@public
def summarize_sites(
    files: Iterable[Source | Hourly] | Source | Hourly,
    *,
    reading: Mapping[str, Any] | None = None,
    analysis: Mapping[str, Any] | None = None,
    units: str = "us",
    approximations: bool = False,
    jobs: int = 1,
    scheduler: str | None = None,
    on_file: Callable[[], object] | None = None,
) -> SiteSummaries:
    """Summarize the equilibrium temperature of many sites, here, in processes or on a cluster.

    A bad file gives a warning, and the others are kept. Files are read here and sent, so that
    workers need not share this machine's disk.

    Parameters
    ----------
    files : list of paths, DataFrames or Hourly
        The weather of each site.
    reading : dict, optional
        Arguments of `read_hourly` for every file, like `{"utc_offset": "auto"}`.
    analysis : dict, optional
        Arguments of `site_equilibrium` for every file, like `{"months": "6-8"}`.
    units : "us" or "si"
        Whether the results are in °F, mph and Btu/ft²/day, or in °C, m/s and W/m².
    approximations : bool
        Whether to add the levels of `approximate_distributions`.
    jobs : int
        How many processes to use. A script that uses several needs the usual guard of
        `if __name__ == "__main__":`.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers then do the work.
    on_file : function, optional
        It is called with no arguments as each file is finished.

    Returns
    -------
    SiteSummaries
        A list with a dict for each file, in order, as `--json` prints it. A bad file has only its
        `file` and `error`. If workers die, each file that is left also has `unfinished`.

    Examples
    --------
    >>> import port
    >>> sites = port.summarize_sites(["miami.tm2.gz"], analysis={"hours": "11-14"}, units="si")
    >>> sites[0]["hours"], round(sites[0]["exceedance"]["50"])
    (368, 38)
    """
    job = SiteJob(
        _arguments("reading", reading, read_hourly),
        _arguments("analysis", analysis, site_equilibrium),
        one_of("units", units, SYSTEMS),
        switch("approximations", approximations),
    )
    if on_file is not None and not callable(on_file):
        raise refusal("on_file", on_file, "a function")
    if not isinstance(scheduler, str | None):
        raise refusal("scheduler", scheduler, "the scheduler's address as text")
    rows = run_batch(job, _sources(files), whole_number("jobs", jobs, 1), scheduler, on_file)
    for row in rows:
        if "error" in row:
            notify(Notice("no-result", 1, row["error"]))
        for notice in row.get("warnings", ()):
            notify(Notice(**notice))
    return SiteSummaries(rows)


def _arguments(name: str, given: object, function: Callable[..., object]) -> dict[str, Any]:
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise refusal(name, given, f"a dict of the arguments of {function.__name__}")
    known = [each for each in list(signature(function).parameters)[1:] if each != "units"]
    for unknown in given.keys() - set(known):
        hint = suggestion(str(unknown), known) or f"; it takes {', '.join(known)}"
        raise InputError(f"{name} cannot hold {unknown!r}{hint}")
    return dict(given)


def _sources(files: Any) -> list[Source]:
    is_one = isinstance(files, str | bytes) or hasattr(files, "read") or in_memory(files)
    if is_one or not isinstance(files, Iterable):
        files = [files]
    return [InMemory(f.name, f.to_frame()) if isinstance(f, Hourly) else f for f in files]
