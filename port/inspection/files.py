"""Finds what kind of input a file is, and has it inspected."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from port.core import limits
from port.core.errors import InputError
from port.inspection import programs, weather
from port.inspection.findings import Findings
from port.inspection.grids import inspect_grids
from port.reading import Source, named_bytes, source_name, stored_bytes, text_of, unpack
from port.weather.grids.files import format_of
from port.weather.tables.sheet import is_workbook
from port.weather.tapes.solr_tape import read_solr_tape


def inspect_file(source: Source, options: Mapping[str, Any]) -> Findings:
    """All that is understood of a file, up to a refusal. `options` are those of `read_hourly`."""
    found = Findings({"File": source_name(source)})
    try:
        _inspect(source, options, found)
    except InputError as error:
        found.refusal = error
    return found


def _inspect(source: Source, options: Mapping[str, Any], found: Findings) -> None:
    def refuse_options() -> None:
        if options:
            cause = "is not hourly weather, so leave out the options that say how to read that"
            raise InputError(cause, source=source_name(source))

    if isinstance(source, Path) and source.is_file() and format_of(source):
        refuse_options()
        return inspect_grids(source, found)
    content = stored_bytes(source, limits.FILE_BYTES)  # standard input can be read only once

    def afresh() -> Source:
        return named_bytes(content, source_name(source))

    file = unpack(afresh())
    found.facts["Container"] = ", holding ".join(file.containers) or "none"
    if tape := read_solr_tape(file):
        refuse_options()
        found.warnings = list(file.notices)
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
