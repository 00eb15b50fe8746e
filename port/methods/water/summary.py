"""What `--json` prints for a pond."""

from dataclasses import asdict
from typing import Any

import numpy as np

from port import __version__
from port.core.units import SYSTEMS
from port.methods.water.basin import full_level
from port.methods.water.results import WaterTemperature
from port.methods.water.statistics import WaterStatistics

_VERSION = 1


def summary(result: WaterTemperature) -> dict[str, Any]:
    """Put a result's settings, statistics and warnings into plain values."""
    system, weather = SYSTEMS[result.units], result.weather
    content = {
        "file": weather.name,
        "format": weather.format,
        "station": weather.site.station,
        "step_hours": weather.step,
        "typical_year": weather.typical,
        "window": str(result.window),
        "system": result.units,
        "units": {
            "temperature": system.temperature.name,
            "evaporation": f"{system.water.name}/day",
        },
        "pond": asdict(result.pond),
        "wind_function": result.wind_function,
        "longwave": result.longwave,
        "load_wm2": result.load,
        "area_m2": result.area,
        "limit": result.limit,
        **_fields(result.statistics),
    }
    if natural := result.statistics_without_load:
        content["without_load"] = _fields(natural)
        content["extra_evaporation"] = result.statistics.evaporation - natural.evaporation
    if score := result.score:
        parts = asdict(score)
        content["score"] = {
            k: parts[k] for k in parts if k not in ("times", "observed", "modelled")
        }
    content["warnings"] = [vars(notice) for notice in result.warnings]
    return content | _for_a_checker(result) | _water(result)


def _for_a_checker(result: WaterTemperature) -> dict[str, Any]:
    """Give all else that is needed to repeat the run."""
    site = result.weather.site
    return {
        "version": _VERSION,
        "wxport": __version__,
        "sha256": result.checksums,
        "latitude": site.latitude,
        "longitude": site.longitude,
        "utc_offset": site.utc_offset,
        "wind_height_m": result.wind_height,
        "first_hour": str(result.times[0]),
        "last_hour": str(result.times[-1]),
        "start_temperature": result.start_temperature,
        "steps": result.steps,
        "makeup": result.level is None,
        "flow_m3_s": result.flow,
        "highest_load_wm2": result.load if result.loads is None else float(result.loads.max()),
    }


def _water(result: WaterTemperature) -> dict[str, Any]:
    """Give the depths, the water's balance, and what each option adds."""
    depths = result.mixed_depth[result.counted]
    metres = SYSTEMS[result.units].water.scale.factor
    return {
        "mixed_depth_m": {
            "least": float(depths.min()),
            "median": float(np.median(depths)),
            "most": float(depths.max()),
        },
        "held_m": full_level(result.pond),
        "evaporated_m": float(result.evaporation.sum() * metres),
        "last_level_m": None if result.level is None else float(result.level[-1]),
        "dried": result.dried,
        "highest_inlet": None
        if result.inlet is None
        else float(result.inlet[result.counted].max()),
        "worst_start": result.worst_start and asdict(result.worst_start),
        "fit_range": result.fit_range and asdict(result.fit_range),
    }


def _fields(statistics: WaterStatistics) -> dict[str, Any]:
    """Give the fields at every level but for `units`, which the summary states once."""
    return asdict(statistics, dict_factory=lambda pairs: {k: v for k, v in pairs if k != "units"})
