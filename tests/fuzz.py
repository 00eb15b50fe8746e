"""Damages inputs at random and runs their commands: `fuzz.py [SECONDS [FIRST_SEED]]`. Not for CI.

A finding is any traceback, Python warning or slow run. Its input is kept, to become a small test.
"""

import gzip
import lzma
import os
import random
import re
import shutil
import signal
import sys
import tempfile
import time
import traceback
import warnings
from pathlib import Path

from click.testing import CliRunner
from support.grib import REGULAR, message
from support.wrappings import ENCODINGS, FRAMINGS, PACKINGS

from port.cli.main import wxport

SLOW_SECONDS = 10
TOKENS = [
    *(
        b"0 -1 1e308 -1e308 1e38 1e-40 99 9999 99999999999999999999 nan inf 1,5 2.5 00 24 13 31"
    ).split(),
    *b"""' " , ; / & &END = * ( ) : - + . # ~ [] {} null true '' M T""".split(),
    *(text.encode() for text in ("", " ", "\n", "\t", "²", "٣", "é", "\u2028", "\x0c")),
    *(text.encode() for text in ("\xad", "\x1a", "\x85", "\ufeff", "\xe4", "\0\0")),
]
INSPECTED = (
    *("figure_a1.nml", "mos.nml", "figure_5b.txt", "bart_samples/1TXDJF", "equations/SUMMERMIN"),
    *("solar", "plain.csv", "new_york.csv", "mos_places.csv", "pop_grids.nc", "pop.json"),
    "winds.grib",
)
COMMANDS = {
    "equil figure_a29.nml": ["figure_a29.nml"],
    "equils figure_a32.nml --machine ieee": ["figure_a32.nml"],
    "solr miami.deck280.gz -o out": ["miami.deck280.gz"],
    "thermos miami_thermos.nml --surface miami.tdf14.gz --solar solar": [
        "miami_thermos.nml",
        "miami.tdf14.gz",
        "solar",
    ],
    "portp miami_portp.nml --surface miami.deck144.gz": ["miami_portp.nml", "miami.deck144.gz"],
    "mwbart009 bart_samples --equations more": ["bart_samples/1TXDJF"],
    "bart figure_5b.txt --equations equations": ["figure_5b.txt", "equations/SUMMERMIN"],
    "equilibrium plain.csv --lat 26 --lon -80 --utc-offset -5": ["plain.csv"],
    "water dated.csv --depth 2 --load 100 --observed lake.csv": ["dated.csv", "lake.csv"],
    "neighbors derive new_york.csv --predictands LGA": ["new_york.csv"],
    "neighbors derive new_york.csv --degree auto --drop-gross-errors": ["new_york.csv"],
    "equilibrium dated.csv --independence --error-budget": ["dated.csv"],
    "neighbors verify lga.json new_york.csv": ["lga.json"],
    "mos verify mos.nml": ["mos.nml", "mos_stations.csv.gz", "mos_grids.nc", "mos_places.csv"],
    "mos verify mos.nml --equations mos.json": ["mos.json"],
    "pop verify pop.nml": ["pop.nml", "pop_reports.csv.gz", "pop_grids.nc"],
    "pop verify pop.nml --equations pop.json": ["pop.json"],
    "advect forecast advect.nml": ["advect.nml", "advect_surface.csv.gz", "advect_winds.csv"],
    "advect forecast grib.nml": ["winds.grib"],
    "diff A-30 listing": ["listing"],
    **{f"inspect {name}": [name] for name in INSPECTED},
}
SET_UP = [
    "examples .",
    "solr miami.deck280.gz -o solar",
    "mwbart009 bart_samples --equations equations",
    "convert miami.tm2.gz --to csv -o plain.csv",
    "neighbors derive new_york.csv --predictands LGA -o lga.json",
    "convert miami.tdf14.gz miami.deck280.gz --to csv -o dated.csv",
    "water dated.csv --depth 3 --csv lake.csv",
    "mos derive mos.nml -o mos.json",
    "pop derive pop.nml -o pop.json",
    "equil figure_a29.nml -o listing",
]


def run(command):
    return CliRunner().invoke(wxport, command.split(), catch_exceptions=False)


def unpacked(path):
    opener = {".gz": gzip.decompress, ".xz": lzma.decompress}.get(path.suffix, bytes)
    return opener(path.read_bytes())


def damaged(data, rng):
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        at = rng.randrange(min(len(data), rng.choice([300, 3000, len(data)])) + 1)
        word = re.compile(rb"[\w.]+|$").search(data, at)
        start, end = data.rfind(b"\n", 0, at) + 1, data.find(b"\n", at) + 1 or len(data)
        token, kind = rng.choice(TOKENS), rng.randrange(10)
        if kind < 3:
            data = data[: word.start()] + token + data[word.end() :]
        elif kind < 5:
            data = data[:at] + token + data[at + len(token) :]
        elif kind == 5:
            data = data[:at] + token + data[at + rng.randrange(9) :]
        elif kind == 6:
            data = data[:start] + data[start:end] * rng.choice([0, 2]) + data[end:]
        elif kind == 7:
            data = data[: rng.choice([at, end])]
        elif kind == 8 and word[0]:
            data = data.replace(word[0], token)
        else:
            data = data[:at] + rng.randbytes(1) + data[at + 1 :]
    return data


def in_transit(data, rng):
    """Damaged, as it is or at one step of its way through encodings, frames and packings."""
    if rng.random() < 0.5:
        return damaged(data, rng)

    def encoded(data):
        lines = data.decode("latin-1").splitlines(keepends=True)
        cut = rng.choice([0, rng.randrange(len(lines) + 1)])
        parts = ("".join(lines[:cut]), "".join(lines[cut:]))
        return b"".join(part.encode(rng.choice(ENCODINGS), "replace") for part in parts if part)

    def framed(data):
        records = [
            line[at : at + 8000] for line in data.split(b"\n") for at in range(0, len(line), 8000)
        ]
        return rng.choice(list(FRAMINGS.values()))(records)

    steps = [step for step in (encoded, framed) if rng.random() < 0.6]
    steps += rng.choices(list(PACKINGS.values()), k=rng.randrange(3))
    steps.insert(rng.randrange(len(steps) + 1), lambda data: damaged(data, rng))
    for step in steps:
        data = step(data)
    return data


def targets():
    found = [(command, Path(name)) for command, names in COMMANDS.items() for name in names]
    real = Path(os.environ.get("WXPORT_WEATHER") or "none").glob("hourly/[fos]*/*")
    for path in (Path("miami.tm2.gz"), *sorted(real)):
        head = Path(f"head-{path.stem}")
        head.write_bytes(b"".join(unpacked(path).splitlines(keepends=True)[:80]))
        found.append((f"equilibrium {head} --lat 40 --lon -75 --utc-offset -5", head))
        found.append((f"convert {head} --to tdf14 -o out --utc-offset -5", head))
    return found


def write_grib_case():
    west = {"longitudeOfFirstGridPointInDegrees": 270, "longitudeOfLastGridPointInDegrees": 285}
    messages = [
        message(name, edition=edition, grid=REGULAR | west, level=level, dataDate=19840305)
        for name in "uv"
        for edition, level in ((1, 700), (2, 500))
    ]
    Path("winds.grib").write_bytes(b"".join(messages))
    deck = "&ADVECT SURFACE='advect_surface.csv.gz', WINDS='winds.grib' &END"
    Path("grib.nml").write_text(deck, encoding="utf-8")


def too_slow(*_):
    raise AssertionError("too slow")


def fuzz(seconds=300, seed=0):
    os.chdir(tempfile.mkdtemp(prefix="wxport-fuzz-"))
    assert not any(run(command).exit_code for command in SET_UP)
    write_grib_case()
    assert not run("advect forecast grib.nml").exit_code
    choices, findings, first, stop = targets(), set(), seed, time.monotonic() + seconds
    warnings.simplefilter("error", RuntimeWarning)
    signal.signal(signal.SIGALRM, too_slow)
    while time.monotonic() < stop:
        rng = random.Random(seed := seed + 1)
        command, path = rng.choice(choices)
        whole = path.read_bytes()
        path.write_bytes(in_transit(unpacked(path), rng))
        try:
            signal.alarm(SLOW_SECONDS)
            finding = None
            run(command)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            ours = [frame for frame in frames if f"{os.sep}port{os.sep}" in frame.filename][-1]
            finding = f"{ours.filename}:{ours.lineno}: {type(error).__name__}: {str(error)[:60]}"
        signal.alarm(0)
        if finding and finding not in findings:
            findings.add(finding)
            kept = shutil.copy(path, Path(f"{seed}-{path.name}").resolve())
            print(f"{finding}\n  {kept}", flush=True)
        path.write_bytes(whole)
    print(f"{seed - first:,} runs, {len(findings)} findings")
    return bool(findings)


if __name__ == "__main__":
    sys.exit(fuzz(*map(int, sys.argv[1:])))
