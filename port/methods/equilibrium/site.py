"""A site's hourly equilibrium temperature, its statistics, and the temperature of a mixed layer."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from port.core.arguments import Selection, one_of, real_number, switch, whole_number
from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike, Period
from port.core.results import public
from port.core.units import BTU_PER_FT2_DAY, FAHRENHEIT, MPH, unit_system
from port.core.words import counted
from port.methods.equilibrium.balance import HeatBalance
from port.methods.equilibrium.changes import SOLVERS, Solved
from port.methods.equilibrium.error_budget import assumed_errors, error_terms
from port.methods.equilibrium.independence import interactions
from port.methods.equilibrium.levels import levels_with_intervals
from port.methods.equilibrium.results import Level, SiteEquilibrium, in_si_units
from port.methods.water.basin import Pond
from port.methods.water.forcing import prepared
from port.methods.water.scenario import Model
from port.methods.water.settings import Amount, celsius_of, depth_of
from port.reading import Source
from port.weather.hourly.hours import as_hourly
from port.weather.hourly.needs import NEEDS, anemometer, check_inputs, remedy, wind_at
from port.weather.hourly.record import Hourly
from port.weather.hourly.sun import can_place_sun, elevation, with_sun

FREEZING = 32.0
# The 1973 study took airport winds as they came, which today are measured at 10 m.
WIND_HEIGHTS = {"report": 10.0, "edinger": 2.0}
CALM = 2.0
"""[mph]"""

_LAYER_WARNINGS = ("blank-nights", "start-guessed")
# The report's own wind function stops in a calm, and would leave a sheltered pond far too warm.
_WIND_FUNCTIONS = {"report": "ryan-harleman", "edinger": "edinger"}


@public
def site_equilibrium(
    weather: Hourly | Source | Sequence[Source],
    *,
    model: str = "report",
    months: Selection = None,
    hours: Selection = None,
    start: DateLike | None = None,
    end: DateLike | None = None,
    units: str = "us",
    wind_height: float | None = None,
    depth: Amount | None = None,
    start_temperature: float | None = None,
    seed: int = 0,
    independence: bool = False,
    error_budget: bool = False,
    input_errors: Mapping[str, float] | None = None,
) -> SiteEquilibrium:
    """Find a site's equilibrium temperature E in each hour, and the levels that it exceeds.

    E is the temperature at which water would neither gain nor lose heat in that hour's weather.

    Parameters
    ----------
    weather : Hourly, path or DataFrame
        The weather, or anything that `read_hourly` reads. If it needs a position, a unit or another
        of that function's arguments, call `read_hourly` first.
    model : "report" or "edinger"
        The heat budget of `report_equilibrium`, or that of `edinger_equilibrium`.
    months : int, list of int or str, optional
        The months to use, from 1 to 12, like `7`, `[6, 7, 8]` or `"6-8"`. By default, all.
    hours : int, list of int or str, optional
        The hours to use, from 0 to 23. Hour H begins at H:00 local standard time. By default, all.
    start, end : str or date, optional
        The first and the last year, month, day or hour to use, like `"1988"` or `"1988-07-31"`.
    units : "us" or "si"
        Whether the result is in °F, mph and Btu/ft²/day, or in °C, m/s and W/m².
    wind_height : float, optional
        The anemometer's height [m]. By default it is what the file states, or else 10.
    depth : float or str, optional
        The depth of a mixed layer that is followed too, as by `water_temperature` [m], or text like
        `"10ft"`.
    start_temperature : float, optional
        That layer's temperature at the weather's first hour [°F, or °C in SI].
    seed : int
        The seed for the resampling of days that gives the levels' intervals.
    independence : bool
        Whether to change the inputs alone and in pairs, to test if their effects on E simply add.
    error_budget : bool
        Whether to find how far errors in the weather data can make E wrong.
    input_errors : dict, optional
        For that budget, the errors of "air", "humidity", "wind", "cloud" or "solar" in `units`,
        like `{"air": 1}`. The report's are 5 °F, 5%, 2 knots, 5 tenths and 250 Btu/ft²/day.

    Returns
    -------
    SiteEquilibrium
        E and its heat budget in each hour, and the levels.

    Examples
    --------
    >>> import port
    >>> site = port.site_equilibrium("miami.tm2.gz", hours="11-14")
    >>> len(site.times), round(site.exceedance[50].value)
    (368, 101)
    >>> list(site.to_frame("levels"))
    ['exceeded_f', 'low_f', 'high_f']
    """
    model, system = one_of("model", model, WIND_HEIGHTS), unit_system(units)
    units, seed = system.name, whole_number("seed", seed)
    wind_height = real_number("wind_height", wind_height)
    pond = None if depth is None else Pond(depth_of(depth))
    first_water = celsius_of("start_temperature", start_temperature, system)
    if first_water is not None and pond is None:
        cause = f"{option('start_temperature')} is that of the mixed layer"
        raise InputError(f"{cause}; give its {option('depth')} too", argument="start_temperature")
    independence = switch("independence", independence)
    error_budget = switch("error_budget", error_budget)
    errors = assumed_errors(input_errors, error_budget, model, units)
    weather = as_hourly(weather)
    wanted = Period.parse(
        start, end, months=months, hours=hours, utc_offset=weather.site.utc_offset
    )
    check_inputs(weather)
    weather, wind_height = anemometer(weather, wind_height)
    as_read = weather
    if model == "report" or can_place_sun(weather) or np.isnan(weather.radiation).all():
        weather = with_sun(weather)
    inputs = {
        "air": FAHRENHEIT.from_base(weather.temperature),
        "humidity": weather.humidity,
        "wind": wind_at(WIND_HEIGHTS[model], weather.wind, wind_height) / MPH,
        "solar": weather.radiation / BTU_PER_FT2_DAY,
        "cloud": weather.sky_cover,
    }
    window = wanted.mask(weather.times)
    if not window.any():
        span = f"{weather.times.min()} to {weather.times.max()}"
        raise InputError(f"runs from {span}, and has no hour in {wanted}", source=weather.name)
    if model == "report":
        inputs["elevation"] = elevation(weather)
        inputs["extraterrestrial"] = weather.extraterrestrial / BTU_PER_FT2_DAY
    rows = np.flatnonzero(window)
    balance = SOLVERS[model](**{name: each[rows] for name, each in inputs.items()})
    chosen = np.isfinite(balance.equilibrium)
    if not chosen.any():
        raise _nothing_found(weather, inputs, window)
    balance = HeatBalance(
        balance.equilibrium[chosen],
        balance.exchange[chosen],
        {name: each[chosen] for name, each in balance.fluxes.items()},
        {name: each[chosen] for name, each in balance.sensitivities.items()},
    )
    times = weather.times[rows[chosen]]
    used = {name: each[rows[chosen]] for name, each in inputs.items()}
    notices = Notices(weather.warnings)
    solved = Solved(model, used, balance)
    _add_weaknesses(weather, inputs, window, solved, notices)
    water = None
    if pond:
        layer = Model(_WIND_FUNCTIONS[model], first_water)
        water = _mixed_layer(as_read, wind_height, pond, layer, notices)[rows[chosen]]
    levels = levels_with_intervals(balance.equilibrium, times.astype("datetime64[D]"), seed)
    site = SiteEquilibrium(
        weather=weather,
        model=model,
        times=times,
        inputs=used,
        balance=balance,
        water=water,
        exceedance={percent: Level(*level) for percent, level in levels.items()},
        warnings=notices.freeze(),
        window=wanted,
    )
    result = in_si_units(site) if units == "si" else site
    if independence:
        result = replace(result, interactions=interactions(solved, units))
    if error_budget:
        terms, totals = error_terms(solved, errors, units)
        result = replace(result, error_budget=terms, hourly_error=totals)
    return result


def _between_records(weather: Hourly) -> Mask:
    """Mark the hours that a three-hourly file, say, never meant to have."""
    reported = np.isfinite(weather.temperature)
    hours = np.arange(len(reported))
    since = hours - np.maximum.accumulate(np.where(reported, hours, -1))
    step = max(round(weather.step), 1)
    if (reported[1:] & reported[:-1]).sum() > reported.sum() / 2:  # the records were held
        step = 1
    between: Mask = since % step > 0
    return between


def _nothing_found(weather: Hourly, inputs: dict[str, Array], window: Mask) -> InputError:
    if _between_records(weather)[window].all():
        cause = f"has a record every {weather.step:g} hours, and none in {option('hours')}"
        return InputError(cause, source=weather.name, argument="hours")
    lack = max(NEEDS, key=lambda name: np.isnan(inputs[name][window]).sum())
    cause = f"no hour of the window has every input, most often for want of {NEEDS[lack]}"
    return InputError(f"{cause}; {remedy(lack)}", source=weather.name)


def _add_weaknesses(
    weather: Hourly, inputs: dict[str, Array], window: Mask, solved: Solved, notices: Notices
) -> None:
    """Warn of the hours that are left out, and of those in which the model is weak."""

    def add(code: str, count: int, what: str) -> None:
        notices.add(code, count, f"{weather.name}: {what.format(counted(count, 'hour'))}")

    hours = len(solved.balance.equilibrium)
    needed = [name for name in NEEDS if solved.model == "report" or name != "cloud"]
    reported = window & np.isfinite(inputs["air"])
    left_out = (window & ~_between_records(weather)).sum() - hours
    commonest = max(needed, key=lambda name: np.isnan(inputs[name][reported]).sum())
    lack = NEEDS[commonest] if 2 * (reported.sum() - hours) > left_out else "a report"
    add("incomplete", left_out, f"{{}} left out, most for want of {lack}")
    why = "evaporation then rests on one constant"
    if solved.model == "report":
        other = option("model", "edinger")
        why = f"evaporation then all but stops, so E is far too high by day; compare with {other}"
    calm = (solved.inputs["wind"] < CALM).sum()
    add("calm", calm, f"wind is under {CALM:g} mph ({CALM * MPH:.1f} m/s) in {{}}; {why}")
    cold = (solved.balance.equilibrium < FREEZING).sum()
    add("freezing", cold, "E is below freezing in {}; the model knows nothing of ice")


def _mixed_layer(
    weather: Hourly, wind_height: float, pond: Pond, model: Model, notices: Notices
) -> Array:
    """Find its temperature in each of the weather's hours [°F]."""
    of_layer = Notices()  # most are about the statistics of `water`, which are not made here
    record = prepared(weather, wind_height, "auto", of_layer)
    run = model.run(pond, record.forcing)
    model.check_start(weather.name, pond, record.forcing, run, of_layer)
    notices.extend(notice for notice in of_layer if notice.code in _LAYER_WARNINGS)
    return FAHRENHEIT.from_base(run.water[record.places])
