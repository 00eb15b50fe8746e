"""The three tape layouts, however they were copied."""

import gzip
import lzma
from pathlib import Path

import numpy as np
import pytest
from fortranformat import FortranRecordReader
from scipy import stats
from synthetic_tapes import STATION, steady

import port
from port.core.bundled import FIXTURES
from port.core.notices import Notices
from port.fortran.hexadecimal import HexShort
from port.fortran.real import IeeeSingle
from port.programs.jobs.solar import solar_tape
from port.programs.routines import ssp
from port.weather.tapes import reel
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.tdf14 import write_tdf14

TAPES = {
    name: gzip.decompress((FIXTURES / f"miami.{name}.gz").read_bytes())
    for name in ("tdf14", "deck144", "deck280")
}
DECK = {"ISURF": 12839, "IPTN": 3, "NHIST": (1, 2, 3, 4), "IOUT": 30}
READ = {
    "tdf14": lambda tape: port.run_thermos(DECK, tape).listing,
    "deck144": lambda tape: port.run_portp(DECK, tape).listing,
    "deck280": lambda tape: port.run_solr(tape).tape,
}
NAMES = {"tdf14": "TDF 14", "deck144": "Deck 144", "deck280": "Deck 280"}


def each_line(change, end=b"\n"):
    return lambda tape: b"".join(change(line) + end for line in tape.splitlines())


COPIES = {
    "crlf": each_line(bytes, b"\r\n"),
    "trimmed": each_line(bytes.rstrip),
    "trimmed, no last line end": lambda tape: each_line(bytes.rstrip)(tape)[:-1],
    "ctrl-z": lambda tape: each_line(bytes, b"\r\n")(tape) + b"\x1a",
    "remarks": each_line(lambda line: line + b"  CHECKED AGAINST THE FORM"),
    "unblocked": each_line(bytes, b""),
    "ebcdic": lambda tape: tape.replace(b"\n", b"").decode().encode("cp037"),
    "ebcdic lines": lambda tape: tape.decode().encode("cp037"),
    "utf-16": lambda tape: tape.decode().encode("utf-16"),
    "blank lines after": lambda tape: tape + b"\n\n",
    "gzip": gzip.compress,
    "xz": lzma.compress,
}


@pytest.mark.slow
@pytest.mark.parametrize("copy", COPIES)
@pytest.mark.parametrize("layout", TAPES)
def test_a_copy_reads_as_the_plain_tape(layout, copy):
    assert READ[layout](COPIES[copy](TAPES[layout])) == READ[layout](TAPES[layout])


@pytest.mark.parametrize("layout", TAPES)
@pytest.mark.parametrize("copy", ["crlf", "ebcdic"])
def test_a_wrong_layout_is_named(layout, copy):
    for other in TAPES.keys() - {layout}:
        with pytest.raises(port.InputError, match=f"record 1, column 1.*to be {NAMES[other]}"):
            READ[layout](COPIES[copy](TAPES[other]))


@pytest.mark.parametrize("layout", TAPES)
@pytest.mark.parametrize("copy", ["crlf", "ebcdic"])
def test_a_truncated_tape_is_refused(layout, copy):
    tape = COPIES[copy](b"".join(TAPES[layout].splitlines(keepends=True)[:12]))
    with pytest.raises(port.InputError, match=rf"record 12, column \d+.*to be {NAMES[layout]}"):
        READ[layout](tape[:-35])


@pytest.mark.parametrize("layout", TAPES)
@pytest.mark.parametrize("column", [0, 30])
@pytest.mark.parametrize("inserted", [True, False])
def test_a_shifted_record_is_refused(layout, column, inserted):
    lines = TAPES[layout].splitlines()
    lines[8] = lines[8][:column] + b" " * inserted + lines[8][column + (not inserted) :]
    with pytest.raises(port.InputError, match=r"record 9, column \d+"):
        READ[layout](b"\n".join(lines))


@pytest.mark.parametrize(
    ("name", "layout"),
    [("tdf14", reel.TDF14), ("deck144", reel.DECK144), ("deck280", reel.DECK280)],
)
def test_every_field_gets_its_value_from_fortranformat(monkeypatch, name, layout):
    tape = reel.mount(TAPES[name], layout)
    true = np.array(tape.fields())
    read = FortranRecordReader.read

    def one_more(self, record):
        return [chr(ord(v) + 1) if isinstance(v, str) else v + 1 for v in read(self, record)]

    monkeypatch.setattr(FortranRecordReader, "read", one_more)
    assert np.array_equal(tape.fields(), true + 1)


def test_a_lost_record_of_a_day_is_refused():
    lines = TAPES["tdf14"].splitlines(keepends=True)
    with pytest.raises(port.InputError, match="record 6, column 16"):
        READ["tdf14"](b"".join(lines[:5] + lines[6:]))
    with pytest.raises(port.InputError, match="last day has 3 of its 4"):
        READ["tdf14"](b"".join(lines[:-1]))


def test_two_tapes_joined_are_told():
    warnings = port.run_portp(DECK, TAPES["deck144"] + write_deck144(steady())).warnings
    assert {"tape-stations", "tape-order"} <= {notice.code for notice in warnings}


def test_signs_and_ten_tenths_survive_writing():
    hours = steady(temperature=np.arange(24) * 7 - 50, cloud=np.arange(24) % 11)
    deck = {"ISURF": STATION, "IPTN": 3, "NHIST": (2, 4), "MHOUR": 0, "NHOUR": 23}
    data = port.run_thermos(deck, write_tdf14(hours)).cases[0].independence.data
    assert data[:24].T.tolist() == [hours.temperature[0].tolist(), hours.cloud[0].tolist()]


def test_a_solr_tape_of_version_1_opens_whole():
    data = (Path(__file__).parents[1] / "data" / "version1.solr").read_bytes()
    tape = solar_tape(data, Notices())
    assert tape.records[:, :4].tolist() == [[12839, 62, 6, day] for day in (1, 2, 3)]
    assert tape.to_bytes() == data
    with pytest.raises(port.InputError, match=r"record 3, column 271.*cut short"):
        solar_tape(data[:-10], Notices())


@pytest.mark.parametrize("real", [HexShort, IeeeSingle])
def test_the_packages_functions_agree_with_scipy(real):
    x = np.linspace(-6, 6, 241)
    assert ssp.ndtr(real.of(x)).doubles() == pytest.approx(stats.norm.cdf(x), abs=2e-6)
    z = np.linspace(0.05, 4, 80)
    assert [float(ssp.smirn(real.of(each))) for each in z] == pytest.approx(
        stats.kstwobign.cdf(z), abs=3e-6
    )
    sample = np.random.default_rng(1).integers(0, 9, 200)
    assert ssp.rank(sample).tolist() == stats.rankdata(sample).tolist()
