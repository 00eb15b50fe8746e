"""Writes the synthetic inputs of golden/compiled/odd*, and what the compiled listings print.

Usage: make_odd_runs.py FOLDER, where FOLDER holds the compiled programs. The weather is wild and
the punching is faulty on purpose, to reach the branches that ordinary tapes do not.
"""

import gzip
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from port.core.bundled import GOLDEN
from port.weather.bay_area.stations import BART_MOS
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.deck280 import write_deck280
from port.weather.tapes.tape_hours import TapeHours
from port.weather.tapes.tdf14 import write_tdf14

PROGRAMS, KEPT = Path(sys.argv[1]).resolve(), GOLDEN / "compiled"
BART_DATES = [(2, 29, 7), (3, 1, 8), (5, 31, 20), (9, 1, 19), (12, 1, 0)]
"""Month, day and hour, at the edges of BART's seasons and of its two orders of periods."""
rng = np.random.default_rng(1)


def wild_weather():
    days = np.arange("1959-11-01", "1960-01-16", dtype="datetime64[D]")

    def one_of(*values):
        table = rng.choice([*values, np.nan], (len(days), 24))
        table[:, :10] = table[:, 15:] = values[2]  # which keeps the files small
        return table

    elevation = one_of(*range(5, 90, 5))
    elevation[:, :9] = elevation[:, 16:] = np.nan
    return TapeHours(
        7,
        days,
        wind=one_of(*range(14), 5, 8, 30, 99, 100, 104),
        temperature=one_of(-12, -1, 0, *range(40, 100, 4), 100, 105, 119, 120),
        humidity=one_of(*range(30, 100, 5), 99, 100),
        cloud=one_of(*range(11)),
        radiation=one_of(0, 7, *range(50, 1100, 75), 1995, 2000, 2010),
        elevation=elevation,
        extraterrestrial=one_of(0, *range(90, 200, 8)),
    )


def solar_tape(hours):
    """It ends early, and has unpadded values, an undated day, and its first month twice."""
    ended = np.where(np.arange(len(hours.days))[:, None] < 70, hours.elevation, np.nan)
    records = write_deck280(replace(hours, elevation=ended)).splitlines()
    noon = 8 * 66 + 13
    for day in range(2, 60, 7):
        records[day] = records[day][:noon] + b" " + records[day][noon + 1 :]
    for day, column in ((12, 5), (14, 7), (40, 9), (42, 10)):
        fault = bytearray(records[day])
        for start in range(column, len(fault), 66):
            width = 2 if column < 9 else 1
            fault[start : start + width] = b" " * width
        records[day] = bytes(fault)
    return b"\n".join([*records, *records[:4], *[b" " * 1056] * 27, b""])


def cards(hours):
    """Some winds and temperatures have a blank for their leading zero."""
    lines = [bytearray(line) for line in write_deck144(hours).splitlines()]
    for column, step in ((40, 17), (46, 19)):
        for line in lines[::step]:
            line[column : column + 1] = line[column : column + 1].replace(b"0", b" ")
    return b"\n".join([*lines, b""])


def preformat(month, day, hour):
    lines = [
        "SYNTHETIC",
        "",
        "",
        "",
        f"   MONTH  {month:02d}    DAY  {day:02d}    TIME  {hour:02d}",
    ]
    lines += [""] * 7
    for station in BART_MOS:
        temperatures = rng.integers(5, 125) + rng.integers(-4, 5, 3)
        lines.append(f"   {station:24}" + "".join(f"    {t:03d}" for t in temperatures))
    return "\n".join(lines) + "\n"


def keep(name, content):
    (KEPT / name).write_bytes(gzip.compress(content, mtime=0))


def printed(program, work, deck=None):
    text = (KEPT / deck).read_bytes() if deck else b""
    run = subprocess.run(
        [PROGRAMS / program], input=text, cwd=work, capture_output=True, check=True
    )
    return run.stdout


with TemporaryDirectory() as name:
    work, weather = Path(name), wild_weather()
    tapes = {
        "tdf14": write_tdf14(weather),
        "deck280": solar_tape(weather),
        "deck144": cards(weather),
    }
    for layout, tape in tapes.items():
        keep(f"odd.{layout}.gz", tape)
    (work / "fort.13").write_bytes(tapes["deck280"])
    keep("odd.solr.txt.gz", printed("solr", work))
    (work / "fort.12").replace(work / "fort.13")
    for program, layout in (("thermos", "tdf14"), ("portp", "deck144")):
        (work / "fort.12").write_bytes(tapes[layout])
        keep(f"odd.{program}.txt.gz", printed(program, work, f"odd.{program}.nml"))
    for program in ("equil", "equils"):
        keep(f"odd.{program}.txt.gz", printed(program, work, "odd.nml"))
    shutil.copytree(KEPT / "bart_equations", work, dirs_exist_ok=True)
    for date in BART_DATES:
        stem = "odd{:02d}{:02d}".format(*date)
        (work / "BARTINPUT").write_text(preformat(*date), encoding="utf-8")
        shutil.copy(work / "BARTINPUT", KEPT / f"{stem}.txt")
        printed("bart", work)
        shutil.copy(work / "BARTOUTPUT", KEPT / f"{stem}.bart.txt")
