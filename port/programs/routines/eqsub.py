"""EQSUB (option 1): the equilibrium temperature of each hour, counted into EQPLT's bins."""

import numpy as np

from port.core.arrays import Array, Integers
from port.fortran.faults import only_where
from port.fortran.format import Format
from port.fortran.iteration import Iteration
from port.fortran.printer import Calls, Spool
from port.fortran.real import sqrt, where
from port.programs.defects.heat import Budget
from port.programs.defects.plots import PlotAudit
from port.programs.routines.block_data import BC, EA, RSR
from port.programs.routines.common import Common
from port.programs.routines.fbeta import fbeta
from port.programs.routines.twofit import twofit

FORMAT_5 = Format(
    "(' THE FOLLOWING SETS OF DATA GIVE INVALID EQUILIBRIUM TEMPERATURES'/"
    "'         W        TA        RH        CC        HS        SA       HSC')"
)
FORMAT_6 = Format("(7I10)")

BINS = 200
YEQ, YW, YTA, YRH, YCC, YHS = range(0, 6 * BINS, BINS)
"""Where each array of counts begins in COMMON."""


def eqsub(calls: Calls, common: Common, printer: Spool, audit: PlotAudit) -> Array:
    """Makes all of a case's calls at once. Returns each one's E [°F], or NaN if it has no root.

    ISV holds wind, temperature, humidity, cloud, radiation, solar elevation and extraterrestrial
    radiation, in the tapes' units.
    """
    real, t, isv = common.real, common.temps, calls.arguments()
    if t.iflag == 0:
        printer.write_at(calls.places[0], FORMAT_5)
        common.store(YEQ, np.zeros(6 * BINS))  # DO 10, on all the bins at once
    t.iflag += len(calls)
    w = isv[:, 0] * t.wmult  # 99
    ta, rh, cc = real.of(isv[:, 1]), real.of(isv[:, 2]), real.of(isv[:, 3])
    hs = 0.1 * real.of(isv[:, 4]) * t.hsmult
    sa = real.of(isv[:, 5])
    hsmul2 = (t.a2prme + 0.5 * (1.0 - t.a1prme * t.ds) - t.da) / (
        1.0 - 0.5 * t.rg * (1.0 - t.a1prme + t.ds)
    )
    hsc = isv[:, 6] * t.hsmult * hsmul2
    iw = isv[:, 0]
    ita, irh, icc = (ta + 1.0).truncated(), (rh + 1.0).truncated(), (cc + 1.0).truncated()
    ihs = (0.1 * real.of(isv[:, 4]) + 1.0).truncated()
    for counts, bins in ((YW, iw), (YTA, ita), (YRH, irh), (YCC, icc), (YHS, ihs)):
        _add_one(common, counts, bins)

    sunny = hsc != 0.0
    loop = Iteration(25, ta)
    for tm in loop:  # DO 5000
        with only_where(sunny):
            ratsr = hs / hsc  # 100
            bc1 = twofit(BC, ratsr, ta)
            ea1 = twofit(EA, rh, ta)
            ha = 4.15e-8 * (ta + 460.0) ** 4 * (bc1 + 0.031 * sqrt(ea1))
            har = 0.03 * ha
            rsr1 = twofit(RSR, sa, cc)
            hsr = rsr1 * hs
            hr = ha - har + hs - hsr
        hr = where(sunny, hr, 0.0)
        ea1 = ea1.kept_unless(sunny, before=common.ea1)
        beta1, cbeta1 = fbeta(tm)  # 150
        k = 15.7 + (0.26 + beta1) * (t.a + t.b * w)
        capa = 0.051 / k
        capb = -((hr - 1801.0) / k + (k - 15.7) / k * ((ea1 - cbeta1 + 0.26 * ta) / (0.26 + beta1)))
        test = 1.0 - 4.0 * capa * capb
        loop.leave_if(test < 0.0)
        capd = sqrt(test)
        equil = (-1.0 + capd) / (2.0 * capa)
        loop.leave_if(abs(equil - tm) <= t.tmerr * tm)
        loop.assign(equil)  # TM=EQUIL
    equil, test = loop.last_pass(equil, test)  # 5000
    common.ea1 = ea1[-1]
    rooted = ~(test < 0.0)
    ieq = (equil[rooted] + 1.0).truncated()  # 5001
    _add_one(common, YEQ, ieq)
    for call in np.flatnonzero(~rooted):  # 6000
        printer.write_at(calls.places[call], FORMAT_6, isv[call])
    audit.binned(isv, ieq, ihs)
    audit.solved(Budget(ta, hs, rh, cc, w, sa, real.of(isv[:, 6]), ea1, hr, equil), sunny, rooted)
    return np.where(rooted, equil.doubles(), np.nan)


def _add_one(common: Common, counts: int, bins: Integers) -> None:
    """Adds 1 to each of these bins. One that is out of range goes to the last."""
    added = np.bincount(np.where((bins < 1) | (bins > BINS), BINS, bins) - 1, minlength=BINS)
    before = common.reals(counts, BINS)
    # The first 1 is added alone, since it swallows any fraction that another option left.
    common.store(counts, where(added > 0, before + 1.0 + (added - 1), before))
