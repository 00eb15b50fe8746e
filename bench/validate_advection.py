"""`wxport advect` on two real cases, from every third hour, with the radiosondes' winds.

The blend's constants were chosen on the August case. The February case was held out.

The skills are checked against docs/advection_skill.csv, from which the manual's plot is drawn.
With `--write` they replace that file's; then run `python tools/pictures.py advection_skill`.
"""

import csv
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from common import folder, show, wxport_json

import port

DATA = folder("WXPORT_WEATHER") / "forecast" / "advection"
# Each case's reports and sites, and its winds.
CASES = {
    "August 1991": (
        f"""SURFACE='{DATA}/1991-08-19_surface.csv.xz',
        AREA=22,55,-120,-60, SITE_AREA=25,50,-105,-65""",
        f"WINDS='{DATA}/1991-08-19_soundings.csv.xz', WIND_UNIT='m/s'",
    ),
    "February 2019": (
        f"""SURFACE='{DATA}/2019-02-17_surface.csv.xz',
        TEMPERATURE='TT:K', DEW_POINT='TD:K', DIRECTION='DD:deg', SPEED='FF:m/s',
        VISIBILITY='VI:m', COVER='NN', COVER_CODE='oktas', ELEVATION='elev:m',
        MEASURED='PE1:mm', SITE_AREA=46,58,-4,20""",
        f"WINDS='{DATA}/2019-02-17_winds.csv.xz'",
    ),
}
HOURS = ("1", "3", "6", "9", "12", "15")
RECORD = Path(__file__).resolve().parent.parent / "docs" / "advection_skill.csv"


def skill_row(labels, scores):
    skills = (scores[hour]["skill"] for hour in HOURS)
    return [*labels, *("-" if s is None else f"{s:+z.2f}" for s in skills), scores["6"]["cases"]]


def skill_rows(result, calm):
    rows = []
    for group in result["scores"]["best"]:
        for technique, scores in result["scores"].items():
            if technique != "daily cycle" or group == "temperature":
                rows.append(skill_row([group, technique], scores[group]))
        rows.append(skill_row([group, "blend, no advection"], calm["scores"]["blend"][group]))
    return rows


def show_skill(case, result, calm):
    rows = [["element", "technique", *HOURS, "cases at 6"], *skill_rows(result, calm)]
    show(f"advect, {case}: skill over persistence, from {len(result['starts'])} starts", rows, 2)
    blend, still, cycle = (
        each["scores"][technique]["temperature"]["6"]["skill"]
        for each, technique in ((result, "blend"), (calm, "blend"), (result, "daily cycle"))
    )
    print(
        f"The temperature skill is the daily cycle's. At 6 hours the blend has {blend:+.2f}, the "
        f"blend with no advection {still:+.2f}, and persistence with the daily cycle {cycle:+.2f}."
    )


def show_analysis(case, analyses):
    rows = [["", "bilinear", "biquadratic", "improvement %", "variability", "variance resolved"]]
    for group in analyses[0].errors:
        squares = [(*each.errors[group].values(), each.variability[group]) for each in analyses]
        linear, quadratic, spread = np.sqrt(np.mean(np.square(squares), axis=0))
        if np.isfinite(linear):
            gain, resolved = 100 * (1 - quadratic / linear), 1 - (linear / spread) ** 2
            shown = f"{linear:.3f} {quadratic:.3f} {gain:.0f} {spread:.2f} {resolved:.2f}"
            rows.append([group, *shown.split()])
    show(f"advect, {case}: RMS analysis error, and the variance resolved by bilinear", rows)


def check_record(skills):
    """Compare the skills with the manual's, or write them there."""
    rows = [["case", "element", "technique", *(f"skill_{hour}h" for hour in HOURS), "cases_6h"]]
    rows += [["" if cell == "-" else str(cell) for cell in row] for row in skills]
    if "--write" in sys.argv:
        with RECORD.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
    elif rows != list(csv.reader(RECORD.read_text(encoding="utf-8").splitlines())):
        sys.exit(f"The skills differ from those of {RECORD}; --write replaces them.")
    print(f"\nThe skills are those of docs/{RECORD.name}.")


skills = []
with TemporaryDirectory() as scratch:
    deck, calm_deck = Path(scratch, "deck.nml"), Path(scratch, "calm.nml")
    for case, (reports, winds) in CASES.items():
        deck.write_text(f"&ADVECT {reports}, {winds} &END", encoding="utf-8")
        calm_deck.write_text(f"&ADVECT {reports}, STEERING=0,0 &END", encoding="utf-8")
        result, calm = (wxport_json("advect", "verify", each) for each in (deck, calm_deck))
        show_skill(case, result, calm)
        skills += [[case, *row] for row in skill_rows(result, calm) if row[-1]]
        show_analysis(case, [port.analyze_surface(deck, start=each) for each in result["starts"]])
check_record(skills)
