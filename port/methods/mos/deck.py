"""The &MOS deck."""

from dataclasses import dataclass

from port.methods.mos.equations import METHODS, RIDGE_SETS, SETS
from port.methods.shared.decks import ForecastDeck
from port.methods.shared.settings import described
from port.reading.in_memory import DataFile


@dataclass(frozen=True, kw_only=True)
class MosDeck(ForecastDeck):
    GROUP = "MOS"

    data: DataFile | None = described(
        None, "The table, with a row for each station, run and projection. It is required."
    )
    observed: str = described("", "The column of observed temperature. It is required.")
    unit: str = described("", "The unit of OBSERVED, and so of the forecasts, like 'F'.")
    column_units: tuple[str, ...] = described(
        (),
        "The units of columns and fields, like 't2m:K', where the files state none or err.",
        alias="UNITS",
    )
    predictors: tuple[str, ...] = described(
        (), "The columns of model output, where * stands for any text. Give these or FIELDS."
    )
    exclude: tuple[str, ...] = described((), "Columns that a * in PREDICTORS must not take.")
    fields: tuple[str, ...] = described(
        (),
        "The variables of GRIDS to offer as predictors; 't:850' is one level [mb]. Fields can be "
        "derived, like 'thickness(z:1000,z:850)', 'vorticity(u:850,v:850)' and "
        "'divergence(u:850,v:850)'.",
    )
    model: str | None = described(
        None, "The column or field of the model's own temperature, to score beside the sets."
    )
    station: str | None = described(
        None, "The column of stations, if it is not found by name. One station needs none."
    )
    run: str | None = described(None, "The column of run times [UTC], if it is not found by name.")
    lead: str | None = described(
        None,
        "The column of projections, or hours after the run, if it is not found by name.",
        alias="PROJECTION",
    )
    valid: str | None = described(
        None, "The column of valid times [UTC], if it is not found by name."
    )
    observations: tuple[str, ...] = described(
        (), "The observed columns that OBS and IDOBS may use. Without it, they use OBSERVED."
    )
    obs_hour: int = described(
        3, "The projection at which those are observed, and the forecast starts [h]."
    )
    stations: tuple[str, ...] = described((), "Use only these stations.")
    leads: tuple[int, ...] = described(
        (), "Forecast only these projections [h].", alias="PROJECTIONS"
    )
    cycle: int | None = described(
        None, "Use only the runs of this hour [UTC]. It is needed if there are several a day."
    )
    sets: tuple[str, ...] = described(SETS, "The sets of equations to derive.")
    cutoff: float = described(
        0.75, "The least that a term of the CUTOFF set must add [% of the variance]."
    )
    window: int = described(
        3, "A projection is offered the model's output within so many hours of it."
    )
    harmonics: str = described(
        "id",
        "The sets that are offered the two annual harmonics: 'id', 'all' or 'none'. The ridge "
        "is offered them unless it is 'none'.",
    )
    method: str = described(
        "screening",
        "The report's 'screening', or 'ridge', which shrinks all the predictors together and "
        "derives OBS and NOOBS.",
    )
    recent: bool = described(False, "Correct each forecast by its equation's recent errors.")

    def __post_init__(self) -> None:
        super().__post_init__()
        self.choose("SETS", SETS)
        self.choose("HARMONICS", ("id", "all", "none"))
        self.choose("METHOD", METHODS)
        if self.method == "ridge" and self.sets != SETS:
            self.require(set(self.sets) <= set(RIDGE_SETS), "SETS", "OBS or NOOBS for the ridge")
        self.require(self.data, "DATA", "the station table's file")
        self.require(self.observed, "OBSERVED", "the name of the observed temperature's column")
        self.require(self.predictors or self.fields, "PREDICTORS", "the model's columns, or FIELDS")
        self.require(bool(self.fields) == bool(self.grids), "GRIDS", "FIELDS, and FIELDS needs it")
        for each in self.column_units:
            self.require(
                all(each.rpartition(":")), "COLUMN_UNITS", "names with units, like 't2m:K'"
            )
        self.require(0 <= self.cutoff <= 100, "CUTOFF", "to be a percentage")
        self.require(self.window >= 0, "WINDOW", "to be 0 hours or more")
