"""Plots like Figures 5 and 7 of TDL Office Note 78-2."""

from typing import TYPE_CHECKING, Any

from port.core.notices import Notice, notify
from port.methods.mos.equations import RAW_MODEL
from port.methods.shared.scores import ERROR_TITLES
from port.output.files import PathLike
from port.output.plotting import panels

if TYPE_CHECKING:
    from port.methods.mos.results import MosForecast, MosVerification

MOST_PANELS = 12


def plot_run(forecast: "MosForecast", run: int, path: PathLike) -> None:
    """A panel for each station."""
    stations = forecast.stations[:MOST_PANELS]
    columns = min(len(stations), 3 if len(stations) != 4 else 2)
    title = f"Forecasts from {run_name(forecast, run)}"
    shown = f"the first {len(stations)} of {len(forecast.stations):,} stations"
    if left_out := len(forecast.stations) - len(stations):
        title += f": {shown}"
    with panels(path, title, -(-len(stations) // columns), columns, (4.2, 3.0)) as axes:
        for row, (panel, station) in enumerate(zip(axes, stations, strict=False)):
            draw_curves(panel, forecast, row, run)
            panel.set_title(station)
        axes[0].figure.legend(*axes[0].get_legend_handles_labels(), loc="outside right upper")
    if left_out:
        message = f"{path}: the plot has room for {shown}; --csv gives the forecasts of all"
        notify(Notice("stations-not-drawn", left_out, message))


def plot_errors(verification: "MosVerification", path: PathLike) -> None:
    with panels(path, "Mean absolute error of each set", size=(6.5, 4)) as (panel,):
        draw_errors(panel, verification, "mean_absolute")


def draw_curves(panel: Any, forecast: "MosForecast", row: int, run: int) -> None:
    """Every set's temperatures at one station, with the observations."""
    hours = forecast.equations.projections
    for name, values in forecast.forecasts.items():
        panel.plot(hours, values[row, run], **_style(name))
    panel.plot(hours, forecast.observed[row, run], "ko", label="observed")
    _label(panel, hours, "Temperature", forecast.equations.unit)


def draw_errors(panel: Any, verification: "MosVerification", kind: str) -> None:
    for name, scores in verification.errors.items():
        hours = [int(hour) for hour in scores if hour != "all"]
        panel.plot(hours, [getattr(scores[str(hour)], kind) for hour in hours], **_style(name))
    _label(panel, hours, ERROR_TITLES[kind].capitalize(), verification.unit)
    if kind != "mean_algebraic":
        panel.set_ylim(bottom=0)
    panel.legend(ncols=3)


def run_name(forecast: "MosForecast", run: int) -> str:
    return f"{forecast.runs[run].item():%Y-%m-%d %H:%M} UTC"


def _style(name: str) -> dict[str, Any]:
    if name == RAW_MODEL:
        return {"label": "raw model", "marker": ".", "color": "0.5", "linestyle": "--"}
    return {"label": name, "marker": "."}


def _label(panel: Any, hours: list[int], quantity: str, unit: str) -> None:
    panel.set(xticks=hours[:: len(hours) // 13 + 1], xlabel="Hours after the model's run")
    panel.set_ylabel(f"{quantity} [{unit}]" if unit else quantity)
