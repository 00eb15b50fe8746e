"""HTML in which every string is escaped unless it was built here."""

from collections.abc import Iterable
from difflib import SequenceMatcher
from html import escape
from typing import TypeAlias


class Html(str):
    __slots__ = ()


Content: TypeAlias = "str | int | Iterable[Content] | None"


def tag(name: str, *content: Content, **attributes: str) -> Html:
    """`class_` stands for `class`, and `text_anchor` for `text-anchor`."""
    names = (key.rstrip("_").replace("_", "-") for key in attributes)
    written = "".join(
        f' {k}="{escape(v)}"' for k, v in zip(names, attributes.values(), strict=True)
    )
    return Html(f"<{name}{written}>{_joined(content)}</{name}>")


def table(names: Iterable[str], rows: Iterable[Iterable[Content]], kind: str = "") -> Html:
    """It scrolls sideways by itself on a narrow screen."""
    head = tag("thead", tag("tr", (tag("th", name, scope="col") for name in names)))
    body = tag("tbody", ((tag("tr", (tag("td", cell) for cell in row)), "\n") for row in rows))
    return tag("div", tag("table", head, body, class_=kind), class_="scroll", tabindex="0")


def marked(text: str, against: str) -> Html:
    """`text`, with the characters that `against` lacks marked."""
    against = against.replace("E ", "E+") if "E+" in text else against  # only a matter of printing
    if text.startswith("0.") and against.startswith("."):  # and so is this
        against = f"0{against}"
    if len(text) == len(against):
        return tag(
            "code", (a if a == b else tag("mark", a) for a, b in zip(text, against, strict=True))
        )
    steps = SequenceMatcher(None, text, against).get_opcodes()
    parts = ((kind, text[start:end]) for kind, start, end, _, _ in steps if end > start)
    return tag("code", (part if kind == "equal" else tag("mark", part) for kind, part in parts))


def badge(kind: str, text: str = "") -> Html:
    """`kind` is a verdict, and sets the colour."""
    return tag("span", text or kind, class_=f"badge {kind.replace(' ', '-')}")


def folded(label: str, content: Content, *, unfolded: bool = False) -> Html:
    return tag("details", tag("summary", label), content, **{"open": ""} if unfolded else {})


def _joined(content: Content) -> str:
    if content is None or isinstance(content, Html):
        return content or ""
    if isinstance(content, str | int):
        return escape(str(content), quote=False)
    return "".join(map(_joined, content))
