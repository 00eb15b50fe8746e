"""From a site's weather to the temperature of its pond."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from port.core.arguments import (
    MONTHS,
    Selection,
    one_of,
    real_number,
    refusal,
    switch,
    whole_number,
)
from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike, Period
from port.core.results import public
from port.core.units import UnitSystem, unit_system
from port.core.words import counted
from port.methods.shared.scores import errors
from port.methods.water import settings
from port.methods.water.fit import Fitted, fit_pond
from port.methods.water.fluxes import WIND_FUNCTIONS
from port.methods.water.forcing import LONGWAVES, Record, prepared
from port.methods.water.layer import YEAR_HOURS, Forcing, Layer, Pond, Run
from port.methods.water.observed import Observations, read_observations
from port.methods.water.results import WaterScore, WaterTemperature
from port.methods.water.settings import Amount
from port.methods.water.statistics import Series, statistics, whole_years
from port.reading import Source
from port.weather.hourly.hours import as_hourly
from port.weather.hourly.record import Hourly

_FORGOTTEN = 3  # response times, after which 5% of a wrong start is left
_HIGHEST_CELSIUS_LIMIT = 50.0  # above this, a limit was hardly meant in °C


class Model(NamedTuple):
    wind_function: str
    start: float | None
    """The water's temperature at the first hour [°C], or None to spin up."""
    steps: int = 1

    def run(self, pond: Pond, forcing: Forcing, load: float = 0.0) -> Run:
        layer = Layer(pond, self.wind_function, load, self.steps)
        heat = layer.spun_up(forcing) if self.start is None else layer.heat_at(self.start)
        return layer.run(forcing, heat)

    def check_start(
        self, name: str, pond: Pond, forcing: Forcing, run: Run, notices: Notices
    ) -> None:
        """Warn if a guessed start still shows in the run."""
        layer = Layer(pond, self.wind_function)
        days = round(_FORGOTTEN * layer.response_days(forcing, float(run.heat[0])))
        is_spun_up = len(forcing.air) >= YEAR_HOURS and 24 * days <= YEAR_HOURS
        if self.start is None and days and not is_spun_up:
            when = (
                "the whole run"
                if 24 * days >= len(forcing.air)
                else f"its first {counted(days, 'day')}"
            )
            message = (
                f"{name}: the water's start is a guess from the first weather, and still shows in "
                f"{when}; give {option('start_temperature')}, or a longer record"
            )
            notices.add("start-guessed", min(24 * days, len(forcing.air)), message)


@public
def water_temperature(
    weather: Hourly | Source | Sequence[Source],
    depth: Amount | Pond,
    *,
    load: Amount | None = None,
    area: Amount | None = None,
    limit: float | None = None,
    units: str = "us",
    months: Selection = None,
    start: DateLike | None = None,
    end: DateLike | None = None,
    wind_function: str = "ryan-harleman",
    longwave: str = "auto",
    wind_height: float | None = None,
    start_temperature: float | None = None,
    observed: Source | None = None,
    observed_column: str | None = None,
    date_order: str | None = None,
    fit: bool = False,
    steps: int = 1,
) -> WaterTemperature:
    """Follow the temperature of a pond or lake through a site's weather.

    One mixed layer gains sunlight, long-wave radiation and any load, and loses back radiation,
    evaporation and conduction at its own temperature. This goes beyond EPA-660/2-73-003, and is no
    model of a deep reservoir or a river. [The manual](water.md) gives the method and its errors.

    Parameters
    ----------
    weather : Hourly, path or DataFrame
        Hourly, three-hourly or daily weather, or anything that `read_hourly` reads.
    depth : float, str or Pond
        The mean depth [m], or text like `"10ft"`. The `pond` of a fitted result carries that fit
        over to other weather.
    load : float or str, optional
        Heat that is added to the water [W/m², or MW if there is an `area`]. Text may name the
        unit, like `"250W/m2"`.
    area : float or str, optional
        The pond's area [m²], or text like `"200ha"`, `"2km2"` or `"500acres"`.
    limit : float, optional
        The temperature above which hours are counted [°F, or °C in SI].
    units : "us" or "si"
        Whether temperatures are in °F and depths of ice and evaporation in inches, or in °C and mm.
    months : int, list of int or str, optional
        The months of the statistics, like `"6-8"`. The water is still followed through all.
    start, end : str or date, optional
        The first and the last year, month, day or hour of the statistics.
    wind_function : "ryan-harleman" or "edinger"
        The formula for evaporation and conduction.
    longwave : "auto", "measured" or "estimated"
        Whether the sky's long-wave radiation is the file's, or comes from the air and the cloud.
        "auto" takes the file's where it has one.
    wind_height : float, optional
        The anemometer's height [m]. By default it is what the file states, or else 10.
    start_temperature : float, optional
        The water's temperature at the weather's first hour [°F, or °C in SI]. By default the run is
        spun up.
    observed : path or DataFrame, optional
        Measured temperatures to score the run: a date or a time, and a column such as `water_c`.
    observed_column : str, optional
        Their column and its unit, like `"temp1:C"`.
    date_order : "dmy" or "mdy", optional
        For their dates, if those are like 01/02/2024.
    fit : bool
        Whether to fit the pond's parameters to the measurements first.
    steps : int
        The fewest steps in an hour. More steps show whether the result depends on their length.

    Returns
    -------
    WaterTemperature
        The water in each hour, and its statistics.

    Examples
    --------
    >>> import port
    >>> pond = port.water_temperature("miami.tm2.gz", 3, load=250, units="si")
    >>> round(pond.statistics.worst[1].mean), round(pond.statistics_without_load.worst[1].mean)
    (35, 31)
    """
    system, notices = unit_system(units), Notices()
    pond = depth if isinstance(depth, Pond) else Pond(settings.depth_of(depth))
    area = settings.area_of(area)
    load = settings.load_of(load, area)
    limit = real_number("limit", limit)
    settings.celsius_of("limit", limit, system)
    model = Model(
        one_of("wind_function", wind_function, WIND_FUNCTIONS),
        settings.celsius_of("start_temperature", start_temperature, system),
        whole_number("steps", steps, 1, 60),
    )
    if observed is None and (switch("fit", fit) or observed_column):
        cause = f"{option('fit')} and {option('observed_column')} need measurements"
        raise InputError(f"{cause}; give {option('observed', 'FILE')}", argument="observed")
    if not isinstance(observed_column, str | None):
        raise refusal("observed_column", observed_column, "text like temp:C")
    weather = as_hourly(weather)
    window = Period.parse(start, end, months=months, utc_offset=weather.site.utc_offset)
    longwave = one_of("longwave", longwave, LONGWAVES)
    record = prepared(weather, real_number("wind_height", wind_height), longwave, notices)
    times = _own_times(weather, record)
    chosen = window.mask(times)
    if not (chosen & record.counted).any():
        span = f"{weather.times.min()} to {weather.times.max()}"
        raise InputError(
            f"runs from {span}, and has no sound hour in {window}", source=weather.name
        )

    measured = fitted = None
    if observed is not None:
        measured = read_observations(
            observed, observed_column, date_order, weather, record, notices
        )
        if switch("fit", fit):
            fitted = _fitted(pond, model, record, load, measured, notices)
            pond = fitted.pond
    run = model.run(pond, record.forcing, load)
    model.check_start(weather.name, pond, record.forcing, run, notices)
    millimetres = 1000 * system.water.scale.factor

    def series_of(run: Run) -> Series:
        return Series(
            times,
            system.temperature.scale.from_base(run.water),
            run.evaporation / millimetres,
            1000 * run.ice / millimetres,
            chosen,
            chosen & record.counted,
        )

    series = series_of(run)
    if limit is not None and system.name == "us":
        _check_limit(weather.name, limit, series.water[series.counted], notices)
    natural = series_of(model.run(pond, record.forcing)) if load else None
    years: dict[int, slice] = {}
    if not weather.typical:
        first_month = 7 if (weather.site.latitude or 0) < 0 else 1  # a summer stays in one year
        years = whole_years(series, len(window.months or MONTHS), first_month)
    return WaterTemperature(
        weather=weather,
        pond=pond,
        wind_function=model.wind_function,
        longwave=record.longwave,
        load=load,
        area=area,
        limit=limit,
        units=system.name,
        window=window,
        times=times[chosen],
        water=series.water[chosen],
        without_load=natural.water[chosen] if natural else None,
        air=system.temperature.scale.from_base(record.forcing.air[chosen]),
        ice=series.ice[chosen],
        evaporation=series.evaporation[chosen],
        counted=record.counted[chosen],
        statistics=statistics(series, limit, years, system.name),
        statistics_without_load=statistics(natural, limit, years, system.name) if natural else None,
        score=_score(measured, run, fitted, system) if measured else None,
        warnings=notices.freeze(),
    )


def _check_limit(name: str, limit: float, water: Array, notices: Notices) -> None:
    """Warn of a limit [°F] that looks as if it was meant in °C."""
    if limit <= _HIGHEST_CELSIUS_LIMIT and (water > limit).all():
        advice = f"if you meant {limit:g} C, give {option('units', 'si')}"
        message = f"{name}: every hour is above the limit of {limit:g} F; {advice}"
        notices.add("limit-unit", 1, message)


def _own_times(weather: Hourly, record: Record) -> Array:
    """Give the record's clock, with the months of a typical year back in their own years."""
    nearest = np.searchsorted(record.places, np.arange(len(record.clock)), side="right") - 1
    return np.asarray(record.clock + (weather.times - record.clock[record.places])[nearest])


def _fitted(
    pond: Pond, model: Model, record: Record, load: float, measured: Observations, notices: Notices
) -> Fitted:
    """Fit the pond on the observed period alone, after a year that forgets the start."""
    first = max(int(measured.first.min()) - YEAR_HOURS, 0)
    last = max(int((measured.first + measured.hours).max()), YEAR_HOURS)
    forcing = record.forcing.part(slice(first, last))
    if first:
        model = model._replace(start=max(float(forcing.air[: 14 * 24].mean()), 0.0))
    within = measured._replace(first=measured.first - first)
    return fit_pond(pond, lambda trial: model.run(trial, forcing, load), within, notices)


def _score(
    measured: Observations, run: Run, fitted: Fitted | None, system: UnitSystem
) -> WaterScore:
    observed = system.temperature.scale.from_base(measured.water)
    modelled = system.temperature.scale.from_base(measured.modelled(run.water))
    parts = measured.times, observed, modelled, measured.compared_with, errors(modelled, observed)
    if fitted is None:
        return WaterScore(*parts)
    unfitted, held_out = (
        errors(system.temperature.scale.from_base(measured.water + each), observed)
        for each in (fitted.unfitted, fitted.held_out)
    )
    return WaterScore(*parts, fitted.names, unfitted, held_out)
