"""Takes one station's rows from a file that may hold several."""

from dataclasses import replace

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.words import excerpt, suggestion
from port.weather.hourly.reports import Reports
from port.weather.tables.spellings import StationIndex


def one_station(reports: Reports, wanted: str | None, name: str) -> Reports:
    """Keep the rows of the station that is wanted, and take its place from them if they give it."""
    rows, site = np.arange(len(reports.times)), reports.site
    if reports.stations is not None:
        chosen = _chosen(reports.stations, wanted, name)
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


def _chosen(stations: Array, wanted: str | None, name: str) -> str:
    found = [str(each) for each in dict.fromkeys(stations.tolist())]
    if not wanted and len(found) == 1:
        return found[0]
    if wanted and (chosen := StationIndex(found).match(wanted)) is not None:
        return chosen
    cause = f"has no station {excerpt(wanted)}" if wanted else f"holds {len(found)} stations"
    mend = f"; choose one of {excerpt(', '.join(found), 60)} with {option('station')}"
    hint = suggestion(wanted or "", found) or mend
    raise InputError(cause + hint, source=name, argument="station")
