"""One Barnes pass from 350 stations to a 69 by 45 grid, beside MetPy's."""

import numpy as np
from common import best_time, show
from metpy.interpolate import inverse_distance_to_grid

from port.methods.advection.barnes import Mesh, weighted_sums

FACTOR = 0.4
RADIUS = 12  # grid lengths, where the weight is 5e-5: MetPy needs a limit, and is quicker with one

rng = np.random.default_rng(0)
mesh = Mesh(30, -95, 45, 69)
place, values = rng.random((2, 350)) * [[44], [68]], rng.normal(size=350)
x, y = np.meshgrid(np.arange(69.0), np.arange(45.0))


def ours():
    total, weight = weighted_sums(mesh, place, values, FACTOR)
    return total / weight


def theirs():
    options = {"r": RADIUS, "kappa": 36 * FACTOR, "gamma": 1, "min_neighbors": 1, "kind": "barnes"}
    return inverse_distance_to_grid(place[1], place[0], values, x, y, **options)


assert np.abs(ours() - theirs()).max() < 0.01
own, other = best_time(ours, 200), best_time(theirs, 5)
rows = [["MetPy", f"{1000 * other:.1f}", ""], ["wxport", f"{1000 * own:.2f}", f"{other / own:.0f}"]]
show("one Barnes pass", [["", "ms", "times as fast"], *rows])
