"""The report's two semi-analytic distributions of E: a reconstruction (docs/heat_budget.md)."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

import numpy as np

from port.core.arrays import Array, Integers
from port.core.errors import InputError
from port.core.results import public
from port.methods.equilibrium.conversion import from_us
from port.methods.equilibrium.distributions import Distribution, Distributions
from port.methods.equilibrium.models import (
    WIND_SLOPE,
    back_radiation,
    report_equilibrium,
    vapour_pressure,
)
from port.methods.equilibrium.results import SiteEquilibrium, in_us_units
from port.methods.equilibrium.site import site_equilibrium
from port.reading import Source
from port.weather.hourly.record import Hourly

_CLASSES = 9
_FINE_CLASSES = 20
_VARIABLES = ("air", "humidity", "wind", "cloud", "solar")
_POINTS = 600


@public
def approximate_distributions(
    site: SiteEquilibrium | Hourly | Source | Sequence[Source],
) -> Distributions:
    """Approximate the distribution of E from its inputs' distributions, as the 1973 report did.

    The report describes these methods without a listing, so they are reconstructions.

    Parameters
    ----------
    site : SiteEquilibrium, Hourly, path or DataFrame
        A result of the report's model, whose hours and units are kept. Weather is first given to
        `site_equilibrium`.

    Returns
    -------
    Distributions
        A `Distribution` for "change of variables", for "pairwise", and for "independent", which
        takes the inputs as unrelated. `site.plot(approximations=...)` draws them.

    Examples
    --------
    >>> import port
    >>> site = port.site_equilibrium("miami.tm2.gz", hours="11-14")
    >>> round(port.approximate_distributions(site)["pairwise"].exceedance[50])
    100
    """
    if not isinstance(site, SiteEquilibrium):
        site = site_equilibrium(site)
    if site.model != "report":
        raise InputError("the approximations belong to the model 'report', and not to 'edinger'")
    units, site = site.units, in_us_units(site)
    e = np.sort(site.balance.equilibrium)
    grid = np.linspace(max(e[0] - 30, -150), e[-1] + 30, _POINTS)
    empirical = np.searchsorted(e, grid, side="right") / len(e)
    curves = {"change of variables": _change_of_variables(site, grid), **_by_classes(site, grid)}
    temperatures = from_us(grid, "temperature", units)
    return Distributions(
        (name, Distribution(temperatures, curve, float(np.abs(curve - empirical).max()), units))
        for name, curve in curves.items()
    )


def _change_of_variables(site: SiteEquilibrium, grid: Array) -> Array:
    """Equations 59 to 65, integrated over E, with HR as X1 and the air's terms as X2.

    The wind function takes discrete values, independently of the rest.
    """
    fluxes, inputs = site.balance.fluxes, site.inputs
    hr = (
        fluxes["solar"]
        - fluxes["reflected_solar"]
        + fluxes["atmospheric"]
        - fluxes["reflected_atmospheric"]
    )
    air = inputs["humidity"] / 100 * vapour_pressure(inputs["air"]) + 0.26 * inputs["air"]
    hr_class, air_class = _classes(hr, _FINE_CLASSES), _classes(air, _FINE_CLASSES)
    cells, cell = np.unique(hr_class * _FINE_CLASSES + air_class, return_inverse=True)
    width = max(np.ptp(hr), 1e-6) / _FINE_CLASSES
    lowest_hr, x2, share = (
        hr.min() + cells // _FINE_CLASSES * width,
        _means(cell, air),
        np.bincount(cell) / len(hr),
    )
    _, speed = np.unique(np.rint(inputs["wind"]), return_inverse=True)
    cumulative = np.zeros(len(grid))
    for gamma, p in zip(
        WIND_SLOPE * _means(speed, inputs["wind"]), np.bincount(speed) / len(hr), strict=True
    ):
        f = back_radiation(grid) + gamma * (vapour_pressure(grid) + 0.26 * grid)  # 61
        h = f[:, None] - gamma * x2  # the HR that gives this E
        cumulative += p * (((h - lowest_hr) / width).clip(0, 1) @ share)  # 65, 62 and 63
    return cumulative


def _by_classes(site: SiteEquilibrium, grid: Array) -> dict[str, Array]:
    """E for every combination of classes, weighted by an approximate joint probability."""
    classes = [
        np.unique(_classes(site.inputs[name], _CLASSES), return_inverse=True)[1]
        for name in _VARIABLES
    ]
    hours = len(classes[0])

    def along(values: Array, *axes: int) -> Array:
        return np.expand_dims(values, [axis for axis in range(len(classes)) if axis not in axes])

    singles = [along(np.bincount(each) / hours, axis) for axis, each in enumerate(classes)]
    product = reduce(np.multiply, singles)
    pairwise = product.copy()
    for n, q in combinations(range(len(classes)), 2):
        pair = np.zeros((singles[n].size, singles[q].size))
        np.add.at(pair, (classes[n], classes[q]), 1 / hours)
        independent = singles[n] * singles[q]
        pairwise += (along(pair, n, q) - independent) * product / independent
    means = {
        name: along(_means(classes[n], site.inputs[name]), n) for n, name in enumerate(_VARIABLES)
    }
    for name in ("elevation", "extraterrestrial"):
        means[name] = along(_means(classes[-1], site.inputs[name]), len(classes) - 1)
    e = report_equilibrium(**means).equilibrium.ravel()
    order = np.argsort(e)
    below = np.searchsorted(e[order], grid, side="right")
    curves = {}
    for name, joint in (("pairwise", pairwise.clip(0)), ("independent", product)):
        curves[name] = np.append(0, np.cumsum(joint.ravel()[order]))[below] / joint.sum()
    return curves


def _classes(values: Array, count: int) -> Integers:
    """Equal widths, from the least value to the greatest."""
    scaled = (values - values.min()) / max(np.ptp(values), 1e-6) * count
    classes: Integers = scaled.astype(np.int64).clip(max=count - 1)
    return classes


def _means(classes: Integers, values: Array) -> Array:
    return np.bincount(classes, values) / np.bincount(classes)
