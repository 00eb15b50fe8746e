"""`wxport pop` on three real data sets, tested on days later than those it was derived on."""

import numpy as np
from common import folder, show

import port

DATA = folder("WXPORT_WEATHER") / "forecast" / "pop"
IBERIA = {
    "PRECIPITATION": DATA / "iberia_precip_winter.csv.xz",
    "GRIDS": DATA / "iberia_ncep_winter.nc",
    "PLACES": DATA / "iberia_stations.csv",
    "HEIGHT": "z850",
    "TEMPERATURE": "t850",
    "HUMIDITY": "q850",
    "DERIVE": ["1982", "1995-02"],
    "VERIFY": "1995-03",
}
DECKS = {
    "Iberia": IBERIA,
    "Iberia, more fields": IBERIA | {"PREDICTORS": ["slp", "t850", "q850"]},
    "Iberia, one winter": IBERIA | {"DERIVE": ["1994-12", "1995-02"]},
    "Europe": {
        "PRECIPITATION": DATA / "europe_ecad_daily.csv.xz",
        "UNIT": "cm",
        "COLUMNS": "*_precipitation",
        "HEIGHT": "*_pressure",
        "PREDICTORS": "*_humidity",
        "SEASONS": "year",
        "DERIVE": ["2000", "2006"],
        "VERIFY": "2007",
    },
    "Frankfurt": {
        "PRECIPITATION": DATA / "frankfurt_ecmwf_rain.csv.xz",
        "COLUMNS": "obs",
        "PREDICTORS": ["HRES", "CTR"],
        "PREDICTOR_LAG": 0,
        "DERIVE": ["2007", "2013"],
        "VERIFY": ["2014", "2016"],
    },
}

rows = [["", "cases", "plain", "screening", "logistic", "cross-validated", "reliability [points]"]]
ends = [["", "cases under 10%", "forecast", "observed", "cases over 90%", "forecast", "observed"]]
for title, deck in DECKS.items():
    made = port.forecast_pop({"UNIT": "mm", "PERIOD": 24, "METHOD": "logistic"} | deck)
    scores = port.verify_pop(made, compare=True)
    first = [scores.comparison[method][0] for method in ("plain", "screening", "logistic")]
    claimed = np.mean([equation.cross_validated for equation in made.equations.equations])
    forecast, observed, cases = scores.reliability[0]
    gap = 100 * np.nansum(cases * np.abs(forecast - observed)) / cases.sum()
    skills = (f"{score.improvement:.3f}" for score in first)
    rows.append([title, first[0].cases, *skills, f"{claimed:.3f}", f"{gap:.1f}"])
    tenths = ([int(cases[n]), f"{forecast[n]:.1%}", f"{observed[n]:.1%}"] for n in (0, -1))
    ends.append([title, *(cell for tenth in tenths for cell in tenth)])
show("pop: Brier skill over climatology on the first day", rows)
show("pop: the logistic method's lowest and highest probabilities", ends)
