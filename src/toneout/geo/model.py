"""A map as read from its files, in WGS 84, whatever their format was."""

from typing import Literal

from msgspec import Struct

from toneout.center.model import Place, Point
from toneout.center.settings.map import RoadClass as RoadClass


class Numbers(Struct, frozen=True, array_like=True):
    """The house numbers on one side of a segment, from its first point to its last."""

    first: int
    last: int


class Segment(Struct, frozen=True):
    """A street from one junction to the next."""

    name: str  # whole, as the file has it: "N Magnolia Ave", "01ST ST"; may be empty
    line: tuple[Point, ...]
    start: int  # junction numbers: segments meet only where they share one
    end: int
    aliases: tuple[str, ...] = ()  # other names and route numbers: "US 22"
    left: Numbers | None = None
    right: Numbers | None = None
    town: str = ""
    road_class: RoadClass = "local"
    drivable: bool = True
    oneway: Literal[-1, 0, 1] = 0  # 1 is from the first point to the last
    speed: float = 0  # posted miles an hour; 0 where unknown


class AddressPoint(Struct, frozen=True):
    number: str  # with its suffix: "22", "22 1/2", "14B"
    street: str
    point: Point
    town: str = ""
    aliases: tuple[str, ...] = ()  # other names of its street


class Marker(Struct, frozen=True):
    """A highway exit or a mile marker."""

    kind: Literal["exit", "milepost"]
    number: str
    roads: tuple[str, ...]  # the highway's names and route numbers
    point: Point
    name: str = ""


class MapData(Struct, frozen=True):
    segments: tuple[Segment, ...]
    addresses: tuple[AddressPoint, ...] = ()
    markers: tuple[Marker, ...] = ()
    places: tuple[Place, ...] = ()  # from the map; the center's own are in its places table
    hydrants: tuple[tuple[str, Point], ...] = ()
    banned_turns: tuple[tuple[int, int, int], ...] = ()  # from segment, at junction, to segment (by index)
