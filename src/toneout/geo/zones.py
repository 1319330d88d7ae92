"""Which zone a point is in."""

from collections.abc import Sequence

import shapely
from msgspec import Struct

from toneout.center.model import Point, Zone

_EDGE = 0.0003  # degrees, about 30 m: boundaries run down streets, and are seldom drawn exactly on them


class Outline(Struct, frozen=True):
    zone: Zone
    wkb: bytes


class Zones:
    def __init__(self, outlines: Sequence[Outline]) -> None:
        self.zones = [outline.zone for outline in outlines]
        self.shapes = [shapely.from_wkb(outline.wkb) for outline in outlines]
        self._tree = shapely.STRtree(self.shapes)

    def at(self, point: Point) -> Zone | None:
        """Where zones overlap, the smallest: a campus drawn on top of its district."""
        if not self.zones:
            return None
        spot = shapely.Point(point.lon, point.lat)
        found = self._tree.query(spot, "intersects")
        if not len(found):
            found = self._tree.query_nearest(spot, _EDGE)
        return self.zones[min(found, key=lambda index: (self.shapes[index].area, index))] if len(found) else None
