"""How long a unit needs to reach each part of the map: the search run forward."""

import math
from functools import lru_cache

import numpy as np

from toneout.center.model import Point
from toneout.core.atlas import Closure
from toneout.geo.plane import Floats, length
from toneout.geo.roads.router import Router
from toneout.geo.roads.search import Searcher
from toneout.geo.roads.stations import first_nodes

_SQUARES = 2500  # at most, about
_SMALLEST = 250.0  # meters on a side


class Reach:
    """The map as squares, each timed at the junction nearest its middle and weighed by its length of street."""

    def __init__(self, router: Router, limit: float) -> None:
        """Nothing is searched beyond `limit` seconds on the road."""
        self._router, self._limit = router, limit
        forward, self._edge = router.graph.turned()
        self._searcher = Searcher(forward, router.segment_seconds)
        self._lay_squares()
        self.seconds_from = lru_cache(1024)(self._search)

    def _lay_squares(self) -> None:
        network = self._router.network
        streets = np.flatnonzero(network.drivable & ~network.limited_access())
        streets = streets if len(streets) else np.flatnonzero(network.drivable)
        meters = network.points[np.concatenate([network.first[streets], network.first[streets + 1] - 1])]
        junctions = np.concatenate([network.start[streets], network.end[streets]])
        extent = np.ptp(np.percentile(meters, (1, 99), axis=0), axis=0)
        self.side = max(_SMALLEST, math.sqrt(extent.prod() / _SQUARES), float(np.median(network.meters[streets])))
        cells = np.floor(meters / self.side).astype(np.int64)
        _, square = np.unique(cells[:, 0] * (1 << 20) + cells[:, 1], return_inverse=True)
        off_main = np.tile(~self._router.graph.main[streets], 2)
        order = np.lexsort((length(meters - (cells + 0.5) * self.side), off_main, square))
        chosen = order[np.flatnonzero(np.diff(square[order], prepend=-1))]
        self.corners: Floats = cells[chosen] * self.side  # south-west, in meters
        street = np.bincount(square, np.tile(network.meters[streets], 2))
        self.shares: Floats = street / max(street.sum(), 1e-9)
        self._junctions = junctions[chosen]

    def _search(self, origin: Point, closures: tuple[Closure, ...]) -> Floats:
        """Travel seconds to each square; infinite beyond the limit."""
        router = self._router
        starts = router.starts((origin,))
        first = first_nodes(starts.nodes[0], starts.seconds[0])
        slowed = {int(self._edge[edge]): factor for edge, factor in router.closures.slowed(closures).items()}
        road = self._searcher.toward(first, slowed, self._limit).seconds
        for junction, copies in router.graph.copies.items():
            road[junction] = road[[junction, *copies]].min()
        road = np.where(road[self._junctions] <= self._limit, road[self._junctions], math.inf)
        return router.timing.run_seconds(road, starts.extra, starts.off)
