"""Runs that measure what the originals' defects do."""

import shutil
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from tempfile import TemporaryDirectory

import numpy as np

from port import programs
from port.core.bundled import FIXTURES
from port.core.notices import Notice
from port.programs.bart import run_bart
from port.programs.defects.tally import Defect
from port.programs.equil import run_equil
from port.programs.equils import run_equils
from port.programs.mwbart009 import run_mwbart009
from port.programs.portp import run_portp
from port.programs.solr import run_solr
from port.programs.thermos import run_thermos
from port.weather.bay_area.preformat import read_preformat
from port.weather.tapes.deck144 import write_deck144
from port.weather.tapes.deck280 import write_deck280
from port.weather.tapes.tape_hours import HOURS_A_DAY, TapeHours
from port.weather.tapes.tdf14 import write_tdf14

_COLD_DECK = b"&IN TA1=0.,DTA=10.,TA2=30.,RH1=30.,W1=0.3,DW=0.1,W2=0.9 &END"
_WHOLE_YEAR = b"&TEMPS IYEAR=1,MNTH1=1,MNTH2=12,MHOUR=0,NHOUR=23,"


@dataclass(frozen=True)
class Trial:
    program: str
    setting: str
    notices: tuple[Notice, ...]


def trials() -> list[Trial]:
    """Each program's runs come together."""
    return [*_sweeps(), *_tapes(), *_bay_area()]


def untouched(measured: list[Trial]) -> list[Defect]:
    """The other defects that the ports warn of."""
    seen = {notice.code for trial in measured for notice in trial.notices}
    modules = (import_module(m.name) for m in walk_packages(programs.__path__, "port.programs."))
    every = {d.code: d for m in modules for d in vars(m).values() if isinstance(d, Defect)}
    return [defect for code, defect in sorted(every.items()) if code not in seen]


def _sweeps() -> list[Trial]:
    a30, a33 = run_equil(FIXTURES / "figure_a29.nml"), run_equils(FIXTURES / "figure_a32.nml")
    return [
        Trial("EQUIL", "The published run, Figure A-30.", a30.warnings),
        Trial("EQUIL", f"Cold air: {_COLD_DECK.decode()}", run_equil(_COLD_DECK).warnings),
        Trial("EQUILS", "The published run, Figure A-33.", a33.warnings),
    ]


def _tapes() -> list[Trial]:
    solr = run_solr(FIXTURES / "miami.deck280.gz")
    thermos = run_thermos(FIXTURES / "miami_thermos.nml", FIXTURES / "miami.tdf14.gz", solr.tape)
    hours = _extreme_year()
    plots = _WHOLE_YEAR + b"ISURF=1,ISLST=1,IPTN=1 &END"
    tests = _WHOLE_YEAR + b"IPTN=2,NHIST=1,2,0,MHIST=2,10 &END\n&TEMPS IPTN=3 &END"
    synthetic = (
        "A synthetic year that cycles through air of -20 to 115 F, wind of 0 to 30 knots and "
        "humidity of 10 to 100%. The deck: "
    )
    return [
        Trial("SOLR", "A real summer at Miami, miami.deck280.gz.", solr.warnings),
        Trial("THERMOS", "That summer, with miami_thermos.nml.", thermos.warnings),
        Trial(
            "THERMOS",
            synthetic + plots.decode(),
            run_thermos(plots, write_tdf14(hours), write_deck280(hours)).warnings,
        ),
        Trial(
            "PORTP",
            f"The same synthetic year. The deck: {tests.decode()}",
            run_portp(tests, write_deck144(hours)).warnings,
        ),
    ]


def _extreme_year() -> TapeHours:
    days = np.arange("1960", "1961", dtype="datetime64[D]")
    count = np.arange(len(days) * HOURS_A_DAY, dtype=float).reshape(-1, HOURS_A_DAY)
    spans = (0, 30), (-20, 115), (10, 100), (0, 10), (10, 800), (10, 70), (80, 108)
    return TapeHours(1, days, *(low + count % (high - low + 1) for low, high in spans))


def _bay_area() -> list[Trial]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        for sample in (FIXTURES / "bart_samples").iterdir():
            shutil.copyfile(sample, folder / sample.name)
        for file, text in run_mwbart009(folder).coefficient_files().items():
            (folder / file).write_text(text, encoding="ascii")
        form, _ = read_preformat(FIXTURES / "figure_5b.txt")
        bart = run_bart(replace(form, month=5, day=31), folder)
        lines = (folder / "1TXDJF").read_text(encoding="ascii").splitlines()
        lines[2] = lines[2][:-4]
        (folder / "1TXDJF").write_text("\n".join(lines) + "\n", encoding="ascii")
        blank = [
            replace(notice, message=notice.message.replace(name, "").lstrip("/\\"))
            for notice in run_mwbart009(folder).warnings
        ]
    return [
        Trial("MWBART009", "The synthetic samples, with one value left blank.", tuple(blank)),
        Trial("BART", "Figure 5b dated 31 May, with the synthetic equations.", bart.warnings),
    ]
