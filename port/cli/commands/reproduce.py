"""`wxport reproduce`."""

import json
from dataclasses import asdict
from pathlib import Path

import click

from port.archive import records
from port.archive.runs import attempt
from port.archive.study.folder import read_folder
from port.archive.trial import Trial, select, try_all, uses_weather
from port.archive.verdicts import computed_by, misreads, scorecard
from port.archive.witnesses import LIMITS, ORIGINS
from port.cli.options import PATH, claim_standard_output, machine_option, output_option
from port.cli.streams import warn, write_output
from port.cli.text import reproduce as text
from port.cli.text import study as study_text
from port.output.files import check_outputs, is_standard_output
from port.output.text import printable

_DIFFERS = 1


@click.command()
@click.argument("names", metavar="[FIGURE]...", nargs=-1)
@machine_option
@click.option(
    "--weather",
    type=PATH,
    metavar="FOLDER",
    help="Redo the 1973 study from NOAA's hourly files in this folder.",
)
@click.option("--lost", is_flag=True, help="Say of each figure what cannot be computed, and why.")
@click.option(
    "--json",
    "as_json",
    is_flag=True,
    callback=claim_standard_output,
    help="Print every value and verdict as JSON.",
)
@output_option("--html", help="Also write the whole report as one page.")
def reproduce(
    names: tuple[str, ...],
    machine: str,
    weather: Path | None,
    lost: bool,
    as_json: bool,
    html: Path | None,
) -> None:
    """Check the ports against the figures and the original programs.

    FIGURE names a figure, such as A-30, or a witness (an original program's printout), such as
    warm.solr. Without one, all are checked. --machine applies to the figures; a witness is always
    checked on its own machine. Exits 1 if anything fails.

    With --weather, the statistics of Tables 3 to 7 and Figures A-14 to A-18 are computed from your
    copy of NOAA's files for Fresno, Boston and Portland. Nothing is downloaded.

    \b
    Example:
      wxport reproduce --html report.html
    """
    page_alone = is_standard_output(html)
    if html and (names or machine != "ibm360"):
        raise click.UsageError(
            "--html writes the whole report, with both machines; leave out FIGURE and --machine."
        )
    figures, runs = select(names)
    if machine != "ibm360" and not figures:
        raise click.UsageError("A witness is checked on its own machine; leave out --machine.")
    if weather and not any(map(uses_weather, figures)):
        raise click.UsageError("Nothing that you named depends on weather; leave out --weather.")
    check_outputs([html], weather.rglob("*") if weather and html else [])

    folder = read_folder(weather) if weather else None
    trial = try_all(figures, runs, machine)
    if folder:
        trial = trial.with_weather(folder)
        warn(folder.notices())
    failed, problems = trial.failed, list(text.problems(trial))
    if html and (cause := _write_page(html, trial)):
        failed.append("the page")
        problems.append(f"wxport: the page is not written: {cause}")
    for_people = not (as_json or page_alone)
    if as_json:
        click.echo(json.dumps(_as_json(trial, failed), indent=1))
    elif for_people:
        click.echo(text.sections(trial, explain_lost=lost or bool(names), named=bool(names)))
    for line in problems:
        click.echo(printable(line), err=True)
    if for_people or failed:
        click.echo(text.last_line(trial, failed), err=not for_people)
    raise SystemExit(_DIFFERS if failed else 0)


def _write_page(path: Path, trial: Trial) -> str:
    """Returns why it could not be made, if so. The page runs the ports too."""
    from port.archive.page import report_page

    if trial.raised:
        return f"it would lack {', '.join(trial.raised)}"
    page = attempt(
        lambda: report_page(trial.comparisons, trial.witnesses, also_failed=trial.failed),
        seconds=60,
    )
    if isinstance(page.error, ModuleNotFoundError):
        raise page.error
    if not page.error:
        write_output(path, page.result)
    return page.failure


def _as_json(trial: Trial, failed: list[str]) -> dict[str, object]:
    return {
        "as_recorded": not failed,
        "failed": failed,
        "machine": trial.machine,
        "totals": scorecard(trial.comparisons),
        "misreads": misreads(trial.comparisons),
        "figures": [{**asdict(each), "counts": each.counts} for each in trial.comparisons],
        "raised": trial.raised,
        "witnesses": [
            {
                "name": each.witness.name,
                "program": each.witness.program,
                "origin": each.witness.origin,
                "machine": each.witness.machine,
                "command": each.witness.command,
                "lines": each.lines,
                "differing": [difference._asdict() for difference in each.differing],
                "failure": each.failure,
                "passed": each.passed,
            }
            for each in trial.witnesses
        ],
        "records": [{**asdict(each), "passed": each.passed} for each in trial.records],
        "origins": {**ORIGINS, "records": records.ORIGIN},
        "limits": LIMITS,
        "computed_by": computed_by(trial.comparisons),
        "weather": study_text.as_json(trial),
    }
