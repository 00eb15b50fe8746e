"""`wxport mos` on AROME, LDAPS and GFS forecasts, tested on runs later than its derivation's."""

from common import folder, show

import port

DATA = folder("WXPORT_WEATHER") / "forecast" / "mos"
AROME = {
    "DATA": DATA / "arome_france_3h.csv.xz",
    "STATION": "insee",
    "LEAD": "ech",
    "OBSERVED": "tH2_obs",
    "MODEL": "tH2",
    "PREDICTORS": "*",
    "DERIVE": ("2014", "2015-07"),
    "VERIFY": "2015-08",
}
KCMI = {
    "DATA": DATA / "kcmi_daily.csv.xz",
    "PREDICTORS": "gfs_*",
    "OBSERVATIONS": ("last_tmax", "last_tmin"),
    "SEASONS": "year",
    "DERIVE": ("2010", "2016"),
    "VERIFY": "2017",
}
DECKS = {
    "AROME, defaults": AROME,
    "AROME, all year": AROME
    | {
        "SEASONS": "year",
        "HARMONICS": "all",
        "EXCLUDE": ("capeinsSOL0", "ddH10_rose4", "iwcSOL0", "*H20"),
        "LEADS": list(range(6, 31, 3)),
    },
    "LDAPS, maximum": {
        "DATA": DATA / "ldaps_seoul.csv.xz",
        "OBSERVED": "Next_Tmax",
        "MODEL": "LDAPS_Tmax_lapse",
        "PREDICTORS": ("LDAPS_*", "Solar radiation"),
        "OBSERVATIONS": ("Present_Tmax", "Present_Tmin"),
        "DERIVE": ("2013", "2015"),
        "VERIFY": "2016",
    },
    "KCMI, maximum": KCMI | {"OBSERVED": "obs_tmax", "MODEL": "gfs_TMAX"},
    "KCMI, minimum": KCMI | {"OBSERVED": "obs_tmin", "MODEL": "gfs_TMIN"},
}
METHODS = ["screening OBS", "ridge OBS"]

rows = [["data", "cases", "model", "baseline", *METHODS, *(f"{m}, RECENT" for m in METHODS)]]
for title, deck in DECKS.items():
    plain, recent = (
        port.verify_mos(deck | {"UNIT": "C", "SETS": "OBS", "RECENT": each}, compare=True).errors
        for each in (False, True)
    )
    scores = [plain[name]["all"] for name in ("model", "baseline", *METHODS)]
    scores += [recent[name]["all"] for name in METHODS]
    rows.append([title, f"{scores[0].cases:,}", *(f"{each.mean_absolute:.3f}" for each in scores)])
show("mos: test MAE [C]", rows)
