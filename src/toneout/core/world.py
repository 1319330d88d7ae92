"""Everything but the board that a decision may read."""

from collections.abc import Mapping

from msgspec import Struct, field

from toneout.center.model import Center, Point
from toneout.core.atlas import Atlas


class Fix(Struct, frozen=True, kw_only=True):
    """A unit's position at a time (seconds since 1970, UTC, like every time in Toneout)."""

    point: Point
    at: float
    speed: float | None = None  # meters a second
    heading: float | None = None


class World(Struct, frozen=True, kw_only=True):
    center: Center
    atlas: Atlas
    positions: Mapping[str, Fix] = field(default_factory=dict)  # the latest AVL fix by unit, kept outside the journal
