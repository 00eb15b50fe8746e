"""MWBART009 (NWS WR-146, Figure A2): screening regression with a least-squares cubic.

The determinants are ill-conditioned, so the printed digits depend on each precision and on the
order of operations. Sums are taken day by day, and nothing here may be rearranged.
"""

import re
from dataclasses import astuple, dataclass
from typing import NamedTuple

import numpy as np

from port.errors import InputError, Notice, counted, excerpt
from port.fortran.fields import read_field
from port.fortran.format import Format
from port.fortran.machine import IEEE
from port.fortran.printer import Listing, Printer
from port.fortran.real import Array
from port.reading import Text, read_text
from port.weather.bay_area.coefficients import BartEquation, coefficient_text
from port.weather.bay_area.stations import (
    BART_NON_MOS,
    COEFFICIENT_FILES,
    COLDEST,
    HOTTEST,
    MWBART_MOS,
    MWBART_NON_MOS,
    SAMPLE_FILES,
    SEASONS,
    file_in,
)
from port.writing import PathLike

DAYS = 99
_COLUMNS = MWBART_NON_MOS + MWBART_MOS
_HEADING_LINES = 2
_FIELDS = Format("(//(9X,14F4.0))").layouts(len(_COLUMNS))[-1].fields  # 21
_PRINTED_PLACES = (1, 3, 5, 7)

_FILE_LEGEND = Format(  # 9
    '(1H0," ... LEGEND ..."//" FILE IDENTIFICATION NUMBERS ..."/'
    + "".join(
        f'" {k + 1}. {("MINIMUM", "MAXIMUM")[k % 2]} TEMPERATURE -- {SEASONS[k // 2]}"/'
        for k in range(len(SAMPLE_FILES))
    )
    + ")"
)
_STATION_LEGEND = Format(  # 10
    '(" NON-MOS STATION NUMBERS ..."/" 1. HLL -- HOLLISTER"/" 2. LVK -- LIVERMORE"/'
    '" 3. RWC -- REDWOOD CITY"/" 4. SFB -- SAN FRANCISCO - FEDERAL BLDG."/" 5. SJC -- SAN JOSE"/'
    '" 6. STS -- SANTA ROSA"/" 7. WNC -- WALNUT CREEK"/" MOS STATION NUMBERS ..."/'
    '" 1. FAT -- FRESNO WSO"/" 2. OAK -- OAKLAND WSO"/" 3. RBL -- RED BLUFF WSO"/'
    '" 4. SAC -- SACRAMENTO WSO - EXECUTIVE AIRPORT"/" 5. SFO -- SAN FRANCISCO WSO - AIRPORT"/'
    '" 6. SMX -- SANTA MARIA WSO - AIRPORT"/" 7. SCK -- STOCKTON WSO - AIRPORT"/)'
)
_TABLE = Format(  # 70
    '(/5X,"THE FILE IDENTIFICATION NUMBER IS ... ",I2/5X,"THE NON-MOS STATION NUMBER IS ..... ",I2/'
    '5X,"THE STANDARD DEVIATION OF NON-MOS STATION ",I1," IS",F5.1//'
    '5X,"LOOP MOS SYX  R.VAR.  C.RVAR.",5X,"A0",6X,"A1",7X,"A2",9X,"A3"/5X," NO. STN"/'
    "(I8,I4,F5.1,2F8.5,F8.1,F8.3,F10.5,F12.7))"
)


@dataclass(frozen=True)
class ScreeningStep:
    station: str
    standard_error: float
    """SYX [°F]."""
    reduction_of_variance: float
    weight: float
    """The reduction of variance by this station alone (CRV)."""
    coefficients: tuple[float, ...]


@dataclass(frozen=True)
class ScreeningTable:
    standard_deviation: float
    steps: tuple[ScreeningStep, ...]

    def best(self) -> BartEquation:
        """The first step of greatest RV, with the digits that are printed, as chosen in 1979."""
        rv = np.array([round(step.reduction_of_variance, 5) for step in self.steps])
        if not np.isfinite(rv).any():
            raise ValueError("no step has a reduction of variance")
        used = self.steps[: int(np.where(np.isfinite(rv), rv, -np.inf).argmax()) + 1]
        return BartEquation(
            tuple(step.station for step in used),
            tuple(round(step.weight, 5) for step in used),
            tuple(map(round, used[-1].coefficients, _PRINTED_PLACES)),
        )


@dataclass(frozen=True)
class MwbartResult:
    tables: dict[tuple[str, str], ScreeningTable]
    """By sample file and non-MOS station."""
    listing: Listing
    warnings: tuple[Notice, ...]

    def coefficient_files(self) -> dict[str, str]:
        """The text of BART's eight files, by name, with the stations as BART numbers them."""
        files = dict.fromkeys(COEFFICIENT_FILES, "")
        for sample, name in zip(SAMPLE_FILES, COEFFICIENT_FILES, strict=True):
            for station in BART_NON_MOS:
                try:
                    files[name] += coefficient_text(self.tables[sample, station].best())
                except ValueError as error:
                    cause = f"gives no equation for {station}: {error}; mend the sample"
                    raise InputError(f"{sample}: {cause}") from None
        return files


class _Cubics(NamedTuple):
    """One value, or one row of coefficients, per candidate."""

    a: Array
    rv: Array
    seyx: Array


def run_mwbart009(folder: PathLike) -> MwbartResult:
    """Run MWBART009 on the eight sample files in `folder`."""
    printed: list[str] = []
    printer, tables = Printer(IEEE, printed.append), {}
    notices: list[Notice] = []
    printer.write(_FILE_LEGEND)
    printer.write(_STATION_LEGEND)
    for k, name in enumerate(SAMPLE_FILES, 1):
        t, tm = np.split(_read_sample(read_text(file_in(folder, name)), notices), 2, axis=1)  # 20
        for j, station in enumerate(MWBART_NON_MOS, 1):
            with np.errstate(all="ignore"):
                table = tables[name, station] = _screen(t[:, j - 1].astype(np.float64), tm)
            rows = [
                (ji, MWBART_MOS.index(s.station) + 1, *astuple(s)[1:])
                for ji, s in enumerate(table.steps, 1)
            ]
            printer.write(_TABLE, k, j, j, table.standard_deviation, rows)
    return MwbartResult(tables, Listing("".join(printed)), tuple(notices))


def _screen(y: Array, tm: Array) -> ScreeningTable:
    """Loop 4. `tm`, the weights and the weighted mean are single precision; the rest is double."""
    sy, sy2 = _sum(y), _sum(y * y)  # 22
    ey = (sy2 - sy * sy / DAYS) / (DAYS - 1.0)
    left = np.arange(len(MWBART_MOS))
    fits = _cubics(tm.astype(np.float64), y, ey)
    crv, steps = fits.rv, []
    sumrv, rvt = np.float32(0), np.zeros(DAYS, dtype=np.float32)
    while True:
        best, *others = _descending(fits.rv)
        chosen, left = left[best], left[others]
        numbers = float(fits.seyx[best]), float(fits.rv[best]), float(crv[chosen])
        steps.append(ScreeningStep(MWBART_MOS[chosen], *numbers, tuple(fits.a[best].tolist())))
        if not others:
            return ScreeningTable(float(np.sqrt(ey)), tuple(steps))
        sumrv, rvt = sumrv + crv[chosen], rvt + crv[chosen] * tm[:, chosen]
        x = (rvt[:, None] + crv[left] * tm[:, left]) / (sumrv + crv[left])  # 40
        fits = _cubics(x.astype(np.float64), y, ey)


def _cubics(x: Array, y: Array, ey: Array) -> _Cubics:
    """The least-squares cubic of `y` on each column of `x`, by determinants (30 to 3)."""
    rn, y = float(DAYS), y[:, None]
    x2 = x * x
    x3 = x2 * x
    sy, sy2, sxy, sx2y, sx3y = map(_sum, (y, y * y, x * y, x2 * y, x3 * y))  # 100
    sx, sx2, sx3, sx4, sx5, sx6 = map(_sum, (x, x2, x3, x2 * x2, x2 * x3, x3 * x3))
    x46x55, x36x45, x35x44 = sx4 * sx6 - sx5 * sx5, sx3 * sx6 - sx4 * sx5, sx3 * sx5 - sx4 * sx4
    x26x35, x25x34, x24x33 = sx2 * sx6 - sx3 * sx5, sx2 * sx5 - sx3 * sx4, sx2 * sx4 - sx3 * sx3
    x234 = sx2 * x46x55 - sx3 * x36x45 + sx4 * x35x44
    x134 = sx * x46x55 - sx3 * x26x35 + sx4 * x25x34
    x124 = sx * x36x45 - sx2 * x26x35 + sx4 * x24x33
    x123 = sx * x35x44 - sx2 * x25x34 + sx3 * x24x33
    determinant = rn * x234 - sx * x134 + sx2 * x124 - sx3 * x123
    a0 = (sy * x234 - sxy * x134 + sx2y * x124 - sx3y * x123) / determinant
    rest, rest_x = sy - a0 * rn, sxy - a0 * sx
    a1 = (rest * x35x44 - rest_x * x25x34 + (sx2y - a0 * sx2) * x24x33) / x123
    a2 = ((rest - a1 * sx) * sx4 - (rest_x - a1 * sx2) * sx3) / x24x33
    a3 = (rest - a1 * sx - a2 * sx2) / sx3
    eyx = (sy2 - a0 * sy - a1 * sxy - a2 * sx2y - a3 * sx3y) / (rn - 4.0)
    return _Cubics(np.stack([a0, a1, a2, a3], 1), 1 - (eyx / ey).astype(np.float32), np.sqrt(eyx))


def _sum(terms: Array) -> Array:
    """In order of days; numpy's own sum pairs its terms."""
    total: Array = np.cumsum(terms, axis=0)[-1]
    return total


def _descending(rv: Array) -> list[int]:
    """The exchange sort of loop 6, in which a tie stays and a NaN swaps."""
    order = list(range(len(rv)))
    for jm in range(len(rv)):
        for jp in range(jm + 1, len(rv)):
            if not rv[order[jm]] >= rv[order[jp]]:
                order[jm], order[jp] = order[jp], order[jm]
    return order


def _read_sample(text: Text, notices: list[Notice]) -> Array:
    lines = [(number, line) for number, line in enumerate(text.lines(), 1) if line.strip()]
    if len(lines) == DAYS + _HEADING_LINES:
        days = lines[_HEADING_LINES:]
    else:
        days = [(number, line) for number, line in lines if number > _HEADING_LINES]
    if len(days) < DAYS:
        raise InputError(f"{text.name}: has {len(days)} days after its two headings, not {DAYS}")
    sample = np.array([_day(text, *day) for day in days[:DAYS]], dtype=np.float32)
    blank, sample = np.isnan(sample), np.nan_to_num(sample)

    def tell(code: str, count: int, what: str) -> None:
        if count:
            message = f"{text.name}: {what}; `wxport neighbors derive` is free of this"
            notices.append(Notice(code, count, message))

    tell("extra-days", len(days) - DAYS, f"only {DAYS} of its {len(days)} days are read")
    first = days[int(blank.any(axis=1).argmax())][0]
    count = int(blank.sum())
    tell("blank-as-zero", count, f"{counted(count, 'blank')} read as 0 F, first on line {first}")
    for station, column in zip(_COLUMNS, sample.T, strict=True):
        distinct = len(np.unique(column))
        tell("constant-column", distinct == 1, f"{station} is constant, which spoils its tables")
        singular = 1 < distinct < 4 and station in MWBART_MOS
        tell("singular-cubic", singular, f"{station} has too few distinct values for a cubic")
    return sample


def _day(text: Text, number: int, line: str) -> list[float]:
    """One day's temperatures, NaN for a blank. A field that is out of its columns is refused."""
    values = []
    for station, field in zip(_COLUMNS, _FIELDS, strict=True):
        found = line[field.start : field.end].ljust(field.width)
        spills = field is _FIELDS[-1] and line[field.end : field.end + 1].strip()
        in_place = re.fullmatch(r" *(-?[0-9]+\.?[0-9]*)?", found) and not spills
        value = float(read_field(field, line)) if in_place else np.inf
        if not COLDEST <= value <= HOTTEST:
            raise text.error(
                number,
                f"columns {field.start + 1}-{field.end} hold {excerpt(found)}, not a temperature "
                f"for {station}; end each one in the last of its four columns",
            )
        values.append(value if found.strip() else np.nan)
    return values
