"""From a site's weather to the temperature of its pond."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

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
from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike, Period
from port.core.results import public
from port.core.units import unit_system
from port.methods.water import calibration, settings, starts
from port.methods.water.basin import BOILING, CAPACITY, Pond, circulated
from port.methods.water.fluxes import WIND_FUNCTIONS
from port.methods.water.forcing import LONGWAVES, Record, prepared
from port.methods.water.layer import Run
from port.methods.water.loads import LoadTable, is_series, read_loads
from port.methods.water.observed import read_observations
from port.methods.water.results import WaterTemperature
from port.methods.water.scenario import Model, Scenario
from port.methods.water.settings import Amount
from port.methods.water.statistics import series_of, statistics, whole_years
from port.reading import Source
from port.weather.hourly.hours import as_hourly
from port.weather.hourly.record import Hourly

_HIGHEST_CELSIUS_LIMIT = 50.0  # above this, a limit was hardly meant in °C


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
    wind_factor: float | None = None,
    mixed: bool = False,
    load_file: Source | None = None,
    worst_start: bool = False,
    makeup: bool = True,
    flow: Amount | None = None,
    fluxes: bool = False,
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
    load : float, str or Series, optional
        Heat that is added to the water [W/m², or MW if there is an `area`]. Text may name the
        unit, like `"250W/m2"`. A Series is taken as `load_file` is.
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
        The water's temperature at the weather's first hour, or at the start of a load in `hours`
        [°F, or °C in SI]. By default the run is spun up.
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
    wind_factor : float, optional
        The site's wind as a share of the weather's. By default it is 1, or the fitted pond's.
    mixed : bool
        Whether the whole depth stays mixed, as in a circulated pond.
    load_file : path, DataFrame or Series, optional
        A load that varies: `load_mw` or `load_wm2`, against `time` or against `hours` since the
        start, with straight lines between the rows. With `hours`, the run begins at `start`, from
        the unheated pond or `start_temperature`, and ends with the table or the weather.
    worst_start : bool
        Whether to try that start on every day that `months`, `start` and `end` choose. The result
        is then the hottest run.
    makeup : bool
        Whether evaporated water is replaced. If not, the level falls from `start` on, and the run
        ends if the pond dries.
    flow : float or str, optional
        The flow through the plant [m³/s], or text like `"700cfs"`. It needs an `area`.
    fluxes : bool
        Whether to keep every heat flux of each hour, for `to_frame`.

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
    pond = _pond(depth, settings.wind_factor_of(wind_factor), switch("mixed", mixed))
    if load is not None and load_file is not None:
        raise InputError(
            f"give {option('load')} or {option('load_file')}, not both", argument="load"
        )
    if is_series(load):
        load, load_file = None, cast(Source, load)
    area = settings.area_of(area)
    steady, flow = settings.load_of(load, area), settings.flow_of(flow, area)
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
    _check_sound(weather, window.mask(times) & record.counted, window)
    table = None
    if load_file is not None:
        table = read_loads(load_file, area, date_order, weather, record.clock, notices)
    scenario = Scenario(
        model,
        record.forcing,
        table.hourly if table else np.full(len(times), steady),
        event=bool(table and table.since_start),
        makeup=switch("makeup", makeup),
    )
    checksums = {each.name: each.sha256 for each in weather.sources}
    if table:
        checksums[table.name] = table.sha256

    measured = score = None
    if observed is not None:
        measured = read_observations(
            observed, observed_column, date_order, weather, record, notices
        )
        checksums[measured.name] = measured.sha256
        pond, score = calibration.against(
            measured, pond, scenario, system, notices, fit=switch("fit", fit), mixed=mixed
        )
    if switch("worst_start", worst_start):
        _check_event(scenario)
        first = starts.worst_start(scenario, pond, times, record.counted, window, system)
    else:
        first = starts.asked_start(scenario, pond, times, window)
    run = scenario.run(pond, first.hour, first.heat, budget=switch("fluxes", fluxes))
    model.check_start(weather.name, pond, record.forcing, run, notices, first_hour=first.hour)
    hours = slice(first.hour, first.hour + len(run.water))
    times, sound = times[hours], record.counted[hours]
    chosen = _reported(times, window, scenario, worst_start)
    _check_sound(weather, chosen & sound, window)
    loads = scenario.load[: len(times)] if scenario.event else scenario.load[hours]
    dried = _check_ending(weather, times, run, table, notices)

    series = series_of(run, times, chosen, sound, system)
    if limit is not None and system.name == "us":
        _check_limit(weather.name, limit, series.water[series.counted], notices)
    natural = None
    if loads.any():
        unloaded = scenario.without_load(pond, first.hour, first.heat, len(times))
        natural = series_of(unloaded, times, chosen, sound, system)
    years: dict[int, slice] = {}
    if not weather.typical:
        first_month = 7 if (weather.site.latitude or 0) < 0 else 1  # a summer stays in one year
        years = whole_years(series, len(window.months or MONTHS), first_month)
    in_degrees = system.temperature.scale.from_base
    return WaterTemperature(
        weather=weather,
        pond=pond,
        wind_function=model.wind_function,
        longwave=record.longwave,
        load=float(loads[chosen].mean()) if table else steady,
        area=area,
        limit=limit,
        units=system.name,
        window=window,
        times=times[chosen],
        water=series.water[chosen],
        without_load=natural.water[chosen] if natural else None,
        air=in_degrees(record.forcing.air[hours][chosen]),
        ice=series.ice[chosen],
        evaporation=series.evaporation[chosen],
        counted=sound[chosen],
        statistics=statistics(series, limit, years, system.name),
        statistics_without_load=statistics(natural, limit, years, system.name) if natural else None,
        score=score,
        warnings=notices.freeze(),
        mixed_depth=run.mixed_depth[chosen],
        loads=loads[chosen] if table else None,
        level=None if run.level is None else run.level[chosen],
        dried=dried,
        flow=flow,
        inlet=in_degrees(_inlet(run.water, loads, area, flow)[chosen]) if area and flow else None,
        fluxes={name: each[chosen] for name, each in run.budget.items()} if run.budget else None,
        worst_start=first.worst,
        fit_range=calibration.range_of(pond, scenario, first.hour, series, system),
        wind_height=record.wind_height,
        start_temperature=real_number("start_temperature", start_temperature),
        steps=model.steps,
        checksums=checksums,
    )


def _pond(depth: Amount | Pond, wind_factor: float | None, mixed: bool) -> Pond:
    pond = depth if isinstance(depth, Pond) else Pond(settings.depth_of(depth))
    if wind_factor is not None:
        pond = replace(pond, wind_factor=wind_factor, alternatives=())
    return circulated(pond) if mixed else pond


def _check_sound(weather: Hourly, sound: Mask, window: Period) -> None:
    if not sound.any():
        span = f"{weather.times.min()} to {weather.times.max()}"
        raise InputError(
            f"runs from {span}, and has no sound hour in {window}", source=weather.name
        )


def _check_event(scenario: Scenario) -> None:
    if not scenario.event:
        cause = f"{option('worst_start')} needs a {option('load_file')} with a column of hours"
        raise InputError(f"{cause} since the start", argument="worst_start")


def _reported(times: Array, window: Period, scenario: Scenario, is_worst: bool) -> Mask:
    """Mark the run's reported hours. Where the window chose the start, only its end cuts."""
    if is_worst:
        return np.ones(len(times), dtype=bool)
    if not scenario.event and scenario.makeup:
        return window.mask(times)
    within = np.flatnonzero(Period(start=window.end, end=window.end).mask(times))
    return np.arange(len(times)) <= (within[-1] if within.size else len(times))


def _check_ending(
    weather: Hourly, times: Array, run: Run, table: LoadTable | None, notices: Notices
) -> str | None:
    """Return the hour in which the pond dried, if it did, and warn of a load that was cut short."""
    if run.level is not None and run.level[-1] <= 0:
        return str(times[-1].astype("datetime64[m]"))
    if table and table.since_start and len(times) < len(table.hourly):
        message = (
            f"{table.name}: {weather.name} ends {len(times):,} hours into it, and so does the run"
        )
        notices.add("load-cut", len(table.hourly) - len(times), message)
    return None


def _inlet(water: Array, loads: Array, area: float, flow: float) -> Array:
    """Compute the temperature at which the plant's flow returns to the pond [°C]."""
    inlet: Array = water + loads * area / (CAPACITY * flow)
    if inlet.max() > BOILING:
        cause = f"{flow:g} m3/s cannot carry this load without boiling; check {option('flow')}"
        raise InputError(cause, argument="flow")
    return inlet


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
