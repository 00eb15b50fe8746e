"""Any other table, whose columns and units its header or the user names."""

import re
from collections.abc import Mapping
from operator import methodcaller

import numpy as np

from port.errors import InputError, excerpt, suggestion
from port.fortran.real import Array
from port.weather.hourly.reports import Choices, Reports, Site
from port.weather.spellings import key
from port.weather.table import Table
from port.weather.units import Scale, find_unit, scale_of, split_unit, unit_names

# Each quantity's kind of unit, and the names that a column of it may have.
QUANTITIES = {
    "temperature": ("temperature", r"(air|drybulb)?(temp(erature)?|t)(air)?(2m)?|drybulb|ta"),
    "dew_point": ("temperature", r"dew(point|pt)?(temp(erature)?)?(2m)?|td"),
    "humidity": ("share", r"(rel(ative)?)?hum(idity)?(2m)?|rh"),
    "wind": ("speed", r"wind(speed)?(10m)?|wnd|ws|wspd"),
    "sky_cover": ("cover", r"(total)?(sky|cloud)(cover)?"),
    "radiation": ("flux", r"(solar|global|shortwave)(radiation)?|radiation|ghi|sw"),
}
_OTHERS = ("time", "station")


def check_columns(columns: Mapping[str, str]) -> None:
    for name in columns.keys() - {*QUANTITIES, *_OTHERS}:
        known = [*QUANTITIES, *_OTHERS]
        hint = suggestion(name, known) or f"; use {', '.join(known)}"
        raise InputError(f"--column {excerpt(name)}: is not a quantity{hint}")


def column_name(table: Table, quantity: str, given: str) -> tuple[str, str]:
    """`NAME:UNIT` in its two parts, though a name may itself hold a colon."""
    name, colon, unit = given.rpartition(":")
    return (
        (name, unit) if colon and quantity in QUANTITIES and not table.find(given) else (given, "")
    )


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
    for name, short in (("latitude", "lat"), ("longitude", "lon")):
        if column := table.find(name, short):
            values[name] = table.numbers(column)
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
    values = {}
    for quantity, (kind, pattern) in QUANTITIES.items():
        if quantity in columns:
            given, unit = column_name(table, quantity, columns[quantity])
            names = [table.need(given)]
        else:
            unit, stems = "", {name: split_unit(kind, name)[0] for name in table.names}
            names = [
                n for n in stems if re.fullmatch(pattern, key(re.sub(r"[(\[].*", "", stems[n])))
            ]
        if not names:
            continue
        place = f"{table.name}, line {table.header_line}"
        if len(names) > 1:
            cause = f"{' and '.join(map(excerpt, names[:2]))} could both be the {quantity}"
            raise InputError(f"{place}: {cause}; choose with --column {quantity}=NAME")
        sign = "%" if kind == "share" else ""
        numbers = table.numbers(names[0], clean=methodcaller("removesuffix", sign))
        scale = scale_of(kind, unit) if unit else _marked_unit(table, kind, names[0], numbers)
        if scale is None:
            raise InputError(
                f"{place}: {excerpt(names[0])} does not say its unit; give "
                f"--column {quantity}=NAME:UNIT, with {unit_names(kind)}"
            )
        values[quantity] = scale.to_base(numbers)
    return values


def _marked_unit(table: Table, kind: str, name: str, numbers: Array) -> Scale | None:
    marked = split_unit(kind, name)[1] or find_unit(kind, table.unit_of(name))
    if marked is None and kind == "share" and (numbers > 2).any():
        return scale_of(kind, "percent")  # a fraction cannot be so large
    return marked
