"""A site's results in US or SI units: the hourly columns, and their summary."""

from typing import Any, NamedTuple

import numpy as np

from port.errors import InputError
from port.fortran.real import Array
from port.methods.equilibrium.approximations import Distribution
from port.methods.equilibrium.site import CONFIDENCE, SiteEquilibrium
from port.weather.units import BTU_PER_FT2_DAY, FAHRENHEIT, MPH, Scale


class Unit(NamedTuple):
    label: str
    suffix: str
    scale: Scale = Scale(1.0)
    """From the models' own unit."""

    def of(self, values: Any) -> Array:
        return self.scale.to_base(np.asarray(values))


class Units(NamedTuple):
    temperature: Unit
    flux: Unit
    wind: Unit

    def of_input(self, name: str) -> Unit:
        own = {"air": self.temperature, "wind": self.wind, "solar": self.flux}
        return own.get(
            name, Unit("%", "percent") if name == "humidity" else Unit("tenth", "tenths")
        )


_SYSTEMS = {
    "us": Units(Unit("F", "f"), Unit("Btu/ft2/day", "btu_ft2_day"), Unit("mph", "mph")),
    "si": Units(
        Unit("C", "c", FAHRENHEIT),
        Unit("W/m2", "wm2", Scale(BTU_PER_FT2_DAY)),
        Unit("m/s", "ms", Scale(MPH)),
    ),
}
_INPUT_COLUMNS = {
    "air": "air_temperature",
    "humidity": "relative_humidity",
    "wind": "wind_speed",
    "cloud": "sky_cover",
}


def unit_system(name: str) -> Units:
    if name not in _SYSTEMS:
        raise InputError(f"there are no units {name!r}; choose us or si")
    return _SYSTEMS[name]


def hourly_columns(site: SiteEquilibrium, units: Units) -> dict[str, Array]:
    degrees, flux = units.temperature, units.flux
    columns = {f"equilibrium_{degrees.suffix}": degrees.of(site.balance.equilibrium)}
    columns[f"exchange_{flux.suffix}_{degrees.suffix}"] = _exchange(site, units)
    if site.water is not None:
        columns[f"water_{degrees.suffix}"] = degrees.of(site.water)
    for name, column in _INPUT_COLUMNS.items():
        columns[f"{column}_{units.of_input(name).suffix}"] = units.of_input(name).of(
            site.inputs[name]
        )
    columns |= {
        f"{name}_{flux.suffix}": flux.of(each) for name, each in site.balance.fluxes.items()
    }
    return columns | {f"dE_d{name}": each for name, each in _slopes(site, units).items()}


def summary(
    site: SiteEquilibrium, units: Units, approximations: dict[str, Distribution] | None = None
) -> dict[str, Any]:
    """What `--json` prints for one file."""
    degrees, place = units.temperature, site.weather.site

    def spread(values: Array) -> dict[str, float]:
        shown = degrees.of(values)
        return {
            "mean": float(shown.mean()),
            "lowest": float(shown.min()),
            "highest": float(shown.max()),
        }

    result = {
        "file": site.weather.name,
        "format": site.weather.format,
        "station": place.station,
        "latitude": place.latitude,
        "longitude": place.longitude,
        "utc_offset": place.utc_offset,
        "step_hours": site.weather.step,
        "model": site.model,
        "units": {name: unit.label for name, unit in units._asdict().items()},
        "hours": len(site.times),
        "days": len(np.unique(site.times.astype("datetime64[D]"))),
        **spread(site.balance.equilibrium),
        "exceedance": {
            str(p): float(degrees.of(level.value)) for p, level in site.exceedance.items()
        },
        "confidence": CONFIDENCE,
        "interval": {
            str(p): degrees.of([lv.low, lv.high]).tolist() for p, lv in site.exceedance.items()
        },
        "exchange": float(_exchange(site, units).mean()),
        "fluxes": {
            name: float(units.flux.of(each).mean()) for name, each in site.balance.fluxes.items()
        },
        "sensitivities": {
            name: float(np.median(each)) for name, each in _slopes(site, units).items()
        },
        "warnings": [vars(notice) for notice in site.warnings],
    }
    if site.water is not None:
        result["water"] = spread(site.water)
    if approximations:
        result["approximations"] = {
            name: {
                "exceedance": {
                    str(p): float(degrees.of(level)) for p, level in each.exceedance.items()
                },
                "largest_gap": each.largest_gap,
            }
            for name, each in approximations.items()
        }
    return result


def _exchange(site: SiteEquilibrium, units: Units) -> Array:
    return units.flux.of(site.balance.exchange) / units.temperature.scale.factor


def _slopes(site: SiteEquilibrium, units: Units) -> dict[str, Array]:
    return {
        name: slope * units.temperature.scale.factor / units.of_input(name).scale.factor
        for name, slope in site.balance.sensitivities.items()
    }
