"""Where centerlines meet. Files seldom say, so it is told from their shapes.

Lines meet where an end of one lies on another, and where two surface streets share a point. Lines that only cross do
not meet, and nor do ends to which the file gives different levels or node numbers: those are overpasses.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from toneout.geo.plane import Bools, Floats, Ints, Plane, length

GAP = 1.0  # meters between ends that were meant to touch


@dataclass
class Lines:
    """All lines' points as rows of (lat, lon), one line after another."""

    degrees: Floats
    line: Ints  # the line that each point belongs to

    @property
    def ends(self) -> Ints:
        """Each line's first and last point."""
        last = np.flatnonzero(np.diff(self.line, append=-1))
        return np.column_stack([np.append(0, last[:-1] + 1), last])


def find_junctions(lines: Lines, levels: Ints, apart: Bools) -> tuple[Lines, Ints]:
    """The lines with any points added, and each point's junction, or -1.

    `levels` has a number for each end of each line (0 is the ground). `apart` marks freeways and bridges.
    """
    plane = Plane.around(lines.degrees)
    lines = _add_touches(lines, plane, levels, apart)
    ends, meters = lines.ends, plane.meters(lines.degrees)
    level = np.zeros(len(meters), np.int64)
    level[ends] = levels
    is_end = np.zeros(len(meters), bool)
    is_end[ends] = True
    spot = _spots(meters, level)
    spot = _close_gaps(spot, meters, level, ends.ravel())
    ending = np.bincount(spot, is_end)[spot]
    on_surface = ~apart[lines.line]
    # A ramp may join a freeway in the middle, but a street that is split beneath one does not.
    joined = is_end | np.where(on_surface, np.bincount(spot, on_surface | is_end)[spot] > 1, ending == 1)
    junctions = np.full(len(meters), -1)
    junctions[joined] = np.unique(spot[joined], return_inverse=True)[1]
    return lines, junctions


def _spots(meters: Floats, level: Ints) -> Ints:
    """One number for all the points at one place and level."""
    keys = (*np.round(meters * 20).astype(np.int64).T, level)
    order = np.lexsort(keys)
    differs = np.any([np.diff(key[order], prepend=key[order[0]]) != 0 for key in keys], axis=0)
    spot = np.empty(len(meters), np.int64)
    spot[order] = np.cumsum(differs)
    return spot


def _close_gaps(spot: Ints, meters: Floats, level: Ints, ends: Ints) -> Ints:
    ends = ends[np.unique(spot[ends], return_index=True)[1]]
    points = np.asarray(shapely.points(meters[ends]))
    one, other = ends[shapely.STRtree(points).query(points, "dwithin", GAP)]
    same = level[one] == level[other]
    merged = np.arange(spot.max() + 1)
    np.minimum.at(merged, spot[one[same]], spot[other[same]])
    return merged[merged[spot]]


def _add_touches(lines: Lines, plane: Plane, levels: Ints, apart: Bools) -> Lines:
    """Give a line a point where another ends on it."""
    meters, ends = plane.meters(lines.degrees), lines.ends.ravel()
    spot = _spots(meters, np.zeros(len(meters), np.int64))
    loose = ends[(np.bincount(spot)[spot[ends]] == 1) & (levels.ravel() == 0)]
    steps = np.flatnonzero(np.diff(lines.line) == 0)
    if not len(loose):
        return lines
    tree = shapely.STRtree(np.asarray(shapely.points(meters[loose])))
    added: dict[int, tuple[int, float]] = {}
    for batch in np.array_split(steps, len(steps) // 50_000 + 1):
        shapes = np.asarray(shapely.linestrings(np.stack([meters[batch], meters[batch + 1]], axis=1)))
        touched, touching = tree.query(shapes, "dwithin", GAP)
        step, end = batch[touched], loose[touching]
        line = lines.line[step]
        to_ends = np.minimum(*(length(meters[ends[2 * line + side]] - meters[end]) for side in (0, 1)))
        keep = (line != lines.line[end]) & (to_ends > GAP) & (~apart[line] | apart[lines.line[end]])
        for at, point in zip(step[keep].tolist(), end[keep].tolist(), strict=True):
            added[point] = (at + 1, float(np.hypot(*(meters[point] - meters[at]))))
    points = sorted(added, key=added.__getitem__)
    before = np.array([added[point][0] for point in points], np.int64)
    return Lines(
        np.insert(lines.degrees, before, lines.degrees[points], axis=0),
        np.insert(lines.line, before, lines.line[before]),
    )
