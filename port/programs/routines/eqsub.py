"""EQSUB (option 1): the equilibrium temperature of each hour, counted into EQPLT's bins."""

from typing import NamedTuple

import numpy as np

from port.fortran.format import Format
from port.fortran.namelist import Values
from port.fortran.real import Array, Integers, Mask, Real, where
from port.programs.defects.tally import Defect, Tally
from port.programs.heat_budget import (
    Forcing,
    Weather,
    black_body,
    clear_sky_factor,
    iterate,
    sky,
)
from port.programs.heat_defects import NEGATIVE_ROOT, audit, sky_variants
from port.programs.routines.common import CommonBlock
from port.programs.routines.eqplt import BINS, PLOTS

NO_ROOT_HEADING = Format(  # 5
    "(' THE FOLLOWING SETS OF DATA GIVE INVALID EQUILIBRIUM TEMPERATURES'/"
    "'         W        TA        RH        CC        HS        SA       HSC')"
)
NO_ROOT_LINE = Format("(7I10)")  # 6
_PASSES = 25

_NO_SUN = Defect(
    "no-extraterrestrial",
    "hour",
    "zero extraterrestrial radiation drops all incoming heat, long-wave too, so E is far too low "
    "in {count}",
    sound="equilibrium",
)
_NO_ROOT = Defect(
    "no-root",
    "hour",
    "the heat balance has no root in {count}, counted in all but the plot of E",
    sound="equilibrium",
)
_WIND_LOW = Defect("wind-low", "hour", "wind is plotted 1 knot low for {count}", sound="convert")
_CALMS = Defect(
    "calms-dropped", "hour", "calms are missing from the wind plot: {count}", sound="convert"
)
_HOT_E = Defect(
    "hot-e-dropped",
    "hour",
    "E of 130 F or more is missing from its plot: {count}",
    sound="equilibrium",
)
_COLD_E = Defect(
    "cold-e-dropped",
    "hour",
    "E of -1 F or less is missing from its plot: {count}",
    sound="equilibrium",
)
_AIR = Defect(
    "air-dropped",
    "hour",
    "air below 0 F, or of 120 F or more, is missing from its plot: {count}",
    sound="convert",
)
_SATURATED = Defect(
    "saturated-dropped",
    "hour",
    "humidity of 100% is missing from its plot: {count}",
    sound="convert",
)
_BRIGHT = Defect("solar-capped", "hour", "radiation over 199 langleys is plotted at 199: {count}")
_LANGLEYS = Defect(
    "langleys-low",
    "hour",
    "0.1 is chopped in hexadecimal, so whole langleys are plotted 1 low for {count}",
)


class Solved(NamedTuple):
    equil: Array
    """[°F], NaN where there is no root."""
    no_root: Mask


class Eqsub:
    """Holds EA1, which an hour without extraterrestrial radiation takes from the hour before."""

    def __init__(self, common: CommonBlock, real: type[Real], tally: Tally) -> None:
        self._common, self._real, self._tally = common, real, tally
        self._ea1 = 0.0

    def __call__(self, isv: Integers, values: Values) -> Solved:
        """`isv` has a row per hour: W, TA, RH, CC, HS, SA and HSC as the tapes hold them."""
        real, tally = self._real, self._tally
        if values["IFLAG"] == 0:
            self._common.store(0, np.zeros(len(PLOTS) * BINS))  # 10
        w, ta, rh, cc, radiation, sa, extraterrestrial = (real.of(column) for column in isv.T)
        langleys, hsc = 0.1 * radiation, extraterrestrial * values["HSMULT"]
        factor, emitted = clear_sky_factor(values, real), black_body(ta)
        sunny = hsc * factor != 0.0
        weather = Weather(ta, langleys * values["HSMULT"], rh, cc, sa, where(sunny, hsc, 1.0))
        above = sky(weather, factor, emitted)  # 100
        last_sunny = np.maximum.accumulate(np.where(sunny, np.arange(len(sunny)), -1))
        ea1 = where(last_sunny >= 0, above.ea[last_sunny], self._ea1)
        self._ea1 = float(ea1[-1])
        wind_function = values["A"] + values["B"] * (w * values["WMULT"])
        forcing = Forcing(ta, ea1, where(sunny, above.hr, 0.0), wind_function)
        done = iterate(ta, forcing, values["TMERR"], _PASSES, stop_without_root=True)  # 5000
        rooted = ~done.no_root
        ieq = (done.equil[rooted] + 1.0).truncated()  # 5001
        ihs = (langleys + 1.0).truncated()
        bins = (ieq, isv[:, 0], *(isv[:, 1:4].T + 1), ihs)
        for number, indices in enumerate(bins):
            self._count(number, np.where((indices < 1) | (indices > BINS), BINS, indices))
        self._tell_what_plots_lose(isv, ieq, ihs, values["IPLOT"])

        tally.add(_NO_SUN, ~sunny)
        tally.add(_NO_ROOT, done.no_root)
        tally.add(NEGATIVE_ROOT, sunny & (above.ea < 0.0))
        ordinary = np.flatnonzero(sunny & rooted)
        variants = {
            defect: Forcing(ta, other.ea, other.hr, wind_function).rows(ordinary)
            for defect, other in sky_variants(weather, values, emitted).items()
        }
        audit(tally, done.equil[ordinary], forcing.rows(ordinary), variants, np.floor)
        return Solved(np.where(rooted, done.equil.doubles(), np.nan), done.no_root)

    def _count(self, plot: int, bins: Integers) -> None:
        added = np.bincount(bins - 1, minlength=BINS)
        before = self._common.reals(plot * BINS, BINS)
        # The first 1 is added alone, since it swallows any fraction that another option left.
        self._common.store(plot * BINS, where(added > 0, before + 1.0 + (added - 1), before))

    def _tell_what_plots_lose(
        self, isv: Integers, ieq: Integers, ihs: Integers, iplot: tuple[int, ...]
    ) -> None:
        w, ta, rh, _, hs = isv[:, :5].T
        for plot, defect, touched in (
            (0, _HOT_E, ieq > PLOTS[0].bins),
            (0, _COLD_E, ieq < 1),
            (1, _CALMS, w == 0),
            (1, _WIND_LOW, w > 0),
            (2, _AIR, (ta < 0) | (ta >= PLOTS[2].bins)),
            (3, _SATURATED, rh >= PLOTS[3].bins),
            (5, _BRIGHT, ihs > BINS),
            (5, _LANGLEYS, ihs <= hs // 10),
        ):
            if iplot[plot] == 1:
                self._tally.add(defect, touched)
