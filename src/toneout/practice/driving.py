"""One trip along the roads, and where it has got to at any time."""

import math
from bisect import bisect_right
from itertools import accumulate, pairwise

from msgspec import Struct

from toneout.center.model import Point
from toneout.core.board import Board
from toneout.core.world import Fix, World

OFF_ROAD = 12.0  # meters a second, where the map has no route
SHORTEST = 5.0  # seconds


class Drive(Struct, frozen=True, kw_only=True):
    line: tuple[Point, ...]
    marks: tuple[float, ...]  # meters from the start to each point of the line
    began: float
    ends: float
    speed: float  # as on a real road, however much the trip is hurried

    def progress(self, now: float) -> float:
        """From 0 to 1."""
        return min(1.0, max(0.0, (now - self.began) / (self.ends - self.began)))

    def at(self, now: float) -> Fix:
        meters = self.marks[-1] * self.progress(now)
        if meters >= self.marks[-1]:
            return Fix(point=self.line[-1], at=now, speed=0.0)
        leg = bisect_right(self.marks, meters)
        start, end = self.line[leg - 1], self.line[leg]
        share = (meters - self.marks[leg - 1]) / (self.marks[leg] - self.marks[leg - 1])
        north, east = end.lat - start.lat, end.lon - start.lon
        heading = math.degrees(math.atan2(east * math.cos(math.radians(start.lat)), north)) % 360
        point = Point(start.lat + north * share, start.lon + east * share)
        return Fix(point=point, at=now, speed=self.speed, heading=heading)


def plan_drive(
    world: World, board: Board, origin: Point, to: Point, now: float, pace: float = 1.0, longest: float = math.inf
) -> Drive:
    """Around the board's closures, `pace` times as fast as a Code 3 response, and over in `longest` seconds."""
    route = world.atlas.route(origin, to, tuple(board.closures.values()))
    line = (origin, *(route.line if route else ()), to)
    marks = tuple(accumulate((start.meters_to(end) for start, end in pairwise(line)), initial=0.0))
    seconds = max(SHORTEST, route.seconds if route else marks[-1] / OFF_ROAD)
    ends = now + max(SHORTEST, min(longest, seconds / pace))
    return Drive(line=line, marks=marks, began=now, ends=ends, speed=marks[-1] / seconds)
