"""Inspects the inputs that are not weather: decks, equations, and the Bay Area programs' files."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

from port.core.words import counted
from port.fortran.cards import plain
from port.fortran.namelist import Case, Deck, read_deck
from port.inspection.findings import Findings, listed, share
from port.methods.advection.deck import AdvectDeck
from port.methods.mos.deck import MosDeck
from port.methods.mos.equations import MosEquations
from port.methods.neighbors.equations import NeighborEquations
from port.methods.pop.deck import PopDeck
from port.methods.pop.equations import PopEquations
from port.programs.jobs.sweep import IN
from port.programs.jobs.temps import THERMOS_TEMPS, read_temps
from port.reading import Source, Text
from port.weather.bay_area.coefficients import read_coefficients
from port.weather.bay_area.preformat import read_preformat
from port.weather.bay_area.samples import COLUMNS, read_sample

Inspector = Callable[[Source, Findings], None]

_DECKS: dict[str, tuple[str, Callable[[Source], Deck]]] = {
    "IN": ("equil or equils", lambda source: read_deck(source, IN)),
    "TEMPS": ("thermos or portp", lambda source: read_temps(source, THERMOS_TEMPS)),
    "MOS": ("mos", lambda source: read_deck(source, MosDeck.group())),
    "POP": ("pop", lambda source: read_deck(source, PopDeck.group())),
    "ADVECT": ("advect", lambda source: read_deck(source, AdvectDeck.group())),
}
_GROUP = re.compile(rf"[&$]({'|'.join(_DECKS)})(?=\s+(\w+\s*[=(]|[&$/!#])|\s*$)", re.IGNORECASE)
_SAMPLE_DAY = re.compile(r"^[^,;\n]{9}(?:[ \d-]{3}[\d. ]){13}[ \d.-]{0,4}$", re.MULTILINE)
_EQUATIONS: tuple[Any, ...] = (MosEquations, PopEquations, NeighborEquations)


def inspector_of(text: Text) -> Inspector | None:
    start = plain(text.content[:100_000])
    if start.lstrip().startswith("{"):
        for kind in _EQUATIONS:
            if f'"{kind.FORMAT}"' in text.content:
                return partial(_equations, kind)
    if group := _GROUP.search(start):
        return partial(_deck, group[1].upper())
    if re.search(r"(?is)\bMONTH\b.{1,12}\bDAY\b.{1,12}\bTIME\b.*\bRBL\b", start[:5000]):
        return _preformat
    if re.match(r"\s*[1-7][0-7]{0,6}\s*\n\s*-?\d?\.\d", start):
        return _coefficients
    if len(_SAMPLE_DAY.findall(start)) > 50:
        return _sample
    return None


def _deck(group: str, source: Source, found: Findings) -> None:
    commands, read = _DECKS[group]
    found.facts["Format"] = f"a NAMELIST deck of &{group} cases, for {commands}"
    deck = read(source)
    found.facts["Cases"] = f"{len(deck.cases):,}; a value holds until a later case changes it"
    found.rows = [
        {"case": str(number), "line": str(case.line), "sets": _assignments(case, deck)}
        for number, case in enumerate(deck.cases, 1)
    ]
    found.notices.extend(deck.notices)


def _assignments(case: Case, deck: Deck) -> str:
    def spelt(value: object) -> str:
        return "" if value is None else repr(value)

    shown = []
    for each in case.assignments:
        elements = each.elements
        if deck.group.variables[each.name].kind == "heading" and None not in elements:
            elements = ["".join(elements).rstrip()]
        subscript = f"({each.first + 1})" if each.first else ""
        shown.append(f"{each.name}{subscript}={','.join(map(spelt, elements))}")
    return " ".join(shown) or "nothing"


def _equations(kind: Any, source: Source, found: Findings) -> None:
    found.facts["Format"] = kind.FORMAT
    loaded = kind.load(source)
    found.facts["Equations"] = f"{len(loaded.equations):,}"
    found.facts["Period"] = f"derived from {loaded.first_day} to {loaded.last_day}"


def _preformat(source: Source, found: Findings) -> None:
    found.facts["Format"] = "BARTINPUT, the filled preformat, for bart"
    form, notices = read_preformat(source)
    found.notices.extend(notices)
    found.facts["Time"] = f"month {form.month}, day {form.day}, {form.hour:02d} GMT"
    found.rows = [
        {"station": station, "forecasts [F]": " ".join(map(str, values))}
        for station, values in form.temperatures.items()
    ]


def _coefficients(source: Source, found: Findings) -> None:
    found.facts["Format"] = "a coefficient file, for bart"
    found.rows = [
        {
            "station": station,
            "from": listed(equation.stations),
            "A0 to A3": " ".join(map(str, equation.coefficients)),
        }
        for station, equation in read_coefficients(source).items()
    ]


def _sample(source: Source, found: Findings) -> None:
    found.facts["Format"] = "a sample file, for mwbart009"
    sample = read_sample(source)
    columns = [*sample.non_mos, *sample.mos]
    found.facts["Days"] = f"{len(columns[0])}"
    found.facts["Blank"] = share(len(sample.blank_lines) / (len(columns) * len(columns[0])))
    found.facts["Unused"] = counted(sample.extra_days, "later day")
    found.notices.extend(sample.notices)
    found.rows = [
        {"station": station, "lowest [F]": f"{days.min():g}", "highest [F]": f"{days.max():g}"}
        for station, days in zip(COLUMNS, columns, strict=True)
    ]
