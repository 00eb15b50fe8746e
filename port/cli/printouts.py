"""The outputs that the ports' commands share: the printout, a CSV table and JSON."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from port.cli.options import (
    Decorator,
    asa_option,
    csv_option,
    json_option,
    options,
    printout_option,
    warning_options,
)
from port.cli.streams import Outputs, printout_sink
from port.core.errors import InputError
from port.core.notices import Notice
from port.fortran.printer import Listing
from port.output.files import is_standard_output

if TYPE_CHECKING:
    from port.core.columns import Columns

_JSON_VERSION = 1


def output_options(table: str) -> Decorator:
    """Make the options that `ProgramOutputs` takes. `table` says what --csv writes."""
    return options(printout_option, asa_option, csv_option(table), json_option, warning_options)


class ProgramOutputs(Outputs):
    """A port's outputs. JSON or CSV on standard output takes the printout's place there."""

    def __init__(
        self,
        inputs: Iterable[object],
        *,
        output: Path | None,
        asa: bool,
        csv: Path | None,
        as_json: bool,
        **others: Path | None,
    ) -> None:
        if output is None and not (as_json or is_standard_output(csv)):
            output = Path("-")
        super().__init__(inputs, as_json=as_json, **others, output=output, csv=csv)
        self.printout, self.asa, self.csv = output, asa, csv

    def check_asa(self) -> None:
        if self.asa and not self.printout:
            other = "--json" if self.as_json else f"--csv {self.csv}"
            raise InputError(f"--asa is for the printout, which {other} replaces; add -o FILE")

    def write_run(
        self,
        program: str,
        machine: str,
        printout: Listing,
        warnings: tuple[Notice, ...],
        *,
        table: Callable[[], "Columns"] | None,
        content: Callable[[], dict[str, Any]],
        **savers: Callable[[Path], object],
    ) -> None:
        """Write a run. The CSV keeps all digits, since a cubic's coefficients need them."""

        def save_printout(path: Path) -> None:
            with printout_sink(path, self.asa) as sink:
                sink(printout.asa)

        head = {"version": _JSON_VERSION, "program": program, "machine": machine}
        self.write(
            text=None,
            json=lambda: {**head, **content(), "warnings": warnings},
            csv=(lambda: table().to_csv(decimals=None)) if table else None,
            warnings=warnings,
            output=save_printout,
            **savers,
        )
