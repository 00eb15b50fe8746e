"""The reproduction report as one self-contained page: its outline, totals and list of figures."""

import platform
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path

from port import __version__
from port.archive import page_sections
from port.archive.compare import reproduce
from port.archive.markup import Content, Html, badge, table, tag
from port.archive.page_figures import article, verdict_badges
from port.archive.published import figures
from port.archive.redrawn import redrawn
from port.archive.verdicts import (
    BASES,
    MEANINGS,
    UNEQUAL,
    Basis,
    Comparison,
    Verdict,
    computed_in_words,
    misreads,
    scorecard,
)
from port.archive.witnesses import WitnessResult, check, witnesses

_TITLE = "Five weather reports, 1971-88: what can be reproduced"
_PACKAGES = ("numpy", "f90nml", "fortranformat")
_SHOWN_IF_ANY = (Verdict.CLOSE, Verdict.DIFFERS)
_ARITHMETIC = {
    "ibm360": "a model of the System/360's hexadecimal arithmetic",
    "ieee": "IEEE arithmetic, which is not what the report's computer had",
}


def report_page(
    comparisons: Sequence[Comparison],
    witnessed: Sequence[WitnessResult] | None = None,
    *,
    machine: str = "ibm360",
    also_failed: Sequence[str] = (),
) -> str:
    """The page for `comparisons`, which were made on `machine`.

    The witnesses are checked here unless their results are given. `also_failed` names the failed
    checks that the page does not show. The same inputs give the same bytes, so it has no date.
    """
    from importlib.metadata import version

    if witnessed is None:
        witnessed = [check(witness) for witness in witnesses()]
    on_ieee = {}
    if machine != "ieee":
        names = (each.figure for each in comparisons)
        on_ieee = {each.figure: each for each in reproduce(*names, machine="ieee")}
    in_order = sorted(comparisons, key=lambda each: list(figures()).index(each.figure))
    reports = {name: list(own) for name, own in groupby(in_order, lambda each: each.report)}
    versions = {"wxport": __version__} | {name: version(name) for name in _PACKAGES}
    versions["Python"] = platform.python_version()
    sections: dict[str, tuple[str, Content]] = {
        "figures": ("List of figures", _list_of_figures(reports)),
        **{_anchor(name): (name, _report(own, on_ieee)) for name, own in reports.items()},
        "redrawn": ("Redrawn figures", page_sections.redrawn_section(redrawn())),
        "witnesses": ("The witnesses", page_sections.witness_section(witnessed)),
        "defects": ("The originals' defects", page_sections.defects_section()),
        "inputs": ("How to cite this page", page_sections.citation_section(_TITLE, versions)),
    }
    head = tag(
        "head",
        Html('<meta charset="utf-8">'),
        Html('<meta name="viewport" content="width=device-width, initial-scale=1">'),
        tag("title", _TITLE),
        tag("style", Html(Path(__file__).with_suffix(".css").read_text(encoding="utf-8"))),
    )
    body = tag(
        "main",
        tag("h1", _TITLE),
        _outcome(comparisons, witnessed, also_failed),
        tag("nav", (tag("a", name, href=f"#{key}") for key, (name, _) in sections.items())),
        _introduction(versions["wxport"], machine, len(comparisons)),
        _totals(reports),
        _witnesses_in_brief(witnessed),
        (tag("section", tag("h2", name), text, id=key) for key, (name, text) in sections.items()),
    )
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', body), lang='en')}\n"


def _outcome(
    comparisons: Sequence[Comparison],
    witnessed: Sequence[WitnessResult],
    also_failed: Sequence[str],
) -> Content:
    failed = [each.figure for each in comparisons if each.worse_than_recorded]
    failed += [each.witness.name for each in witnessed if not each.passed]
    if failed := list(dict.fromkeys([*failed, *also_failed])):
        return tag("p", tag("b", "FAIL: "), f"{', '.join(failed)}.", class_="outcome differs")
    text = "no value differs in a way that the errata do not list, and every witness matches."
    return tag("p", tag("b", "PASS: "), text, class_="outcome reproduced")


def _introduction(version: str, machine: str, entries: int) -> Iterator[Content]:
    yield tag(
        "p",
        f"wxport {version} made the computed values when it wrote this page. It ran the EPA "
        f"programs on {_ARITHMETIC[machine]}. The published values were read by a language model "
        "from the text of scanned reports; the page images were not available. No constant or "
        "tolerance is adjusted to meet a figure. Where an input had to be inferred from one, the "
        "value's method says so.",
    )
    if entries < len(figures()):
        yield tag("p", tag("b", "This page has only the figures that were asked for."))


def _totals(reports: dict[str, list[Comparison]]) -> Iterator[Content]:
    every = [each for own in reports.values() for each in own]
    whole = scorecard(every)
    shown: list[str] = [*Basis, *(v for v in UNEQUAL if whole[v] or v not in _SHOWN_IF_ANY)]

    def row(name: str, own: list[Comparison]) -> list[Content]:
        counts: dict[str, Content] = dict(scorecard(own))
        if not any(counts.values()):
            counts[Verdict.LOST] = "all"
        return [tag("a", name, href=f"#{_anchor(name)}"), *(counts[each] for each in shown)]

    rows = [row(name, own) for name, own in reports.items()]
    yield table(["Report", *shown], [*rows, ["All values", *(whole[n] for n in shown)]], "score")
    yield tag("p", computed_in_words(every))
    if count := sum(bool(v.reason and v.basis) for each in every for v in each.values):
        yield tag("p", f"{count} of the values were judged on weather files that the user gave.")
    yield tag(
        "p",
        "Each transcribed value counts once. Many more figures are wholly lost, and have no values "
        "to count. A value that agrees with the report is counted by its basis:",
    )
    yield tag("dl", ((tag("dt", tag("b", name)), tag("dd", text)) for name, text in BASES.items()))
    yield tag(
        "p",
        f"Of those, {misreads(every)} agree only after a misread of the scan is corrected; the "
        "errata give the evidence. Each value also has a verdict:",
    )
    verdicts = (v for v in MEANINGS if v not in _SHOWN_IF_ANY or v in shown)
    yield tag("dl", ((tag("dt", badge(v)), tag("dd", MEANINGS[v])) for v in verdicts))


def _witnesses_in_brief(witnessed: Sequence[WitnessResult]) -> Content:
    if not witnessed:
        return None
    link = tag("a", "printouts of the original programs", href="#witnesses")
    total = page_sections.witness_total(witnessed)
    return tag("p", "Apart from the reports, there are ", link, f". {total}")


def _list_of_figures(reports: dict[str, list[Comparison]]) -> Iterator[Content]:
    def row(each: Comparison) -> list[Content]:
        if figures()[each.figure].redrawn:
            return [tag("a", each.title, href="#redrawn"), each.page, page_sections.NOT_CHECKABLE]
        return [
            tag("a", each.title, href=f"#{each.figure}"),
            each.page or "-",
            verdict_badges(each),
        ]

    for name, own in reports.items():
        yield table([name, "Page", "Verdicts"], map(row, own), "index")
    yield tag(
        "p", "The pages are the report's own. A dash means that none is known.", class_="quiet"
    )


def _report(own: list[Comparison], on_ieee: dict[str, Comparison]) -> Iterator[Content]:
    yield tag("p", figures()[own[0].figure].citation + ".", class_="quiet")
    first_with_deck: dict[str, Comparison] = {}
    for each in (each for each in own if not figures()[each.figure].redrawn):
        shown_at = first_with_deck.setdefault(figures()[each.figure].deck, each)
        yield article(each, on_ieee.get(each.figure), shown_at)


def _anchor(report: str) -> str:
    return report.replace(" ", "-").replace("/", "-")
