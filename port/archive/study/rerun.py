"""Runs the study's decks on real weather, and judges each printed value that they give."""

from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from port.archive.checks import CHECKS
from port.archive.judging import judge
from port.archive.published import Figure
from port.archive.study.closeness import close_range
from port.archive.study.folder import WeatherFolder
from port.archive.study.origins import RADIATION, Origin, StudyCase, basis_in_the_study, origin
from port.archive.study.sites import PORTLAND, StudySite
from port.archive.study.supply import QUANTITIES, Supply, supply_for
from port.archive.table_printouts import five_percent_level
from port.archive.tape_printouts import Cells
from port.archive.verdicts import Cell, Comparison, Computed, Value, Verdict
from port.core.bundled import FIXTURES
from port.core.notices import notices_to
from port.core.progress import tracked
from port.core.times import year_of
from port.fortran.namelist import Values
from port.programs.jobs.solr_result import SolrResult
from port.programs.jobs.tape_results import TapeCase, TapeResult
from port.programs.jobs.temps import (
    INDEPENDENCE,
    PLOT,
    PORTP_TEMPS,
    THERMOS_TEMPS,
    chosen,
    read_temps,
)
from port.programs.portp import run_portp
from port.programs.routines.eqplt import PLOTS
from port.programs.solr import run_solr
from port.programs.thermos import run_thermos
from port.weather.hourly.punching import punch_tape
from port.weather.hourly.record import Hourly


def from_weather(
    figures: Sequence[Figure], folder: WeatherFolder, machine: str
) -> dict[str, dict[Cell, Value]]:
    """Return, by figure, each value that depends on the study's weather, as the files give it."""
    tapes = {site: _Tapes(site, folder.record(site)) for site in folder.parts}
    values: dict[str, dict[Cell, Value]] = {figure.name: {} for figure in figures}
    with notices_to(lambda notice: None):  # each value's reason says what bears on it
        for case, printed in tracked(_by_case(figures).items(), "cases"):
            own = tapes.get(case.site)
            supply = supply_for(case, own.weather if own else None)
            result = None
            if own and any(supply.can_run(each.origin) for each in printed):
                result = own.run(supply, machine)
            names = {each.figure.name: each.figure for each in printed}
            ours = {name: _cells(each, case, result) for name, each in names.items()}
            for figure, cell, source in printed:
                text = ours[figure.name].get(cell) if supply.can_run(source) else None
                values[figure.name][cell] = _judged(figure, cell, source, supply, text)
    return values


def with_values(comparison: Comparison, from_files: dict[Cell, Value]) -> Comparison:
    """Put the values from real weather in their places in a comparison that was made without it.

    One that cannot be judged replaces only a value that was not judged either, and no value hides
    a fault that the bundled inputs showed.
    """

    def better(old: Value) -> Value:
        new = from_files.get((old.row, old.column), old)
        if old.verdict == Verdict.DIFFERS:
            return old
        if new.verdict == Verdict.NEEDS_WEATHER and old.verdict != Verdict.NEEDS_WEATHER:
            return old
        return new

    return replace(comparison, values=tuple(map(better, comparison.values)))


class _Printed(NamedTuple):
    figure: Figure
    cell: Cell
    origin: Origin


def _by_case(figures: Iterable[Figure]) -> dict[StudyCase, list[_Printed]]:
    cases: dict[StudyCase, list[_Printed]] = {}
    for figure in figures:
        for cell in figure.scan:
            if source := origin(figure, cell):
                cases.setdefault(source.case, []).append(_Printed(figure, cell, source))
    return cases


def _judged(figure: Figure, cell: Cell, source: Origin, supply: Supply, text: str | None) -> Value:
    if needs := supply.needs(source, cell):
        unjudged = judge(figure, cell, None)
        return replace(unjudged, verdict=Verdict.NEEDS_WEATHER, computed=text, reason=needs)
    if text is None:
        reason = "The run on these files gave no such value."
        return replace(judge(figure, cell, None), verdict=Verdict.DIFFERS, reason=reason)
    allowed = close_range(figure, cell, source, supply)
    value = judge(figure, cell, Computed(text, basis_in_the_study(figure, cell)), close=allowed)
    if value.verdict in (Verdict.CLOSE, Verdict.DIFFERS):
        return replace(value, reason=supply.departures(source))
    return replace(value, reason=f"It is from {source.case.site.name}'s weather in the files.")


def _cells(figure: Figure, case: StudyCase, result: TapeResult | None) -> Cells:
    """Read a figure's cells as `diff` does, and then add what a printout rounds or leaves out."""
    printout = CHECKS[figure.name].printout
    if result is None or printout is None:
        return {}
    cells = printout.read(figure, str(result.listing).splitlines())
    return cells | _unprinted(figure, case, result.cases[0])


def _unprinted(figure: Figure, case: StudyCase, result: TapeCase) -> Cells:
    cells: Cells = {}
    hours = "{}-{}".format(*case.hours)
    if figure.name == "EPA-6":  # rounding the printout's four digits again could go the wrong way
        for fit in result.fits:
            cells[f"{hours} {fit.variable}", "mean"] = f"{fit.mean:.4f}"
            cells[f"{hours} {fit.variable}", "deviation"] = f"{fit.standard_deviation:.4f}"
    elif figure.name == "EPA-7" and result.histograms:
        plotted = result.histograms["E"][: PLOTS[0].bins].tolist()
        if (level := five_percent_level(list(enumerate(plotted)))) is not None:
            cells[case.site.name, f"{hours}, {case.years} years"] = f"{level:.0f}"
    elif result.tables and result.tables.joint.ndim == 4:  # HIST prints only the fullest classes
        for row in (row for row in figure.rows if row.startswith("subset")):
            classes = tuple(int(each) - 1 for each in row.split()[1:])
            cells[row, "1"] = f"{result.tables.joint[classes]:.0f}"
    return cells


class _Tapes:
    """One site's weather on the tapes that its cases read, each punched once."""

    def __init__(self, site: StudySite, weather: Hourly) -> None:
        self.site, self.weather = site, weather
        self._surface, self._solar = cache(self._punch_surface), cache(self._punch_solar)

    def run(self, supply: Supply, machine: str) -> TapeResult:
        """Run a case of a bundled deck, with the variables that the files have."""
        case = supply.case
        deck = _deck_of(case)
        variables = list(QUANTITIES if case.option == PLOT else chosen(deck["NHIST"]))
        if case.option == INDEPENDENCE:  # which drops every hour that lacks one of its variables
            variables = list(filter(supply.has, variables))
        elif not supply.has(RADIATION):
            variables = [each for each in variables if each != RADIATION]
        deck["NHIST"] = (*variables, 0, 0, 0, 0, 0)[:5]
        surface = self._surface(case.years)
        if self.site is PORTLAND:
            return run_portp(deck, surface, machine=machine)
        deck |= {"ISURF": self.site.wban, "ISLST": self.site.solar_station}
        solar = self._solar(case.years, supply.measured_sun) if RADIATION in variables else None
        return run_thermos(deck, surface, solar, machine=machine)

    def _punch_surface(self, years: int) -> bytes:
        layout = "deck144" if self.site is PORTLAND else "tdf14"
        return punch_tape(self._first_years(years), layout, station=self.site.wban).content

    def _punch_solar(self, years: int, measured: bool) -> SolrResult:
        weather = self._first_years(years)
        if measured:  # the gaps must stay, so nothing is left to estimate them from
            blank = np.full(len(weather.times), np.nan)
            weather = replace(weather, sky_cover=blank, temperature=blank)
        return run_solr(punch_tape(weather, "deck280", station=self.site.solar_station).content)

    def _first_years(self, years: int) -> Hourly:
        kept = year_of(self.weather.times) < self.site.first_year + years
        columns = (each.name for each in fields(self.weather))
        arrays = {name: getattr(self.weather, name) for name in columns}
        cut = {name: each[kept] for name, each in arrays.items() if isinstance(each, np.ndarray)}
        return replace(self.weather, **cut)  # type: ignore[arg-type]


def _deck_of(case: StudyCase) -> Values:
    """Find a case in its deck, and return the values that it sets or inherits."""
    group = PORTP_TEMPS if case.site is PORTLAND else THERMOS_TEMPS
    wanted = {"IPTN": case.option, "IYEAR": case.years}
    wanted |= dict(zip(("MNTH1", "MNTH2", "MHOUR", "NHOUR"), case.months + case.hours, strict=True))
    stacked = (values for _, values in read_temps(FIXTURES / case.deck, group).stacked())
    values = next(each for each in stacked if wanted.items() <= each.items())
    defaults = group.defaults()
    return {name: value for name, value in values.items() if value != defaults[name]}
