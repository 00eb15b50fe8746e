"""What a MOS forecast and its verification hold, and how they are shown."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from port.core.arguments import one_of
from port.core.arrays import Array
from port.core.columns import Columns
from port.core.extras import extras_explained
from port.core.notices import Notice
from port.core.period import DateLike, last_within
from port.core.results import Result
from port.methods.mos import plots
from port.methods.mos.deck import MosDeck
from port.methods.mos.equations import MosEquations
from port.methods.shared.scores import ERROR_TITLES, Errors
from port.output.plotting import drawing_on

if TYPE_CHECKING:
    import pandas
    import xarray
    from matplotlib.axes import Axes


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
    held : dict of str to array of bool
        By set, where a predictor or the forecast was held within the derivation's range.
    synthetic : bool
        Whether the deck says that its data are synthetic. The plots then say so too.
    """

    equations: MosEquations
    stations: list[str]
    runs: Array
    forecasts: dict[str, Array]
    fell_back: dict[str, Array]
    observed: Array
    warnings: tuple[Notice, ...]
    held: dict[str, Array] = field(default_factory=dict)
    _deck: MosDeck | None = field(default=None, repr=False, compare=False)
    synthetic: bool = False

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each station, run and projection, as `--csv` writes it.

        It has a column for each set, `observed`, `OBS_fell_back` and `IDOBS_fell_back`, the
        `valid` time [UTC], and each set's mark, like `OBS_held`. The units are in `attrs["units"]`.
        """
        return forecast_columns(self).to_frame()

    def to_xarray(self) -> "xarray.Dataset":
        """Make a Dataset of the variables of `to_frame`, by `station`, `run` and `projection`."""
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
        marks |= {f"{name}_held": (list(axes), each) for name, each in self.held.items()}
        return xarray.Dataset(variables | marks, axes)

    def plot(
        self, ax: "Axes | None" = None, *, station: str | None = None, run: DateLike | None = None
    ) -> "Axes":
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
        curves = curves_of(self, last_within(self.runs, run))
        with drawing_on(ax, synthetic=self.synthetic) as panel:
            plots.draw_curves(panel, curves, self.stations.index(name))
            panel.set_title(f"{name}: forecasts from {curves.run}")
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
    synthetic : bool
        Whether the deck says that its data are synthetic. The plots then say so too.
    """

    unit: str
    errors: dict[str, dict[str, Errors]]
    s1: dict[str, dict[str, float]]
    warnings: tuple[Notice, ...]
    synthetic: bool = False

    def _headline(self) -> str:
        means = ", ".join(f"{n} {own['all'].mean_absolute:.2f}" for n, own in self.errors.items())
        return f"mean absolute error: {means}"

    def to_frame(self, kind: str = "errors") -> "pandas.DataFrame":
        """Make a DataFrame of the scores, with the units in `attrs["units"]`.

        Parameters
        ----------
        kind : {"errors", "s1"}
            "errors" has a row for each set and projection, as `--csv` writes it. Its
            `projection` is text, since one of them is "all". "s1" has a row for each set and
            period.
        """
        makers = {"errors": error_columns, "s1": _s1_columns}
        return makers[one_of("kind", kind, makers)](self).to_frame()

    def plot(self, ax: "Axes | None" = None, *, kind: str = "mean_absolute") -> "Axes":
        """Draw each set's error against the projection, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        kind : {"mean_absolute", "mean_algebraic", "root_mean_square"}
            The error to draw.
        """
        kind = one_of("kind", kind, ERROR_TITLES)
        with drawing_on(ax, synthetic=self.synthetic) as panel:
            plots.draw_errors(panel, self.errors, self.unit, kind)
        return panel


def curves_of(forecast: MosForecast, run: int) -> plots.Curves:
    """Take what a plot shows of the run at one place in `forecast.runs`."""
    return plots.Curves(
        run=f"{forecast.runs[run].item():%Y-%m-%d %H:%M} UTC",
        stations=forecast.stations,
        hours=forecast.equations.projections,
        forecasts={name: values[:, run] for name, values in forecast.forecasts.items()},
        observed=forecast.observed[:, run],
        unit=forecast.equations.unit,
        synthetic=forecast.synthetic,
    )


def forecast_columns(forecast: MosForecast) -> Columns:
    """Tabulate the forecasts by station, run and projection."""
    runs, hours = forecast.runs[:, None], np.array(forecast.equations.projections)
    temperatures = forecast.forecasts | {"observed": forecast.observed}
    arrays = {
        "station": np.array(forecast.stations)[:, None, None],
        "run": runs,
        "projection": hours,
        **temperatures,
        **{f"{name}_fell_back": marks for name, marks in forecast.fell_back.items()},
        "valid": runs + hours.astype("timedelta64[h]"),
        **{f"{name}_held": marks for name, marks in forecast.held.items()},
    }
    units = dict.fromkeys(temperatures, forecast.equations.unit) | {"projection": "h"}
    return Columns.of_cells(arrays, units)


def error_columns(verification: MosVerification) -> Columns:
    """Tabulate the errors by set and projection."""
    rows = (
        {"set": name, "projection": hour, **asdict(scores)}
        for name, by_hour in verification.errors.items()
        for hour, scores in by_hour.items()
    )
    return Columns.of_rows(
        rows, dict.fromkeys(ERROR_TITLES, verification.unit) | {"projection": "h"}
    )


def _s1_columns(verification: MosVerification) -> Columns:
    names = list(verification.s1)
    periods = list(verification.s1[names[0]])
    scores = [list(verification.s1[name].values()) for name in names]
    arrays = {"set": np.array(names)[:, None], "period": periods, "s1": scores}
    return Columns.of_cells(arrays, {"period": "h", "s1": "1"})
