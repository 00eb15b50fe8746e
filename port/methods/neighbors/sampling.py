"""The report's random sample of a season's days, and its test of the sample's means."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from port.core.arrays import Array, Mask
from port.core.caller import option
from port.core.errors import InputError
from port.core.notices import Notices
from port.methods.neighbors.fitting import FEWEST_DAYS
from port.methods.shared.seasons import Season

SIGNIFICANCE = 0.02
_NARROW_POOL = 0.75


@dataclass(frozen=True)
class SampleTest:
    """Student's two-tailed test of a sample's mean against that of the days it was drawn from.

    Attributes
    ----------
    station : str
        A predictor or a predictand.
    element : str
        "max" or "min", for the day's maximum or minimum temperature.
    season : str
        A season such as "winter", a month such as "Jan", or "year" for all months.
    sample_mean, population_mean : float
        The mean of the sampled days, and of all the days that could have been drawn [°F or °C].
    probability : float
        The chance of so large a difference in a random sample, from 0 to 1.
    passed : bool
        Whether that chance is at least 0.02, the report's level.
    """

    station: str
    element: str
    season: str
    sample_mean: float
    population_mean: float
    probability: float

    @property
    def passed(self) -> bool:
        return not self.probability < SIGNIFICANCE


class Sampler:
    """Draws the same days for every station: from those with nothing missing, if enough are."""

    def __init__(
        self, readings: Mapping[str, Array], names: Sequence[str], size: int, seed: int
    ) -> None:
        self._readings, self._names, self._size = readings, names, size
        self._rng = np.random.default_rng(seed)
        self._complete = np.isfinite(np.hstack(list(readings.values()))).all(axis=1)
        self._season_days = self._pool_days = 0
        self.tests: list[SampleTest] = []

    def draw(self, days: Mask, season: Season) -> Mask:
        complete = days & self._complete
        pool = complete if complete.sum() >= self._size else days
        if not FEWEST_DAYS <= self._size <= pool.sum():
            cause = f"{season.name} has {pool.sum()} days, and a sample needs {FEWEST_DAYS} or more"
            raise InputError(
                f"a sample of {self._size} days cannot be drawn: {cause}", argument="sample"
            )
        chosen = self._rng.choice(np.flatnonzero(pool), self._size, replace=False)
        drawn = np.isin(np.arange(len(days)), chosen)
        self._season_days += int(days.sum())
        self._pool_days += int(pool.sum())
        self.tests += self._tested(drawn, pool, season)
        return drawn

    def warn(self, notices: Notices) -> None:
        """Warn of a narrow pool of days, and of sample means that failed their test."""
        if self._pool_days < _NARROW_POOL * self._season_days:
            message = (
                f"the sample is drawn from the {self._pool_days:,} of {self._season_days:,} days "
                "on which every station reported, so it may not stand for the whole period; "
                "leave out the stations with long gaps"
            )
            notices.add("sample-narrow", self._season_days - self._pool_days, message)
        if failed := sum(not test.passed for test in self.tests):
            message = (
                f"{failed} of {len(self.tests)} sample means differ from their population's at the "
                f"{SIGNIFICANCE} level; chance gives {SIGNIFICANCE * len(self.tests):.1f} on "
                "average, often several at once since the stations share their weather; "
                f"another {option('seed')} draws other days"
            )
            notices.add("sample-differs", failed, message)

    def _tested(self, drawn: Mask, pool: Mask, season: Season) -> Iterator[SampleTest]:
        from scipy import stats

        for element, table in self._readings.items():
            for station, column in dict(zip(self._names, table.T, strict=True)).items():
                sample = column[drawn & np.isfinite(column)]
                if len(sample) > 1 and np.ptp(sample) > 0:
                    means = float(sample.mean()), float(np.nanmean(column[pool]))
                    chance = float(stats.ttest_1samp(sample, means[1]).pvalue)
                    yield SampleTest(station, element, season.name, *means, chance)
