"""Every function, class, argument and flag of a release is still there, in its place."""

import json
from pathlib import Path

import pytest
from surface import surface


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_nothing_that_a_release_offered_is_lost_or_moved(release):
    path = Path(__file__).parent / "data" / f"surface_{release}.json"
    now = surface()
    for name, parts in json.loads(path.read_text(encoding="utf-8")).items():
        assert name in now
        by_place = [part for part in parts if not part.startswith("*")]
        assert now[name][: len(by_place)] == by_place, name
        assert {part.lstrip("*") for part in parts} <= {part.lstrip("*") for part in now[name]}, (
            name
        )
