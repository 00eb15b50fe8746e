"""One field from its pieces, which may divide the runs and leads among them in any way."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from port.core import limits
from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notice, Notices
from port.core.units import converted, kind_of
from port.core.words import counted, excerpt
from port.weather.grids.grid import Grid
from port.weather.grids.pieces import Piece, too_many
from port.weather.grids.sphere import same_points
from port.weather.grids.sums import Sums, Window

_COLDEST_AIR = 150
"""[K]; a field that stays below this is a difference of temperatures."""


def joined(pieces: list[Piece], name: str, level: float | None) -> Grid:
    first = pieces[0]
    times = np.unique(np.concatenate([piece.runs for piece in pieces]))
    leads = np.unique(np.concatenate([piece.leads for piece in pieces]))
    if (count := len(times) * len(leads) * first.latitude.size) > limits.GRID_VALUES:
        raise InputError(f"{first.file}: {name}, with every lead of every run, {too_many(count)}")
    pieces = [_made_like(first, piece, name) for piece in pieces]
    values = np.full((len(times), len(leads), *first.latitude.shape), np.nan, np.float32)
    maps: dict[tuple[int, int, float | None], Array] = {}
    are_sums = leads.any() and all(map(_states_windows, pieces))
    for piece in pieces:
        places = times.searchsorted(piece.runs), leads.searchsorted(piece.leads)
        for run, lead, span, new in zip(*places, piece.spans, piece.maps, strict=True):
            if np.isnan(new).all():
                continue
            old = maps.setdefault(key := (run, lead, round(span, 6) if are_sums else None), new)
            if old is new:
                continue
            if (np.abs(old - new) > 1e-5 * np.abs(old)).any():
                raise InputError(
                    f"{piece.file}: {name} is given twice, with different values, for the run of "
                    f"{times[run]} at {leads[lead]:g} h; keep one"
                )
            maps[key] = np.fmax(old, new)
    windows: list[dict[Window, int]] = [{} for _ in times]
    for n, ((run, lead, span), each) in reversed(list(enumerate(maps.items()))):
        values[run, lead] = each
        if span is not None:
            windows[run][round(float(leads[lead] - span), 6), float(leads[lead])] = n
    return Grid(
        first.file,
        name,
        first.unit,
        times,
        leads,
        first.latitude,
        first.longitude,
        values,
        level,
        _once_each(Notices(notice for piece in pieces for notice in piece.notices)),
        first.along_grid,
        Sums(np.array(list(maps.values())), windows) if any(windows) else None,
        None if leads.any() else _moved(pieces),
    )


def _states_windows(piece: Piece) -> bool:
    """Tell whether it is sums with their starts. In GRIB 1 a total may give its end for both."""
    return piece.is_sum and not ((piece.spans == 0) & (piece.leads > 0)).any()


def _moved(pieces: list[Piece]) -> float | None:
    if not all(np.isfinite(piece.spans).all() for piece in pieces):
        return None
    moves = np.unique(np.concatenate([piece.moved for piece in pieces]))
    return float(moves[0]) if len(moves) == 1 else 0.0


def _made_like(first: Piece, piece: Piece, name: str) -> Piece:
    field = f"{piece.file}: {name}"
    if not same_points((first.latitude, first.longitude), (piece.latitude, piece.longitude)):
        raise InputError(f"{field} has another grid than in {first.file}; interpolate it to that")
    if piece.along_grid != first.along_grid and True in (piece.along_grid, first.along_grid):
        cause = f"is along the grid's axes in only one of this file and {first.file}"
        raise InputError(f"{field} {cause}; give both the same standard_name if they are alike")
    if piece.unit == first.unit:
        return piece
    difference = kind_of(first.unit) == "temperature" and any(
        each.unit == "K" and not (each.maps > _COLDEST_AIR).any() for each in (first, piece)
    )
    maps = converted(piece.maps, piece.unit, first.unit, difference=difference)
    own, wanted = (excerpt(each.unit) if each.unit else "no unit" for each in (piece, first))
    if maps is None:
        raise InputError(f"{field} has {own}, but {wanted} in {first.file}; give both one `units`")
    notice = Notice("grid-converted", 1, f"{field} is converted from {own} to {wanted}")
    return piece._replace(maps=maps, notices=Notices([*piece.notices, notice]))


def _once_each(notices: Notices) -> tuple[Notice, ...]:
    """A thousand files with the same doubt give one warning."""
    alike = defaultdict(list)
    for notice in notices:
        alike[notice.code].append(notice)
    return tuple(
        replace(
            first,
            count=sum(each.count for each in (first, *more)),
            message=f"{first} (and {counted(len(more), 'more warning')} like this)",
        )
        if more
        else first
        for first, *more in alike.values()
    )
