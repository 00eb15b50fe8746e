"""The branches of PPLOT that EQPLT never takes, against the compiled subroutine."""

import subprocess

import numpy as np
import pytest

from port.fortran.machine import IEEE
from port.fortran.printer import Spool
from port.programs.defects.plots import PlotAudit
from port.programs.routines.pplot import pplot

CALLER = """
real xx(40), yy(40), vary(101), head(20)
data head /20*4HPLOT/
read(*,*) mpages, xmin, xmax, ymin, ymax, xx, yy, vary
call pplot(head, xx, yy, 40, vary, xmin, xmax, ymin, ymax, mpages)
end
"""


@pytest.mark.slow
def test_two_pages_negative_limits_and_a_second_curve(reference, tmp_path):
    (tmp_path / "caller.f90").write_text(CALLER, encoding="ascii")
    sources = [reference / "thermos" / name for name in ("pplot.f", "s360.f")]
    build = ["gfortran", "-std=legacy", "-w", "-ffp-contract=off", "caller.f90", *sources]
    subprocess.run(build, cwd=tmp_path, check=True)
    rng = np.random.default_rng(0)
    for trial in range(40):
        mpages = 1 + trial % 2
        lows = rng.choice([-300, -20, -0.005, 0, 3], 2)
        (xmin, ymin), (xmax, ymax) = lows, lows + rng.choice([2, 50, 2000], 2)
        spans = (xmin, xmax, 40), (ymin - 1, ymax + 1, 40), (ymin - 1, ymax + 1, 101)
        columns = [rng.uniform(*span).round(2) for span in spans]
        given = " ".join(map(str, [mpages, xmin, xmax, ymin, ymax, *np.concatenate(columns)]))
        theirs = subprocess.check_output(tmp_path / "a.out", input=given, text=True)
        printer, reals = Spool(IEEE), map(IEEE.real.of, [*columns, xmin, xmax, ymin, ymax])
        pplot("PLOT" * 20, *reals, mpages, printer, PlotAudit(None, None))
        assert printer.listing().asa == theirs, trial
