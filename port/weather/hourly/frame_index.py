"""A DataFrame whose rows are a site's hours."""

from collections.abc import Mapping
from datetime import timedelta, timezone
from typing import Any

from port.core.arrays import Array
from port.transition import data_frame
from port.weather.hourly.reports import Site


def hours_frame(times: Array, columns: Mapping[str, Array], site: Site, **attributes: Any) -> Any:
    """The index has the site's standard time as its zone, as pvlib's functions expect."""
    table = {"time": times.astype("datetime64[s]"), **columns}
    frame = data_frame(table, "time", **vars(site), **attributes)
    if site.utc_offset is not None:
        frame.index = frame.index.tz_localize(timezone(timedelta(hours=site.utc_offset)))
    return frame
