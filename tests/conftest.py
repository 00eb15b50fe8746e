import os
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from port.cli.main import wxport as wxport_command
from port.programs.defects.machine import ErrorMonitor

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
os.environ["MPLBACKEND"] = "Agg"  # or a desktop would open a window for each plot


def _folder_from(variable):
    if not os.environ.get(variable):
        pytest.skip(f"{variable} is not set")
    return Path(os.environ[variable]).resolve()


@pytest.fixture(scope="session")
def reference():
    return _folder_from("WXPORT_REFERENCE")


@pytest.fixture(scope="session")
def weather():
    return _folder_from("WXPORT_WEATHER")


@pytest.fixture(scope="session")
def compiled(reference, tmp_path_factory):
    """Runs a compiled listing and returns its standard output."""
    folder = tmp_path_factory.mktemp("compiled")
    for script in reference.glob("*/build.sh"):
        subprocess.run(["sh", script, folder], check=True)

    def run(program, deck="", cwd=None):
        done = subprocess.run(
            [folder / program], input=deck, cwd=cwd, capture_output=True, text=True, check=True
        )
        return done.stdout

    return run


@pytest.fixture
def wxport(tmp_path, monkeypatch):
    """Runs a command in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=None):
        arguments = [str(argument) for argument in arguments]
        return CliRunner().invoke(wxport_command, arguments, input=stdin, catch_exceptions=False)

    return run


@pytest.fixture
def monitors(monkeypatch):
    """Each run's count of the errors that FORTRAN G's library would have reported."""
    made, initialize = [], ErrorMonitor.__init__

    def watched(self, machine):
        initialize(self, machine)
        made.append(self)

    monkeypatch.setattr(ErrorMonitor, "__init__", watched)
    return made
