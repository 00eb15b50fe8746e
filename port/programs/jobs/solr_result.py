"""What a run of SOLR gives."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from port.core.arrays import Array
from port.core.columns import Columns
from port.core.notices import Notice
from port.fortran.printer import Listing
from port.programs.jobs.printed import Printed
from port.weather.tapes.solr_tape import SolarTape

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, repr=False)
class SolrResult(Printed):
    """A run of SOLR.

    Attributes
    ----------
    tape : bytes
        The output tape, to be saved in a file or given to `run_thermos` as it is.
    records : array
        A row for each day: station, year, month and day, and then 16 times the hour, radiation
        [0.1 langley], solar elevation [degrees] and extraterrestrial radiation [langleys].
    listing : Listing
        What the program printed. `printout` is another name for it.
    warnings : tuple of Notice
        The warnings about the input, and a `KnownDefect` for each defect that touched the run.
    """

    tape: bytes
    records: Array
    listing: Listing
    warnings: tuple[Notice, ...]

    def to_frame(self) -> "pandas.DataFrame":
        """Make a DataFrame with a row for each of a day's 16 hours.

        The year has two digits, as on the tape. Radiation that THERMOS takes as missing is NaN.
        """
        hours = SolarTape("", self.records).hours
        station, year, month, day = np.repeat(self.records[:, :4], hours.shape[1], axis=0).T
        hour, radiation, elevation, extraterrestrial = hours.reshape(-1, 4).T
        return Columns(
            {
                "station": station,
                "year": year,
                "month": month,
                "day": day,
                "hour": hour,
                "radiation_langleys": np.where(radiation < 0, np.nan, radiation / 10),
                "solar_elevation_degrees": elevation,
                "extraterrestrial_langleys": extraterrestrial,
            },
            {
                "radiation_langleys": "langleys",
                "solar_elevation_degrees": "degrees",
                "extraterrestrial_langleys": "langleys",
            },
        ).to_frame()
