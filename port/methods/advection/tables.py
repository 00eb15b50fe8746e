"""The results as named columns and as grids, for Python, --csv, --json and NetCDF alike."""

from typing import TYPE_CHECKING, Any

import numpy as np

from port.core.extras import extras_explained
from port.methods.advection.deck import INTERPOLATIONS
from port.methods.advection.elements import ELEMENTS, GROUPS, analysed_unit, plain, plain_unit

if TYPE_CHECKING:
    from port.methods.advection.analysis import Analysis
    from port.methods.advection.forecast import Nowcast
    from port.methods.advection.verify import NowcastVerification

Columns = dict[str, list[Any]]

_COLUMN_NAMES = {
    "cloud": "cloud_fraction",
    "ceiling": "ceiling_m",
    "visibility": "visibility_km",
    "rain": "rain_mm_h",
    "temperature": "temperature_c",
    "dew_point": "dew_point_c",
    "u": "u_ms",
    "v": "v_ms",
}
_NORTH, _EAST = {"units": "degrees_north"}, {"units": "degrees_east"}


def report_columns(analysis: "Analysis") -> Columns:
    north, east = analysis.mesh.degrees(analysis.place)
    reports = analysis.reports
    return {
        "station": list(analysis.stations),
        "latitude_deg": north.tolist(),
        "longitude_deg": east.tolist(),
        **{column: plain(name, reports[name]).tolist() for name, column in _COLUMN_NAMES.items()},
    }


def rejection_columns(analysis: "Analysis") -> Columns:
    names = ("station", "time", "element", "before", "value", "after")
    columns = {name: [getattr(each, name) for each in analysis.rejections] for name in names}
    return columns | {"unit": [plain_unit(group) for group in columns["element"]]}


def misfit_columns(analysis: "Analysis") -> Columns:
    errors = analysis.errors
    return {
        "element": list(errors),
        **{way: [each[way] for each in errors.values()] for way in INTERPOLATIONS},
        "unit": [analysed_unit(group) for group in errors],
        "variability": list(analysis.variability.values()),
        **{
            f"variance_resolved_{way}": [each[way] for each in analysis.variance_resolved.values()]
            for way in INTERPOLATIONS
        },
    }


def forecast_columns(made: "Nowcast", technique: str) -> Columns:
    times, values = np.datetime_as_string(made.times, unit="m").tolist(), made.techniques[technique]
    return {
        "station": [site for site in made.sites for _ in times],
        "time": times * len(made.sites),
        "hour": list(range(len(times))) * len(made.sites),
        **{
            column: plain(name, values[name]).T.ravel().tolist()
            for name, column in _COLUMN_NAMES.items()
        },
        "left_data": made.outside.T.ravel().astype(int).tolist(),
        "raining": made.raining[technique].T.ravel().tolist(),
    }


def score_columns(verification: "NowcastVerification") -> Columns:
    entries = [
        (technique, group, hour, score)
        for technique, groups in verification.scores.items()
        for group, hours in groups.items()
        for hour, score in hours.items()
    ]
    techniques, groups, hours, scores = map(list, zip(*entries, strict=True))
    names = ("cases", "error", "persistence", "skill")
    return {
        "technique": techniques,
        "element": groups,
        "hour": hours,
        **{name: [getattr(score, name) for score in scores] for name in names},
        "unit": [analysed_unit(group) if group in GROUPS else "1" for group in groups],
    }


def with_utc_times(frame: Any) -> Any:
    return frame.assign(time=frame["time"].astype("datetime64[ns]").dt.tz_localize("UTC"))


def analysis_dataset(analysis: "Analysis") -> Any:
    axes = {
        "time": ("time", [analysis.time.astype("datetime64[ns]")]),
        "lat": ("lat", analysis.mesh.latitudes, _NORTH),
        "lon": ("lon", analysis.mesh.longitudes, _EAST),
    }
    variables = {}
    for name, field in analysis.fields.items():
        title = ELEMENTS[name].title + taken_out(analysis, name)
        notes = {"long_name": title, "units": analysed_unit(name)}
        variables[name] = list(axes), field[None].copy(), notes
    return _dataset(variables, axes)


def forecast_dataset(made: "Nowcast", technique: str) -> Any:
    axes, values = ("time", "station"), made.techniques[technique]
    variables = {
        name: (axes, plain(name, values[name]), {"long_name": each.plain_title, "units": each.unit})
        for name, each in ELEMENTS.items()
    }
    north, east = made.trajectory.copy()
    variables |= {
        "left_data": (axes, made.outside.copy(), {"long_name": "Left the data", "units": "1"}),
        "raining": (axes, made.raining[technique].copy(), {"long_name": "Raining", "units": "1"}),
        "upstream_lat": (axes, north, _NORTH),
        "upstream_lon": (axes, east, _EAST),
    }
    coordinates = {
        "time": made.times.astype("datetime64[ns]"),
        "station": made.sites,
        "lat": ("station", north[0], _NORTH),
        "lon": ("station", east[0], _EAST),
    }
    return _dataset(variables, coordinates).assign_attrs(technique=technique)


def taken_out(analysis: "Analysis", name: str) -> str:
    """The end of a field's title, which says how it differs from what the stations reported."""
    parts = []
    if analysis.offsets[name].any():
        parts.append("the local adjustment")
    if analysis.diurnal and name == "temperature":
        parts.append("the daily cycle")
    return f", less {' and '.join(parts)}" if parts else ""


def _dataset(variables: dict[str, Any], coordinates: dict[str, Any]) -> Any:
    with extras_explained():
        import xarray

    return xarray.Dataset(variables, coordinates)
