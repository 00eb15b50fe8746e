"""What `wxport advect` prints."""

import textwrap
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from port.core.arrays import Array
from port.core.words import counted
from port.methods.advection.analysis import Analysis
from port.methods.advection.deck import INTERPOLATIONS, TECHNIQUE_TITLES
from port.methods.advection.elements import (
    DAILY_PERSISTENCE,
    GROUPS,
    PERIOD_CHANCE,
    PERIOD_YES_NO,
    TITLES,
    YES_NO,
    plain,
)
from port.methods.advection.guidance import GUIDANCE
from port.methods.advection.results import Nowcast, NowcastVerification
from port.methods.advection.scoring import NowcastScore
from port.output.text import aligned, fixed, printable

_MOST_TABLES, _MOST_REJECTIONS = 10, 40
_SHOWN_HOURS = (1, 3, 6, 9, 12, 15)
# Each element's heading and its decimals.
_COLUMNS = {
    "cloud": ("cloud", 2),
    "ceiling": ("ceiling", 0),
    "visibility": ("visibility", 1),
    "rain": ("rain", 1),
    "temperature": ("temperature", 1),
    "dew_point": ("dew point", 1),
    "u": ("u", 1),
    "v": ("v", 1),
}
_UNITS = {
    "cloud": "0 to 1",
    "ceiling": "m",
    "visibility": "km",
    "rain": "mm/h",
    "temperature": "deg C",
    "dew_point": "deg C",
    "u": "m/s",
    "v": "m/s",
    "wind": "m/s",
}
_LOGARITHMS = "An error of 0.1 in a logarithm (ln) is about 10% of the value."


def analysis_text(result: Analysis) -> str:
    """Lay out the rejected reports, and how well the grid fits the others."""
    stations = counted(len(result.stations), "station")
    grid = f"{result.mesh.columns} by {result.mesh.rows} points"
    errors = (
        [_with_unit(group), *(fixed(error, 3) for error in each.values())]
        for group, each in result.errors.items()
    )
    resolved = (
        [
            _with_unit(group),
            *(fixed(value, 3) for value in (result.variability[group], *each.values())),
        ]
        for group, each in result.variance_resolved.items()
    )
    sections = [
        f"The analysis for {result.time} UTC takes {stations} onto a grid of {grid}.",
        _rejections(result),
        "Each interpolation from the grid misses the stations by this RMS error.\n"
        + aligned([["element", *INTERPOLATIONS], *errors])
        + f"\n{_LOGARITHMS}",
        "The stations vary by this standard deviation, and the grid resolves this share of the "
        "variance.\n" + aligned([["element", "variability", *INTERPOLATIONS], *resolved]),
    ]
    return "\n\n".join(sections)


def forecast_text(result: Nowcast, *, every_site: bool) -> str:
    """Lay out a table for each site, or for the first ten."""
    values = {name: plain(name, each) for name, each in result.values.items()}
    shown = len(result.sites) if every_site else min(len(result.sites), _MOST_TABLES)
    sections = [_site_table(result, values, site) for site in range(shown)]
    if result.technique == "blend":
        sections.insert(0, _trust_table(result))
    if shown < len(result.sites):
        sections.append(
            f"These are {shown} of the {len(result.sites):,} sites. Name others with SITES, or "
            "get all with --csv."
        )
    return "\n\n".join(sections)


def scores_text(result: NowcastVerification) -> str:
    """Lay out the tables of skill, errors and cases."""
    return "\n\n".join(_score_tables(result))


def _with_unit(group: str) -> str:
    title = TITLES[group]
    return f"{title} [{'ln ' if title.startswith('Ln ') else ''}{_UNITS[group]}]"


def _rejections(result: Analysis) -> str:
    rows = [
        [
            *(each.station, each.time, each.element),
            *(fixed(value, 1) for value in (each.before, each.value, each.after)),
            _UNITS[each.element],
        ]
        for each in result.rejections[:_MOST_REJECTIONS]
    ]
    heading = f"The spike test rejects {counted(len(result.rejections), 'observation')}."
    if len(rows) < len(result.rejections):
        heading += f" These are the first {len(rows)}; --csv lists them all."
    if not rows:
        return heading
    header = ["station", "time", "element", "before", "value", "after", "unit"]
    return f"{heading}\n{aligned([header, *rows], left=3, last_left=True)}"


def _trust_table(result: Nowcast) -> str:
    rows = [
        [TITLES[group], fixed(result.trust[group], 2)]
        for group, names in GROUPS.items()
        if np.isfinite(result.values[names[0]]).any()
    ]
    heading = "The blend, which goes beyond the report, takes this share of the advected change."
    return f"{heading}\n{aligned(rows)}"


def _site_table(result: Nowcast, values: dict[str, Array], site: int) -> str:
    rows = [
        ["day/hour", *(heading for heading, _ in _COLUMNS.values()), "raining"],
        ["[UTC]", *(f"[{_UNITS[name]}]" for name in _COLUMNS), ""],
    ]
    for hour, time in enumerate(result.times.tolist()):
        row = [fixed(values[name][hour, site], places) for name, (_, places) in _COLUMNS.items()]
        row.append({1: "yes", 0: "no"}.get(result.raining[result.technique][hour, site], "-"))
        if result.outside[hour, site]:
            row.append("*")
        rows.append([f"{time:%d/%H}", *row])
    heading = f"This is the forecast for {result.sites[site]} from {result.analysis.time} UTC."
    lines = [printable(heading), aligned(rows)]
    if result.outside[-1, site]:
        lines.append("* The trajectory has left the data, so its last value is held.")
    return "\n".join(lines)


def _score_tables(result: NowcastVerification) -> Iterator[str]:
    own = result.scores[result.technique]
    hours = [hour for hour in _SHOWN_HOURS if hour in own[YES_NO]]

    def table(heading: str, rows: Iterable[list[str]]) -> str:
        return f"{heading}\n" + aligned([["", *(f"{hour} h" for hour in hours)], *rows])

    def by_element(technique: str, cell: Callable[[NowcastScore], str]) -> Iterator[list[str]]:
        for group, scores in result.scores[technique].items():
            if group in (*GROUPS, YES_NO) and any(score.cases for score in scores.values()):
                yield [TITLES[group], *(cell(scores[hour]) for hour in hours)]

    yield textwrap.fill(
        f"The technique is {TECHNIQUE_TITLES[result.technique]}, and the forecasts start at "
        f"{', '.join(result.starts)} UTC.",
        100,
    )
    yield table(
        "This is their skill: 1 is perfect, and 0 is no better than persistence.",
        by_element(result.technique, lambda score: fixed(score.skill, 2)),
    )
    if "temperature" in result.elements:
        labels = {
            result.technique: "Forecast",
            DAILY_PERSISTENCE: "Persistence with the daily cycle",
        }
        yield table(
            "For temperature, compare that skill with what the daily cycle gives by itself.",
            (
                [label, *(fixed(result.scores[name]["temperature"][h].skill, 2) for h in hours)]
                for name, label in labels.items()
            ),
        )
    errors = (
        [_with_unit(group), *(fixed(own[group][hour].error, 2) for hour in hours)]
        for group in result.elements
        if group in GROUPS
    )
    yield table("These are their RMS errors.", errors) + f"\n{_LOGARITHMS}"
    if YES_NO in result.elements:
        correct = (
            [label, *(fixed(100 * (1 - getattr(own[YES_NO][hour], name)), 1) for hour in hours)]
            for label, name in (("Forecast", "error"), ("Persistence", "persistence"))
        )
        yield table("Whether it would rain was forecast rightly this often [%].", correct)
    for technique, limits in result.maximum_skill.items():
        most = (
            [TITLES[group], *(fixed(limit[hour], 2) for hour in hours)]
            for group, limit in limits.items()
            if np.isfinite(limit[1])
        )
        title = TECHNIQUE_TITLES[technique]
        yield table(f"The analysis error limits the skill of {title} to about this.", most)
    if GUIDANCE in result.scores and (
        skills := list(by_element(GUIDANCE, lambda score: fixed(score.skill, 2)))
    ):
        yield table("The MOS guidance has this skill.", skills)
    if PERIOD_YES_NO in result.elements:
        yield _period_table(result)
    cases = by_element(result.technique, lambda score: str(score.cases))
    yield table("The scores rest on this many cases.", cases)


def _period_table(result: NowcastVerification) -> str:
    own, guidance = (result.scores[name] for name in (result.technique, GUIDANCE))
    rows = [
        ["ending at", "cases", "forecast", "MOS", "persistence", "MOS's Brier score"],
        ["[h]", "", "[% right]", "[% right]", "[% right]", "[0 to 1]"],
    ]
    for hour, score in own[PERIOD_YES_NO].items():
        if score.cases:
            wrong = score.error, guidance[PERIOD_YES_NO][hour].error, score.persistence
            right = (fixed(100 * (1 - share), 1) for share in wrong)
            brier = fixed(guidance[PERIOD_CHANCE][hour].error, 3)
            rows.append([str(hour), str(score.cases), *right, brier])
    return f"Whether it would rain within six hours was forecast this well.\n{aligned(rows)}"
