"""The command that a refusal suggests is quoted for the user's shell."""

from types import SimpleNamespace

import pytest

from port.cli import main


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
    monkeypatch.setattr(main, "sys", SimpleNamespace(platform=platform))
    assert main._shell_word(name) == word
