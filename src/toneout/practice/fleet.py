"""Every vehicle goes where its status says that it is going, whoever entered that status."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import lru_cache

from toneout.center.model import Point, Unit
from toneout.core.atlas import Match
from toneout.core.board import Board, UnitState
from toneout.core.position import station_of, whereabouts
from toneout.core.world import Fix, World
from toneout.practice.driving import Drive, plan_drive

PACE = 4.0  # times as fast as life
CODE_2 = 0.8  # of that pace, without lights and siren
LONGEST_DRIVE = 70.0  # seconds
HEARTBEAT = 10.0  # seconds between the fixes of a vehicle that stands away from its station
PARKED = 180.0  # how long a free unit stays where the dispatcher has put it with `at`
THERE = 5.0  # meters


@dataclass
class _Vehicle:
    fix: Fix
    placed: Fix | None  # the last position typed for it
    drive: Drive | None = None
    errand: object = None  # what the drive was planned for


def roster(board: Board, world: World) -> list[Unit]:
    """With any unit that was taken off the roster during its call."""
    calls = (*board.closed.values(), *board.incidents.values())
    busy = {stay.unit.id: stay.unit for call in calls for stay in call.assignments if stay.status != "available"}
    return list((busy | dict(world.center.units)).values())


@lru_cache(maxsize=32)
def _point_of(locate: Callable[[str], Match], text: str) -> Point | None:
    match = locate(text)
    return match.candidates[0].point if match.sure else None


def hospitals(world: World) -> dict[str, Point]:
    places = (place for place in world.center.places if place.kind == "hospital")
    return {
        place.name: point for place in places if (point := place.point or _point_of(world.atlas.locate, place.address))
    }


def nearest_hospital(world: World, point: Point | None) -> str:
    known = hospitals(world)
    return min(known, key=lambda name: point.meters_to(known[name]) if point else 0, default="")


class Fleet:
    def __init__(self) -> None:
        self._vehicles: dict[str, _Vehicle] = {}

    def move(self, board: Board, world: World, now: float, left_alone: Container[str] = ()) -> dict[str, Fix]:
        """The positions to report. A vehicle that is new here starts from wherever Toneout last saw it."""
        fixes, vehicles = {}, {}
        for unit in roster(board, world):
            vehicle = None if unit.id in left_alone else self._vehicles.get(unit.id) or _found(board, world, unit, now)
            if vehicle:
                vehicles[unit.id] = vehicle
                if _advance(vehicle, board, world, unit, now):
                    fixes[unit.id] = vehicle.fix
        self._vehicles = vehicles
        return fixes

    def drive(self, unit: str) -> Drive | None:
        return self._vehicles[unit].drive if unit in self._vehicles else None

    def arrived(self, unit: str, now: float) -> bool:
        drive = self.drive(unit)
        return drive is not None and now >= drive.ends


def _typed(state: UnitState) -> Fix | None:
    """A position with no speed was typed. The board also keeps vehicles' own fixes that a decision used."""
    return state.fix if state.fix and state.fix.speed is None else None


def _found(board: Board, world: World, unit: Unit, now: float) -> _Vehicle | None:
    point = whereabouts(board, world, unit, now).point
    return _Vehicle(Fix(point=point, at=now - HEARTBEAT, speed=0.0), _typed(board.unit(unit.id))) if point else None


def _goal(vehicle: _Vehicle, board: Board, world: World, unit: Unit, now: float) -> Point | None:
    """None is to stand still."""
    state = board.unit(unit.id)
    incident = board.incident(state.incident)
    scene = incident.location.point if incident else None
    match state.status:
        case "responding" | "onscene":
            return scene
        case "transporting" | "hospital":
            named = _point_of(world.atlas.locate, state.where)
            return named or hospitals(world).get(nearest_hospital(world, scene or vehicle.fix.point))
        case "available":
            placed, station = vehicle.placed, station_of(board, world, unit)
            parked = placed and placed.at >= (state.since or 0) and now - placed.at < PARKED
            return station.point if station and not parked else None
    return None


def _advance(vehicle: _Vehicle, board: Board, world: World, unit: Unit, now: float) -> bool:
    """Whether there is a fix to report."""
    state, before = board.unit(unit.id), vehicle.fix
    here = vehicle.drive.at(now).point if vehicle.drive else before.point
    if (typed := _typed(state)) and typed != vehicle.placed:
        vehicle.placed, vehicle.errand, here = typed, None, typed.point
    goal = _goal(vehicle, board, world, unit, now)
    errand = (goal, state.status, state.incident, state.code, tuple(board.closures))
    if errand != vehicle.errand:
        vehicle.errand, vehicle.drive = errand, None
        if goal and state.status in ("onscene", "hospital"):
            here = goal  # the board says that it is there
        elif goal and (state.status != "available" or here.meters_to(goal) > THERE):
            pace = PACE if state.code == 3 else PACE * CODE_2
            vehicle.drive = plan_drive(world, board, here, goal, now, pace, LONGEST_DRIVE)
    fix = vehicle.drive.at(now) if vehicle.drive else Fix(point=here, at=now, speed=0.0)
    if (fix.point, fix.speed) == (before.point, before.speed) and now - before.at < HEARTBEAT:
        return False
    vehicle.fix = fix
    return True
