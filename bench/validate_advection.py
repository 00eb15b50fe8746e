"""`wxport advect` on 19 August 1991, from every third hour, with the radiosondes' winds."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from common import folder, show, wxport_json

import port

DATA = folder("WXPORT_WEATHER") / "forecast" / "advection"
DECK = f"""&ADVECT SURFACE='{DATA}/1991-08-19_surface.csv.xz',
    WINDS='{DATA}/1991-08-19_soundings.csv.xz', WIND_UNIT='m/s',
    AREA=22,55,-120,-60, SITE_AREA=25,50,-105,-65 &END"""
HOURS = ("1", "3", "6", "9", "12", "15")

with TemporaryDirectory() as scratch:
    deck = Path(scratch, "deck.nml")
    deck.write_text(DECK, encoding="utf-8")
    result = wxport_json("advect", "verify", deck)
    analyses = [port.analyze_surface(deck, start=start).errors for start in result["starts"]]

for technique, groups in result["scores"].items():
    rows = [
        [
            group,
            *("-" if own[h]["skill"] is None else f"{own[h]['skill']:+z.2f}" for h in HOURS),
            own["6"]["cases"],
        ]
        for group, own in groups.items()
    ]
    title = f"advect, {technique}: skill over persistence, from {len(result['starts'])} starts"
    show(title, [["hour", *HOURS, "cases at 6"], *rows])
rows = [["", "bilinear", "biquadratic", "improvement %"]]
for group in analyses[0]:
    linear, quadratic = (
        np.sqrt(np.mean([each[group][way] ** 2 for each in analyses])) for way in rows[0][1:3]
    )
    rows.append(
        [group, f"{linear:.3f}", f"{quadratic:.3f}", f"{100 * (1 - quadratic / linear):.0f}"]
    )
show("advect: RMS analysis error", rows)
