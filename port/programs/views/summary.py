"""The numbers of a run of THERMOS or PORTP under plain names, each with its unit.

`--json` prints these, `--csv` tabulates them and `--plot` draws them. See docs/tape_formats.md.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias

import numpy as np

from port.core.arrays import Array
from port.programs.jobs.tape_statistics import ClassTables, Fit, Independence
from port.programs.jobs.temps import chosen
from port.programs.routines.eqplt import PLOTS, Plot

Summary: TypeAlias = dict[str, Any]

_VARIABLES = {
    1: ("wind speed", "knots"),
    2: ("air temperature", "°F"),
    3: ("relative humidity", "%"),
    4: ("cloud cover", "tenths"),
    5: ("solar radiation", "0.1 langley/h"),
}
_HISTOGRAM_UNITS = {
    "E": "°F",
    "W": "knots",
    "TA": "°F",
    "RH": "%",
    "CC": "tenths",
    "HS": "langley/h",
}
_DISTRIBUTIONS = {2: "exponential", 3: "Cauchy", 4: "uniform"}
_CLASSES = 9


class _Case(Protocol):
    """What is read of a `TapeCase`, whose own methods call this module."""

    @property
    def inputs(self) -> Mapping[str, Any]: ...
    @property
    def points(self) -> int: ...
    @property
    def equilibrium(self) -> Array | None: ...
    @property
    def histograms(self) -> dict[str, Array] | None: ...
    @property
    def tables(self) -> ClassTables | None: ...
    @property
    def independence(self) -> Independence | None: ...
    @property
    def fits(self) -> tuple[Fit, ...]: ...


def summarize(cases: Iterable[_Case]) -> list[Summary]:
    """Summarize each `TapeCase` of a run."""
    summaries: list[Summary] = []
    for number, case in enumerate(cases, 1):
        before = summaries[-1] if summaries else None
        summaries.append({"case": number, **summarize_case(case, before)})
    return summaries


def summarize_case(case: _Case, before: Summary | None = None) -> Summary:
    """Summarize a `TapeCase`, given the summary of the case that ran before it, if any did."""
    inputs = case.inputs
    summary = {
        "option": inputs["IPTN"],
        "heading": inputs["HEAD"].strip(),
        "points": case.points,
        "inputs": inputs,
    }
    if case.histograms is not None:
        summary["leftover_storage"] = before is not None and _has_leftovers(case, before)
        summary["histograms"] = [_histogram(plot, case.histograms[plot.name]) for plot in PLOTS]
        summary["equilibrium"] = {"unit": "°F", "values": case.equilibrium}
    elif case.tables:
        summary["tables"] = _tables(case.tables, inputs)
    elif case.independence:
        summary["independence"] = _independence(case.independence, inputs)
    else:
        summary["fits"] = [_fit(fit) for fit in case.fits]
    return summary


def _variable(number: int) -> Summary:
    name, unit = _VARIABLES.get(number, (f"variable {number}", None))
    return {"variable": number, "name": name, "unit": unit}


def _has_leftovers(case: _Case, before: Summary) -> bool:
    """Tell whether counts are left over. Only a case's first point clears them, if IFLAG=0."""
    if case.inputs["IFLAG"]:
        return bool(before.get("leftover_storage", True))
    return not case.points


def _histogram(plot: Plot, stored: Array) -> Summary:
    """Summarize a plot's counts. The last is of all that is out of range, or for wind of calms."""
    counts, out_of_range = stored[:-1], stored[-1]
    if plot.name == "W":  # stored 1 knot low
        counts, out_of_range = np.roll(stored, 1), 0.0
    values = np.flatnonzero(counts)
    return {
        "symbol": plot.name,
        "name": plot.title.lower(),
        "unit": _HISTOGRAM_UNITS[plot.name],
        "values": values,
        "hours": [_count(each) for each in counts[values]],
        "hours_out_of_range": _count(out_of_range),
    }


def _count(stored: float) -> float:
    """Make a REAL count whole. Only leftover storage gives one that is not."""
    return int(stored) if float(stored).is_integer() else float(stored)


def _tables(tables: ClassTables, inputs: Mapping[str, Any]) -> Summary:
    def classes(place: int, variable: int) -> Summary:
        width = inputs["MHIST"][place] or 1
        starts = inputs["MBASE"][place] + width * np.arange(1, _CLASSES)
        return {**_variable(variable), "class_boundaries": starts}

    return {
        **classes(0, tables.variable),
        "mean_class": tables.mean_class,
        "hours": tables.frequencies,
        "pairs": [
            {
                **classes(place, pair.variable),
                "hours": pair.counts,
                "percent_of_row": pair.percentages,
                "row_factors": pair.factors,
                "mean_classes": pair.mean_classes,
            }
            for place, pair in enumerate(tables.pairs, 1)
        ],
        "joint_hours": tables.joint,
    }


def _independence(tests: Independence, inputs: Mapping[str, Any]) -> Summary:
    columns = zip(chosen(inputs["NHIST"]), tests.data.T, strict=False)  # PORTP stops at four
    return {
        "pairs": [
            {"first": pair.first, "second": pair.second, "rs": pair.rs, "t": pair.t}
            for pair in tests.pairs
        ],
        "concordance": tests.concordance,
        "chi_square": tests.chi_square,
        "samples": [{**_variable(variable), "values": values} for variable, values in columns],
    }


def _fit(fit: Fit) -> Summary:
    return {
        **_variable(fit.variable),
        "points_for_mean": fit.points_for_mean,
        "points_for_test": fit.points_for_test,
        "mean": fit.mean,
        "standard_deviation": fit.standard_deviation,
        "tests": [
            {
                "option": test.option,
                "distribution": _distribution(test.option),
                "made": not test.error,
                "z": test.z,
                "probability": test.probability,
            }
            for test in fit.tests
        ],
    }


def _distribution(option: int) -> str:
    return "normal" if option < 2 else _DISTRIBUTIONS.get(option, "USEDST")
