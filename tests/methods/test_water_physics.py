"""The fluxes, and the layer that they drive."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from port import Pond
from port.methods.water import fluxes
from port.methods.water.basin import CAPACITY, FUSION
from port.methods.water.layer import Forcing, Layer

HOURS = np.arange(365 * 24)


def losses(water, air, vapour, wind, function):
    lightness = fluxes.virtual(air, vapour)
    return fluxes.losses(
        water, air, vapour, lightness, wind, fluxes.WIND_FUNCTIONS[function].of_number
    )[:3]


def climate(mean):
    """A synthetic year with seasons, days, calms and gales."""
    rng = np.random.default_rng(3)
    season = -np.cos(2 * np.pi * HOURS / len(HOURS))
    day = -np.cos(2 * np.pi * HOURS / 24)
    air = mean + 15 * season + 4 * day + np.repeat(rng.normal(0, 4, 365), 24)
    solar = np.maximum(day, 0) * (550 + 350 * season)
    wind = np.maximum(rng.gamma(2, 2, len(HOURS)) - 1, 0)
    longwave = 0.97 * fluxes.sky_longwave(air, np.repeat(rng.uniform(0, 10, 365), 24))
    return Forcing(air, 0.7 * fluxes.saturation(air), wind, solar, longwave)


@pytest.mark.parametrize(
    ("function", "wind", "expected"),
    [
        ("ryan-harleman", 0, (529.86, 342.99, 42.68)),
        ("ryan-harleman", 3, (529.86, 825.72, 102.74)),
        ("edinger", 0, (529.86, 347.50, 43.24)),
        ("edinger", 3, (529.86, 503.88, 62.70)),
    ],
)
def test_the_losses_are_those_of_ce_qual_w2(function, wind, expected):
    found = losses(40.0, 30.0, fluxes.saturation(20.0), wind, function)
    assert found == pytest.approx(expected, abs=0.03)


def test_the_sky_has_a_formula_for_warm_air_and_one_for_cold():
    found = fluxes.sky_longwave(np.array([26.85, 0.0]), np.array([10.0, 0.0]))
    assert found == pytest.approx([5.31e-13 * 300**6 * 1.17, 5.62e-8 * 273.15**4 * 0.739])


@pytest.mark.parametrize("function", fluxes.WIND_FUNCTIONS)
def test_the_heat_gained_is_the_sum_of_the_fluxes(function):
    spring = climate(20).part(slice(60 * 24, 200 * 24))
    layer = Layer(Pond(8), function, load=100)
    run = layer.run(spring, layer.heat_at(2))
    hours = zip(run.water, spring.air, spring.vapour, spring.wind, strict=True)
    lost = np.array([losses(*hour, function) for hour in hours])
    gained = (0.94 * spring.solar + spring.longwave + 100 - lost.sum(axis=1)).sum() * 3600
    last = (3 * run.water[-1] - run.water[-2]) / 2
    grid = np.linspace(2, last, 2000)
    depths = np.maximum(8 * np.exp(-np.maximum(grid - 4, 0) / 25), 2)
    assert gained == pytest.approx(CAPACITY * np.trapezoid(depths, grid), rel=0.005)
    assert run.evaporation.sum() == pytest.approx(lost[:, 1].sum() * 3600 / 2.44e6, rel=0.01)


def test_the_steps_follow_an_independent_solver():
    days = climate(20).part(slice(4000, 4072))

    def warming(seconds, water):
        air, vapour, wind, solar, longwave = (each[min(int(seconds // 3600), 71)] for each in days)
        net = 0.94 * solar + longwave - sum(losses(water[0], air, vapour, wind, "ryan-harleman"))
        return [net / (CAPACITY * 0.5)]

    ends = np.arange(1, 73) * 3600
    exact = solve_ivp(warming, (0, ends[-1]), [10], t_eval=ends, max_step=120, rtol=1e-7).y[0]
    layer = Layer(Pond(0.5), "ryan-harleman")
    assert layer.run(days, layer.heat_at(10)).heat / (CAPACITY * 0.5) == pytest.approx(
        exact, abs=0.03
    )


@pytest.mark.parametrize("depth", [0.1, 0.5, 2, 12])
@pytest.mark.parametrize(("mean", "load"), [(2, 0), (12, 600)])
def test_a_halved_step_changes_no_daily_mean(depth, mean, load):
    one, two = (
        Layer(Pond(depth), "ryan-harleman", load, steps).run(climate(mean), 0.0).water
        for steps in (1, 2)
    )
    assert np.abs((one - two).reshape(-1, 24).mean(axis=1)).max() < 0.05


def test_ice_takes_its_latent_heat_to_melt():
    """The air is saturated at 0 C and the sky balances the surface, so only the load acts."""
    steady = Forcing(
        *(np.full(300, v) for v in (0, fluxes.saturation(0.0), 2, 0, 5.51e-8 * 273.15**4))
    )
    run = Layer(Pond(2), "edinger", load=100).run(steady, -0.2 * FUSION)
    assert (run.ice > 0).sum() == pytest.approx(0.2 * 917 * 333_500 / 100 / 3600, abs=1)
    assert not run.water[run.ice > 0].any()
    assert run.water[-1] > 1


def test_a_long_winter_gives_ice_of_a_real_thickness_that_delays_the_spring():
    year = climate(-2)
    layer = Layer(Pond(3), "ryan-harleman")
    run = layer.run(year, layer.spun_up(year))
    assert 0.4 < run.ice.max() < 1.5
    assert run.ice[0] > 0  # the spin-up carried the autumn's ice over
    assert not run.ice[200 * 24 : 240 * 24].any()
    brighter = Layer(Pond(3, ice_sunlight_factor=1.3), "ryan-harleman")
    assert (brighter.run(year, run.heat[0]).ice > 0).sum() < (run.ice > 0).sum() - 48
