"""From closures, which are held as lines, to the edges that they close on today's map."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from toneout.core.atlas import Closure
from toneout.geo.plane import Floats, length
from toneout.geo.roads.graph import Graph
from toneout.geo.roads.network import Network
from toneout.geo.roads.search import Searcher
from toneout.geo.roads.snap import Snapper

_ON = 6.0  # meters: a redrawn street may have moved a little
_CRAWL = 3.0  # times slower
_SHORT_DETOUR = 120.0  # seconds
_MOST_TRIED = 100  # edges
_SAMPLES = np.array([0.15, 0.3, 0.45, 0.55, 0.7, 0.85])


class Closures:
    def __init__(self, network: Network, graph: Graph, snapper: Snapper, searcher: Searcher) -> None:
        self._network, self._graph, self._snapper, self._searcher = network, graph, snapper, searcher
        self._closed = lru_cache(256)(self._find)
        self.minor = lru_cache(8)(self._are_minor)

    def slowed(self, closures: Sequence[Closure], scene_segment: int = -1) -> dict[int, float]:
        """Edges, and the factor on their time.

        A closure is often for the incident in it, so units may crawl along the one that holds the scene.
        """
        slowed: dict[int, float] = {}
        for segments, edges in map(self._closed, closures):
            for edge in edges:
                slowed[edge] = max(slowed.get(edge, 1), _CRAWL if scene_segment in segments else math.inf)
        return slowed

    def _are_minor(self, closures: tuple[Closure, ...]) -> bool:
        """Whether each has a short way around, so that a far unit's time may be estimated as if they were not there."""
        graph, slowed = self._graph, self.slowed(closures)
        if len(slowed) > _MOST_TRIED:
            return False
        for _, edges in map(self._closed, closures):
            detours: dict[int, float] = {}
            for edge in edges:
                arc, usual = int(graph.arc[edge]), self._searcher.segment_seconds[graph.arc[edge] // 2]
                goals = dict.fromkeys(
                    graph.nodes_at(int((self._network.end, self._network.start)[arc % 2][arc // 2])), 0.0
                )
                around = self._searcher.toward(goals, slowed, usual + _SHORT_DETOUR).seconds[graph.tail[edge]]
                detours[arc // 2] = max(detours.get(arc // 2, 0), around - usual)
                if sum(detours.values()) > _SHORT_DETOUR:
                    return False
        return True

    def _find(self, closure: Closure) -> tuple[set[int], list[int]]:
        network, graph = self._network, self._graph
        segments = {segment for line in closure.lines if line for segment in self._under(np.array(line, np.float64))}
        junctions = {int(ends[segment]) for segment in segments for ends in (network.start, network.end)}
        nodes = (node for junction in junctions for node in graph.nodes_at(junction))
        edges = (edge for node in nodes for edge in range(graph.rows[node], graph.rows[node + 1]))
        return segments, [edge for edge in edges if graph.arc[edge] // 2 in segments]

    def _under(self, degrees: Floats) -> list[int]:
        """The segments that a line runs along. One that it only crosses lies under a single sample, or too few."""
        plane = self._network.plane
        along = np.append(0, np.cumsum(length(np.diff(plane.meters(degrees), axis=0))))
        samples = np.column_stack([np.interp(_SAMPLES * along[-1], along, axis) for axis in degrees.T])
        spots = self._snapper.snap(samples, plain=True)
        close = (spots.segment >= 0) & (spots.off <= _ON)
        segments, counts = np.unique(spots.segment[close], return_counts=True)
        # Samples beside a closed footpath fall on the streets at its ends, all at one place.
        moved = [np.ptp(spots.along[close & (spots.segment == segment)]) >= 0.08 * along[-1] for segment in segments]
        return [int(segment) for segment in segments[(counts > 1) & np.array(moved, bool)]]
