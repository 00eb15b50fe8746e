"""THERMOS, PORTP and SOLR: against the compiled listings, and their warnings and results."""

import lzma
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from notices import warned
from random_decks import temps_deck
from scipy import stats
from synthetic_tapes import STATION, at_noon, steady

import port
from port.core.bundled import FIXTURES, GOLDEN
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.deck280 import write_deck280
from port.weather.tapes.tdf14 import write_tdf14

MIAMI = {name: FIXTURES / f"miami.{name}.gz" for name in ("tdf14", "deck144", "deck280")}
TAPES = {
    "complete": "--seed 1",
    "gappy": "--seed 2 --missing 0.15 --years 3",
    "cold": "--seed 3 --missing 0.03 --climate cold --start 1953-01",
}
SEEDS_A_TAPE = 35


def thermos(hours=None, solar=None, *, cases=(), **deck):
    hours = hours or steady()
    first = {"ISURF": STATION, "ISLST": STATION, "IYEAR": 1, "IPTN": 1} | deck
    return port.run_thermos([first, *cases], write_tdf14(hours), write_deck280(solar or hours))


def portp(hours, **deck):
    return port.run_portp({"IPTN": 3, "NHIST": (1, 2, 3), **deck}, write_deck144(hours))


@pytest.mark.slow
@pytest.mark.parametrize("kind", TAPES)
def test_all_three_print_what_the_compiled_listings_print(kind, reference, compiled, tmp_path):
    script = reference / "thermos" / "make_tapes.py"
    subprocess.run([sys.executable, script, *TAPES[kind].split(), "--out", tmp_path], check=True)
    shutil.copy(tmp_path / "deck280.txt", tmp_path / "fort.13")
    solr = port.run_solr(tmp_path / "deck280.txt", machine="ieee")
    assert solr.listing.asa == compiled("solr", cwd=tmp_path)
    assert solr.tape == (tmp_path / "fort.12").read_bytes()
    (tmp_path / "fort.12").replace(tmp_path / "fort.13")
    first = list(TAPES).index(kind) * SEEDS_A_TAPE
    seeds = range(first, first + SEEDS_A_TAPE)
    surface = shutil.copy(tmp_path / "tdf14.txt", tmp_path / "fort.12")
    for deck in map(temps_deck, seeds):
        ours = port.run_thermos(deck.encode(), surface, solr.tape, machine="ieee")
        assert ours.listing.asa == compiled("thermos", deck, tmp_path), deck
    shutil.copy(tmp_path / "deck144.txt", surface)
    for deck in (temps_deck(seed, portp=True) for seed in seeds):
        ours = port.run_portp(deck.encode(), surface, machine="ieee")
        assert ours.listing.asa == compiled("portp", deck, tmp_path), deck


@pytest.mark.slow
@pytest.mark.parametrize("name", ["albany-1988", "allentown-1992", "pittsburgh-1964"])
def test_portp_on_real_cards(name, weather, compiled, tmp_path):
    tape = weather / "hourly" / "old-layouts" / f"cd144-{name}.dat.xz"
    (tmp_path / "fort.12").write_bytes(lzma.decompress(tape.read_bytes()).rstrip(b"\x1a"))
    for seed in range(12):
        deck = temps_deck(seed, portp=True, first_year=int(name[-2:]))
        ours = port.run_portp(deck.encode(), tape, machine="ieee")
        assert ours.listing.asa == compiled("portp", deck, tmp_path), deck


def test_the_examples_print_the_kept_compiled_listings(wxport):
    runs = {
        "solr": [MIAMI["deck280"], "-o", "solar"],
        "thermos": [
            FIXTURES / "miami_thermos.nml",
            "--surface",
            MIAMI["tdf14"],
            "--solar",
            "solar",
        ],
        "portp": [FIXTURES / "miami_portp.nml", "--surface", MIAMI["deck144"]],
    }
    for program, arguments in runs.items():
        done = wxport(program, *arguments, "--machine", "ieee", "--asa")
        assert done.exit_code == 0
        assert done.stdout == (GOLDEN / "compiled" / f"miami.{program}.txt").read_text(
            encoding="utf-8"
        )


def test_a_raw_solar_tape_is_as_good_as_solrs():
    deck = FIXTURES / "miami_thermos.nml"
    converted = port.run_thermos(deck, MIAMI["tdf14"], port.run_solr(MIAMI["deck280"]).tape)
    assert port.run_thermos(deck, MIAMI["tdf14"], MIAMI["deck280"]).listing == converted.listing


@pytest.mark.parametrize("machine", ["ibm360", "ieee"])
def test_statistics_agree_with_scipy(machine):
    deck = [{"IPTN": 3, "NHIST": (1, 2, 3, 4)}, {"IPTN": 4, "IINT": 5, "IDPT": (1, 2, 3)}]
    ranked, fitted = port.run_portp(deck, MIAMI["deck144"], machine=machine).cases
    data = ranked.independence.data
    for pair in ranked.independence.pairs:
        judge = stats.spearmanr(data[:, pair.first - 1], data[:, pair.second - 1])
        assert pair.rs == pytest.approx(judge.statistic, abs=2e-4)
        assert abs(pair.t) == pytest.approx(stats.t.isf(judge.pvalue / 2, 366), abs=0.01)
    friedman = stats.friedmanchisquare(*data).statistic
    assert ranked.independence.chi_square == pytest.approx(friedman, rel=1e-3)
    for fit, column in zip(fitted.fits, data.T, strict=True):
        mean, deviation = column[::5].mean(), column[::5].std(ddof=1)
        assert (fit.mean, fit.standard_deviation) == pytest.approx((mean, deviation), rel=1e-3)
        tested = np.delete(column, np.s_[::5])
        laws = stats.norm(mean, deviation), stats.expon(mean - deviation, deviation)
        for test, law in zip(fit.tests, [*laws, stats.cauchy(mean, deviation)], strict=True):
            z = stats.kstest(tested, law.cdf).statistic * len(tested) ** 0.5
            assert test.z == pytest.approx(z, rel=1e-3)
            assert test.probability == pytest.approx(stats.kstwobign.sf(test.z), abs=1e-5)


def test_usedst_is_the_callers_function():
    deck = {"IPTN": 4, "NHIST": 2, "IINT": 5, "IDPT": (1, 5)}
    result = port.run_portp(deck, MIAMI["deck144"], usedst=stats.norm.cdf)
    built_in, own = result.cases[0].fits[0].tests
    assert own.z == pytest.approx(built_in.z, abs=1e-4)
    assert warned(port.run_portp(deck, MIAMI["deck144"]))["dummy-distribution"] == 1
    with pytest.raises(port.InputError, match="not from 0 to 1"):
        port.run_portp(deck, MIAMI["deck144"], usedst=lambda x, mean, deviation: x)


def test_the_result_holds_the_numbers():
    plots, classes = thermos(cases=[{"IPTN": 2, "NHIST": (2, 3, 0), "MHIST": (10, 20)}]).cases
    assert plots.points == plots.histograms["TA"][70] == plots.histograms["W"][7] == 368
    assert plots.histograms["E"][int(plots.equilibrium[0])] == 368
    assert classes.tables.joint[7, 2] == classes.tables.pairs[0].counts[2, 7] == 368
    assert classes.tables.mean_class == 8


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"wind": at_noon(0, 8)}, "calms-dropped"),
        ({"wind": at_noon(1, 8), "temperature": 100}, "hot-e-dropped"),
        ({"humidity": at_noon(100, 50)}, "saturated-dropped"),
        ({"temperature": at_noon(-5, 70)}, "air-dropped"),
        ({"temperature": at_noon(0, 70)}, "negative-root"),
        ({"extraterrestrial": at_noon(np.nan, 100)}, "no-extraterrestrial"),
        ({"radiation": at_noon(np.nan, 605)}, "no-radiation"),
        ({"radiation": at_noon(600, 605)}, "langleys-low"),
    ],
)
def test_a_defect_is_counted_only_where_it_acts(changes, code):
    assert warned(thermos(steady(**changes)))[code] == 92
    assert code not in warned(thermos())


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"temperature": at_noon(105, 70)}, "hundreds-misread"),
        ({"temperature": at_noon(-4, 70)}, "below-zero-missing"),
        ({"humidity": at_noon(np.nan, 50)}, "blank-humidity"),
        ({"wind": at_noon(112, 8)}, "wind-negative"),
    ],
)
def test_portps_defects_are_counted(changes, code):
    assert warned(portp(steady(**changes)))[code] == 92
    assert code not in warned(portp(steady()))


def test_105_is_read_as_15():
    assert set(portp(steady(temperature=105)).cases[0].independence.data[:, 1]) == {15}


@pytest.mark.slow
def test_defects_of_the_window_and_the_options_are_counted():
    assert warned(portp(steady(), MHOUR=0, NHOUR=23))["stopped-at-1000"] == 92 * 24 - 1000
    assert warned(thermos(steady("1960-06-01")))["first-day-lost"] == 1
    assert warned(thermos(IYEAR=2))["calendar-years"] == 3
    assert warned(thermos(solar=steady(after_last="1960-08-22")))["solar-ended"] == 10
    assert warned(thermos(IPTN=2, NHIST=2, MHIST=5))["one-variable"] == 368
    assert warned(thermos(IPTN=4, NHIST=2, IINT=10))["iint-aliased"] == 2
    assert warned(thermos(cases=[{"IPTN": 3, "NHIST": (2, 3, 4, 5)}]))["no-such-variable"] == 1
    assert warned(thermos(MNTH1=8, MNTH2=6))["no-points"] == 1
    decade = steady("1952", "1957")
    wide = {"MNTH1": 1, "MNTH2": 12, "MHOUR": 0, "NHOUR": 23, "IYEAR": 5}
    assert "count-wraps" in warned(portp(decade, IPTN=2, MHIST=(5, 5, 5), **wide))


def test_a_station_mismatch_prints_the_message_and_exits_2(wxport):
    done = wxport("thermos", FIXTURES / "figure_a1.nml", "--surface", MIAMI["tdf14"])
    assert done.exit_code == 2
    assert "STATION NUMBER ON TAPE IS  12839 INPUT IS  14739" in done.stdout
    assert "set ISURF=12839" in done.stderr


def test_a_case_without_its_solar_tape_exits_2(wxport):
    done = wxport("thermos", FIXTURES / "miami_thermos.nml", "--surface", MIAMI["tdf14"])
    assert (done.exit_code, "SOLAR DATA ENDED" in done.stdout) == (2, True)
    assert "--solar" in done.stderr


@pytest.mark.parametrize(
    ("deck", "cause"),
    [
        ("NHIST=2", "IPTN is 0"),
        ("IPTN=1, IYAR=1962", "last two digits"),
        ("IPTN=1, NHOUR=1400", "NHOUR is 1400"),
        ("IPTN=1, WSMULT=1.", "did you mean WMULT"),
    ],
)
def test_a_senseless_deck_is_refused(wxport, deck, cause):
    done = wxport("thermos", "--surface", MIAMI["tdf14"], stdin=f"&TEMPS {deck} &END")
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr


def test_solr_stops_on_an_unpadded_month_and_writes_nothing(wxport):
    lines = write_deck280(steady("1960-06", "1960-08")).splitlines(keepends=True)
    Path("tape").write_bytes(b"".join(lines[:30] + lines[31:]))
    done = wxport("solr", "tape", "-o", "out")
    assert (done.exit_code, done.stdout.split()) == (2, ["7", "60", "6", "31", "1"])
    assert "record 31" in done.stderr
    assert not Path("out").exists()


def test_only_solr_is_held_to_its_eleven_years():
    hours = steady("1975-05-31", "1975-09-01")
    with pytest.raises(port.InputError, match="outside July 1952 to June 1963"):
        port.run_solr(write_deck280(hours))
    assert thermos(hours).cases[0].points == 368
