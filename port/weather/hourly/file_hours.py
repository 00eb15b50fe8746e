"""Makes one file's hours from what its reader declares. Every format comes through here."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.caller import option
from port.core.notices import Notices
from port.core.words import counted
from port.weather.hourly import steps
from port.weather.hourly.clocks import hours_to_local, lacking
from port.weather.hourly.daylight import is_placed, mean_sine
from port.weather.hourly.directions import mean_directions
from port.weather.hourly.reports import Reports, Site, Stamp, Timing, unless
from port.weather.hourly.steps import DAY, HOUR, Pieces
from port.weather.hourly.stray_dates import check_stray_dates
from port.weather.impossible import USUALLY_FLAGGED, possible

# What is possible, and then what is kept: sensors read a little past saturation, or below dark.
RANGES = {
    "temperature": (-90, 60, -90, 60),
    "dew_point": (-100, 45, -100, 45),
    "humidity": (0, 110, 0, 100),
    "wind": (0, 115, 0, 115),
    "sky_cover": (0, 10.01, 0, 10),
    "radiation": (-50, 1600, 0, 1600),
    "direct": (-50, 1600, 0, 1600),
    "diffuse": (-50, 1600, 0, 1600),
    "extraterrestrial": (0, 1600, 0, 1600),
    "longwave": (30, 800, 30, 800),
    "wind_direction": (0, 360, 0, 360),
}
UNITS = {
    **dict.fromkeys(RANGES, "W/m2"),
    **{"temperature": "C", "dew_point": "C", "humidity": "%", "wind": "m/s", "sky_cover": "tenths"},
    "wind_direction": "degrees",
}
_SUNLIGHT = ("radiation", "direct", "diffuse", "extraterrestrial")
_OPTIONAL = ("longwave", "direct", "diffuse", "wind_direction")  # their faults refuse no file
_YEARS = np.array(["1800", "2200"], dtype="datetime64[s]")


@dataclass
class Hours:
    """One file's weather, by the hour."""

    name: str
    hours: Integers
    """Those that have a record, rising, counted from 1970 in local standard time."""
    values: dict[str, Array]
    step: int
    """The usual length of a record [s]."""
    spread: bool
    """Its sunlight was spread over the hours here, so says nothing of the clock."""
    typical: bool
    stamp: Stamp

    def whole_days(self, known: Mask, day: Integers) -> Mask:
        """For each day, whether a value is `known` at every step. `day` numbers each hour's."""
        step = 1 if self.spread else max(self.step // HOUR, 1)
        return np.bincount(day, known) >= 24 // step


class _Kind(NamedTuple):
    """Quantities of one kind share the way from their records to hours."""

    timing: Timing
    summed: bool
    centred: bool
    """Sunlight at an instant stands for the step around it, since it changes so fast."""


@dataclass(frozen=True)
class _Records:
    kind: _Kind
    quantities: list[str]
    starts: Integers
    """On the file's clock [s]."""
    lengths: Integers
    pieces: Pieces

    @property
    def held(self) -> bool:
        return len(self.pieces.row) > len(self.starts) and self.lengths.max() > HOUR


def make_hours(reports: Reports, site: Site, name: str, notices: Notices) -> Hours:
    """Turn a file's records into hours of local standard time."""
    if (absurd := (reports.times < _YEARS[0]) | (reports.times > _YEARS[1])).any():
        raise reports.blame(int(absurd.argmax()), "the year is not between 1800 and 2200")
    check_stray_dates(reports)
    seconds = reports.times.astype("datetime64[s]").astype(np.int64)
    shift = round(HOUR * hours_to_local(reports, site, name, notices))
    groups = [_records(reports, *group, seconds, shift) for group in _kinds(reports).items()]
    leading = [each for each in groups if each.kind.timing == reports.timing] or groups
    main = leading[0]
    hours = steps.distinct(main.pieces.hour[main.pieces.own])
    for each in groups:
        own = each.pieces.hour[each.pieces.own]
        if each.kind.timing != main.kind.timing:
            own = own[(own >= hours[0]) & (own <= hours[-1])]
        if each is not main:
            hours = np.union1d(hours, own)
    values, speed = {}, np.full(len(seconds), np.nan)
    for each in groups:
        for quantity in each.quantities:
            found = _believed(reports, quantity, each.lengths, notices)
            if quantity == "wind":
                speed = found
            if quantity == "wind_direction":
                values[quantity] = _directions(reports, each, found, speed, seconds + shift, hours)
            elif each.kind.timing.stamp == "report":
                values[quantity] = steps.best_reports(
                    seconds + shift, reports.special, found, hours
                )
            else:
                values[quantity] = each.pieces.means(_in_pieces(each, quantity, found, site), hours)
    if reports.timing.stamp != "report" and (
        repeats := len(seconds) - len(steps.distinct(seconds))
    ):
        message = f"a time is repeated in {counted(repeats, 'row')}, whose values are averaged"
        notices.add("repeated-times", repeats, f"{name}: {message}")
    if reports.timing.stamp != "report" and (main.lengths == HOUR).all():
        _check_spacing(reports, seconds, name, notices)
    sunlit = next((each for each in groups if "radiation" in each.quantities), None)
    for count, said in _steps_said(main, sunlit, bool(reports.sums), site):
        notices.add("step", count, f"{name}: {said}")
    spread = sunlit is not None and sunlit.held
    typical = _is_typical(main.starts.astype("datetime64[s]"))
    return Hours(
        name, hours, values, steps.commonest(main.lengths), spread, typical, main.kind.timing.stamp
    )


def _directions(
    reports: Reports,
    records: _Records,
    found: Array,
    speed: Array,
    local: Integers,
    hours: Integers,
) -> Array:
    """Give each hour the direction of the report that gave its speed, or else the vector mean."""
    found = np.where(speed == 0, np.nan, found)
    if records.kind.timing.stamp != "report":
        return mean_directions(records.pieces, found, speed, hours)
    marked = np.where(np.isnan(found) & np.isfinite(speed), -1, found)
    return unless(steps.best_reports(local, reports.special, marked, hours), -1)


def _check_spacing(reports: Reports, seconds: Integers, name: str, notices: Notices) -> None:
    """Weekly or monthly means must not pass for hours with gaps between them."""
    gaps = np.diff(steps.distinct(seconds))
    if len(gaps) < 2 or gaps.min() < 2 * HOUR:
        return
    if not (gaps % DAY).any():
        raise reports.blame(0, "the rows are days apart; hourly to daily values are needed")
    message = f"{name}: its times keep no step of up to a day, so each row is read as one hour"
    notices.add("step", len(seconds), message)


def _kinds(reports: Reports) -> dict[_Kind, list[str]]:
    kinds: dict[_Kind, list[str]] = {}
    for quantity in filter(reports.values.__contains__, RANGES):
        timing = reports.timing_of.get(quantity, reports.timing)
        centred = timing.stamp == "instant" and quantity in _SUNLIGHT
        kinds.setdefault(_Kind(timing, quantity in reports.sums, centred), []).append(quantity)
    return kinds or {_Kind(reports.timing, False, False): []}


def _records(
    reports: Reports, kind: _Kind, quantities: list[str], seconds: Integers, shift: int
) -> _Records:
    stamp = kind.timing.stamp
    filled = np.zeros(len(seconds), dtype=bool)
    for quantity in quantities:
        filled |= np.isfinite(reports.values[quantity])
    if stamp == "report":
        filled &= True if reports.special is None else ~reports.special
    if kind.timing.seconds:
        lengths = np.full(len(seconds), round(kind.timing.seconds))
    else:
        lengths = steps.record_lengths(seconds, filled, stamp)
    if stamp == "report":
        local = steps.nearest_hour(seconds + shift) * HOUR
        if steps.commonest(lengths) >= HOUR:  # the minute of a routine report wanders
            lengths = steps.record_lengths(local, filled, stamp)
        return _Records(kind, quantities, seconds, lengths, Pieces.cut(local, lengths, lengths > 0))
    starts = steps.record_starts(seconds, lengths, stamp)
    points = np.full(len(seconds), stamp == "instant")
    if stamp == "unsaid":
        points = lengths <= HOUR if kind.summed else lengths < DAY
    local = starts + shift
    if kind.centred:
        points = lengths > HOUR
        local = np.where(points, local, local - lengths // 2)
    return _Records(kind, quantities, starts, lengths, Pieces.cut(local, lengths, points))


def _believed(reports: Reports, quantity: str, lengths: Integers, notices: Notices) -> Array:
    """Each record's mean, unless it is flagged or impossible."""
    values, words = reports.values[quantity], quantity.replace("_", " ")
    if quantity in reports.sums:
        values = values / lengths
    if quantity in reports.flagged and (count := int(reports.flagged[quantity].sum())):
        flagged = reports.flagged[quantity]
        if count > USUALLY_FLAGGED * (flagged | np.isfinite(values)).sum():
            first = reports.blame(int(flagged.argmax()), f"the file flags the {words} as bad")
            notices.add("flagged", count, f"{first}; {counted(count, 'value')} left out")
        values = np.where(flagged, np.nan, values)
    least, most, low, high = RANGES[quantity]
    kept = possible(
        values,
        (least, most),
        lambda row: reports.blame(row, f"the {words} is impossible"),
        notices,
        mend=f"check the unit ({option('columns')})",
        tolerated=1 if quantity in _OPTIONAL else 0.05,
    )
    return kept.clip(low, high)


def _in_pieces(records: _Records, quantity: str, values: Array, site: Site) -> Array:
    """A long record is held through its hours, but its sunlight follows the sun."""
    pieces = records.pieces
    held: Array = values[pieces.row]
    if quantity not in _SUNLIGHT or not records.held:
        return held
    shape = mean_sine(pieces.hour, site)
    if quantity == "direct":  # measured facing the sun
        shape = np.sign(shape)
    follows = records.lengths > HOUR if is_placed(site) else records.lengths == DAY
    return held * np.where(follows[pieces.row], pieces.shares(shape), 1)


def _steps_said(
    main: _Records, sunlit: _Records | None, summed: bool, site: Site
) -> Iterator[tuple[int, str]]:
    """A sentence for each step but an hour, unless the file itself leaves no doubt of it."""
    stamp, ending = main.kind.timing.stamp, option("hour_ending", True)
    for length, count in zip(*np.unique(main.lengths, return_counts=True), strict=True):
        what = f"has {counted(count, steps.step_words(length) + ' record')}"
        if length < HOUR and not main.kind.timing.seconds and stamp == "unsaid":
            how = f"which are averaged over each hour{' (sums are added)' if summed else ''}"
            how += f"; if a time ends its record, give {ending}"
        elif length <= HOUR:
            continue
        elif stamp in ("report", "instant") or (stamp == "unsaid" and length < DAY):
            how = "each of which stands for its own hour; the hours between are empty"
            if stamp == "unsaid":
                how += f" (if they are means that end at their times, give {ending})"
        else:
            how = f"each held {'all day' if length == DAY else 'through its hours'}"
            how += _spread_said(site, length) if sunlit else ""
        yield int(count), f"{what}, {how}"


def _spread_said(site: Site, length: int) -> str:
    if length < DAY and not is_placed(site):
        return f"; {lacking(site)} to spread the sunlight by the sun"
    if site.latitude is None:
        mend = f"give {option('latitude')} for the true day"
        return f", with its sunlight spread over 06:00 to 18:00; {mend}"
    return ", with its sunlight spread by the sun's height; the hours' own extremes are not known"


def calendar_place(times: Array) -> Array:
    """Number times by their place in the calendar, whatever their years."""
    months = times.astype("datetime64[M]")
    within = (times - months).astype("timedelta64[s]").astype(np.int64)
    place: Array = months.astype(np.int64) % 12 * 32 * 86400 + within
    return place


def _is_typical(times: Array) -> bool:
    """Months of several years, in calendar order. A true record with a gap may pass New Year."""
    months = steps.distinct(times.astype("datetime64[M]").astype(np.int64))
    if not (np.diff(months) > 1).any() or months[0] // 12 == months[-1] // 12:
        return False
    place = calendar_place(times)
    wraps = (np.diff(place) < 0).sum()
    in_time_order = (np.diff(times) >= np.timedelta64(0, "s")).all()
    return bool(wraps <= (0 if in_time_order else 1) and len(np.unique(place)) == len(times))
