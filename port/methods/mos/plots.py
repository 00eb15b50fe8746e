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
    synthetic: bool = False


def plot_run(curves: Curves, path: PathLike) -> None:
    """Save a figure with a panel for each station."""
    stations = curves.stations[:MOST_PANELS]
    columns = min(len(stations), 3 if len(stations) != 4 else 2)
    title = f"Forecasts from {curves.run}"
    shown = f"the first {len(stations)} of {len(curves.stations):,} stations"
    if left_out := len(curves.stations) - len(stations):
        title += f": {shown}"
    size = (max(3.1, 6.4 / columns), 3.0)
    with panels(
        path, title, -(-len(stations) // columns), columns, size, synthetic=curves.synthetic
    ) as axes:
        for row, (panel, station) in enumerate(zip(axes, stations, strict=False)):
            draw_curves(panel, curves, row)
            panel.set_title(station)
        axes[0].figure.legend(*axes[0].get_legend_handles_labels(), loc="outside right center")
    if left_out:
        message = (
            f"{path}: the plot has room for {shown}; {option('csv')} gives the forecasts of all"
        )
        notify(Notice("stations-not-drawn", left_out, message))


def plot_errors(
    errors: Mapping[str, Mapping[str, Errors]], unit: str, path: PathLike, *, synthetic: bool
) -> None:
    """Save a figure of the mean absolute errors."""
    with panels(path, "Mean absolute error of each set", size=(6.9, 4), synthetic=synthetic) as (
        panel,
    ):
        draw_errors(panel, errors, unit, "mean_absolute")


def draw_curves(panel: Any, curves: Curves, row: int) -> None:
    """Draw every set's temperatures at one station, with the observations."""
    if len(curves.hours) == 1:
        points = {name: values[row, 0] for name, values in curves.forecasts.items()}
        panel.plot(list(map(_name, points)), list(points.values()), "o", label="forecast")
        panel.axhline(curves.observed[row, 0], color="k", label="observed")
        _label_sets(panel, curves.hours[0], "Temperature", curves.unit)
        return
    for name, values in curves.forecasts.items():
        panel.plot(curves.hours, values[row], **_style(name))
    panel.plot(curves.hours, curves.observed[row], "ko", label="observed")
    _label(panel, curves.hours, "Temperature", curves.unit)


def draw_errors(
    panel: Any, errors: Mapping[str, Mapping[str, Errors]], unit: str, kind: str
) -> None:
    """Draw one kind of error, which is given by set and projection."""
    hours = [int(hour) for hour in next(iter(errors.values())) if hour != "all"]
    quantity = ERROR_TITLES[kind].capitalize()
    if len(hours) == 1:
        heights = [getattr(scores["all"], kind) for scores in errors.values()]
        panel.bar_label(panel.bar(list(map(_name, errors)), heights), fmt="%.2f")
        _label_sets(panel, hours[0], quantity, unit)
        return
    for name, scores in errors.items():
        panel.plot(hours, [getattr(scores[str(hour)], kind) for hour in hours], **_style(name))
    _label(panel, hours, quantity, unit)
    if kind != "mean_algebraic":
        panel.set_ylim(bottom=0)
    panel.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=3)


def _name(name: str) -> str:
    return "raw model" if name == RAW_MODEL else name


def _style(name: str) -> dict[str, Any]:
    line = {"color": "0.5", "linestyle": "--"} if name == RAW_MODEL else {}
    return {"label": _name(name), "marker": ".", **line}


def _label(panel: Any, hours: list[int], quantity: str, unit: str) -> None:
    panel.set(xticks=hours[:: len(hours) // 13 + 1], xlabel="Hours after the model's run")
    panel.set_ylabel(_with_unit(quantity, unit))


def _label_sets(panel: Any, hour: int, quantity: str, unit: str) -> None:
    """Label the plot of a single projection, which has the sets side by side."""
    panel.set(xlabel=f"{hour} hours after the model's run", ylabel=_with_unit(quantity, unit))
    panel.margins(0.1)
    for label in panel.get_xticklabels():
        label.set(rotation=30, horizontalalignment="right")


def _with_unit(quantity: str, unit: str) -> str:
    shown = f"°{unit}" if unit in ("C", "F") else unit
    return f"{quantity} [{shown}]" if unit else quantity
