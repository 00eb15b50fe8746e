"""The manual's pictures, and the mark on plots of synthetic data."""

import re
import runpy
from pathlib import Path

import pytest
from matplotlib.figure import Figure
from PIL import Image

import port
from port.core.bundled import FIXTURES
from port.methods.mos.deck import MosDeck

ROOT = Path(__file__).parents[1]
SCRIPT = runpy.run_path(ROOT / "tools" / "pictures.py")
STORED = sorted((ROOT / "docs" / "pictures").iterdir())


def test_the_pages_show_the_stored_pictures_and_no_others():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("legacy/*.md")]
    shown = {
        (page.parent / link).resolve()
        for page in pages
        for link in re.findall(r"!\[[^]]*\]\(([^) ]+)", page.read_text(encoding="utf-8"))
    }
    assert shown == {path.resolve() for path in STORED}


def test_the_script_makes_the_stored_pictures_and_no_others():
    made = [*SCRIPT["gallery_commands"](), *SCRIPT["drawings"]()]
    assert sorted(f"{name}.png" for name in made) == sorted(path.name for path in STORED)


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_picture_is_small(path):
    with Image.open(path) as image:
        assert image.mode == "P"
        assert image.width <= 900
    assert path.stat().st_size < 120_000


@pytest.mark.parametrize(
    ("opening", "is_synthetic"),
    [
        ("! SYNTHETIC. A front.\n", True),
        ("\n !SYNTHETIC\n", True),
        ("! Not SYNTHETIC\n", False),
        ("! Synthetic aperture radar\n", False),
        ("", False),
    ],
)
def test_a_deck_says_for_itself_that_it_is_synthetic(tmp_path, opening, is_synthetic):
    deck = tmp_path / "synthetic.nml"
    deck.write_text(
        f"{opening}&MOS DATA='a.csv', OBSERVED='t', PREDICTORS='x' &END\n", encoding="utf-8"
    )
    assert MosDeck.read(deck).is_synthetic is is_synthetic


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("method", ["mos", "pop", "advection"])
def test_a_result_of_synthetic_data_says_so_once_on_its_plot(method):
    deck = FIXTURES / f"{method.removesuffix('ion')}.nml"
    forecast = getattr(port, f"forecast_{method}")(deck)
    for result in (forecast, getattr(port, f"verify_{method}")(forecast)):
        assert result.plot(Figure().subplots()).get_title().lower().count("synthetic data") == 1
