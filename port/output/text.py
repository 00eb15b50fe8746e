"""Results as aligned text and as JSON."""

import json
import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, is_dataclass
from typing import Any


def fixed(value: float, places: int) -> str:
    """Write a number, with a dash for a missing one and no sign on a zero."""
    return f"{value:z.{places}f}" if math.isfinite(value) else "-"


def aligned(rows: Iterable[Sequence[object]], *, left: int = 1, last_left: bool = False) -> str:
    """Set rows as a table, with the first `left` columns to the left and the rest to the right."""
    cells = [[printable(str(cell)) for cell in row] for row in rows]
    widths = [
        max(len(row[n]) for row in cells if n < len(row)) for n in range(max(map(len, cells)))
    ]
    to_left = {*range(left), len(widths) - 1} if last_left else set(range(left))
    return "\n".join(
        "  ".join(
            cell.ljust(widths[n]) if n in to_left else cell.rjust(widths[n])
            for n, cell in enumerate(row)
        ).rstrip()
        for row in cells
    )


def printable(text: str) -> str:
    """Replace the control characters that a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else "?" for c in text)


def json_text(content: Any) -> str:
    return json.dumps(_plain(content), indent=1, allow_nan=False)


def _plain(value: Any) -> Any:
    if is_dataclass(value) and not isinstance(value, type):
        return _plain(asdict(value))
    if isinstance(value, dict):
        return {str(name): _plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return None if isinstance(value, float) and not math.isfinite(value) else value
