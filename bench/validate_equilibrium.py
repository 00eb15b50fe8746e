"""Table 7 of EPA-660/2-73-003 on independent data, and the cost of three-hourly weather."""

import numpy as np
from common import folder, show, wxport_json

import port
from port.archive.published import figure_named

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

rows = [["", "level", "every hour", "every third hour: lowest", "highest"]]
for name in ("boston-tmy.epw", "fresno.tmy2"):
    weather = port.read_hourly(HOURLY / "study-sites" / f"{name}.xz")
    every, *thirds = (
        port.site_equilibrium(weather, months="6-8", hours=hours).exceedance
        for hours in (None, *(range(first, 24, 3) for first in range(3)))
    )
    for percent, level in every.items():
        moves = [third[percent].value - level.value for third in thirds]
        moved = (f"{move:+.1f}" for move in (min(moves), max(moves)))
        interval = f"{level.value:.1f} ({level.low:.0f}-{level.high:.0f})"
        rows.append([name, f"{percent}%", interval, *moved])
show("equilibrium: how the summer's levels move with only every third hour [F]", rows)

rows = [["", "hours", "independent", "median", "greatest", "light wind: median", "within 10 F"]]
rows[0] += ["within Table 8: air", "humidity", "cloud"]
for name in ("boston-tmy.epw", "fresno.tmy2"):
    for hours in ("11-14", "16-19"):
        options = "--months", "6-8", "--hours", hours, "--independence", "--error-budget"
        found = wxport_json("equilibrium", HOURLY / "study-sites" / f"{name}.xz", *options)
        terms = {term["input"]: term for term in found["error_budget"]["terms"]}
        total = (terms["total"][key] for key in ("median", "greatest", "light_wind_median"))
        rows.append(
            [
                name,
                hours,
                ", ".join(found["independence"]["independent"]) or "none",
                *("-" if each is None else f"{each:.1f}" for each in total),
                f"{found['error_budget']['within_reports_greatest']:.0%}",
                *(f"{terms[each]['within_table_8']:.0%}" for each in ("air", "humidity", "cloud")),
            ]
        )
show("equilibrium: independence, and the total error in E [F], in summer", rows, left=3)
