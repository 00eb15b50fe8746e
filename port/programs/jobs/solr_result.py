"""What a run of SOLR gives."""

from dataclasses import dataclass

from port.errors import Notice
from port.fortran.printer import Listing
from port.fortran.real import Array


@dataclass(frozen=True)
class SolrResult:
    tape: bytes
    """The output tape, to be saved in a file or given to `run_thermos` as it is."""
    records: Array
    """A row per day: station, year, month, day, then 16 times the hour, radiation [0.1 langley],
    solar elevation [degrees] and extraterrestrial radiation [langleys]."""
    listing: Listing
    warnings: tuple[Notice, ...]
