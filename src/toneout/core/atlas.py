"""What the core asks of a map. The answers depend on the map alone, so decisions stay repeatable."""

from collections.abc import Sequence
from typing import Literal, Protocol

from msgspec import Struct

from toneout.center.model import Point, Zone

LocationKind = Literal["address", "block", "intersection", "place", "point", "exit", "milepost", "street", "unverified"]


class Location(Struct, frozen=True, kw_only=True):
    kind: LocationKind
    label: str  # for screens: "101 Town Center Pkwy"
    spoken: str  # for scripts (D-4.address): "one zero one Town Center Parkway"
    street: str = ""  # written out, without the number: "Town Center Parkway"
    number: str = ""  # the house number: "101", "22 1/2"
    point: Point | None = None
    cross: str = ""  # the nearest cross street, written out; empty at an intersection
    landmark: str = ""
    town: str = ""
    hazards: tuple[str, ...] = ()  # premise hazards on file


class Match(Struct, frozen=True, kw_only=True):
    as_typed: Location  # kind "unverified", no point; spoken with digits and abbreviations written out
    candidates: tuple[Location, ...] = ()  # best first
    sure: bool = False  # the first candidate may be taken without asking
    ambiguous: bool = False  # two or more different places fit equally well


class Closure(Struct, frozen=True, kw_only=True):
    """A stretch of closed road, held as geometry so that it outlives a rebuilt map."""

    label: str
    lines: tuple[tuple[Point, ...], ...]  # one line for each street segment


class Route(Struct, frozen=True, kw_only=True):
    seconds: float
    meters: float
    line: tuple[Point, ...]
    streets: tuple[str, ...] = ()  # in the order driven


class Hydrant(Struct, frozen=True, kw_only=True):
    label: str
    point: Point
    meters: float


class Atlas(Protocol):
    """Safe to call from several threads."""

    @property
    def turnout_seconds(self) -> float:
        """How long a unit in quarters takes to start rolling."""

    def locate(self, text: str) -> Match:
        """Never raises, whatever the text."""

    def suggest(self, prefix: str, limit: int) -> list[str]:
        """Whole locations that complete what has been typed."""

    def describe(self, point: Point) -> Location:
        """A pinned point, with its nearest street and cross street."""

    def zone_at(self, point: Point) -> Zone | None: ...

    def travel_seconds(
        self, origins: Sequence[Point], to: Point, closures: Sequence[Closure] = ()
    ) -> list[float | None]:
        """Code 3 travel time from each origin, without turnout; None where there is no route."""

    def route(self, origin: Point, to: Point, closures: Sequence[Closure] = ()) -> Route | None: ...

    def closure(self, text: str) -> Closure:
        """The road meant by a block, an address, `A from B to C`, a street or `lat,lon`; else RefusedError."""

    def hydrants_near(self, point: Point, count: int = 3) -> list[Hydrant]: ...
