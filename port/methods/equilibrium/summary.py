"""The summary of a site's results."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np

from port.core.arrays import Array
from port.methods.equilibrium.conversion import factor_from_us, unit_of
from port.methods.equilibrium.distributions import Distribution
from port.methods.equilibrium.error_budget import LIGHT_WIND, REPORTS_GREATEST_ERROR
from port.methods.equilibrium.independence import INDEPENDENT_BELOW, independent_inputs
from port.methods.equilibrium.levels import CONFIDENCE
from port.methods.equilibrium.results import SiteEquilibrium, in_us_units
from port.methods.equilibrium.site import CALM

_WHOLE_DAY = 0.9


class ErrorTotals(NamedTuple):
    """The error budget's total in all hours, in the site's units."""

    light_wind: float
    light_wind_hours: int
    median_of_all_hours: float
    reports_greatest: float
    within_reports_greatest: float


def summary(
    site: SiteEquilibrium, approximations: Mapping[str, Distribution] | None = None
) -> dict[str, Any]:
    """Put a site's result into the plain values that `--json` prints."""
    place, balance, daily = site.weather.site, site.balance, daily_means(site)
    result: dict[str, Any] = {
        "file": site.weather.name,
        "format": site.weather.format,
        "station": place.station,
        "latitude": place.latitude,
        "longitude": place.longitude,
        "utc_offset": place.utc_offset,
        "step_hours": site.weather.step,
        "model": site.model,
        "window": str(site.window),
        "units": {name: unit_of(name, site.units).name for name in ("temperature", "flux", "wind")},
        "hours": len(site.times),
        "days": len(np.unique(site.times.astype("datetime64[D]"))),
        **_spread(balance.equilibrium),
        "exceedance": {str(p): level.value for p, level in site.exceedance.items()},
        "confidence": CONFIDENCE,
        "interval": {str(p): [level.low, level.high] for p, level in site.exceedance.items()},
        "exceedance_without_calm": _levels(without_calm(site), site),
        "daily": {"days": len(daily), **_spread(daily), "exceedance": _levels(daily, site)},
        "exchange": float(balance.exchange.mean()),
        "fluxes": {name: float(each.mean()) for name, each in balance.fluxes.items()},
        "sensitivities": {
            name: float(np.median(each)) for name, each in balance.sensitivities.items()
        },
        "warnings": [vars(notice) for notice in site.warnings],
    }
    if site.water is not None:
        result["water"] = _spread(site.water)
    if approximations:
        result["approximations"] = {
            name: {
                "exceedance": {str(p): level for p, level in each.exceedance.items()},
                "largest_gap": each.largest_gap,
            }
            for name, each in approximations.items()
        }
    if site.interactions:
        result["independence"] = {
            "interactions": [asdict(each) for each in site.interactions],
            "limit": INDEPENDENT_BELOW,
            "independent": independent_inputs(site.interactions),
        }
    if site.hourly_error is not None:
        terms = [asdict(each) for each in site.error_budget]
        result["error_budget"] = {"terms": terms, **error_totals(site, site.hourly_error)._asdict()}
    return result


def error_totals(site: SiteEquilibrium, totals: Array) -> ErrorTotals:
    """Set each hour's total error beside the report's bound."""
    bound = REPORTS_GREATEST_ERROR * factor_from_us("temperature", site.units)
    return ErrorTotals(
        light_wind=LIGHT_WIND * factor_from_us("wind", site.units),
        light_wind_hours=int((in_us_units(site).inputs["wind"] < LIGHT_WIND).sum()),
        median_of_all_hours=float(np.median(totals)),
        reports_greatest=bound,
        within_reports_greatest=float((totals <= bound).mean()),
    )


def level_of(values: Array, percent: int) -> float:
    """Find the level that is exceeded by this share of the values, or NaN if there are none."""
    return float(np.percentile(values, 100 - percent)) if values.size else np.nan


def _levels(values: Array, site: SiteEquilibrium) -> dict[str, float]:
    return {str(percent): level_of(values, percent) for percent in site.exceedance}


def without_calm(site: SiteEquilibrium) -> Array:
    """Give E in the hours that are not calm."""
    return site.balance.equilibrium[in_us_units(site).inputs["wind"] >= CALM]


def daily_means(site: SiteEquilibrium) -> Array:
    """Average E over each day that has nearly all of its chosen hours."""
    _, day, counts = np.unique(
        site.times.astype("datetime64[D]"), return_inverse=True, return_counts=True
    )
    whole = counts >= _WHOLE_DAY * np.median(counts)
    return np.asarray(np.bincount(day, site.balance.equilibrium) / counts)[whole]


def _spread(values: Array) -> dict[str, float]:
    return {
        "mean": float(values.mean()),
        "lowest": float(values.min()),
        "highest": float(values.max()),
    }
