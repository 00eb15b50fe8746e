"""The command that a refusal suggests is quoted for the user's shell."""

from types import SimpleNamespace

import pytest

from port.core import shell
from port.core.caller import Caller, called_by, option


@pytest.mark.parametrize(
    ("platform", "name", "word"),
    [
        ("linux", "my site.csv", "'my site.csv'"),
        ("win32", r"C:\data\site.csv", r"C:\data\site.csv"),
        ("win32", r"C:\my data\site.csv", r'"C:\my data\site.csv"'),
        ("win32", "R&D.csv", '"R&D.csv"'),
        ("win32", "%TEMP%.csv", None),
        ("win32", "$site.csv", None),
    ],
)
def test_a_name_stays_one_word(monkeypatch, platform, name, word):
    monkeypatch.setattr(shell, "sys", SimpleNamespace(platform=platform))
    assert shell.shell_word(name) == word


@pytest.mark.parametrize(
    ("folder", "line"), [("my demo", 'cd "my demo"'), ("$demo", "(change to that folder first)")]
)
def test_the_examples_folder_is_quoted_for_windows(wxport, monkeypatch, folder, line):
    monkeypatch.setattr(shell, "sys", SimpleNamespace(platform="win32"))
    assert wxport("examples", folder).stdout.splitlines()[1] == f"  {line}"


@pytest.mark.parametrize(
    ("column", "word"), [("RH:%", "rh=RH:%"), ("Rel Hum", '"rh=Rel Hum"'), ("$RH", "rh=NAME")]
)
def test_a_column_is_quoted_for_windows(monkeypatch, column, word):
    monkeypatch.setattr(shell, "sys", SimpleNamespace(platform="win32"))
    with called_by(Caller(is_command=True)):
        assert option("columns", {"rh": column}) == f"--column {word}"
