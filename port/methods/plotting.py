"""One look for every plot, and one way to save it."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from port.errors import InputError
from port.writing import PathLike, whole_file

_FORMATS = ("png", "svg", "pdf")
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a $ in a station's name stays text
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "font.size": 9,
    "legend.frameon": False,
    "savefig.dpi": 130,
}


def plot_format(path: PathLike) -> str:
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in _FORMATS:
        raise InputError(f"{path}: name a plot with .png, .svg or .pdf at the end")
    return suffix


@contextmanager
def blank_figure(path: PathLike, title: str, width: float, height: float) -> Iterator[Any]:
    """A figure of so many inches, with room for its title. It is written when the block ends."""
    import matplotlib
    from matplotlib.figure import Figure

    suffix = plot_format(path)
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height + 0.3), layout="constrained")
        figure.suptitle(title)
        yield figure
        with whole_file(path) as file:
            figure.savefig(file, format=suffix)


@contextmanager
def panels(
    path: PathLike,
    title: str,
    rows: int = 1,
    columns: int = 1,
    size: tuple[float, float] = (4.4, 3.6),
) -> Iterator[list[Any]]:
    """Axes to draw on, each of `size` inches. The file is written when the block ends."""
    with blank_figure(path, title, size[0] * columns, size[1] * rows) as figure:
        axes = list(figure.subplots(rows, columns, squeeze=False).flat)
        yield axes
        for unused in (each for each in axes if not each.has_data()):
            unused.set_visible(False)


def map_axes(panel: Any, latitude: float) -> None:
    """Degrees, with distances true at `latitude`."""
    panel.set_aspect(1 / max(math.cos(math.radians(latitude)), 0.1), adjustable="datalim")
    panel.set(xlabel="Longitude [°E]", ylabel="Latitude [°N]")
