"""The ports give what release 73c2aa2 gave: printouts, warning counts and result fields."""

import json
from pathlib import Path

import pytest
from released_runs import PROGRAMS, record, runs

LINES = (Path(__file__).parents[1] / "data" / "released_runs.jsonl").read_text("utf-8").splitlines()
RELEASED = {each.pop("run"): each for each in map(json.loads, LINES)}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(("program", "machine"), PROGRAMS)
def test_seeded_runs_are_as_released(program, machine):
    for name, run in runs(program, machine).items():
        assert record(run) == RELEASED[f"{program} {machine} {name}"], name
