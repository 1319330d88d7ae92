"""Read a center's folder."""

from collections.abc import Mapping
from pathlib import Path

from toneout.center import natures, places, stations, units
from toneout.center.configuration import read_settings, settings_path
from toneout.center.findings import Findings
from toneout.center.model import Center, Place, RunCard, Unit
from toneout.center.settings import Settings
from toneout.center.tables import Columns, Row, Table, find_table, read_table
from toneout.center.text import MEGABYTE
from toneout.errors import ToneoutError

COLUMNS: Mapping[str, Columns] = {
    "stations": stations.COLUMNS,
    "units": units.COLUMNS,
    "natures": natures.COLUMNS,
    "places": places.COLUMNS,
}
LIMIT = 20 * MEGABYTE
MOST_ROWS = {"stations": 2_000, "units": 10_000, "natures": 50_000, "places": 100_000}


def load_center(folder: Path) -> Center:
    """Raises a ToneoutError that lists every error in the folder's settings and tables."""
    return Reading(Path(folder)).center()


class Reading:
    """As much of a folder as can be read, with the row that each record came from and what is wrong."""

    def __init__(
        self, folder: Path, edited: Mapping[str, Table] | None = None, settings: Settings | None = None
    ) -> None:
        """`edited` tables and `settings` stand in for their files, so that an edit can be judged first."""
        if not folder.is_dir():
            raise ToneoutError(f"{folder}: there is no such folder. `toneout init` makes a center.")
        self.folder = folder.absolute()
        self.findings = findings = Findings()
        self.tables: dict[str, Table] = dict(edited or {})
        self.settings = settings
        self.stations: stations.Stations | None = None
        self.units: dict[str, Unit] = {}
        self.run_cards: list[tuple[RunCard, Row]] = []
        self.places: list[tuple[Place, Row]] = []
        path = settings_path(folder)
        with findings.noting():
            self.settings = settings or read_settings(path)
        with findings.noting():
            self.stations = stations.read_stations(self._table("stations"), findings)
        with findings.noting():
            self.units = units.read_units(self._table("units"), self.stations, findings)
        with findings.noting():
            types = {unit.type for unit in self.units.values()}
            self.run_cards = natures.read_run_cards(self._table("natures"), types, findings)
        with findings.noting():
            if "places" in self.tables or find_table(folder, "places"):
                self.places = places.read_places(self._table("places"), findings)

    def center(self) -> Center:
        self.findings.raise_errors()
        assert self.settings is not None
        return self.center_so_far(self.settings)

    def center_so_far(self, settings: Settings) -> Center:
        """Without the rows that have errors, so that the rest can still be checked against the map."""
        return Center(
            folder=self.folder,
            settings=settings,
            stations=self.stations.by_id if self.stations else {},
            units=self.units,
            run_cards=tuple(card for card, _ in self.run_cards),
            places=tuple(place for place, _ in self.places),
        )

    def _table(self, stem: str) -> Table:
        if stem not in self.tables:
            if (path := find_table(self.folder, stem)) is None:
                raise ToneoutError(f"{stem}.csv (or {stem}.xlsx) is missing from {self.folder}")
            self.tables[stem] = read_table(path, COLUMNS[stem], LIMIT)
        table = self.tables[stem]
        if len(table.rows) > MOST_ROWS[stem]:
            raise ToneoutError(f"{table.name}: more than the limit of {MOST_ROWS[stem]:,} rows")
        if not table.rows and stem != "places":
            raise ToneoutError(f"{table.name}: there are no {stem} under the header")
        self.findings.warnings.extend(table.misspelled_headings())
        if stem in ("units", "natures") and not table.has("name"):
            self.findings.warnings.append(f'{table.name}: no column "name", so the radio will say the ids')
        return table
