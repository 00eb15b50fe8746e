"""Seeded runs of the seven ports, and a record of each that is short enough to keep.

Run as a script, this prints the records of whichever wxport is on the path.
"""

import dataclasses
import hashlib
import json
import random
import re
import tempfile
from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path

import numpy as np
from notices import warned
from random_decks import deck_text, sweep_deck, temps_deck

import port
from port.core.bundled import FIXTURES
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.deck280 import write_deck280
from port.weather.tapes.tape_hours import TapeHours
from port.weather.tapes.tdf14 import write_tdf14

CLIMATES = {"warm": (40, 110, 0.0), "gappy": (30, 95, 0.12), "cold": (-25, 60, 0.03)}


@cache
def tapes(climate):
    """Synthetic TDF 14, Deck 144 and Deck 280 tapes. The solar tape ends early."""
    coldest, hottest, missing = CLIMATES[climate]
    rng = random.Random(climate)
    days = np.arange("1952-07", "1954-03", dtype="datetime64[D]")

    def table(low, high):
        draws = np.array([rng.random() for _ in range(2 * 24 * len(days))]).reshape(2, -1, 24)
        return np.where(draws[0] < missing, np.nan, np.floor(low + draws[1] * (high + 1 - low)))

    spans = (0, 24), (coldest, hottest), (8, 100), (0, 10), (0, 900), (1, 80), (0, 115)
    weather = [table(*span) for span in spans]
    surface = TapeHours(14739, days, *weather)
    kept = np.array([rng.random() >= missing for _ in days]) & (days < np.datetime64("1954-01-20"))
    solar = TapeHours(94701, days[kept], *(each[kept] for each in weather))
    return write_tdf14(surface), write_deck144(surface), write_deck280(solar)


def whole_headings(deck):
    """Headings of one length, so that none keeps the tail of another."""
    return re.sub(r"'(.*)'", lambda found: f"'{found[1]:24}'", deck).encode()


def cold_deck(seed):
    rng = random.Random(seed)
    case = {"TA1": rng.randint(-30, 20), "DTA": 13, "TA2": 45, "RH1": rng.randint(5, 60)}
    case |= {"HS1": 0, "DHS": 700, "W1": rng.randint(0, 4), "DW": 2.5, "W2": 9}
    return deck_text("IN", [case, {"TMERR": 0.2, "HSC": rng.choice([300, 3000])}])


def bart(seed):
    rng = random.Random(seed)
    stations = ("RBL", "SAC", "SCK", "FAT", "OAK", "SFO", "SMX")
    temperatures = {name: [rng.randint(30, 110) for _ in range(3)] for name in stations}
    month, day = (5, 31) if seed == 0 else (rng.randint(1, 12), rng.randint(1, 29))
    with tempfile.TemporaryDirectory() as folder:
        for name, text in mwbart009().coefficient_files().items():
            Path(folder, name).write_text(text, encoding="ascii")
        return port.run_bart(port.Preformat(month, day, rng.randint(0, 23), temperatures), folder)


@cache
def mwbart009():
    return port.run_mwbart009(FIXTURES / "bart_samples")


def runs(program, machine):
    """Each run of a program by name, not yet made."""
    if program == "mwbart009":
        return {"samples": mwbart009}
    if program == "bart":
        return {str(seed): partial(bart, seed) for seed in range(20)}
    run = partial(getattr(port, f"run_{program}"), machine=machine)
    if program == "solr":
        return {climate: partial(run, tapes(climate)[2]) for climate in CLIMATES}
    if program in ("equil", "equils"):
        decks = [*map(sweep_deck, range(30)), *map(cold_deck, range(6))]
        return {str(n): partial(run, whole_headings(deck)) for n, deck in enumerate(decks)}
    found = {}
    for seed in range(48):
        tdf14, deck144, deck280 = tapes(list(CLIMATES)[seed % len(CLIMATES)])
        deck = whole_headings(temps_deck(seed, portp=program == "portp"))
        mounted = [deck144] if program == "portp" else [tdf14, deck280]
        found[str(seed)] = partial(run, deck, *mounted)
    return found


def plain(value):
    if dataclasses.is_dataclass(value):
        names = (field.name for field in dataclasses.fields(value))
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, np.ndarray):
        return [value.dtype.kind, (value + 0).tolist()]
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return value.hex() if isinstance(value, bytes) else value


def digest(value):
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:12]


def record(run):
    try:
        result, stopped = run(), False
    except port.StoppedEarly as error:
        result, stopped = error.result, True
    fields = {k: v for k, v in plain(result).items() if k not in ("listing", "warnings")}
    return {
        "printout": digest(result.listing.asa),
        "fields": digest(fields),
        "stopped": stopped,
        "warnings": warned(result),
    }


PROGRAMS = [
    *((p, m) for p in ("equil", "equils", "thermos", "portp", "solr") for m in ("ieee", "ibm360")),
    ("mwbart009", "ieee"),
    ("bart", "ieee"),
]

if __name__ == "__main__":
    for program, machine in PROGRAMS:
        for name, run in runs(program, machine).items():
            print(json.dumps({"run": f"{program} {machine} {name}", **record(run)}))
