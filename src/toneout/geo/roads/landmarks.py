"""Times for the far units on a large map.

A search of a whole county takes 50 ms. So it stops after some thousands of junctions, and the units beyond are timed
from a table of every node's time to a few landmarks. Each of those is given a time beyond the search's edge, so none
can outrank a unit that was timed exactly.
"""

import math
from collections.abc import Mapping

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from toneout.geo.plane import Floats, Ints
from toneout.geo.roads.graph import Graph
from toneout.geo.roads.network import Network
from toneout.geo.roads.search import Searcher, Tree

LARGE = 40_000  # nodes
_COUNT = 64
_SEARCHED = 16_000  # nodes, about
_NO_WAY = 65_535


class Landmarks(Struct, frozen=True):
    nodes: Ints
    seconds: NDArray[np.uint16]  # from each node (rows) to each landmark

    def radius(self, goals: Mapping[int, float]) -> float:
        """Seconds within which about the wanted number of nodes lie, judged by the landmarks that do."""
        nearest = np.sort(self.seconds[next(iter(goals))])
        wanted = min(_COUNT, max(2, round(_COUNT * _SEARCHED / len(self.seconds)))) - 1
        return float(nearest[wanted]) + max(goals.values()) if nearest[wanted] < _NO_WAY else math.inf

    def estimate(self, nodes: Ints, tree: Tree, goals: Mapping[int, float]) -> Floats:
        """Between two bounds: by way of a landmark near the scene, and by how much farther from one behind it."""
        if tree.limit == math.inf:
            return np.full(nodes.shape, math.inf)
        seconds = self.seconds[nodes].astype(np.float32)
        goal = min(goals, key=goals.__getitem__)
        at_most = (seconds + tree.seconds[self.nodes].astype(np.float32)).min(axis=-1)
        at_least = (seconds - self.seconds[goal]).max(axis=-1) + goals[goal]
        between = np.where(at_most < math.inf, (at_least + at_most) / 2, at_least)
        return np.where(seconds[..., 0] < _NO_WAY, np.maximum(between, tree.limit + 1), math.inf)


def build_landmarks(network: Network, graph: Graph, segment_seconds: Floats) -> Landmarks:
    """Each is as far as can be from those before it, which spreads them over the map and around its edge."""
    searcher = Searcher(graph, segment_seconds)
    candidates = np.unique(network.start[graph.main])
    nodes, table = [int(candidates[0])], np.empty((graph.nodes, _COUNT), np.uint16)
    nearest = np.full(len(candidates), math.inf)
    for column in range(_COUNT):
        seconds = searcher.toward(dict.fromkeys(graph.nodes_at(nodes[-1]), 0.0), {}).seconds[: graph.nodes]
        table[:, column] = np.minimum(seconds, _NO_WAY).round()
        nearest = np.minimum(nearest, seconds[candidates])
        nodes.append(int(candidates[nearest.argmax()]))
    return Landmarks(np.array(nodes[:_COUNT]), table)
