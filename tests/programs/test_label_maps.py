"""Each legacy page's map of labels and routines is true of the port, and of the listing."""

import inspect
import io
import pkgutil
import re
import tokenize
from pathlib import Path
from typing import NamedTuple

import pytest

LEGACY = Path(__file__).parents[2] / "legacy"
LISTING_FOLDERS = {
    "equil": "equil",
    "equils": "equil",
    "thermos": "thermos",
    "portp": "thermos",
    "solr": "thermos",
    "mwbart009": "bart",
    "bart": "bart",
}
UNREACHABLE = {"portp": {"155", "560"}}  # the page says why
MAIN = ""
LABELS = r"\d+(?:, *\d+)*"

pytestmark = pytest.mark.parametrize("program", LISTING_FOLDERS)


class Row(NamedTuple):
    routine: str
    labels: set[str]
    port: str


def rows_of(program):
    page = (LEGACY / f"{program}.md").read_text("utf-8")
    section = page.partition("\n## Labels and routines\n")[2].partition("\n## ")[0]
    table = [line for line in section.splitlines() if line.startswith("|")]
    assert table[:1] == ["| Original | What happens | Port |"]
    assert table[2:]
    return [row_from(line) for line in table[2:]]


def row_from(line):
    cells = [cell.strip() for cell in line.strip("|").split("|")]
    assert len(cells) == 3, line
    assert all(cells), line
    original = re.fullmatch(rf"([A-Z][A-Z0-9]*)?(?:(?:^| )({LABELS}))?", cells[0].strip("`"))
    port = re.fullmatch(r"`([\w.]+)`", cells[2])
    assert original, line
    assert port, line
    return Row(original[1] or MAIN, set(re.findall(r"\d+", original[2] or "")), port[1])


def main_labels(program):
    return {label for row in rows_of(program) if row.routine == MAIN for label in row.labels}


def ported(name):
    return pkgutil.resolve_name(f"port.programs.{name}")


def commented_labels(function):
    """The labels that start a comment, as in `# 45`, `# 20, 25` and `# DO 5005: air`."""
    tokens = tokenize.generate_tokens(io.StringIO(inspect.getsource(function)).readline)
    comments = "\n".join(token.string for token in tokens if token.type == tokenize.COMMENT)
    lists = re.findall(rf"# *(?:DO +)?({LABELS})", comments)
    return set(re.findall(r"\d+", " ".join(lists)))


def labelled_statements(reference, program):
    """For the main program and each routine that it can call, the statements by label."""
    folder = reference / LISTING_FOLDERS[program]
    own = folder / f"{program}.f"
    shared = [path for path in sorted(folder.glob("*.f")) if path.stem not in LISTING_FOLDERS]
    routines = {}
    for path in [*shared, own]:
        statements = None
        for line in path.read_text(encoding="utf-8").splitlines():
            if not line.strip() or line[0] in "Cc*" or line[5:6].strip():
                continue
            label, statement = line[:5].strip(), line[6:72].strip()
            if statements is None:
                heading = re.match(r"(?:SUBROUTINE|FUNCTION) +(\w+)|BLOCK DATA", statement)
                name = (heading[1] or heading[0]) if heading else MAIN
                statements = routines[name] = {}
            if entry := re.match(r"ENTRY +(\w+)", statement):
                routines[entry[1]] = statements
            if label:
                statements[label] = statement
            if statement == "END":
                statements = None
    return routines


def test_each_label_of_a_row_is_a_comment_in_its_function(program):
    for row in rows_of(program):
        assert row.labels <= commented_labels(ported(row.port)), row


def test_each_label_comment_of_the_main_program_is_in_the_table(program):
    as_a_class = program in ("thermos", "portp")
    commented = commented_labels(ported(f"{program}.{program.title() if as_a_class else program}"))
    assert commented
    assert commented <= main_labels(program)


def test_a_routine_is_ported_under_its_own_name(program):
    for row in rows_of(program):
        function = ported(row.port)
        assert inspect.isfunction(inspect.unwrap(function)), row
        if row.routine != MAIN:
            assert function.__name__ == row.routine.lower(), row


def test_each_label_of_the_table_is_in_the_listing(program, reference):
    routines = labelled_statements(reference, program)
    for row in rows_of(program):
        assert row.routine in routines, row
        assert row.labels <= set(routines[row.routine]), row


def test_each_executable_label_of_the_main_program_is_in_the_table(program, reference):
    statements = labelled_statements(reference, program)[MAIN]
    executable = {label for label, text in statements.items() if not text.startswith("FORMAT")}
    assert executable
    assert executable - main_labels(program) == UNREACHABLE.get(program, set())
