"""Figures 3 and 8 of NWS WR-146, for the user's network."""

import numpy as np

from port.methods.neighbors.derive import NeighborDerivation
from port.plotting import panels
from port.writing import PathLike

_NAMES_SHOWN = 4


def plot_scatter(derivation: NeighborDerivation, station: str, path: PathLike) -> None:
    """A panel for each of the station's equations: its days, and the cubic through them."""
    unit = derivation.equations.unit
    pairs = zip(derivation.equations.equations, derivation.points, strict=True)
    own = sorted((pair for pair in pairs if pair[0].station == station), key=lambda p: p[0].element)
    columns = min(len(own), 4)
    title = f"{station} against its weighted predictor"
    with panels(path, title, -(-len(own) // columns), columns, (3.3, 3.1)) as axes:
        for panel, (equation, (x, y)) in zip(axes, own, strict=False):
            along = np.linspace(equation.lowest, equation.highest, 100)
            panel.plot(x, y, ".", markersize=4, alpha=min(0.6, 12 / len(x) ** 0.5))
            panel.plot(along, equation.at(along), color="black")
            more = len(equation.predictors) - _NAMES_SHOWN
            names = ", ".join(name[:9] for name in equation.predictors[:_NAMES_SHOWN])
            panel.set(
                title=(
                    f"{equation.season} {equation.element}, RV {equation.reduction_of_variance:.1%}"
                ),
                xlabel=f"{names}{f' and {more} more' * (more > 0)} [°{unit}]",
                ylabel=f"Observed [°{unit}]",
            )


def plot_histogram(derivation: NeighborDerivation, path: PathLike) -> None:
    equations = derivation.equations.equations
    elements = list(dict.fromkeys(equation.element for equation in equations))
    with panels(path, "Reduction of variance by the equations", 1, len(elements)) as axes:
        for panel, element in zip(axes, elements, strict=True):
            percent = [100 * e.reduction_of_variance for e in equations if e.element == element]
            panel.hist(np.clip(percent, 0, 100), bins=range(0, 101, 5), edgecolor="white")
            panel.set(
                title=f"{element.capitalize()}imum temperature, mean {np.mean(percent):.1f}%",
                xlabel="Reduction of variance [%]",
                ylabel="Equations",
            )
            panel.yaxis.get_major_locator().set_params(integer=True)
