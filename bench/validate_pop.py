"""`wxport pop` on two real networks, tested on days later than those it was derived on."""

from pathlib import Path
from tempfile import TemporaryDirectory

from common import folder, show, wxport, wxport_json

DATA = folder("WXPORT_WEATHER") / "forecast" / "pop"
DECKS = {
    "Iberia": f"""PRECIPITATION='{DATA}/iberia_precip_winter.csv.xz', UNIT='mm', PERIOD=24,
        GRIDS='{DATA}/iberia_ncep_winter.nc', HEIGHT='z850', TEMPERATURE='t850', HUMIDITY='q850',
        PLACES='{DATA}/iberia_stations.csv', DERIVE='1982','1995-02', VERIFY='1995-03'""",
    "Europe": f"""PRECIPITATION='{DATA}/europe_ecad_daily.csv.xz', UNIT='cm', PERIOD=24,
        COLUMNS='*_precipitation', HEIGHT='*_pressure', PREDICTORS='*_humidity', SEASONS='year',
        DERIVE='2000','2006', VERIFY='2007'""",
}

rows = [["", "selection", "terms", "day 1", "2", "3", "4", "5", "cases on day 1"]]
with TemporaryDirectory() as scratch:
    deck, saved = Path(scratch, "deck.nml"), Path(scratch, "equations.json")
    for title, text in DECKS.items():
        for selection, pairs in (("pairs", "T"), ("single", "F")):
            deck.write_text(f"&POP {text}, PAIRS={pairs} &END", encoding="utf-8")
            printed = wxport("pop", "derive", deck, "-o", saved).splitlines()
            terms = next(line for line in printed if "No. of predictors" in line).split()[-1]
            steps = wxport_json("pop", "verify", deck, "--equations", saved)["steps"]
            skill = (f"{step['improvement']:.3f}" for step in steps)
            rows.append([title, selection, terms, *skill, steps[0]["cases"]])
show("pop: Brier skill over climatology", rows, left=2)
