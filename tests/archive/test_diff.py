"""`wxport diff`, with a figure and with another printout."""

import re
from functools import cache
from pathlib import Path

import pytest
from notices import warned

import port
from port.archive.compare import printouts
from port.archive.published import figures
from port.archive.witnesses import witnesses
from port.core.bundled import FIXTURES, GOLDEN


@cache
def page(figure, machine="ibm360"):
    return str(printouts()[figure].run(machine))


def both(first, second):
    return port.diff_printouts(first.encode(), second.encode())


@pytest.mark.parametrize("options", [[], ["--asa"]])
def test_diff_accepts_the_ports_own_printout(wxport, options):
    printout = wxport("equils", FIXTURES / "figure_a32.nml", *options).stdout
    result = wxport("diff", "Figure A-33", stdin=printout)
    assert result.exit_code == 0
    assert "96 values: 87 reproduced, 9 misread" in result.stdout
    assert wxport("diff", "a33-echo", stdin=printout).exit_code == 0


def test_diff_reads_the_csv(wxport):
    wxport("equil", FIXTURES / "figure_a29.nml", "--csv", "rows.csv")
    assert "30 reproduced, 2 misread" in wxport("diff", "A-30", "rows.csv").stdout


@pytest.mark.parametrize(("old", "new"), [("63.20", "63.21"), ("63.20", "NaN"), ("63.20", "")])
def test_diff_finds_a_changed_or_missing_value(wxport, old, new):
    Path("out").write_text(
        wxport("equil", FIXTURES / "figure_a29.nml").stdout.replace(old, new), encoding="utf-8"
    )
    result = wxport("diff", "A-30", "out")
    assert result.exit_code == 1
    assert "differs    60.00 1500.00 60.00 5.00 10.00, E: scan 63.20" in result.stdout


def test_diff_lists_the_figures_and_refuses_others(wxport):
    assert "A-33" in wxport("diff").stdout
    assert wxport("diff", "A-99", stdin="").exit_code == 2
    assert "holds nothing of Figure A-30" in wxport("diff", "A-30", stdin="hello").stderr


@pytest.mark.parametrize("figure", ["A-30", "A-33-echo"])
def test_an_empty_printout_is_refused(figure):
    with pytest.raises(port.InputError, match="holds nothing of"):
        port.diff(figure, b"\n")


COPIES = {
    "typeset minus": lambda text: text.replace("-", "\u2212"),
    "soft hyphen": lambda text: text.replace("-", "\u00ad"),
    "no-break blanks": lambda text: text.replace(" ", "\u00a0"),
    "collapsed blanks": lambda text: re.sub(r"(?m)^ +| +(?= )", "", text),
    "tabs": lambda text: re.sub(r" {2,}", "\t", text),
    "double spaced": lambda text: text.replace("\n", "\r\n\r\n"),
    "page end": lambda text: text.replace("61.76\n", "61.76\n\n" + "131".rjust(40) + "\n\f"),
    "bare page number": lambda text: text.replace("61.76\n", "61.76\n131\n"),
    "named page": lambda text: text.replace("61.76\n", "61.76\nPage 3 of 9\n"),
    "letters for digits": lambda text: text.replace("1600.00", "l6OO.OO"),
}


@pytest.mark.parametrize("copy", COPIES)
def test_a_copied_printout_is_as_good_as_the_original(copy):
    copied = COPIES[copy](page("A-33"))
    assert copied != page("A-33")
    for figure in ("A-33", "A-33-echo"):
        assert not port.diff(figure, copied.encode()).differs
    assert both(page("A-33"), copied).differences == ()


def test_a_mended_or_unreadable_line_is_named():
    line = page("A-30").splitlines().index(re.search(r".*63\.20", page("A-30"))[0]) + 1
    mended = port.diff("A-30", page("A-30").replace("63.20", "63.2O").encode())
    assert f"line {line}: '63.2O' has letters for digits" in mended.warnings[0].message
    garbled = port.diff("A-30", page("A-30").replace("63.20", "6#.20").encode())
    assert garbled.differs
    assert re.search(f"line {line}: .* cannot be read", garbled.warnings[0].message)


@pytest.mark.parametrize("order", [("ibm360", "ieee"), ("ieee", "ibm360")])
def test_two_runs_in_one_file_do_not_pass_for_one(order):
    comparison = port.diff("A-30", "".join(page("A-30", each) for each in order).encode())
    assert comparison.counts["differs"] == 2
    assert not port.diff("A-30", (2 * page("A-30")).encode()).differs


def test_a_printout_that_equals_the_scan_passes():
    scan = figures()["A-30"].scan
    rows = "".join(f"{row} {value}\n" for (row, _), value in scan.items())
    comparison = port.diff("A-30", rows.encode())
    assert (comparison.counts["reproduced"], comparison.differs) == (32, False)
    assert not port.diff("A-33-echo", page("A-33").replace(" 0,HSM", " C,HSM").encode()).differs
    assert not port.diff("A-33-echo", page("A-33").replace("TMERR", "YERR").encode()).differs


def test_ieee_digits_get_a_hint_and_other_differences_do_not():
    assert warned(port.diff("A-33", page("A-33", "ieee").encode()))["machine"] > 0
    assert "machine" not in warned(port.diff("A-30", page("A-30").replace("63.2", "64.2").encode()))
    assert "machine" in warned(both(page("A-30"), page("A-30", "ieee")))
    assert "machine" not in warned(both(page("A-30"), page("A-30").replace("63.2", "93.2")))


def test_another_heading_is_told_as_text(wxport):
    deck = re.sub("' +TEST", "'TEST", (FIXTURES / "figure_a29.nml").read_text("ascii"))
    result = wxport("diff", "A-30-echo", stdin=wxport("equil", stdin=deck).stdout)
    assert (result.exit_code, "HEADER(" in result.stdout) == (1, False)
    assert "after 0 blanks, and the figure's is 'TEST OF EQUIL' after 25 blanks" in result.stderr


def test_two_printouts_value_by_value(wxport):
    Path("a").write_text(page("A-33"), encoding="ascii")
    result = wxport("diff", "a", stdin=page("A-33").replace("0.1494", "0.1495"))
    assert result.exit_code == 1
    assert result.stdout.splitlines() == [
        "line 20, value 3: 0.1494 against 0.1495",
        "224 values of EQUILS compared: 1 difference",
    ]
    assert wxport("diff", "a", "a").exit_code == 0


@pytest.mark.parametrize("lost", [0, 7, 31])
def test_a_missing_row_is_one_difference(lost):
    rows = re.findall(r"(?m)^(?: +\d+\.\d\d){6}\n", page("A-30"))
    shorter = page("A-30").replace(rows[lost], "")
    (missing,) = both(page("A-30"), shorter).differences
    assert (missing.first, missing.second_line) == (rows[lost].strip(), None)
    (extra,) = both(shorter, page("A-30")).differences
    assert (extra.second, extra.first_line) == (rows[lost].strip(), None)


def test_the_machines_differ_only_where_their_digits_do():
    differences = both(page("A-30"), page("A-30", "ieee")).differences
    assert [each.what for each in differences] == ["value 6", "value 6"]


def test_a_moved_mark_and_a_changed_caption_are_found():
    asa = (GOLDEN / "compiled" / "miami.thermos.txt").read_text("ascii")
    text = str(port.Listing(asa))
    assert both(asa, text).differences == ()
    assert [d.what for d in both(asa, text.replace(".   O\n", ".    O\n", 1)).differences] == [
        "plot"
    ]
    assert [d.what for d in both(asa, text.replace("WIND SP", "GUST SP")).differences] == ["text"]


@pytest.mark.parametrize("witness", witnesses(), ids=lambda each: each.name)
def test_our_page_equals_each_kept_printout(witness):
    comparison = port.diff_printouts(witness.printout, str(witness.result().listing).encode())
    assert comparison.values > 0
    assert comparison.differences == ()
    assert not {"page-number", "unreadable", "letters-for-digits"} & set(warned(comparison))


def test_printouts_of_two_programs_are_refused():
    with pytest.raises(port.InputError, match="of EQUIL, and input of EQUILS"):
        both(page("A-30"), page("A-33"))
    with pytest.raises(port.InputError, match="holds no numbers"):
        both(page("A-30"), "hello")


@pytest.mark.parametrize("figure", ["A-16", "A-18", "BART-4", "BART-7"])
def test_a_printout_from_other_data_differs_and_is_told_why(wxport, figure):
    done = wxport("diff", figure, stdin=page(figure))
    assert done.exit_code == 1
    assert "so a printout from other data is expected to differ" in done.stderr
    assert "IEEE" not in done.stderr
    assert not {"lost", "needs weather"} & {
        v.verdict for v in port.diff(figure, page(figure).encode()).values
    }
    skipped = wxport("diff", figure, "--skip-lost", stdin=page(figure))
    assert (skipped.exit_code, "are not judged" in skipped.stdout) == (0, True)


def test_skipping_may_not_leave_nothing_to_judge(wxport):
    wxport("examples", ".")
    printout = wxport("thermos", "table_6.nml", "--surface", "synthetic_a14.tdf14.gz").stdout
    assert wxport("diff", "EPA-6", stdin=printout).exit_code == 1
    assert wxport("diff", "EPA-6", "--skip-lost", stdin=printout).exit_code == 2
    assert "run the table's deck" in wxport("diff", "EPA-7", stdin=printout).stderr


def test_a_page_break_between_a_row_and_its_slopes_changes_nothing():
    lines = page("A-33").splitlines()
    heading = next(line for line in lines if line.split()[:2] == ["TA", "HS"])
    row = next(n for n, line in enumerate(lines) if "0.1494" in line) - 1
    lines[row + 1 : row + 1] = ["\fTEST OF EQUILS, RUN 2 OF 3", heading]
    assert not port.diff("A-33", "\n".join(lines).encode()).differs


@pytest.mark.parametrize(
    ("tolerance", "status"),
    [("0.05", 0), ("0.04", 1), ("0.1%", 0), ("0.05%", 1), ("-1", 2), ("a", 2)],
)
def test_a_tolerance_lets_a_result_be_close(wxport, tolerance, status):
    Path("ours").write_text(page("A-30"), encoding="ascii")
    changed = page("A-30").replace("63.20", "63.25")
    done = wxport("diff", "A-30", "--tolerance", tolerance, stdin=changed)
    assert (done.exit_code, "1 close" in done.stdout) == (status, status == 0)
    assert wxport("diff", "ours", "--tolerance", tolerance, stdin=changed).exit_code == status


def test_a_tolerance_does_not_cover_an_input_or_a_missing_value():
    changed = page("A-16").replace("14739", "14740")
    assert port.diff("A-16", changed.encode(), tolerance=5, skip_lost=True).differs
    assert port.diff("A-30", page("A-30").replace("63.20", "NaN").encode(), tolerance=99).differs
