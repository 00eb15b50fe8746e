"""The sketch of a pond's heat fluxes, with the symbols of docs/heat_budget.md."""

from pathlib import Path

from matplotlib.figure import Figure

_GAIN, _LOSS = "#c0392b", "#1f5f99"
_SURFACE_FLUXES = (
    ("Short-wave", "$H_s$", _GAIN),
    ("reflected", "$H_{sr}$", _LOSS),
    ("Long-wave", "$H_a$", _GAIN),
    ("reflected", "$H_{ar}$", _LOSS),
    ("Back\nradiation", "$H_b$", _LOSS),
    ("Evaporation", "$H_e$", _LOSS),
    ("Conduction", "$H_c$", _LOSS),
)


def draw(path: Path) -> None:
    """Draw the gains and losses of a mixed layer."""
    figure = Figure(figsize=(7.5, 3), dpi=120)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(-0.5, 6.6), ylim=(-1.3, 1.9))
    axes.set_axis_off()
    axes.axhspan(-0.85, 0, color="#d6eaf8")
    axes.axhspan(-1.3, -0.85, color="#a9cce3")

    def arrow(tail: tuple[float, float], head: tuple[float, float], colour: str) -> None:
        style = {"arrowstyle": "-|>", "color": colour, "linewidth": 2, "mutation_scale": 18}
        axes.annotate("", head, tail, arrowprops=style)

    for x, (name, symbol, colour) in enumerate(_SURFACE_FLUXES):
        # A reflected ray leaves from the foot of the ray before it.
        foot = x - 1 if name == "reflected" else x
        surface, sky = (foot, 0.0), (x, 1.0)
        if colour == _GAIN:
            arrow(sky, surface, colour)
        else:
            arrow(surface, sky, colour)
        axes.text(x, 1.08, symbol, color=colour, ha="center", size=15)
        axes.text(x, 1.38, name, color=colour, ha="center", size=11.5)

    arrow((-0.4, -0.43), (0.5, -0.43), _GAIN)
    axes.text(0.55, -0.43, "Load $H_p$", color=_GAIN, va="center", size=13)
    axes.text(
        6.5, -0.43, "Mixed layer: temperature $T$, depth $h$", ha="right", va="center", size=13
    )
    axes.text(6.5, -1.08, "Colder water", ha="right", va="center", size=13)
    figure.savefig(path)
