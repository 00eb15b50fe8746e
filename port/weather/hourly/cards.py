"""The three tape layouts, decoded as their manuals say, and EPA's SCRAM extract of Deck 144."""

from collections.abc import Iterable

import numpy as np

from port.core.arrays import Array
from port.core.caller import option
from port.core.errors import InputError
from port.core.units import FAHRENHEIT, KNOT, LANGLEY
from port.core.words import counted
from port.fortran.columns import BLANK, ZERO, read_columns
from port.fortran.format import Format
from port.reading import Text
from port.weather.hourly.directions import from_punched, from_tens
from port.weather.hourly.reports import Column, FixedLines, Reports, Site, Timing, stamps, unless
from port.weather.quantities import scale_of
from port.weather.tapes.deck144 import read_deck144
from port.weather.tapes.deck280 import SLOTS, read_deck280
from port.weather.tapes.punches import X_PUNCH, digit, sign, tenths
from port.weather.tapes.reel import TDF14, Reel
from port.weather.tapes.tape_hours import HOURS_A_DAY
from port.weather.tapes.tdf14 import HOURS_A_RECORD, read_tdf14

_KNOTS_FROM = np.datetime64("1955")
_OBSERVED = Timing("instant")
_TDF14_DIRECTION, _TDF14_DEW_POINT = 10, 21  # their places in an hour's 80 columns, from 0
_UNITS = {
    "temperature": "F",
    "dew_point": "F",
    "humidity": "percent",
    "wind_direction": "coded",
    "sky_cover": "tenths",
    "radiation": "langleys",
    "extraterrestrial": "langleys",
}


def from_tdf14(reel: Reel) -> Reports:
    tape = read_tdf14(reel)
    fields = tape.fields.reshape(-1, tape.fields.shape[-1])
    station, year, month, day = np.repeat(tape.identity, HOURS_A_DAY, axis=0).T

    def blame(row: int, cause: str) -> InputError:
        return reel.error(row // HOURS_A_RECORD, 0, cause)

    def signed(place: int) -> Array:
        last = fields[:, place + 1]
        return sign(last) * (10 * fields[:, place] + unless(digit(last), -1))

    values = {
        "wind": signed(1) * KNOT,
        "temperature": FAHRENHEIT.to_base(signed(3)),
        "humidity": signed(5),
        "sky_cover": unless(tenths(fields[:, 7]), -1),
    }
    times = stamps(blame, year, month, day, np.arange(len(fields)) % HOURS_A_DAY)
    hours = reel.codes[:, -HOURS_A_RECORD * TDF14.observation_width :].reshape(len(fields), -1)
    values["dew_point"] = FAHRENHEIT.to_base(_zoned(hours[:, _TDF14_DEW_POINT:][:, :3]))
    values["wind_direction"] = from_punched(_zoned(hours[:, _TDF14_DIRECTION:][:, :2]), times)
    stations, columns = np.char.mod("%05d", station), _columns(values)
    return Reports(
        "TDF 14", times, values, blame, timing=_OBSERVED, stations=stations, columns=columns
    )


def from_deck144(reel: Reel, wind_unit: str | None) -> Reports:
    tape = read_deck144(reel)
    cards = tape.cards

    def blame(row: int, cause: str) -> InputError:
        return reel.error(row, 0, cause)

    def number(first: int, last: int) -> Array:
        """Leading blanks are zeros, and an X punch in the first column is a minus sign."""
        codes = reel.codes[:, first - 1 : last]
        minus = np.isin(codes[:, 0], (X_PUNCH, ord("X")))
        digits = np.where(codes == BLANK, 0, digit(codes))
        digits[minus, 0] = 0
        missing = (digits < 0).any(axis=1) | (codes[:, -1] == BLANK)
        unzoned = (digits.clip(0) + ZERO).astype(np.uint8)
        (values,) = read_columns(Format(f"(I{last - first + 1})"), unzoned, 1)
        return np.where(missing, np.nan, unless(np.where(minus, -values, values), 999))

    wind = number(41, 42) + 100 * (sign(cards.wind_lead) < 0)
    values = {
        "wind": scale_of("speed", wind_unit or "knots").to_base(wind),
        "temperature": FAHRENHEIT.to_base(number(47, 49)),
        "dew_point": FAHRENHEIT.to_base(number(36, 38)),
        "humidity": number(53, 55),
        "sky_cover": np.where(cards.cloud == ord("X"), 10, unless(tenths(cards.cloud), -1)),
    }
    times = stamps(blame, *cards[:4])
    values["wind_direction"] = from_punched(np.abs(number(39, 40)), times)
    stations = np.array([row.tobytes().decode("latin-1") for row in reel.codes[:, :5]])
    columns = _columns(values, wind_unit)
    reports = Reports(
        "Deck 144", times, values, blame, timing=_OBSERVED, stations=stations, columns=columns
    )
    if not wind_unit and (early := int((times < _KNOTS_FROM).sum())):
        message = (
            f"{reel.name}: wind is read as knots, but was punched in mph before 1955 "
            f"({counted(early, 'card')}); if this copy was not converted, give "
            + option("card_wind", "mph")
        )
        reports.notices.add("wind-unit", early, message)
    return reports


def from_deck280(reel: Reel) -> Reports:
    """Hours before a day's first card and after its last are night."""
    slots = read_deck280(reel).slots
    dated = (slots.month != 0) & (digit(slots.day_tens) >= 0) & (digit(slots.day_units) >= 0)
    records = np.flatnonzero(dated.any(axis=1))
    first, last = dated[records].argmax(axis=1), SLOTS - 1 - dated[records, ::-1].argmax(axis=1)
    clock = np.arange(HOURS_A_DAY)
    night = (clock < slots.hour[records, first][:, None]) | (
        clock > slots.hour[records, last][:, None]
    )
    blank = (slots.radiation_lead == BLANK) & (slots.radiation_rest == 0)
    radiation = 1000 * digit(slots.radiation_lead).clip(0) + slots.radiation_rest
    row, slot = np.nonzero(dated[records] & (slots.hour[records] < HOURS_A_DAY))
    values = {}
    for name, langleys in (
        ("radiation", np.where(blank, np.nan, radiation / 10)),
        (
            "extraterrestrial",
            np.where(slots.extraterrestrial | (radiation < 10), slots.extraterrestrial, np.nan),
        ),
    ):
        table = np.where(night, 0.0, np.nan)
        table[row, slots.hour[records[row], slot]] = langleys[records[row], slot]
        values[name] = table.ravel() * LANGLEY / 3600

    def blame(place: int, cause: str) -> InputError:
        return reel.error(records[place // HOURS_A_DAY], 0, cause)

    day = 10 * digit(slots.day_tens) + digit(slots.day_units)
    date = (np.repeat(part[records, first], HOURS_A_DAY) for part in (slots.year, slots.month, day))
    times = stamps(blame, *[*date, np.tile(clock, len(records))])
    site, timing = Site(f"{slots.station[records[0], first[0]]:05d}"), Timing("start", 3600)
    return Reports("Deck 280", times, values, blame, site, timing=timing, columns=_columns(values))


def read_scram(text: Text) -> Reports:
    lines = FixedLines(text, range(13, 29))
    values = {
        "wind": lines.numbers(19, 21, 999) * KNOT,
        "temperature": FAHRENHEIT.to_base(lines.numbers(22, 24, 999)),
        "sky_cover": lines.numbers(25, 26, 99),
        "wind_direction": from_tens(lines.numbers(17, 18)),
    }
    for row, line in enumerate(lines.lines):
        if len(line) not in (13, 16, 18, 21, 24, 26, 28):
            raise lines.error(row, "ends inside a field, so is cut short or shifted")
    times = lines.times((6, 7), (8, 9), (10, 11), (12, 13))
    stations, columns = np.array(lines.text(1, 5)), _columns(values)
    return Reports(
        "SCRAM", times, values, lines.error, timing=_OBSERVED, stations=stations, columns=columns
    )


def _zoned(codes: Array) -> Array:
    """Read a TDF 14 field, whose sign is punched over its last digit. All nines are missing."""
    digits = np.where(codes == BLANK, 0, digit(codes))
    values = sign(codes[:, -1]) * (digits @ 10 ** np.arange(codes.shape[1])[::-1])
    missing = (digits < 0).any(axis=1) | (digits == 9).all(axis=1) | (codes[:, -1] == BLANK)
    return np.where(missing, np.nan, values)


def _columns(quantities: Iterable[str], wind_unit: str | None = None) -> list[Column]:
    units = _UNITS | {"wind": wind_unit or "knots"}
    return [Column(each, each.replace("_", " "), units[each]) for each in quantities]
