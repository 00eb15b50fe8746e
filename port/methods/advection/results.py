"""What forecasting and verifying return, with their tables."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.arguments import one_of
from port.core.arrays import Array, Integers, Mask
from port.core.columns import Columns
from port.core.notices import Notice
from port.core.results import Result
from port.core.words import counted
from port.methods.advection import plots, tables
from port.methods.advection.analysis import Analysis
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.elements import (
    ELEMENTS,
    GROUPS,
    analysed_unit,
    plain,
)
from port.methods.advection.scoring import NowcastScore
from port.output.plotting import drawing_on

if TYPE_CHECKING:
    import pandas
    import xarray
    from matplotlib.axes import Axes


@dataclass(frozen=True, repr=False)
class Nowcast(Result):
    """Hourly forecasts of eight elements at each site, from one starting hour.

    The elements are `cloud` [0 to 1], `temperature` and `dew_point` [°C], the wind's `u` and `v`
    [m/s], and the natural logarithms of `ceiling` [m], `visibility` [km] and `rain` [mm/h].
    `to_frame` and `to_xarray` undo the logarithms. Arrays are hours, from 0, by sites.

    Attributes
    ----------
    analysis : Analysis
        The fields at the starting hour, which the forecast carries along.
    sites : list of str
        The stations that are forecast.
    columns : array
        Their positions in `analysis.stations`.
    times : array of datetime64
        The time of each hour [UTC].
    technique : str
        The deck's choice: "best", "advection", "change" or "blend".
    values : dict of array
        The forecasts of that technique, by element.
    techniques : dict
        The forecasts of all four, by technique and element.
    trajectory : array
        Latitudes and longitudes [degrees], each as hours by sites: where the air that arrives at
        that hour was at the start, in the flow that carries the temperature.
    outside : array of bool
        Where a trajectory has left the data, so that the value at its last point in them is held.
    warnings : tuple of Notice
        What you should know about the input and the result.
    raining : dict of array
        Whether it rains at least 0.254 mm/h, as 1 or 0, by technique. As in the report, this
        follows the 500 mb winds and the rate those at 700 mb, so the two can disagree.
    trust : dict of float
        The share of the advected change that "blend" takes, by element [0 to 1].
    deck : AdvectDeck
        The deck that it was made from, where `verify_advection` finds the later reports.
    """

    analysis: Analysis
    sites: list[str]
    columns: Integers
    technique: str
    techniques: dict[str, dict[str, Array]]
    trajectory: Array
    outside: Mask
    warnings: tuple[Notice, ...]
    raining: dict[str, Array] = field(default_factory=dict)
    trust: dict[str, float] = field(default_factory=dict)
    deck: AdvectDeck | None = field(default=None, repr=False)

    def _headline(self) -> str:
        return f"{counted(len(self.sites), 'site')}, from {self.times[0]} to {self.times[-1]} UTC"

    @property
    def values(self) -> dict[str, Array]:
        """The forecasts of the deck's technique, by element."""
        return self.techniques[self.technique]

    @property
    def times(self) -> Array:
        """The time of each hour [UTC]."""
        return np.asarray(
            self.analysis.time + np.arange(len(self.outside)).astype("timedelta64[h]")
        )

    def to_frame(self, technique: str | None = None) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each site and hour. Rain under 0.254 mm/h is given as 0.

        Parameters
        ----------
        technique : str, optional
            "best", "advection", "change" or "blend". By default it is the deck's.
        """
        technique = self._chosen(technique)
        frame = forecast_columns(self, technique).to_frame(technique=technique)
        return tables.with_utc_times(frame)

    def to_xarray(self, technique: str | None = None) -> "xarray.Dataset":
        """Make an xarray Dataset of the forecasts by time [UTC] and station, with the trajectories.

        Parameters
        ----------
        technique : str, optional
            "best", "advection", "change" or "blend". By default it is the deck's.
        """
        technique = self._chosen(technique)
        axes, values = ("time", "station"), self.techniques[technique]
        variables = {
            name: (
                axes,
                plain(name, values[name]),
                {"long_name": each.plain_title, "units": each.unit},
            )
            for name, each in ELEMENTS.items()
        }
        north, east = self.trajectory.copy()
        variables |= {
            "left_data": (axes, self.outside.copy(), {"long_name": "Left the data", "units": "1"}),
            "raining": (
                axes,
                self.raining[technique].copy(),
                {"long_name": "Raining", "units": "1"},
            ),
            "upstream_lat": (axes, north, tables.NORTH),
            "upstream_lon": (axes, east, tables.EAST),
        }
        coordinates = {
            "time": self.times.astype("datetime64[ns]"),
            "station": self.sites,
            "lat": ("station", north[0], tables.NORTH),
            "lon": ("station", east[0], tables.EAST),
        }
        return tables.dataset(variables, coordinates, technique=technique)

    def plot(self, ax: Any = None, *, element: str = "temperature") -> "Axes":
        """Draw a map of one starting field with the trajectories, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        element : str
            "temperature", "dew_point", "cloud", "ceiling", "visibility", "rain", "u" or "v".
        """
        with drawing_on(self.analysis.plot(ax, element=element)) as panel:
            plots.draw_trajectories(panel, self.sites, self.trajectory)
        return panel

    def _chosen(self, technique: str | None) -> str:
        if technique is None:
            return self.technique
        return one_of("technique", technique, self.techniques)


@dataclass(frozen=True, repr=False)
class NowcastVerification(Result):
    """The errors and skill of nowcasts from several starting hours.

    The elements are "cloud", "ceiling", "visibility", "rain", "temperature", "dew_point", "wind"
    and "rain yes/no". If the deck's GUIDANCE has probabilities of precipitation, there are also
    "6-hour rain yes/no" and "6-hour rain probability", by the hour at which the six hours end.

    Attributes
    ----------
    starts : tuple of str
        The starting hours [UTC].
    technique : str
        The deck's choice: "best", "advection", "change" or "blend". All four are scored.
    scores : dict
        A `NowcastScore` by technique, element and hour. The deck's GUIDANCE is the technique "MOS".
        The technique "daily cycle" is persistence with the daily cycle of temperature.
    analysis_errors : dict of float
        Each element's RMS error at the sites in the advection forecast for hour 0, in the unit of
        its scores.
    maximum_skill : dict
        The skill that those errors leave room for, by technique, element and hour: the report's
        equation 3 for "advection", and 4 for "change". It is an estimate, which a score can pass.
    warnings : tuple of Notice
        What you should know about the input and the result.
    synthetic : bool
        Whether the deck says that its data are synthetic. The plots then say so too.
    """

    starts: tuple[str, ...]
    technique: str
    scores: dict[str, dict[str, dict[int, NowcastScore]]]
    analysis_errors: dict[str, float]
    maximum_skill: dict[str, dict[str, dict[int, float]]]
    warnings: tuple[Notice, ...]
    synthetic: bool = False

    @property
    def elements(self) -> list[str]:
        """The elements that had a case to score."""
        scores = self.scores[self.technique]
        return [group for group, own in scores.items() if any(s.cases for s in own.values())]

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each technique, element and hour, with its `unit`."""
        return score_columns(self).to_frame()

    def plot(self, ax: Any = None, *, element: str = "temperature") -> "Axes":
        """Draw each technique's skill against the hours ahead, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        element : str
            One of `elements`.
        """
        element = one_of("element", element, self.elements)
        with drawing_on(ax, synthetic=self.synthetic) as panel:
            plots.draw_skill(panel, self.scores, self.maximum_skill["advection"], element)
            panel.legend()
        return panel


def forecast_columns(made: Nowcast, technique: str) -> Columns:
    """Make a table of one technique's forecasts, with a row for each site and hour."""
    times = np.datetime_as_string(made.times, unit="m").tolist()
    data = {
        "station": [site for site in made.sites for _ in times],
        "time": times * len(made.sites),
        "hour": list(range(len(times))) * len(made.sites),
        **tables.element_columns(made.techniques[technique]),
        "left_data": made.outside.T.ravel().astype(int),
        "raining": made.raining[technique].T.ravel(),
    }
    return Columns(data, tables.UNITS)


def score_columns(verification: NowcastVerification) -> Columns:
    """Make a table with a row for each technique, element and hour."""
    entries = [
        (technique, group, hour, score)
        for technique, groups in verification.scores.items()
        for group, hours in groups.items()
        for hour, score in hours.items()
    ]
    techniques, groups, hours, scores = map(list, zip(*entries, strict=True))
    names = ("cases", "error", "persistence", "skill")
    data = {
        "technique": techniques,
        "element": groups,
        "hour": hours,
        **{name: [getattr(score, name) for score in scores] for name in names},
        "unit": [analysed_unit(group) if group in GROUPS else "1" for group in groups],
    }
    return Columns(data, tables.UNITS)
