"""From a site's weather to the temperature of its pond."""

from collections.abc import Iterator, Sequence
from datetime import date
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
from port.core.errors import InputError
from port.core.notices import Notice
from port.core.period import Period
from port.core.results import public
from port.core.words import counted
from port.methods.shared.scores import errors
from port.methods.water import settings
from port.methods.water.fit import Fitted, fit_pond
from port.methods.water.fluxes import WIND_FUNCTIONS
from port.methods.water.forcing import LONGWAVES, Record, prepared
from port.methods.water.layer import YEAR_HOURS, Forcing, Layer, Pond, Run
from port.methods.water.observed import Observations, read_observations
from port.methods.water.result import UNITS, WaterScore, WaterTemperature, WaterUnits
from port.methods.water.settings import Amount
from port.methods.water.statistics import Series, statistics, whole_years
from port.reading import Source
from port.weather.hourly.hours import Hourly, as_hourly

_FORGOTTEN = 3  # response times, after which 5% of a wrong start is left


class Model(NamedTuple):
    wind_function: str
    start: float | None
    """The water's temperature at the first hour [°C], or None to spin up."""
    steps: int = 1

    def run(self, pond: Pond, forcing: Forcing, load: float = 0.0) -> Run:
        layer = Layer(pond, self.wind_function, load, self.steps)
        heat = layer.spun_up(forcing) if self.start is None else layer.heat_at(self.start)
        return layer.run(forcing, heat)

    def start_notices(self, name: str, pond: Pond, forcing: Forcing, run: Run) -> Iterator[Notice]:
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
                f"{when}; give --start-temperature, or a longer record"
            )
            yield Notice("start-guessed", min(24 * days, len(forcing.air)), message)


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
    start: str | int | date | None = None,
    end: str | int | date | None = None,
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
        The first and the last year, month or day of the statistics.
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
    units = one_of("units", units, UNITS)
    shown, window = UNITS[units], Period.parse(start, end, months=months, utc_offset=None)
    pond = depth if isinstance(depth, Pond) else Pond(settings.depth_of(depth))
    area = settings.area_of(area)
    load = settings.load_of(load, area)
    limit = real_number("limit", limit)
    settings.celsius_of("limit", limit, shown.temperature)
    model = Model(
        one_of("wind_function", wind_function, WIND_FUNCTIONS),
        settings.celsius_of("start_temperature", start_temperature, shown.temperature),
        whole_number("steps", steps, 1, 60),
    )
    if observed is None and (switch("fit", fit) or observed_column):
        raise InputError("--fit and --observed-column need measurements; give --observed FILE")
    if not isinstance(observed_column, str | None):
        raise refusal("observed_column", observed_column, "text like temp:C")
    weather = as_hourly(weather)
    longwave = one_of("longwave", longwave, LONGWAVES)
    record = prepared(weather, real_number("wind_height", wind_height), longwave)
    times = _own_times(weather, record)
    chosen = window.mask(times)
    if not (chosen & record.counted).any():
        span = f"{weather.times.min()} to {weather.times.max()}"
        raise InputError(
            f"runs from {span}, and has no sound hour in {window}", source=weather.name
        )

    notices, score = list(record.notices), None
    measured = fitted = None
    if observed is not None:
        measured = read_observations(observed, observed_column, date_order, weather, record)
        notices += measured.notices
        if switch("fit", fit):
            fitted = _fitted(pond, model, record, load, measured)
            pond = fitted.pond
            notices += fitted.notices
    run = model.run(pond, record.forcing, load)
    notices += model.start_notices(weather.name, pond, record.forcing, run)
    if measured:
        score = _score(measured, run, fitted, shown)

    def series_of(run: Run) -> Series:
        return Series(
            times,
            shown.temperature.from_base(run.water),
            run.evaporation / shown.millimetres,
            1000 * run.ice / shown.millimetres,
            chosen,
            chosen & record.counted,
        )

    series = series_of(run)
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
        units=units,
        window=window,
        times=times[chosen],
        water=series.water[chosen],
        without_load=natural.water[chosen] if natural else None,
        air=shown.temperature.from_base(record.forcing.air[chosen]),
        ice=series.ice[chosen],
        evaporation=series.evaporation[chosen],
        counted=record.counted[chosen],
        statistics=statistics(series, limit, years),
        statistics_without_load=statistics(natural, limit, years) if natural else None,
        score=score,
        warnings=tuple(notices),
    )


def _own_times(weather: Hourly, record: Record) -> Array:
    """The record's clock, with the months of a typical year back in their own years."""
    nearest = np.searchsorted(record.places, np.arange(len(record.clock)), side="right") - 1
    return np.asarray(record.clock + (weather.times - record.clock[record.places])[nearest])


def _fitted(
    pond: Pond, model: Model, record: Record, load: float, measured: Observations
) -> Fitted:
    """Only the observed period is run, after a year or more in which the start is forgotten."""
    first = max(int(measured.first.min()) - YEAR_HOURS, 0)
    last = max(int((measured.first + measured.hours).max()), YEAR_HOURS)
    forcing = record.forcing.part(slice(first, last))
    if first:
        model = model._replace(start=max(float(forcing.air[: 14 * 24].mean()), 0.0))
    within = measured._replace(first=measured.first - first)
    return fit_pond(pond, lambda trial: model.run(trial, forcing, load), within)


def _score(
    measured: Observations, run: Run, fitted: Fitted | None, shown: WaterUnits
) -> WaterScore:
    observed = shown.temperature.from_base(measured.water)
    modelled = shown.temperature.from_base(measured.modelled(run.water))
    parts = measured.times, observed, modelled, measured.compared_with, errors(modelled, observed)
    if fitted is None:
        return WaterScore(*parts)
    unfitted, held_out = (
        errors(shown.temperature.from_base(measured.water + each), observed)
        for each in (fitted.unfitted, fitted.held_out)
    )
    return WaterScore(*parts, fitted.names, unfitted, held_out)
