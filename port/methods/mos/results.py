"""What a MOS forecast and its verification hold, and how they are shown."""

from dataclasses import dataclass
from typing import Any

from port.core.arguments import one_of
from port.core.arrays import Array
from port.core.extras import extras_explained
from port.core.notices import Notice
from port.core.period import DateLike, last_within
from port.core.results import Result
from port.methods.mos import plots, tables
from port.methods.mos.equations import MosEquations
from port.methods.shared.scores import ERROR_TITLES, Errors
from port.output.plotting import drawing_on
from port.transition import data_frame


@dataclass(frozen=True, repr=False)
class MosForecast(Result):
    """MOS temperature forecasts. Each array is stations by runs by projections.

    Temperatures are in the data's own unit, `equations.unit`, and are NaN where there is none.

    Attributes
    ----------
    equations : MosEquations
        The equations that were used. Their `projections` are the arrays' last axis [h].
    stations : list of str
        The stations' names.
    runs : array of datetime64
        The time of each run of the model [UTC].
    forecasts : dict of str to array
        The temperatures by set, and under "model" the raw model's, if the deck names `MODEL`.
    fell_back : dict of str to array of bool
        For OBS and IDOBS, where an observation was missing, so that NOOBS or IDNOOBS was used.
    observed : array
        The observed temperatures.
    warnings : tuple of Notice
        What was assumed or left out.
    """

    equations: MosEquations
    stations: list[str]
    runs: Array
    forecasts: dict[str, Array]
    fell_back: dict[str, Array]
    observed: Array
    warnings: tuple[Notice, ...]

    def to_frame(self) -> Any:
        """A DataFrame with a row for each station, run and projection, as `--csv` writes it.

        It has a column for each set, `observed`, and `OBS_fell_back` and `IDOBS_fell_back`.
        The units are in `attrs["units"]`.
        """
        units = dict.fromkeys([*self.forecasts, "observed"], self.equations.unit)
        return data_frame(tables.forecast_columns(self), units=units | {"projection": "h"})

    def to_xarray(self) -> Any:
        """A Dataset of the variables of `to_frame`, by `station`, `run` and `projection`."""
        with extras_explained():
            import xarray

        axes = {
            "station": self.stations,
            "run": self.runs.astype("datetime64[ns]"),
            "projection": ("projection", self.equations.projections, {"units": "h"}),
        }
        temperatures = self.forecasts | {"observed": self.observed}
        unit = {"units": self.equations.unit}
        variables = {name: (list(axes), values, unit) for name, values in temperatures.items()}
        marks = {f"{name}_fell_back": (list(axes), each) for name, each in self.fell_back.items()}
        return xarray.Dataset(variables | marks, axes)

    def plot(
        self, ax: Any = None, *, station: str | None = None, run: DateLike | None = None
    ) -> Any:
        """Draw every set's temperature curve at one station, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        station : str, optional
            The station. The default is the first.
        run : str or datetime, optional
            The run's date [UTC]. The default is the last run.
        """
        name = self.stations[0] if station is None else one_of("station", station, self.stations)
        at = last_within(self.runs, run)
        with drawing_on(ax) as panel:
            plots.draw_curves(panel, self, self.stations.index(name), at)
            panel.set_title(f"{name}: forecasts from {plots.run_name(self, at)}")
            panel.legend(ncols=2)
        return panel


@dataclass(frozen=True, repr=False)
class MosVerification(Result):
    """The scores of MOS forecasts (Tables 4 and 5 of the report), with every set on the same cases.

    Attributes
    ----------
    unit : str
        The unit of the errors, from the deck's `UNIT`.
    errors : dict of str to dict of str to Errors
        By set, then by projection [h], such as "6", or "all".
    s1 : dict of str to dict of str to float
        The S1 score of the temperature's change, by set and then by period [h], such as "6-9".
        It is the mean of the stations' scores: 0 is perfect, and 2 is the exact opposite.
    warnings : tuple of Notice
        What was assumed or left out.
    """

    unit: str
    errors: dict[str, dict[str, Errors]]
    s1: dict[str, dict[str, float]]
    warnings: tuple[Notice, ...]

    def _headline(self) -> str:
        means = ", ".join(f"{n} {own['all'].mean_absolute:.2f}" for n, own in self.errors.items())
        return f"mean absolute error: {means}"

    def to_frame(self, kind: str = "errors") -> Any:
        """A DataFrame of the scores, with the units in `attrs["units"]`.

        Parameters
        ----------
        kind : {"errors", "s1"}
            "errors" has a row for each set and projection, as `--csv` writes it. Its
            `projection` is text, since one of them is "all". "s1" has a row for each set and
            period.
        """
        if one_of("kind", kind, ("errors", "s1")) == "s1":
            return data_frame(tables.s1_columns(self), units={"period": "h", "s1": "1"})
        units = dict.fromkeys(ERROR_TITLES, self.unit) | {"projection": "h"}
        return data_frame(tables.error_columns(self), units=units)

    def plot(self, ax: Any = None, *, kind: str = "mean_absolute") -> Any:
        """Draw each set's error against the projection, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        kind : {"mean_absolute", "mean_algebraic", "root_mean_square"}
            The error to draw.
        """
        one_of("kind", kind, ERROR_TITLES)
        with drawing_on(ax) as panel:
            plots.draw_errors(panel, self, kind)
        return panel
