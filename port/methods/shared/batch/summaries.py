"""The list of many sites' summaries."""

from port.core.words import counted
from port.methods.shared.batch.workers import Row

_MOST_LINES_SHOWN, _LINE_WIDTH = 12, 140


def with_results(rows: list[Row]) -> list[Row]:
    """Leave out the sites that gave only an error."""
    return [row for row in rows if "error" not in row]


def summaries_repr(rows: list[Row], subject: str) -> str:
    """Write a line for each of the first sites, with the level that `subject` exceeds."""
    lines = []
    for row in rows[:_MOST_LINES_SHOWN]:
        if "error" in row:
            lines.append(f"error: {row['error']}")
            continue
        levels = {int(percent): level for percent, level in row["exceedance"].items()}
        level = f"{levels[5]:.1f} °{row['units']['temperature']}"
        line = (
            f"{subject} exceeds {level} in 5% of {counted(row['hours'], 'hour')} at {row['file']}"
        )
        codes = ", ".join(dict.fromkeys(notice["code"] for notice in row["warnings"]))
        lines.append(f"{line}; warnings: {codes}" if codes else line)
    if len(rows) > len(lines):
        lines.append(f"and {len(rows) - len(lines):,} more")
    heading = f"{type(rows).__name__} of {counted(len(rows), 'file')}"
    return "\n  ".join([heading, *(line[:_LINE_WIDTH] for line in lines)])
