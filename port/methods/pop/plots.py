"""The reliability diagram, and a map of the stations."""

import numpy as np

from port.errors import InputError
from port.maps import map_axes
from port.methods.pop.apply import PopVerification
from port.plotting import panels
from port.weather.tables.places import Places
from port.writing import PathLike

_FEWEST_SHOWN = 10


def plot_reliability(verification: PopVerification, path: PathLike) -> None:
    with panels(path, "Reliability of the probabilities", 1, 2, (4.4, 4)) as (diagram, use):
        diagram.plot([0, 100], [0, 100], color="0.7", linewidth=1)
        for step, (forecast, frequency, cases) in enumerate(verification.reliability, 1):
            shown = cases >= _FEWEST_SHOWN
            diagram.plot(
                100 * forecast[shown],
                100 * frequency[shown],
                ".-",
                label=f"{step * verification.period} h",
            )
            use.plot(np.arange(5, 100, 10), cases, ".-")
        diagram.set(xlabel="Forecast [%]", ylabel="Observed frequency [%]", aspect="equal")
        diagram.legend()
        use.set(xlabel="Forecast [%]", ylabel="Cases", ylim=(0, None))


def plot_stations(places: Places, percent: dict[str, float], title: str, path: PathLike) -> None:
    shown = [station for station in percent if station in places and np.isfinite(percent[station])]
    if not shown:
        raise InputError("a map needs the stations' latitudes and longitudes; give PLACES")
    north, east = np.array([places[station] for station in shown]).T
    values = [percent[station] for station in shown]
    with panels(path, title, size=(7.5, 5)) as (panel,):
        panel.scatter(
            east,
            north,
            420,
            values,
            cmap="Blues",
            edgecolors="0.3",
            vmin=min(0, *values),
            vmax=1.6 * max(1, *values),
        )
        for station, x, y, value in zip(shown, east, north, values, strict=True):
            panel.annotate(f"{value:z.0f}", (x, y), ha="center", va="center")
            panel.annotate(
                station[:14], (x, y), (0, -20), textcoords="offset points", ha="center", fontsize=7
            )
        panel.margins(0.15)
        map_axes(panel, float(north.mean()))
