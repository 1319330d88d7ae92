"""Streets that no unit can drive to."""

import numpy as np
from msgspec import Struct

from toneout.center.model import Point
from toneout.geo.roads.graph import components
from toneout.geo.roads.network import Network


class Island(Struct, frozen=True, kw_only=True):
    streets: tuple[str, ...]  # those with names
    point: Point
    segments: int
    meters: float


def islands(network: Network) -> list[Island]:
    """The parts that touch the largest one nowhere, longest first."""
    drivable = np.flatnonzero(network.drivable)
    start = network.start[drivable]
    part = components(network.junctions, start, network.end[drivable], strong=False)[start]
    order = np.argsort(part, kind="stable")
    parts = np.split(drivable[order], np.flatnonzero(np.diff(part[order])) + 1)
    parts.sort(key=lambda segments: -network.meters[segments].sum())
    return [
        Island(
            streets=tuple(filter(None, dict.fromkeys(network.names[name] for name in network.name[segments]))),
            point=Point(*network.plane.degrees(network.line(segments[0])[0]).round(6).tolist()),
            segments=len(segments),
            meters=float(network.meters[segments].sum()),
        )
        for segments in parts[1:]
    ]
