"""Dijkstra's search, backward from a scene: one search times every unit."""

import heapq
import math
import threading
from collections.abc import Mapping
from typing import Any

import numpy as np
from msgspec import Struct

from toneout.geo.plane import Floats, Ints
from toneout.geo.roads.graph import Graph

_SMALL = 1500  # nodes: below this, plain Python answers within a millisecond or two, and SciPy takes 0.4 s to import


class Tree(Struct, frozen=True):
    seconds: Floats  # from each node to the goal; infinite where not reached
    onward: Ints  # the next node on the way; not a node where the goal is next
    limit: float


class Searcher:
    def __init__(self, graph: Graph, segment_seconds: Floats) -> None:
        self._graph, self.segment_seconds = graph, segment_seconds
        self._weights = segment_seconds[graph.arc // 2]
        self._lock = threading.Lock()
        self._matrix: Any = None

    def toward(self, goals: Mapping[int, float], slowed: Mapping[int, float], limit: float = math.inf) -> Tree:
        """`goals` are nodes with the seconds that remain from each. `slowed` are edges, and factors on their time."""
        edges, factors = np.fromiter(slowed, np.int64), np.fromiter(slowed.values(), np.float64)
        with self._lock:
            if self._graph.nodes >= _SMALL and self._matrix is None:
                self._build_matrix()
            usual = self._weights[edges]
            self._weights[edges] = usual * factors
            try:
                return self._in_python(goals) if self._matrix is None else self._in_scipy(goals, limit)
            finally:
                self._weights[edges] = usual

    def _build_matrix(self) -> None:
        """With one more node, whose edges are pointed at the goals of each search."""
        from scipy.sparse import csr_array

        graph = self._graph
        slots = 2 + 2 * max(map(len, graph.copies.values()), default=0)
        weights = np.append(self._weights, np.full(slots, math.inf))
        tails = np.append(graph.tail, np.zeros(slots, np.int32))
        rows = np.append(graph.rows, len(tails)).astype(np.int32)
        self._matrix = csr_array((weights, tails, rows), shape=(graph.nodes + 1, graph.nodes + 1))
        self._weights = self._matrix.data

    def _in_scipy(self, goals: Mapping[int, float], limit: float) -> Tree:
        from scipy.sparse.csgraph import dijkstra

        slots = slice(len(self._graph.tail), len(self._graph.tail) + len(goals))
        self._weights[slots.start :] = math.inf
        self._weights[slots] = list(goals.values())
        self._matrix.indices[slots] = list(goals)
        seconds, onward = dijkstra(self._matrix, True, [self._graph.nodes], True, limit=limit)
        return Tree(seconds[0], onward[0], limit)

    def _in_python(self, goals: Mapping[int, float]) -> Tree:
        rows, tails, weights = self._graph.rows.tolist(), self._graph.tail.tolist(), self._weights.tolist()
        seconds, onward = [math.inf] * self._graph.nodes, [-1] * self._graph.nodes
        queue = sorted((time, node, -1) for node, time in goals.items())
        while queue:
            time, node, via = heapq.heappop(queue)
            if time < seconds[node]:
                seconds[node], onward[node] = time, via
                for edge in range(rows[node], rows[node + 1]):
                    if time + weights[edge] < seconds[tails[edge]]:
                        heapq.heappush(queue, (time + weights[edge], tails[edge], node))
        return Tree(np.array(seconds), np.array(onward), math.inf)
