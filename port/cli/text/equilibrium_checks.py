"""What `wxport equilibrium` prints for --independence and --error-budget."""

import math
from collections.abc import Iterator, Sequence

from port.core.words import counted
from port.methods.equilibrium.error_budget import ErrorTerm
from port.methods.equilibrium.independence import INDEPENDENT_BELOW, Interaction, independent_inputs
from port.methods.equilibrium.summary import ErrorTotals
from port.output.text import aligned, fixed


def independence_text(interactions: Sequence[Interaction], degrees: str) -> str:
    """Lay out each pair's share, and the verdict."""
    pairs = {(pair.input, pair.other): pair for pair in interactions}
    inputs = {name: pair for (name, _), pair in pairs.items()}
    rows = [["Input", "Step", f"Alone [deg {degrees}]", *inputs]]
    for name, own in inputs.items():
        shares = (math.nan if other == name else pairs[name, other].share for other in inputs)
        step = f"{own.step:.1f} {_plural(own.step_unit)}"
        rows.append([name, step, fixed(own.alone, 2), *map(_percent, shares)])
    names, limit = independent_inputs(interactions), f"{INDEPENDENT_BELOW:.0%}"
    verdict = f"No input is independent, which needs every share in its row to be under {limit}."
    if names:
        verdict = f"These are independent, with every share under {limit}: {', '.join(names)}."
    if all(math.isnan(pair.share) for pair in pairs.values()):
        verdict = "Too few inputs vary in these hours for a test."
    return (
        "A step in one input alone changes E by this much on average. With a step in another\n"
        f"input too, that change differs by these shares of itself.\n{aligned(rows, left=2)}\n"
        f"{verdict}"
    )


def error_budget_texts(
    terms: Sequence[ErrorTerm], budget: ErrorTotals, degrees: str, wind: str
) -> Iterator[str]:
    """Lay out the errors in E, and then its slopes."""
    columns = ("median", "greatest", "light_wind_median", "light_wind_greatest")
    rows = [["Input", "Its error", "Median", "Greatest", "Light wind: median", "Greatest"]]
    for term in terms:
        error = f"{term.input_error:.3g} {_plural(unit)}" if (unit := term.input_unit) else ""
        rows.append([term.input, error, *(fixed(getattr(term, name), 1) for name in columns)])
    light = f"{budget.light_wind:.2g} {wind}"
    yield (
        f"Errors in the weather data can make E wrong by this much [deg {degrees}]. A light wind,\n"
        f"under {light}, is set apart; it blows in {counted(budget.light_wind_hours, 'hour')}.\n"
        f"{aligned(rows, left=2)}\n"
        f"The total is within the report's {budget.reports_greatest:.2g} deg {degrees} in "
        f"{budget.within_reports_greatest:.1%} of all the hours."
    )
    rows = [["Input", "For a change of", "Steepest", "Table 8", "Hours within it"]]
    for term in terms:
        if not math.isnan(term.table_8_slope):
            slopes = (fixed(getattr(term, name), 2) for name in ("steepest_slope", "table_8_slope"))
            within = f"{term.within_table_8:.1%}"
            rows.append([term.input, f"1 {term.input_unit}", *slopes, within])
    yield (
        f"E has these slopes [deg {degrees}], beside the bounds of the report's Table 8.\n"
        + aligned(rows, left=2)
    )


def _plural(unit: str) -> str:
    return "tenths" if unit == "tenth" else unit


def _percent(share: float) -> str:
    return "-" if math.isnan(share) else f"{share:.1%}"
