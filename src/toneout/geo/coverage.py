"""How much of the map the available units can reach in time, and which of them should move up."""

from collections.abc import Mapping

import numpy as np
from msgspec import Struct

from toneout.center.model import Point, Station, Unit
from toneout.core.board import Board
from toneout.core.position import station_of, whereabouts
from toneout.core.recommend import available
from toneout.core.world import World
from toneout.geo.plane import Floats
from toneout.geo.roads.reach import Reach

_MOST_MOVES = 3
_WORTH_IT = 0.1  # of what a station covers on average: less is no reason to move a company


class MoveUp(Struct, frozen=True, kw_only=True):
    unit: str
    station: str
    station_name: str
    gain: float  # the share of the streets that it brings within the target, less what it leaves
    seconds: float | None  # to drive there
    command: str


class Coverage(Struct, frozen=True, kw_only=True):
    covered: float  # the share of the streets within the target
    normal: float  # the same with every unit in its own quarters
    seconds: Floats  # for each of the Reach's squares
    moveups: list[MoveUp]


def coverage(reach: Reach, board: Board, world: World, unit_type: str, now: float) -> Coverage:
    target, closures = world.center.settings.map.coverage_seconds, tuple(board.closures.values())

    def times(points: list[Point]) -> Floats:
        return np.array([reach.seconds_from(point, closures) for point in points]).reshape(
            len(points), len(reach.shares)
        )

    housed = {unit.station for unit in world.center.units.values() if unit.type == unit_type}
    homes = {
        station: station.point for station in world.center.stations.values() if station.id in housed and station.point
    }
    units = [unit for unit in available(board, world) if unit.type == unit_type]
    places = {unit: point for unit in units if (point := whereabouts(board, world, unit, now).point)}
    from_units, from_homes = times(list(places.values())), times(list(homes.values()))
    seconds = from_units.min(axis=0, initial=np.inf)
    normal = float(reach.shares @ (from_homes <= target).any(axis=0))
    held = {station_of(board, world, unit) for unit in units}
    empty = {station: row <= target for station, row in zip(homes, from_homes, strict=True) if station not in held}
    moves = _best_moves(
        dict(zip(places, from_units <= target, strict=True)),
        empty,
        reach.shares,
        _WORTH_IT * normal / max(len(homes), 1),
    )
    return Coverage(
        covered=float(reach.shares @ (seconds <= target)),
        normal=normal,
        seconds=seconds,
        moveups=[
            MoveUp(
                unit=unit.id,
                station=station.id,
                station_name=station.name,
                gain=round(gain, 4),
                seconds=world.atlas.travel_seconds([places[unit]], homes[station], closures)[0],
                command=f"moveup {unit.id} {'home' if station.id == unit.station else station.id}",
            )
            for unit, station, gain in moves
        ],
    )


def _best_moves(
    units: Mapping[Unit, np.ndarray], empty: Mapping[Station, np.ndarray], shares: Floats, least: float
) -> list[tuple[Unit, Station, float]]:
    """Each unit and empty station comes with the squares that it covers. Each move counts on those before it."""
    units, empty, moves = dict(units), dict(empty), list[tuple[Unit, Station, float]]()
    covering = np.sum(list(units.values()), axis=0)
    while units and empty and len(moves) < _MOST_MOVES:
        alone = np.array(list(units.values())) & (covering == 1)
        bare = (alone | (covering == 0)) * shares  # what is uncovered once each unit has left
        gains = bare @ np.array(list(empty.values())).T - (alone @ shares)[:, None]
        row, column = divmod(int(gains.argmax()), len(empty))
        if gains[row, column] <= least:
            break
        unit, station = list(units)[row], list(empty)[column]
        covering = covering - units.pop(unit) + empty.pop(station)
        moves.append((unit, station, float(gains[row, column])))
    return moves
