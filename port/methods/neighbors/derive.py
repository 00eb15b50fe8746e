"""Screening by the weighted predictor of equation 5, with a well-conditioned cubic."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from port.errors import InputError, Notice, counted
from port.fortran.real import Array, Mask
from port.methods.neighbors import checks
from port.methods.neighbors.checks import GrossError
from port.methods.neighbors.equations import NeighborEquation, NeighborEquations
from port.methods.periods import GROUPINGS, Season, within
from port.methods.screening import complete_cases
from port.progress import tracked
from port.reading import Source, as_sources
from port.weather.tables.daily import ELEMENTS, Network, read_network
from port.weather.times import month_of
from port.weather.units import scale_of

SIGNIFICANCE = 0.02
FEWEST_DAYS = 10
_LEAST_SHARE_COMPLETE = 0.25


@dataclass(frozen=True)
class SampleTest:
    """Student's two-tailed test of a sample's mean against that of all the days."""

    station: str
    element: str
    season: str
    sample_mean: float
    population_mean: float
    probability: float

    @property
    def passed(self) -> bool:
        return not self.probability < SIGNIFICANCE


@dataclass(frozen=True)
class NeighborDerivation:
    equations: NeighborEquations
    points: tuple[Array, ...]
    """For each equation, the predictor and predictand that it was fitted on, as two rows."""
    sample_tests: tuple[SampleTest, ...]
    warnings: tuple[Notice, ...]
    gross_errors: tuple[GrossError, ...] = ()


class _Cubics(NamedTuple):
    """One value, or one row of coefficients, per candidate."""

    centre: Array
    spread: Array
    cubic: Array
    variance: Array
    """About the cubic (equation 3)."""


def derive_neighbors(
    data: Source | Sequence[Source],
    *,
    predictors: Sequence[str] = (),
    predictands: Sequence[str] = (),
    by: str = "season",
    start: str | None = None,
    end: str | None = None,
    sample: int | None = None,
    seed: int = 0,
    units: str | None = None,
    output_units: str | None = None,
    element: str | None = None,
    date_order: str | None = None,
    station_column: str | None = None,
    date_column: str | None = None,
    drop_gross_errors: bool = False,
) -> NeighborDerivation:
    """Derive an equation for each predictand, element and season (docs/neighbors.md)."""
    if by not in GROUPINGS or (output_units or "F").upper() not in ("F", "C"):
        raise InputError("`by` is season, month or year, and `output_units` is F or C")
    network = read_network(
        as_sources(data),
        units=units,
        element=element,
        date_order=date_order,
        station_column=station_column,
        date_column=date_column,
    )
    sources, targets = _roles(network, predictors, predictands)
    unit = (output_units or network.unit).upper()
    in_period = within(network.days, start, end)
    extremes = [
        extreme
        for extreme in ELEMENTS
        if element in (None, extreme) and any(extreme == each for _, each in network.celsius)
    ]
    stations = list(dict.fromkeys(sources + targets))
    gross = [
        e for each in extremes for e in _gross_errors(network, stations, each, in_period, unit)
    ]
    if drop_gross_errors:
        for error in gross:
            day = network.days == np.datetime64(error.day)
            network.celsius[error.station, error.element][day] = np.nan
    tables = {
        extreme: scale_of("temperature", unit).from_base(
            np.column_stack([network.series(name, extreme) for name in sources + targets])
        )
        for extreme in extremes
    }
    rng = np.random.default_rng(seed)
    tests: list[SampleTest] = []
    fitted, left_out, skipped = [], [], []
    for season in GROUPINGS[by]:
        days = population = in_period & np.isin(month_of(network.days), season.months)
        if not days.any():
            continue
        if sample is not None:
            days = _drawn(population, np.hstack(list(tables.values())), sample, rng, season)
            tests += _tests(tables, days, population, sources + targets, season)
        for extreme, table in tables.items():
            for column, station in enumerate(
                tracked(targets, f"stations, {season.name} {extreme}"), len(sources)
            ):
                y, x = table[days, column], table[days, : len(sources)]
                offered = [n for n, name in enumerate(sources) if name != station]
                rows, kept = complete_cases(y, x[:, offered], _LEAST_SHARE_COMPLETE, FEWEST_DAYS)
                usable = [offered[n] for n in kept]
                if rows.sum() < FEWEST_DAYS or not usable or np.ptp(y[rows]) == 0:
                    skipped.append(f"{station} {season.name} {extreme}")
                    continue
                left_out += [sources[n] for n in sorted({*offered} - {*usable})]
                names = [sources[n] for n in usable]
                fitted.append(_screen(y[rows], x[rows][:, usable], names, station, extreme, season))
    if not fitted:
        raise InputError(
            f"no predictand varies over {FEWEST_DAYS} days of a season shared with a predictor"
        )
    used = network.days[in_period]
    equations = NeighborEquations(unit, str(used[0]), str(used[-1]), tuple(e for e, _ in fitted))
    notices = (
        *network.notices,
        *checks.gross_error_notices(gross, unit, dropped=drop_gross_errors),
        *checks.turning_notices(equations.equations),
        *_notices(left_out, skipped, tests),
    )
    points = tuple(p for _, p in fitted)
    return NeighborDerivation(equations, points, tuple(tests), notices, tuple(gross))


def _gross_errors(
    network: Network, stations: list[str], element: str, in_period: Mask, unit: str
) -> Iterator[GrossError]:
    days, scale = network.days[in_period], scale_of("temperature", unit)
    celsius = np.column_stack([network.series(name, element)[in_period] for name in stations])
    wrong, expected = checks.gross_errors(celsius, days)
    for column, row in np.argwhere(wrong.T):
        value, likely = scale.from_base(np.array([celsius[row, column], expected[row, column]]))
        yield GrossError(stations[column], element, str(days[row]), float(value), float(likely))


def _roles(
    network: Network, predictors: Sequence[str], predictands: Sequence[str]
) -> tuple[list[str], list[str]]:
    """An empty list means all the other stations; two empty lists, each station from the rest."""
    sources, targets = (
        list(dict.fromkeys(map(network.need, [names] if isinstance(names, str) else names)))
        for names in (predictors, predictands)
    )
    rest = [name for name in network.stations if name not in sources + targets]
    if len(network.stations) < 2 or not ((sources or rest) and (targets or rest)):
        raise InputError("a predictor and a predictand are needed; give the data of more stations")
    return sources or rest, targets or rest


def _drawn(
    population: Mask, table: Array, size: int, rng: np.random.Generator, season: Season
) -> Mask:
    """The same random days for every station: from those with nothing missing, if enough are."""
    complete = population & np.isfinite(table).all(axis=1)
    pool = np.flatnonzero(complete if complete.sum() >= size else population)
    if not FEWEST_DAYS <= size <= len(pool):
        cause = f"{season.name} has {len(pool)} days, and a sample needs {FEWEST_DAYS} or more"
        raise InputError(f"a sample of {size} days cannot be drawn: {cause}")
    return np.isin(np.arange(len(population)), rng.choice(pool, size, replace=False))


def _tests(
    tables: dict[str, Array], days: Mask, population: Mask, names: list[str], season: Season
) -> Iterator[SampleTest]:
    from scipy import stats

    for extreme, table in tables.items():
        for station, column in dict(zip(names, table.T, strict=True)).items():
            drawn = column[days & np.isfinite(column)]
            if len(drawn) > 1 and np.ptp(drawn) > 0:
                mean = float(np.nanmean(column[population]))
                chance = float(stats.ttest_1samp(drawn, mean).pvalue)
                yield SampleTest(station, extreme, season.name, float(drawn.mean()), mean, chance)


def _screen(
    y: Array, x: Array, names: list[str], station: str, element: str, season: Season
) -> tuple[NeighborEquation, Array]:
    """Add the best remaining station until none is left, then keep the best step."""
    total = y.var(ddof=1)  # equation 4
    weights = 1 - _cubics(x, y).variance / total  # equation 2
    chosen: list[int] = []
    left, steps = list(range(len(names))), []
    while left:
        sums = weights[chosen].sum() + weights[left]
        weighted = (x[:, chosen] @ weights[chosen])[:, None] + x[:, left] * weights[left]
        candidates = weighted / np.where(sums == 0, np.inf, sums)
        fits = _cubics(candidates, y)
        best = int(fits.variance.argmin())
        chosen.append(left.pop(best))
        steps.append((candidates[:, best], _Cubics(*(part[best] for part in fits))))
    # Steps are compared to the five places that the 1979 program printed.
    count = int(np.argmax([round(float(1 - fit.variance / total), 5) for _, fit in steps])) + 1
    predictor, fit = steps[count - 1]
    equation = NeighborEquation(
        station,
        element,
        season.name,
        season.months,
        predictors=tuple(names[n] for n in chosen[:count]),
        weights=tuple(weights[chosen[:count]].tolist()),
        centre=float(fit.centre),
        spread=float(fit.spread),
        cubic=tuple(fit.cubic.tolist()),
        lowest=float(predictor.min()),
        highest=float(predictor.max()),
        days=len(y),
        mean=float(y.mean()),
        reduction_of_variance=float(1 - fit.variance / total),
        standard_error=float(np.sqrt(fit.variance)),
    )
    return equation, np.stack([predictor, y])


def _cubics(x: Array, y: Array) -> _Cubics:
    """Least squares on each column of `x`, standardised first so that no digits cancel."""
    centre, spread = x.mean(axis=0), x.std(axis=0)
    spread = np.where(spread > 1e-9, spread, 1.0)
    z = ((x - centre) / spread).T
    powers = np.stack([np.ones_like(z), z, z * z, z * z * z], axis=1)
    inverse = np.linalg.pinv(powers @ powers.transpose(0, 2, 1), rcond=1e-12, hermitian=True)
    cubic = (inverse @ (powers @ y)[..., None])[..., 0]
    residuals = y - (cubic[:, None, :] @ powers)[:, 0]
    return _Cubics(centre, spread, cubic, (residuals**2).sum(axis=1) / (len(y) - 4))


def _notices(left_out: list[str], skipped: list[str], tests: list[SampleTest]) -> Iterator[Notice]:
    if left_out:
        names = ", ".join(dict.fromkeys(left_out))
        message = f"constant, or missing too often, and so not offered to some equations: {names}"
        yield Notice("predictor-left-out", len(left_out), message)
    if skipped:
        message = f"too few days, or no variation, for {counted(len(skipped), 'equation')}"
        yield Notice("no-equation", len(skipped), f"{message}, first {skipped[0]}")
    if failed := sum(not test.passed for test in tests):
        message = (
            f"{failed} of {len(tests)} sample means differ from their population's at the "
            f"{SIGNIFICANCE} level; chance alone gives about {SIGNIFICANCE * len(tests):.0f}"
        )
        yield Notice("sample-differs", failed, message)
