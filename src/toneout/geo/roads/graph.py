"""The graph that is searched.

An arc is a segment driven one way: `2 * segment` forward, `2 * segment + 1` backward. A node is a junction, except that
an arc from which some turn is banned leads to a copy of its junction that lacks those exits. So turn restrictions cost
a node each, where a graph of turns would be four times the size.
"""

from collections import defaultdict

import numpy as np
from msgspec import Struct
from msgspec.structs import replace

from toneout.geo.plane import Bools, Ints
from toneout.geo.roads.network import Network


class Graph(Struct, frozen=True, kw_only=True):
    """Edges are grouped by the node that they lead to, since searches run backward from the scene."""

    rows: Ints  # where each node's edges begin; one more entry closes the last
    tail: Ints  # the node that each edge leaves
    arc: Ints  # the arc that it drives
    head: Ints  # for each arc, the node that it leads to
    copies: dict[int, list[int]]  # a junction's copies
    banned: dict[int, list[int]]  # the segments that a copy may not enter
    main: Bools  # for each segment: on the main network, from which every other part of it can be reached

    @property
    def nodes(self) -> int:
        return len(self.rows) - 1

    def nodes_at(self, junction: int, entering: int = -1) -> list[int]:
        """A junction and its copies, less those from which this segment may not be entered."""
        return [junction, *(copy for copy in self.copies.get(junction, ()) if entering not in self.banned[copy])]

    def turned(self) -> tuple["Graph", Ints]:
        """The graph for searching forward from an origin, and each edge's number in it."""
        order = np.argsort(self.tail, kind="stable")
        rows = np.searchsorted(self.tail[order], np.arange(self.nodes + 1)).astype(np.int32)
        return replace(self, rows=rows, tail=self.head[self.arc[order]], arc=self.arc[order]), np.argsort(order)


def build_graph(network: Network, bans: Ints) -> Graph:
    tails = np.column_stack([network.start, network.end]).ravel()
    head = np.column_stack([network.end, network.start]).ravel()
    arcs = np.flatnonzero(np.column_stack([network.forward, network.backward]).ravel())
    no_entry: dict[tuple[int, int], list[int]] = defaultdict(list)
    for segment, junction, onto in bans.tolist():
        no_entry[segment, junction].append(onto)
    exits = defaultdict(list)
    for arc in arcs[np.isin(tails[arcs], bans[:, 1])].tolist():
        exits[int(tails[arc])].append(arc)
    copies, banned, added = defaultdict(list), {}, []
    for copy, ((segment, junction), onto) in enumerate(no_entry.items(), network.junctions):
        both = head[2 * segment : 2 * segment + 2]
        both[both == junction] = copy
        copies[junction].append(copy)
        banned[copy] = onto
        added += [(copy, arc) for arc in exits[junction] if arc // 2 not in onto]
    tail, arc_of = np.vstack([np.column_stack([tails[arcs], arcs]), np.array(added, np.int64).reshape(-1, 2)]).T
    order = np.argsort(head[arc_of], kind="stable")
    rows = np.searchsorted(head[arc_of[order]], np.arange(network.junctions + len(no_entry) + 1))
    return Graph(
        rows=rows.astype(np.int32),
        tail=tail[order].astype(np.int32),
        arc=arc_of[order].astype(np.int32),
        head=head,
        copies=dict(copies),
        banned=banned,
        main=_main_part(network, tails[arcs], tails[arcs ^ 1]),
    )


def components(nodes: int, tails: Ints, heads: Ints, *, strong: bool) -> Ints:
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    edges = coo_array((np.ones(len(tails)), (tails, heads)), shape=(nodes, nodes)).tocsr()
    return connected_components(edges, connection="strong" if strong else "weak")[1]


def _main_part(network: Network, tails: Ints, heads: Ints) -> Bools:
    part = components(network.junctions, tails, heads, strong=True)
    largest = np.bincount(part).argmax()
    main: Bools = (part[network.start] == largest) & (part[network.end] == largest) & network.drivable
    return main if main.any() else network.drivable
