"""Road times from each station to every node, so that a call whose units are all in quarters needs no search."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from toneout.center.model import Point
from toneout.geo.plane import Floats, Ints
from toneout.geo.roads.graph import Graph
from toneout.geo.roads.search import Searcher

MOST_CELLS = 2_000_000  # nodes times stations: 16 MB, and a third of a second at start-up


def first_nodes(nodes: Ints, seconds: Floats) -> dict[int, float]:
    """Where a search forward from one origin begins. On a loop, the nodes ahead and behind are the same."""
    first: dict[int, float] = {}
    for node, time in zip(nodes.tolist(), seconds.tolist(), strict=True):
        first[node] = min(time, first.get(node, math.inf))
    return first


class StationTimes:
    def __init__(
        self, graph: Graph, segment_seconds: Floats, points: Sequence[Point], nodes: Ints, seconds: Floats
    ) -> None:
        """`nodes` and `seconds` are how each point gets onto the graph."""
        searcher = Searcher(graph.turned()[0], segment_seconds)
        self._columns = {point: column for column, point in enumerate(points)}
        self._table = np.column_stack(
            [searcher.toward(first_nodes(*way), {}).seconds for way in zip(nodes, seconds, strict=True)]
        )

    def columns(self, origins: Sequence[Point]) -> Ints | None:
        """None unless every origin is a station."""
        try:
            return np.array([self._columns[origin] for origin in origins], np.int64)
        except KeyError:
            return None

    def toward(self, goals: Mapping[int, float]) -> Floats:
        """From each station, with every road open."""
        remaining = np.array(list(goals.values()))[:, None]
        return np.asarray((self._table[list(goals)] + remaining).min(axis=0, initial=math.inf))
