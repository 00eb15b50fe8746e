"""MWBART009's defects, and what they touched in each sample file."""

from dataclasses import replace

from port.core.notices import Notice
from port.programs.defects.tally import Defect, InputDefect, Tally
from port.weather.bay_area.samples import COLUMNS, Sample
from port.weather.bay_area.stations import MWBART_MOS

_SOUND = "neighbors derive"
_EXTRA_DAYS = InputDefect(
    "extra-days", "day", "only the first 99 days are read, which leaves out {count}", _SOUND
)
_BLANK = InputDefect("blank-as-zero", "temperature", "a blank is read as 0 F for {count}", _SOUND)
_CONSTANT = InputDefect(
    "constant-column",
    "station",
    "the temperature never changes at {count}, which spoils the tables that use it",
    _SOUND,
)
_SINGULAR = InputDefect(
    "singular-cubic",
    "station",
    "a cubic needs four distinct temperatures, and there are fewer at {count}",
    _SOUND,
)


class MwbartAudit:
    """Each warning names its file, and its line or station, so each has a tally of its own."""

    def __init__(self) -> None:
        self._tallies: list[tuple[str, Tally]] = []
        self._of_files: list[Notice] = []

    def sample_read(self, sample: Sample) -> None:
        self._of_files += sample.notices
        if sample.extra_days:
            self._add(sample.name, _EXTRA_DAYS, sample.extra_days)
        if blanks := sample.blank_lines:
            self._add(f"{sample.name}, first on line {blanks[0]}", _BLANK, len(blanks))
        for station, column in zip(COLUMNS, [*sample.non_mos, *sample.mos], strict=True):
            distinct = len(set(column.tolist()))
            if distinct == 1:
                self._add(f"{sample.name}, {station}", _CONSTANT)
            elif distinct < 4 and station in MWBART_MOS:
                self._add(f"{sample.name}, {station}", _SINGULAR)

    def notices(self) -> tuple[Notice, ...]:
        return tuple(self._of_files) + tuple(
            replace(notice, message=f"{place}: {notice.message}")
            for place, tally in self._tallies
            for notice in tally.notices()
        )

    def _add(self, place: str, defect: Defect, count: int = 1) -> None:
        tally = Tally()
        tally.add(defect, count)
        self._tallies.append((place, tally))
