"""The test of independence and the error budget, against EQUIL, EQUILS and direct solutions."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import port
from port.core.bundled import FIXTURES
from port.methods.equilibrium.independence import independent_inputs

MIAMI = FIXTURES / "miami.tm2.gz"
BOTH = {"hours": [2, 12], "independence": True, "error_budget": True}
TWO_KNOTS = 2.30156


@pytest.fixture(scope="module")
def weather():
    return port.read_hourly(MIAMI)


@pytest.fixture(scope="module")
def site(weather):
    return port.site_equilibrium(weather, **BOTH)


def solved(site, **changed):
    return port.report_equilibrium(**site.inputs | changed).equilibrium


def test_the_slopes_are_those_of_equils():
    """Half of A1PRME, added to DA, turns the listing's clear-sky factor into the text's."""
    deck = {"TA1": 62, "DTA": 11, "TA2": 84, "W1": 5, "DW": 5, "W2": 15}
    rows = port.run_equils(deck | {"TMERR": 1e-6, "DA": 0.475}, machine="ieee").cases[0].columns
    inputs = (rows[name] for name in ("TA", "RH", "W", "CC", "HS"))
    ours = port.report_equilibrium(*inputs, elevation=60, extraterrestrial=3000).sensitivities
    for name, theirs in (("air", "TA"), ("humidity", "RH"), ("wind", "W"), ("solar", "HS")):
        assert ours[name] == pytest.approx(rows[f"dE_d{theirs}"], rel=0.1, abs=0)


def test_an_interaction_is_the_second_difference_of_e(site):
    def stepped(values):
        return values + np.where(values > values.max() - values.std(), -1, 1) * values.std()

    wind, sun = stepped(site.inputs["wind"]), site.inputs["solar"]
    sun = np.where(site.times.astype("datetime64[h]").astype(int) % 24 == 2, 0, stepped(sun))
    alone = solved(site, wind=wind) - solved(site)
    together = solved(site, wind=wind, solar=sun) - solved(site, solar=sun)
    sizes = [np.abs(each).mean() for each in (alone, together, together - alone)]
    row = site.to_frame("independence").set_index(["input", "other"]).loc["wind", "solar"]
    assert [row.alone_f, row.together_f, row.difference_f] == pytest.approx(sizes)
    assert (row.step, row.share) == pytest.approx((site.inputs["wind"].std(), sizes[2] / sizes[0]))
    assert len(site.interactions) == 20


def test_only_an_input_that_was_tested_and_adds_is_independent(weather, site):
    assert "wind" not in independent_inputs(site.interactions)
    adding = [replace(e, share=0.09) if e.input == "wind" else e for e in site.interactions]
    assert "wind" in independent_inputs(adding)
    one_hour = {"start": str(site.times[1])[:10], "end": str(site.times[1])[:10], "hours": 12}
    unvarying = port.site_equilibrium(weather, independence=True, **one_hour).interactions
    assert all(np.isnan(each.share) for each in unvarying)
    assert independent_inputs(unvarying) == []


def test_the_budget_takes_the_worse_way_and_no_impossible_weather(site):
    wind, terms = site.inputs["wind"], site.to_frame("error_budget").set_index("input")
    assert terms.input_error[:5].tolist() == pytest.approx([5, 5, TWO_KNOTS, 5, 250], rel=1e-5)
    ways = (solved(site, wind=(wind + step).clip(0)) for step in (-TWO_KNOTS, TWO_KNOTS))
    error = np.abs(np.array(list(ways)) - solved(site)).max(axis=0)
    assert wind.min() < TWO_KNOTS
    assert terms.median_f["wind"] == pytest.approx(np.median(error[wind >= 3]), rel=1e-4)
    assert terms.light_wind_greatest_f["wind"] == pytest.approx(error[wind < 3].max(), rel=1e-4)
    assert terms.greatest_f["total"] == site.to_frame().equilibrium_error_f[wind >= 3].max()
    slopes = np.abs(solved(site, air=site.inputs["air"] + 1e-3) - solved(site)) / 1e-3
    assert terms.steepest_slope_f["air"] == pytest.approx(slopes.max(), rel=0.01)
    assert terms.within_table_8["air"] == pytest.approx((slopes <= 1).mean(), abs=0.01)


@pytest.mark.parametrize("model", ["report", "edinger"])
def test_small_errors_are_the_slopes_times_their_sizes(weather, model):
    errors = {"air": 0.01, "humidity": 0.02, "wind": 0.001, "solar": 0.1}
    errors |= {"cloud": 0} if model == "report" else {}
    site = port.site_equilibrium(
        weather, model=model, hours=12, error_budget=True, input_errors=errors
    )
    linear = sum(np.abs(site.balance.sensitivities[name]) * size for name, size in errors.items())
    assert site.hourly_error == pytest.approx(linear, rel=0.02)


def test_si_is_the_same_result_in_other_units(weather, site):
    errors = {"air": 5 / 1.8, "wind": 2 * 1852 / 3600}
    si = port.site_equilibrium(weather, units="si", input_errors=errors, **BOTH)
    assert si.hourly_error == pytest.approx(site.hourly_error / 1.8)
    for ours, theirs in zip(si.interactions, site.interactions, strict=True):
        assert (ours.alone, ours.share) == pytest.approx((theirs.alone / 1.8, theirs.share))
    terms = si.to_frame("error_budget").set_index("input")
    assert terms.table_8_slope_c[["air", "humidity"]].tolist() == pytest.approx([1, 0.8 / 1.8])
    assert terms.input_error["solar"] == pytest.approx(32.86, abs=0.01)


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"input_errors": {"air": 1}, "error_budget": False}, "give error_budget=True too"),
        ({"input_errors": {"rain": 1}}, "give errors of air, humidity, wind, cloud or solar"),
        (
            {"input_errors": {"cloud": 1}, "model": "edinger"},
            "give errors of air, humidity, wind or solar",
        ),
        ({"input_errors": {"air": -1}}, "a number from 0 up"),
        ({"input_errors": {"air": float("nan")}}, "a number from 0 up"),
        ({"input_errors": 5}, "a dict like"),
        ({"independence": "yes"}, "True or False"),
    ],
)
def test_arguments_are_refused(wrong, cause):
    with pytest.raises(port.InputError, match=cause):
        port.site_equilibrium(MIAMI, **BOTH | wrong)


def test_neither_is_made_unless_it_is_asked_for(weather):
    plain = port.site_equilibrium(weather, hours=12)
    assert "equilibrium_error_f" not in plain.to_frame()
    for kind in ("independence", "error_budget"):
        with pytest.raises(port.InputError, match=f"{kind}=True"):
            plain.to_frame(kind)


@pytest.mark.slow
def test_the_command_gives_the_functions_numbers(wxport, site):
    options = "--hours", "2,12", "--independence", "--error-budget"
    found = json.loads(wxport("equilibrium", MIAMI, *options, "--json", "--csv", "h.csv").stdout)
    total, pair = site.error_budget[-1], site.interactions[0]
    assert found["error_budget"]["terms"][-1]["median"] == total.median
    assert found["error_budget"]["within_reports_greatest"] == (site.hourly_error <= 10).mean()
    assert found["independence"]["interactions"][0]["share"] == pair.share
    np.testing.assert_allclose(
        pd.read_csv("h.csv").equilibrium_error_f, site.hourly_error, atol=1e-4
    )
    rows = [line.split() for line in wxport("equilibrium", MIAMI, *options).stdout.splitlines()]
    assert ["total", f"{total.median:.1f}", f"{total.greatest:.1f}"] in [row[:3] for row in rows]
    assert [f"{pair.alone:.2f}", "-", f"{pair.share:.1%}"] in [row[3:6] for row in rows]
    wxport("equilibrium", MIAMI, MIAMI, *options, "--csv", "sites.csv")
    row = pd.read_csv("sites.csv").iloc[1]
    assert row.median_error_f == pytest.approx(np.median(site.hourly_error), abs=0.005)
    assert row.independent_inputs == (" ".join(independent_inputs(site.interactions)) or "none")
    for text in ("air", "air=1,air=2", "air=warm"):
        assert wxport("equilibrium", MIAMI, *options, "--input-errors", text).exit_code == 2
