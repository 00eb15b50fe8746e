"""What `wxport reproduce` prints of the study's real weather."""

import textwrap
from collections import Counter
from collections.abc import Iterator

import numpy as np

from port.archive.study.folder import WeatherFolder
from port.archive.study.sites import SITES, StudySite
from port.archive.study.supply import QUANTITIES
from port.archive.trial import Trial
from port.archive.verdicts import Comparison, Value, Verdict, scorecard
from port.core.words import counted
from port.output.text import aligned, printable

_WIDTH = 100
_MOST_EQUAL_SHOWN = 60


def section(trial: Trial, *, every_value: bool) -> Iterator[str]:
    """Lay out the sites' files, each value from them, and what the other values still need."""
    if trial.weather is None:
        if count := scorecard(trial.comparisons)[Verdict.NEEDS_WEATHER]:
            yield (
                f"{count} more can be computed from NOAA's weather files, with --weather FOLDER "
                "(docs/study.md)."
            )
        return
    yield printable(f"The 1973 study, from the weather in {trial.weather.name}")
    for site in SITES.values():
        yield _wrapped(_site_line(site, trial.weather), 2)
    for each in trial.comparisons:
        yield from _figure(each, every_value)
    yield from _daily(trial)


def as_json(trial: Trial) -> dict[str, object] | None:
    folder = trial.weather
    if folder is None:
        return None
    return {
        "folder": folder.name,
        "files": {site.name: [each.name for each in own] for site, own in folder.parts.items()},
        "passed_over": folder.passed_over,
        "figure_2a": [each._asdict() for each in trial.daily],
    }


def _site_line(site: StudySite, folder: WeatherFolder) -> str:
    if site not in folder.parts:
        return f"{site.name}: no file."
    parts, record = folder.parts[site], folder.record(site)
    formats = ", ".join(dict.fromkeys(part.format for part in parts))
    known = {name: np.isfinite(getattr(record, name)) for name in QUANTITIES.values()}
    days = record.times[np.any(list(known.values()), axis=0)].astype("datetime64[D]")
    files = f"{site.name}: {counted(len(parts), 'file')} ({formats})"
    if not days.size:
        return f"{files}, with no value in the study's period."
    held = ", ".join(name.replace("_", " ") for name, hours in known.items() if hours.any())
    return f"{files}, used from {days[0]} to {days[-1]}, with {held}."


def _figure(comparison: Comparison, every_value: bool) -> Iterator[str]:
    values = [value for value in comparison.values if value.reason]
    if not values:
        return
    yield ""
    yield f"  {comparison.figure}  {comparison.title}"
    shown = [value for value in values if value.computed or value.verdict == Verdict.DIFFERS]
    unequal = [v for v in shown if v.difference is not None or v.verdict == Verdict.NEEDS_WEATHER]
    hidden = len(shown) - len(unequal)
    if hidden > _MOST_EQUAL_SHOWN and not every_value:
        shown = unequal
        yield f"    {hidden} values agree; name {comparison.figure} to list them too."
    if shown:
        rows = [["value", "printed", "ours", "difference", "close from", "to", "verdict"]]
        rows += map(_row, shown)
        used = [n for n in range(len(rows[0])) if any(row[n] for row in rows[1:])]
        table = aligned(([row[n] for n in used] for row in rows), last_left=True)
        yield textwrap.indent(table, "    ")
    explained = (Verdict.CLOSE, Verdict.DIFFERS, Verdict.NEEDS_WEATHER)
    reasons = Counter((v.verdict, v.reason) for v in values if v.verdict in explained)
    for (verdict, reason), count in reasons.items():
        label = "not judged" if verdict == Verdict.NEEDS_WEATHER else verdict
        yield _wrapped(f"{count} {label}: {reason}", 4)


def _row(value: Value) -> list[str]:
    limits = [f"{each:.4g}" for each in value.bounds] if value.bounds else ["", ""]
    return [
        f"{value.row}, {value.column}",
        value.reading or value.published,
        value.computed or "nothing",
        "" if value.difference is None else f"{value.difference:+.3g}",
        *limits,
        "not judged" if value.verdict == Verdict.NEEDS_WEATHER else value.verdict,
    ]


def _daily(trial: Trial) -> Iterator[str]:
    if not trial.daily:
        return
    unequal = [each for each in trial.daily if each.printed != each.recorded]
    stations = ", ".join(sorted({each.station for each in trial.daily}))
    yield ""
    yield _wrapped(
        f"BART-2a  {len(trial.daily) - len(unequal)} of the {len(trial.daily)} maxima of Figure 2a "
        f"that the daily records have ({stations}) are equal. This checks the reading of the scan, "
        "and counts in no total.",
        2,
    )
    for each in unequal:
        yield f"    {each.station}, {each.date}: printed {each.printed}, recorded {each.recorded}"


def _wrapped(text: str, indent: int) -> str:
    margin = " " * indent
    return textwrap.fill(text, _WIDTH, initial_indent=margin, subsequent_indent=margin + "  ")
