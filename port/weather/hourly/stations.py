"""Takes one station's rows from a file that may hold several."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.words import excerpt, suggestion
from port.weather.hourly.reports import Reports
from port.weather.tables.spellings import MISSING, StationIndex
from port.weather.tables.table import Table

_MOST_JUDGED = 60  # columns
_LEAST_REPEATED, _LEAST_PARTED = 0.2, 0.95  # shares of the rows
_PART_OF_A_TIME = re.compile(r"\d\d?:\d\d.*|[0-5]?[05]")


def parting_column(table: Table, times: Array, unused: Sequence[str]) -> str | None:
    """Find the column whose few labels tell apart the rows that share their times."""
    if (times[1:] > times[:-1]).all():
        return None
    _, instants, sharing = np.unique(times, return_inverse=True, return_counts=True)
    repeats = len(times) - len(sharing)
    if repeats < max(2, _LEAST_REPEATED * len(times)):
        return None
    names = [name for name in unused[:_MOST_JUDGED] if table.names.count(name) == 1]
    found = []
    for name in names:
        cells = table.cells(name)
        labels = set(cells)
        if not 1 < len(labels) <= min(2 * sharing.max(), len(cells) // 2):
            continue
        if any(not label or label.lower() in MISSING for label in labels):
            continue
        if all(map(_PART_OF_A_TIME.fullmatch, labels)):
            continue
        parted = len(set(zip(cells, instants.tolist(), strict=True))) - len(sharing)
        if parted >= _LEAST_PARTED * repeats:
            found.append(name)
    return min(found, key=table.is_numeric, default=None)  # a name before a number


def one_station(reports: Reports, wanted: str | None, name: str) -> Reports:
    """Keep the rows of the station that is wanted, and take its place from them if they give it."""
    rows, site = np.arange(len(reports.times)), reports.site
    if reports.stations is not None:
        column = next((c.name for c in reports.columns if c.quantity == "station"), "")
        is_plain = reports.format == "table" and column
        chosen = _chosen(reports.stations, wanted, name, column if is_plain else "")
        rows, site = rows[reports.stations == chosen], replace(site, station=chosen)
    values = {quantity: each[rows] for quantity, each in reports.values.items()}
    place = [values.pop(part, np.array([np.nan])) for part in ("latitude", "longitude")]
    if all(np.isfinite(part).any() for part in place):
        site = replace(
            site, latitude=float(np.nanmedian(place[0])), longitude=float(np.nanmedian(place[1]))
        )
    return replace(
        reports,
        times=reports.times[rows],
        written=None if reports.written is None else reports.written[rows],
        values=values,
        blame=lambda row, cause: reports.blame(int(rows[row]), cause),
        site=site,
        flagged={quantity: each[rows] for quantity, each in reports.flagged.items()},
        special=None if reports.special is None else reports.special[rows],
    )


def _chosen(stations: Array, wanted: str | None, name: str, column: str) -> str:
    found = [str(each) for each in dict.fromkeys(stations.tolist())]
    if not wanted and len(found) == 1:
        return found[0]
    if wanted and (chosen := StationIndex(found).match(wanted)) is not None:
        return chosen
    cause = f"has no station {excerpt(wanted)}" if wanted else f"holds {len(found)} stations"
    if column and not wanted:
        cause += f" in its column {excerpt(column)}"
    mend = f"; choose one of {excerpt(', '.join(found), 60)} with {option('station')}"
    hint = suggestion(wanted or "", found) or mend
    raise InputError(cause + hint, source=name, argument="station")
