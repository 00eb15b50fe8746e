"""The words and tables that `wxport water` prints, from the content of its JSON."""

import calendar
import textwrap
from collections.abc import Iterator
from statistics import median
from typing import Any, TypeAlias

from port.core.words import counted
from port.methods.water.result import UNITS
from port.methods.water.statistics import PERCENTS, SPELL_DAYS
from port.output.text import aligned, fixed, printable

_Summary: TypeAlias = dict[str, Any]

_WIND_FUNCTIONS = {"ryan-harleman": "Ryan and Harleman's", "edinger": "Edinger's"}
_PARAMETERS = {
    "depth": "depth that is mixed when cold [m]",
    "sunlight_factor": "factor on the sunlight",
    "flux_offset": "steady gain of heat [W/m2]",
    "shrink_scale": "warming that shrinks the depth by 1/e [deg C]",
    "least_depth": "depth that is mixed when warm [m]",
    "ice_sunlight_factor": "factor on the sunlight that ice takes in",
}
_EXPECTED_ERROR = {"C": "1 to 2", "F": "2 to 3.5"}  # on the lakes of docs/water.md


def one_site(result: _Summary) -> str:
    sections = [_levels(result), _spells(result), *_facts(result), *_years(result)]
    return "\n\n".join(filter(None, [*sections, *_score(result), _method(result)]))


def many_sites(results: list[_Summary]) -> str:
    first = results[0]
    header = ["File", "Station", "Hours", *(f"{percent}%" for percent in PERCENTS)]
    header += [counted(days, "day") for days in SPELL_DAYS]
    if first["limit"] is not None:
        header.append(f"Hours above {first['limit']:g}")
    rows = [[*header, "Evaporation"]]
    for result in results:
        for n, part in enumerate(_parts(result)):
            row = ["  without the load", ""] if n else [result["file"], result["station"]]
            row += [part["hours"], *(fixed(level, 1) for level in part["exceedance"].values())]
            row += [_spell_mean(part, days) for days in SPELL_DAYS]
            if first["limit"] is not None:
                row.append(part["hours_above_limit"])
            rows.append([*row, fixed(part["evaporation"], 2)])
    units = first["units"]
    opening = (
        f"Each row has the levels that the water exceeds in these shares of the hours, its warmest "
        f"spells [deg {units['temperature']}], and its mean evaporation [{units['evaporation']}]. "
        f"{_pond(first)}"
    )
    return f"{_paragraph(opening)}\n\n{aligned(rows, left=2)}\n\n{_paragraph(_caution(first))}"


def _paragraph(text: str) -> str:
    return textwrap.fill(printable(text), 88, break_long_words=False, break_on_hyphens=False)


def _parts(result: _Summary) -> list[_Summary]:
    return [result, result["without_load"]] if "without_load" in result else [result]


def _spell_mean(part: _Summary, days: int) -> str:
    return fixed(part["worst"][days]["mean"], 1) if days in part["worst"] else "-"


def _headings(result: _Summary) -> list[str]:
    return ["With the load", "Without"] if "without_load" in result else ["Water"]


def _levels(result: _Summary) -> str:
    parts = _parts(result)
    rows = [[f"{p}%", *(fixed(part["exceedance"][p], 1) for part in parts)] for p in PERCENTS]
    rows += [[name, *(fixed(part[name], 1) for part in parts)] for name in ("highest", "mean")]
    table = aligned([["Share of hours", *_headings(result)], *rows])
    return f"The water exceeds these levels [deg {result['units']['temperature']}].\n{table}"


def _dates(spell: _Summary, result: _Summary) -> str:
    days = list(dict.fromkeys([spell["first_day"], spell["last_day"]]))
    if result["typical_year"]:
        days = [f"{int(day[-2:])} {calendar.month_abbr[int(day[-5:-3])]}" for day in days]
    return " to ".join(days)


def _spells(result: _Summary) -> str:
    if not result["worst"]:
        return ""
    rows = [["Spell", *(cell for heading in _headings(result) for cell in (heading, "Dates"))]]
    for days in result["worst"]:
        spells = (part["worst"][days] for part in _parts(result))
        cells = (cell for s in spells for cell in (fixed(s["mean"], 1), _dates(s, result)))
        rows.append([counted(days, "day"), *cells])
    degrees = result["units"]["temperature"]
    return f"Its warmest spells have these means [deg {degrees}].\n{aligned(rows)}"


def _facts(result: _Summary) -> Iterator[str]:
    natural, sentences = result.get("without_load"), []

    def share(part: _Summary, name: str) -> str:
        return f"{counted(part[name], 'hour')} ({part[name] / part['hours']:.1%})"

    def time_with(name: str) -> str:
        without = f", and without the load in {share(natural, name)}" if natural else ""
        return f"in {share(result, name)}{without}."

    if result["limit"] is not None:
        limit = f"{result['limit']:g} deg {result['units']['temperature']}"
        sentences.append(f"It is above {limit} {time_with('hours_above_limit')}")
    if any(part["hours_with_ice"] for part in _parts(result)):
        sentences.append(f"It has ice {time_with('hours_with_ice')}")
    sentences.append(f"It evaporates {_evaporation(result['evaporation'], result)} on average.")
    if natural:
        extra = _evaporation(result["extra_evaporation"], result)
        sentences.append(f"The load adds {extra} to what would evaporate without it.")
    if spell := result["worst_evaporation"]:
        most = _evaporation(spell["mean"], result)
        sentences.append(f"In the worst 30 days, {_dates(spell, result)}, it evaporates {most}.")
    yield "\n".join(map(_paragraph, sentences))


def _evaporation(depth: float, result: _Summary) -> str:
    units = UNITS[result["system"]]
    text = f"{depth:z.{2 if units.length == 'mm' else 3}f} {result['units']['evaporation']}"
    if result["area_m2"]:
        text += f" ({depth * units.millimetres / 1000 * result['area_m2']:z,.0f} m3/day)"
    return text


def _years(result: _Summary) -> Iterator[str]:
    years = result["years"]
    if not years:
        return
    series = {"1% level": {year: part["exceedance"][1] for year, part in years.items()}}
    for days in SPELL_DAYS:
        means = {
            y: part["worst"][days]["mean"] for y, part in years.items() if days in part["worst"]
        }
        series[f"warmest {counted(days, 'day')}"] = means
    rows = [["Each year's", "Lowest", "Median", "Highest", "In"]]
    for name, values in series.items():
        if values:
            spread = (fixed(of(values.values()), 1) for of in (min, median, max))
            rows.append([name, *spread, max(values, key=values.__getitem__)])
    loaded = " with the load" if "without_load" in result else ""
    degrees = result["units"]["temperature"]
    yield f"The {len(years)} whole years differ so{loaded} [deg {degrees}].\n{aligned(rows)}"


def _score(result: _Summary) -> Iterator[str]:
    if not (score := result.get("score")):
        return
    runs = {"this run": score["errors"]}
    if score["fitted"]:
        runs = {"unfitted": score["unfitted"], "fitted": score["errors"]}
        runs["cross-validated"] = score["cross_validated"]
    names = ("root_mean_square", "mean_absolute", "mean_algebraic")
    rows = [[label, *(fixed(each[name], 2) for name in names)] for label, each in runs.items()]
    opening = (
        f"Against {counted(score['errors']['cases'], 'measurement')}, each compared with "
        f"{score['compared_with']}, the errors are these [deg {result['units']['temperature']}]."
    )
    yield f"{_paragraph(opening)}\n{aligned([['', 'RMS', 'Mean absolute', 'Bias'], *rows])}"
    if score["fitted"]:
        rows = [[_PARAMETERS[name], fixed(result["pond"][name], 2)] for name in score["fitted"]]
        yield f"The fit gives these parameters.\n{aligned(rows)}"


def _pond(result: _Summary) -> str:
    load = ""
    if result["load_wm2"]:
        load = f", with a load of {result['load_wm2']:,.1f} W/m2"
        if area := result["area_m2"]:
            load += f" ({result['load_wm2'] * area / 1e6:,.4g} MW over {area / 1e4:,.4g} ha)"
    window = result["window"].replace(", all hours", "")
    return f"The water is {result['pond']['depth']:.3g} m deep{load}. This is for {window}."


def _caution(result: _Summary) -> str:
    if result.get("score", {}).get("fitted"):
        error = "On other years, expect the cross-validated error or somewhat more."
    else:
        degrees = result["units"]["temperature"]
        error = (
            f"Unfitted, its RMS error on five natural lakes is about {_EXPECTED_ERROR[degrees]} "
            f"deg {degrees}; --observed and --fit can lessen that."
        )
    return (
        "The model goes beyond the 1973 report. It is one mixed layer, and no model of a deep "
        f"reservoir or a river. {error}"
    )


def _method(result: _Summary) -> str:
    place = ", ".join(filter(None, [result["format"], result["station"]]))
    return _paragraph(
        f"The weather is {counted(result['hours'], 'hour')} of {result['file']} ({place}). "
        f"{_pond(result)} The wind function is {_WIND_FUNCTIONS[result['wind_function']]}, and "
        f"long-wave radiation is {result['longwave']}. {_caution(result)}"
    )
