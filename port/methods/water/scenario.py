"""How a pond is run: its start, its load and its water, from one hour or from the worst."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from port.core.arrays import Array, Integers, Mask
from port.core.caller import option
from port.core.notices import Notices
from port.core.words import counted
from port.methods.water.basin import Basin, Pond
from port.methods.water.layer import YEAR_HOURS, Forcing, Layer, Run
from port.methods.water.many_starts import Layers, Outcomes

_FORGOTTEN = 3  # response times, after which 5% of a wrong start is left


class Model(NamedTuple):
    wind_function: str
    start: float | None
    """The water's temperature at the first hour [°C], or None to spin up."""
    steps: int = 1
    span: int = 1

    def layer(self, pond: Pond, load: float | Array = 0.0) -> Layer:
        return Layer(pond, self.wind_function, load, self.steps, self.span)

    def first_heat(self, pond: Pond, forcing: Forcing, load: float | Array = 0.0) -> float:
        if self.start is None:
            return self.layer(pond, load).spun_up(forcing)
        return Basin(pond).heat_at(self.start)

    def run(self, pond: Pond, forcing: Forcing, load: float | Array = 0.0) -> Run:
        """Run the whole record, with the pond kept full."""
        return self.layer(pond, load).run(forcing, self.first_heat(pond, forcing, load))

    def check_start(
        self,
        name: str,
        pond: Pond,
        forcing: Forcing,
        run: Run,
        notices: Notices,
        *,
        first_hour: int = 0,
    ) -> None:
        """Warn if a guessed start still shows in a run that begins at the record's `first_hour`."""
        days = round(_FORGOTTEN * self.layer(pond).response_days(forcing, float(run.heat[0])))
        is_spun_up = len(forcing.air) >= YEAR_HOURS and 24 * days <= YEAR_HOURS
        hours = 24 * days - first_hour
        if self.start is None and hours > 0 and not is_spun_up:
            when = f"its first {counted(-(-hours // 24), 'day')}"
            if hours >= len(run.water):
                when = "the whole run"
            message = (
                f"{name}: the water's start is a guess from the first weather, and still shows in "
                f"{when}; give {option('start_temperature')}, or a longer record"
            )
            notices.add("start-guessed", min(hours, len(run.water)), message)


@dataclass(frozen=True)
class Scenario:
    """A load on a record of weather."""

    model: Model
    forcing: Forcing
    load: Array
    """For each hour of the record or, if it is an `event`, each hour since its start [W/m²]."""
    event: bool
    makeup: bool

    @property
    def background(self) -> float | Array:
        """The load before the run's first hour, and while any measurements were made."""
        return 0.0 if self.event else self.load

    def heat_at(self, pond: Pond, starts: Integers) -> Array:
        """Find the pond's heat at each of the rising `starts`."""
        model = self.model
        heat = model.first_heat(pond, self.forcing, self.background)
        if not starts[-1] or (self.event and model.start is not None):
            return np.full(len(starts), heat)
        before = model.layer(pond, self.background).run(self.forcing.part(slice(starts[-1])), heat)
        return np.asarray(np.concatenate([[heat], before.heat])[starts])

    def run(
        self, pond: Pond, start: int, heat: float | None = None, *, budget: bool = False
    ) -> Run:
        """Run from the record's hour `start`, until the load, the weather or the water ends."""
        if heat is None:
            heat = float(self.heat_at(pond, np.array([start]))[0])
        load = self.load if self.event else self.load[start:]
        forcing = self.forcing.part(slice(start, start + len(load)))
        return self.model.layer(pond, load).run(forcing, heat, makeup=self.makeup, budget=budget)

    def without_load(self, pond: Pond, start: int, heat: float, hours: int) -> Run:
        """Run the same hours with no load, and with the pond kept full."""
        if not self.event:
            unloaded = Scenario(self.model, self.forcing, np.zeros_like(self.load), False, True)
            heat = float(unloaded.heat_at(pond, np.array([start]))[0])
        return self.model.layer(pond).run(self.forcing.part(slice(start, start + hours)), heat)

    def from_each(self, pond: Pond, starts: Integers, heat: Array, sound: Mask) -> Outcomes:
        """Run an event from every one of `starts`."""
        layers = Layers(pond, self.model.wind_function, self.model.steps)
        return layers.run(self.forcing, sound, starts, heat, self.load, makeup=self.makeup)
