"""Whole processes beside the compiled listings, and start-up beside importing numpy."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import jobs
from common import WXPORT, compile_package, folder, process_cost, show

from port.core.bundled import FIXTURES

ROUNDS = 5
REFERENCE = folder("WXPORT_REFERENCE")


def best_in_turn(commands: list[list[object]], cwd: Path, deck: Path, rounds: int) -> list[float]:
    """Taking turns spreads any disturbance over all the commands."""
    times = [[process_cost(each, cwd, deck).seconds for each in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def compare(label: str, program: str, text: str, options: list[str], cwd: Path) -> list[object]:
    deck = cwd / "deck.nml"
    deck.write_text(text, encoding="utf-8")
    theirs, ours = [cwd / program], [*WXPORT, program, *options, "--machine"]
    process_cost(theirs, cwd, deck)
    printed = (cwd / "printed").read_bytes().splitlines()
    process_cost([*ours, "ieee", "--asa"], cwd, deck)
    pairs = zip(printed, (cwd / "printed").read_bytes().splitlines(), strict=True)
    differing = f"{sum(left != right for left, right in pairs):,} of {len(printed):,}"
    base, *own = best_in_turn([theirs, [*ours, "ieee"], [*ours, "ibm360"]], cwd, deck, ROUNDS)
    return [label, f"{base:.3f}", *(f"{seconds / base:.2f}" for seconds in own), differing]


compile_package()
with TemporaryDirectory() as name:
    work = Path(name)
    for program in ("equil", "thermos"):
        subprocess.run(["sh", REFERENCE / program / "build.sh", work], check=True)
    make_tapes = [sys.executable, REFERENCE / "thermos" / "make_tapes.py"]
    process_cost([*make_tapes, "--years", 10, "--start", "1953-01", "--out", work], work)
    (work / "deck280.txt").replace(work / "fort.13")
    process_cost([work / "solr"], work)
    (work / "fort.12").replace(work / "fort.13")
    (work / "tdf14.txt").replace(work / "fort.12")
    tapes = ["--surface", "fort.12", "--solar", "fort.13"]
    show(
        "time as a share of the compiled listing's",
        [
            ["job", "compiled, s", "ieee", "ibm360", "ieee lines that differ"],
            compare("EQUIL, 1,020,000 rows", "equil", jobs.sweep(), [], work),
            compare("EQUIL, a fine sweep of 10,000 rows", "equil", jobs.fine_sweep(), [], work),
            compare("EQUIL, 2,000 short cases", "equil", jobs.short_cases(), [], work),
            compare("THERMOS, 10 years, 36 cases", "thermos", jobs.plots(), tapes, work),
        ],
    )
    for count in (2000, 20_000):
        (work / f"{count}.nml").write_text(jobs.short_cases(count), encoding="ascii")
    decks = [FIXTURES / "figure_a29.nml", work / "2000.nml", work / "20000.nml"]
    rows = [["machine", "Figure A-29, s", "2,000 cases / that", "20,000 cases / 2,000"]]
    for machine in ("ieee", "ibm360"):
        runs = [[*WXPORT, "equil", deck, "--machine", machine] for deck in decks]
        small, many, more = best_in_turn(runs, work, decks[0], ROUNDS)
        rows.append([machine, f"{small:.3f}", f"{many / small:.1f}", f"{more / many:.1f}"])
    show("short cases", rows)
    starts = [[sys.executable, "-c", "import numpy"], [*WXPORT, "equil"]]
    numpy, own = best_in_turn(starts, work, FIXTURES / "figure_a29.nml", 4 * ROUNDS)
    rows = [
        ["job", "import numpy, s", "ratio"],
        ["Figure A-29", f"{numpy:.3f}", f"{own / numpy:.2f}"],
    ]
    show("start-up", rows)
