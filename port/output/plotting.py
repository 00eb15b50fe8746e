"""One look for every plot, and one way to save it."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from port.core.arguments import refusal
from port.core.errors import OutputError
from port.core.extras import extras_explained
from port.core.notices import Notice, notify
from port.core.words import counted, excerpt
from port.output.files import PathLike, whole_file

if TYPE_CHECKING:
    from matplotlib.axes import Axes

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
        raise OutputError("name a plot with .png, .svg or .pdf at the end", source=path)
    return suffix


@contextmanager
def blank_figure(
    path: PathLike, title: str, width: float, height: float, *, synthetic: bool = False
) -> Iterator[Any]:
    """Make a figure of so many inches, with room for its title, and write it at the end."""
    import matplotlib
    from matplotlib.figure import Figure

    suffix = plot_format(path)
    with matplotlib.rc_context(_STYLE), _noting_missing_glyphs(path):
        figure = Figure(figsize=(width, height + 0.3), layout="constrained")
        figure.suptitle(_marked(title) if synthetic else title)
        yield figure
        with whole_file(path) as file:
            figure.savefig(file, format=suffix)


def _marked(title: str) -> str:
    return f"{title} (synthetic data)" if title else "Synthetic data"


@contextmanager
def _noting_missing_glyphs(path: PathLike) -> Iterator[None]:
    """Turn matplotlib's warning for each character into one notice for the plot."""
    missing: dict[str, None] = {}
    show_other = warnings.showwarning

    def show(message: Warning | str, *details: Any, **named: Any) -> None:
        if glyph := re.match(r"Glyph (\d+) .*missing", str(message)):
            missing[chr(int(glyph[1]))] = None
        else:
            show_other(message, *details, **named)

    with warnings.catch_warnings():
        warnings.filterwarnings("always", "Glyph .*missing")
        warnings.showwarning = show
        yield
    if missing:
        message = (
            f"{path}: the font lacks {counted(len(missing), 'character')} "
            f"({excerpt(''.join(missing))}), so the plot has a box for each; "
            "name a font that has them as font.family in your matplotlibrc"
        )
        notify(Notice("glyphs-missing", len(missing), message))


@contextmanager
def panels(
    path: PathLike,
    title: str,
    rows: int = 1,
    columns: int = 1,
    size: tuple[float, float] = (4.4, 3.6),
    *,
    synthetic: bool = False,
) -> Iterator[list[Any]]:
    """Make axes to draw on, each of `size` inches. The file is written when the block ends."""
    with blank_figure(
        path, title, size[0] * columns, size[1] * rows, synthetic=synthetic
    ) as figure:
        axes = list(figure.subplots(rows, columns, squeeze=False).flat)
        yield axes
        for unused in (each for each in axes if not each.has_data()):
            unused.set_visible(False)


@contextmanager
def drawing_on(
    ax: Any, size: tuple[float, float] = (6.4, 4.0), *, synthetic: bool = False
) -> Iterator["Axes"]:
    """Give a result's `plot` the caller's axes, or new ones of pyplot's that a notebook shows."""
    with extras_explained():
        import matplotlib

    if ax is None:
        from matplotlib import pyplot

        # A notebook's backend turns on interactive mode as it loads. Inside the style's context
        # that would be undone, and no later plot would be shown.
        pyplot.draw_if_interactive()
    with matplotlib.rc_context(_STYLE):
        if ax is None:
            _, ax = pyplot.subplots(figsize=size, layout="constrained")
        elif not hasattr(ax, "plot"):
            mend = "matplotlib Axes or None; to save a plot, use plot().figure.savefig(path)"
            raise refusal("ax", ax, mend)
        yield ax
        if synthetic:
            ax.set_title(_marked(ax.get_title()))
