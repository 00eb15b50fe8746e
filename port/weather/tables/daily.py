"""Daily maximum and minimum temperatures of a network, from CSV or GHCN-Daily files."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from port.core import limits
from port.core.arguments import refusal
from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notice, Notices
from port.core.units import FAHRENHEIT
from port.core.words import excerpt, suggestion
from port.reading import Source, text_of, unpack
from port.reading.in_memory import in_memory
from port.weather.impossible import USUALLY_FLAGGED, possible
from port.weather.quantities import scale_of
from port.weather.tables import ghcn_daily
from port.weather.tables.daily_series import ELEMENTS as ELEMENTS
from port.weather.tables.daily_series import DailyFile, Series
from port.weather.tables.daily_table import DailyChoices, read_daily_table
from port.weather.tables.sheet import is_workbook, sheet_of, split_text
from port.weather.tables.spellings import StationIndex
from port.weather.tables.station_names import usual_spellings
from port.weather.tables.table import TIME_NAMES, Table

_COLDEST, _VERY_HOT, _HOTTEST = -90.0, 45.0, 60.0
_NO_CHOICES = DailyChoices()


@dataclass(frozen=True)
class Network:
    days: Array
    """datetime64[D], rising."""
    celsius: dict[tuple[str, str], Array]
    """By station and element, one value a day, NaN where missing."""
    unit: str
    """F if every file was in Fahrenheit, or else C."""
    notices: tuple[Notice, ...]
    took_unit: bool
    """Whether some column has its unit from the caller."""

    @cached_property
    def stations(self) -> list[str]:
        return list(dict.fromkeys(station for station, _ in self.celsius))

    @cached_property
    def _index(self) -> StationIndex:
        return StationIndex(self.stations)

    def find(self, name: str) -> str | None:
        return self._index.match(name)

    def need(self, name: str) -> str:
        if (station := self.find(name)) is None:
            hint = (
                suggestion(name, self.stations)
                or f"; it has {excerpt(', '.join(self.stations), 80)}"
            )
            raise InputError(f"the data have no station {excerpt(name)}{hint}")
        return station

    def series(self, name: str, element: str) -> Array:
        return self.celsius.get((self.find(name) or "", element), np.full(len(self.days), np.nan))


def read_daily(source: Source, choices: DailyChoices = _NO_CHOICES) -> DailyFile:
    """Read one file. A unit may still be unknown, and no value is checked yet."""
    unpacked = unpack(source)
    text = None if is_workbook(unpacked.data) else text_of(unpacked)
    if text and ghcn_daily.is_dly(text):
        notices = Notices(text.notices)
        series = list(ghcn_daily.read_dly(text, notices))
        file = DailyFile(
            text.name, text.containers, text.encoding, "GHCN-Daily .dly", series, notices.freeze()
        )
    else:
        sheet = split_text(text) if text else sheet_of(unpacked)
        if headed := ghcn_daily.with_header(sheet):
            choices = choices._replace(units=choices.units or "tenths-C")
        having = (
            [choices.date_column, *choices.date_column.split(",")]
            if choices.date_column
            else TIME_NAMES
        )
        file = read_daily_table(Table(headed or sheet, having=having), unpacked.name, choices)
        if headed:
            file = replace(file, format="GHCN-Daily CSV")
    if not any(np.isfinite(series.values).any() for series in file.series):
        raise InputError(
            "has no daily maximum or minimum; name columns like tmax_c or "
            f"SFO_tmin_f, or give {option('element')} if each column is a station",
            source=file.name,
        )
    return _with_flags_counted(file)


def _with_flags_counted(file: DailyFile) -> DailyFile:
    """Count the flagged values, and keep their warnings only if they are many."""
    flagged = sum(notice.count for notice in file.notices if notice.code == "flagged")
    kept = sum(int(np.isfinite(series.values).sum()) for series in file.series)
    many = flagged > USUALLY_FLAGGED * (flagged + kept)
    notices = tuple(notice for notice in file.notices if many or notice.code != "flagged")
    return replace(file, flagged=flagged, notices=notices)


def read_network(
    sources: Sequence[Source] | Mapping[str, Source], **choices: str | None
) -> Network:
    """Merge files into one network. `choices` are the fields of `DailyChoices`.

    A mapping's keys name the stations of tables that do not name their own.
    """
    for name, value in choices.items():
        if not isinstance(value, str | None):
            raise refusal(name, value, "it as text")
    chosen = DailyChoices(**choices)
    if chosen.element not in (None, *ELEMENTS):
        raise refusal("element", chosen.element, "max or min")
    if chosen.units is not None:
        scale_of("temperature", chosen.units)  # refused even if no column needs it
    if isinstance(sources, Mapping):
        files = [
            read_daily(in_memory(source, str(name)) or source, chosen._replace(station=str(name)))
            for name, source in sources.items()
        ]
    else:
        files = [read_daily(source, chosen) for source in sources]
    if not files:
        raise InputError("no file was given")
    if (chosen.station_column or chosen.date_column) and not any(f.date_columns for f in files):
        raise InputError("a .dly file has no station or date column to name", source=files[0].name)
    notices = Notices(notice for file in files for notice in file.notices)
    found = [(file, series) for file in files for series in file.series]
    days = np.unique(np.concatenate([series.days for _, series in found]))
    celsius: dict[tuple[str, str], Array] = {}
    stations = _stations([series for _, series in found], notices)
    if (count := len(set(stations))) * len(days) > limits.NETWORK_STATION_DAYS:
        raise InputError(
            f"the data span {len(days):,} days at {count:,} stations, past the limit of "
            f"{limits.NETWORK_STATION_DAYS:,} station-days; give fewer stations or years"
        )
    for (file, series), station in zip(found, stations, strict=True):
        merged = celsius.setdefault((station, series.element), np.full(len(days), np.nan))
        _merge(file, series, np.searchsorted(days, series.days), merged, notices)
    in_fahrenheit = all(series.scale == FAHRENHEIT for _, series in found)
    took_unit = any(file.took_unit for file in files)
    return Network(days, celsius, "F" if in_fahrenheit else "C", notices.freeze(), took_unit)


def _stations(found: list[Series], notices: Notices) -> list[str]:
    """Name each series' station, in its usual spelling."""
    cases: dict[str, str] = {}
    names = [cases.setdefault(series.station.casefold(), series.station) for series in found]
    counts: Counter[str] = Counter()
    own: dict[str, list[Series]] = {}
    for name, series in zip(names, found, strict=True):
        counts[name] += int(np.isfinite(series.values).sum())
        own.setdefault(name, []).append(series)

    def half_days(name: str) -> Array:
        """Number the readings, so that a day's maximum and minimum differ."""
        return np.concatenate(
            [
                2 * each.days[np.isfinite(each.values)].astype(int) + ELEMENTS.index(each.element)
                for each in own[name]
            ]
        )

    strays = usual_spellings(counts, half_days, notices)
    return [strays.get(name, name) for name in names]


def _merge(file: DailyFile, series: Series, places: Array, merged: Array, notices: Notices) -> None:
    if series.scale is None:
        cause = (
            f"{excerpt(series.column)} does not say its unit; give {option('input_units', 'f')} "
            "(or c, or tenths-c), or name the column like tmax_f"
        )
        raise InputError(cause, source=file.name, line=file.header_line)
    what = f"{series.station}'s {series.element}imum"

    def blame(row: int) -> str:
        return f"{file.name}, line {series.lines[row]}: {series.values[row]:g} cannot be {what}"

    celsius = series.scale.to_base(series.values)
    # A wrong unit also crowds the values just under the limit, which a failed sensor does not.
    crowded = 3 * ((celsius > _VERY_HOT) & (celsius <= _HOTTEST)).sum() > (celsius > _HOTTEST).sum()
    values = possible(
        celsius,
        (_COLDEST, _HOTTEST),
        blame,
        notices,
        mend=f"check the unit ({option('input_units')})",
        tolerated=0.05 if crowded else 0.15,
    )
    rows = np.flatnonzero(np.isfinite(values))
    before = merged[places[rows]]
    merged[places[rows[::-1]]] = values[rows[::-1]]
    clash = np.abs(np.where(np.isnan(before), merged[places[rows]], before) - values[rows]) > 0.06
    if clash.any():
        row = rows[clash.argmax()]
        cause = f"{what} for {series.days[row]} is given twice, and differs; keep one"
        if file.date_columns and not file.station_column and len(file.stations) == 1:
            cause += ". No station column was found: if the rows are of several stations, "
            cause += f"add one, or name it with {option('station_column')}"
        raise InputError(cause, source=file.name, line=series.lines[row])
