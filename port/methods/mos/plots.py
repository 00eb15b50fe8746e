"""Plots like Figures 5 and 7 of TDL Office Note 78-2."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from port.core.arrays import Array
from port.core.caller import option
from port.core.notices import Notice, notify
from port.methods.mos.equations import RAW_MODEL
from port.methods.shared.scores import ERROR_TITLES, Errors
from port.output.files import PathLike
from port.output.plotting import panels

MOST_PANELS = 12


class Curves(NamedTuple):
    """The temperatures from one run. Each array is stations by hours."""

    run: str
    stations: list[str]
    hours: list[int]
    forecasts: dict[str, Array]
    observed: Array
    unit: str


def plot_run(curves: Curves, path: PathLike) -> None:
    """Save a figure with a panel for each station."""
    stations = curves.stations[:MOST_PANELS]
    columns = min(len(stations), 3 if len(stations) != 4 else 2)
    title = f"Forecasts from {curves.run}"
    shown = f"the first {len(stations)} of {len(curves.stations):,} stations"
    if left_out := len(curves.stations) - len(stations):
        title += f": {shown}"
    with panels(path, title, -(-len(stations) // columns), columns, (4.2, 3.0)) as axes:
        for row, (panel, station) in enumerate(zip(axes, stations, strict=False)):
            draw_curves(panel, curves, row)
            panel.set_title(station)
        axes[0].figure.legend(*axes[0].get_legend_handles_labels(), loc="outside right upper")
    if left_out:
        message = (
            f"{path}: the plot has room for {shown}; {option('csv')} gives the forecasts of all"
        )
        notify(Notice("stations-not-drawn", left_out, message))


def plot_errors(errors: Mapping[str, Mapping[str, Errors]], unit: str, path: PathLike) -> None:
    """Save a figure of the mean absolute errors."""
    with panels(path, "Mean absolute error of each set", size=(6.5, 4)) as (panel,):
        draw_errors(panel, errors, unit, "mean_absolute")


def draw_curves(panel: Any, curves: Curves, row: int) -> None:
    """Draw every set's temperatures at one station, with the observations."""
    for name, values in curves.forecasts.items():
        panel.plot(curves.hours, values[row], **_style(name))
    panel.plot(curves.hours, curves.observed[row], "ko", label="observed")
    _label(panel, curves.hours, "Temperature", curves.unit)


def draw_errors(
    panel: Any, errors: Mapping[str, Mapping[str, Errors]], unit: str, kind: str
) -> None:
    """Draw one kind of error, which is given by set and projection."""
    for name, scores in errors.items():
        hours = [int(hour) for hour in scores if hour != "all"]
        panel.plot(hours, [getattr(scores[str(hour)], kind) for hour in hours], **_style(name))
    _label(panel, hours, ERROR_TITLES[kind].capitalize(), unit)
    if kind != "mean_algebraic":
        panel.set_ylim(bottom=0)
    panel.legend(ncols=3)


def _style(name: str) -> dict[str, Any]:
    if name == RAW_MODEL:
        return {"label": "raw model", "marker": ".", "color": "0.5", "linestyle": "--"}
    return {"label": name, "marker": "."}


def _label(panel: Any, hours: list[int], quantity: str, unit: str) -> None:
    panel.set(xticks=hours[:: len(hours) // 13 + 1], xlabel="Hours after the model's run")
    panel.set_ylabel(f"{quantity} [{unit}]" if unit else quantity)
