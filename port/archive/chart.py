"""A family of curves as inline SVG, so that the page needs no plotting library."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from port.archive.markup import Content, Html, tag

_WIDTH, _HEIGHT = 428, 290
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 408, 10, 246
_MOST_INTERVALS = 8
_COLORS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#1c1c1c"),
    *("#e69f00", "#56b4e9", "#8c564b", "#7b3fb5", "#888888"),
)


@dataclass(frozen=True)
class Chart:
    x_label: str
    y_label: str
    legend: str
    """What tells the curves apart."""
    x: Sequence[float]
    curves: dict[str, Sequence[float]]


class _Scale(NamedTuple):
    ticks: list[float]
    start: int
    end: int

    def place(self, value: float) -> str:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return f"{self.start + share * (self.end - self.start):.1f}"


def draw(chart: Chart, title: str) -> Html:
    """The curves, with a dot at each computed point, and their legend."""
    across = _Scale(_ticks(chart.x), _LEFT, _RIGHT)
    up = _Scale(_ticks([y for curve in chart.curves.values() for y in curve]), _BOTTOM, _TOP)
    lines: list[Content] = []
    keys: list[Content] = []
    for (name, curve), color in zip(
        chart.curves.items(), _COLORS[: len(chart.curves)], strict=True
    ):
        points = [(across.place(x), up.place(y)) for x, y in zip(chart.x, curve, strict=True)]
        lines.append(tag("polyline", points=" ".join(map(",".join, points)), stroke=color))
        dots = "".join(f"M{x} {y}h0" for x, y in points)
        lines.append(tag("path", d=dots, stroke=color, class_="dots"))
        keys.append(tag("span", tag("i", style=f"background:{color}"), name))
    picture = tag(
        "svg",
        tag("title", title),
        _axes(chart, across, up),
        lines,
        viewBox=f"0 0 {_WIDTH} {_HEIGHT}",
        role="img",
    )
    return tag("div", picture, tag("p", f"{chart.legend}:", tag("span", keys), class_="legend"))


def _axes(chart: Chart, across: _Scale, up: _Scale) -> Iterator[Content]:
    for tick in across.ticks:
        x = across.place(tick)
        yield tag("path", d=f"M{x} {_TOP}V{_BOTTOM}", class_="grid")
        yield tag("text", f"{tick:g}", x=x, y=str(_BOTTOM + 16))
    for tick in up.ticks:
        y = up.place(tick)
        yield tag("path", d=f"M{_LEFT} {y}H{_RIGHT}", class_="grid")
        yield tag("text", f"{tick:g}", x=str(_LEFT - 6), y=y, dy="4", class_="end")
    yield tag("text", chart.x_label, x=str((_LEFT + _RIGHT) // 2), y=str(_HEIGHT - 8))
    turned = f"translate(13 {(_TOP + _BOTTOM) // 2}) rotate(-90)"
    yield tag("text", chart.y_label, transform=turned)


def _ticks(values: Sequence[float]) -> list[float]:
    """Round numbers that enclose the values."""
    low, high = min(values), max(values)
    least = (high - low) / _MOST_INTERVALS
    power = 10.0 ** math.floor(math.log10(least))
    step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
    first, last = math.floor(round(low / step, 6)), math.ceil(round(high / step, 6))
    return [n * step for n in range(first, last + 1)]
