"""Banned turns for centerlines, which have no way to carry them.

A row gives three points: one on the street coming in, the intersection, and one on the street that may not be entered.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import shapely

from toneout.center.model import Point
from toneout.center.tables import Row, read_table
from toneout.geo.model import Segment

_POINTS = ("from", "at", "to")
_NEAR = 40.0  # meters


def read_turns(path: Path, segments: Sequence[Segment]) -> Iterator[tuple[int, int, int]]:
    columns = {f"{point}_{axis}": () for point in _POINTS for axis in ("lat", "lon")}
    table = read_table(path, columns)
    table.require(*columns)
    ends = [(index, s.line[side], s.end if side else s.start) for index, s in enumerate(segments) for side in (0, -1)]
    tree = shapely.STRtree(shapely.points([point for _, point, _ in ends]))
    for row in table:
        source, at, target = (_point(row, name) for name in _POINTS)
        _, corner, junction = ends[int(tree.nearest(shapely.Point(at)))]
        if corner.meters_to(at) > _NEAR:
            raise row.fault(f"there is no intersection within {_NEAR:.0f} m of at_lat and at_lon")
        around = tree.query(shapely.Point(corner), "dwithin", 1e-4)
        lines = {
            ends[end][0]: shapely.LineString(segments[ends[end][0]].line) for end in around if ends[end][2] == junction
        }
        entering, leaving = (_nearest(lines, point) for point in (source, target))
        yield entering, junction, leaving


def _nearest(lines: dict[int, shapely.LineString], point: Point) -> int:
    return min(lines, key=lambda index: (lines[index].distance(shapely.Point(point)), index))


def _point(row: Row, name: str) -> Point:
    lat, lon = row.decimal(f"{name}_lat"), row.decimal(f"{name}_lon")
    if lat is None or lon is None or abs(lat) > 90 or abs(lon) > 180:
        raise row.fault(f"{name}_lat and {name}_lon must be a latitude and a longitude")
    return Point(lat, lon)
