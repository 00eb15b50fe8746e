"""All that `wxport reproduce` checks: the figures, the witnesses and the records."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from port.archive import compare, records, witnesses
from port.archive.published import Figure, figure_named, figures
from port.archive.records import RecordResult
from port.archive.runs import Run, Witness, attempt, runs
from port.archive.study.daily import DailyMaximum, daily_maxima
from port.archive.study.folder import WeatherFolder
from port.archive.study.origins import origin
from port.archive.verdicts import Comparison
from port.archive.witnesses import WitnessResult
from port.core.errors import InputError
from port.core.words import excerpt, suggestion


@dataclass(frozen=True)
class Trial:
    machine: str
    """The figures' machine. Each bundled run has its own."""
    comparisons: tuple[Comparison, ...]
    raised: dict[str, str]
    """What was raised in checking a figure, by its name. It then has no comparison."""
    witnesses: tuple[WitnessResult, ...]
    records: tuple[RecordResult, ...]
    weather: WeatherFolder | None = None
    daily: tuple[DailyMaximum, ...] = ()
    """Figure 2a of WR-146 beside the daily records in `weather`."""

    @property
    def worse(self) -> list[Comparison]:
        return [each for each in self.comparisons if each.worse_than_recorded]

    @property
    def failed(self) -> list[str]:
        """The names of the figures and runs that fail."""
        names = [*self.raised, *(each.figure for each in self.worse)]
        names += [each.witness.name for each in self.witnesses if not each.passed]
        names += [each.name for each in self.records if not each.passed]
        names += ["BART-2a" for each in self.daily if each.printed != each.recorded]
        return list(dict.fromkeys(names))

    def with_weather(self, folder: WeatherFolder) -> "Trial":
        """Add what can be computed or checked from real weather."""
        has_figure_2a = any(each.figure == "BART-2a" for each in self.comparisons)
        return replace(
            self,
            comparisons=compare.with_weather(self.comparisons, folder, self.machine),
            weather=folder,
            daily=tuple(daily_maxima(folder.daily)) if has_figure_2a else (),
        )


def uses_weather(figure: Figure) -> bool:
    """Tell whether real weather can add anything to a figure's check."""
    return figure.name == "BART-2a" or any(origin(figure, cell) for cell in figure.scan)


def select(names: Sequence[str]) -> tuple[list[Figure], list[Run]]:
    """The figures and the bundled runs of these names, or all if there are no names."""
    if not names:
        return list(figures().values()), list(runs())
    bundled, chosen = {run.name: run for run in runs()}, set()
    for name in names:
        try:
            chosen.add(name.lower() if name.lower() in bundled else figure_named(name).name)
        except InputError:
            mend = suggestion(name, [*figures(), *bundled]) or "; `wxport reproduce` lists them"
            raise InputError(f"there is no figure or witness {excerpt(name)}{mend}") from None
    return (
        [figure for figure in figures().values() if figure.name in chosen],
        [run for run in runs() if run.name in chosen],
    )


def try_all(chosen: Sequence[Figure], bundled: Sequence[Run], machine: str) -> Trial:
    """Goes on past a port that raises or hangs, so that each failure is named."""
    comparisons, raised = _compared([figure.name for figure in chosen], machine)
    witnessed, recorded = [], []
    for run in bundled:
        outcome = attempt(run.result)
        if isinstance(run, Witness):
            witnessed.append(witnesses.judge(run, outcome))
        recorded.append(records.judge(run, outcome))
    return Trial(machine, comparisons, raised, tuple(witnessed), tuple(recorded))


def _compared(names: list[str], machine: str) -> tuple[tuple[Comparison, ...], dict[str, str]]:
    """Figures share their runs if they are checked together. Only a failure needs them apart."""
    if not names:
        return (), {}
    outcome = attempt(partial(compare.reproduce, *names, machine=machine))
    if not outcome.error:
        return outcome.result, {}
    if len(names) == 1:
        return (), {names[0]: outcome.failure}
    comparisons: list[Comparison] = []
    raised: dict[str, str] = {}
    for name in names:
        compared, failure = _compared([name], machine)
        comparisons += compared
        raised |= failure
    return tuple(comparisons), raised
