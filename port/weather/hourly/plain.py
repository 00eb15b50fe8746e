"""Any other table, whose columns and units its header or the user names."""

import re
from collections.abc import Mapping

import numpy as np

from port.errors import InputError, excerpt, suggestion
from port.fortran.real import Array
from port.weather.hourly.reports import Choices, Reports, Site
from port.weather.tables.named_columns import (
    DEW_POINT,
    SKY_COVER,
    TEMPERATURE,
    WIND_SPEED,
    Quantity,
)
from port.weather.tables.places import stated_coordinates
from port.weather.tables.table import Table

QUANTITIES = {
    "temperature": TEMPERATURE,
    "dew_point": DEW_POINT,
    "humidity": Quantity("share", r"(rel(ative)?)?hum(idity)?(2m)?|rh"),
    "wind": WIND_SPEED,
    "sky_cover": SKY_COVER,
    "radiation": Quantity("flux", r"(solar|global|shortwave)(radiation)?|radiation|ghi|sw"),
}
_OTHERS = ("time", "station")


def check_columns(columns: Mapping[str, str]) -> None:
    for name in columns.keys() - {*QUANTITIES, *_OTHERS}:
        known = [*QUANTITIES, *_OTHERS]
        hint = suggestion(name, known) or f"; use {', '.join(known)}"
        raise InputError(f"--column {excerpt(name)}: is not a quantity{hint}")


def read_plain(table: Table, choices: Choices) -> Reports:
    columns = choices.columns
    clock = table.time_columns(columns.get("time"), mend="name it with --column time=NAME")
    times = table.times(clock, choices.date_order, mend="give --date-order dmy or mdy")
    offsets = times.offsets[np.isfinite(times.offsets)]
    if 0 < len(offsets) < len(table):
        raise table.error(int(np.isnan(times.offsets).argmax()), "this time lacks the others' zone")
    in_utc = (
        choices.utc
        or offsets.size
        or re.search(r"\b(utc|gmt)\b", clock[-1].lower().replace("_", " "))
    )
    stamped = times.utc() - np.timedelta64(int(choices.hour_ending), "s")
    if (
        len(table) > 2
        and len(np.unique(times.written - times.written.astype("datetime64[D]"))) == 1
    ):
        raise table.error(0, "every row has the same time of day; hourly values are needed")
    values = named_values(table, columns)
    values |= stated_coordinates(table)
    station = (
        table.need(columns["station"]) if "station" in columns else table.find("station", "site")
    )
    return Reports(
        "table",
        stamped,
        values,
        table.error,
        Site(utc_offset=float(offsets.min()) if offsets.any() else None),  # summer time is ahead
        "utc" if in_utc else "local",
        stations=table.labels(station) if station else None,
        notices=table.notices,
    )


def named_values(table: Table, columns: Mapping[str, str]) -> dict[str, Array]:
    found = {
        name: quantity.read(table, columns.get(name), f"--column {name}={{}}")
        for name, quantity in QUANTITIES.items()
    }
    return {name: values for name, values in found.items() if values is not None}
