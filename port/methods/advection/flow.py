"""The steering flow from upper winds, and trajectories up it."""

from typing import NamedTuple

import numpy as np

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.methods.advection.barnes import SPACING, Mesh, barnes, interpolate
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.elements import BROAD, ELEMENTS, YES_NO_LEVEL
from port.methods.advection.issue_times import run_and_valid
from port.methods.advection.sources import grids_and_tables
from port.methods.advection.surface import DIRECTION, components
from port.weather.grids import NoSuchLevel, read_grid, read_winds
from port.weather.quantities import find_unit, scale_of
from port.weather.tables.named_columns import WIND_SPEED, Quantity
from port.weather.tables.places import KILOMETRES_A_DEGREE, coordinates
from port.weather.tables.spellings import key
from port.weather.tables.table import Table

_LEVEL_NAMES = ("level_mb", "level", "pres", "pressure", "level_hpa", "pressure_hpa", "pressure_mb")
_FASTEST = 150.0  # [m/s]
_MARGIN = 20  # grid lengths beyond the mesh in which a sounding still counts


class Winds(NamedTuple):
    """One level's reports: each array has one entry for each."""

    known: Array
    """When it was observed, or when its model was run."""
    valid: Array
    latitude: Array
    longitude: Array
    u: Array
    v: Array


class UpperAir:
    def __init__(self, deck: AdvectDeck, notices: Notices) -> None:
        deck.require(
            deck.winds or deck.steering, "WINDS", "a file of upper winds, or else give STEERING"
        )
        self._deck, self._notices = deck, notices
        self._grids, self._tables = grids_and_tables(deck.winds)
        self._levels: dict[int, Winds] = {}

    def flow(
        self, mesh: Mesh, levels: tuple[int, ...], start: np.datetime64
    ) -> tuple[Array, float]:
        """u and v on the mesh, averaged over the levels and in space, and their age [h]."""
        if self._deck.steering:
            return np.ones((mesh.rows, mesh.columns)) * np.reshape(
                self._deck.steering, (2, 1, 1)
            ), 0.0
        fields, ages = zip(*(self._analysed(mesh, level, start) for level in levels), strict=True)
        return _space_averaged(np.mean(fields, axis=0), mesh, self._deck.space_average), max(ages)

    def level_for_yes_no(self, mesh: Mesh, start: np.datetime64) -> int:
        """Cloud and rain alone can be forecast from one level, so the second is not demanded."""
        try:
            self.flow(mesh, (YES_NO_LEVEL,), start)
        except InputError:
            rain_level = ELEMENTS["rain"].level
            message = (
                f"there are no usable {YES_NO_LEVEL} mb winds, so whether it rains follows "
                f"{rain_level} mb, as the rain rate does"
            )
            self._notices.add("yes-no-level", 1, message)
            return rain_level
        return YES_NO_LEVEL

    def _analysed(self, mesh: Mesh, level: int, start: np.datetime64) -> tuple[Array, float]:
        if level not in self._levels:
            parts = [self._from_table(table, level) for table in self._tables]
            parts += [self._from_grids(level)] if self._grids else []
            self._levels[level] = Winds(*map(np.concatenate, zip(*parts, strict=True)))
        winds = self._levels[level]
        place = mesh.place(winds.latitude, winds.longitude)
        near = (np.hypot(winds.u, winds.v) <= _FASTEST) & mesh.holds(place, _MARGIN)
        usable = near & (winds.known <= start)
        if not usable.any():
            files = ", ".join(map(str, self._deck.winds[:3]))
            cause = f"{files} has no {level} mb wind near the area"
            if not near.any():
                raise self._deck.error(f"{cause}; FLOW chooses the level", "FLOW", "WINDS")
            first = winds.known[near].min().astype("datetime64[m]")
            cause += f" that was observed or run by {start}, and later ones are not used"
            mend = f"the first is of {first}, so give earlier WINDS or a later START"
            raise self._deck.error(f"{cause}; {mend}", "START", "WINDS")
        usable &= winds.known == _latest_run(winds.known[usable], winds.valid[usable])
        ages = np.abs((winds.valid - start).astype("timedelta64[s]") / np.timedelta64(1, "h"))
        usable &= ages == ages[usable].min()
        wide = Mesh(
            mesh.south - _MARGIN * SPACING,
            mesh.west - _MARGIN * SPACING,
            mesh.rows + 2 * _MARGIN,
            mesh.columns + 2 * _MARGIN,
        )
        fields = [
            barnes(wide, place[:, usable] + _MARGIN, each[usable], BROAD, "bilinear")
            for each in (winds.u, winds.v)
        ]
        return np.array(fields)[:, _MARGIN:-_MARGIN, _MARGIN:-_MARGIN], float(ages[usable].min())

    def _from_table(self, table: Table, level: int) -> Winds:
        deck = self._deck

        def speeds(quantity: Quantity) -> Array | None:
            name = next(filter(quantity.could_be, table.names), None)
            given = f"{name}:{deck.wind_unit}" if name and deck.wind_unit else None
            return quantity.read(table, given, "WIND_UNIT='UNIT'")

        u, v = (speeds(Quantity("speed", f"{key(n)}(wind|wnd)?")) for n in deck.wind_names)
        if u is None or v is None:
            direction, speed = DIRECTION.read(table, None, ""), speeds(WIND_SPEED)
            if direction is None or speed is None:
                raise deck.error(f"{table.name} needs u and v, or a direction and a speed", "WINDS")
            u, v = components(
                np.where((direction <= 360) & (direction >= 0), direction, np.nan),
                np.where(speed >= 0, speed, np.nan),
            )
        runs, valid = run_and_valid(table, deck.date_order)
        if runs is None:  # soundings launched minutes apart serve the next hour together
            runs = valid = valid + (-valid.astype(np.int64) % 3600).astype("timedelta64[s]")
        rows = table.numbers(table.need(*_LEVEL_NAMES)) == level
        north, east = coordinates(table)
        self._notices.extend(table.notices)
        return Winds(*(each[rows] for each in (runs, valid, north, east, u, v)))

    def _from_grids(self, level: int) -> Winds:
        deck = self._deck
        names = [f"{name}:{level}" for name in deck.wind_names]
        try:
            u, v = read_winds(self._grids, *names)
        except NoSuchLevel as error:
            raise InputError(f"{error}, or choose the level with FLOW") from None
        self._notices.extend([*u.warnings, *v.warnings])
        if deck.wind_unit:  # it outranks the file's unit, from which the winds were converted
            stated = find_unit("speed", read_grid(self._grids, names[0]).unit)
            converted_by = stated.factor if stated and u.unit == "m/s" else 1
            factor = scale_of("speed", deck.wind_unit).factor / converted_by
        elif scale := find_unit("speed", u.unit):
            factor = scale.factor
        else:
            raise InputError(f"{u.file}: the winds have no known unit; give WIND_UNIT")
        known = u.times[:, None, None, None]
        valid = known + (u.leads * 3600).astype("timedelta64[s]")[:, None, None]
        parts = known, valid, u.latitude, u.longitude, factor * u.values, factor * v.values
        return Winds(*(each.ravel() for each in np.broadcast_arrays(*parts)))


def _latest_run(known: Array, valid: Array) -> np.datetime64:
    """A lone sounding at an odd hour must not displace the whole network's."""
    runs = np.unique(known)
    points = np.array([np.unique(valid[known == run], return_counts=True)[1].max() for run in runs])
    return np.datetime64(runs[2 * points >= points.max()][-1])


def upstream(mesh: Mesh, flow: Array, place: Array, hours: int) -> Array:
    """Where the air was 0 to `hours` hours before, as rows and columns by hours by stations."""

    def an_hours_travel(at: Array) -> Array:
        u, v = (interpolate(each, at, "bilinear") for each in flow)
        narrowing = np.cos(np.radians(mesh.south + SPACING * at[0])).clip(0.05)
        return np.asarray(np.stack([v, u / narrowing]) * 3.6 / (KILOMETRES_A_DEGREE * SPACING))

    path = [place]
    for _ in range(hours):  # the midpoint rule
        path.append(path[-1] - an_hours_travel(path[-1] - an_hours_travel(path[-1]) / 2))
    return np.stack(path, axis=1)


def _space_averaged(flow: Array, mesh: Mesh, reach: float) -> Array:
    """The mean over a square that reaches so many kilometres each way."""
    from scipy.ndimage import uniform_filter

    rows = reach / (KILOMETRES_A_DEGREE * SPACING)
    columns = rows / max(np.cos(np.radians(mesh.latitudes.mean())), 0.1)
    return np.asarray(
        uniform_filter(flow, (1, 2 * round(rows) + 1, 2 * round(columns) + 1), mode="nearest")
    )
