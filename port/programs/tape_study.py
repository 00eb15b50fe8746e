"""What THERMOS and PORTP do alike once a case's hours are off the tape (labels 130 to 600)."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from port.errors import Notice
from port.fortran.format import Format
from port.fortran.machine import machine_named
from port.fortran.namelist import Values
from port.fortran.printer import Listing, Printer
from port.fortran.real import Array, Integers, Mask
from port.programs.defects.tally import Defect, Tally
from port.programs.jobs.temps import CLASSES, FIT, INDEPENDENCE, PLOT
from port.programs.routines.common import MOST_POINTS, CommonBlock
from port.programs.routines.dist import Dist, Fit, UserDistribution
from port.programs.routines.eqplt import eqplt
from port.programs.routines.eqsub import NO_ROOT_HEADING, NO_ROOT_LINE, Eqsub
from port.programs.routines.hist import CLASSES as CLASS_COUNT
from port.programs.routines.hist import WRAPPED, ClassTables, hist
from port.programs.routines.indtst import Independence, Indtst

_STOPPED = Format("('0 DATA COLLECTION STOPPED AT 1000 POINTS *****'//)")  # 754

_DRIFT = Defect(
    "ndelt-drifts",
    "point",
    "after an incomplete hour NDELT takes the very next one, so its phase drifts at {count}",
)
_FULL = Defect(
    "stopped-at-1000",
    "hour",
    "collection stopped at 1000 points, so only the earliest data count and {count} went unread; "
    "raise NDELT to span the window",
)
_NEGATIVE = Defect(
    "negative-dropped", "value", "option 4 takes a value below zero as missing: {count}"
)
_SAME_HOURS = Defect(
    "iint-aliased",
    "hour",
    "IINT keeps step with the window, so the mean and deviation leave out {count} of the day",
)
_NO_SPLIT = Defect(
    "iint-unset",
    "case",
    "IINT below 2 leaves one point for the mean, or none for the test, in {count}",
)
_NO_WIDTH = Defect(
    "no-class-width", "variable", "MHIST is 0, which acts as a class width of 1, for {count}"
)
_MISCOUNT = Defect(
    "iflag-counted", "point", "IFLAG is also the counter, so the total printed is {count} too high"
)
_LEFTOVERS = Defect(
    "leftover-plots", "case", "the plots show what earlier cases left in storage, in {count}"
)
_NO_POINTS = Defect(
    "no-points",
    "case",
    "no point is found in {count}, so the statistics mean nothing; a window cannot wrap past "
    "December or midnight, and must lie within the tape",
)
NO_VARIABLE = Defect(
    "no-such-variable",
    "variable",
    "NHIST has {count} that the tape cannot give, and so always missing (in THERMOS, IPTN=1 leaves "
    "NHIST=1,2,3,4,5 behind: end a shorter list with 0)",
)


@dataclass(frozen=True)
class TapeCase:
    """One case's numbers. Only the fields of its option are filled."""

    inputs: Values
    """The deck's values as the case ran with them."""
    points: int
    equilibrium: Array | None = None
    """Option 1: E [°F] at each point, NaN where it has no root."""
    histograms: dict[str, Array] | None = None
    """Option 1: 200 counts each for E, W, TA, RH, CC and HS, by the value plotted."""
    tables: ClassTables | None = None
    independence: Independence | None = None
    fits: tuple[Fit, ...] = ()


@dataclass(frozen=True)
class TapeResult:
    cases: tuple[TapeCase, ...]
    listing: Listing
    warnings: tuple[Notice, ...]


class Aside(NamedTuple):
    """Records printed while the tape is read, just before the hour at place `before`."""

    before: int
    text: str


@dataclass
class Hours:
    """A case's hours in tape order, with a column for each chosen variable (ISV)."""

    values: Integers
    present: Mask
    hour_of_day: Integers
    asides: list[Aside] = field(default_factory=list)
    dropped: dict[Defect, Mask] = field(default_factory=dict)
    """The hours in which a defect of the reading loses a value."""
    misread: dict[Defect, Mask] = field(default_factory=dict)
    class_offset: int = 0
    """Added to each address in IHIST."""


class Study:
    """One run: the printer, the storage that outlasts a case, and the four options."""

    def __init__(self, machine: str, usedst: UserDistribution | None) -> None:
        self._printed: list[str] = []
        self.printer = Printer(machine_named(machine), self._printed.append)
        self.tally = Tally()
        self._common = CommonBlock(self.printer.machine.real)
        self._eqsub = Eqsub(self._common, self.printer.machine.real, self.tally)
        self._indtst = Indtst(self._common, self.printer, self.tally)
        self._dist = Dist(self._common, self.printer, self.tally, usedst)
        self._cases: list[TapeCase] = []

    def result(self, notices: list[Notice]) -> TapeResult:
        listing = Listing("".join(self._printed))
        return TapeResult(tuple(self._cases), listing, (*notices, *self.tally.notices()))

    def run(self, values: Values, hours: Hours) -> int | None:
        """Runs a case's option. Returns the place of the hour at which collection stopped."""
        option = values["IPTN"]
        usable = np.asarray(hours.present.all(axis=1)) | (option in (CLASSES, FIT))  # 142
        taken, tried = _every_nth(usable, values["NDELT"])
        stop = _last_point(hours, taken, values)
        end = len(usable) if stop is None else stop + 1
        taken, tried = taken[taken < end], tried[tried < end]
        for flaws, places in ((hours.dropped, tried), (hours.misread, taken)):
            for defect, touched in flaws.items():
                self.tally.add(defect, touched[places])
        if values["NDELT"] > 1:
            self.tally.add(_DRIFT, np.diff(taken) > values["NDELT"])
        self.tally.add(_FULL, len(usable) - end)
        self.tally.add(_NO_POINTS, not len(taken))
        case = TapeCase(values, len(taken))
        asides = [aside for aside in hours.asides if stop is None or aside.before <= stop]
        if option == PLOT:
            self._cases.append(self._plot(case, hours.values[taken], taken, asides))
            return None
        self._print(asides)
        if stop is not None:
            self.printer.write(_STOPPED)  # 168
        if option == CLASSES:
            case = replace(case, tables=self._classify(values, hours, taken))
        elif option == INDEPENDENCE:
            case = replace(case, independence=self._indtst(hours.values[taken], values["NHIST"]))
        else:
            case = replace(case, fits=self._fit(values, hours, taken))
        self._cases.append(case)
        return stop

    def _print(self, asides: list[Aside]) -> None:
        self._printed += [aside.text for aside in sorted(asides, key=lambda aside: aside.before)]

    def _plot(self, case: TapeCase, isv: Integers, at: Integers, asides: list[Aside]) -> TapeCase:
        values, equil = case.inputs, np.empty(0)
        iflag, earlier = values["IFLAG"], self._cases[-1:]
        if len(isv):  # 155
            equil, no_root = self._eqsub(isv, values)
            if iflag == 0:
                asides.append(Aside(at[0], self.printer.text(NO_ROOT_HEADING)))
            for place, line in zip(at[no_root], isv[no_root], strict=True):
                asides.append(Aside(place, self.printer.text(NO_ROOT_LINE, line)))
        self._print(asides)
        self.tally.add(_MISCOUNT, iflag)
        if earlier and (earlier[0].histograms is None if iflag else not len(isv)):
            self.tally.add(_LEFTOVERS)
        counts = eqplt(iflag + len(isv), values["IPLOT"], self._common, self.printer, self.tally)
        return replace(case, equilibrium=equil, histograms=counts)

    def _classify(self, values: Values, hours: Hours, taken: Integers) -> ClassTables:
        nd = hours.values.shape[1]
        base, width = np.array(values["MBASE"][:nd]), np.array(values["MHIST"][:nd])
        self.tally.add(_NO_WIDTH, width == 0)
        classes = np.maximum(hours.values[taken] - base, 0) // np.maximum(width, 1)  # 149
        classes = np.where(hours.present[taken], classes.clip(max=CLASS_COUNT - 2), CLASS_COUNT - 1)
        address = classes @ CLASS_COUNT ** np.arange(nd) + hours.class_offset  # 170
        counts = np.bincount(address, minlength=CLASS_COUNT**4)
        stored = self._common.halfwords
        stored[:] = counts.astype(np.int16)
        self.tally.add(WRAPPED, stored != counts)
        shape = (CLASS_COUNT,) * nd + (1,) * (4 - nd)
        ihist = stored[: CLASS_COUNT**nd].astype(np.int64).reshape(shape, order="F")
        return hist(ihist, values["NHIST"], self.printer, self.tally)

    def _fit(self, values: Values, hours: Hours, taken: Integers) -> tuple[Fit, ...]:
        data, for_mean = hours.values[taken], _for_mean(len(taken), values["IINT"])
        valid = hours.present[taken] & (data >= 0)
        self.tally.add(_NEGATIVE, hours.present[taken] & ~valid)
        for_test = valid & ~for_mean[:, None]
        full = np.flatnonzero(for_test.sum(axis=0) > MOST_POINTS)
        if full.size:
            for_test[-1, full[0] :] = False  # 164
        self.tally.add(_NO_SPLIT, values["IINT"] < 2)
        clock = hours.hour_of_day[taken]
        if values["IINT"] >= 2 and for_mean.sum() >= 2 * len(set(clock.tolist())):
            self.tally.add(_SAME_HOURS, len(np.setdiff1d(clock, clock[for_mean])))
        return tuple(
            self._dist(i, values["NHIST"][i], x[valid[:, i] & for_mean], x[tested], values["IDPT"])
            for i, (x, tested) in enumerate(zip(data.T, for_test.T, strict=True))
            if tested.any()
        )


def _every_nth(usable: Mask, ndelt: int) -> tuple[Integers, Integers]:
    """The hours that become points, and all that are tried: after an unusable one, the next is."""
    if ndelt == 1:
        return np.flatnonzero(usable), np.arange(len(usable))
    tried, place, flags = [], 0, usable.tolist()
    while place < len(flags):
        tried.append(place)
        place += ndelt if flags[place] else 1
    places = np.array(tried, dtype=np.int64)
    return places[usable[places]], places


def _for_mean(points: int, iint: int) -> Mask:
    """The first point and every IINT-th give the mean and deviation (label 160)."""
    for_mean: Mask = np.arange(points) % (iint if iint > 0 else points + 1) == 0
    return for_mean


def _last_point(hours: Hours, taken: Integers, values: Values) -> int | None:
    """The hour that fills X in option 3, or that finds a column of it full in option 4."""
    if values["IPTN"] == INDEPENDENCE and len(taken) >= MOST_POINTS:
        return int(taken[MOST_POINTS - 1])
    if values["IPTN"] == FIT:
        tested = taken[~_for_mean(len(taken), values["IINT"])]
        stored = np.cumsum(hours.present[tested] & (hours.values[tested] >= 0), axis=0)
        if (over := (stored > MOST_POINTS).any(axis=1)).any():
            return int(tested[over.argmax()])
    return None
