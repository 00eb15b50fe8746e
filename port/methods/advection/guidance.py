"""MOS guidance as values that can be scored beside the nowcast (Appendix B)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from port.core.arrays import Array
from port.core.errors import InputError
from port.core.notices import Notices
from port.core.results import public
from port.core.units import FOOT, MILE
from port.methods.advection.deck import AdvectDeck
from port.methods.advection.elements import ELEMENTS, PERIOD_CHANCE
from port.methods.advection.issue_times import run_and_valid
from port.methods.advection.surface import as_element
from port.weather.tables.bounded import read_bounded_table
from port.weather.tables.named_columns import DEW_POINT, TEMPERATURE, Quantity
from port.weather.tables.spellings import StationIndex
from port.weather.tables.table import STATION_NAMES, Table

GUIDANCE = "MOS"
_CLOUD_BOUNDS = np.array([1, 3, 5]) / 6
_LONGEST_INTERVAL = 6
_CHANCE = Quantity("share", r"(pop|p)0?6h?|pop|(rain|precip(itation)?)prob(ability)?")


@public
def category_median(probabilities: ArrayLike, edges: ArrayLike) -> Array:
    """Find the value with an even chance of being exceeded, from its categories' probabilities.

    This is Appendix B of AFGL-TR-88-0216. Each category's probability is spread evenly between
    its edges.

    Parameters
    ----------
    probabilities : array
        One for each category, along the last axis, as fractions or in percent: they are scaled to
        add to 1. A negative one counts as 0.
    edges : array
        The limits of the categories, in order and in any unit. There is one more than there are
        categories.

    Returns
    -------
    array
        A median for each set of probabilities, in the unit of `edges`. It is NaN where one is
        missing or all are 0.

    Examples
    --------
    >>> import port
    >>> float(port.category_median([10, 20, 40, 30], [0, 1, 2, 3, 4]))
    2.5
    """
    try:
        shares = np.clip(np.asarray(probabilities, dtype=float), 0, None)
        bounds = np.asarray(edges, dtype=float)
    except (TypeError, ValueError):
        raise InputError("`probabilities` and `edges` must be arrays of numbers") from None
    if shares.ndim == 0 or shares.shape[-1] == 0 or bounds.shape != (shares.shape[-1] + 1,):
        raise InputError("give a probability for each category, and one more edge than that")
    widths = np.diff(bounds)
    if not np.isfinite(widths).all() or widths.min() < 0 < widths.max():
        raise InputError("`edges` must be finite and in order")
    total = shares.sum(axis=-1, keepdims=True)
    shares = shares / np.where(total > 0, total, np.nan)
    below = np.cumsum(shares, axis=-1) - shares
    filled = ((0.5 - below) / np.maximum(shares, 1e-12)).clip(0, 1)
    return np.asarray(bounds[0] + filled @ widths)


class Guidance:
    def __init__(self, deck: AdvectDeck, notices: Notices) -> None:
        assert deck.guidance is not None
        table = read_bounded_table(deck.guidance)
        self._stations = table.labels(table.need(*STATION_NAMES))
        self._runs, self._times = run_and_valid(table, deck.date_order)
        if self._runs is None:
            table.tell(
                "run-unknown",
                1,
                "has no column run, so its guidance may have been made after a forecast's start, "
                "which would flatter it; add that column",
            )
        quantities = {"temperature": TEMPERATURE, "dew_point": DEW_POINT} | {
            n: Quantity("speed", n) for n in "uv"
        }
        found = {
            name: each.read(table, None, "a name like 'u_knots'")
            for name, each in quantities.items()
        }
        self._values = {name: values for name, values in found.items() if values is not None}
        for name, bounds in (
            ("cloud", _CLOUD_BOUNDS),
            ("ceiling", FOOT * np.array(deck.ceiling_bounds)),
            ("visibility", MILE / 1000 * np.array(deck.visibility_bounds)),
        ):
            if table.find(f"{name}_1"):
                edges = [ELEMENTS[name].low, *as_element(name, bounds), ELEMENTS[name].high]
                columns = [table.numbers(f"{name}_{n}") for n in range(1, len(edges))]
                self._values[name] = category_median(np.column_stack(columns), edges)
        if (chances := _chances(table)) is not None:
            self._values[PERIOD_CHANCE] = chances
        deck.require(
            self._values, "GUIDANCE", "columns like temperature_f, pop06, or ceiling_1 to ceiling_6"
        )
        notices.extend(table.notices)
        self.has_chances, self._file, self._notices = chances is not None, table.name, notices

    def at(self, sites: Sequence[str], start: np.datetime64, hours: int) -> dict[str, Array]:
        """Hours by sites, from the latest run, interpolated over at most six hours.

        A probability belongs to the six hours up to its time, and is not interpolated.
        """
        current = np.ones(len(self._times), dtype=bool)
        if self._runs is not None:
            current = np.isin(self._runs, np.unique(self._runs[self._runs <= start])[-1:])
        if not current.any():
            message = f"{self._file}: every run is later than {start}, so none serves that start"
            self._notices.add("later-run", 1, message)
        leads, wanted = (self._times - start) / np.timedelta64(1, "h"), np.arange(hours + 1)
        values = {
            name: np.full((hours + 1, len(sites)), np.nan) for name in (*ELEMENTS, PERIOD_CHANCE)
        }
        known = StationIndex(dict.fromkeys(self._stations))
        for column, site in enumerate(sites):
            if (station := known.match(site)) is None:
                continue
            for name, given in self._values.items():
                rows = np.flatnonzero(current & (self._stations == station) & np.isfinite(given))
                rows = rows[np.argsort(leads[rows])]
                if rows.size:
                    after = leads[rows][
                        np.searchsorted(leads[rows], wanted).clip(max=rows.size - 1)
                    ]
                    before = leads[rows][
                        (np.searchsorted(leads[rows], wanted, "right") - 1).clip(0)
                    ]
                    line = np.interp(wanted, leads[rows], given[rows], np.nan, np.nan)
                    longest = 0 if name == PERIOD_CHANCE else _LONGEST_INTERVAL
                    values[name][:, column] = np.where(after - before <= longest, line, np.nan)
        return values


def _chances(table: Table) -> Array | None:
    """Of at least 0.01 inch in six hours [0 to 1]."""
    names = list(filter(_CHANCE.could_be, table.names))
    if not names:
        return None
    name = next((each for each in names if "6" in each), names[0])
    if not (_CHANCE.stated_scale(table, name) or _CHANCE.proved_scale(table, name)):
        cause = f"{name} does not say its unit; name it pop06_percent or pop06_fraction"
        raise InputError(cause, source=table.name, line=table.header_line)
    if "6" not in name:
        what = f"{name} is taken as the chance of rain in the six hours up to its time"
        table.tell("chance-period", 1, f"{what}; if it is that, name it pop06")
    percent = _CHANCE.read(table, name, "{}")
    assert percent is not None
    if (wrong := (percent < 0) | (percent > 100)).any():
        cause = f"{name} is not a probability; check its unit, and leave a missing one empty"
        raise table.error(int(wrong.argmax()), cause)
    return np.asarray(percent / 100)
