"""A site's hourly equilibrium temperature, its statistics, and the temperature of a mixed layer."""

from collections.abc import Iterator, Sequence
from datetime import date

import numpy as np

from port.arguments import Selection, one_of, real_number, whole_number
from port.errors import InputError, Notice, counted
from port.fortran.real import Array, Mask
from port.methods.equilibrium.balance import HeatBalance
from port.methods.equilibrium.models import (
    edinger_from_weather,
    report_equilibrium,
)
from port.methods.equilibrium.site_result import Level, SiteEquilibrium, in_si_units
from port.methods.equilibrium.units import SYSTEMS
from port.methods.equilibrium.window import Window
from port.reading import Source
from port.results import public
from port.weather.hourly.hours import Hourly, as_hourly
from port.weather.hourly.sun import can_place_sun, elevation, with_sun
from port.weather.times import in_years
from port.weather.units import BTU_PER_FT2_DAY, FAHRENHEIT, MPH

PERCENTS = (1, 5, 10, 50)
CONFIDENCE = 95
FREEZING = 32.0
# The 1973 study took airport winds as they came, which today are measured at 10 m.
WIND_HEIGHTS = {"report": 10.0, "edinger": 2.0}
USUAL_WIND_HEIGHT = 10.0

_ROUGHNESS = 0.001  # of water [m], as in CE-QUAL-W2
_CALM = 2.0  # [mph]
_RESAMPLES, _FEWEST_DAYS = 500, 5
_WATER_CAPACITY = 4.18e6  # [J/m³/K]
_LONGEST_STEP, _SPIN_UP = 6, 14 * 24  # [h]
_MENDS = {
    "air": (
        "temperature",
        "name its column with --column temperature=NAME:UNIT, or --join its file",
    ),
    "humidity": ("humidity or dew point", "assume one with --humidity PERCENT, or give --column"),
    "wind": ("wind", "name its column with --column wind=NAME:UNIT, or --join its file"),
    "solar": ("radiation or sky cover", "assume a cover with --sky-cover TENTHS, or give --column"),
    "cloud": ("sky cover", "assume one with --sky-cover TENTHS"),
}


@public
def site_equilibrium(
    weather: Hourly | Source | Sequence[Source],
    *,
    model: str = "report",
    months: Selection = None,
    hours: Selection = None,
    start: str | int | date | None = None,
    end: str | int | date | None = None,
    units: str = "us",
    wind_height: float | None = None,
    depth: float | None = None,
    seed: int = 0,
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
        The first and the last year, month or day to use, like `"1988"` or `"1988-07-31"`.
    units : "us" or "si"
        Whether the result is in °F, mph and Btu/ft²/day, or in °C, m/s and W/m².
    wind_height : float, optional
        The anemometer's height [m]. By default it is what the file states, or else 10.
    depth : float, optional
        The depth of a mixed layer of water whose temperature is followed too [m].
    seed : int
        The seed for the resampling of days that gives the levels' intervals.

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
    model, units = one_of("model", model, WIND_HEIGHTS), one_of("units", units, SYSTEMS)
    wanted, seed = Window.of(months, hours, start, end), whole_number("seed", seed)
    wind_height, depth = real_number("wind_height", wind_height), real_number("depth", depth)
    weather = as_hourly(weather)
    if wind_height is None:
        wind_height = weather.wind_height or USUAL_WIND_HEIGHT
        weather = _with_height_said(weather, wind_height)
    if not 0.1 <= wind_height <= 200 or not 0 < (1 if depth is None else depth) < 12000:
        raise InputError("--wind-height is 0.1 to 200 metres, and --depth is above 0 metres")
    for name, given in (
        ("air", weather.temperature),
        ("humidity", weather.humidity),
        ("wind", weather.wind),
    ):
        _need(weather, name, given)
    _need(weather, "solar", np.fmax(weather.radiation, weather.sky_cover))
    if model == "report" or can_place_sun(weather) or np.isnan(weather.radiation).all():
        weather = with_sun(weather)
    profile = np.log(WIND_HEIGHTS[model] / _ROUGHNESS) / np.log(wind_height / _ROUGHNESS)
    inputs = {
        "air": FAHRENHEIT.from_base(weather.temperature),
        "humidity": weather.humidity,
        "wind": weather.wind * profile / MPH,
        "solar": weather.radiation / BTU_PER_FT2_DAY,
        "cloud": weather.sky_cover,
    }
    window = wanted.holds(weather.times)
    if not window.any():
        span = f"{weather.times.min()} to {weather.times.max()}"
        raise InputError(f"{weather.name}: runs from {span}, and has no hour in {wanted}")
    if model == "report":
        inputs["elevation"] = elevation(weather)
        inputs["extraterrestrial"] = weather.extraterrestrial / BTU_PER_FT2_DAY
    solve = report_equilibrium if model == "report" else edinger_from_weather
    rows = np.flatnonzero(window | (depth is not None))
    balance = solve(**{name: each[rows] for name, each in inputs.items()})
    chosen = window[rows] & np.isfinite(balance.equilibrium)
    if not chosen.any():
        raise _nothing_found(weather, inputs, window)
    water = None if depth is None else _mixed_layer(weather, balance, depth)[chosen]
    balance = HeatBalance(
        balance.equilibrium[chosen],
        balance.exchange[chosen],
        {name: each[chosen] for name, each in balance.fluxes.items()},
        {name: each[chosen] for name, each in balance.sensitivities.items()},
    )
    times = weather.times[rows[chosen]]
    used = {name: each[rows[chosen]] for name, each in inputs.items()}
    notices = (*weather.warnings, *_weaknesses(weather, model, inputs, window, used, balance))
    levels = _levels(balance.equilibrium, times.astype("datetime64[D]"), seed)
    site = SiteEquilibrium(
        weather, model, times, used, balance, water, levels, notices, window=wanted
    )
    return in_si_units(site) if units == "si" else site


def _with_height_said(weather: Hourly, height: float) -> Hourly:
    if height != USUAL_WIND_HEIGHT:
        return weather.told("wind-height", 1, f"the wind is at {height:g} m, as the file says")
    likely = weather.likely_wind_height
    if likely is None or likely == height:
        return weather
    return weather.told(
        "wind-height",
        1,
        f"the wind is taken to be at {height:g} m, but is probably at {likely:g} m; "
        f"if so, give --wind-height {likely:g}",
    )


def _between_records(weather: Hourly) -> Mask:
    """The hours that a three-hourly file, say, never meant to have."""
    reported = np.isfinite(weather.temperature)
    hours = np.arange(len(reported))
    since = hours - np.maximum.accumulate(np.where(reported, hours, -1))
    step = max(round(weather.step), 1)
    if (reported[1:] & reported[:-1]).sum() > reported.sum() / 2:  # the records were held
        step = 1
    between: Mask = since % step > 0
    return between


def _need(weather: Hourly, name: str, values: Array) -> None:
    if np.isnan(values).all():
        raise InputError(f"{weather.name}: has no {_MENDS[name][0]}; {_MENDS[name][1]}")


def _nothing_found(weather: Hourly, inputs: dict[str, Array], window: Mask) -> InputError:
    if _between_records(weather)[window].all():
        return InputError(
            f"{weather.name}: has a record every {weather.step:g} hours, and none in --hours"
        )
    what, mend = _MENDS[max(_MENDS, key=lambda name: np.isnan(inputs[name][window]).sum())]
    return InputError(
        f"{weather.name}: no hour of the window has every input, most often for want of "
        f"{what}; {mend}"
    )


def _weaknesses(
    weather: Hourly,
    model: str,
    inputs: dict[str, Array],
    window: Mask,
    used: dict[str, Array],
    balance: HeatBalance,
) -> Iterator[Notice]:
    hours = len(balance.equilibrium)

    def notice(code: str, count: int, what: str) -> Iterator[Notice]:
        if count:
            yield Notice(code, int(count), f"{weather.name}: {what.format(counted(count, 'hour'))}")

    needed = [name for name in _MENDS if model == "report" or name != "cloud"]
    reported = window & np.isfinite(inputs["air"])
    left_out = (window & ~_between_records(weather)).sum() - hours
    commonest = max(needed, key=lambda name: np.isnan(inputs[name][reported]).sum())
    lack = _MENDS[commonest][0] if 2 * (reported.sum() - hours) > left_out else "a report"
    yield from notice("incomplete", left_out, f"{{}} left out, most for want of {lack}")
    why = "evaporation then rests on one constant"
    if model == "report":
        why = (
            "evaporation then all but stops, so E is far too high by day; compare with "
            '--model edinger (in Python, model="edinger")'
        )
    yield from notice(
        "calm",
        (used["wind"] < _CALM).sum(),
        f"wind is under {_CALM:g} mph ({_CALM * MPH:.1f} m/s) in {{}}; {why}",
    )
    cold = (balance.equilibrium < FREEZING).sum()
    yield from notice("freezing", cold, "E is below freezing in {}; the model knows nothing of ice")


def _levels(values: Array, days: Array, seed: int) -> dict[int, Level]:
    """Hours of one day are alike, so whole days are resampled for the interval."""
    shares = 1 - np.array(PERCENTS) / 100
    order = np.argsort(values)
    distinct, day = np.unique(days[order], return_inverse=True)
    bounds = np.full((2, len(shares)), np.nan)
    if len(distinct) >= _FEWEST_DAYS:
        rng, resampled = np.random.default_rng(seed), []
        for _ in range(_RESAMPLES):
            drawn = np.bincount(
                rng.integers(len(distinct), size=len(distinct)), minlength=len(distinct)
            )
            below = np.cumsum(drawn[day])
            resampled.append(values[order[np.searchsorted(below, shares * below[-1])]])
        bounds = np.percentile(resampled, [50 - CONFIDENCE / 2, 50 + CONFIDENCE / 2], axis=0)
    levels = np.quantile(values, shares)
    lows, highs = np.minimum(bounds[0], levels), np.maximum(bounds[1], levels)
    return dict(
        zip(PERCENTS, map(Level, levels.tolist(), lows.tolist(), highs.tolist()), strict=True)
    )


def _mixed_layer(weather: Hourly, balance: HeatBalance, depth: float) -> Array:
    """The layer gains K (E - Tw), integrated exactly over each step. It does not freeze."""
    rows = np.flatnonzero(np.isfinite(balance.equilibrium))
    e, k = balance.equilibrium[rows], balance.exchange[rows]
    clock = in_years(weather.times, 2000) if weather.typical else weather.times
    steps = np.diff(clock[rows].astype(np.int64), prepend=clock[rows[0]].astype(np.int64) - 1)
    rate = k * BTU_PER_FT2_DAY * 1.8 * 3600 / (_WATER_CAPACITY * depth)
    kept = np.exp(-rate * np.where(steps > _LONGEST_STEP, 1, steps.clip(1)))
    temperature = float(np.average(e[:_SPIN_UP], weights=k[:_SPIN_UP]))
    water = np.full(len(weather.times), np.nan)
    for at, (target, share, step) in enumerate(
        zip(e.tolist(), kept.tolist(), steps.tolist(), strict=True)
    ):
        if step > _LONGEST_STEP:  # a gap gets the mean forcing of the day on either side
            around = slice(max(at - 24, 0), at + 24)
            usual = float(np.average(e[around], weights=k[around]))
            temperature = usual + (temperature - usual) * np.exp(-rate[around].mean() * (step - 1))
        temperature = max(target + (max(temperature, FREEZING) - target) * share, FREEZING)
        water[rows[at]] = temperature
    return water
