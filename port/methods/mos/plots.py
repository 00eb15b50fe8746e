"""Plots like Figures 5 and 7 of TDL Office Note 78-2."""

from typing import Any

import numpy as np

from port.errors import Notice
from port.methods.mos.apply import RAW_MODEL, MosForecast, MosVerification
from port.plotting import panels
from port.progress import notify
from port.writing import PathLike

MOST_PANELS = 12


def plot_run(forecast: MosForecast, run: int, path: PathLike) -> None:
    """Every set's temperature curve at each station, with the observations."""
    stations, hours = forecast.stations[:MOST_PANELS], forecast.equations.projections
    columns = min(len(stations), 3 if len(stations) != 4 else 2)
    title = (
        "Forecasts from "
        f"{np.datetime_as_string(forecast.runs[run], unit='m').replace('T', ' ')} UTC"
    )
    shown = f"the first {len(stations)} of {len(forecast.stations):,} stations"
    if left_out := len(forecast.stations) - len(stations):
        title += f": {shown}"
    with panels(path, title, -(-len(stations) // columns), columns, (4.2, 3.0)) as axes:
        for row, (panel, station) in enumerate(zip(axes, stations, strict=False)):
            for name, values in forecast.forecasts.items():
                panel.plot(hours, values[row, run], label=name, **_style(name))
            panel.plot(hours, forecast.observed[row, run], "ko", label="observed")
            _label(panel, hours, "Temperature", forecast.equations.unit)
            panel.set_title(station)
        axes[0].figure.legend(*axes[0].get_legend_handles_labels(), loc="outside right upper")
    if left_out:
        message = f"{path}: the plot has room for {shown}; --csv gives the forecasts of all"
        notify(Notice("stations-not-drawn", left_out, message))


def plot_errors(verification: MosVerification, path: PathLike) -> None:
    with panels(path, "Mean absolute error of each set", size=(6.5, 4)) as (panel,):
        for name, scores in verification.errors.items():
            hours = [int(hour) for hour in scores if hour != "all"]
            panel.plot(
                hours, [scores[str(h)].mean_absolute for h in hours], label=name, **_style(name)
            )
        _label(panel, hours, "Mean absolute error", verification.unit)
        panel.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _style(name: str) -> dict[str, Any]:
    return {"marker": "."} | ({"color": "0.5", "linestyle": "--"} if name == RAW_MODEL else {})


def _label(panel: Any, hours: list[int], quantity: str, unit: str) -> None:
    panel.set(xticks=hours[:: len(hours) // 13 + 1], xlabel="Projection [h]")
    panel.set_ylabel(quantity + f" [{unit}]" * bool(unit))
