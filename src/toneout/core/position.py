"""Where a unit is, as well as Toneout can tell."""

from functools import lru_cache
from typing import Literal, NamedTuple

from toneout.center.model import Point, Station, Unit
from toneout.core.board import Board
from toneout.core.world import Fix, World

AT_STATION = 150  # meters


class Whereabouts(NamedTuple):
    point: Point | None
    source: Literal["avl", "stale", "station", "scene", "unknown"]
    in_quarters: bool = False
    fix: Fix | None = None


def station_of(board: Board, world: World, unit: Unit) -> Station | None:
    """The station that it covers: its own, unless it has moved up."""
    stations = world.center.stations
    return stations.get(board.unit(unit.id).posted) or stations.get(unit.station)


@lru_cache(maxsize=4096)
def _at_station(point: Point, station: Point) -> bool:
    return point.meters_to(station) <= AT_STATION


def whereabouts(board: Board, world: World, unit: Unit, now: float) -> Whereabouts:
    """A unit on the road with no fix has the source `unknown`, and its station as the best guess."""
    state, timers = board.unit(unit.id), world.center.settings.timers
    incident = board.incident(state.incident)
    if state.status == "onscene" and incident and incident.location.point:
        return Whereabouts(incident.location.point, "scene")
    station = station_of(board, world, unit)
    home = station.point if station else None
    resting = state.status in ("available", "dispatched", "out")
    fix = world.positions.get(unit.id)
    if fix is None or (state.fix and state.fix.at >= fix.at):
        fix = state.fix
    if fix:
        at_home = resting and home is not None and _at_station(fix.point, home)
        if now - fix.at <= timers.position_fresh:
            return Whereabouts(fix.point, "avl", at_home, fix)
        if not at_home and now - fix.at <= timers.position_lost and (state.freed is None or fix.at >= state.freed):
            return Whereabouts(fix.point, "stale", False, fix)
    return Whereabouts(home, "station" if resting and home else "unknown", resting)
