"""`reproduce --weather`, and `diff` on the study's tables."""

import gzip
import json
import lzma
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from noaa_files import synthetic_weather, write_ghcnh, write_isd, write_isd_lite, write_samson

import port
from port.archive.published import figures, number
from port.archive.study.folder import read_folder
from port.archive.study.origins import origin
from port.archive.study.rerun import from_weather
from port.archive.study.sites import BOSTON, FRESNO, PORTLAND, site_named
from port.core.bundled import FIXTURES
from port.core.progress import reporting_to
from port.core.units import KNOT

FRESNO_FILE = "hourly/study-sites/fresno-1952-53-temperature.csv.xz"
SIX = [(f"{h} 2", column) for h in ("16-19", "11-14") for column in ("mean", "deviation", "ERR")]
STUDY = ["EPA-3-4", "EPA-5", "EPA-6", "EPA-7", "EPA-captions", "A-14", "A-16", "A-18"]


def cells(comparison):
    return {(value.row, value.column): value for value in comparison.values}


def in_window(weather, name, hours, first="1952-07", last="1953-12"):
    times = weather["times"]
    month, hour = times.astype("datetime64[M]").astype(int) % 12 + 1, times.astype(int) % 24
    kept = (times >= np.datetime64(first)) & (times.astype("datetime64[M]") <= np.datetime64(last))
    return weather[name][kept & np.isin(month, (6, 7, 8)) & np.isin(hour, hours)]


def only(weather, *names):
    return {name: weather[name] for name in ("times", *names)}


def real_fresno(folder, warmer=0.0):
    rows = [
        line.split(",")
        for line in lzma.decompress((folder / FRESNO_FILE).read_bytes()).decode().splitlines()[1:]
    ]
    times = np.array([time[:13].replace(" ", "T") for time, _ in rows], dtype="datetime64[h]")
    celsius = np.array([float(value) for _, value in rows]) + warmer
    return {"times": times + FRESNO.utc_offset, "temperature": 1.8 * celsius + 32}


@pytest.fixture(scope="module")
def two_summers():
    return synthetic_weather(FRESNO, 1952, 1953)


@pytest.mark.slow
@pytest.mark.parametrize("write", [write_isd, write_isd_lite, write_ghcnh])
def test_fresnos_real_temperatures_give_table_6(wxport, weather, write):
    write(Path("noaa"), FRESNO, real_fresno(weather))
    done = wxport("reproduce", "EPA-6", "--weather", "noaa", "--json")
    assert (done.exit_code, done.stderr) == (0, "")
    report = json.loads(done.stdout)
    values = report["figures"][0]["values"]
    assert [(v["row"], v["column"]) for v in values if v["verdict"] == "reproduced"] == SIX
    assert (report["totals"]["computed"], report["computed_by"]) == (6, {"THERMOS": 6})


@pytest.mark.slow
def test_the_same_files_a_degree_warmer_fail(wxport, weather):
    write_isd(Path("noaa"), FRESNO, real_fresno(weather, warmer=1.0))
    done = wxport("reproduce", "EPA-6", "--weather", "noaa")
    assert done.exit_code == 1
    assert len(re.findall(r"2, mean .* \+(?:1\.9|2\.0)\d* .* differs", done.stdout)) == 2
    assert done.stdout.endswith("FAIL: EPA-6.\n")


@pytest.mark.slow
def test_diff_finds_table_6s_six_values_in_the_fresno_printout(wxport, weather):
    options = ["--surface", weather / FRESNO_FILE, "--utc-offset", "-8", "--from", "1952-07"]
    printout = wxport("thermos", FIXTURES / "table_6.nml", *options).stdout
    assert "0.8835E 02" in printout  # for 88.3496, which must not become 88.4
    comparison = port.diff("EPA-6", printout.encode())
    assert [cell for cell, v in cells(comparison).items() if v.verdict == "reproduced"] == SIX
    assert "no result for 30 values" in comparison.warnings[0].message


@pytest.mark.slow
def test_figure_2a_equals_noaas_daily_records(wxport, weather):
    Path("noaa").mkdir()
    daily = weather / "forecast/bart/california_daily.csv.xz"
    Path("noaa", daily.name).write_bytes(daily.read_bytes())
    done = wxport("reproduce", "BART-2a", "--weather", "noaa")
    assert done.exit_code == 0
    assert "52 of the 52 maxima" in done.stdout


def test_a_daily_record_that_disagrees_with_figure_2a_fails(wxport):
    Path("noaa").mkdir()
    rows = "USW00093193,19510615,TMAX,367,,,0,\nUSW00093193,19510619,TMAX,322,,,0,\n"
    Path("noaa/USW00093193.csv").write_text(rows, encoding="ascii")
    done = wxport("reproduce", "BART-2a", "--weather", "noaa")
    assert done.exit_code == 1
    assert "1 of the 2 maxima" in done.stdout
    assert "FAT, 1951-06-19: printed 88, recorded 90" in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    "write",
    [
        write_isd,
        lambda *given: write_isd(*given, usaf=999999),
        write_isd_lite,
        write_ghcnh,
        lambda *given: write_ghcnh(*given, by_year=False),
        lambda folder, *given: write_samson(folder / "extract.txt", *given, surface=True),
    ],
    ids=["ISD", "ISD, early years", "ISD-Lite", "GHCNh", "GHCNh, whole record", "SAMSON"],
)
def test_each_layout_gives_the_studys_own_hours(tmp_path, two_summers, write):
    write(tmp_path / "downloads", FRESNO, two_summers)
    values = cells(port.reproduce("EPA-6", weather=tmp_path)[0])
    for variable, name in ((1, "wind"), (2, "temperature")):
        # THERMOS spends 1 July on lining up the tape, and takes every fifth hour for the mean.
        sample = in_window(two_summers, name, range(16, 20))[4::5]
        assert float(values[f"16-19 {variable}", "mean"].computed) == pytest.approx(
            sample.mean(), abs=1e-3
        )


@pytest.mark.slow
def test_a_table_that_says_its_station_is_found_among_others(tmp_path, two_summers):
    rows = zip(two_summers["times"], two_summers["temperature"], strict=True)
    lines = [
        f"{s},{time}:00,{air + more}"
        for time, air in rows
        for s, more in (("KFAT", 0), ("KSFO", 9))
    ]
    text = "\n".join(["station,time,air_temperature_f", *lines])
    (tmp_path / "export.csv").write_text(text, encoding="ascii")
    mean = cells(port.reproduce("EPA-6", weather=tmp_path)[0])["11-14 2", "mean"].computed
    expected = in_window(two_summers, "temperature", range(11, 15))[4::5].mean()
    assert float(mean) == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("text", "site"),
    [
        ("72389093193", FRESNO),
        ("USW00014739", BOSTON),
        ("94701", BOSTON),
        ("pdx.csv", PORTLAND),
        ("PORTLAND ME 14764", None),
        ("724940-23234", None),
        ("fatal", None),
    ],
)
def test_stations_are_known_by_number_code_or_city(text, site):
    assert site_named(text) is site


@pytest.mark.parametrize(
    ("offset", "verdict"), [(0.0, "reproduced"), (0.5, "close"), (-0.5, "close"), (1.0, "differs")]
)
def test_the_rule_parts_equal_close_and_differing(tmp_path, two_summers, offset, verdict):
    write_isd_lite(tmp_path, FRESNO, only(two_summers, "temperature"))
    mean = in_window(two_summers, "temperature", range(16, 20))[4::5].mean()
    table, cell = figures()["EPA-6"], ("16-19 2", "mean")
    printed = replace(
        table, scan=table.scan | {cell: f"{mean + offset:.1f}"}
    )  # its deviation is 8.5
    value = from_weather([printed], read_folder(tmp_path), "ibm360")["EPA-6"][cell]
    assert value.verdict == verdict
    if offset:
        assert value.difference == pytest.approx(-offset, abs=0.05)
        assert "rounded and recoded" in value.reason


@pytest.mark.slow
def test_each_missing_value_says_what_it_needs(tmp_path, two_summers):
    gappy = only(two_summers, "temperature", "humidity", "wind")
    gappy["wind"] = np.where(np.arange(len(gappy["wind"])) % 3, np.nan, gappy["wind"])
    write_isd(tmp_path, FRESNO, gappy)
    table_4, table_5 = map(cells, port.reproduce("EPA-3-4", "EPA-5", weather=tmp_path))
    assert table_4["Fresno 11-14 2", "2-3"].basis == "computed"
    assert table_4["Fresno 11-14 2", "2-4"].reason == "Needs Fresno's sky cover of 1952-53."
    assert "wind (the files have 25% of the hours)" in table_4["Fresno 11-14 2", "1-2"].reason
    assert table_4["Fresno 11-14 10", "2-3"].verdict == "needs weather"
    assert "Portland's wind and temperature of 1963" in table_5["6-8 11-14", "1-2"].reason
    assert table_5["6-8 11-14", "points"].verdict == "reproduced"


@pytest.mark.slow
def test_radiation_is_judged_only_where_it_was_measured(tmp_path, two_summers):
    from scipy.stats import spearmanr

    write_isd_lite(tmp_path, FRESNO, two_summers)
    table_4, table_7 = map(cells, port.reproduce("EPA-4", "EPA-7", weather=tmp_path))
    estimated = table_4["Fresno 11-14 2", "2-5"]
    assert (estimated.verdict, bool(estimated.computed)) == ("needs weather", True)
    assert "radiation is estimated" in table_7["Fresno", "16-19, 2 years"].reason
    write_samson(tmp_path / "sun.sam", FRESNO, two_summers)
    table_4 = cells(port.reproduce("EPA-4", weather=tmp_path)[0])
    air, sun = (in_window(two_summers, n, range(11, 15))[4:] for n in ("temperature", "radiation"))
    measured = table_4["Fresno 11-14 2", "2-5"]
    assert float(number(measured.computed)) == pytest.approx(
        spearmanr(air, sun).statistic, abs=1e-3
    )
    assert measured.basis == "computed"
    assert "with its gaps" in table_4["Fresno 11-14 2", "points"].reason


@pytest.mark.slow
def test_a_solar_tapes_gaps_set_the_points(tmp_path):
    weather = synthetic_weather(BOSTON, 1952, 1953)
    write_isd_lite(tmp_path, BOSTON, weather)
    (tmp_path / "solar.gz").write_bytes((FIXTURES / "synthetic_a14.deck280.gz").read_bytes())
    points = cells(port.reproduce("A-18", weather=tmp_path)[0])["all", "points"]
    assert (points.computed, points.verdict) == ("593", "reproduced")


@pytest.mark.slow
def test_a_whole_synthetic_study_runs_every_deck_with_progress(tmp_path):
    for site, write in ((FRESNO, write_isd), (BOSTON, write_isd_lite), (PORTLAND, write_ghcnh)):
        weather = synthetic_weather(site, site.first_year, site.last_year)
        write(tmp_path / site.name, site, weather)
        write_samson(tmp_path / f"{site.wban}.sam", site, weather)
    progress = []
    with reporting_to(lambda *step: progress.append(step)):
        comparisons = port.reproduce(*STUDY, weather=tmp_path)
    assert {(24, 24, "files"), (29, 29, "cases")} <= set(progress)
    for each in comparisons:
        assert each.counts["differs"] or each.figure == "EPA-captions"  # it is not their weather
        for cell, value in cells(each).items():
            if origin(figures()[each.figure], cell):
                assert number(value.computed).is_finite(), (each.figure, cell)


@pytest.mark.slow
def test_other_stations_recoded_as_noaa_did_stay_within_the_rule(tmp_path, weather):
    """Two real summers of cards stand for the study's tapes, and ISD-Lite for NOAA's copy."""
    cards = synthetic_weather(BOSTON, 1952, 1953)
    for name, year, new in (("pittsburgh-1964", 1964, 1952), ("allentown-1992", 1992, 1953)):
        real = port.read_hourly(weather / f"hourly/old-layouts/cd144-{name}.dat.xz")
        old, start = (
            np.searchsorted(times, np.datetime64(f"{y}-06"))
            for times, y in ((real.times, year), (cards["times"], new))
        )
        for key, values in (
            ("temperature", 1.8 * real.temperature + 32),
            ("humidity", real.humidity),
            ("wind", real.wind / KNOT),
            ("cloud", real.sky_cover),
        ):
            cards[key][start : start + 2208] = np.nan_to_num(
                values[old : old + 2208], nan=50
            ).round()
    write_samson(tmp_path / "tapes" / "exact.sam", BOSTON, cards, surface=True)
    write_isd_lite(tmp_path / "copy", BOSTON, cards)
    chosen = [figures()[name] for name in ("EPA-3-4", "A-14", "A-16", "A-18")]
    exact = from_weather(chosen, read_folder(tmp_path / "tapes"), "ibm360")
    printed = [
        replace(
            each,
            errata={},
            scan=each.scan
            | {cell: v.computed for cell, v in exact[each.name].items() if v.computed},
        )
        for each in chosen
    ]
    copied = from_weather(printed, read_folder(tmp_path / "copy"), "ibm360")
    verdicts = [value for values in copied.values() for value in values.values()]
    assert [v for v in verdicts if v.verdict == "differs"] == []
    assert sum(value.verdict == "close" for value in verdicts) > 20


def test_without_weather_one_line_says_that_more_can_be_computed(wxport):
    done = wxport("reproduce", "EPA-6")
    assert "24 more can be computed from NOAA's weather files, with --weather" in done.stdout
    totals = json.loads(wxport("reproduce", "EPA-6", "BART-7", "--json").stdout)["totals"]
    released = ["computed", "echoed", "from figure", "arithmetic", "open", "lost", "differs"]
    assert list(totals)[:7] == released
    assert (totals["needs weather"], totals["lost"]) == (24, 20)


def test_the_scorecard_names_the_programs(wxport):
    done = wxport("reproduce", "A-30", "EPA-5")
    assert "come from EQUIL 32, PORTP 4; 4 of them are counts of hours" in done.stdout


def test_the_captions_agree_with_the_tables_at_midday_only():
    values = port.reproduce("EPA-captions")[0].values
    assert {v.published for v in values if v.verdict == "consistent"} == {
        "593",
        "297",
        "587",
        "293",
        "3529",
    }
    assert {(v.published, v.computed) for v in values if v.verdict == "open"} == {
        ("476", "557"),
        ("344", "528"),
        ("3529", "2296"),
    }


def test_a_folder_with_nothing_usable_is_refused(wxport, two_summers):
    assert "no such folder" in wxport("reproduce", "--weather", "noaa").stderr
    write_isd_lite(Path("noaa"), PORTLAND, only(two_summers, "temperature"))
    Path("noaa/readme.txt").write_text("Downloaded on Monday.\n", encoding="ascii")
    done = wxport("reproduce", "--weather", "noaa")
    assert done.exit_code == 2
    assert "noaa: has no hourly weather of the study" in done.stderr
    assert "726980-24229-1952.gz is not of Portland's years" in done.stderr
    assert "leave out --weather" in wxport("reproduce", "A-30", "--weather", "noaa").stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[: len(data) // 2], "1953.gz: "),
        (lambda data: gzip.compress(gzip.decompress(data)[:-60]), "1953.gz, line 8760"),
        (lambda data: b"<html><body>404 Not Found</body></html>\n", "1953.gz"),
        (
            lambda data: gzip.compress(
                gzip.decompress(data).replace(b"72389093193", b"72494023234")
            ),
            "holds station '72494023234'",
        ),
    ],
    ids=["download cut", "line cut", "error page", "other station"],
)
def test_a_damaged_file_is_named(wxport, two_summers, damage, cause):
    write_isd(Path("noaa"), FRESNO, only(two_summers, "temperature"))
    path = Path("noaa/723890-93193-1953.gz")
    path.write_bytes(damage(path.read_bytes()))
    done = wxport("reproduce", "EPA-6", "--weather", "noaa")
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr


@pytest.mark.slow
def test_diff_reads_the_tables_from_printouts_as_reproduce_computes_them(tmp_path):
    printouts = dict.fromkeys(("EPA-3-4", "EPA-5", "EPA-7", "EPA-captions"), "")
    for site, table in ((BOSTON, 3), (FRESNO, 4), (PORTLAND, 5)):
        path = tmp_path / f"{site.wban}.sam"
        write_samson(
            path, site, synthetic_weather(site, site.first_year, site.last_year), surface=True
        )
        record = read_folder(tmp_path).record(site)
        if site is PORTLAND:
            printouts["EPA-5"] += str(port.run_portp(FIXTURES / "table_5.nml", record).listing)
            continue
        printouts["EPA-3-4"] += str(
            port.run_thermos(FIXTURES / f"table_{table}.nml", record).listing
        )
        plots = port.run_thermos(FIXTURES / f"table_7_{site.name.lower()}.nml", record).listing
        printouts["EPA-7"] = printouts["EPA-captions"] = printouts["EPA-7"] + plots.asa
    for ours in port.reproduce(*printouts, weather=tmp_path):
        theirs = cells(port.diff(ours.figure, printouts[ours.figure].encode()))
        assert all(value.computed for value in theirs.values())
        for cell, value in cells(ours).items():
            if value.basis == "computed":
                slack = 2 if ours.figure == "EPA-7" else 0  # a plot rounds its lines and counts
                assert abs(number(theirs[cell].computed) - number(value.computed)) <= slack
    assert len(port.diff("EPA-3", printouts["EPA-3-4"].encode()).values) == 60
