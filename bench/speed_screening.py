"""Choosing 10 of 200 predictors on 450 cases, beside scikit-learn's forward selection."""

import numpy as np
from common import best_time, show
from sklearn.feature_selection import SequentialFeatureSelector
from sklearn.linear_model import LinearRegression

from port import screen

rng = np.random.default_rng(0)
x = rng.normal(size=(450, 200)) + rng.normal(size=(450, 1))
y = x[:, :15] @ rng.normal(size=15) + 2 * rng.normal(size=450)

# One split that trains and scores on every case is the same criterion, and scikit-learn's quickest.
everything = [(np.arange(450), np.arange(450))]
theirs = SequentialFeatureSelector(LinearRegression(), n_features_to_select=10, cv=everything)
seconds = best_time(lambda: theirs.fit(x, y), 2)
assert sorted(screen(x, y, terms=10).selected) == theirs.get_support(indices=True).tolist()
rows = [["", "ms", "times as fast"], ["scikit-learn", f"{1000 * seconds:.0f}", ""]]
for label, pairs in (("forward", False), ("by pairs", True)):
    own = best_time(lambda pairs=pairs: screen(x, y, terms=10, by_pairs=pairs), 20)
    rows.append([label, f"{1000 * own:.2f}", f"{seconds / own:.0f}"])
show("screening", rows)
