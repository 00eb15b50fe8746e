"""Each kind of job at its usual size and at ten times that, as whole processes."""

import gzip
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import jobs
import numpy as np
import pandas as pd
from common import WXPORT, compile_package, process_cost, show

from port.core.bundled import FIXTURES
from port.weather.tapes.deck280 import write_deck280
from port.weather.tapes.tape_hours import TapeHours
from port.weather.tapes.tdf14 import write_tdf14

ROUNDS = 2
rng = np.random.default_rng(0)


def rows(work: Path, count: int) -> list[object]:
    (work / "deck").write_text(jobs.sweep(count // 34_000), encoding="utf-8")
    return ["equil", "deck", "-o", "listing"]


def fine_rows(work: Path, count: int) -> list[object]:
    (work / "deck").write_text(jobs.fine_sweep(count), encoding="utf-8")
    return ["equil", "deck"]


def tape_years(work: Path, count: int) -> list[object]:
    days = np.arange("1901", str(1901 + count), dtype="datetime64[D]")
    spans = (0, 20), (40, 95), (20, 99), (0, 10), (1, 700), (10, 70), (80, 110)
    weather = [rng.integers(*span, (len(days), 24)).astype(float) for span in spans]
    (work / "surface").write_bytes(write_tdf14(TapeHours(14739, days, *weather)))
    (work / "solar").write_bytes(write_deck280(TapeHours(94701, days, *weather)))
    (work / "deck").write_text(jobs.plots(count), encoding="utf-8")
    return ["thermos", "deck", "--surface", "surface", "--solar", "solar"]


def files(work: Path, count: int) -> list[object]:
    for n in range(count):
        (work / f"{n}.tm2").write_bytes(gzip.decompress((FIXTURES / "miami.tm2.gz").read_bytes()))
    return ["equilibrium", *(f"{n}.tm2" for n in range(count))]


def copy_stations(work: Path, name: str, count: int) -> None:
    """A bundled table with its stations repeated under new names."""
    table = pd.read_csv(FIXTURES / name)
    copies = range(count // table.station.nunique())
    many = pd.concat(table.assign(station=table.station + f"_{n}") for n in copies)
    many.to_csv(work / name, index=False)


def example(work: Path, count: int, command: str, tables: list[str]) -> list[object]:
    for name in tables:
        copy_stations(work, name, count)
    return [command, "verify", f"{command}.nml"]


def neighbors(work: Path, count: int) -> list[object]:
    days = pd.date_range("2001", "2010-12-31", name="date")
    values = 60 + rng.normal(0, 9, (len(days), 1)) + rng.normal(0, 2, (len(days), count + 7))
    names = [f"S{n}" for n in range(count + 7)]
    pd.DataFrame(values.round(), days, [f"{n}_tmax_f" for n in names]).to_csv(work / "daily.csv")
    return ["neighbors", "derive", "daily.csv", "--predictands", ",".join(names[7:])]


def pop(work: Path, count: int) -> list[object]:
    table = pd.read_csv(FIXTURES / "pop_reports.csv.gz", index_col="time")
    copies = {
        f"{name}_{n}": np.roll(table[name], 4 * n) for name in table for n in range(count // 4)
    }
    pd.DataFrame(copies, table.index).to_csv(work / "pop_reports.csv.gz")
    return example(work, count, "pop", ["pop_places.csv"])


JOBS: list[tuple[str, int, Callable[[Path, int], list[object]]]] = [
    ("equil, rows", 1_020_000, rows),
    ("equil, rows of a fine sweep", 10_000, fine_rows),
    ("thermos, tape years", 9, tape_years),
    ("equilibrium, files", 10, files),
    ("neighbors, predictands", 20, neighbors),
    (
        "mos, stations",
        12,
        partial(example, command="mos", tables=["mos_stations.csv.gz", "mos_places.csv"]),
    ),
    ("pop, stations", 20, pop),
    ("advect, stations", 306, partial(example, command="advect", tables=["advect_surface.csv.gz"])),
]

compile_package()
table = [["job", "usual size", "s", "time at ten times"]]
memory = 0.0
for label, size, prepare in JOBS:
    costs = []
    for count in (size, 10 * size):
        with TemporaryDirectory() as name:
            work = Path(shutil.copytree(FIXTURES, Path(name) / "work"))
            command = [*WXPORT, *prepare(work, count)]
            costs.append(min(process_cost(command, work) for _ in range(ROUNDS)))
    usual, large = costs
    growth = large.seconds / usual.seconds
    # A child's peak counts this process's too, so only the first job's means anything.
    memory = memory or large.megabytes
    table.append([label, f"{size:,}", f"{usual.seconds:.2f}", f"{growth:.1f}"])
show("scaling", table)
print(f"\nequil's peak memory at ten times: {memory:.0f} MB")
