"""The ports give what release 73c2aa2 gave: printouts, warning counts and result fields."""

import json
from pathlib import Path

import numpy as np
import pytest
from released_runs import PROGRAMS, record, runs

from port.fortran.faults import Fault
from port.fortran.hexadecimal import HexShort
from port.fortran.real import magnitude_for_root

LINES = (Path(__file__).parents[1] / "data" / "released_runs.jsonl").read_text("utf-8").splitlines()
RELEASED = {each.pop("run"): each for each in map(json.loads, LINES)}
OVERFLOWING = {("equil", "ibm360"): 1, ("thermos", "ibm360"): 10}


@pytest.fixture
def rounded_library(monkeypatch):
    """The release took SQRT, EXP and ATAN correctly rounded, as the real library did not."""
    rounded = HexShort.arithmetic._replace(
        sqrt=lambda x: HexShort.nearest(np.sqrt(magnitude_for_root(x))).values,
        exp=lambda x: HexShort.nearest(np.exp(x)).values,
        atan=lambda x: HexShort.nearest(np.arctan(x)).values,
    )
    monkeypatch.setattr(HexShort, "arithmetic", rounded)


@pytest.mark.slow
@pytest.mark.parametrize(("program", "machine"), PROGRAMS)
def test_seeded_runs_are_as_released(program, machine, rounded_library, monitors):
    overflowing = 0
    for name, run in runs(program, machine).items():
        now = record(run)
        now["warnings"].pop("no-values", None)  # the release did not warn of this
        if machine == "ibm360":
            if monitors and monitors[-1].counts[Fault.OVERFLOW]:
                overflowing += 1  # the release went on with infinity, FORTRAN G with 7FFFFFFF
                continue
            now["warnings"].pop("job-ended", None)
        assert now == RELEASED[f"{program} {machine} {name}"], name
    assert overflowing == OVERFLOWING.get((program, machine), 0)
