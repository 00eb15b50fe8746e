"""Time zones as tables name them."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

ZONE_COLUMNS = ("timezone", "tz", "tzcd", "tzone", "utcoffset", "zeitzone")
# CST, BST, IST and AST are left out: each is the name of several zones.
_HOURS = {
    **dict.fromkeys(("utc", "gmt", "ut", "z", "wet"), 0.0),
    **{"west": 1.0, "cet": 1.0, "mez": 1.0, "cest": 2.0, "mesz": 2.0, "eet": 2.0, "eest": 3.0},
    **{"est": -5.0, "edt": -4.0, "cdt": -5.0, "mst": -7.0, "mdt": -6.0, "pst": -8.0, "pdt": -7.0},
    **{"akst": -9.0, "akdt": -8.0, "hst": -10.0, "jst": 9.0, "nzst": 12.0, "nzdt": 13.0},
    **{"awst": 8.0, "acst": 9.5, "acdt": 10.5, "aest": 10.0, "aedt": 11.0},
}
_SETTLED_BY = {
    "cst": ("cdt", -6.0),
    "bst": ("gmt", 1.0),
    "ast": ("adt", -4.0),
    "adt": ("ast", -3.0),
}
_SEVERAL = {"CST": (-6.0, 8.0), "BST": (1.0, 6.0), "IST": (1.0, 2.0, 5.5), "AST": (-4.0, 3.0)}
_PLAIN_ZONE = re.compile(r"(utc|gmt)( ?[+-]\d[\d:.]*)?|[+-][01]\d:[0-5]\d", re.IGNORECASE)
_OTHER_WORDS = ("z", "ut", "wet", "west")
_REGION = re.compile(
    r"(?<![A-Za-z])(Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific"
    r"|Etc|US|Canada|Brazil|Chile|Mexico)(/[\w+-]+){1,2}"
)


def zone_in(label: str) -> str:
    """Find the zone in a name like `time_utc`, `Hour (PST)` or `time (America/New_York)`."""
    if found := _REGION.search(label):
        return found[0]
    if found := re.search(r"(?<![a-z])(utc|gmt)(?![a-z])( ?[+-]\d[\d:.]*)?", label, re.I):
        return found[0]
    words = re.findall("[A-Za-z]{3,4}", label)
    return next((word for word in words if word.isupper() and zone_hours(word) is not None), "")


def is_plainly_a_zone(cell: str) -> bool:
    """Tell whether a cell can only be a zone. `EST` could be a flag, and `PDT` an airport."""
    return bool(_REGION.fullmatch(cell) or _PLAIN_ZONE.fullmatch(cell))


def could_be_a_zone(cell: str) -> bool:
    """Tell whether a cell is a zone, or a zone's abbreviation that is no common word or code."""
    is_abbreviation = cell.lower() in _HOURS or cell in _SEVERAL or cell.lower() in _SETTLED_BY
    return is_plainly_a_zone(cell) or (is_abbreviation and cell.lower() not in _OTHER_WORDS)


def doubtful_zone_in(label: str) -> str:
    """Find what looks like a zone's abbreviation, where `zone_in` finds no zone. LST is none."""
    words = re.findall("[A-Za-z]+", label)
    bracketed = re.findall(r"[(\[]([A-Z]{2,4}T)[)\]]", label)
    found = [word.upper() for word in words if word.upper() in _SEVERAL] + bracketed
    return next((word for word in found if word != "LST"), "")


def zones_called(abbreviation: str) -> tuple[float, ...]:
    """List the hours east of UTC of the zones that share an abbreviation."""
    return _SEVERAL.get(abbreviation, ())


def zone_hours(name: str) -> float | None:
    """Hours east of UTC for a name like `MST`, `UTC+2` or `-05:00`, or None if it is not one."""
    name = name.strip().lower()
    if found := re.fullmatch(r"(?:utc|gmt)? ?([+-]?)(0?\d|1[0-4])(?::?([0-5]\d)|(\.\d+))?", name):
        hours = int(found[2]) + int(found[3] or 0) / 60 + float(found[4] or 0)
        return -hours if found[1] == "-" else hours
    return _HOURS.get(name)


def offsets_in(
    zones: Sequence[str], times: Sequence[datetime], sites: Sequence[str]
) -> list[float]:
    """Each row's hours east of UTC. Raises KeyError with a zone that is not known."""
    from zoneinfo import ZoneInfo

    fixed = {zone: zone_hours(zone) for zone in dict.fromkeys(zones)}
    present = {zone.lower() for zone in fixed}
    regions = {}
    for zone in [zone for zone, hours in fixed.items() if hours is None]:
        partner, hours = _SETTLED_BY.get(zone.lower(), (None, None))
        if partner in present:
            fixed[zone] = hours
        elif re.fullmatch(r"[A-Za-z]+(/[\w+-]+){1,2}", zone[:60]):
            try:
                regions[zone] = ZoneInfo(zone)
            except (KeyError, ValueError, OSError):
                raise KeyError(zone) from None
        else:
            raise KeyError(zone)
    offsets, seen = [], set()
    for zone, time, site in zip(zones, times, sites, strict=True):
        if (hours := fixed[zone]) is None:
            # When summer time ends, an hour is written twice.
            local = time.replace(tzinfo=regions[zone], fold=(site, time) in seen)
            hours = (local.utcoffset() or timedelta()) / timedelta(hours=1)
            seen.add((site, time))
        offsets.append(hours)
    return offsets
