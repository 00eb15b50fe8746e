import numpy as np
import pytest
from matplotlib.figure import Figure

from port.output import maps


def mapped(west, east, south, north):
    panel = Figure().subplots()
    panel.plot([west, east], [south, north])
    limits = panel.get_xlim(), panel.get_ylim()
    maps.draw_coasts(panel)
    assert (panel.get_xlim(), panel.get_ylim()) == limits
    return panel


@pytest.mark.parametrize("turn", [0, 360])
def test_the_coast_passes_cape_hatteras_in_either_convention(turn):
    panel = mapped(turn - 80, turn - 70, 30, 40)
    shores = np.vstack([line.get_xydata() for line in panel.lines if line.get_gid() == "gshhs"])
    assert np.nanmin(np.hypot(*(shores - [turn - 75.53, 35.25]).T)) < 0.1
    assert np.nanmin(np.hypot(*(shores - [turn - 70, 33]).T)) > 3
    assert panel.xaxis.get_major_formatter()(turn - 75, 0) == "75°W"


def test_no_shore_runs_along_the_date_line():
    east = maps._outlines("gshhs")[:, 0]
    assert not ((np.abs(east[1:]) == 180) & (np.abs(east[:-1]) == 180)).any()


def test_without_the_package_a_map_has_its_graticule(monkeypatch):
    monkeypatch.setattr(maps, "_PACKAGE", "mpl_toolkits.absent")
    maps._outlines.cache_clear()
    panel = mapped(0, 10, -40, -30)
    assert len(panel.lines) == 1
    assert panel.get_ygridlines()[0].get_visible()
    assert panel.yaxis.get_major_formatter()(-35, 0) == "35°S"
