"""The layout of `wxport inspect`."""

import textwrap

from port.inspection.findings import Inspection
from port.output.text import aligned, printable

_WIDTH = 100


def inspection_json(found: Inspection) -> dict[str, object]:
    """Put the facts, the rows, the warnings and any refusal side by side."""
    refusal = str(found.refusal) if found.refusal else None
    return {**found.facts, "rows": found.rows, "warnings": found.warnings, "refusal": refusal}


def inspection_text(found: Inspection) -> str:
    """Set each fact beside its heading, and the rows below as a table."""
    indent = max(map(len, found.facts)) + 2
    lines = [
        textwrap.fill(
            printable(fact),
            _WIDTH,
            initial_indent=name.replace("_", " ").capitalize().ljust(indent),
            subsequent_indent=" " * indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
        for name, fact in found.facts.items()
    ]
    if found.rows:
        heading = list(found.rows[0])
        lines += [
            "",
            aligned([heading, *(list(r.values()) for r in found.rows)], left=len(heading)),
        ]
    return "\n".join(lines)
