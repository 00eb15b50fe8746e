"""`wxport mos` on AROME and LDAPS forecasts, tested on runs later than those it was derived on."""

from pathlib import Path
from tempfile import TemporaryDirectory

from common import folder, show, wxport_json

DATA = folder("WXPORT_WEATHER") / "forecast" / "mos"
# The candidates are those of the plain regression that the results are set beside.
DECKS = {
    "AROME, 7 French stations": f"""
        &MOS DATA='{DATA}/arome_france_3h.csv.xz', STATION='insee', LEAD='ech', UNIT='C',
          OBSERVED='tH2_obs', MODEL='tH2', PREDICTORS='*', HARMONICS='all', SEASONS='year',
          EXCLUDE='capeinsSOL0','ddH10_rose4','iwcSOL0','*H20',
          LEADS=6,9,12,15,18,21,24,27,30, DERIVE='2014','2015-07', VERIFY='2015-08' &END""",
    "LDAPS, 25 Seoul stations, next day's maximum": f"""
        &MOS DATA='{DATA}/ldaps_seoul.csv.xz', OBSERVED='Next_Tmax', MODEL='LDAPS_Tmax_lapse',
          PREDICTORS='LDAPS_*','Solar radiation', OBSERVATIONS='Present_Tmax','Present_Tmin',
          UNIT='C', DERIVE='2013','2015', VERIFY='2016' &END""",
}

with TemporaryDirectory() as scratch:
    deck, saved = Path(scratch, "deck.nml"), Path(scratch, "equations.json")
    for title, text in DECKS.items():
        deck.write_text(text, encoding="utf-8")
        derived = wxport_json("mos", "derive", deck, "-o", saved)
        verified = wxport_json("mos", "verify", deck, "--equations", saved)
        scores = verified["errors"]
        rows = [
            [name, *(f"{e['mean_absolute']:.2f}" for e in own.values())]
            for name, own in scores.items()
        ]
        cases = scores["OBS"]["all"]["cases"]
        show(f"mos: {title}, test MAE [C], {cases:,} cases", [["hour", *scores["OBS"]], *rows])
        codes = {each["code"] for result in (derived, verified) for each in result["warnings"]}
        print(f"warnings: {', '.join(sorted(codes)) or 'none'}")
