"""HTML in which every string is escaped unless it was built here."""

from collections.abc import Iterable
from html import escape
from typing import TypeAlias


class Html(str):
    __slots__ = ()


Content: TypeAlias = "str | int | Iterable[Content] | None"


def tag(name: str, *content: Content, **attributes: str) -> Html:
    """`class_` stands for `class`."""
    written = "".join(f' {key.rstrip("_")}="{escape(v)}"' for key, v in attributes.items())
    return Html(f"<{name}{written}>{_joined(content)}</{name}>")


def table(names: Iterable[str], rows: Iterable[Iterable[Content]], kind: str = "") -> Html:
    """It scrolls sideways by itself on a narrow screen."""
    head = tag("thead", tag("tr", (tag("th", name, scope="col") for name in names)))
    body = tag("tbody", ((tag("tr", (tag("td", cell) for cell in row)), "\n") for row in rows))
    return tag("div", tag("table", head, body, class_=kind), class_="scroll")


def _joined(content: Content) -> str:
    if content is None or isinstance(content, Html):
        return content or ""
    if isinstance(content, str | int):
        return escape(str(content), quote=False)
    return "".join(map(_joined, content))
