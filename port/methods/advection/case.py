"""A deck's reports, and the analyses at a starting hour, made from nothing later."""

from functools import cached_property
from itertools import compress

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.period import DateLike, Period
from port.core.results import public
from port.fortran.namelist import DeckSource
from port.methods.advection.analysis import Analysis
from port.methods.advection.barnes import Mesh, barnes
from port.methods.advection.deck import AdvectDeck, whole_hour
from port.methods.advection.editing import edited, running_mean
from port.methods.advection.elements import ELEMENTS
from port.methods.advection.local import DAILY_CYCLE, LAPSE_RATES, filled, local_departure
from port.methods.advection.remote import blended, read_images
from port.methods.advection.surface import Network, read_surface
from port.weather.tables.bounded import read_bounded_table
from port.weather.tables.spellings import StationIndex
from port.weather.tables.table import STATION_NAMES

CHANGE_HOURS = 3
_HISTORY = 24
_MARGIN = 1.0  # [degrees] around the stations
_UNKNOWN_COVER = 0.5


@public
def analyze_surface(
    deck: DeckSource | AdvectDeck, *, start: DateLike | None = None, end: DateLike | None = None
) -> Analysis:
    """Check one hour's station reports for spikes, and analyse them onto a grid.

    The daily cycle of temperature stays in these fields; only a forecast takes it out.

    Parameters
    ----------
    deck : path or mapping
        One `&ADVECT` case, whose names `wxport advect forecast --help` lists. In a mapping, a
        DataFrame or an xarray Dataset may stand in place of a file's name.
    start : str, optional
        The hour [UTC], like "1991-08-19T15". By default it is the deck's last START or, if there
        is none, the last hour at which at least half the usual number of stations report.
    end : str, optional
        In place of `start`: the last of those hours up to this year, month, day or hour is used.

    Returns
    -------
    Analysis
        The fields, the reports behind them, and what was rejected.

    Examples
    --------
    >>> import port
    >>> analysis = port.analyze_surface("advect.nml")
    >>> [(each.station, each.time, each.value) for each in analysis.rejections]
    [('S060', '1984-03-05T13', 39.6)]
    >>> analysis.to_xarray().temperature.shape
    (1, 25, 47)
    """
    case = Case(AdvectDeck.read(deck), Notices())
    return case.analysis(case.latest(start, end), diurnal=False)


def starts_within(starts: list[np.datetime64], period: Period) -> list[np.datetime64]:
    """Keep the starting hours that lie in the period, and refuse a period that has none."""
    if kept := list(compress(starts, period.mask(np.array(starts)))):
        return kept
    raise InputError(
        f"no start lies from {period.start or 'the first'} to {period.end or 'the last'}; the "
        f"starts run from {min(starts)} to {max(starts)}, and the deck's START chooses others"
    )


class Case:
    """A deck's files, read once however many starts there are."""

    def __init__(self, deck: AdvectDeck, notices: Notices) -> None:
        self.deck, self._notices = deck, notices
        self.network: Network = read_surface(deck)
        notices.extend(self.network.notices)
        self._images = read_images(deck, notices)

    def latest(self, start: DateLike | None, end: DateLike | None) -> np.datetime64:
        """Choose `start`, or else the last START or well-reported hour up to `end`."""
        period = Period.parse(end=end)
        if start is not None and str(start):
            if period:
                cause = f"the start and {option('end')} both choose the hour; give one"
                raise InputError(cause, argument="end")
            return whole_hour(str(start))
        counts = np.isfinite(list(self.network.values.values())).any(axis=0).sum(axis=1)
        hours = self.deck.starts() or list(self.network.hours[2 * counts >= counts.max()])
        return starts_within(hours, period)[-1]

    def reported_hours(self) -> Mask:
        """Mark the hours at which some station in the deck's area has a report."""
        network = self.network
        reporting = np.asarray(np.isfinite(list(network.values.values())).any(axis=0))
        if self.deck.area:
            mesh = Mesh.covering(*self.deck.area)
            reporting = reporting[:, mesh.holds(mesh.place(network.latitude, network.longitude))]
        return np.asarray(reporting.any(axis=1))

    def analysis(self, time: np.datetime64, *, diurnal: bool) -> Analysis:
        """Analyse one hour. With `diurnal`, the daily cycle of temperature is taken out."""
        deck, network = self.deck, self.network
        now = int((time - network.hours[0]).astype(int))
        span = f"the observations run from {network.hours[0]} to {network.hours[-1]}"
        deck.require(0 <= now < len(network.hours), "START", f"an hour with observations; {span}")
        history, rejections = edited(network, slice(max(now - _HISTORY, 0), now + 1))
        active = np.asarray(np.isfinite(list(history.values())).any(axis=(0, 1)))
        mesh = self._mesh(active)
        columns = np.flatnonzero(
            active & mesh.holds(mesh.place(network.latitude, network.longitude))
        )
        history = {name: series[:, columns] for name, series in history.items()}
        if not any(np.isfinite(series[-1]).any() for series in history.values()):
            raise deck.error(f"no station in the area observes at {time}; {span}", "AREA", "START")
        north, east = network.latitude[columns], network.longitude[columns]
        place, cloud = mesh.place(north, east), filled(history["cloud"], _UNKNOWN_COVER)
        latest, prepared, offsets, fields, changes = {}, {}, {}, {}, {}
        for name, series in history.items():
            element = ELEMENTS[name]
            if diurnal and name == "temperature":
                first = time - np.timedelta64(len(series) - 1, "h")
                series = series - DAILY_CYCLE.departures(first, north, east, cloud)
            latest[name] = series[-1]
            offsets[name] = self._offsets(name, series, columns, mesh, place)
            series = running_mean(
                series - offsets[name], element.smoothing if deck.time_mean else 1
            )
            prepared[name] = series[-1]
            fields[name] = barnes(mesh, place, series[-1], element.factors, deck.interpolation)
            # Differences at the stations, so that one which comes or goes makes no false change.
            change = (
                series[-1] - series[-1 - CHANGE_HOURS]
                if len(series) > CHANGE_HOURS
                else series[-1] * np.nan
            )
            changes[name] = barnes(mesh, place, change, element.factors, deck.interpolation)
        imaged = {}
        for image in self._images:
            name, estimate = image.element, image.on_mesh(mesh, time, self._notices)
            fields[name] = blended(
                name, fields[name], estimate, mesh, place[:, np.isfinite(prepared[name])]
            )
            imaged[name] = np.isfinite(estimate)
            if not imaged[name].any():
                message = (
                    f"there is no usable {name} image in the hour to {time}, so that field rests "
                    "on the stations alone"
                )
                self._notices.add("no-image", 1, message)
        stations = [network.stations[column] for column in columns]
        known = set(stations)
        return Analysis(
            time=time,
            mesh=mesh,
            stations=stations,
            columns=columns,
            place=place,
            reports={name: series[-1] for name, series in history.items()},
            latest=latest,
            prepared=prepared,
            offsets=offsets,
            cloud_history=cloud,
            fields=fields,
            changes=changes,
            rejections=tuple(each for each in rejections if each.station in known),
            warnings=self._notices.freeze(),
            diurnal=diurnal,
            history=history,
            imaged=imaged,
            synthetic=self.deck.is_synthetic,
        )

    def _mesh(self, active: Array) -> Mesh:
        if self.deck.area:
            return Mesh.covering(*self.deck.area)
        self.deck.require(active.any(), "START", "an hour with observations")
        north, east = self.network.latitude[active], self.network.longitude[active]
        middle = np.degrees(np.angle(np.exp(1j * np.radians(east)).sum()))
        east = (east - middle + 180) % 360 - 180 + middle
        edges = (
            north.min() - _MARGIN,
            north.max() + _MARGIN,
            east.min() - _MARGIN,
            east.max() + _MARGIN,
        )
        return Mesh.covering(
            max(edges[0], -90), min(edges[1], 90), edges[2], min(edges[3], edges[2] + 359)
        )

    def _offsets(
        self, name: str, series: Array, columns: Integers, mesh: Mesh, place: Array
    ) -> Array:
        if not self.deck.adjust or name not in LAPSE_RATES or np.isnan(series).all():
            return np.zeros(len(columns))
        own = local_departure(name, series, self.network.elevation[columns], mesh, place)
        given = self._normals.get(name)
        return own if given is None else np.where(np.isnan(given[columns]), own, given[columns])

    @cached_property
    def _normals(self) -> dict[str, Array]:
        """Read the user's own departures of each station from its surroundings."""
        if not self.deck.normals:
            return {}
        table = read_bounded_table(self.deck.normals, having=STATION_NAMES)
        labels = table.labels(table.need(*STATION_NAMES)).tolist()
        rows = list(map(StationIndex(labels).place, self.network.stations))
        found = {n: np.append(table.numbers(n), np.nan)[rows] for n in LAPSE_RATES if table.find(n)}
        self.deck.require(found, "NORMALS", f"a column named one of {', '.join(LAPSE_RATES)}")
        self._notices.extend(table.notices)
        return found
