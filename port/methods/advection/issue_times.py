"""When each row of a table of winds, guidance or pixels was run, and when it is valid."""

import numpy as np

from port.core.arrays import Array
from port.weather.tables.runs import RUN_NAMES, VALID_NAMES, run_times
from port.weather.tables.table import Table


def run_and_valid(table: Table, date_order: str | None) -> tuple[Array | None, Array]:
    """A lone time is the valid time, and then the run is None."""
    found = run_times(table, date_order=date_order, mend="name the columns run and valid_time")
    runs, valid = found.runs, found.valid
    if runs is None or valid is None:
        lone = valid if runs is None else runs
        assert lone is not None
        if named := table.find(*RUN_NAMES):
            cause = f"{named} is the model's run, and nothing says when its values are valid"
            raise table.error(0, f"{cause}; add a column valid_time or lead")
        return None, lone
    if table.find(*RUN_NAMES, *VALID_NAMES) or not found.lead_column or (runs == valid).all():
        return runs, valid
    # A plain `time` beside a lead may be either. A model has fewer runs than valid times.
    earlier = runs - (valid - runs)
    is_run = len(np.unique(runs)) < len(np.unique(earlier))
    table.tell(
        "run-or-valid",
        1,
        f"{found.columns[0]} is taken as the {'run' if is_run else 'valid time'}; to say which it "
        "is, name it run or valid_time",
    )
    return (runs, valid) if is_run else (earlier, runs)
