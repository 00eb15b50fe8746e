"""The equilibrium temperature of many sites."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from port.core.arguments import switch
from port.core.columns import Columns
from port.core.results import public
from port.core.units import unit_system
from port.methods.equilibrium.approximations import approximate_distributions
from port.methods.equilibrium.plots import draw_sites
from port.methods.equilibrium.site import site_equilibrium
from port.methods.equilibrium.summary import summary
from port.methods.shared.batch.running import Sites, arguments_for, summarize_each
from port.methods.shared.batch.summaries import summaries_repr, with_results
from port.methods.water.column_names import units_in_names
from port.output.plotting import drawing_on
from port.weather.hourly.record import Hourly

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


class SiteSummaries(list[dict[str, Any]]):
    """A list with a dict for each file, as `wxport equilibrium --json` prints it.

    A file that gave no result has only its `file` and `error`.
    """

    def __repr__(self) -> str:
        return summaries_repr(self, "E")

    def to_frame(self) -> "pandas.DataFrame":
        """Make the table that `--csv` writes, with a row for each file that gave a result."""
        return sites_columns(with_results(self)).to_frame()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each file's levels with their intervals, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        """
        with drawing_on(ax) as panel:
            draw_sites(panel, with_results(self))
        return panel


@public
def summarize_sites(
    files: Sites,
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
    files : list or dict of paths, DataFrames or Hourly
        The weather of each site. A dict names the sites by its keys. In a list, weather that comes
        from no file is named by its station (`attrs["station"]`), or else like "site 2".
    reading : dict, optional
        Arguments of `read_hourly` for every file, like `{"utc_offset": "auto"}`.
    analysis : dict, optional
        Arguments of `site_equilibrium` for every file, like `{"months": "6-8"}`.
    units : "us" or "si"
        Whether the results are in °F, mph and Btu/ft²/day, or in °C, m/s and W/m².
    approximations : bool
        Whether to add the levels of `approximate_distributions`.
    jobs : int
        How many processes to use; with 0 or 1 the work is done in this one. A script that uses
        several needs the usual guard of `if __name__ == "__main__":`.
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
    summarize = partial(
        _summarize,
        approximations=switch("approximations", approximations),
        units=unit_system(units).name,
        **arguments_for(site_equilibrium, "analysis", analysis),
    )
    return SiteSummaries(summarize_each(summarize, files, reading, jobs, scheduler, on_file))


def _summarize(weather: Hourly, approximations: bool, **analysis: Any) -> dict[str, Any]:
    site = site_equilibrium(weather, **analysis)
    return summary(site, approximate_distributions(site) if approximations else None)


def sites_columns(summaries: list[dict[str, Any]]) -> Columns:
    """Make the table of the summaries that have a result."""
    rows, units = [], {}
    for site in summaries:
        levels = {f"exceeded_{percent}": level for percent, level in site["exceedance"].items()}
        temperatures = {"mean": site["mean"], **levels}
        if "water" in site:
            temperatures["water_highest"] = site["water"]["highest"]
        if "error_budget" in site:
            temperatures["median_error"] = site["error_budget"]["median_of_all_hours"]
        row = {name: site[name] for name in ("file", "station", "hours")} | temperatures
        if "independence" in site:
            row["independent_inputs"] = " ".join(site["independence"]["independent"]) or "none"
        rows.append(row)
        units = dict.fromkeys(temperatures, site["units"]["temperature"])
    return units_in_names(Columns.of_rows(rows, units))
