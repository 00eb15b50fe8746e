"""Whether a GRIB file's messages are whole. ecCodes may crash or hang on one that is not."""

import mmap
from pathlib import Path

_START, _END = b"GRIB", b"7777"
# In GRIB 2 a message may hold more fields, each of which starts again at section 2, 3 or 4.
_NEXT_SECTIONS = {0: (1,), 1: (2, 3), 2: (3,), 3: (4,), 4: (5,), 5: (6,), 6: (7,), 7: (2, 3, 4)}
_SHORTEST_SECTION = {1: 21, 2: 5, 3: 14, 4: 9, 5: 11, 6: 6, 7: 5}
_LONG = 0x800000
"""ECMWF's mark of a GRIB 1 message whose length is counted in blocks."""
_BLOCK = 120


def is_whole(path: Path) -> bool:
    """Headings and padding may stand between the messages, but not a part of one."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        end = 0
        while (start := data.find(_START, end)) >= 0:
            is_first_edition = _number(data, start + 7, 1) == 1
            last = (_last_of_grib1 if is_first_edition else _last_of_grib2)(data, start)
            if last is None or data[last : last + 4] != _END or _END in data[end:start][-4:]:
                return False
            end = last + 4
        return data.find(_END, end) < 0


def _number(data: mmap.mmap, at: int, size: int) -> int:
    return int.from_bytes(data[at : at + size])


def _last_of_grib1(data: mmap.mmap, start: int) -> int | None:
    """Where the closing 7777 should be; None if the sections do not fill the message."""
    length, at = _number(data, start + 4, 3), start + 8
    has_grid, has_bitmap = (bool(_number(data, at + 7, 1) & flag) for flag in (0x80, 0x40))
    for _ in range(1 + has_grid + has_bitmap):
        at += _number(data, at, 3)
    values = _number(data, at, 3)
    if length & _LONG and values < _BLOCK:
        return start + (length - _LONG) * _BLOCK - values
    return at + values if at + values == start + length - 4 else None


def _last_of_grib2(data: mmap.mmap, start: int) -> int | None:
    last, at, section = start + _number(data, start + 8, 8) - 4, start + 16, 0
    if last > len(data) or _number(data, start + 7, 1) != 2:
        return None
    while at < last:
        length, following = _number(data, at, 4), _number(data, at + 4, 1)
        if following not in _NEXT_SECTIONS[section] or length < _SHORTEST_SECTION[following]:
            return None
        at, section = at + length, following
    return last if (at, section) == (last, 7) else None
