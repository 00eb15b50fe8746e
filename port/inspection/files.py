"""Finds what kind of input a file is, and has it inspected."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from port.core import limits
from port.core.arguments import refusal
from port.core.errors import InputError
from port.core.results import public
from port.inspection import programs, weather
from port.inspection.findings import Findings, Inspection
from port.inspection.grids import inspect_grids
from port.reading import Source, as_sources, named_bytes, source_name, stored_bytes, text_of, unpack
from port.reading.in_memory import in_memory
from port.weather.grids.files import format_of
from port.weather.tables.sheet import is_workbook
from port.weather.tapes.solr_tape import read_solr_tape


@public
def inspect_file(
    source: Source,
    *,
    station: str | None = None,
    latitude: float | None = None,
    longitude: float | None = None,
    utc_offset: float | str | None = None,
    humidity: float | None = None,
    sky_cover: float | None = None,
    columns: Mapping[str, str] | None = None,
    utc: bool = False,
    hour_ending: bool = False,
    date_order: str | None = None,
    card_wind: str | None = None,
    year: int | None = None,
) -> Inspection:
    """Find what kind of input a file is, and what the other functions would understand of it.

    An input that they would refuse raises no error here: the result's `refusal` says why.

    Parameters
    ----------
    source : path, bytes, open file or DataFrame
        Weather, a tape, a table, equations or a deck, or the path of a NetCDF or GRIB file.
    station, latitude, longitude, utc_offset, humidity, sky_cover : optional
        What is known of the site, as in `read_hourly`. They are only for hourly weather.
    columns, utc, hour_ending, date_order, card_wind, year : optional
        How to read the file, as in `read_hourly`. They are only for hourly weather.

    Returns
    -------
    Inspection
        The facts, a row for each column, case or variable, the warnings and any refusal.

    Examples
    --------
    >>> import port
    >>> found = port.inspect_file("miami.tm2.gz")
    >>> found.facts["format"], found.facts["step"], found.refusal
    ('TMY2', '1 hour', None)
    """
    reading = {
        "station": station,
        "latitude": latitude,
        "longitude": longitude,
        "utc_offset": utc_offset,
        "humidity": humidity,
        "sky_cover": sky_cover,
        "columns": None if columns == {} else columns,
        "utc": utc,
        "hour_ending": hour_ending,
        "date_order": date_order,
        "card_wind": card_wind,
        "year": year,
    }
    given = {name: each for name, each in reading.items() if each is not None and each is not False}
    one, *more = as_sources(in_memory(source) or source)
    if more:
        raise refusal("source", source, "one file")
    found = Findings({"File": source_name(one)})
    try:
        _inspect(one, given, found)
    except InputError as error:
        found.refusal = error
    return found.freeze()


def _inspect(source: Source, options: Mapping[str, Any], found: Findings) -> None:
    def refuse_options() -> None:
        if options:
            cause = "is not hourly weather, so leave out the options that say how to read that"
            raise InputError(cause, source=source_name(source))

    if in_memory(source):
        return weather.any_weather(lambda: source, options, found)
    if isinstance(source, str | PathLike) and (path := Path(source)).is_file() and format_of(path):
        refuse_options()
        return inspect_grids(path, found)
    content = stored_bytes(source, limits.FILE_BYTES)  # standard input can be read only once

    def afresh() -> Source:
        return named_bytes(content, source_name(source))

    file = unpack(afresh())
    found.facts["Container"] = ", holding ".join(file.containers) or "none"
    if tape := read_solr_tape(file):
        refuse_options()
        found.notices.extend(file.notices)
        return weather.solr_tape(tape, found)
    if is_workbook(file.data):
        found.facts["Encoding"] = "an Excel workbook"
    else:
        text = text_of(file)
        found.facts |= {"Encoding": text.encoding, "Record ends": text.record_ends}
        if inspector := programs.inspector_of(text):
            refuse_options()
            return inspector(afresh(), found)
    return weather.any_weather(afresh, options, found)
