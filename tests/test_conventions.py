"""What every public name, every help page and every source file must have."""

import ast
import dataclasses
import doctest
import inspect
import re
import runpy
import subprocess
import sys
from pathlib import Path

import click
import pytest

import port
from port.cli.main import wxport as wxport_command

ROOT = Path(__file__).parent.parent
API = runpy.run_path(ROOT / "tools" / "api_page.py")


def documented(thing, section):
    entries = API["entries"](API["sections"](thing).get(section, ""))
    return {
        name.strip(" *") for names, _, meaning in entries if meaning for name in names.split(",")
    }


@pytest.mark.parametrize("name", port.__all__)
def test_each_public_name_is_described_and_its_example_runs(wxport, name):
    thing = getattr(port, name)
    assert thing.__name__ == name
    assert thing.__doc__
    assert not thing.__doc__.startswith(f"{name}(")  # what a dataclass makes up
    if inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        shown = {each.name for each in fields if not each.name.startswith("_")}
        assert shown <= documented(thing, "Attributes")
        assert all(each.__doc__ for each in API["methods"](thing).values())
    else:
        assert set(inspect.signature(thing).parameters) == documented(thing, "Parameters")
        assert ">>>" in API["sections"](thing)["Examples"]
    if examples := [
        each for each in doctest.DocTestFinder().find(thing, globs={}) if each.examples
    ]:
        wxport("examples", ".")
        assert not any(doctest.DocTestRunner().run(each).failed for each in examples)


def test_the_api_page_is_current():
    assert API["PAGE"].read_text(encoding="utf-8") == API["page"](), "run make api"


@pytest.mark.slow
def test_the_manual_builds(tmp_path):
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "-d", tmp_path]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "legacy" / "equil.html").exists()


def test_the_citation_has_this_version(wxport):
    assert f"\nversion: {port.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert port.__version__ in wxport("--version").stdout


def test_the_flow_chart_quotes_the_port():
    page = (ROOT / "docs" / "flow_chart.md").read_text(encoding="utf-8")
    source = (ROOT / "port" / "programs" / "equil.py").read_text(encoding="utf-8")
    places = [
        source.index(line) for line in re.findall(r"\| `(.*)` \|\n", page) if "/p" not in line
    ]
    assert len(places) > 9
    assert places == sorted(places)


def test_help_cuts_no_summary_and_explains_every_option(wxport):
    def check(command, words):
        for option in command.params:
            assert isinstance(option, click.Argument) or option.help or option.hidden, (
                words,
                option.name,
            )
        if isinstance(command, click.Group):
            shown = " ".join(wxport(*words, "--help").stdout.split())
            for name in command.list_commands(None):
                inner = command.get_command(None, name)
                assert f"{name} {inner.help.splitlines()[0]}" in shown
                check(inner, (*words, name))

    check(wxport_command, ())


def test_a_misspelt_command_gets_a_suggestion(wxport):
    done = wxport("equilibrum")
    assert done.exit_code == 2
    assert "did you mean equilibrium?" in done.stderr


@pytest.mark.slow
def test_no_file_is_opened_in_the_default_encoding():
    folders = ("port", "tests", "bench", "tools", "fixtures")
    for path in (path for folder in folders for path in (ROOT / folder).rglob("*.py")):
        for call in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute):
                given = len(call.args) + len(call.keywords)
                least = {"read_text": 1, "write_text": 2}.get(call.func.attr, 0)
                assert given >= least, f"{path}:{call.lineno}"
