"""The analysis of one hour, with its tables, its grid and its map."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.arguments import one_of
from port.core.arrays import Array, Integers, Mask
from port.core.columns import Columns
from port.core.notices import Notice
from port.core.results import Result
from port.methods.advection import plots, tables
from port.methods.advection.barnes import Mesh, barnes, interpolate
from port.methods.advection.deck import INTERPOLATIONS
from port.methods.advection.editing import Rejection
from port.methods.advection.elements import ELEMENTS, GROUPS, analysed_unit, plain_unit
from port.methods.shared.scores import mean_of, skill
from port.output.files import PathLike, write_file
from port.output.plotting import drawing_on
from port.weather.tables.places import KILOMETRES_A_DEGREE

if TYPE_CHECKING:
    import pandas
    import xarray
    from matplotlib.axes import Axes

_SHADED_REACH = 150.0  # from a station [km]


@dataclass(frozen=True, repr=False)
class Analysis(Result):
    """The weather at one hour, at the stations and on a half-degree grid.

    Each dict has an entry for each element: `cloud` [0 to 1], `temperature` and `dew_point` [°C],
    the wind's `u` and `v` [m/s], and the natural logarithms of `ceiling` [m], `visibility` [km] and
    `rain` [mm/h]. Arrays of stations are in the order of `stations`, with NaN for no report.

    Attributes
    ----------
    time : datetime64
        The hour [UTC].
    mesh : Mesh
        The grid, which has `latitudes` and `longitudes` [degrees].
    stations : list of str
        The stations on the grid that reported in the last 24 hours.
    columns : array
        Their positions among all the stations of the reports, sorted by name.
    place : array
        Each station's fractional row on the grid, and below that its column.
    reports : dict of array
        The stations' reports of this hour, without those that were rejected.
    latest : dict of array
        The same without the daily cycle of temperature, if `diurnal` is true.
    prepared : dict of array
        The values that were analysed: `latest` less `offsets`, and smoothed in time.
    offsets : dict of array
        The local adjustment, which is what each station owes to its height and its own bias.
    cloud_history : array
        The cloud cover of the last 24 hours and this one, as hours by stations [0 to 1].
    fields : dict of array
        The analyses of `prepared`, as latitudes by longitudes.
    changes : dict of array
        Their change over the last three hours. It is NaN if the reports do not go back so far.
    errors : dict
        The RMS misfit at the stations, by element and by interpolation, as in the report's Table 6.
    variability : dict of float
        The standard deviation of `prepared` among the stations, by element, as in its Table 2.
    variance_resolved : dict
        1 - (error / variability)², by element and by interpolation, as in its Table 2 [0 to 1].
    rejections : tuple of Rejection
        The reports of those hours that the spike test left out.
    warnings : tuple of Notice
        What you should know about the input and the result.
    diurnal : bool
        Whether the daily cycle was taken out of the temperature, as it is for a forecast.
    history : dict of array
        The reports of up to 24 past hours and this one, as hours by stations.
    imaged : dict of array
        For `cloud` and `rain`, if the deck gives images, the grid points that have an estimate.
    synthetic : bool
        Whether the deck says that its data are synthetic. The plots then say so too.
    """

    time: np.datetime64
    mesh: Mesh
    stations: list[str]
    columns: Integers
    place: Array
    reports: dict[str, Array]
    latest: dict[str, Array]
    prepared: dict[str, Array]
    offsets: dict[str, Array]
    cloud_history: Array
    fields: dict[str, Array]
    changes: dict[str, Array]
    rejections: tuple[Rejection, ...]
    warnings: tuple[Notice, ...]
    diurnal: bool = False
    history: dict[str, Array] = field(default_factory=dict)
    imaged: dict[str, Mask] = field(default_factory=dict)
    synthetic: bool = False

    @cached_property
    def errors(self) -> dict[str, dict[str, float]]:
        """The RMS misfit at the stations, by element and by interpolation (Table 6)."""

        def squares(name: str, way: str) -> Array:
            values = self.prepared[name]
            field = barnes(self.mesh, self.place, values, ELEMENTS[name].factors, way)
            return np.asarray((interpolate(field, self.place, way) - values) ** 2)

        return {
            group: {
                way: mean_of(np.sum([squares(n, way) for n in names], axis=0)) ** 0.5
                for way in INTERPOLATIONS
            }
            for group, names in GROUPS.items()
        }

    @cached_property
    def variability(self) -> dict[str, float]:
        """The standard deviation among the stations, by element (Table 2)."""

        def variance(name: str) -> float:
            return mean_of((self.prepared[name] - mean_of(self.prepared[name])) ** 2)

        return {group: sum(map(variance, names)) ** 0.5 for group, names in GROUPS.items()}

    @cached_property
    def variance_resolved(self) -> dict[str, dict[str, float]]:
        """The share of that variance which the grid holds, by element and by interpolation."""
        # The variance of equal values is rounding error, and no share of it means anything.
        variances = {group: round(each**2, 12) for group, each in self.variability.items()}
        return {
            group: {way: skill(error**2, variances[group]) for way, error in own.items()}
            for group, own in self.errors.items()
        }

    def to_frame(self, kind: str = "reports") -> "pandas.DataFrame":
        """Make a DataFrame of one of the tables.

        Parameters
        ----------
        kind : str
            "reports" has a row for each station, with no logarithms. "rejections" has one for each
            rejected report, and "errors" one for each element.
        """
        builders = {
            "reports": report_columns,
            "rejections": rejection_columns,
            "errors": misfit_columns,
        }
        frame = builders[one_of("kind", kind, builders)](self).to_frame(time=str(self.time))
        return tables.with_utc_times(frame) if "time" in frame else frame

    def to_xarray(self) -> "xarray.Dataset":
        """Make an xarray Dataset of the `fields` by time, lat and lon, each with its `units`."""
        axes = {
            "time": ("time", [self.time.astype("datetime64[ns]")]),
            "lat": ("lat", self.mesh.latitudes, tables.NORTH),
            "lon": ("lon", self.mesh.longitudes, tables.EAST),
        }
        variables = {}
        for name, values in self.fields.items():
            title = ELEMENTS[name].title + _taken_out(self, name)
            notes = {"long_name": title, "units": analysed_unit(name)}
            variables[name] = list(axes), values[None].copy(), notes
        return tables.dataset(variables, axes)

    def save(self, path: PathLike) -> None:
        """Write what `to_xarray` gives as NetCDF.

        Parameters
        ----------
        path : path
            The file to write.
        """
        write_file(path, bytes(self.to_xarray().to_netcdf(engine="scipy")))

    def plot(self, ax: Any = None, *, element: str = "temperature") -> "Axes":
        """Draw a map of one field, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        element : str
            "temperature", "dew_point", "cloud", "ceiling", "visibility", "rain", "u" or "v".
        """
        element = one_of("element", element, ELEMENTS)
        with drawing_on(ax, plots.MAP_SIZE, synthetic=self.synthetic) as panel:
            plots.draw_field(
                panel, self.mesh, self.fields[element], element, _informed(self, element)
            )
            plots.draw_stations(panel, self.mesh, self.place)
            time = str(self.time).replace("T", " ")
            title = f"{ELEMENTS[element].plain_title} at {time} UTC{_taken_out(self, element)}"
            plots.finish_map(panel, self.mesh, title)
        return panel


def report_columns(analysis: Analysis) -> Columns:
    """Make a table of the hour's reports, with a row for each station."""
    north, east = analysis.mesh.degrees(analysis.place)
    data: dict[str, Any] = {
        "station": analysis.stations,
        "latitude_deg": north,
        "longitude_deg": east,
    }
    return Columns({**data, **tables.element_columns(analysis.reports)}, tables.UNITS)


def rejection_columns(analysis: Analysis) -> Columns:
    """Make a table of the rejected reports."""
    names = ("station", "time", "element", "before", "value", "after")
    data = {name: [getattr(each, name) for each in analysis.rejections] for name in names}
    return Columns(data | {"unit": [plain_unit(group) for group in data["element"]]})


def misfit_columns(analysis: Analysis) -> Columns:
    """Make a table of how well the grid fits the stations, with a row for each element."""
    errors = analysis.errors
    data: dict[str, Any] = {
        "element": list(errors),
        **{way: [each[way] for each in errors.values()] for way in INTERPOLATIONS},
        "unit": [analysed_unit(group) for group in errors],
        "variability": list(analysis.variability.values()),
        **{
            f"variance_resolved_{way}": [each[way] for each in analysis.variance_resolved.values()]
            for way in INTERPOLATIONS
        },
    }
    return Columns(data)


def _taken_out(analysis: Analysis, name: str) -> str:
    """Write the end of a field's title, which says how it differs from the reports."""
    parts = []
    if analysis.offsets[name].any():
        parts.append("the local adjustment")
    if analysis.diurnal and name == "temperature":
        parts.append("the daily cycle")
    return f", less {' and '.join(parts)}" if parts else ""


def _informed(analysis: Analysis, name: str) -> Mask:
    """Mark the grid points that an image covers, or that are near a station with this element."""
    mesh = analysis.mesh
    near = analysis.imaged.get(name, np.zeros((mesh.rows, mesh.columns), dtype=bool)).copy()
    reporting = analysis.place[:, np.isfinite(analysis.prepared[name])]
    for north, east in mesh.degrees(reporting).T:
        across = (mesh.longitudes - east) * math.cos(math.radians(north))
        degrees = np.hypot(mesh.latitudes[:, None] - north, across)
        near |= degrees * KILOMETRES_A_DEGREE <= _SHADED_REACH
    return near
