"""Writes docs/api.md from the docstrings of the public names."""

import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import port

PAGE = Path(__file__).parent.parent / "docs" / "api.md"
OPENING = """\
# The Python API

Everything on this page is imported from `port`, and keeps working in later releases. Everything
else is private. [Using wxport from Python](python.md) explains what all functions and results have
in common. The examples run in the folder that `wxport examples` writes. `make api` writes this page
from the docstrings."""
SUBJECTS = {
    "The original programs": ("programs", "weather.bay_area"),
    "Published figures": ("archive",),
    "Hourly weather": ("weather", "inspection"),
    "Water temperature": ("methods.water",),
    "Equilibrium temperature": ("methods.equilibrium",),
    "Daily extremes from neighbours": ("methods.neighbors",),
    "MOS temperature": ("methods.mos",),
    "Probability of precipitation": ("methods.pop",),
    "Nowcasts": ("methods.advection",),
    "Screening regression and scores": ("methods",),
    "Errors, warnings and printouts": ("core", "fortran"),
}
"""A name goes under the first subject that has its module."""


def sections(thing: Any) -> dict[str, str]:
    """The parts of a numpydoc docstring, with the opening under an empty title."""
    text = inspect.cleandoc(thing.__doc__ or "")
    opening, *rest = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", text)
    return {"": opening, **dict(zip(rest[::2], rest[1::2], strict=True))}


def entries(section: str) -> Iterator[tuple[str, str, str]]:
    """The names, the type and the description of each entry of a section."""
    for head, body in re.findall(r"(?m)^(\S.*)\n?((?:^[ ].*\n?|^\n)*)", section):
        names, _, kind = head.partition(" : ")
        yield names, kind, " ".join(body.split())


def methods(kind: type) -> dict[str, Any]:
    routines = inspect.getmembers(kind, lambda each: inspect.isroutine(each) and callable(each))
    return {
        name: routine
        for name, routine in routines
        if not name.startswith("_") and str(getattr(routine, "__module__", "")).startswith("port.")
    }


def _call(name: str, routine: Any) -> str:
    parameters = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(routine).parameters.values()
        if each.name != "self"
    ]
    return f"{name}{inspect.Signature(parameters)}"


def _link(name: str) -> str:
    return f"[`{name}`](#{name.lower()})"


def _linked(kind: str) -> str:
    """Link each public class that the text of a type names to its entry."""
    classes = [name for name in port.__all__ if inspect.isclass(getattr(port, name))]
    return re.sub(rf"\b({'|'.join(classes)})\b", lambda found: _link(found[0]), kind)


def _described(thing: Any) -> Iterator[str]:
    for title, text in sections(thing).items():
        if title == "Examples":
            yield f"```python\n{text.strip()}\n\n```"
        elif title == "Returns":
            for kind, _, meaning in entries(text):
                yield f"It returns {_linked(kind)}. {meaning}".strip()
        elif title in ("Parameters", "Attributes"):
            rows = [f"| {title[:-1]} | Type | Meaning |", "|---|---|---|"]
            for names, kind, meaning in entries(text):
                cells = (f"`{names}`", _linked(kind), meaning)
                rows.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
            yield "\n".join(rows)
        else:
            yield text.strip()


def _entry(name: str, thing: Any) -> Iterator[str]:
    yield f"### {name}"
    if not inspect.isclass(thing):
        call = textwrap.fill(_call(f"port.{name}", thing), 96, subsequent_indent="    ")
        yield f"```python\n{call}\n```"
    yield from _described(thing)
    if inspect.isclass(thing):
        for method, routine in methods(thing).items():
            yield f"**`{_call(f'{name}.{method}', routine)}`**"
            yield from _described(routine)


def page() -> str:
    left = {name: getattr(port, name) for name in port.__all__}
    index = ["| Task | Functions |", "|---|---|"]
    parts = []
    for subject, modules in SUBJECTS.items():
        prefixes = tuple(f"port.{module}" for module in modules)
        names = [name for name, thing in left.items() if thing.__module__.startswith(prefixes)]
        if functions := [name for name in names if not inspect.isclass(left[name])]:
            index.append(f"| {subject} | {', '.join(map(_link, functions))} |")
        parts.append(f"## {subject}")
        for name in sorted(names, key=lambda name: inspect.isclass(left[name])):
            parts += _entry(name, left.pop(name))
    assert not left, f"no subject has {', '.join(left)}"
    return "\n\n".join([OPENING, "\n".join(index), *parts]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
