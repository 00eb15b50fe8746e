"""`neighbors derive` with no predictors named, for a network and for one ten times as large."""

import os
import resource
from pathlib import Path
from tempfile import TemporaryDirectory

from common import WXPORT, compile_package, process_cost, show
from networks import alike, as_table, spread_out, with_gaps

import port

ROUNDS = 2
SIZES = (5, 10, 20)


def processor_seconds(work: Path) -> float:
    """Of the whole command. Unlike the wall time, it does not gain from a second core."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    process_cost([*WXPORT, "neighbors", "derive", "daily.csv"], work)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


os.environ["OMP_NUM_THREADS"] = "1"  # an idle thread would count as work
compile_package()
rows = [["synthetic network", "stations", "s", "s at ten times", "ratio"]]
for label, make in (("spread out", spread_out), ("with gaps", with_gaps), ("all alike", alike)):
    for size in SIZES:
        with TemporaryDirectory() as small, TemporaryDirectory() as large:
            for work, count in ((small, size), (large, 10 * size)):
                as_table(make(count, 0), make(count, 1) - 15).to_csv(Path(work, "daily.csv"))
            times = [[processor_seconds(Path(w)) for w in (small, large)] for _ in range(ROUNDS)]
        usual, longer = map(min, zip(*times, strict=True))
        figures = f"{usual:.2f}", f"{longer:.2f}", f"{longer / usual:.1f}"
        rows.append([label, f"{size} to {10 * size}", *figures])
show("neighbors: three years of maxima and minima, each station from all the others", rows)

rows = [["stations", "days fitted, of 182", "fitted F", "cross-validated F", "third year F"]]
for count in (20, 200):
    table = as_table(with_gaps(count, 0), with_gaps(count, 1) - 40)  # no minimum is the higher
    derived = port.derive_neighbors(table, end="2002")
    fit = derived.to_frame().mean(numeric_only=True)
    test = port.verify_neighbors(derived, table, start="2003").to_frame().rms_error_f.mean()
    errors = fit.standard_error_f, fit.cross_validated_error_f, test
    rows.append([count, f"{fit.days:.0f}", *(f"{error:.2f}" for error in errors)])
show("neighbors: two years with 1% of gaps", rows)
