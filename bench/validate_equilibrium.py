"""Table 7 of EPA-660/2-73-003 on independent data, and a mixed layer against a real lake."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from common import folder, show, wxport, wxport_json

import port
from port.archive.published import figure_named
from port.methods.scores import errors
from port.weather.tables.table import read_table

HOURLY = folder("WXPORT_WEATHER") / "hourly"
FILES = {"Boston": ["boston-tmy.epw", "boston.tmy2"], "Fresno": ["fresno.tmy2"]}
PLOT_EDGE = 130

table_7 = figure_named("EPA-7")
rows = [["", "hours", "published", "equilibrium", "95% interval", "THERMOS", "as plotted", "cut"]]
for site, names in FILES.items():
    for name in names:
        path = HOURLY / "study-sites" / f"{name}.xz"
        for first, last in ((11, 14), (16, 19)):
            hours = f"{first}-{last}"
            sound = wxport_json("equilibrium", path, "--months", "6-8", "--hours", hours)
            deck = {"IPTN": 1, "MHOUR": first, "NHOUR": last}
            e = port.run_thermos(deck, path).cases[0].equilibrium
            e = e[np.isfinite(e)]
            published = sorted(table_7.value(site, c) for c in table_7.columns if hours in c)
            rows.append(
                [
                    name,
                    hours,
                    "{:.0f}-{:.0f}".format(*published),
                    f"{sound['exceedance']['5']:.1f}",
                    "{:.0f}-{:.0f}".format(*sound["interval"]["5"]),
                    f"{np.percentile(e, 95):.1f}",
                    f"{np.percentile(e[e < PLOT_EDGE], 95):.1f}",
                    f"{(e >= PLOT_EDGE).sum()} of {len(e)}",
                ]
            )
show("equilibrium: the level that E exceeds in 5% of summer hours [F]", rows, left=2)

rows = [["", "largest gap: change of variables", "pairwise", "independent"]]
for name in ("boston-tmy.epw", "fresno.tmy2"):
    window = "--months", "6-8", "--hours", "11-14"
    found = wxport_json(
        "equilibrium", HOURLY / "study-sites" / f"{name}.xz", *window, "--approximations"
    )
    rows.append(
        [name, *(f"{each['largest_gap']:.1%}" for each in found["approximations"].values())]
    )
show("equilibrium: the semi-analytic distributions, summer, hours 11-14", rows)

with TemporaryDirectory() as scratch:
    out = Path(scratch, "lake.csv")
    wxport(
        "equilibrium",
        *(HOURLY / "lake" / f"Esthwaite.{part}.xz" for part in ("airT", "rh", "wnd", "sw")),
        *("--join", "--column", "temperature=airT:C", "--column", "wind=wnd:m/s"),
        *("--column", "radiation=sw:W/m2", "--wind-height", 2),
        *("--model", "edinger", "--depth", 6.4, "--units", "si", "--csv", out),
    )
    ours, lake = read_table(out), read_table(HOURLY / "lake" / "Esthwaite.wtr.xz")
times = (table.times(table.time_columns()).written for table in (ours, lake))
_, computed, measured = np.intersect1d(*times, return_indices=True)
rows = [["", "hours", "RMS C", "bias C"]]
for label, column in (("6.4 m layer", "water_c"), ("air temperature", "air_temperature_c")):
    error = errors(ours.numbers(column)[computed], lake.numbers("temp1")[measured])
    rows.append(
        [label, error.cases, f"{error.root_mean_square:.2f}", f"{error.mean_algebraic:.2f}"]
    )
show("equilibrium: Esthwaite Water's surface temperature, 2009", rows)
