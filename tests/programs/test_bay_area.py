"""MWBART009 and BART, and the files between them."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from notices import warned

import port
from port.core.bundled import FIXTURES, GOLDEN
from port.weather.bay_area.coefficients import coefficient_text, read_coefficients
from port.weather.bay_area.stations import BART_MOS, BART_NON_MOS, MWBART_MOS, MWBART_NON_MOS

SAMPLES = FIXTURES / "bart_samples"
FIGURE_5B = (FIXTURES / "figure_5b.txt").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def equations(tmp_path_factory):
    folder = tmp_path_factory.mktemp("equations")
    for name, text in port.run_mwbart009(SAMPLES).coefficient_files().items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def dated(month=7, day=30, hour=22):
    date = f"{month:02d}    DAY  {day:02d}    TIME  {hour:02d}"
    return FIGURE_5B.replace("07    DAY  30    TIME  22", date)


def changed_sample(folder, change):
    shutil.copytree(SAMPLES, folder, dirs_exist_ok=True)
    lines = (folder / "3TXJJA").read_text(encoding="utf-8").splitlines()
    days = [change(day, line) for day, line in enumerate(lines[2:])]
    (folder / "3TXJJA").write_text("\n".join(lines[:2] + days) + "\n", encoding="utf-8")
    return folder


def put(line, column, text):
    return line[: 9 + 4 * column] + text + line[13 + 4 * column :]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 21))
def test_both_print_what_the_compiled_listings_print(seed, reference, compiled, tmp_path):
    script = [sys.executable, reference / "bart" / "make_samples.py", "--out", tmp_path]
    subprocess.run([*script, "--seed", str(seed)], check=True)
    result = port.run_mwbart009(tmp_path)
    assert result.listing.asa == compiled("mwbart009", cwd=tmp_path)
    (tmp_path / "printout").write_text(result.listing.asa, encoding="utf-8")
    subprocess.run([*script, "--printout", tmp_path / "printout"], check=True)
    for name, text in result.coefficient_files().items():
        assert read_coefficients(text.encode()) == read_coefficients(tmp_path / name)
        (tmp_path / name).write_text(text, encoding="utf-8")
    every = [(month, 15, hour) for month in range(1, 13) for hour in range(24)]
    edges = [(2, 29, 7), (3, 1, 8), (5, 30, 19), (5, 31, 20), (8, 31, 0), (9, 1, 0), (12, 1, 0)]
    for date in every[seed - 1 :: 20] + edges:
        (tmp_path / "BARTINPUT").write_text(dated(*date), encoding="utf-8")
        compiled("bart", cwd=tmp_path)
        ours = port.run_bart(tmp_path / "BARTINPUT", tmp_path)
        assert ours.listing.asa == (tmp_path / "BARTOUTPUT").read_text(encoding="utf-8")


DEGENERATE = {
    "constant predictor": (lambda day, line: put(line, 10, " 90."), "constant-column"),
    "constant predictand": (lambda day, line: put(line, 4, " 80."), "constant-column"),
    "three values": (lambda day, line: put(line, 8, f" 7{day % 3}."), "singular-cubic"),
    "one blank": (lambda day, line: put(line, 13, "    ") if day == 5 else line, "blank-as-zero"),
}


@pytest.mark.parametrize("kind", DEGENERATE)
def test_a_degenerate_sample_is_told(kind, tmp_path):
    change, code = DEGENERATE[kind]
    assert warned(port.run_mwbart009(changed_sample(tmp_path, change))) == {code: 1}


@pytest.mark.slow
@pytest.mark.parametrize("kind", DEGENERATE)
def test_a_degenerate_sample_prints_as_compiled(kind, compiled, tmp_path):
    result = port.run_mwbart009(changed_sample(tmp_path, DEGENERATE[kind][0]))
    assert result.listing.asa == compiled("mwbart009", cwd=tmp_path)


@pytest.mark.parametrize(
    "change", [lambda line: " " + line, lambda line: line[1:], lambda line: put(line, 3, " 82 ")]
)
def test_a_shifted_sample_is_refused(change, tmp_path):
    changed_sample(tmp_path, lambda day, line: change(line) if day == 7 else line)
    with pytest.raises(port.InputError, match=r"3TXJJA, line 10: columns"):
        port.run_mwbart009(tmp_path)


@pytest.mark.parametrize(("label", "column"), [("DAY 01\t ", 7), ("DAY\t ", 4)])
def test_a_tab_in_a_sample_is_named(label, column, tmp_path):
    """The second tab shifts the line by a whole field, so every number is still in some place."""
    changed_sample(tmp_path, lambda day, line: label + line[9:] if day == 0 else line)
    with pytest.raises(port.InputError, match=f"3TXJJA, line 3: a tab in column {column} "):
        port.run_mwbart009(tmp_path)


def test_a_samples_warnings_name_their_places(tmp_path):
    changed_sample(tmp_path, lambda day, line: put(line, 10, "    "))
    with (tmp_path / "3TXJJA").open("a") as file:
        file.write("one more day\nand another\n")
    notices = port.run_mwbart009(tmp_path).warnings
    assert [(n.code, n.count, n.message.split("3TXJJA")[1].split(":")[0]) for n in notices] == [
        ("extra-days", 2, ""),
        ("blank-as-zero", 99, ", first on line 3"),
        ("constant-column", 1, ", SAC"),
    ]


def test_the_commands_chain_and_print_the_kept_compiled_listings(wxport):
    derived = wxport("mwbart009", SAMPLES, "--equations", "eq", "--asa")
    assert derived.stdout == (GOLDEN / "compiled" / "samples.mwbart009.txt").read_text(
        encoding="utf-8"
    )
    done = wxport("bart", FIXTURES / "figure_5b.txt", "--equations", "eq", "--asa")
    assert (done.exit_code, done.stderr) == (0, "")
    assert done.stdout == (GOLDEN / "compiled" / "samples.bart.txt").read_text(encoding="utf-8")


def test_the_stations_are_renumbered(tmp_path):
    """Each non-MOS station is made a copy of one MOS station, so BART must hand that one back."""
    changed_sample(tmp_path, lambda day, line: line[:9] + line[37:] + line[37:])
    for name, text in port.run_mwbart009(tmp_path).coefficient_files().items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    given = {station: (60, 75 + 3 * n, 60) for n, station in enumerate(BART_MOS)}
    forecasts = port.run_bart(port.Preformat(7, 30, 22, given), tmp_path).forecasts
    for station, twin in zip(MWBART_NON_MOS, MWBART_MOS, strict=True):
        assert forecasts[station][1] == pytest.approx(given[twin][1], abs=0.1)


def test_a_long_coefficient_is_written_without_its_point():
    equation = port.BartEquation(("SCK",), (0.5,), (-1234.5, 1.0, -0.5, 0.001))
    assert read_coefficients((coefficient_text(equation) * 7).encode())["SJC"] == equation


@pytest.mark.parametrize("blanks", [r"\g<0>", " "], ids=["in columns", "retyped"])
def test_a_coefficient_file_that_is_cut_short_is_refused(blanks, equations):
    whole = re.sub(" +", blanks, (equations / "SUMMERMAX").read_text(encoding="utf-8")).encode()
    assert read_coefficients(whole[:-1]) == read_coefficients(equations / "SUMMERMAX")
    for cut in range(2, 100):
        with pytest.raises(port.InputError, match="cut short" if cut < 10 else "line"):
            read_coefficients(whole[:-cut])


@pytest.mark.parametrize(
    ("row_c", "a3"),
    [
        ("1. 2. 3. -.5\n", -0.5),
        ("+1. 2. 3. +.5 ", 0.5),
        ("   1.0   2.000  3.00000      -9453", -9453e-7),
    ],
)
def test_a_last_coefficient_that_is_shown_to_be_whole_is_read(row_c, a3):
    text = "\n".join([f"3\n.5\n{row_c}"] * 7)
    assert read_coefficients(text.encode())["STS"].coefficients == pytest.approx((1, 2, 3, a3))


@pytest.mark.parametrize("blanks", [r"\g<0>", " "], ids=["in columns", "retyped"])
def test_a_preformat_that_is_cut_inside_a_temperature_is_refused(blanks, equations):
    whole = re.sub(" +", blanks, FIGURE_5B[: FIGURE_5B.index("\n\nPOSITION")]).encode()
    assert port.run_bart(whole, equations) == port.run_bart(FIGURE_5B.encode(), equations)
    for cut in (1, 2):
        with pytest.raises(port.InputError, match="line 19: the file seems cut short"):
            port.run_bart(whole[:-cut], equations)


RETYPED = {
    "single blanks": lambda text: re.sub(" +", " ", text),
    "indented": lambda text: text.replace("\n", "\n "),
    "tabs": lambda text: re.sub("  +", "\t", text),
    "no zeros": lambda text: re.sub(r" 0(\d\d)", r" \1 ", text),
    "brackets": lambda text: re.sub(r" (\d{2,3})\b", r" [\1]", text),
    "product name above": lambda text: "SFOFRFSFO\n" + text,
    "lower case": str.lower,
    "codes only": lambda text: re.sub(r" -- WSO [A-Z ]+", " ", text),
    "reversed": lambda text: "\n".join(text.splitlines()[::-1]),
    "no labels": lambda text: re.sub(r"[A-Z-]", " ", text),
}


@pytest.mark.parametrize("kind", RETYPED)
def test_a_retyped_preformat_is_read_by_its_labels(kind, equations):
    retyped = port.run_bart(RETYPED[kind](FIGURE_5B).encode(), equations)
    usual = port.run_bart(FIGURE_5B.encode(), equations)
    assert (retyped.forecasts, retyped.listing) == (usual.forecasts, usual.listing)
    assert [each.code for each in retyped.warnings] == ["station-order"] * (kind == "reversed")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (dated(month=13), "line 5: there is no month 13"),
        (dated(6, 31), "line 5: month 6 has no day 31"),
        (dated(hour=99), "line 5: there is no hour 99"),
        (FIGURE_5B.replace("MONTH  07", "MONTH [--]"), "line 5: the preformat is not filled"),
        (FIGURE_5B.replace("106", "0--"), "line 15: the preformat is not filled"),
        (FIGURE_5B.replace("106", "1O6"), "line 15: '1O6' is not a whole number"),
        (FIGURE_5B.replace("106", "601"), "line 15: 601 F"),
        (FIGURE_5B.replace("067    106", "067 "), "line 15: SCK needs 3"),
        (FIGURE_5B.replace("SCK", "SAC"), "line 15: SAC has a second line"),
        (FIGURE_5B.replace("SCK --", ""), "no line that begins with SCK"),
    ],
)
def test_an_impossible_preformat_is_refused(text, cause, equations):
    with pytest.raises(port.InputError, match=cause):
        port.run_bart(text.encode(), equations)


def test_barts_defects_are_told(equations):
    def told(text):
        return warned(port.run_bart(text.encode(), equations))

    assert told(FIGURE_5B) == {}
    assert told(FIGURE_5B.replace("106", "   "))["blank-as-zero"] == 1
    assert told(dated(5, 31))["may-31"] == 21
    assert told(dated(hour=8))["extremes-swapped"] == 21


def test_the_prompt_gives_the_same_message(wxport, equations):
    answers = "7\n30\n22\n" + "".join(line[31:] + "\n" for line in FIGURE_5B.splitlines()[12:19])
    asked = wxport("bart", "--prompt", "--equations", equations, stdin=answers)
    assert asked.stdout == wxport("bart", "--equations", equations, stdin=FIGURE_5B).stdout
    assert all(station in asked.stderr for station in BART_MOS)
    assert wxport("bart", "--prompt", "--equations", equations, stdin="7\n32\n").exit_code == 2


def test_no_equations_are_written_from_a_constant_predictand(wxport, tmp_path):
    changed_sample(tmp_path, DEGENERATE["constant predictand"][0])
    done = wxport("mwbart009", ".", "--equations", "eq")
    assert (done.exit_code, Path("eq").exists()) == (2, False)
    assert "no equation for SJC" in done.stderr


@pytest.mark.slow
def test_neighbors_picks_the_stations_that_mwbart009_picks():
    stations = MWBART_NON_MOS + MWBART_MOS
    tables = port.run_mwbart009(SAMPLES).tables
    for sample in SAMPLES.iterdir():
        days = np.datetime64("2001-01-01") + np.arange(99).astype("timedelta64[D]")
        lines = sample.read_text(encoding="utf-8").splitlines()[2:]
        rows = [
            f"{day},{line[9:-1].replace('.', ',')}" for day, line in zip(days, lines, strict=True)
        ]
        wide = "\n".join([",".join(["date", *stations]), *rows]).encode()
        derived = port.derive_neighbors(
            wide, predictors=MWBART_MOS, by="year", units="f", element="max"
        )
        assert {e.station for e in derived.equations.equations} == set(BART_NON_MOS)
        for ours in derived.equations.equations:
            table = tables[sample.name, ours.station]
            step = table.steps[len(ours.predictors) - 1]
            assert ours.predictors == table.best().stations
            assert ours.standard_error == pytest.approx(step.standard_error, abs=1e-3)
            assert ours.coefficients == pytest.approx(step.coefficients, rel=0.05, abs=1e-4)


def test_stations_out_of_order_are_read_by_label_with_a_warning():
    form = (FIXTURES / "figure_5b.txt").read_bytes()
    lines = form.splitlines(keepends=True)
    lines[12], lines[17] = lines[17], lines[12]
    usual, swapped = (
        port.run_bart(text, FIXTURES / "synthetic_equations") for text in (form, b"".join(lines))
    )
    assert swapped.forecasts == usual.forecasts
    (notice,) = set(swapped.warnings) - set(usual.warnings)
    assert "reads by position, and the two readings differ" in notice.message
    assert "line 13 (SFO) for RBL, line 18 (RBL) for SFO" in notice.message
