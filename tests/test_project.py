"""The layout, the documents and the installed package."""

import doctest
import importlib
import os
import re
import subprocess
import sys
import zipfile
from itertools import groupby
from pathlib import Path
from shutil import copytree, ignore_patterns, which

import pytest

import port
from port.archive.verdicts import scorecard
from port.core.bundled import FIXTURES

ROOT = Path(__file__).parent.parent
MODULES = sorted(path for path in (ROOT / "port").rglob("*.py") if path.name != "__main__.py")
PAGES = [ROOT / "README.md", FIXTURES / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES.remove(ROOT / "docs" / "api.md")  # its examples are run from their docstrings


def dotted_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


def test_docstring_examples(wxport):
    wxport("examples", ".")
    modules = (
        importlib.import_module(dotted_name(p))
        for p in MODULES
        if ">>>" in p.read_text(encoding="utf-8")
    )
    examples = [each for module in modules for each in doctest.DocTestFinder().find(module)]
    private = [each for each in examples if not set(each.name.split(".")) & set(port.__all__)]
    assert private
    assert not any(doctest.DocTestRunner().run(each).failed for each in private)


@pytest.mark.slow
@pytest.mark.skipif(not which("bash"), reason="the examples are written for bash")
@pytest.mark.parametrize("page", PAGES, ids=lambda path: str(path.relative_to(ROOT)))
def test_examples_in_the_documents(wxport, page, monkeypatch):
    """Runs each `sh` block that begins with wxport, then each Python example.

    A `text` block straight after it holds lines that it prints, in order, or `...`.
    """
    assert wxport("examples", ".").exit_code == 0
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    text = page.read_text(encoding="utf-8")
    examples = r"```sh\n(wxport [^`]*)```(?:\s+```text\n(.*?)```)?"
    for block, shown in re.findall(examples, text, re.DOTALL):
        script = f'set -eo pipefail\nwxport() {{ "{sys.executable}" -m port "$@"; }}\n{block}'
        done = subprocess.run(["bash", "-c", script], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        printed = (line.strip() for line in (done.stdout + done.stderr).splitlines())
        for line in map(str.strip, shown.splitlines()):
            assert line in ("", "...") or line in printed, line
    session = doctest.DocTestParser().get_doctest(text.replace("```", ""), {}, page.name, None, 0)
    assert not doctest.DocTestRunner().run(session).failed
    for link in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert (page.parent / link).exists(), link


@pytest.mark.slow
def test_the_readme_has_the_scorecard():
    lines = (ROOT / "README.md").read_text(encoding="utf-8").splitlines()
    for report, own in groupby(port.reproduce(), lambda each: each.report):
        *_, row = (line for line in lines if line.startswith(f"| {report} |"))
        shown = [int(cell) for cell in row.replace("| all |", "| 0 |").split("|")[2:-1]]
        counts = scorecard(own)
        assert shown == [n for name, n in counts.items() if name not in ("differs", "close")]


def test_examples_keeps_a_changed_file(wxport):
    wxport("examples", "demo")
    Path("demo/figure_a29.nml").write_text("mine", encoding="utf-8")
    assert wxport("examples", "demo").exit_code == 2
    assert Path("demo/figure_a29.nml").read_text(encoding="utf-8") == "mine"


@pytest.mark.slow
def test_the_wheel_runs_on_its_own(tmp_path):
    source = copytree(
        ROOT, tmp_path / "source", ignore=ignore_patterns(".*", "build", "*.egg-info")
    )
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, source]
    subprocess.run(build, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    shipped = {path.relative_to(tmp_path / "site") for path in (tmp_path / "site").rglob("*.py")}
    assert shipped >= {path.relative_to(ROOT) for path in MODULES}
    done = subprocess.run(
        [sys.executable, "-m", "port", "reproduce", "--html", "report.html"],
        cwd=tmp_path / "site",
        env={**os.environ, "PYTHONPATH": ""},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "site" / "port" / "fixtures" / "figure_a29.nml").exists()
    assert not (tmp_path / "site" / "port" / "fixtures" / "make").exists()
