"""The reproduction report as one self-contained page."""

import hashlib
import platform
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby
from pathlib import Path

from port.archive.compare import agrees, reproduce
from port.archive.effects import trials, untouched
from port.archive.markup import Content, Html, table, tag
from port.archive.published import figures, number
from port.archive.verdicts import MEANINGS, Basis, Comparison, Computed, Value, Verdict, totals
from port.bundled import FIXTURES, GOLDEN

_TITLE = "Five weather reports, 1971-88: what can be reproduced"
_MOST_ROWS_UNFOLDED = 32
_PACKAGES = ("wxport", "numpy", "f90nml", "fortranformat")
_INPUTS = ("figure_*", "miami.deck280.gz", "miami.tdf14.gz", "miami_thermos.nml", "bart_samples/*")


def report_page(comparisons: Sequence[Comparison]) -> str:
    """The same program and inputs give the same bytes, so the page carries no date."""
    from importlib.metadata import version

    on_ieee = {each.figure: each for each in reproduce(machine="ieee")}
    reports = {name: list(own) for name, own in groupby(comparisons, lambda each: each.report)}
    versions = {name: version(name) for name in _PACKAGES} | {"Python": platform.python_version()}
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
        _summary(reports, versions["wxport"]),
        (_report(name, own, on_ieee) for name, own in reports.items()),
        tag("section", _defects(), id="defects"),
        tag("section", _provenance(versions), id="inputs"),
    )
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', body), lang='en')}\n"


def _summary(reports: dict[str, list[Comparison]], version: str) -> Iterator[Content]:
    shown = totals(each for own in reports.values() for each in own)
    yield tag(
        "p",
        f"wxport {version} made the computed values when it wrote this page. The published "
        "values are model-read from the text of scanned reports; the page images were not "
        "available. No constant, input or tolerance is adjusted to meet a figure.",
    )
    rows: list[list[Content]] = [
        [tag("a", name, href=f"#{_anchor(name)}"), *(totals(own).get(v) or "-" for v in shown)]
        for name, own in reports.items()
    ]
    yield table(["Report", *shown], [*rows, ["All values", *shown.values()]], "score")
    yield tag("dl", ((tag("dt", _badge(v)), tag("dd", MEANINGS[v])) for v in shown))
    yield tag(
        "p",
        "Figures that are wholly lost have no values to count, and are listed with their reports. "
        "Then come ",
        tag("a", "the originals' defects", href="#defects"),
        " and ",
        tag("a", "the versions and checksums", href="#inputs"),
        ".",
    )


def _report(name: str, own: list[Comparison], on_ieee: dict[str, Comparison]) -> Html:
    return tag(
        "section",
        tag("h2", name),
        tag("p", figures()[own[0].figure].citation + ".", class_="quiet"),
        (tag("article", _figure(each, on_ieee[each.figure]), id=each.figure) for each in own),
        id=_anchor(name),
    )


def _figure(ours: Comparison, on_ieee: Comparison) -> Iterator[Content]:
    counts = [_badge(v, count) for v, count in totals([ours]).items() if count]
    yield tag("h3", tag("a", ours.title, href=f"#{ours.figure}"))
    yield tag("p", counts or _badge(Verdict.LOST))
    for label, text in (("Method. ", ours.method), ("Lost. ", ours.lost)):
        yield tag("p", tag("b", label), text) if text else None
    if deck := figures()[ours.figure].deck:
        text = (FIXTURES / deck).read_text(encoding="utf-8")
        yield _folded(
            f"The report's input, as rebuilt: {deck}", tag("pre", text), text.count("\n") < 9
        )
    errata: dict[str, list[Value]] = {}
    for value in (value for value in ours.values if value.evidence):
        errata.setdefault(str(value.evidence), []).append(value)
    if errata:
        items = (
            tag("li", tag("p", why), tag("ul", map(_erratum, own))) for why, own in errata.items()
        )
        yield _folded("Errata, with their evidence", tag("ol", items), True)
    if ours.values:
        yield _values(figures()[ours.figure].row_heading, ours.values, on_ieee.values)


def _erratum(value: Value) -> Html:
    right = value.reading or value.computed or ""
    return tag(
        "li",
        f"{value.row}, {value.column}: the scan has ",
        _marked(value.published, right),
        ", read as " if value.reading else "; open, against a computed ",
        _marked(right, value.published),
    )


def _values(heading: str, values: Sequence[Value], on_ieee: Sequence[Value]) -> Html:
    others = [
        other.computed if own.computed and not _same(own.computed, other.computed or "") else None
        for own, other in zip(values, on_ieee, strict=True)
    ]
    rows: list[dict[str, Content]] = []
    for value, other in zip(values, others, strict=True):
        computed = value.computed or ""
        differs = computed and not agrees(Computed(computed, Basis.COMPUTED), value.published)
        rows.append(
            {
                f"{heading}, column": f"{value.row}, {value.column}",
                "Published": _marked(value.published, computed if differs else value.published),
                "Computed": _marked(computed, value.published if differs else computed),
                "Verdict": _badge(value.verdict),
                "IEEE prints": other and _marked(other, computed),
                "Rounding allows": value.bounds and "{:.6g} to {:.6g}".format(*value.bounds),
            }
        )
    names = [name for name in rows[0] if any(row[name] for row in rows)]
    label = f"All {len(values)} values" if len(values) > 1 else "The value"
    if count := sum(map(bool, others)):
        label += f"; IEEE arithmetic prints {count} otherwise"
    listed = table(names, ([row[name] for name in names] for row in rows), "values")
    return _folded(label, listed, len(values) <= _MOST_ROWS_UNFOLDED)


def _defects() -> Iterator[Content]:
    yield tag("h2", "The originals' defects")
    yield tag(
        "p",
        "The ports keep every defect, and count what each does to a run. These runs were made for "
        "this page. The first two measure the effect on the published figures themselves.",
    )
    measured = trials()
    for trial in measured:
        yield tag("h3", trial.program), tag("p", trial.setting, class_="quiet")
        effects = (
            [tag("code", n.code), n.message.partition("; `wxport")[0]] for n in trial.notices
        )
        yield table(["Defect", "Measured effect"], effects, "prose")
    others = untouched(measured)
    rows = ([tag("code", d.code), d.message.format(count=f"some {d.noun}s")] for d in others)
    yield tag("h3", "Not touched by these runs")
    yield _folded(f"{len(others)} more", table(["Defect", "Effect"], rows, "prose"), False)


def _provenance(versions: dict[str, str]) -> Iterator[Content]:
    paths = sorted(path for path in (GOLDEN / "published").rglob("*") if path.is_file())
    paths += [path for pattern in _INPUTS for path in sorted(FIXTURES.glob(pattern))]
    sums = {
        path.relative_to(GOLDEN.parent).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
        for path in paths
    }
    listing = "".join(f"{digest}  {name}\n" for name, digest in sums.items())
    whole = hashlib.sha256(listing.encode()).hexdigest()
    yield tag("h2", "Versions and checksums")
    yield tag("p", ", ".join(f"{name} {number}" for name, number in versions.items()) + ".")
    yield tag(
        "p",
        "The EPA programs ran on a model of the System/360's hexadecimal arithmetic. To make this "
        "page again, run ",
        tag("code", "wxport reproduce --html FILE"),
        ". To cite it, give wxport's version and the SHA-256 of the list below: ",
        tag("code", whole),
    )
    yield _folded(f"SHA-256 of the {len(sums)} inputs", tag("pre", listing), False)


def _same(one: str, other: str) -> bool:
    return one == other or number(one) == number(other)


def _marked(text: str, against: str) -> Html:
    """`text`, with the characters that `against` lacks marked."""
    against = against.replace("E ", "E+") if "E+" in text else against  # only a matter of printing
    if len(text) == len(against):
        return tag(
            "code", (a if a == b else tag("mark", a) for a, b in zip(text, against, strict=True))
        )
    steps = SequenceMatcher(None, text, against).get_opcodes()
    parts = ((kind, text[start:end]) for kind, start, end, _, _ in steps if end > start)
    return tag("code", (part if kind == "equal" else tag("mark", part) for kind, part in parts))


def _badge(verdict: Verdict, count: int | None = None) -> Html:
    return tag("span", f"{count} " if count else "", verdict.value, class_=f"badge {verdict}")


def _folded(label: str, content: Content, unfolded: bool) -> Html:
    return tag("details", tag("summary", label), content, **{"open": ""} if unfolded else {})


def _anchor(report: str) -> str:
    return report.replace(" ", "-").replace("/", "-")
