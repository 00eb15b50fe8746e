"""The words and tables that `wxport water` prints."""

import calendar
import textwrap
from collections.abc import Iterator
from statistics import median
from typing import Any

from port.core.units import SYSTEMS
from port.core.words import counted
from port.methods.shared.scores import Errors
from port.methods.water.basin import full_level
from port.methods.water.results import WaterTemperature
from port.methods.water.statistics import PERCENTS, SPELL_DAYS, Spell, WaterStatistics
from port.output.text import aligned, fixed, printable

_WIND_FUNCTIONS = {"ryan-harleman": "Ryan and Harleman's", "edinger": "Edinger's"}
_PARAMETERS = {
    "depth": "depth that is mixed when cold [m]",
    "sunlight_factor": "factor on the sunlight",
    "flux_offset": "steady gain of heat [W/m2]",
    "shrink_scale": "warming that shrinks the depth by 1/e [deg C]",
    "least_depth": "depth that is mixed when warm [m]",
    "ice_sunlight_factor": "factor on the sunlight that ice takes in",
    "wind_factor": "factor on the wind",
}
_EXPECTED_ERROR = {"C": "1 to 2", "F": "2 to 3.5"}  # on the lakes of docs/water.md


def one_site(result: WaterTemperature) -> str:
    """Lay out a pond's levels, spells, evaporation, years and score."""
    sections = [_worst_start(result), _levels(result), _spells(result), *_facts(result)]
    sections += [_depth_and_water(result), *_years(result)]
    return "\n\n".join(
        filter(None, [*sections, *_score(result), _fit_range(result), _method(result)])
    )


def many_sites(results: list[dict[str, Any]]) -> str:
    """Lay out a row for each site's summary."""
    first = results[0]
    header = ["File", "Station", "Hours", *(f"{percent}%" for percent in PERCENTS)]
    header += [counted(days, "day") for days in SPELL_DAYS]
    if first["limit"] is not None:
        header.append(f"Hours above {first['limit']:g}")
    rows = [[*header, "Evaporation"]]
    for result in results:
        for n, part in enumerate(filter(None, [result, result.get("without_load")])):
            row = ["  without the load", ""] if n else [result["file"], result["station"]]
            row += [part["hours"], *(fixed(level, 1) for level in part["exceedance"].values())]
            row += [_spell_mean(part, days) for days in SPELL_DAYS]
            if first["limit"] is not None:
                row.append(part["hours_above_limit"])
            rows.append([*row, fixed(part["evaporation"], 2)])
    units = first["units"]
    pond = _pond(
        first["held_m"],
        first["load_wm2"],
        first["area_m2"],
        first["window"],
        varies=first["highest_load_wm2"] != first["load_wm2"],
    )
    caution = _caution(units["temperature"], fitted=False)
    opening = (
        f"Each row has the values that the water exceeds in these shares of the hours, its warmest "
        f"spells [deg {units['temperature']}], and its mean evaporation [{units['evaporation']}]. "
        f"{pond}"
    )
    notes = "\n".join(_paragraph(_site_note(result)) for result in results)
    return f"{_paragraph(opening)}\n\n{aligned(rows, left=2)}\n\n{notes}\n\n{_paragraph(caution)}"


def _site_note(result: dict[str, Any]) -> str:
    depths = dict.fromkeys(f"{result['mixed_depth_m'][end]:.1f}" for end in ("least", "most"))
    note = f"{result['file']}: the top {' to '.join(depths)} m is mixed"
    if result["worst_start"]:
        note += f"; the hottest start is {result['worst_start']['hottest']}"
    if result["highest_inlet"] is not None:
        note += f"; the water enters at up to {result['highest_inlet']:.1f}"
    return note + (f"; it dries at {result['dried']}." if result["dried"] else ".")


def _spell_mean(part: dict[str, Any], days: int) -> str:
    return fixed(part["worst"][days]["mean"], 1) if days in part["worst"] else "-"


def _paragraph(text: str) -> str:
    return textwrap.fill(printable(text), 88, break_long_words=False, break_on_hyphens=False)


def _degrees(result: WaterTemperature) -> str:
    return SYSTEMS[result.units].temperature.name


def _parts(result: WaterTemperature) -> list[WaterStatistics]:
    return list(filter(None, [result.statistics, result.statistics_without_load]))


def _headings(result: WaterTemperature) -> list[str]:
    return ["With the load", "Without"] if result.statistics_without_load else ["Water"]


def _levels(result: WaterTemperature) -> str:
    parts = _parts(result)
    rows = [[f"{p}%", *(fixed(part.exceedance[p], 1) for part in parts)] for p in PERCENTS]
    rows += [
        [name, *(fixed(getattr(part, name), 1) for part in parts)] for name in ("highest", "mean")
    ]
    table = aligned([["Share of hours", *_headings(result)], *rows])
    return f"The water exceeds these values [deg {_degrees(result)}].\n{table}"


def _dates(spell: Spell, result: WaterTemperature) -> str:
    return " to ".join(
        _day(day, result) for day in dict.fromkeys([spell.first_day, spell.last_day])
    )


def _day(day: str, result: WaterTemperature) -> str:
    """Write a date, without its year if that is only a typical year's."""
    return (
        f"{int(day[-2:])} {calendar.month_abbr[int(day[-5:-3])]}" if result.weather.typical else day
    )


def _spells(result: WaterTemperature) -> str:
    if not result.statistics.worst:
        return ""
    rows = [["Spell", *(cell for heading in _headings(result) for cell in (heading, "Dates"))]]
    for days in result.statistics.worst:
        spells = (part.worst[days] for part in _parts(result))
        cells = (cell for s in spells for cell in (fixed(s.mean, 1), _dates(s, result)))
        rows.append([counted(days, "day"), *cells])
    degrees = _degrees(result)
    return f"Its warmest spells have these means [deg {degrees}].\n{aligned(rows)}"


def _facts(result: WaterTemperature) -> Iterator[str]:
    natural, sentences = result.statistics_without_load, []

    def share(part: WaterStatistics, name: str) -> str:
        return f"{counted(getattr(part, name), 'hour')} ({getattr(part, name) / part.hours:.1%})"

    def time_with(name: str) -> str:
        without = f", and without the load in {share(natural, name)}" if natural else ""
        return f"in {share(result.statistics, name)}{without}."

    if result.limit is not None:
        limit = f"{result.limit:g} deg {_degrees(result)}"
        sentences.append(f"It is above {limit} {time_with('hours_above_limit')}")
    if any(part.hours_with_ice for part in _parts(result)):
        sentences.append(f"It has ice {time_with('hours_with_ice')}")
    sentences.append(
        f"It evaporates {_evaporation(result.statistics.evaporation, result)} on average."
    )
    if natural:
        extra = _evaporation(result.statistics.evaporation - natural.evaporation, result)
        sentences.append(f"The load adds {extra} to what would evaporate without it.")
    if spell := result.statistics.worst_evaporation:
        most = _evaporation(spell.mean, result)
        sentences.append(f"In the worst 30 days, {_dates(spell, result)}, it evaporates {most}.")
    if result.inlet is not None:
        hottest, degrees = result.inlet[result.counted].max(), _degrees(result)
        sentences.append(
            f"At {result.flow:,.4g} m3/s, the water enters the pond at up to {hottest:.1f} deg "
            f"{degrees}, and is drawn at up to {result.statistics.highest:.1f}."
        )
    yield "\n".join(map(_paragraph, sentences))


def _worst_start(result: WaterTemperature) -> str:
    if not (worst := result.worst_start):
        return ""
    unit, degrees = SYSTEMS[result.units].water, _degrees(result)
    most = (
        f"evaporates the most, {worst.evaporation:,.{0 if unit.name == 'mm' else 1}f} {unit.name}"
    )
    if worst.hours_to_dry:
        most = f"dries the pond soonest, in {worst.hours_to_dry / 24:.1f} days"
        most += f"; {worst.dried:,} of the starts dry it"
    return _paragraph(
        f"Of {counted(worst.tried, 'start')}, that on {_day(worst.hottest, result)} gives the "
        f"highest temperature, {worst.highest:.1f} deg {degrees}, where the median start gives "
        f"{worst.median_highest:.1f}. That on {_day(worst.thirstiest, result)} {most}. What "
        "follows is the hottest run."
    )


def _depth_and_water(result: WaterTemperature) -> str:
    full, depths = full_level(result.pond), result.mixed_depth[result.counted]
    warmest = depths[result.water[result.counted].argmax()]
    if result.pond.least_depth >= result.pond.depth == full:
        mixing = f"The whole depth of {full:.3g} m is mixed."
    else:
        ends = dict.fromkeys(f"{each:.1f}" for each in (depths.min(), depths.max()))
        mixing = f"Of its {full:.3g} m, the top {' to '.join(ends)} m is mixed"
        mixing += f", and {warmest:.1f} m in the warmest hour." if len(ends) > 1 else "."
        drained = result.level is not None and result.level.min() < result.pond.least_depth
        if warmest <= result.pond.least_depth < full and not drained:
            mixing += (
                " That is the least that the model mixes, so a few metres more or less hardly "
                "change the peak. If the pond is circulated, give --mixed."
            )
    lost = result.evaporation.sum() * SYSTEMS[result.units].water.scale.factor
    days = counted(round(len(result.times) / 24), "day")
    balance = f"In {days} it evaporates {lost:z.2f} m, which is {lost / full:z.0%} of what it holds"
    if result.dried:
        day = _day(result.dried[:10], result)
        balance = f"The pond dries on {day}, and the run ends there. {balance}."
    elif result.level is not None:
        balance += f", and {result.level[-1]:.2f} m is left."
    else:
        balance += "; that water is taken to be replaced (see --no-makeup)."
    return f"{_paragraph(mixing)}\n{_paragraph(balance)}"


def _fit_range(result: WaterTemperature) -> str:
    if not (spread := result.fit_range):
        return ""
    load = f"a trial load of {spread.trial_load:g} W/m2" if spread.trial_load else "the load"
    unit = SYSTEMS[result.units].water.name
    return _paragraph(
        "Wind factors of {:.2f} to {:.2f} fit almost as well. ".format(*spread.wind_factor)
        + f"Under {load}, they give a warmest day of "
        + "{:.1f} to {:.1f} ".format(*spread.warmest_day)
        + f"deg {_degrees(result)}, and evaporate "
        + "{:.3g} to {:.3g} ".format(*spread.evaporation)
        + f"{unit}/day."
    )


def _evaporation(depth: float, result: WaterTemperature) -> str:
    unit = SYSTEMS[result.units].water
    text = f"{depth:z.{2 if unit.name == 'mm' else 3}f} {unit.name}/day"
    if result.area:
        text += f" ({depth * unit.scale.factor * result.area:z,.0f} m3/day)"
    return text


def _years(result: WaterTemperature) -> Iterator[str]:
    years = result.statistics.years
    if not years:
        return
    series = {"1% value": {year: part.exceedance[1] for year, part in years.items()}}
    for days in SPELL_DAYS:
        means = {y: part.worst[days].mean for y, part in years.items() if days in part.worst}
        series[f"warmest {counted(days, 'day')}"] = means
    rows = [["Each year's", "Lowest", "Median", "Highest", "In"]]
    for name, values in series.items():
        if values:
            spread = (fixed(of(values.values()), 1) for of in (min, median, max))
            rows.append([name, *spread, str(max(values, key=values.__getitem__))])
    loaded = " with the load" if result.statistics_without_load else ""
    degrees = _degrees(result)
    yield f"The {len(years)} whole years differ so{loaded} [deg {degrees}].\n{aligned(rows)}"


def _score(result: WaterTemperature) -> Iterator[str]:
    if not (score := result.score):
        return
    runs: dict[str, Errors | None] = {"this run": score.errors}
    if score.fitted:
        runs = {"unfitted": score.unfitted, "fitted": score.errors}
        runs["cross-validated"] = score.cross_validated
    names = ("root_mean_square", "mean_absolute", "mean_algebraic")
    rows = [
        [label, *(fixed(getattr(each, name), 2) for name in names)] for label, each in runs.items()
    ]
    opening = (
        f"Against {counted(score.errors.cases, 'measurement')}, each compared with "
        f"{score.compared_with}, the errors are these [deg {_degrees(result)}]."
    )
    yield f"{_paragraph(opening)}\n{aligned([['', 'RMS', 'Mean absolute', 'Bias'], *rows])}"
    if score.fitted:
        rows = [[_PARAMETERS[name], fixed(getattr(result.pond, name), 2)] for name in score.fitted]
        yield f"The fit gives these parameters.\n{aligned(rows)}"


def _pond(depth: float, load: float, area: float | None, window: str, *, varies: bool) -> str:
    loaded = f", with a {'mean ' if varies else ''}load of {load:,.1f} W/m2" if load else ""
    if load and area:
        loaded += f" ({load * area / 1e6:,.4g} MW over {area / 1e4:,.4g} ha)"
    return (
        f"The water is {depth:.3g} m deep{loaded}. This is for {window.replace(', all hours', '')}."
    )


def _caution(degrees: str, *, fitted: bool) -> str:
    error = (
        f"Unfitted, its RMS error on five natural lakes is about {_EXPECTED_ERROR[degrees]} "
        f"deg {degrees}; --observed and --fit can lessen that."
    )
    if fitted:
        error = "On other years, expect the cross-validated error or somewhat more."
    return (
        "The model goes beyond the 1973 report. It is one mixed layer, and no model of a deep "
        f"reservoir or a river. {error}"
    )


def _method(result: WaterTemperature) -> str:
    weather = result.weather
    place = ", ".join(filter(None, [weather.format, weather.site.station]))
    window = str(result.window)
    if result.worst_start or result.level is not None or result.loads is not None:
        window = " to ".join(_day(str(each)[:10], result) for each in result.times[[0, -1]])
    pond = _pond(
        full_level(result.pond), result.load, result.area, window, varies=result.loads is not None
    )
    shelter = (
        f" on {result.pond.wind_factor:.2g} of the wind" if result.pond.wind_factor != 1 else ""
    )
    caution = _caution(_degrees(result), fitted=bool(result.score and result.score.fitted))
    return _paragraph(
        f"The weather is {counted(result.statistics.hours, 'hour')} of {weather.name} ({place}). "
        f"{pond} The wind function is {_WIND_FUNCTIONS[result.wind_function]}{shelter}, and "
        f"long-wave radiation is {result.longwave}. {caution}"
    )
