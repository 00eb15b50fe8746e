"""Two fields that are used together, at the runs and leads that both have."""

from dataclasses import replace

import numpy as np

from port.core.errors import InputError
from port.core.notices import Notices
from port.core.words import counted
from port.weather.grids.grid import Grid
from port.weather.grids.sphere import same_points


def paired(first: Grid, second: Grid) -> tuple[Grid, Grid]:
    both = f"{second.file}: {first.name} and {second.name}"
    if not same_points((first.latitude, first.longitude), (second.latitude, second.longitude)):
        raise InputError(f"{both} are on different grids; interpolate them to one")
    times = np.intersect1d(first.times, second.times)
    leads = np.intersect1d(first.leads, second.leads)
    if not (times.size and leads.size):
        raise InputError(f"{both} have no {'lead' if times.size else 'run'} in common")
    notices = Notices()
    for noun, shared, either in (
        ("run", times, np.union1d(first.times, second.times)),
        ("lead", leads, np.union1d(first.leads, second.leads)),
    ):
        if lost := len(either) - len(shared):
            cause = f"are used together, which leaves out {counted(lost, noun)} that only one has"
            notices.add("grid-unpaired", lost, f"{both} {cause}")

    def cut(grid: Grid) -> Grid:
        if not notices.freeze():
            return grid
        values = grid.values[np.isin(grid.times, times)][:, np.isin(grid.leads, leads)]
        warnings = (*grid.warnings, *notices)
        return replace(grid, times=times, leads=leads, values=values, warnings=warnings)

    return cut(first), cut(second)
