"""What `--json` prints for a pond."""

from dataclasses import asdict
from typing import Any

from port.core.units import SYSTEMS
from port.methods.water.results import WaterTemperature
from port.methods.water.statistics import WaterStatistics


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
    return content | {"warnings": [vars(notice) for notice in result.warnings]}


def _fields(statistics: WaterStatistics) -> dict[str, Any]:
    """Give the fields at every level but for `units`, which the summary states once."""
    return asdict(statistics, dict_factory=lambda pairs: {k: v for k, v in pairs if k != "units"})
