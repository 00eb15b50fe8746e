"""The way in for bytes: containers, encodings and record ends, and what is said of them."""

import gzip
import struct
import subprocess
import sys
import zipfile
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from wrappings import ENCODINGS, FRAMINGS, PACKINGS, aws, simh, unformatted, zipped

import port
from port.core.bundled import FIXTURES
from port.core.notices import Notices
from port.programs.jobs.solar import solar_tape
from port.reading import read_text, unpack
from port.weather.bay_area.preformat import read_preformat


def first_records(name, count):
    return (
        gzip.decompress((FIXTURES / f"miami.{name}.gz").read_bytes()).decode().split("\n")[:count]
    )


TEMPS = {"ISURF": 12839, "IPTN": 3, "NHIST": (1, 2, 3, 4), "MNTH1": 1, "MHOUR": 0, "NHOUR": 23}
CARDS = [" &IN TA1=-7., ! COLD", "  HEADER='POND' &END", "! THEN WIND", " &IN W1=12. &END"]
PREFORMAT = (FIXTURES / "figure_5b.txt").read_text(encoding="utf-8").splitlines()
INPUTS = {
    "deck": ([card.ljust(80) for card in CARDS], lambda data: port.run_equil(data).listing),
    "preformat": ([line.ljust(80) for line in PREFORMAT], lambda data: read_preformat(data)[0]),
    "tdf14": (first_records("tdf14", 12), lambda data: port.run_thermos(TEMPS, data).listing),
    "deck144": (first_records("deck144", 30), lambda data: port.run_portp(TEMPS, data).listing),
    "deck280": (first_records("deck280", 31), lambda data: solar_tape(data, Notices()).to_bytes()),
}
ONE, TWO = " &IN TA1=61. &END\r\n", " &IN W1=12. &END\r\n"


def lined(records):
    return "".join(record + "\n" for record in records).encode()


@cache
def plain_result(kind):
    records, run = INPUTS[kind]
    return run(lined(records))


def told(result, code):
    (notice,) = (each for each in result.warnings if each.code == code)
    return notice


@pytest.mark.slow
@pytest.mark.parametrize("kind", INPUTS)
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(
    encoding=st.sampled_from(ENCODINGS),
    end=st.sampled_from(["\n", "\r\n", "\r", "\x85", ""]),
    framing=st.none() | st.sampled_from(list(FRAMINGS)),
    blocking=st.sampled_from([1, 2]),
    packings=st.lists(st.sampled_from(list(PACKINGS)), max_size=2),
)
def test_any_mix_gives_the_same_printout(kind, encoding, end, framing, blocking, packings):
    records, run = INPUTS[kind]
    if end == "\x85" and encoding == "cp1252":
        encoding = "latin-1"
    data = "".join(record + end for record in records).encode(encoding)
    if framing:
        bare = encoding.removesuffix("-sig")
        bare += "-le" if bare in ("utf-16", "utf-32") else ""
        blocks = (records[at : at + blocking] for at in range(0, len(records), blocking))
        data = FRAMINGS[framing](["".join(x + end for x in own).encode(bare) for own in blocks])
    for packing in packings:
        data = PACKINGS[packing](data)
    assert run(data) == plain_result(kind)


def test_containers_are_named_outermost_first():
    text = read_text(zipped({"t": aws([b"A B", b"C"])}))
    assert (text.containers, text.lines()) == (("zip", "AWS tape image"), ["A B", "C"])
    assert unpack(simh([b"EVEN"])).containers == ("SIMH tape image",)


def test_labels_are_passed_over_and_several_files_told():
    def label(word):
        return word.ljust(80).encode("cp037")

    one, two = (card.strip().encode("cp037") for card in (ONE, TWO))
    tape = [label("VOL1X"), label("HDR1"), None, one, None, label("EOF1"), None, two]
    result = port.run_equil(aws(tape))
    assert result.listing == port.run_equil((ONE + TWO).encode()).listing
    assert told(result, "tape-files").count == 2


@pytest.mark.parametrize("framing", FRAMINGS)
def test_a_framed_tape_that_is_cut_short_is_refused(framing):
    records, run = INPUTS["deck144"]
    with pytest.raises(port.InputError, match=r"record \d+, column \d+: .*cut short"):
        run(FRAMINGS[framing]([record.encode() for record in records])[:-50])


def test_a_record_that_the_drive_misread_is_refused():
    bad = struct.pack("<I", 0x80000002)
    with pytest.raises(port.InputError, match=r"record 2.*marked as misread"):
        unpack(simh([b"GOOD"])[:-8] + bad + b"??" + bad + bytes(8))


@pytest.mark.parametrize("mark", ["<I", ">I", "<Q", ">Q"])
def test_solrs_tape_from_another_machine(mark):
    tape = solar_tape(Path(__file__).parent / "data" / "version1.solr", Notices())
    data = unformatted([day.astype(f"{mark[0]}i4").tobytes() for day in tape.records], mark)
    assert np.array_equal(solar_tape(gzip.compress(data), Notices()).records, tape.records)
    with pytest.raises(port.InputError, match="a tape that SOLR wrote"):
        port.run_portp(TEMPS, data)


@pytest.mark.parametrize("station", [0, 1, 12, 272, 0x8B1F])
def test_solrs_numbers_are_not_taken_for_a_container(station):
    days = np.tile([station, 52, 7, 1, *[4, 200, 60, 100] * 16], (90, 1))
    tape = solar_tape(unformatted([day.astype("<i4").tobytes() for day in days]), Notices())
    assert np.array_equal(tape.records, days)


def test_an_archive_is_read_if_one_file_is_data():
    others = {"a/README.txt": "", "a/x.stat": "", "__MACOSX/a/._x": ""}
    result = port.run_equil(zipped({**others, "a/x.nml": ONE}))
    assert result.cases[0].inputs["TA1"] == 61
    assert told(result, "archive-member").count == 2
    with pytest.raises(port.InputError, match=r"'x\.nml', 'y\.nml'"):
        port.run_equil(zipped({"x.nml": ONE, "y.nml": TWO}))
    with pytest.raises(port.InputError, match="zip archive is damaged"):
        port.run_equil(zipped({"x.nml": ONE})[:-9])


def test_a_workbook_is_no_container():
    book = zipped({"xl/workbook.xml": "<x/>"})
    assert unpack(zipped({"b.xlsx": book}, zipfile.ZIP_STORED)).data == book


def test_endless_nesting_is_refused():
    data = ONE.encode()
    for _ in range(9):
        data = gzip.compress(data)
    with pytest.raises(port.InputError, match="limit of 8 containers"):
        unpack(data)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
@pytest.mark.parametrize("kind", ["zip", "tape image", "packed tape image"])
def test_past_the_size_limit_is_refused_under_a_cap_of_1_gb(tmp_path, kind):
    path, mebibyte = tmp_path / "vast", simh([b" " * 1016] * 1024)[:-8]
    if kind == "zip":
        archive = zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
        with archive, archive.open("tape", "w") as member:
            for _ in range(257):
                member.write(mebibyte)
    elif kind == "tape image":
        with path.open("wb") as file:
            file.write(mebibyte)
            file.truncate(2**31)
    else:
        path.write_bytes(zipped({"tape.gz": gzip.compress(mebibyte) * 2000}))
    script = 'ulimit -v 1000000; OPENBLAS_NUM_THREADS=1 exec "$0" -m port solr "$1" -o "$1.out"'
    command = ["bash", "-c", script, sys.executable, path]
    done = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[1])
    assert done.returncode == 2
    assert "limit of 256 MiB" in done.stderr


@pytest.mark.parametrize(
    ("start", "named"),
    [
        (b"PAR1\x15\x04\0\0", "Parquet.*to_csv"),
        (b"GRIB\0\0\0\x02", "GRIB"),
        (b"CDF\x01\0\0\0\0", "NetCDF"),
        (b"\x89HDF\r\n\x1a\n", "NetCDF"),
        (b"\x28\xb5\x2f\xfd\0", "Zstandard; unpack"),
    ],
)
def test_a_binary_format_is_named(start, named):
    with pytest.raises(port.InputError, match=named):
        port.read_hourly(gzip.compress(start + bytes(40)))


@pytest.mark.parametrize("wide", ["utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("order", ["wn", "nw", "wnw", "nwn"])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_cases_added_in_another_encoding_are_read(wide, order, end):
    cases = (f" &IN TA1={n}. HEADER='\u20ac' &END{end}" for n in range(len(order)))
    deck = b"".join(
        case.encode(wide if x == "w" else "utf-8") for x, case in zip(order, cases, strict=True)
    )
    result = port.run_equil(deck)
    assert [case.inputs["TA1"] for case in result.cases] == list(range(len(order)))
    assert told(result, "two-encodings").count == 2


def test_a_foreign_script_in_utf_16_is_one_encoding():
    content = "POND\n\u4e0a\u6d77\u6e56\u6c34\n\u4e2d\u6587\n"
    text = read_text(content.encode("utf-16"))
    assert (text.content, text.notices) == (content, ())


def test_lines_of_utf_8_and_windows_1252_are_each_read():
    assert read_text("\u22125\n".encode() + b"\xb0F\nA\n").lines() == ["\u22125", "\xb0F", "A"]


@pytest.mark.parametrize(
    "deck",
    [
        ONE.encode() + TWO.encode("cp037"),
        ONE.encode("cp037") + TWO.encode(),
        ONE.strip().encode("utf-16") + TWO.encode() + b" " * (len(TWO) % 2),
        ONE.encode() + b"&amp;IN W1=12.,\n 3 /\n",
        ONE.encode() + b"2) W1=12. /\n",
        b"&IN TA1=61. / ! " + b"X" * 150 + b"      &IN W1=12. /",
    ],
)
def test_what_looks_like_a_case_is_never_a_title(deck):
    with pytest.raises(port.InputError, match=r"another encoding|looks like a case|no line ends"):
        port.run_equil(deck)


def test_invisible_characters_in_a_deck_are_told():
    result = port.run_equil(" &IN TA1=\xad4., W1=1\u200b2. &END".encode())
    assert (result.cases[0].inputs["TA1"], result.cases[0].inputs["W1"]) == (-4, 12)
    assert "line 1, column 10: U+00AD" in told(result, "soft-hyphen").message
    assert "U+200B" in told(result, "invisible").message
    with pytest.raises(port.InputError, match=r"column 10: U\+001A"):
        port.run_equil(b" &IN TA1=\x1a4. &END")


def test_a_remark_after_a_semicolon_is_refused_with_the_mend():
    with pytest.raises(port.InputError, match="begins with !"):
        port.run_equil(b"&IN W1=3. ; knots\n/")


@pytest.mark.parametrize("between", [b"\r\n\x1a", b"\x1a", b"\n\xef\xbb\xbf"])
def test_joined_files_of_cards(between):
    records, run = INPUTS["deck144"]
    assert run(lined(records[:9])[:-1] + between + lined(records[9:])) == plain_result("deck144")


def test_punches_from_the_german_page_are_read_and_told():
    tape = lined(first_records("tdf14", 40))
    result = port.run_thermos(TEMPS, tape.decode().encode("cp037").decode("cp273").encode())
    assert result.listing == port.run_thermos(TEMPS, tape).listing
    assert told(result, "code-page").count == tape.count(b"{") > 0


def test_an_unknown_punch_is_told_but_an_asterisk_is_not():
    records = first_records("tdf14", 8)
    for row, character in ((2, "\xe6"), (5, "\xe6"), (6, "*")):
        records[row] = records[row][:112] + character + records[row][113:]
    for result in (port.run_thermos(TEMPS, lined(records)), port.read_hourly(lined(records))):
        notice = told(result, "unknown-punch")
        assert notice.count == 2
        assert "record 3, column 113: '\xe6' (U+00E6)" in notice.message


def test_portp_tells_of_overcast_written_as_x():
    records = first_records("deck144", 24)
    records[3:6] = [card[:55] + "X" + card[56:] for card in records[3:6]]
    assert told(port.run_portp(TEMPS, lined(records)), "overcast-missing").count == 3
