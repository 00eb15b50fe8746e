"""Each method of `wxport neighbors` on real networks, beside least squares on the same days."""

from functools import cache

import numpy as np
import pandas as pd
from common import folder, show
from networks import alike, as_table, spread_out

import port
from port.core.period import Period
from port.core.times import month_of
from port.methods.neighbors.equations import DEGREES
from port.methods.neighbors.sampling import Sampler
from port.methods.shared.seasons import GROUPINGS
from port.weather.tables.daily import ELEMENTS, read_network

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


def data_of(region):
    return folder("WXPORT_WEATHER") / "forecast" / "bart" / f"{region}_daily.csv.xz"


@cache
def network_of(region):
    return read_network([data_of(region)])


def wide_table(region, stations=None):
    """Only these stations, since the whole file is slow to read again and again."""
    network = network_of(region)
    names = stations or network.stations
    columns = {f"{n}_t{e}_c": network.series(n, e) for n in names for e in ELEMENTS}
    return pd.DataFrame(columns, pd.Index(network.days, name="date"))


METHODS = "screening", "screening_recent", "regression", "regression_recent", "least_squares"
rows = [["", "", "derivation RV %", "cross-validated", *METHODS]]
for title, (region, predictors, predictands, train, test) in SETS.items():
    fit = {"predictors": predictors.split(","), "predictands": predictands.split(",")}
    data = wide_table(region, fit["predictors"] + fit["predictands"])
    derived = port.derive_neighbors(data, start=train[0], end=train[1], units="us", **fit)
    days = {"start": test[0], "end": test[1]}
    scores = port.verify_neighbors(derived, data, recent=True, compare=True, **days)
    fitted, tested = (
        each.to_frame().groupby("element").mean(numeric_only=True) for each in (derived, scores)
    )
    for element in ELEMENTS:
        errors = [fitted.cross_validated_error_f[element]]
        errors += [tested[f"{method}_rms_error_f"][element] for method in METHODS]
        explained = f"{100 * fitted.reduction_of_variance[element]:.1f}"
        rows.append([title, element, explained, *(f"{error:.2f}" for error in errors)])
show("neighbors: screening's derivation, and each method's mean test RMS error [F]", rows, left=2)


rows = [["", "", *DEGREES, "auto takes"]]
for title, (region, predictors, predictands, train, test) in SETS.items():
    fit = {"predictors": predictors.split(","), "predictands": predictands.split(",")}
    fit |= {"start": train[0], "end": train[1], "units": "us"}
    data, errors = wide_table(region, fit["predictors"] + fit["predictands"]), []
    for degree in DEGREES:
        derived = port.derive_neighbors(data, degree=degree, **fit)
        made = port.forecast_neighbors(derived, data, start=test[0], end=test[1])
        errors.append(f"{port.verify_neighbors(made).to_frame().rms_error_f.mean():.2f}")
    auto = port.derive_neighbors(data, degree="auto", **fit)
    means = (f"{100 * trial.mean:.1f}" for trial in auto.degree_trials)
    rows += [[title, "sorted RV %", *means, auto.equations.degree], ["", "test RMS F", *errors]]
show("neighbors: each degree", rows, left=2)

rows = [["", "means", "failed %", "samples with a failure %"]]
for title, (region, predictors, predictands, train, _) in SETS.items():
    network, names = network_of(region), f"{predictors},{predictands}".split(",")
    readings = {e: np.column_stack([network.series(n, e) for n in names]) for e in ELEMENTS}
    failed = []
    for seed in range(50):
        sampler = Sampler(readings, names, 99, seed)
        for season in GROUPINGS["season"]:
            in_season = np.isin(month_of(network.days), season.months)
            sampler.draw(Period.parse(*train).select(network.days) & in_season, season)
        failed.append([not test.passed for test in sampler.tests])
    shares = np.mean(failed), np.any(failed, axis=1).mean()
    rows.append([title, len(failed[0]), *(f"{100 * share:.1f}" for share in shares)])
show("neighbors: the test of means in 50 samples of 99 days a season", rows)


def bent(values):
    return (values + np.linspace(-1, 1, values.shape[1]) * (values - 60) ** 2 / 100).round()


def spoilt(values):
    rng = np.random.default_rng(0)
    return np.where(rng.random(values.shape) < 0.0005, rng.choice([-40, 130], values.shape), values)


rows = [["", "equations", "with other predictors"]]
germany, yearly = wide_table("germany").loc["2004":], {"by": "year"}
for title, data, options in (
    ("Germany, 53 stations, 2004-08", germany, {}),
    ("The same, 99 days", germany, {"sample": 99}),
    ("Synthetic, spread out", as_table(spread_out(50, 11), spread_out(50, 12) - 70), yearly),
    ("Synthetic, all alike", as_table(alike(50, 13), alike(50, 14) - 70), yearly),
    ("Synthetic, curved", as_table(bent(spread_out(50, 15)), bent(alike(50, 16)) - 70), yearly),
    ("Synthetic, spoilt", as_table(spoilt(spread_out(50, 17)), spoilt(alike(50, 18)) - 70), yearly),
):
    quick = port.derive_neighbors(data, **options).to_frame().predictors
    full = port.derive_neighbors(data, exact_search=True, **options).to_frame().predictors
    rows.append([title, len(full), (quick != full).sum()])
show("neighbors: the pruned search of large networks, beside the exact one", rows)
