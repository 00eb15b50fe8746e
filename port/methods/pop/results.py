"""What a precipitation forecast and its verification hold, and how they are shown."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from port.core.arguments import one_of
from port.core.arrays import Array, Mask
from port.core.columns import Columns
from port.core.extras import extras_explained
from port.core.notices import Notice
from port.core.period import DateLike, last_within
from port.core.results import Result
from port.methods.pop import plots
from port.methods.pop.data import PopData
from port.methods.pop.equations import PopEquations, hours_of
from port.output.plotting import drawing_on
from port.weather.tables.places import Places

if TYPE_CHECKING:
    import pandas
    import xarray
    from matplotlib.axes import Axes

STEPS = 5
_SCORE_UNITS = dict.fromkeys(("p_score", "climatological_p_score", "improvement"), "1")


@dataclass(frozen=True, repr=False)
class PopForecast(Result):
    """Probabilities of precipitation for five periods, or steps, from the start of each cycle.

    An array is cycles by steps by stations unless stated otherwise. NaN marks a missing value.

    Attributes
    ----------
    equations : PopEquations
        The equations that were used.
    stations : list of str
        The stations' names.
    places : dict of str to tuple
        The latitude and longitude [degrees] of each station that the deck's `PLACES` gives.
    cycles : array of datetime64
        The start of each cycle's first period [UTC].
    probabilities : array
        The probabilities [0 to 1]. The first step is reset to 1 after rain in its first six hours.
    before_reset : array
        The first step as the equations gave it [0 to 1], as cycles by stations.
    climatology : array
        The frequency of precipitation in the derivation [0 to 1].
    observed : array
        1 where precipitation fell, and 0 where none did.
    warnings : tuple of Notice
        What was assumed or left out.
    missing_reports : tuple of int
        For each cycle, how many stations lacked a report for the period before it.
    hindsight : tuple of int
        The steps that are not forecasts, because their fields were made after the cycle's start.
    held : array of bool
        Where a predictor was held within the range that the derivation supports.
    reset : array of bool
        Where observed rain replaced the first step's forecast, as cycles by stations.
    computed : array
        `probabilities` with the first step as it was before the reset [0 to 1].
    synthetic : bool
        Whether the deck says that its data are synthetic. The plots then say so too.
    """

    equations: PopEquations
    stations: list[str]
    places: Places
    cycles: Array
    probabilities: Array
    before_reset: Array
    climatology: Array
    observed: Array
    warnings: tuple[Notice, ...]
    missing_reports: tuple[int, ...] = field(default=(), repr=False)
    hindsight: tuple[int, ...] = ()
    held: Mask = field(default_factory=lambda: np.zeros((), dtype=bool), repr=False)
    _data: PopData | None = field(default=None, repr=False, compare=False)
    synthetic: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "held", np.broadcast_to(self.held, np.shape(self.probabilities)))

    @property
    def reset(self) -> Mask:
        replaced: Mask = (self.probabilities[:, 0] == 1) & (self.before_reset != 1)
        return replaced

    @property
    def computed(self) -> Array:
        return np.concatenate([self.before_reset[:, None], self.probabilities[:, 1:]], axis=1)

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each forecast, as `--csv` writes it.

        The columns are `station`, `cycle` [UTC], `step` (1 to 5), the period's `start` [UTC],
        `pop_percent`, `observed` (1 or 0), `reset`, `before_reset_percent`,
        `climatology_percent` and `held`. Where `reset` is true, `pop_percent` is an observation.
        """
        return forecast_columns(self).to_frame()

    def to_xarray(self) -> "xarray.Dataset":
        """Make a Dataset by `cycle`, `step` and `station`, with probabilities from 0 to 1."""
        with extras_explained():
            import xarray

        every, first, fraction = ("cycle", "step", "station"), ("cycle", "station"), {"units": "1"}
        north, east = np.array([self.places.get(s, (np.nan, np.nan)) for s in self.stations]).T
        return xarray.Dataset(
            {
                "probabilities": (every, self.probabilities, fraction),
                "before_reset": (first, self.before_reset, fraction),
                "reset": (first, self.reset),
                "climatology": (every, self.climatology, fraction),
                "observed": (every, self.observed, fraction),
                "held": (every, self.held),
            },
            {
                "cycle": self.cycles.astype("datetime64[ns]"),
                "step": np.arange(1, STEPS + 1),
                "station": self.stations,
                "latitude": ("station", north, {"units": "degrees_north"}),
                "longitude": ("station", east, {"units": "degrees_east"}),
            },
        )

    def plot(
        self, ax: "Axes | None" = None, *, cycle: DateLike | None = None, step: int = 1
    ) -> "Axes":
        """Draw a map of the probabilities, and return the axes. The deck must give `PLACES`.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        cycle : str or datetime, optional
            The cycle's time [UTC], or a date for its last cycle. The default is the last of all.
        step : int
            The period, from 1 to 5.
        """
        step, at = one_of("step", step, range(1, STEPS + 1)), last_within(self.cycles, cycle)
        with drawing_on(ax, synthetic=self.synthetic) as panel:
            plots.draw_probabilities(panel, cycle_of(self, at), step)
        return panel


@dataclass(frozen=True)
class PopScore:
    """How well probabilities of precipitation did.

    Attributes
    ----------
    cases : int
        The number of forecasts that have a report.
    p_score : float
        The mean square error of the probabilities [0 to 1], which is today's Brier score.
    climatological_p_score : float
        The same, for a forecast that is always the climatology.
    improvement : float
        The fraction by which `p_score` is below that of climatology (the report's equation 9).
    """

    cases: int
    p_score: float
    climatological_p_score: float
    improvement: float

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame of one row, with a column for each attribute."""
        return Columns.of_rows([asdict(self)], _SCORE_UNITS).to_frame()


@dataclass(frozen=True, repr=False)
class PopVerification(Result):
    """The scores of precipitation forecasts. The first step is scored before its reset.

    Attributes
    ----------
    period : int
        The length of a step [h].
    steps : tuple of PopScore
        The score of each step, over all stations.
    stations : dict of str to PopScore
        The score of each station, for the first step.
    reliability : tuple of array
        For each step, three rows with a column for each tenth of probability: the mean
        forecast [0 to 1], the observed frequency [0 to 1], and the number of cases.
    warnings : tuple of Notice
        What was assumed or left out.
    places : dict of str to tuple
        The latitude and longitude [degrees] of each station that the deck's `PLACES` gives.
    hindsight : tuple of int
        The steps whose scores are not those of a forecast, because their fields were made after
        the cycle's start.
    resets : int
        How many first steps were reset to rain that was observed in their first six hours. If any
        were, the later steps score a forecast that is issued six hours after the cycle's start.
    comparison : dict of str to tuple of PopScore
        With `compare`, the score of each step for "screening", "logistic" and "plain", on the
        cases that all three forecast.
    synthetic : bool
        Whether the deck says that its data are synthetic. The plots then say so too.
    """

    period: int
    steps: tuple[PopScore, ...]
    stations: dict[str, PopScore]
    reliability: tuple[Array, ...]
    warnings: tuple[Notice, ...]
    places: Places = field(default_factory=dict, repr=False)
    hindsight: tuple[int, ...] = ()
    resets: int = 0
    comparison: dict[str, tuple[PopScore, ...]] = field(default_factory=dict)
    synthetic: bool = False

    def _headline(self) -> str:
        gains = ", ".join(f"{100 * score.improvement:.1f}" for score in self.steps)
        return f"improvement by step [%]: {gains}"

    def to_frame(self, kind: str = "steps") -> "pandas.DataFrame":
        """Make a DataFrame of the scores, with the units in `attrs["units"]`.

        Parameters
        ----------
        kind : {"steps", "stations", "reliability"}
            A row for each step, as `--csv` writes it; for each station, in the first step; or for
            each step and tenth of probability. A step's `hindsight` is 1 if it is not a forecast.
            After `compare`, each method's improvement follows, as in `logistic_improvement`.
        """
        makers = {
            "steps": step_columns,
            "stations": _station_columns,
            "reliability": _reliability_columns,
        }
        return makers[one_of("kind", kind, makers)](self).to_frame()

    def plot(self, ax: "Axes | None" = None, *, kind: str = "reliability") -> "Axes":
        """Draw one view of the scores, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        kind : {"reliability", "cases", "map"}
            The observed frequency against the forecast; how often each probability was forecast;
            or each station's improvement over climatology, for which the deck must give `PLACES`.
        """
        kind = one_of("kind", kind, ("reliability", "cases", "map"))
        with drawing_on(ax, synthetic=self.synthetic) as panel:
            if kind == "map":
                plots.draw_improvement(panel, improvements(self), self.places, self.period)
            elif kind == "cases":
                plots.draw_cases(panel, labelled_classes(self))
            else:
                plots.draw_reliability(panel, labelled_classes(self))
        return panel


def cycle_of(forecast: PopForecast, at: int) -> plots.Cycle:
    """Take what a map shows of the cycle at one place in `forecast.cycles`."""
    return plots.Cycle(
        start=f"{forecast.cycles[at].item():%Y-%m-%d %H} UTC",
        period=forecast.equations.period,
        stations=forecast.stations,
        places=forecast.places,
        percent=100 * forecast.probabilities[at],
        observed=forecast.observed[at],
        reset=forecast.reset[at],
        hindsight=forecast.hindsight,
        held=forecast.held[at],
        synthetic=forecast.synthetic,
    )


def improvements(verification: PopVerification) -> dict[str, float]:
    """Give each station's improvement over climatology [%]."""
    return {name: 100 * score.improvement for name, score in verification.stations.items()}


def labelled_classes(verification: PopVerification) -> dict[str, Array]:
    """Give each step's `reliability` under its label in a plot."""
    marks = dict.fromkeys(verification.hindsight, ", not a forecast")
    return {
        f"{hours_of(step, verification.period)} h{marks.get(step, '')}": classes
        for step, classes in enumerate(verification.reliability, 1)
    }


def forecast_columns(forecast: PopForecast) -> Columns:
    """Tabulate the forecasts by cycle, step and station, leaving out those not made."""
    steps = np.arange(STEPS)[:, None]
    cycles = forecast.cycles.astype("datetime64[s]")[:, None, None]
    arrays = {
        "station": np.array(forecast.stations),
        "cycle": cycles,
        "step": steps + 1,
        "start": cycles + steps * np.timedelta64(forecast.equations.period, "h"),
        "pop_percent": 100 * forecast.probabilities,
        "observed": forecast.observed,
        "reset": forecast.reset[:, None] & (steps == 0),
        "before_reset_percent": 100 * forecast.computed,
        "climatology_percent": 100 * forecast.climatology,
        "held": forecast.held,
    }
    made = np.isfinite(forecast.probabilities)
    kept = {name: np.broadcast_to(values, made.shape)[made] for name, values in arrays.items()}
    return Columns(kept, {name: "%" for name in kept if name.endswith("_percent")})


def step_columns(verification: PopVerification) -> Columns:
    """Tabulate the score of each step."""
    compared = {f"{method}_improvement": own for method, own in verification.comparison.items()}
    rows = (
        {
            "step": step,
            "hours": hours_of(step, verification.period),
            **asdict(score),
            "hindsight": int(step in verification.hindsight),
            **{name: scores[step - 1].improvement for name, scores in compared.items()},
        }
        for step, score in enumerate(verification.steps, 1)
    )
    return Columns.of_rows(rows, _SCORE_UNITS | {"hours": "h"} | dict.fromkeys(compared, "1"))


def _station_columns(verification: PopVerification) -> Columns:
    rows = ({"station": name, **asdict(score)} for name, score in verification.stations.items())
    return Columns.of_rows(rows, _SCORE_UNITS)


def _reliability_columns(verification: PopVerification) -> Columns:
    forecast, frequency, cases = np.stack(verification.reliability, axis=1)
    steps, tenths = np.indices(cases.shape)
    percent = {
        "from_percent": 10 * tenths,
        "forecast_percent": 100 * forecast,
        "observed_percent": 100 * frequency,
    }
    arrays = {"step": steps + 1, **percent, "cases": cases.astype(int)}
    return Columns.of_cells(arrays, dict.fromkeys(percent, "%"))
