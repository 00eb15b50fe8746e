"""Inspects a NetCDF or GRIB file: each field as `mos`, `pop` and `advect` would read it."""

from pathlib import Path
from typing import Any

import numpy as np

from port.core import limits
from port.core.arrays import Array
from port.core.errors import InputError
from port.core.units import canonical, kind_of
from port.core.words import counted
from port.inspection.findings import Findings, listed, share
from port.weather.grids.calendars import is_date, is_duration
from port.weather.grids.files import format_of, opened
from port.weather.grids.levels import Level, levels_of
from port.weather.grids.pieces import Layout, along_grid
from port.weather.grids.plane import Plane, is_coordinate
from port.weather.grids.sphere import is_regular
from port.weather.grids.stored import Stored, attribute

_WINDS = {True: "along the grid", False: "east or north", None: ""}


def inspect_grids(path: Path, found: Findings) -> None:
    found.facts["Format"] = str(format_of(path))
    labels: dict[str, dict[str, str]] = {"Grid": {}, "Runs": {}, "Leads": {}}
    refusals: list[InputError] = []
    unused: list[str] = []
    budget = limits.GRID_VALUES  # of values to load, only to count the missing ones
    with opened(path) as datasets:
        for stored in (Stored(str(path), d, name) for d in datasets for name in d.data_vars):
            if _bounds_a_time(stored):
                continue
            if not _is_field(stored):
                unused.append(stored.name)
                continue
            try:
                levels = levels_of(stored)
                layout = Layout(stored, next(iter(levels.values()), {}))
                counting = stored.data.size <= budget
                missing = _missing(layout, levels) if counting else "not counted"
            except InputError as error:
                refusals.append(error)
                continue
            budget -= stored.data.size * counting
            row = {
                "variable": stored.name,
                "unit": canonical(attribute(stored.data, "units")) or "not stated",
                "levels": _levels(levels),
            }
            for heading, text in _axes(layout).items():
                number = labels[heading].setdefault(text, str(len(labels[heading]) + 1))
                row[heading.lower()] = number
            found.rows.append(
                row | {"wind": _wind(stored), "missing": missing, "covers": _covers(layout)}
            )
            found.notices.extend(stored.notices)
    _state_axes(labels, found)
    if unused:
        found.facts["Unused"] = listed(unused)
    if found.rows:
        found.facts |= {f"Not read {n}": str(each) for n, each in enumerate(refusals[:20], 1)}
    else:
        found.refusal = (
            refusals[0] if refusals else InputError("holds no gridded field", source=path)
        )


def _is_field(stored: Stored) -> bool:
    if "GRIB_paramId" in stored.data.attrs:
        return True
    is_bounds = stored.name.endswith(("_bnds", "_bounds"))
    return stored.data.ndim > 1 and not is_bounds and not is_coordinate(stored.data)


def _bounds_a_time(stored: Stored) -> bool:
    return any(
        attribute(each, "bounds") == stored.name and (is_date(each) or is_duration(each))
        for each in stored.coordinates
    )


def _covers(layout: Layout) -> str:
    spans = np.unique(layout.timing.spans[np.isfinite(layout.timing.spans)])
    return _few([f"{each:g}" for each in spans]) + " h" if spans.size else ""


def _wind(stored: Stored) -> str:
    """GRIB flags every variable of a grid, wind or not."""
    is_speed = kind_of(attribute(stored.data, "units")) == "speed"
    if "GRIB_paramId" in stored.data.attrs and not is_speed:
        return ""
    return _WINDS[along_grid(stored)]


def _missing(layout: Layout, levels: dict[Level | None, Any]) -> str:
    return share(float(np.mean([np.isnan(layout.piece(at).maps).mean() for at in levels.values()])))


def _levels(levels: dict[Level | None, Any]) -> str:
    stated = [each for each in levels if each]
    if not stated:
        return "not stated"
    return _few([each.label for each in stated]) + " hPa" * (stated[0].kind == "hPa")


def _axes(layout: Layout) -> dict[str, str]:
    dated = ~np.isnat(layout.timing.runs)
    runs = np.unique(layout.timing.runs[dated]).astype("datetime64[m]")
    period = " to ".join(str(each).replace("T", " ") for each in np.unique(runs[[0, -1]]))
    return {
        "Grid": _grid(layout.plane),
        "Runs": f"{period} UTC; {counted(len(runs), 'run')}",
        "Leads": _few([f"{each:g}" for each in np.unique(layout.timing.leads[dated])]) + " h",
    }


def _few(names: list[str]) -> str:
    if len(names) > 8 or (len(names) > 2 and len(", ".join(names)) > 60):
        return f"{len(names):,} from {names[0]} to {names[-1]}"
    return ", ".join(names)


def _grid(plane: Plane) -> str:
    def span(values: Array) -> str:
        return f"{round(values[0], 2):g} to {round(values[-1], 2):g}"

    rows, columns = plane.latitude.shape
    size = f"{counted(rows, 'row')} by {counted(columns, 'column')}"
    latitudes = span(np.array([np.nanmin(plane.latitude), np.nanmax(plane.latitude)]))
    if is_regular(plane.latitude, plane.longitude):
        return f"{size}; latitude {latitudes}, longitude {span(plane.longitude[0])}"
    around = np.unique(plane.longitude[np.isfinite(plane.longitude)])
    west = np.argmax(np.diff(around, prepend=around[-1] - 360))
    return f"{size}, projected; latitude {latitudes}, longitude {span(np.roll(around, -west))}"


def _state_axes(labels: dict[str, dict[str, str]], found: Findings) -> None:
    """What all variables share is said once. What differs is numbered, and the rows refer to it."""
    for heading, numbers in labels.items():
        for text, number in numbers.items():
            found.facts[heading if len(numbers) == 1 else f"{heading} {number}"] = text
    shared = [heading.lower() for heading, numbers in labels.items() if len(numbers) == 1]
    shared += [key for key in ("wind", "covers") if not any(row[key] for row in found.rows)]
    found.rows = [{key: v for key, v in row.items() if key not in shared} for row in found.rows]
