"""`wxport advect analyze`, `forecast` and `verify`."""

from collections.abc import Callable, Iterator
from dataclasses import astuple
from pathlib import Path

import click
import numpy as np

from port.cli.common import (
    csv_option,
    json_option,
    options,
    output_option,
    plot_option,
    unless_piped,
    warn,
    write_output,
)
from port.cli.forecasting import deck_argument
from port.cli.tables import aligned, csv_text, fixed, json_text, printable
from port.errors import counted
from port.fortran.real import Array
from port.methods.advection.analysis import Analysis, analyze_surface
from port.methods.advection.deck import INTERPOLATIONS, AdvectDeck
from port.methods.advection.elements import ELEMENTS, RAIN_THRESHOLD, TITLES
from port.methods.advection.forecast import Nowcast, forecast_advection
from port.methods.advection.plots import plot_map, plot_skill
from port.methods.advection.verify import (
    GUIDANCE,
    YES_NO,
    NowcastScore,
    NowcastVerification,
    verify_advection,
)
from port.writing import check_outputs

_MOST_TABLES, _MOST_REJECTIONS = 10, 40
_SHOWN_HOURS = (1, 3, 6, 9, 12, 15)
# Each element's heading, its decimals, and its column in CSV.
_COLUMNS = {
    "cloud": ("cloud", 2, "cloud_fraction"),
    "ceiling": ("ceiling m", 0, "ceiling_m"),
    "visibility": ("vis. km", 1, "visibility_km"),
    "rain": ("rain mm/h", 1, "rain_mm_h"),
    "temperature": ("T C", 1, "temperature_c"),
    "dew_point": ("Td C", 1, "dew_point_c"),
    "u": ("u m/s", 1, "u_ms"),
    "v": ("v m/s", 1, "v_ms"),
}

_start_and_map = options(
    click.option("--start", metavar="TIME", help="Like 1991-08-19T15. Default: the last START."),
    plot_option("--map", "Draw an element's analysis"),
    click.option(
        "--element", type=click.Choice(list(ELEMENTS)), default="temperature", help="For --map."
    ),
)


@click.group()
def advect() -> None:
    """Nowcasts to 15 hours by advection (a reconstruction of AFGL-TR-88-0216).

    DECK is an &ADVECT case that names the data.

    \b
    Example:
      wxport advect verify advect.nml
    """


@advect.command()
@deck_argument
@_start_and_map
@output_option("--netcdf", "-o", beside_printout=True, help="Write the analyses as NetCDF.")
@csv_option("every rejected report")
def analyze(
    deck: Path,
    start: str | None,
    map: Path | None,
    element: str,
    netcdf: Path | None,
    csv: Path | None,
) -> None:
    """Edit and analyse the reports; print what was rejected, and the analysis errors.

    \b
    Example:
      wxport advect analyze advect.nml --netcdf analysis.nc --map analysis.png
    """
    settings = AdvectDeck.read(deck)
    check_outputs([map, netcdf, csv], [deck, *settings.files])
    result = analyze_surface(settings, start=start)
    if map:
        plot_map(result, element, map)
    if netcdf:
        result.save(netcdf)
    header = ["station", "time", "element", "before", "value", "after"]
    if csv:
        write_output(csv, csv_text([header, *(astuple(each) for each in result.rejections)]))
    unless_piped(csv, "\n\n".join(_analysis(result, header)))
    warn(result.warnings)


@advect.command()
@deck_argument
@_start_and_map
@csv_option("every site's forecast")
def forecast(
    deck: Path, start: str | None, map: Path | None, element: str, csv: Path | None
) -> None:
    """Print a table of hourly forecasts for each site.

    \b
    Example:
      wxport advect forecast advect.nml --map trajectories.png --csv nowcast.csv
    """
    settings = AdvectDeck.read(deck)
    check_outputs([map, csv], [deck, *settings.files])
    result = forecast_advection(settings, start=start)
    if map:
        plot_map(result.analysis, element, map, result)
    values = {name: _plain(name, each) for name, each in result.values.items()}
    if csv:
        write_output(csv, csv_text(_rows(result, values)))
    shown = len(result.sites) if settings.sites else min(len(result.sites), _MOST_TABLES)
    tables = [_site_table(result, values, site) for site in range(shown)]
    if more := len(result.sites) - shown:
        tables.append(f"{counted(more, 'more site')}: name them with SITES, or use --csv")
    unless_piped(csv, "\n\n".join(tables))
    warn(result.warnings)


@advect.command()
@deck_argument
@plot_option("--plot", "Draw the skill curves")
@csv_option("the scores of every technique and hour")
@json_option
def verify(deck: Path, plot: Path | None, csv: Path | None, as_json: bool) -> None:
    """Score the forecasts from each START against the later reports, and against persistence.

    \b
    Example:
      wxport advect verify advect.nml --plot skill.png
    """
    settings = AdvectDeck.read(deck)
    check_outputs([plot, csv], [deck, *settings.files])
    result = verify_advection(settings)
    if plot:
        plot_skill(result, plot)
    if csv:
        rows = (
            [technique, group, hour, *astuple(score)]
            for technique, groups in result.scores.items()
            for group, hours in groups.items()
            for hour, score in hours.items()
        )
        header = ["technique", "element", "hour", "cases", "error", "persistence", "skill"]
        write_output(csv, csv_text([header, *rows], places=4))
    unless_piped(csv, json_text(result) if as_json else "\n\n".join(_scores(result)))
    warn(result.warnings)


def _analysis(result: Analysis, header: list[str]) -> Iterator[str]:
    grid = f"{result.mesh.columns} by {result.mesh.rows}"
    yield (
        f"Analysis for {result.time} UTC: {counted(len(result.stations), 'station')}, {grid} points"
    )
    rows = [
        [*astuple(r)[:3], *(fixed(v, 1) for v in astuple(r)[3:])]
        for r in result.rejections[:_MOST_REJECTIONS]
    ]
    heading = f"The spike test rejects {counted(len(result.rejections), 'report')}"
    heading += " (--csv lists them all)" * (len(rows) < len(result.rejections))
    yield heading + (f"\n{aligned([header, *rows], left=3)}" if rows else "")
    errors = (
        [TITLES[group], *(fixed(e, 3) for e in each.values())]
        for group, each in result.errors.items()
    )
    yield aligned([["RMS analysis error", *INTERPOLATIONS], *errors])


def _plain(name: str, values: Array) -> Array:
    """Out of the logarithm, with a rain rate under 0.01 inch an hour shown as none."""
    if not ELEMENTS[name].logarithmic:
        return values
    return np.where((values < RAIN_THRESHOLD) & (name == "rain"), 0.0, np.exp(values))


def _times(result: Nowcast) -> list[str]:
    hours = np.arange(len(result.outside)).astype("timedelta64[h]")
    return list(np.datetime_as_string(result.analysis.time + hours, unit="m").tolist())


def _site_table(result: Nowcast, values: dict[str, Array], site: int) -> str:
    rows = (
        [
            f"{time[8:10]}/{time[11:13]}",
            *(fixed(values[n][hour, site], c[1]) for n, c in _COLUMNS.items()),
        ]
        + ["*"] * bool(result.outside[hour, site])
        for hour, time in enumerate(_times(result))
    )
    table = aligned([["UTC", *(column[0] for column in _COLUMNS.values())], *rows])
    note = "\n* the trajectory has left the data" * bool(result.outside[-1, site])
    return printable(f"{result.sites[site]}, from {result.analysis.time} UTC") + f"\n{table}{note}"


def _rows(result: Nowcast, values: dict[str, Array]) -> Iterator[list[object]]:
    yield ["station", "time", "hour", *(column[2] for column in _COLUMNS.values()), "left_data"]
    times = _times(result)
    for site, station in enumerate(result.sites):
        for hour, time in enumerate(times):
            numbers = (float(values[name][hour, site]) for name in _COLUMNS)
            yield [station, time, hour, *numbers, int(result.outside[hour, site])]


def _scores(result: NowcastVerification) -> Iterator[str]:
    own = result.scores[result.technique]
    hours = [hour for hour in _SHOWN_HOURS if hour in own[YES_NO]]

    def table(
        title: str,
        technique: str,
        cell: Callable[[str, int, NowcastScore], str],
        yes_no: bool = True,
    ) -> str:
        rows = (
            [
                TITLES.get(group, "Rain, yes or no"),
                *(cell(group, hour, scores[hour]) for hour in hours),
            ]
            for group, scores in result.scores[technique].items()
            if any(score.cases for score in scores.values()) and (yes_no or group != YES_NO)
        )
        return aligned([[title, *(f"{hour} h" for hour in hours)], *rows])

    yield f"Technique: {result.technique}. Starts: {', '.join(result.starts)}"
    yield table(
        "Skill over persistence", result.technique, lambda group, hour, s: fixed(s.skill, 2)
    )
    yield table(
        "RMS error", result.technique, lambda group, hour, s: fixed(s.error, 2), yes_no=False
    )
    correct = (
        [label, *(fixed(100 * (1 - getattr(own[YES_NO][hour], name)), 1) for hour in hours)]
        for label, name in (("forecast", "error"), ("persistence", "persistence"))
    )
    yield aligned([["Rain, percent correct", *(f"{hour} h" for hour in hours)], *correct])
    for technique, limits in result.maximum_skill.items():
        known = {group: own for group, own in limits.items() if np.isfinite(own[1])}
        most = ([TITLES[group], *(fixed(own[h], 2) for h in hours)] for group, own in known.items())
        yield aligned([[f"Maximum skill, {technique}", *(f"{hour} h" for hour in hours)], *most])
    if GUIDANCE in result.scores:
        yield table("Skill of the MOS guidance", GUIDANCE, lambda group, hour, s: fixed(s.skill, 2))
    yield table("Cases", result.technique, lambda group, hour, s: str(s.cases))
