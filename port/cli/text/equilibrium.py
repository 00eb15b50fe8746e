"""The words and tables that `wxport equilibrium` prints."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from port.cli.text.equilibrium_checks import error_budget_texts, independence_text
from port.core.units import SYSTEMS
from port.core.words import counted
from port.methods.equilibrium.conversion import factor_from_us
from port.methods.equilibrium.distributions import Distribution
from port.methods.equilibrium.levels import CONFIDENCE
from port.methods.equilibrium.many_sites import sites_columns
from port.methods.equilibrium.models import GAINS, MODEL_NAMES
from port.methods.equilibrium.results import SiteEquilibrium
from port.methods.equilibrium.summary import daily_means, error_totals, level_of, without_calm
from port.methods.water.statistics import PERCENTS
from port.output.text import aligned, fixed, printable

_NOT_WATER = (
    "Hourly E is not a water temperature: a pond follows it slowly, and swings far less.\n"
    "For a pond's design temperature, use `wxport water FILE --depth METRES`."
)
_INFLATED = 1.0  # [°F]


def one_site(site: SiteEquilibrium, curves: Mapping[str, Distribution]) -> str:
    """Lay out a site's levels, its heat budget and any checks."""
    return "\n\n".join(_sections(site, curves))


def many_sites(results: list[dict[str, Any]]) -> str:
    """Lay out a row for each site's summary."""
    first = results[0]
    header = ["File", "Station", "Hours", "Mean", *(f"{percent}%" for percent in PERCENTS)]
    if "water" in first:
        header.append("Highest water")
    if "error_budget" in first:
        header.append("Median error")
    if "independence" in first:
        header.append("Independent inputs")
    rows = [row.values() for row in sites_columns(results).records()]
    shown = ([fixed(each, 1) if isinstance(each, float) else each for each in row] for row in rows)
    return (
        f"The model is that of {MODEL_NAMES[first['model']]}, for {first['window']}.\n"
        "Each row has the mean equilibrium temperature, and the values that it exceeds\n"
        f"in these shares of the hours [deg {first['units']['temperature']}].\n\n"
    ) + f"{aligned([header, *shown], left=2)}\n\n{_NOT_WATER}"


def _sections(site: SiteEquilibrium, curves: Mapping[str, Distribution]) -> Iterator[str]:
    system, weather, balance = SYSTEMS[site.units], site.weather, site.balance
    degrees, flux, wind = system.temperature.name, system.flux.name, system.wind.name
    place = ", ".join(filter(None, [weather.format, weather.site.station]))
    days = len(np.unique(site.times.astype("datetime64[D]")))
    yield printable(f"{weather.name} ({place})") + (
        f"\nThe model is that of {MODEL_NAMES[site.model]}, for {site.window}."
        f"\nIt has {counted(len(site.times), 'hour')} on {counted(days, 'day')} to use."
    )
    levels = _levels(site, curves)
    yield f"The equilibrium temperature E exceeds these values [deg {degrees}].\n{levels}"
    yield _NOT_WATER
    series = {"E": balance.equilibrium, "The daily mean of E": daily_means(site)}
    if site.water is not None:
        series["The mixed layer"] = site.water
    lines = [
        f"{name} averages {values.mean():.1f} deg {degrees}, and runs from {values.min():.1f} to "
        f"{values.max():.1f}."
        for name, values in series.items()
    ]
    exchange = f"{balance.exchange.mean():.1f} {flux} per deg {degrees}"
    yield "\n".join([*lines, f"The exchange coefficient K averages {exchange}."])
    fluxes = [
        [name.replace("_", " "), "gain" if name in GAINS else "loss", fixed(values.mean(), 0)]
        for name, values in balance.fluxes.items()
    ]
    yield f"Water at E has these mean heat fluxes [{flux}].\n{aligned(fluxes, left=2)}"
    steps = {
        "air": f"1 deg {degrees} of air temperature",
        "humidity": "1% of relative humidity",
        "wind": f"1 {wind} of wind",
        "cloud": "1 tenth of sky cover",
        "solar": f"1 {flux} of sunlight",
    }
    slopes = aligned(
        [steps[name], fixed(float(np.median(each)), 4)]
        for name, each in balance.sensitivities.items()
    )
    yield f"A rise in one input changes E by this much, in the median [deg {degrees}].\n{slopes}"
    if site.interactions:
        yield independence_text(site.interactions, degrees)
    if site.hourly_error is not None:
        totals = error_totals(site, site.hourly_error)
        yield from error_budget_texts(site.error_budget, totals, degrees, wind)


def _levels(site: SiteEquilibrium, curves: Mapping[str, Distribution]) -> str:
    rows = [["Share of hours", "Value", f"{CONFIDENCE}% interval", *curves, "Of daily means"]]
    windy, daily, inflated = without_calm(site), daily_means(site), []
    for percent, level in site.exceedance.items():
        interval = f"{fixed(level.low, 1)} to {fixed(level.high, 1)}"
        others = [*(each.exceedance[percent] for each in curves.values()), level_of(daily, percent)]
        share, calmless = f"{percent}%", level_of(windy, percent)
        if not level.value - calmless < _INFLATED * factor_from_us("temperature", site.units):
            inflated.append(f"{fixed(calmless, 1)} at {share}")
            share += " *"
        rows.append([share, fixed(level.value, 1), interval, *(fixed(each, 1) for each in others)])
    if curves:
        rows.append(["Largest gap", "", "", *(f"{c.largest_gap:.1%}" for c in curves.values())])
    if not inflated:
        return aligned(rows)
    note = f"* Calm hours inflate this value. Without them it is {', '.join(inflated)}."
    return f"{aligned(rows)}\n{note}"
