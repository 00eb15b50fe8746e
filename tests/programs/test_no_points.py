"""A case that finds no points says why, and its mend works."""

import numpy as np
import pytest
from synthetic_tapes import STATION, at_noon, steady

import port
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.deck280 import write_deck280
from port.weather.tapes.tdf14 import write_tdf14

DECK = {"ISURF": STATION, "ISLST": STATION, "IYEAR": 1, "IPTN": 3, "NHIST": (1, 2, 0)}
NOON_ONLY = {name: at_noon(8, np.nan) for name in ("wind", "temperature", "humidity", "cloud")}


def thermos(hours, solar=None, **deck):
    return port.run_thermos(DECK | deck, write_tdf14(hours), write_deck280(solar or hours))


def portp(hours, **deck):
    return port.run_portp(DECK | deck, write_deck144(hours))


def why(result):
    return " ".join(
        str(each) for each in result.warnings if each.code in ("no-points", "no-values")
    )


@pytest.mark.slow
@pytest.mark.parametrize("run", [thermos, portp])
@pytest.mark.parametrize("iptn", [1, 2, 3, 4])
@pytest.mark.parametrize(
    ("hours", "fault", "reason", "mend"),
    [
        (steady(), {"IYAR": 52}, "the data have year 60; set IYAR=60", {"IYAR": 60}),
        (steady(), {"IYEAR": 0}, "IYEAR is 0", {"IYEAR": 1}),
        (steady(), {"MNTH1": 8, "MNTH2": 6}, "cannot wrap past December", {"MNTH2": 12}),
        (steady(), {"MNTH1": 1, "MNTH2": 2}, "cover months 5 to 8", {"MNTH2": 6}),
        (steady("1959-12-01"), {}, "set IYEAR=2", {"IYEAR": 2}),
    ],
)
def test_the_window(run, iptn, hours, fault, reason, mend):
    assert reason in why(run(hours, IPTN=iptn, **fault))
    mended = run(hours, IPTN=iptn, **fault | mend)
    assert mended.cases[0].points
    assert not why(mended)


@pytest.mark.parametrize("run", [thermos, portp])
@pytest.mark.parametrize("iptn", [2, 3, 4])
def test_hours_and_variables_that_the_data_lack(run, iptn):
    assert "which are at hour 12" in why(run(steady(**NOON_ONLY), IPTN=iptn, MHOUR=1, NHOUR=2))
    bare = steady(wind=np.nan, temperature=np.nan)
    assert "no wind or temperature; NHIST can have 3,4" in why(run(bare, IPTN=iptn))
    assert not why(run(bare, IPTN=iptn, NHIST=(3, 4, 0)))


@pytest.mark.parametrize("run", [thermos, portp])
def test_option_3_needs_every_variable(run):
    assert "no wind; take 1 out of NHIST" in why(run(steady(wind=np.nan)))
    apart = steady(wind=at_noon(8, np.nan), temperature=at_noon(np.nan, 70))
    assert "wind and temperature at once" in why(run(apart))


def test_radiation():
    assert "which is at hours 4 to 19" in why(thermos(steady(), IPTN=1, MHOUR=0, NHOUR=2))
    spring = steady("1960-03-01", "1960-04-01")
    assert "no radiation on the window's days" in why(thermos(steady(), spring, IPTN=1))
    assert "assume a value with read_hourly(..., humidity=)" in why(
        thermos(steady(humidity=np.nan), IPTN=1)
    )


def test_days_that_the_program_does_not_reach():
    assert "loses the day that it finds" in why(thermos(steady("1960-06-01", "1960-06-02")))
    assert "cannot wrap past midnight" in why(portp(steady(), MHOUR=22, NHOUR=2))
    backwards = write_deck144(steady("1961-01-01", "1961-01-02")) + write_deck144(steady())
    assert "sort the cards" in why(port.run_portp(DECK | {"IYAR": 60}, backwards))
    assert not why(port.run_portp(DECK | {"IYAR": 60}, backwards, end=1960))


def test_each_case_gets_its_own_reason():
    cases = [DECK | {"IYAR": 52}, {}, {"IYAR": 60}, {"IYEAR": 0}]
    reasons = why(port.run_portp(cases, write_deck144(steady())))
    assert "in 3 cases" in reasons
    assert "In cases 1, 2, IYAR=52" in reasons
    assert "In case 4, IYEAR is 0" in reasons
