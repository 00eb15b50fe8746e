"""The same pond in the weather of many sites."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from port.core import limits
from port.core.caller import option
from port.core.columns import Columns
from port.core.errors import InputError
from port.core.results import public
from port.core.units import unit_system
from port.methods.shared.batch.running import Sites, arguments_for, summarize_each
from port.methods.shared.batch.summaries import summaries_repr, with_results
from port.methods.water.basin import Pond
from port.methods.water.plots import draw_ponds
from port.methods.water.pond import water_temperature
from port.methods.water.results import statistics_columns
from port.methods.water.settings import Amount, check_settings, depth_of
from port.methods.water.summary import summary
from port.output.plotting import drawing_on
from port.reading import stored_bytes
from port.weather.hourly.record import Hourly

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


class PondSummaries(list[dict[str, Any]]):
    """A list with a dict for each file, as `wxport water --json` prints it.

    The keys of `exceedance`, `worst` and `years` are integers, as in `WaterStatistics`. A file that
    gave no result has only its `file` and `error`.
    """

    def __repr__(self) -> str:
        return summaries_repr(self, "the water")

    def to_frame(self) -> "pandas.DataFrame":
        """Make the table that `--csv` writes, with a row for each file that gave a result."""
        return ponds_columns(with_results(self)).to_frame()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each file's levels, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        """
        with drawing_on(ax) as panel:
            draw_ponds(panel, with_results(self))
        return panel


@public
def summarize_ponds(
    files: Sites,
    depth: Amount | Pond,
    *,
    reading: Mapping[str, Any] | None = None,
    analysis: Mapping[str, Any] | None = None,
    units: str = "us",
    jobs: int = 1,
    scheduler: str | None = None,
    on_file: Callable[[], object] | None = None,
) -> PondSummaries:
    """Summarize a pond's temperature at many sites, here, in processes or on a cluster.

    A bad file gives a warning, and the others are kept. Files are read here and sent, so that
    workers need not share this machine's disk.

    Parameters
    ----------
    files : list or dict of paths, DataFrames or Hourly
        The weather of each site. A dict names the sites by its keys. In a list, weather that comes
        from no file is named by its station (`attrs["station"]`), or else like "site 2".
    depth : float, str or Pond
        The mean depth [m], or text like `"10ft"`, as in `water_temperature`.
    reading : dict, optional
        Arguments of `read_hourly` for every file, like `{"utc_offset": "auto"}`.
    analysis : dict, optional
        Arguments of `water_temperature` for every file, like `{"load": 250}`, but not `observed`.
    units : "us" or "si"
        Whether the results are in °F and inches, or in °C and mm.
    jobs : int
        How many processes to use; with 0 or 1 the work is done in this one. A script that uses
        several needs the usual guard of `if __name__ == "__main__":`.
    scheduler : str, optional
        The address of a Dask scheduler, whose workers then do the work.
    on_file : function, optional
        It is called with no arguments as each file is finished.

    Returns
    -------
    PondSummaries
        A list with a dict for each file, in order, as `--json` prints it. A bad file has only its
        `file` and `error`. If workers die, each file that is left also has `unfinished`.

    Examples
    --------
    >>> import port
    >>> sites = {"Miami": "miami.tm2.gz"}
    >>> ponds = port.summarize_ponds(sites, 3, analysis={"load": 250}, units="si")
    >>> ponds[0]["file"], round(ponds[0]["worst"][1]["mean"])
    ('Miami', 35)
    """
    system, analysis = unit_system(units), arguments_for(water_temperature, "analysis", analysis)
    pond = depth if isinstance(depth, Pond) else Pond(depth_of(depth))
    check_settings(analysis, system)
    if analysis.get("observed") is not None:
        cause = f"{option('observed')} is for one site; run that site by itself"
        raise InputError(cause, argument="observed")
    if hasattr(analysis.get("load_file"), "read"):  # every site reads it anew
        analysis["load_file"] = stored_bytes(analysis["load_file"], limits.FILE_BYTES)
    summarize = partial(_summarize, depth=pond, units=system.name, **analysis)
    return PondSummaries(summarize_each(summarize, files, reading, jobs, scheduler, on_file))


def _summarize(weather: Hourly, **analysis: Any) -> dict[str, Any]:
    return summary(water_temperature(weather, **analysis))


def ponds_columns(rows: list[dict[str, Any]]) -> Columns:
    """Make the table of the summaries that have a result."""
    if not rows:
        return Columns({})
    loaded = statistics_columns(rows, rows[0]["system"])
    data = {**{name: [row[name] for row in rows] for name in ("file", "station")}, **loaded.data}
    if "without_load" in rows[0]:
        natural = statistics_columns([row["without_load"] for row in rows], rows[0]["system"]).data
        data |= {f"without_load_{name}": natural[name] for name in natural if name != "hours"}
    units = {f"without_load_{name}": unit for name, unit in loaded.units.items()}
    return Columns(data, {**loaded.units, **units})
