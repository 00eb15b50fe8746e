"""The page's sections after the reports: redrawn figures, witnesses, defects and checksums."""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import groupby

from port.archive.chart import draw
from port.archive.effects import trials, untouched
from port.archive.markup import Content, Html, badge, folded, table, tag
from port.archive.page_figures import page_note
from port.archive.redrawn import REPORT, Redrawn
from port.archive.verdicts import Verdict
from port.archive.witnesses import LIMITS, ORIGINS, WitnessResult
from port.core.bundled import FIXTURES, GOLDEN
from port.core.notices import Notice
from port.core.words import counted

NOT_CHECKABLE = badge("redrawn", "redrawn, not checkable")
_DIFFERENCES_SHOWN = 5
_NOT_DATA = (".md", ".py", ".pyc", ".sh")


def redrawn_section(figures: Sequence[Redrawn]) -> Iterator[Content]:
    yield tag(
        "p",
        f"The scan of {REPORT} keeps only the captions of these figures. They are drawn again from "
        "the programs. They cannot be checked against the originals, and count in no total.",
    )
    yield tag("div", map(_redrawn, figures), class_="charts")


def _redrawn(figure: Redrawn) -> Html:
    title = f"Figure {figure.number}: {figure.title}"
    run = [tag("pre", figure.deck), _effects(figure.warnings)]
    return tag(
        "figure",
        tag("h3", title),
        tag("p", NOT_CHECKABLE, page_note(figure.page)),
        draw(figure.chart, f"{title}, redrawn"),
        tag("p", figure.source),
        folded("The deck, and the defects that touch it", run) if figure.deck else None,
        id=f"redrawn-{figure.number}",
    )


def witness_total(results: Sequence[WitnessResult]) -> str:
    passed = [result for result in results if result.passed]
    lines = counted(sum(result.lines for result in passed), "line")
    return f"The ports match {len(passed)} of {counted(len(results), 'printout')}, in {lines}."


def witness_section(results: Sequence[WitnessResult]) -> Iterator[Content]:
    yield tag(
        "p",
        "Where a figure is lost, the original program is the witness: it was compiled and run, and "
        "the port's printout is compared with its printout line by line. These printouts are not "
        "from the reports, and count in none of their totals. ",
        witness_total(results) if results else "None was checked for this page.",
    )
    yield tag("p", tag("b", "Limits. "), LIMITS)
    for origin, description in ORIGINS.items():
        own = [result for result in results if result.witness.origin == origin]
        if own:
            rows = (
                [each.witness.program.upper(), each.witness.name, f"{each.lines:,}", _outcome(each)]
                for each in own
            )
            commands = "".join(f"{each.witness.command}\n" for each in own)
            yield tag("h3", origin), tag("p", tag("b", "Origin. "), description)
            yield table(["Program", "Printout", "Lines", "Result"], rows)
            yield (_differences(each) for each in own if not each.passed)
            label = "The commands that print them, in the folder of wxport examples"
            yield folded(label, tag("pre", commands))


def _outcome(result: WitnessResult) -> Html:
    if result.passed:
        return badge(Verdict.REPRODUCED, "the same")
    if result.failure:
        return badge(Verdict.DIFFERS, "the port failed")
    return badge(Verdict.DIFFERS, f"differs in {counted(len(result.differing), 'line')}")


def _differences(result: WitnessResult) -> Html:
    def shown(line: str | None) -> str:
        return "(has ended)" if line is None else line

    text = result.failure or "\n".join(
        f"line {each.line}\n witness {shown(each.theirs)}\n port    {shown(each.ours)}"
        for each in result.differing[:_DIFFERENCES_SHOWN]
    )
    return folded(f"{result.witness.name}: where it first differs", tag("pre", text), unfolded=True)


def defects_section() -> Iterator[Content]:
    yield tag(
        "p",
        "The ports keep every defect, and count what each does to a run. These runs were made for "
        "this page. Those of Figures A-30 and A-33 measure the effect on the published figures.",
    )
    measured = trials()
    for program, own in groupby(measured, lambda trial: trial.program):
        yield tag("h3", program)
        for trial in own:
            yield tag("p", trial.setting, class_="quiet"), _effects(trial.notices)
    others = untouched(measured)
    rows = ([tag("code", d.code), d.message.format(count=f"some {d.noun}s")] for d in others)
    yield tag("h3", "Not touched by these runs")
    yield folded(f"{len(others)} more", table(["Defect", "Effect"], rows, "prose"))


def _effects(notices: Sequence[Notice]) -> Html:
    rows = ([tag("code", each.code), each.message.partition("; `wxport")[0]] for each in notices)
    return table(["Defect", "Measured effect"], rows, "prose")


def checksums() -> str:
    """Of every data file that wxport bundles, in the form that `sha256sum -c` reads."""
    paths = {
        path.relative_to(folder.parent).as_posix(): path
        for folder in (FIXTURES, GOLDEN)
        for path in folder.rglob("*")
        if path.is_file() and path.suffix not in _NOT_DATA and not path.name.startswith(".")
    }
    return "".join(
        f"{hashlib.sha256(paths[name].read_bytes()).hexdigest()}  {name}\n"
        for name in sorted(paths)
    )


def citation_section(title: str, versions: dict[str, str]) -> Iterator[Content]:
    sums = checksums()
    whole = hashlib.sha256(sums.encode()).hexdigest()
    yield tag(
        "blockquote",
        "The wxport developers. ",
        tag("cite", title),
        f". Written by wxport {versions['wxport']}. Checksum of the inputs: ",
        tag("code", whole),
    )
    yield tag(
        "p",
        "For a published value, cite its report too. To make this page again, run ",
        tag("code", "wxport reproduce --html FILE", class_="command"),
        ". The page carries no date, so the same versions and inputs give the same bytes.",
    )
    yield tag("h3", "Versions and checksums")
    listed = ", ".join(f"{name} {number}" for name, number in versions.items())
    yield tag("p", f"{listed}.", id="versions")
    yield tag(
        "p",
        "The checksum above is the SHA-256 of this list, which has every data file that wxport "
        "bundles: the transcriptions, errata, decks, tapes and witnesses.",
    )
    yield folded(f"SHA-256 of the {len(sums.splitlines())} files", tag("pre", sums))
