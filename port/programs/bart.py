"""BART (NWS WR-146, Figure B2): Bay Area temperatures from forecasts for seven MOS stations."""

from collections.abc import Callable, Mapping

from port.core.results import public
from port.fortran.format import Format
from port.fortran.machine import IEEE
from port.fortran.printer import Listing, Printer
from port.fortran.real import IeeeSingle
from port.output.files import PathLike
from port.programs.defects.bart import BartAudit
from port.programs.jobs.bart_result import BartResult, Forecasts
from port.programs.jobs.mwbart009_result import MwbartResult
from port.reading import Source, named_bytes
from port.weather.bay_area.coefficients import BartEquation, read_coefficients, station_numbers
from port.weather.bay_area.preformat import Preformat, read_preformat
from port.weather.bay_area.stations import BART_MOS, BART_NON_MOS, COEFFICIENT_FILES, file_in

# FORMATs 1 and 3 are in weather/bay_area/preformat.py and coefficients.py, which read by them.
FORMAT_13 = Format(
    '(1H0,"SFOOSOSRF          EWOUS00 KSFO YYGGGG"//'
    '"  OUTPUT FROM BAY AREA TEMPERATURE FORECAST ROUTINE"//'
    '5X,"STATION",21X,"FORECAST PERIOD"/32X,"1ST",4X,"2ND",4X,"3RD"/'
    '"  SAN FRANCISCO BAY AREA..."//5X,"SAN FRANCISCO FOB",7X,3F7.0/5X,"REDWOOD CITY",12X,3F7.0/'
    '"  SANTA CLARA VALLEY..."//5X,"SAN JOSE",16X,3F7.0/5X,"HOLLISTER",15X,3F7.0/'
    '"  EAST BAY INTERMEDIATE VALLEYS..."//'
    '5X,"WALNUT CREEK-CONCORD",4X,3F7.0/5X,"LIVERMORE",15X,3F7.0/'
    '"  SANTA ROSA PLAIN..."//5X,"SANTA ROSA",14X,3F7.0/)'
)


def bart(
    bartinput: Preformat,
    read_file: Callable[[str], Mapping[str, BartEquation]],
    printer: Printer,
    audit: BartAudit,
) -> Forecasts:
    """The main program. `read_file` gives the coefficient file of a name (unit 21).

    An array is a dictionary by the listing's subscripts, from 1. NAM and R hold a sequence in
    place of the subscript J. All arithmetic is single precision.
    """
    a0, a1, a2, a3, nam, r, tn = {}, {}, {}, {}, {}, {}, {}
    equations, files_used = {}, []

    mo, iday, itime = bartinput.month, bartinput.day, bartinput.hour
    itmos = {
        (i, j): bartinput.temperatures[BART_MOS[i - 1]][j - 1]
        for i in range(1, 8)
        for j in range(1, 4)
    }
    date = 30.6 * IeeeSingle.of(mo) + IeeeSingle.of(iday) - 30.6
    if date < 61.0 or date >= 337.0:
        kn = 1
    if 61.0 <= date < 153.0:
        kn = 3
    if 153.0 <= date < 245.5:
        kn = 5
    if 245.5 <= date < 337.0:
        kn = 7
    kx = kn + 1

    for k in range(kn, kx + 1):  # DO 2
        file = read_file(COEFFICIENT_FILES[k - 1])
        for i in range(1, 8):
            equation = equations[i, k] = file[BART_NON_MOS[i - 1]]
            a0[i, k], a1[i, k], a2[i, k], a3[i, k] = map(IeeeSingle.of, equation.coefficients)
            nam[i, k] = station_numbers(equation)
            r[i, k] = IeeeSingle.of(equation.weights)

    m = 1
    while m <= 3:
        if m != 2:  # the second period enters at 6
            k = kx  # 4
            if itime >= 20 or itime < 8:
                k = kn  # 5
        files_used.append(COEFFICIENT_FILES[k - 1])
        for i in range(1, 8):  # 6, 7
            sumrv = IeeeSingle.of(0.0)
            rvt = IeeeSingle.of(0.0)
            for j in range(7):  # DO 8
                n = nam[i, k][j]
                if n == 0:
                    break
                sumrv = sumrv + r[i, k][j]
                rvt = rvt + r[i, k][j] * IeeeSingle.of(itmos[n, m])
            t = rvt / sumrv  # 9
            tn[i, m] = a0[i, k] + t * (a1[i, k] + t * (a2[i, k] + t * a3[i, k]))
            audit.cubic_turned(equations[i, k], m, tn[i, m])
        m += 1
        if m == 2:
            if itime >= 20 or itime < 8:  # 10
                k += 1  # 12
            else:
                k -= 1

    rows = [tuple(float(tn[i, j]) for j in range(1, 4)) for i in range(1, 8)]
    printer.write(FORMAT_13, rows)  # 11
    return Forecasts(files_used, dict(zip(BART_NON_MOS, rows, strict=True)))


@public
def run_bart(bartinput: Source | Preformat, equations: PathLike | MwbartResult) -> BartResult:
    """Forecast the temperatures of seven Bay Area towns from seven MOS stations (BART, 1979).

    Parameters
    ----------
    bartinput : path, bytes, open file or Preformat
        The filled form, with the date and each MOS station's three forecasts [°F].
    equations : path or MwbartResult
        The folder that holds the eight coefficient files, or the run that derived them.

    Returns
    -------
    BartResult
        Each town's forecasts, the printout and the warnings.

    Examples
    --------
    >>> import port
    >>> result = port.run_bart("figure_5b.txt", port.run_mwbart009("bart_samples"))
    >>> result.season, result.extremes
    ('SUMMER', ('MIN', 'MAX', 'MIN'))
    """
    form, notices = (
        (bartinput, []) if isinstance(bartinput, Preformat) else read_preformat(bartinput)
    )
    printed: list[str] = []
    printer, audit = Printer(IEEE, printed.append), BartAudit(form)

    def read_file(name: str) -> Mapping[str, BartEquation]:
        if isinstance(equations, MwbartResult):
            return read_coefficients(
                named_bytes(equations.coefficient_files()[name].encode(), name)
            )
        return read_coefficients(file_in(equations, name), notices)

    made = bart(form, read_file, printer, audit)
    audit.periods_chosen(made.extremes)
    warnings = (*notices, *audit.notices())
    return BartResult(
        made.season, made.extremes, made.by_station, Listing("".join(printed)), warnings
    )
