"""Reads one site's files as hourly weather."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np

from port.core.arguments import one_of, real_number, refusal, switch, whole_number
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.results import public
from port.core.words import counted
from port.reading import Source, as_sources, source_name, unpack
from port.reading.in_memory import in_memory
from port.weather.hourly.assembly import assemble
from port.weather.hourly.clocks import as_told, site_of
from port.weather.hourly.formats import read_reports
from port.weather.hourly.given_columns import check_columns, check_columns_found
from port.weather.hourly.one_year import in_one_year, with_own_years
from port.weather.hourly.record import Hourly
from port.weather.hourly.reports import Choices, Reports
from port.weather.hourly.running_sums import without_running_sums
from port.weather.hourly.standard_time import in_standard_time, on_settled_clock
from port.weather.hourly.stations import one_station
from port.weather.hourly.unit_checks import in_true_units
from port.weather.tables.spellings import DATE_ORDERS


def as_hourly(weather: Hourly | Source | Sequence[Source]) -> Hourly:
    """Read the weather, unless it is read already."""
    return weather if isinstance(weather, Hourly) else read_hourly(weather)


@public
def read_hourly(
    data: Source | Sequence[Source],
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
) -> Hourly:
    """Read one site's hourly weather from a file or a DataFrame, in any known format.

    The format is recognised by its content. An argument outranks what the file says.

    Parameters
    ----------
    data : path, bytes, open file, DataFrame, or a list of them
        The weather. The pair `(data, metadata)` from one of pvlib's readers also gives the place.
        The items of a list are joined as parts of one record, and the first outranks the others.
    station : str, optional
        Which station to read, in a file of several.
    latitude, longitude : float, optional
        The site's position, with north and east positive [degrees].
    utc_offset : float or "auto", optional
        How far local standard time is ahead of UTC [h]. "auto" goes by the longitude.
    humidity : float, optional
        The relative humidity to assume where it is missing [%].
    sky_cover : float, optional
        The sky cover to assume where both it and the radiation are missing [tenths].
    columns : dict, optional
        A table's column and unit for each quantity, like `{"temperature": "TEMP:F"}`.
    utc : bool
        Whether the file's times are UTC.
    hour_ending : bool
        Whether each time ends the record that it describes.
    date_order : "dmy" or "mdy", optional
        How to read dates like 01/02/2024.
    card_wind : "knots" or "mph", optional
        The unit of wind on Deck 144 cards.
    year : int, optional
        One calendar year for all the months of a typical year, so that its times rise and pandas
        can resample and slice them. The sun is still placed by each month's own year. Weather
        that has 29 February needs a leap year. For a CE-QUAL-W2 file, it is the year of JDAY 1.

    Returns
    -------
    Hourly
        A value for each hour of local standard time, in SI units.

    Examples
    --------
    >>> import port
    >>> weather = port.read_hourly("miami.tm2.gz")
    >>> len(weather.times), weather.site.utc_offset
    (2208, -5.0)
    >>> round(float(weather.to_frame()["air_temperature_c"].mean()), 1)
    27.7
    >>> port.read_hourly("miami.tm2.gz", year=2001).to_frame().resample("D").mean().shape
    (92, 7)
    """
    if isinstance(data, Hourly):
        raise InputError("is already read; to read it anew, give its to_frame()", source=data.name)
    sources = as_sources(in_memory(data) or data)
    name = source_name(sources[0]) + (f" and {len(sources) - 1} more" if sources[1:] else "")
    choices = Choices(
        columns={} if columns is None else columns,
        utc=switch("utc", utc),
        hour_ending=switch("hour_ending", hour_ending),
        date_order=_word("date_order", date_order, DATE_ORDERS),
        card_wind=_word("card_wind", card_wind, ("knots", "mph")),
        has_zone=utc_offset is not None,
        joined=len(sources) > 1,
        year=None if year is None else whole_number("year", year, 1800, 2200),
    )
    names, parts = _read_files(sources, station, choices)
    check_columns_found(choices.columns, parts, name)
    parts = list(map(without_running_sums, parts, names))
    site = site_of(name, parts, latitude, longitude, utc_offset)
    of_zones = Notices()
    if utc_offset is None or utc_offset == "auto":
        site = in_standard_time(site, parts, name, of_zones)
    parts = [
        in_true_units(on_settled_clock(part, site, own, of_zones), site, choices, own)
        for part, own in zip(parts, names, strict=True)
    ]
    notices = Notices(notice for part in parts for notice in part.notices)
    notices.extend(of_zones)
    hourly = assemble(name, names, parts, site, notices)
    hourly = _with_assumed(hourly, humidity, sky_cover, notices)
    if len(sources) == 1 and (held := in_memory(sources[0])):
        hourly = with_own_years(hourly, held.data.attrs.get("own_years"))
    if hourly.typical or not any(part.dated_by_year for part in parts):
        hourly = in_one_year(hourly, year, notices)
    return replace(hourly, warnings=notices.freeze())


def _word(name: str, given: str | None, choices: Collection[str]) -> str | None:
    return None if given is None else one_of(name, given, choices)


def _read_files(
    sources: Sequence[Source], station: object, choices: Choices
) -> tuple[list[str], list[Reports]]:
    """Read the station's reports from each file or part of one, and give each its file's name."""
    if station is not None and not isinstance(station, str | int | np.integer):
        raise refusal("station", station, "one station's name or number")
    wanted = None if station is None else str(station)
    check_columns(choices.columns)
    names, parts = [], []
    for source in sources:
        for part in read_reports(unpack(source), choices):
            names.append(source_name(source))
            parts.append(one_station(part, wanted, names[-1]))
    return names, as_told(parts, names, choices)


def _with_assumed(
    hourly: Hourly, humidity: float | None, sky_cover: float | None, notices: Notices
) -> Hourly:
    observed = np.isfinite(hourly.temperature)
    for quantity, given, most, also_missing in (
        ("humidity", humidity, 100, observed),
        ("sky_cover", sky_cover, 10, observed & np.isnan(hourly.radiation)),
    ):
        if (value := real_number(quantity, given)) is None:
            continue
        if not 0 <= value <= most:
            raise refusal(quantity, given, f"0 to {most}")
        values = getattr(hourly, quantity)
        gaps = np.isnan(values) & also_missing
        hourly = replace(hourly, **{quantity: np.where(gaps, value, values)})  # type: ignore[arg-type]
        what = f"{quantity.replace('_', ' ')} is assumed to be {value:g}"
        count = int(gaps.sum())
        notices.add("assumed", count, f"{hourly.name}: {what} in {counted(count, 'hour')}")
    return hourly
