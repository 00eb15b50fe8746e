"""A DataFrame whose rows are a site's hours."""

from collections.abc import Mapping
from datetime import timedelta, timezone
from typing import TYPE_CHECKING, Any

from port.core.arrays import Array
from port.core.columns import Columns
from port.weather.hourly.reports import Site

if TYPE_CHECKING:
    import pandas


def hours_frame(
    times: Array,
    columns: Mapping[str, Array],
    site: Site,
    units: Mapping[str, str] | None = None,
    **attributes: Any,
) -> "pandas.DataFrame":
    """Make a frame whose index is zoned in the site's standard time, as pvlib expects."""
    table = Columns({"time": times.astype("datetime64[s]"), **columns}, units or {})
    frame = table.to_frame("time", **vars(site), **attributes)
    if site.utc_offset is not None:
        frame = frame.tz_localize(timezone(timedelta(hours=site.utc_offset)))
    return frame
