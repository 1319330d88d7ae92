"""From points to places on the streets, hundreds at a time."""

import numpy as np
from msgspec import Struct

from toneout.geo.plane import Bools, Floats, Ints, length, spread
from toneout.geo.roads.network import Network

CELL = 80.0  # meters
FARTHEST = 5000.0  # meters from the nearest street: beyond it a point is off the map
_REACHES = (1, 2, 5, 12, 28, 64)  # cells around the point, tried in turn
_ROW = 1 << 20  # more cells than go around the earth
_CUT_OFF = 50.0  # a crew would rather stop this far away on a street that it can reach


class Grid(Struct, frozen=True):
    """The straight steps of every drivable line, filed under the cells that they pass through."""

    cells: Ints  # in order
    steps: Ints  # the step's first point
    segments: Ints


class Spots(Struct, frozen=True):
    segment: Ints  # -1 for a point off the map
    along: Floats  # meters from the segment's start
    off: Floats  # meters from the street


def build_grid(network: Network) -> Grid:
    drivable = np.flatnonzero(network.drivable)
    counts = np.diff(network.first)[drivable] - 1
    steps, segments = spread(network.first[drivable], counts), np.repeat(drivable, counts)
    offsets = network.points[steps + 1] - network.points[steps]
    samples = (length(offsets) // CELL).astype(np.int64) + 1
    which = np.repeat(np.arange(len(steps)), samples)
    share = (spread(np.zeros_like(samples), samples) + 0.5) / samples[which]
    cells = _cells(network.points[steps[which]] + offsets[which] * share[:, None])
    order = np.argsort(cells, kind="stable")
    return Grid(cells[order], steps[which[order]].astype(np.int32), segments[which[order]].astype(np.int32))


def _cells(meters: Floats) -> Ints:
    row, column = np.floor(meters / CELL).astype(np.int64).T
    return np.asarray(row * _ROW + column)


class Snapper:
    def __init__(self, network: Network, grid: Grid, main: Bools) -> None:
        self._network, self._grid = network, grid
        # A house beside a freeway is not on it, so a freeway must be much the nearer to win.
        self._factor = np.where(network.limited_access(), np.float32(2.5), np.float32(1))
        self._handicap = (network.limited_access() + _CUT_OFF * ~main).astype(np.float32)

    def snap(self, degrees: Floats, *, plain: bool = False) -> Spots:
        """`plain` takes the nearest street, even a freeway or one that is cut off."""
        meters = self._network.plane.meters(degrees)
        spots = Spots(np.full(len(meters), -1), np.zeros(len(meters)), np.zeros(len(meters)))
        left = np.flatnonzero((np.abs(degrees) <= (90, 180)).all(axis=1))
        for reach in _REACHES:
            if not len(left):
                break
            size = max(1, 20_000 // reach**2)
            batches = [left[start : start + size] for start in range(0, len(left), size)]
            left = np.concatenate([self._snap_within(meters, batch, reach, spots, plain) for batch in batches])
        spots.segment[spots.off > FARTHEST] = -1
        return spots

    def _snap_within(self, meters: Floats, points: Ints, reach: int, spots: Spots, plain: bool) -> Ints:
        """Fill in the best spots within reach, and return the points for which a better one may lie beyond."""
        network, grid = self._network, self._grid
        rows = (_cells(meters[points])[:, None] + np.arange(-reach, reach + 1) * _ROW).ravel()
        begin = np.searchsorted(grid.cells, rows - reach)
        counts = np.searchsorted(grid.cells, rows + reach, "right") - begin
        filed, each = spread(begin, counts), counts.reshape(len(points), 2 * reach + 1).sum(axis=1)
        if not len(filed):
            return points
        step, segment = grid.steps[filed], grid.segments[filed]
        corner = network.points.take(step, axis=0)
        north, east = (network.points.take(step + 1, axis=0) - corner).T
        up, across = (np.repeat(meters[points], each, axis=0) - corner).T
        squared = np.maximum(north * north + east * east, 1e-12)
        share = ((up * north + across * east) / squared).clip(0, 1)
        off = np.sqrt((up - share * north) ** 2 + (across - share * east) ** 2)
        score = off if plain else off * self._factor[segment] + self._handicap[segment]
        found, starts = points[each > 0], (np.cumsum(each) - each)[each > 0]
        lowest = np.minimum.reduceat(score, starts)
        winners = np.flatnonzero(score == np.repeat(lowest, each[each > 0]))
        best = winners[np.searchsorted(winners, starts)]
        spots.segment[found] = segment[best]
        spots.along[found] = network.along[step[best]] + share[best] * np.sqrt(squared[best])
        spots.off[found] = off[best]
        return np.concatenate([points[each == 0], found[lowest > (reach - 0.5) * CELL]])
