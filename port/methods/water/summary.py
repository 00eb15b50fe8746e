"""What `--json` prints for a pond, and the job that makes it for each of many files."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import IO, Any

from port.methods.shared.batch.running import FileJob
from port.methods.water.pond import water_temperature
from port.methods.water.result import UNITS, WaterTemperature
from port.weather.hourly.hours import read_hourly


@dataclass(frozen=True)
class WaterJob(FileJob):
    reading: Mapping[str, Any]
    analysis: Mapping[str, Any]

    def row(self, file: IO[bytes]) -> dict[str, Any]:
        return summary(water_temperature(read_hourly(file, **self.reading), **self.analysis))


def summary(result: WaterTemperature) -> dict[str, Any]:
    units, weather = UNITS[result.units], result.weather
    content = {
        "file": weather.name,
        "format": weather.format,
        "station": weather.site.station,
        "step_hours": weather.step,
        "typical_year": weather.typical,
        "window": str(result.window),
        "system": result.units,
        "units": {"temperature": units.degrees, "evaporation": f"{units.length}/day"},
        "pond": asdict(result.pond),
        "wind_function": result.wind_function,
        "longwave": result.longwave,
        "load_wm2": result.load,
        "area_m2": result.area,
        "limit": result.limit,
        **asdict(result.statistics),
    }
    if natural := result.statistics_without_load:
        content["without_load"] = asdict(natural)
        content["extra_evaporation"] = result.statistics.evaporation - natural.evaporation
    if score := result.score:
        parts = asdict(score)
        content["score"] = {
            k: parts[k] for k in parts if k not in ("times", "observed", "modelled")
        }
    return content | {"warnings": [vars(notice) for notice in result.warnings]}
