"""The summary of a site's results, and the table of several sites' summaries."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from port.core.arrays import Array
from port.core.words import counted
from port.methods.equilibrium.approximations import Distribution
from port.methods.equilibrium.error_budget import LIGHT_WIND, REPORTS_GREATEST_ERROR
from port.methods.equilibrium.independence import INDEPENDENT_BELOW, independent_inputs
from port.methods.equilibrium.plots import draw_sites
from port.methods.equilibrium.site import CALM, CONFIDENCE
from port.methods.equilibrium.site_result import SiteEquilibrium, in_us_units
from port.methods.equilibrium.units import SYSTEMS
from port.output.plotting import drawing_on
from port.transition import data_frame

_MOST_LINES_SHOWN, _LINE_WIDTH = 12, 140
_WHOLE_DAY = 0.9


def summary(
    site: SiteEquilibrium, approximations: Mapping[str, Distribution] | None = None
) -> dict[str, Any]:
    """What `--json` prints for one file."""
    place, balance = site.weather.site, site.balance
    result = {
        "file": site.weather.name,
        "format": site.weather.format,
        "station": place.station,
        "latitude": place.latitude,
        "longitude": place.longitude,
        "utc_offset": place.utc_offset,
        "step_hours": site.weather.step,
        "model": site.model,
        "window": str(site.window),
        "units": {name: unit.label for name, unit in SYSTEMS[site.units]._asdict().items()},
        "hours": len(site.times),
        "days": len(np.unique(site.times.astype("datetime64[D]"))),
        **_spread(balance.equilibrium),
        "exceedance": {str(p): level.value for p, level in site.exceedance.items()},
        "confidence": CONFIDENCE,
        "interval": {str(p): [level.low, level.high] for p, level in site.exceedance.items()},
        "exceedance_without_calm": _levels_without_calm(site),
        "daily": _daily(site),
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
        result["error_budget"] = _error_budget(site, site.hourly_error)
    return result


def _error_budget(site: SiteEquilibrium, totals: Array) -> dict[str, Any]:
    units = SYSTEMS[site.units]
    bound = float(units.temperature.of_change(REPORTS_GREATEST_ERROR))
    return {
        "terms": [asdict(each) for each in site.error_budget],
        "light_wind": float(units.wind.of(LIGHT_WIND)),
        "light_wind_hours": int((in_us_units(site).inputs["wind"] < LIGHT_WIND).sum()),
        "median_of_all_hours": float(np.median(totals)),
        "reports_greatest": bound,
        "within_reports_greatest": float((totals <= bound).mean()),
    }


def _levels_without_calm(site: SiteEquilibrium) -> dict[str, float]:
    e = site.balance.equilibrium[in_us_units(site).inputs["wind"] >= CALM]
    return {str(p): float(np.percentile(e, 100 - p)) if e.size else np.nan for p in site.exceedance}


def _daily(site: SiteEquilibrium) -> dict[str, Any]:
    """Of the means of the days that have nearly all of their chosen hours."""
    _, day, counts = np.unique(
        site.times.astype("datetime64[D]"), return_inverse=True, return_counts=True
    )
    whole = counts >= _WHOLE_DAY * np.median(counts)
    means = (np.bincount(day, site.balance.equilibrium) / counts)[whole]
    levels = {str(p): float(np.percentile(means, 100 - p)) for p in site.exceedance}
    return {"days": len(means), **_spread(means), "exceedance": levels}


def _spread(values: Array) -> dict[str, float]:
    return {
        "mean": float(values.mean()),
        "lowest": float(values.min()),
        "highest": float(values.max()),
    }


class SiteSummaries(list[dict[str, Any]]):
    """A list with a dict for each file, as `wxport equilibrium --json` prints it.

    A file that gave no result has only its `file` and `error`.
    """

    def __repr__(self) -> str:
        lines = []
        for row in self:
            if "error" in row:
                lines.append(f"error: {row['error']}")
                continue
            level = f"{row['exceedance']['5']:.1f} °{row['units']['temperature']}"
            line = f"E exceeds {level} in 5% of {counted(row['hours'], 'hour')} at {row['file']}"
            codes = ", ".join(dict.fromkeys(notice["code"] for notice in row["warnings"]))
            lines.append(f"{line}; warnings: {codes}" if codes else line)
        if len(lines) > _MOST_LINES_SHOWN:
            lines[_MOST_LINES_SHOWN:] = [f"and {len(lines) - _MOST_LINES_SHOWN:,} more"]
        heading = f"SiteSummaries of {counted(len(self), 'file')}"
        return "\n  ".join([heading, *(line[:_LINE_WIDTH] for line in lines)])

    def to_frame(self) -> Any:
        """The table that `--csv` writes, with a row for each file that gave a result."""
        return data_frame([table_row(row) for row in self if "error" not in row])

    def plot(self, ax: Any = None) -> Any:
        """Draw each file's levels with their intervals, and return the axes.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. By default a new figure is made.
        """
        with drawing_on(ax) as panel:
            draw_sites(panel, [row for row in self if "error" not in row])
        return panel


def table_row(result: Mapping[str, Any]) -> dict[str, Any]:
    degrees = result["units"]["temperature"].lower()
    row = {name: result[name] for name in ("file", "station", "hours")}
    row[f"mean_{degrees}"] = result["mean"]
    row |= {f"exceeded_{p}_{degrees}": level for p, level in result["exceedance"].items()}
    if "water" in result:
        row[f"water_highest_{degrees}"] = result["water"]["highest"]
    if "error_budget" in result:
        row[f"median_error_{degrees}"] = result["error_budget"]["median_of_all_hours"]
    if "independence" in result:
        row["independent_inputs"] = " ".join(result["independence"]["independent"]) or "none"
    return row
