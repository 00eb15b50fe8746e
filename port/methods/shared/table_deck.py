"""The base of every deck that names tables of data."""

from dataclasses import dataclass

from port.methods.shared.settings import Settings, described
from port.weather.tables.spellings import DATE_ORDERS
from port.weather.tables.table import Table, Times


@dataclass(frozen=True, kw_only=True)
class TableDeck(Settings):
    date_order: str | None = described(None, "'dmy' or 'mdy', for dates like 01/02/2024.")

    def __post_init__(self) -> None:
        self.choose("DATE_ORDER", DATE_ORDERS)

    def times_of(self, table: Table, column: str | None, name: str) -> Times:
        columns = table.time_columns(column, mend=f"name it with {name}")
        return table.times(columns, self.date_order, mend="give DATE_ORDER='dmy' or 'mdy'")
