"""`wxport neighbors` on real networks, beside plain multiple regression on the same days."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from common import folder, show, wxport, wxport_json

import port
from port.methods.periods import GROUPINGS, within
from port.weather.tables.daily import ELEMENTS, read_network
from port.weather.times import month_of

VALLEY = "CORCORAN,FIVE_POINTS,HANFORD,MADERA,PRIEST_VALLEY,VISALIA,RWC"
CALIFORNIA = ("1951-01", "1970-11"), ("1970-12", "1980-11")
SETS = {
    "Redwood City": ("california", "SFO,FAT", "RWC", *CALIFORNIA),
    "California, 7 stations": ("california", "FAT,SFO,COALINGA", VALLEY, *CALIFORNIA),
    "Germany, 7 stations": (
        "germany",
        "47,42,54,483,2761,52,4074",
        "4652,4882,477,49,3991,4572,4499",
        ("1979", "1998"),
        ("1999", "2008"),
    ),
}


def regression_error(network, element, predictors, predictands, train, test):
    x = np.column_stack([network.series(name, element) for name in predictors.split(",")])
    x = np.column_stack([x, np.ones(len(x))])
    errors = []
    for y in (network.series(name, element) for name in predictands.split(",")):
        for season in GROUPINGS["season"]:
            usable = np.isfinite(x.sum(axis=1) + y) & np.isin(month_of(network.days), season.months)
            fit, check = (usable & within(network.days, *period) for period in (train, test))
            slopes = np.linalg.lstsq(x[fit], y[fit])[0]
            errors.append(1.8 * np.sqrt(np.mean((x[check] @ slopes - y[check]) ** 2)))
    return np.mean(errors)


rows = [["", "", "derivation RV %", "test RV %", "test RMS F", "regression RMS F"]]
with TemporaryDirectory() as scratch:
    saved = Path(scratch, "equations.json")
    for title, (region, predictors, predictands, train, test) in SETS.items():
        data = folder("WXPORT_WEATHER") / "forecast" / "bart" / f"{region}_daily.csv.xz"
        stations = "--predictors", predictors, "--predictands", predictands
        period = "--from", train[0], "--to", train[1]
        wxport("neighbors", "derive", data, *stations, *period, "--output-units", "f", "-o", saved)
        scored = wxport_json("neighbors", "verify", saved, data, "--from", test[0], "--to", test[1])
        network = read_network([data], units=None, element=None, date_order=None)
        for element in ELEMENTS:
            own = [e for e in port.NeighborEquations.load(saved).equations if e.element == element]
            scores = [score for score in scored["scores"] if score["element"] == element]
            plain = regression_error(network, element, predictors, predictands, train, test)
            rows.append(
                [
                    title,
                    element,
                    f"{100 * np.mean([e.reduction_of_variance for e in own]):.1f}",
                    f"{100 * np.mean([s['reduction_of_variance'] for s in scores]):.1f}",
                    f"{np.mean([s['errors']['root_mean_square'] for s in scores]):.2f}",
                    f"{plain:.2f}",
                ]
            )
show("neighbors: means over the equations", rows, left=2)
