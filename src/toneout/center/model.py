"""What a center is made of."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Literal, NamedTuple

from msgspec import Struct

from toneout.center.settings import Settings

Kind = Literal[
    "structure", "vegetation", "extrication", "rescue", "mci", "hazmat", "alarm", "medical", "traffic", "fire", "other"
]
Level = Literal["low", "medium", "high"]


class Point(NamedTuple):
    lat: float
    lon: float

    def meters_to(self, other: "Point") -> float:
        """Great-circle distance."""
        north, east = math.radians(other.lat - self.lat), math.radians(other.lon - self.lon)
        narrowing = math.cos(math.radians(self.lat)) * math.cos(math.radians(other.lat))
        return 12_742_000 * math.asin(
            min(1.0, math.sqrt(math.sin(north / 2) ** 2 + narrowing * math.sin(east / 2) ** 2))
        )


class Station(Struct, frozen=True, kw_only=True):
    id: str
    name: str
    point: Point | None  # None only until a station given by address has been located
    address: str = ""


class Unit(Struct, frozen=True, kw_only=True):
    id: str
    name: str  # what the radio says
    type: str  # lower case
    capabilities: tuple[str, ...] = ()  # upper case
    station: str = ""
    agency: str = ""
    mdc: bool = False
    rank: int = 0
    crew: str = ""  # units with the same crew are cross-staffed: while one is on a call the others cannot go


class Resource(Struct, frozen=True, kw_only=True):
    """A type of unit with the capabilities it must have: `ambulance+ALS`."""

    type: str
    capabilities: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "+".join((self.type, *self.capabilities))


class Need(Struct, frozen=True, kw_only=True):
    """One seat on a run card, so `2 engine` is two needs. `truck or squad` is one need with two options."""

    options: tuple[Resource, ...]

    def __str__(self) -> str:
        return " or ".join(map(str, self.options))

    def met_by(self, unit: Unit) -> bool:
        for option in self.options:  # a loop, since a recommendation asks this hundreds of times
            if option.type == unit.type and all(map(unit.capabilities.__contains__, option.capabilities)):
                return True
        return False


class RunCard(Struct, frozen=True, kw_only=True):
    """A row of the natures table."""

    nature: str  # the code typed, upper case
    name: str
    kind: Kind
    code: int  # 2 or 3
    needs: tuple[Need, ...]
    level: Level | None = None
    zone: str = ""  # a zone's id, area or run map; empty for everywhere
    alarm: int = 1  # rows for alarms 2 to 5 list what that alarm adds
    priority: int = 0  # 1 is the most urgent; 0 leaves it to the response code


class Place(Struct, frozen=True, kw_only=True):
    name: str
    address: str = ""
    hazard: str = ""
    point: Point | None = None
    kind: str = ""  # `hospital` makes it a transport destination


class Zone(Struct, frozen=True, kw_only=True):
    id: str = ""
    area: str = ""
    run_map: str = ""
    supplemental_map: str = ""
    control: str = ""
    tactical: str = ""
    aid_to: str = ""
    station_order: tuple[str, ...] = ()  # stations to draw from first, ahead of travel time


class Center(Struct, frozen=True, kw_only=True):
    folder: Path
    settings: Settings
    stations: Mapping[str, Station]  # by id, as written
    units: Mapping[str, Unit]  # by id, as written, in roster order; ids differ in more than letter case
    run_cards: tuple[RunCard, ...]
    places: tuple[Place, ...] = ()
