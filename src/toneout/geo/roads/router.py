"""Travel times and routes between points on the streets."""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain, groupby, pairwise

import numpy as np
from msgspec import Struct

from toneout.center.model import Point
from toneout.core.atlas import Closure, Route
from toneout.geo.plane import Floats, Ints, length
from toneout.geo.roads import Roads
from toneout.geo.roads.closures import Closures
from toneout.geo.roads.search import Searcher, Tree
from toneout.geo.roads.snap import Snapper, Spots
from toneout.geo.roads.stations import MOST_CELLS, StationTimes
from toneout.geo.roads.timing import Timing, off_road

_CORNER = 8.0  # meters from a junction within which a point is in the intersection, and on none of its streets
_ALWAYS_EXACT = 2  # origins

Stretch = tuple[int, float, float]  # a segment, driven from one distance along it to another


class Starts(Struct, frozen=True):
    """How each of several origins gets onto the graph."""

    spots: Spots
    nodes: Ints  # the node ahead and the node behind
    seconds: Floats  # to each of them; infinite against a one-way
    off: Floats  # meters off the road
    extra: Floats  # seconds to get under way, beyond the usual

    def only(self, rows: Ints) -> "Starts":
        spots = Spots(self.spots.segment[rows], self.spots.along[rows], self.spots.off[rows])
        return Starts(spots, self.nodes[rows], self.seconds[rows], self.off[rows], self.extra[rows])


class _Scene(Struct, frozen=True, eq=False):
    segment: int
    along: float
    off: float
    goals: dict[int, float]
    closures: tuple[Closure, ...]
    slowed: dict[int, float]  # edges, and the factor on their time


def as_rows(points: Sequence[Point]) -> Floats:
    return np.fromiter(chain.from_iterable(points), np.float64, 2 * len(points)).reshape(-1, 2)


class Router:
    def __init__(self, roads: Roads, timing: Timing) -> None:
        self.network, self.graph, self.timing, self._landmarks = roads.network, roads.graph, timing, roads.landmarks
        self.snapper = Snapper(roads.network, roads.grid, roads.graph.main)
        self.segment_seconds = roads.seconds
        self.searcher = Searcher(roads.graph, self.segment_seconds)
        self.closures = Closures(roads.network, roads.graph, self.snapper, self.searcher)
        self._scene = lru_cache(32)(self._find_scene)
        self._tree = lru_cache(8)(self._search)
        self.starts = lru_cache(16)(self._find_starts)
        self._snapped: tuple[dict[Point, int], Floats] = {}, np.zeros((1, 3))
        self._stations: tuple[Starts, StationTimes] | None = None

    def prepare(self, stations: Sequence[Point]) -> None:
        """For a server: work ahead that makes calls quicker and changes no answer. A first search imports SciPy."""
        self.searcher.toward({0: 0.0}, {}, 0)
        if self._landmarks is None and 0 < len(stations) * self.graph.nodes <= MOST_CELLS:
            starts = self._find_starts(tuple(stations))
            times = StationTimes(self.graph, self.segment_seconds, stations, starts.nodes, starts.seconds)
            self._stations = starts, times

    def travel_seconds(
        self, origins: Sequence[Point], to: Point, closures: Sequence[Closure] = ()
    ) -> list[float | None]:
        if not origins:
            return []
        distinct = tuple(dict.fromkeys(origins))  # units share stations
        road, off = self.road_time(distinct, to, closures)
        seconds = self.timing.run_seconds(road, self.starts(distinct).extra, off)
        found = {
            point: time if time < math.inf else None for point, time in zip(distinct, seconds.tolist(), strict=True)
        }
        return [found[point] for point in origins]

    def road_time(
        self, origins: tuple[Point, ...], to: Point, closures: Sequence[Closure] = ()
    ) -> tuple[Floats, Floats]:
        """Seconds on the streets, infinite where there is no way, and meters off them."""
        starts, scene = self.starts(origins), self._scene(to, tuple(closures))
        if scene is None:
            return np.full(len(origins), math.inf), starts.off
        if self._stations and not scene.slowed and (columns := self._stations[1].columns(origins)) is not None:
            road = np.minimum(self._stations[1].toward(scene.goals)[columns], self._direct(starts.spots, scene))
        else:
            road = self._road_seconds(starts, scene, exact=len(origins) <= _ALWAYS_EXACT)
        return road, starts.off + scene.off

    def route(self, origin: Point, to: Point, closures: Sequence[Closure] = ()) -> Route | None:
        (seconds,) = self.travel_seconds([origin], to, closures)
        if seconds is None:
            return None
        stretches, network = self.stretches(origin, to, closures), self.network
        meters = np.vstack([network.part(*stretch) for stretch in stretches])
        points = (Point(*row) for row in network.plane.degrees(meters).round(6).tolist())
        names = (network.names[network.name[segment]] for segment, begin, end in stretches if abs(end - begin) > 1)
        return Route(
            seconds=seconds,
            meters=float(length(np.diff(meters, axis=0)).sum()),
            line=tuple(point for point, _ in groupby(points)),
            streets=tuple(name for name, _ in groupby(filter(None, names))),
        )

    def stretches(self, origin: Point, to: Point, closures: Sequence[Closure] = ()) -> list[Stretch]:
        """The quickest way, or nothing where there is none."""
        scene, starts = self._scene(to, tuple(closures)), self.starts((origin,))
        if scene is None:
            return []
        tree, spots, nodes = self._tree_reaching(starts, scene), starts.spots, starts.nodes
        ways = (starts.seconds + tree.seconds[nodes])[0]
        segment, along = int(spots.segment[0]), float(spots.along[0])
        if self._direct(spots, scene)[0] <= ways.min():
            return [(segment, along, scene.along)] if self._direct(spots, scene)[0] < math.inf else []
        way = int(ways.argmin())
        path = [int(nodes[0, way])]
        while 0 <= tree.onward[path[-1]] < self.graph.nodes:
            path.append(int(tree.onward[path[-1]]))
        from_start = self._enters_at_start(scene, path[-1])
        return [
            (segment, along, 0.0 if way else float(self.network.meters[segment])),
            *(self._between(node, onward, scene) for node, onward in pairwise(path)),
            (scene.segment, 0.0 if from_start else float(self.network.meters[scene.segment]), scene.along),
        ]

    def _find_starts(self, origins: tuple[Point, ...]) -> Starts:
        if self._stations and (columns := self._stations[1].columns(origins)) is not None:
            return self._stations[0].only(columns)
        degrees, plane = as_rows(origins), self.network.plane
        spots = self._snap_moved(origins, degrees)
        return Starts(spots, *self._ways_out(spots), off_road(spots.off), self.timing.extra_start(plane, degrees))

    def _snap_moved(self, origins: tuple[Point, ...], degrees: Floats) -> Spots:
        """Stations and parked units are where they were at the last call, and are not snapped again."""
        if len(origins) <= _ALWAYS_EXACT:
            return self._snap(degrees)
        known, before = self._snapped
        rows = np.array([known.get(origin, -1) for origin in origins])
        moved, table = rows < 0, before[rows]
        if moved.any():
            spots = self._snap(degrees[moved])
            table[moved] = np.column_stack([spots.segment, spots.along, spots.off])
        self._snapped = {origin: row for row, origin in enumerate(origins)}, table
        return Spots(table[:, 0].astype(np.int64), table[:, 1], table[:, 2])

    def _snap(self, degrees: Floats) -> Spots:
        spots = self.snapper.snap(degrees)
        whole = self.network.meters[spots.segment]
        corner = np.minimum(spots.along, whole - spots.along) <= _CORNER
        along = np.where(corner, np.where(spots.along <= whole / 2, 0, whole), spots.along)
        return Spots(spots.segment, along, spots.off)

    def _find_scene(self, point: Point, closures: tuple[Closure, ...]) -> _Scene | None:
        spots, network = self._snap(as_rows([point])), self.network
        segment, along = int(spots.segment[0]), float(spots.along[0])
        if segment < 0:
            return None
        share, goals = along / max(network.meters[segment], 1e-9), dict[int, float]()
        for junction, part, allowed in (
            (int(network.start[segment]), share, network.forward[segment]),
            (int(network.end[segment]), 1 - share, network.backward[segment]),
        ):
            if part == 0:
                goals.update(dict.fromkeys(self.graph.nodes_at(junction), 0.0))
            elif allowed and part < 1:
                for node in self.graph.nodes_at(junction, entering=segment):
                    goals[node] = min(goals.get(node, math.inf), float(part * self.segment_seconds[segment]))
        slowed = self.closures.slowed(closures, segment if 0 < share < 1 else -1)
        return _Scene(segment, along, float(off_road(spots.off)[0]), goals, closures, slowed)

    def _search(self, scene: _Scene, limit: float) -> Tree:
        return self.searcher.toward(scene.goals, scene.slowed, limit)

    def _near_tree(self, scene: _Scene) -> Tree:
        """On a large map, only as far as the search can go within a few milliseconds."""
        return self._tree(scene, self._landmarks.radius(scene.goals) if self._landmarks else math.inf)

    def _tree_reaching(self, starts: Starts, scene: _Scene) -> Tree:
        tree = self._near_tree(scene)
        return tree if (self._through(tree, starts, scene) <= tree.limit).all() else self._tree(scene, math.inf)

    def _road_seconds(self, starts: Starts, scene: _Scene, *, exact: bool) -> Floats:
        if exact or self._landmarks is None or not self.closures.minor(scene.closures):
            return self._through(self._tree_reaching(starts, scene), starts, scene)
        tree = self._near_tree(scene)
        far = (starts.seconds + self._landmarks.estimate(starts.nodes, tree, scene.goals)).min(axis=1)
        return np.asarray(np.minimum(self._through(tree, starts, scene), far))

    def _through(self, tree: Tree, starts: Starts, scene: _Scene) -> Floats:
        return np.asarray(
            np.minimum((starts.seconds + tree.seconds[starts.nodes]).min(axis=1), self._direct(starts.spots, scene))
        )

    def _ways_out(self, spots: Spots) -> tuple[Ints, Floats]:
        """For each spot, the node ahead and the node behind, and the seconds to each."""
        network, segment = self.network, spots.segment
        share = spots.along / np.maximum(network.meters[segment], 1e-9)
        parts = np.column_stack([1 - share, share])
        allowed = np.column_stack([network.forward[segment], network.backward[segment]]) & (parts < 1)
        junctions = np.column_stack([network.end[segment], network.start[segment]])
        nodes = np.where(parts == 0, junctions, self.graph.head.reshape(-1, 2)[segment])
        usable = (allowed | (parts == 0)) & (segment >= 0)[:, None]
        return nodes, np.where(usable, parts * self.segment_seconds[segment][:, None], math.inf)

    def _direct(self, spots: Spots, scene: _Scene) -> Floats:
        """Seconds along the scene's own segment, passing no junction."""
        network, segment, ahead = self.network, scene.segment, scene.along - spots.along
        whole = max(network.meters[segment], 1e-9)
        allowed = np.where(ahead > 0, network.forward[segment], network.backward[segment]) | (abs(ahead) <= _CORNER)
        usable = (spots.segment == segment) & allowed & (abs(ahead) < whole)
        return np.where(usable, abs(ahead) / whole * self.segment_seconds[segment], math.inf)

    def _enters_at_start(self, scene: _Scene, node: int) -> bool:
        network, segment = self.network, scene.segment
        if network.start[segment] == network.end[segment]:
            share = scene.along / max(network.meters[segment], 1e-9)
            return math.isclose(scene.goals[node], share * self.segment_seconds[segment], abs_tol=1e-6)
        return node in self.graph.nodes_at(int(network.start[segment]))

    def _between(self, node: int, onward: int, scene: _Scene) -> Stretch:
        graph, factors = self.graph, scene.slowed
        edges = [edge for edge in range(graph.rows[onward], graph.rows[onward + 1]) if graph.tail[edge] == node]
        edge = min(edges, key=lambda edge: self.segment_seconds[graph.arc[edge] // 2] * factors.get(edge, 1))
        segment, backward = divmod(int(graph.arc[edge]), 2)
        whole = float(self.network.meters[segment])
        return (segment, whole, 0.0) if backward else (segment, 0.0, whole)
