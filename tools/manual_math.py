"""A MkDocs hook that sets the pages' formulas as MathML, which needs no script and no network."""

import html
import logging
import re

from latex2mathml.converter import convert

FORMULA = re.compile(r'<(span|div) class="arithmatex">\\[(\[](.*?)\\[)\]]</\1>', re.DOTALL)


def on_page_content(page_html: str, **_: object) -> str:
    return FORMULA.sub(_as_mathml, page_html)


def _as_mathml(match: re.Match[str]) -> str:
    tag, display = match[1], "block" if match[1] == "div" else "inline"
    mathml = convert(html.unescape(match[2]), display=display)
    if "\\" in mathml:
        logging.getLogger("mkdocs").warning("A command in this formula is not known: %s", match[2])
    return f'<{tag} class="formula">{mathml}</{tag}>'
