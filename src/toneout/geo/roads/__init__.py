"""The streets as a network: snapping, routing and travel time."""

from msgspec import Struct

from toneout.geo.model import MapData
from toneout.geo.plane import Floats
from toneout.geo.roads.graph import Graph, build_graph
from toneout.geo.roads.landmarks import LARGE, Landmarks, build_landmarks
from toneout.geo.roads.network import Network, build_network
from toneout.geo.roads.snap import Grid, build_grid
from toneout.geo.roads.timing import road_seconds


class Roads(Struct, frozen=True):
    """What is cached of the streets."""

    network: Network
    graph: Graph
    grid: Grid
    seconds: Floats  # each segment's road time
    landmarks: Landmarks | None  # on a large map


def build_roads(data: MapData) -> Roads:
    network, bans = build_network(data)
    graph, seconds = build_graph(network, bans), road_seconds(network)
    landmarks = build_landmarks(network, graph, seconds) if graph.nodes > LARGE else None
    return Roads(network, graph, build_grid(network), seconds, landmarks)
