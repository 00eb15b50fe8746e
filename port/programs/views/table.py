"""The numbers of THERMOS's and PORTP's cases as one long table, with a number in each row."""

import math
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np

from port.core.columns import Columns
from port.programs.views.summary import Summary

Row: TypeAlias = dict[str, Any]

_BLANK_ROW: Row = {
    "statistic": "",
    "variable": "",
    "unit": "",
    "class": math.nan,
    "from": math.nan,
    "below": math.nan,
    "second_variable": "",
    "second_unit": "",
    "second_class": math.nan,
    "second_from": math.nan,
    "second_below": math.nan,
    "distribution": "",
    "value": math.nan,
}


def run_columns(cases: list[Summary]) -> Columns:
    """Tabulate a run. Each row has its own unit, in the column `unit`."""
    rows = [{"case": case["case"], **row} for case in cases for row in case_rows(case)]
    return Columns({name: [row[name] for row in rows] for name in ("case", "option", *_BLANK_ROW)})


def case_rows(case: Summary) -> list[Row]:
    rows: list[Row] = [{"statistic": "points", "value": case["points"]}]
    if "histograms" in case:
        if not case["leftover_storage"]:
            rows += (row for each in case["histograms"] for row in _histogram_rows(each))
    elif "tables" in case:
        rows += _class_rows(case["tables"])
    elif "independence" in case:
        rows += _correlation_rows(case["independence"])
    else:
        rows += (row for each in case["fits"] for row in _fit_rows(each))
    return [{"option": case["option"], **_BLANK_ROW, **row} for row in rows]


def _named(variable: Summary) -> Row:
    unit = (variable["unit"] or "").replace("°", "")  # which a spreadsheet would garble
    return {"variable": variable["name"], "unit": unit}


def _second(row: Row) -> Row:
    return {f"second_{name}": value for name, value in row.items()}


def _histogram_rows(histogram: Summary) -> Iterator[Row]:
    named = _named(histogram)
    for value, hours in zip(histogram["values"].tolist(), histogram["hours"], strict=True):
        yield {"statistic": "hours", **named, "from": value, "below": value + 1, "value": hours}
    yield {"statistic": "hours_out_of_range", **named, "value": histogram["hours_out_of_range"]}


def _classes(variable: Summary) -> list[Row]:
    """List the ten classes. The first has no lower end, the ninth no upper, the tenth neither."""
    ends = [math.nan, *variable["class_boundaries"].tolist(), math.nan, math.nan]
    return [
        {**_named(variable), "class": number, "from": ends[number - 1], "below": ends[number]}
        for number in range(1, len(ends))
    ]


def _class_rows(tables: Summary) -> Iterator[Row]:
    firsts = _classes(tables)
    yield {"statistic": "mean_class", **_named(tables), "value": tables["mean_class"]}
    for first, hours in zip(firsts, tables["hours"].tolist(), strict=True):
        yield {"statistic": "hours", **first, "value": hours}
    for pair in tables["pairs"]:
        seconds = [_second(each) for each in _classes(pair)]
        for (column, row), hours in np.ndenumerate(pair["hours"].T):
            yield {"statistic": "pair_hours", **firsts[column], **seconds[row], "value": int(hours)}


def _correlation_rows(tests: Summary) -> Iterator[Row]:
    samples = {sample["variable"]: _named(sample) for sample in tests["samples"]}
    if len(tests["samples"]) == 1:  # the program then correlates it with leftover memory
        return
    for pair in tests["pairs"]:
        both = samples[pair["first"]] | _second(samples[pair["second"]])
        yield {"statistic": "rs", **both, "value": pair["rs"]}
        yield {"statistic": "t", **both, "value": pair["t"]}
    for name in ("concordance", "chi_square"):
        if tests[name] is not None:
            yield {"statistic": name, "value": tests[name]}


def _fit_rows(fit: Summary) -> Iterator[Row]:
    for name in ("points_for_mean", "points_for_test", "mean", "standard_deviation"):
        yield {"statistic": name, **_named(fit), "value": fit[name]}
    for test in fit["tests"]:
        tested = {**_named(fit), "distribution": test["distribution"]}
        for name in ("z", "probability"):
            yield {"statistic": name, **tested, "value": test[name] if test["made"] else math.nan}
