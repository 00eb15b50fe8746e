"""The page's account of one published figure: its method, input, errata, values and wording."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import TypeAlias

from port.archive.judging import agrees
from port.archive.markup import Content, Html, badge, folded, marked, table, tag
from port.archive.published import Figure, figures, number
from port.archive.verdicts import (
    UNJUDGED,
    Basis,
    Cell,
    Comparison,
    Computed,
    Value,
    Verdict,
    totals,
)
from port.core.bundled import FIXTURES, GOLDEN
from port.core.words import counted

_MOST_ROWS_UNFOLDED = 32
_MOST_LINES_UNFOLDED = 8
_PROGRAMS, _ARITHMETIC = "From the programs", "The report's own arithmetic"
_NOT_JUDGED = {
    Verdict.NEEDS_WEATHER: "In need of the study's weather",
    Verdict.LOST: "Gone for good",
}
_Inputs: TypeAlias = dict[str, list[tuple[str, str]]]
"""Each row's label in its parts, with their names."""


def article(ours: Comparison, on_ieee: Comparison | None, deck_shown_at: Comparison) -> Html:
    """Figures that share a deck link to the first of them, which shows it."""
    figure = figures()[ours.figure]
    inputs = _inputs(figure) if ours.values else {}
    texts = ("Method. ", ours.method), ("Without the data. " if ours.values else "Why. ", ours.lost)
    return tag(
        "article",
        tag("h3", tag("a", ours.title, href=f"#{ours.figure}")),
        tag("p", verdict_badges(ours), page_note(ours.page)),
        (tag("p", tag("b", label), text) for label, text in texts if text),
        _deck(figure, deck_shown_at) if figure.deck else None,
        _errata(ours.values, inputs),
        _values(ours.values, inputs, _ieee_digits(ours, on_ieee)),
        _wording(ours.wording),
        id=ours.figure,
    )


def verdict_badges(ours: Comparison) -> list[Html]:
    badges = []
    for verdict, count in totals([ours]).items():
        columns = {value.column for value in ours.values if value.verdict == verdict}
        only_counts = (
            " (counts of hours)" if columns == {"points"} and verdict == Verdict.REPRODUCED else ""
        )
        badges.append(badge(verdict, f"{count} {verdict}{only_counts}"))
    if wrong := sum(phrase.verdict == Verdict.DIFFERS for phrase in ours.wording):
        badges.append(badge(Verdict.DIFFERS, f"{counted(wrong, 'phrase')} not printed"))
    return badges or [badge(Verdict.LOST, "not checked")]


def page_note(page: str) -> Content:
    if not page:
        return None
    return tag("span", f" {'Page' if page.isalnum() else 'Pages'} {page}", class_="quiet")


def _deck(figure: Figure, shown_at: Comparison) -> Html:
    if shown_at.figure != figure.name:
        link = tag("a", shown_at.title, href=f"#{shown_at.figure}")
        return tag("p", tag("b", "Input. "), f"{figure.deck}, shown under ", link, ".")
    text = (FIXTURES / figure.deck).read_text(encoding="utf-8")
    label = f"The report's input, as rebuilt: {figure.deck}"
    return folded(label, tag("pre", text), unfolded=text.count("\n") <= _MOST_LINES_UNFOLDED)


def _errata(values: Sequence[Value], inputs: _Inputs) -> Content:
    errata: dict[str, list[Value]] = {}
    for value in values:
        if value.evidence:
            errata.setdefault(value.evidence, []).append(value)
    if not errata:
        return None
    items = (
        tag("li", tag("p", why), tag("ul", (_erratum(v, inputs) for v in own)))
        for why, own in errata.items()
    )
    return folded("Errata, with their evidence", tag("ol", items), unfolded=True)


def _erratum(value: Value, inputs: _Inputs) -> Html:
    row = ", ".join(f"{name} {text}" for name, text in inputs[value.row])
    right = value.reading or value.computed or ""
    return tag(
        "li",
        f"{row}, column {value.column}: the scan has ",
        marked(value.published, right),
        ", read as " if value.reading else "; open, against a computed ",
        marked(right, value.published),
    )


def _ieee_digits(ours: Comparison, on_ieee: Comparison | None) -> dict[Cell, str]:
    """The values that come out otherwise in IEEE arithmetic."""
    if on_ieee is None:
        return {}
    found = {}
    for own, other in zip(ours.values, on_ieee.values, strict=True):
        if own.verdict not in UNJUDGED and not own.reason and own.computed and other.computed:
            same = own.computed == other.computed or number(own.computed) == number(other.computed)
            if not same:
                found[own.row, own.column] = other.computed
    return found


def _kind(value: Value) -> str:
    if value.verdict in UNJUDGED:
        return _NOT_JUDGED[value.verdict]
    return _ARITHMETIC if value.basis == Basis.ARITHMETIC else _PROGRAMS


def _values(values: Sequence[Value], inputs: _Inputs, ieee: dict[Cell, str]) -> Iterator[Content]:
    for kind in (_PROGRAMS, _ARITHMETIC, *_NOT_JUDGED.values()):
        own = [value for value in values if _kind(value) == kind]
        if not own:
            continue
        label = counted(len(own), "value")
        rows = [[*inputs[v.row], *_cells(v, ieee.get((v.row, v.column)))] for v in own]
        if len({value.column for value in own}) == 1:  # a phone has no room to repeat it
            label += f" of the column “{own[0].column}”"
            rows = [[cell for cell in row if cell[0] != "Column"] for row in rows]
        used = [n for n in range(len(rows[0])) if any(row[n][1] for row in rows)]
        names = [rows[0][n][0] for n in used]
        listed = table(names, ([row[n][1] for n in used] for row in rows), "values")
        bases = Counter(value.basis for value in own if value.basis)
        if len(bases) > 1:
            label += ": " + ", ".join(f"{bases[each]} {each}" for each in Basis if bases[each])
        note = None
        if count := sum((value.row, value.column) in ieee for value in own):
            note = tag(
                "p",
                "Today's computers round otherwise than the System/360, and print other digits "
                f"for {counted(count, 'value')}. The column IEEE shows them.",
            )
        unfolded = kind not in _NOT_JUDGED.values() and len(own) <= _MOST_ROWS_UNFOLDED
        reasons = (tag("p", each) for each in dict.fromkeys(v.reason for v in own if v.reason))
        yield tag("h4", kind), folded(label, [note, reasons, listed], unfolded=unfolded)


def _inputs(figure: Figure) -> _Inputs:
    """From the transcription, since a part may hold blanks and a label cannot be split."""
    (path,) = (GOLDEN / "published").glob(f"*/{figure.name}.tsv")
    names, *lines = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
    keys = list(accumulate(names, "{} {}".format)).index(figure.row_heading) + 1
    return {" ".join(line[:keys]): list(zip(names[:keys], line, strict=False)) for line in lines}


def _cells(value: Value, on_ieee: str | None) -> list[tuple[str, Content]]:
    computed = value.computed or ""
    differs = computed and not agrees(Computed(computed, Basis.COMPUTED), value.published)
    return [
        ("Column", value.column),
        ("Published", marked(value.published, computed if differs else value.published)),
        ("Computed", computed and marked(computed, value.published if differs else computed)),
        ("Verdict", badge(value.verdict)),
        ("Basis", value.basis),
        ("IEEE", on_ieee and marked(on_ieee, computed)),
        ("Range allowed", value.bounds and "{:.6g} to {:.6g}".format(*value.bounds)),
    ]


def _wording(phrases: Sequence[Value]) -> Iterator[Content]:
    if not phrases:
        return
    found = sum(phrase.verdict != Verdict.DIFFERS for phrase in phrases)
    rows = ([tag("code", phrase.published), badge(phrase.verdict)] for phrase in phrases)
    label = f"The port prints {found} of {counted(len(phrases), 'phrase')}, in the figure's order"
    yield tag("h4", "Headings and captions")
    yield folded(label, table(["Phrase", "Verdict"], rows), unfolded=found < len(phrases))
