import gzip
from dataclasses import dataclass
from pathlib import Path

import f90nml
import pytest
from hypothesis import given
from hypothesis import strategies as st

from port import InputError, run_equil
from port.fortran.namelist import HEADING, Group, read_deck
from port.methods.shared.settings import Settings

DECKS = Path(__file__).parents[1] / "data" / "decks"
GROUP = Group("G", X=1.0, N=0, LIST=(0, 0, 0, 0, 0), HEAD=HEADING)
CAUSES = {
    "misspelt_name": "line 1: TAI is not a variable of /IN/; did you mean TA1?",
    "wrong_group": "line 1: the group is INPUT, not IN",
    "real_for_integer": "line 2: IFLAG is an integer and was given '0.5'",
    "letter_in_number": "line 1: '6O.' given to TA1 is not a number",
    "decimal_comma": "line 2: WMULT takes one value and was given 2, '1,15'",
    "missing_comma": "line 1: no separator after the value of W1",
    "missing_equals": "line 1: no = after TA1",
    "missing_end_first": "line 1: the case begun here has no &END before the &IN on line 2",
    "missing_end_last": "line 2: the case begun here has no &END before the end of the file",
    "unclosed_quote": "line 1: the quote that opens HEADER is never closed",
    "huge_repeat": "line 3: HEADER takes 20 words; the repeat count 2000000000 is too large",
}


def last_case(deck):
    *_, (_, values) = read_deck(deck.encode() if isinstance(deck, str) else deck, GROUP).stacked()
    return values | {"HEAD": values["HEAD"].rstrip()}


def numbered(*cards, label="{:08}"):
    return "".join(f"{card:<72}{label.format(10 * n)}\n" for n, card in enumerate(cards, 1))


@pytest.mark.parametrize("deck", sorted(DECKS.glob("same_*.nml")), ids=lambda path: path.stem)
def test_ways_of_typing_one_job(wxport, deck):
    result = wxport("equil", deck)
    assert (result.exit_code, result.stdout) == (0, wxport("equil", DECKS / "clean.nml").stdout)
    assert result.stdout.count("POND 1") == 2


@pytest.mark.parametrize("deck", sorted(DECKS.glob("refuse_*.nml")), ids=lambda path: path.stem)
def test_refused_decks(wxport, deck):
    result = wxport("equil", deck)
    assert (result.exit_code, result.stdout) == (2, "")
    assert f"{deck}, {CAUSES[deck.stem.removeprefix('refuse_')]}" in result.stderr


@pytest.mark.parametrize(
    ("deck", "name", "value"),
    [
        ("&G LIST=1,2,3 &END &G LIST(5)=9 &END", "LIST", (1, 2, 3, 0, 9)),
        ("&G LIST(3)=4,LIST=1 /", "LIST", (1, 0, 4, 0, 0)),
        ("&G LIST(2)=1,2,3 /", "LIST", (0, 1, 2, 3, 0)),
        ("&G LIST(2:3)=2*7 /", "LIST", (0, 7, 7, 0, 0)),
        ("&G LIST(1:5:2)=1,2,3 /", "LIST", (1, 0, 2, 0, 3)),
        ("&G LIST(1:5:2)=1,,3 /", "LIST", (1, 0, 0, 0, 3)),
        ("&G LIST(1:3:2)=1,3, LIST(2:4:2)=2,4 /", "LIST", (1, 2, 3, 4, 0)),
        ("&G LIST(:4:2)=2*7 /", "LIST", (7, 0, 7, 0, 0)),
        ("&G LIST(2::2)=1,2 /", "LIST", (0, 1, 0, 2, 0)),
        ("&G LIST(5:1:-2)=1,2 /", "LIST", (0, 0, 2, 0, 1)),
        ("&G LIST(5:1:-1)=1,2*,2*3 /", "LIST", (3, 3, 0, 0, 1)),
        ("&G LIST(5:1:-1)=,1, LIST(2:1:-1)= /", "LIST", (0, 0, 0, 1, 0)),
        ("&G HEAD(1:3:2)='AAAA','CC' /", "HEAD", "AAAA    CC"),
        ("&G X=2. &\n&G N=1\n&\nA TITLE", "X", 2),
        ("&G X=2.& &G N=1 & ! closed", "N", 1),
        ("# &G N=9 /\n&G X=2.,\n# X=3. isn't used /\n  # N=1\n/", "X", 2),
        ("&G LIST=1,\n#" + "LIST=9,".ljust(75) + "12\n 2 /", "LIST", (1, 2, 0, 0, 0)),
        ("&G HEAD='POND \n#1' /", "HEAD", "POND #1"),
        (numbered(" &G LIST=1,2,", " &", label="{:8}"), "LIST", (1, 2, 0, 0, 0)),
        (" &G" + "LIST=1,2,345".rjust(72) + "\n" + "$END".rjust(75), "LIST", (1, 2, 345, 0, 0)),
        ("&G LIST=2* 3 /", "LIST", (0, 0, 3, 0, 0)),
        ("&G LIST=5*1 /\n&G LIST=,2,,4, /", "LIST", (1, 2, 1, 4, 1)),
        ("&G LIST=1,2\n,3 /", "LIST", (1, 2, 3, 0, 0)),
        ("&G X= \u221210. /", "X", -10),
        ("&G X=\u201310.,\u00a0N=1 /", "X", -10),
        ("&G X\uff1d\uff15 /", "X", 5),
        ("&G X=0.6E 02 $", "X", 60),
        ("IT'S A TITLE &MORE -\n&G X=2. /", "X", 2),
        ("$JOB ME,TIME=5\n! &G X=9. /\n$G X=2. $END\n$STOP", "X", 2),
        ("&G X=2. /\r&G N=1 /\r\x1a", "N", 1),
        ("&G HEAD='A&END / ! ''B''' /", "HEAD", "A&END / ! 'B'"),
        ("&G HEAD='TWO \nLINES' /", "HEAD", "TWO LINES"),
        ("&G HEAD=\u2018JOE\u2019S POND\u2019 X=1. /", "HEAD", "JOE\u2019S POND"),
        ("&G HEAD=\u201cA \u2013 B\u201d /", "HEAD", "A \u2013 B"),
        ("&G HEAD='A LONG HEADING' /\n&G HEAD='SHORT' /", "HEAD", "SHORT"),
        ("&G HEAD='A LONG HEADING' /\n&G HEAD(2)='XXXX' /", "HEAD", "A LOXXXXEADING"),
        ("&G HEAD=0.88973820,-0.35301687E 42 /", "HEAD", " TEST OF"),
        (numbered(" &G LIST=1,2,", " &END"), "LIST", (1, 2, 0, 0, 0)),
        (numbered(" &G LIST=1,2,", " &END", label="POND{:04}"), "LIST", (1, 2, 0, 0, 0)),
        (numbered(" &G LIST=1,2,", " /", label="{:8}"), "LIST", (1, 2, 0, 0, 0)),
        (numbered(" &G LIST=1,2,", " &END", label="{:04}"), "LIST", (1, 2, 0, 0, 0)),
        (numbered(" &G LIST=1,2,") + " &END\n", "LIST", (1, 2, 0, 0, 0)),
        (numbered(" &G", "N=52".rjust(72), " &END"), "N", 52),
        (numbered(" &G N=", " 52", " &END").replace("\n", ""), "N", 52),
        (" &G N=" + "52".rjust(74) + "\n &END", "N", 52),
        (" &G" + "LIST=1,2,12345678".rjust(77) + "\n &END", "LIST", (1, 2, 12345678, 0, 0)),
    ],
)
def test_values(deck, name, value):
    assert last_case(deck)[name] == value


@pytest.mark.parametrize(
    ("deck", "cause"),
    [
        ("", "holds no case"),
        ("&G X=1/2,N=1 /", "the / ends the case"),
        ("&G X=1. &END N=2 &END", "N is set outside any case"),
        ("&G X=1. /\n G X=2. /", "line 2: X is set outside any case"),
        ("&G X=1. /\nCASE 2 &G X=2. /", "line 2: text stands before &G"),
        ("&G X=1.\n&G N=1 /", "no &END before the &G on line 2"),
        ("&G X=1.\n/*\n", "no &END before the job control"),
        ("&G L IST=1 /", "'L' stands where NAME=value should"),
        ("&G LIST(6)=1 /", "subscript '6' of LIST must be a whole number from 1 to 5"),
        ("&G LIST=1,LIST(2000000000)=1 /", "from 1 to 5"),
        ("&G LIST=1,2,3,4,5,6 /", "LIST takes 5 values and was given 6"),
        ("&G LIST(1:5:2)=1,2,3,4 /", "takes 3 values and was given 4"),
        ("&G LIST(1:5:0)=1 /", "must be first:last or first:last:step"),
        ("&G LIST(1:6:2)=1 /", "naming elements from 1 to 5"),
        ("&G LIST(4:2)=1 /", "naming elements from 1 to 5"),
        ("&G HEAD(1:3:2)='TOO LONG' /", "4 characters a text"),
        ("&G LIST=1,2, &\n 3,4 /", "line 1: a lone & ends the case, so '3,4 /' would be lost"),
        ("&G X=1., &\n & N=2 /", "a lone & ends the case"),
        ("&G X=1. # warm\n/", "a remark after a value begins with !"),
        ("&G X=1. ; warm\n/", "a remark after a value begins with !"),
        ("&G LIST=0*1 /", "repeat count for LIST is 0"),
        ("&G X(1)=1. /", "X is not an array"),
        ("&G X=60-70 /", "not a number"),
        ("&G X=nan /", "not a number"),
        ("&G X=1E99 /", "too large"),
        ("&G N=3000000000 /", "too large"),
        ("&G X='1.' /", "X takes a number"),
        ("&G X=1.;N=2 /", "no separator"),
        ("&G HEAD=POND /", "HEAD takes text in quotes"),
        ("&G HEAD='JOE'S' /", "written twice"),
        ("&G HEAD='A,&END\n&G HEAD='B',&END", "line 1: the quote that opens HEAD is never closed"),
        ("&G HEAD=12HPOND,X=2.,N=1 /", "12H does not fit"),
        (f"&G HEAD='{'X' * 81}' /", "80 characters"),
        (" &G LIST=1,2," + "10".rjust(67) + "\n &END", "a value or a sequence number"),
        ("{\\rtf1 &G X=1. /}", "Rich Text"),
    ],
)
def test_refusals(deck, cause):
    with pytest.raises(InputError, match=cause):
        last_case(deck)


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp037"],
)
def test_encodings(encoding):
    saved = " &G X=2.,\r\n HEAD='\u00c9TANG 1' &END\r\n".encode(encoding)
    for deck in (saved, gzip.compress(saved)):
        assert last_case(deck) == {"X": 2, "N": 0, "LIST": (0,) * 5, "HEAD": "\u00c9TANG 1"}


def test_a_guessed_code_page_and_a_bare_exponent_are_told():
    deck = read_deck("&G HEAD='\u00c9', X=10.-15 /".encode("cp1252"), GROUP)
    assert [notice.code for notice in deck.notices] == ["code-page", "bare-exponent"]


@pytest.mark.parametrize(
    ("second", "heading"),
    [
        ("HEAD='SHORT'", "SHORT   EADING"),
        ("HEAD=4HPOND", "PONDNG HEADING"),
        ("HEAD='SHORT           '", "SHORT"),
        ("HEAD=20*' ', HEAD='SHORT'", "SHORT"),
    ],
)
def test_fortran_g_keeps_the_tail_of_a_longer_heading(second, heading):
    deck = read_deck(f"&G HEAD='A LONG HEADING' /\n&G {second} /".encode(), GROUP)
    _, (_, values) = deck.stacked(keep_tail=True)
    assert values["HEAD"] == heading.ljust(80)


@pytest.mark.parametrize(
    ("written", "instead", "name", "value"),
    [
        ("X=1.5D0", "X=2.5", "X", 2.5),
        ("N=3", "N=4", "N", 4),
        ("LIST(2:4)", "LIST(3:5)", "LIST", (0, 0, 7, 7, 0)),
        ("2*7", "2*8", "LIST", (0, 8, 8, 0, 0)),
        ("'IT''S'", "'OTHER'", "HEAD", "OTHER"),
    ],
)
def test_f90nml_parses_the_users_own_text(monkeypatch, written, instead, name, value):
    reads = f90nml.reads
    monkeypatch.setattr(f90nml, "reads", lambda text: reads(text.replace(written, instead)))
    deck = "&G X=1.5D0, LIST(2:4)=2*7, HEAD='IT''S' &END &G N=3 &END"
    assert last_case(deck)[name] == value


STACKED = "&g x=2. list(3)=4 head='IT''S' /\n&g x=, list=1,,,5 /\n&g list(2:4:2)=8,9 /"


@pytest.mark.parametrize(
    "given",
    [lambda file: file, lambda file: file["g"], lambda file: list(file["g"])],
    ids=["file", "cogroup", "list"],
)
def test_stacked_groups_from_f90nml_are_a_deck(given):
    cases = [values for _, values in read_deck(given(f90nml.reads(STACKED)), GROUP).stacked()]
    assert [c["LIST"] for c in cases] == [(0, 0, 4, 0, 0), (1, 0, 4, 5, 0), (1, 8, 4, 9, 0)]
    assert {(c["X"], c["HEAD"].rstrip()) for c in cases} == {(2, "IT'S")}


def test_one_group_from_f90nml_is_a_deck():
    file = f90nml.reads("&g list(:2)=1,2 n=3 /")
    assert last_case(file) == last_case(file["g"]) == last_case("&G LIST=1,2 N=3 /")
    shifted = f90nml.Namelist({"list": [1, None, 2]}, default_start_index=2)
    assert last_case(shifted)["LIST"] == (0, 1, 0, 2, 0)
    assert run_equil(f90nml.read(DECKS / "same_slash.nml")).listing == (
        run_equil(DECKS / "clean.nml").listing
    )


@pytest.mark.parametrize(
    ("deck", "cause"),
    [
        (f90nml.reads("&other x=1. /"), "the group is OTHER, not G"),
        (f90nml.reads("&g x=1. /\n&other /"), "line 2: the group is OTHER, not G"),
        (f90nml.reads("&other x=1. /\n&other x=2. /")["other"], "the group is OTHER, not G"),
        (f90nml.reads("&other y=1. /")["other"], "Y is not a variable of /G/"),
        (f90nml.reads("&g list(0)=1 /"), "from 1 to 5"),
        (f90nml.reads("&g list(1,2)=1 /"), "from 1 to 5"),
        (f90nml.reads("&g n=1.5 /"), "N is an integer"),
        ({"X": None}, "'None' given to X is not a number"),
    ],
)
def test_python_data_meets_the_checks_of_a_file(deck, cause):
    with pytest.raises(InputError, match=cause):
        last_case(deck)


def test_too_many_cases_are_refused_before_any_is_read():
    with pytest.raises(InputError, match="limit of 100,000 cases"):
        last_case("&G X 1. /\n" * 100_001)


def test_a_subscript_keeps_the_rest_of_a_list_of_settings():
    @dataclass(frozen=True, kw_only=True)
    class Job(Settings):
        GROUP = "JOB"
        names: tuple[str, ...] = ()

    assert Job.read(b"&JOB NAMES(2)='B', NAMES(1:3:2)='A',007 /").names == ("A", "B", "007")
    assert Job.read(b"&JOB NAMES='A','B', NAMES='C' /").names == ("C",)


def test_the_echo_is_a_deck():
    first = run_equil({"IFLAG": 0, "HEADER": "POND 1", "TA1": 71.5})
    echo = first.listing.asa.split("&END")[0] + "&END"
    (again,) = run_equil(echo.encode()).cases
    assert (again.heading, again.inputs["TA1"]) == ("POND 1", 71.5)


@pytest.mark.slow
@given(st.text(st.characters(codec="ascii", categories=["L", "N", "P", "S", "Zs"]), max_size=60))
def test_any_heading_stays_text(heading):
    assert last_case({"HEAD": heading})["HEAD"] == heading.rstrip()


@given(st.lists(st.sampled_from([*"&$/,=*'\"!#():H.-1 \n", "&G ", "&END", "X=", "LIST", "HEAD="])))
def test_any_text_is_read_or_refused(pieces):
    try:
        values = last_case("&G " + "".join(pieces) + " /")
    except InputError as error:
        assert str(error).startswith("input, line")
    else:
        assert len(values["LIST"]) == 5
