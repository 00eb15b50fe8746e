import gzip
from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest
from fortranformat import FortranRecordReader
from hypothesis import given
from hypothesis import strategies as st

from port.fortran.columns import read_columns, write_columns
from port.fortran.format import Format, RecordError
from port.fortran.machine import IBM360, IEEE
from port.fortran.namelist import Group, read_deck
from port.fortran.printer import Carriage, Listing


@pytest.mark.parametrize(
    ("statement", "value", "ieee", "ibm360"),
    [
        ("F7.0", 99.6, "   100.", "   100."),
        ("F7.0", -9.7, "   -10.", "   -10."),
        ("F7.0", 62.5, "    62.", "    63."),
        ("F7.0", 0.5, "     0.", "     1."),
        ("F7.0", -0.4, "    -0.", "    -0."),
        ("F7.2", 0.125, "   0.12", "   0.13"),
        ("F7.2", 0.0, "   0.00", "   0.0 "),
        ("F7.2", -0.0, "  -0.00", "   0.0 "),
        ("F7.2", -0.001, "  -0.00", "  -0.00"),
        ("F7.5", -0.25, "-.25000", "-.25000"),
        ("F4.1", 99.96, "****", "****"),
        ("1PE9.2", 1.125, " 1.12E+00", " 1.13E 00"),
        ("1PE9.2", 999.9, " 1.00E+03", " 1.00E 03"),
        ("E15.4", 78.16, "     0.7816E+02", "     0.7816E 02"),
        ("E15.4", 0.0, "     0.0000E+00", "     0.0       "),
        ("E15.4", -0.003571, "    -0.3571E-02", "    -0.3571E-02"),
        ("G15.8", 60.0, "  60.000000    ", "  60.000000    "),
        ("G15.8", 0.0, "  0.0000000    ", " 0.0           "),
        ("1P,F7.2", 1.5, "  15.00", "  15.00"),
        ("F8.1", float("nan"), "     NaN", "     NaN"),
        ("F8.1", float("-inf"), "    -Inf", "    -Inf"),
        ("I4", -9999, "****", "****"),
    ],
)
def test_fields(statement, value, ieee, ibm360):
    assert Format(f"({statement})").write(IEEE, value) == [ieee]
    assert Format(f"({statement})").write(IBM360, value) == [ibm360]


@pytest.mark.parametrize(
    ("statement", "items", "records"),
    [
        ("(I2/T5,I2)", [1, 2], [" 1", "     2"]),
        ("(I2,:,' X',I2)", [1], [" 1"]),
        ("(I2,' X',3X,I2)", [1], [" 1 X"]),
        ("(I2I3)", [1, 2], [" 1  2"]),
        ("(6H TOTALI3)", [7], [" TOTAL  7"]),
        ("(I2,(2I3/))", [1, 2, 3, 4], [" 1  2  3", "", "  4"]),
        ("(' ',3A4)", ["TWELVE CHARS"], [" TWELVE CHARS"]),
        ("(//1H0)", [], ["", "", "0"]),
        ("('{0}',A1,'}')", ["{"], ["{0}{}"]),
        ("('ABCDEF',T3,I2,T9,I1)", [12, 3], ["AB12EF  3"]),
    ],
)
def test_format_control(statement, items, records):
    assert Format(statement).write(IEEE, *items) == records


@pytest.mark.parametrize(("statement", "value"), [("I5", 2.7), ("A4", b"AB"), ("F5.1", None)])
def test_a_value_of_the_wrong_type_is_not_printed(statement, value):
    with pytest.raises(TypeError):
        Format(f"({statement})").write(IEEE, value)


@pytest.mark.parametrize(
    ("statement", "records", "values"),
    [
        ("(//(2X,2F4.0))", ["x", "y", "   60. 61.", "   62. 63."], [60, 61, 62, 63]),
        ("(3F4.0)", [" -12 -5. 82 "], [-12, -5, 820]),
        ("(2I4)", ["  -512  "], [-5, 1200]),
        ("(I2,I2,A1)", [" 1"], [1, 0, " "]),
        ("(A1,I2)", ["\f12"], ["\f", 12]),
        ("(F6.1)", ["-10234"], [-1023.4]),
    ],
)
def test_reading(statement, records, values):
    assert Format(statement).read(records, len(values)) == values


@pytest.mark.parametrize(
    ("records", "place"), [(["  1  -"], (0, 3)), (["  1  2", " 1J"], (1, 0)), (["  1  2"], (1, 0))]
)
def test_a_bad_or_missing_field_is_placed(records, place):
    with pytest.raises(RecordError) as caught:
        Format("(2I3)").read(records, 3)
    assert (caught.value.record, caught.value.column) == place


reals = (
    st.floats(width=32)
    | st.floats(-2000, 2000, width=32)
    | st.integers(-4000, 4000).map(lambda n: n / 32)
)


@pytest.mark.slow
@given(
    st.sampled_from([IEEE, IBM360]),
    st.sampled_from(["F10.2", "F7.0", "F5.1", "F7.5", "F17.4", "F3.2", "F2.0", "E15.4"]),
    st.sampled_from(["I1", "I4", "I12", "I3.3"]),
    st.lists(
        st.tuples(reals, st.integers(-1200, 1200) | st.integers(-(2**31), 2**31 - 1)), min_size=1
    ),
)
def test_columns_print_what_records_print(machine, real_field, integer_field, rows):
    statement = Format(f"(' X',{real_field},2X,{integer_field}/{real_field})")
    x, n = machine.real.of([row[0] for row in rows]), np.array([row[1] for row in rows])
    records = [r for i in range(len(rows)) for r in statement.write(machine, x[i], n[i], x[i])]
    with np.errstate(all="ignore"):
        assert write_columns(statement, machine, [x, n, x]) == "\n".join(records) + "\n"


@given(st.lists(st.text(" 0123456789" * 4 + "-+J", min_size=8, max_size=8), min_size=1, max_size=4))
def test_columns_read_what_records_read(records):
    statement = Format("(I3,1X,A1,I3)")
    codes = np.frombuffer("".join(records).encode(), dtype=np.uint8).reshape(-1, 8)
    try:
        expected = statement.read(records, 3 * len(records))
    except RecordError as error:
        with pytest.raises(RecordError) as caught:
            read_columns(statement, codes, 3)
        assert (caught.value.record, caught.value.column) == (error.record, error.column)
    else:
        rows = zip(*read_columns(statement, codes, 3), strict=True)
        assert [v for a, b, c in rows for v in (a, chr(b), c)] == expected


def test_a_remembered_integer_does_not_let_a_real_through():
    statement = Format("(I5)")
    assert statement.write(IEEE, 2) == ["    2"]
    with pytest.raises(TypeError):
        statement.write(IEEE, 2.0)


def test_every_character_survives_an_a1_field():
    codes = np.arange(256, dtype=np.uint8)[:, None]
    assert read_columns(Format("(A1)"), codes, 1)[0].tolist() == list(range(256))


def test_a_card_gets_its_values_from_fortranformat(monkeypatch):
    read = FortranRecordReader.read
    changed = str.maketrans("1A", "7B")
    monkeypatch.setattr(
        FortranRecordReader, "read", lambda self, text: read(self, text.translate(changed))
    )
    assert Format("(I2,A1,F4.1)").read(["12A 315"], 3) == [72, "B", 37.5]


@pytest.fixture(params=["sample", "whole"])
def vectors(request):
    """Reads a table of what IBM's FORTRAN G gave."""
    folder = Path(__file__).parents[1] / "data" / "fortran_g"
    if request.param == "whole":
        folder = request.getfixturevalue("reference") / "fortran-g"

    def rows(name):
        text = gzip.decompress((folder / f"{name}_vectors.tsv.gz").read_bytes()).decode()
        return [line.split("\t") for line in text.splitlines()[1:]]

    return rows


@pytest.mark.slow
def test_fields_print_as_fortran_g_printed_them(vectors):
    by_descriptor = defaultdict(list)
    for descriptor, word, field in vectors("format"):
        by_descriptor[descriptor].append((int(word, 16), field))
    assert len(by_descriptor) == 18
    for descriptor, rows in by_descriptor.items():
        words, fields = map(list, zip(*rows, strict=True))
        numbers = IBM360.real.from_words(np.array(words, dtype=np.uint32))
        statement = Format(f"({descriptor})")
        assert statement.write(IBM360, numbers) == fields
        assert write_columns(statement, IBM360, [numbers]).splitlines() == fields


@pytest.mark.slow
def test_numbers_are_read_as_fortran_g_read_them(vectors):
    card, group = Format("(F24.0)"), Group("G", X=0.0)
    numbers, words = [], []
    for how, text, word in vectors("conversion"):
        if how == "NAMELIST":
            ((_, values),) = read_deck(f" &G X={text} &END".encode(), group).stacked()
            numbers.append(values["X"])
        elif how == "F-input":
            numbers += card.read([text.rjust(24)], 1)
        else:
            numbers.append(float(text))
        words.append(int(word, 16))
    assert len(words) >= 800
    assert IBM360.real.of(numbers).words().tolist() == words


def test_carriage_control():
    records = "1TITLE\n0double\n\n  5.0\n+     ..O\n-triple\n1page\n&IN\n"
    assert str(Listing(records)) == "TITLE\n\ndouble\n\n 5.0 ..O\n\n\ntriple\n\fpage\n&IN\n"


@given(st.lists(st.sampled_from([" a\n", "  b\n", "+  c\n", "0d\n", "1e\n", "\n", " \n"])))
def test_the_page_does_not_depend_on_how_records_arrive(records):
    page = []
    carriage = Carriage(page.append)
    for record in records:
        carriage.feed(record)
    carriage.finish()
    assert "".join(page) == str(Listing("".join(records)))
