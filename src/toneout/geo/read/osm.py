"""Streets, addresses, places, exits and hydrants from an OpenStreetMap extract."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import groupby, pairwise
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

import osmium
from msgspec.structs import replace

from toneout.center.model import Place, Point
from toneout.errors import ToneoutError
from toneout.geo.model import AddressPoint, MapData, Marker, Segment
from toneout.geo.read import osm_tags
from toneout.geo.read.osm_tags import Tags

_STEPS = {"odd": 2, "even": 2, "all": 1}
_LONGEST_RANGE = 2000  # house numbers


class _Way(NamedTuple):
    id: int
    street: Segment
    nodes: tuple[int, ...]
    line: tuple[Point, ...]


class _Restriction(NamedTuple):
    only: bool
    source: int  # ways
    targets: list[int]
    via: int  # a node


def read_osm(path: Path) -> MapData:
    """A pass for each kind of thing, since a download from Overpass may have its ways before their nodes."""
    suffix = path.suffix.lower()
    file = osmium.io.File(str(path), f"osm{suffix}" if suffix in (".pbf", ".gz", ".bz2") else "osm")
    extract, locations = _Extract(file), osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
    locations.ignore_errors()
    try:
        for relation in osmium.FileProcessor(file, osmium.osm.RELATION):
            extract.take_relation(relation)
        nodes = osmium.FileProcessor(file, osmium.osm.NODE).with_filter(locations)
        for node in nodes.with_filter(osmium.filter.EmptyTagFilter()):
            extract.take_node(node)
        for way in osmium.FileProcessor(file, osmium.osm.WAY).with_filter(locations):
            extract.take_way(way)
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise ToneoutError(f"{path.name} cannot be read as an OpenStreetMap extract: {error}") from error
    return extract.map_data()


class _Extract:
    def __init__(self, file: osmium.io.File) -> None:
        self.file = file
        self.ways: list[_Way] = []
        self.addresses: list[AddressPoint] = []
        self.numbered: dict[int, AddressPoint] = {}  # by node, for the ways that interpolate between them
        self.places: list[Place] = []
        self.hydrants: list[tuple[str, Point]] = []
        self.markers: dict[int, Marker] = {}
        self.barriers: set[int] = set()
        self.restrictions: list[_Restriction] = []
        self.outlined: dict[int, list[Tags]] = defaultdict(list)  # a way, and the places whose outline it begins

    @cached_property
    def drawn(self) -> dict[int, Point]:
        """Nodes added in an editor and never uploaded. Their ids are negative, and osmium keeps no place for those."""
        nodes: Iterable[Any] = osmium.FileProcessor(self.file, osmium.osm.NODE)
        return {node.id: Point(node.lat, node.lon) for node in nodes if node.id < 0 and node.location.valid()}

    def _point(self, node: Any) -> Point | None:
        if node.ref < 0:
            return self.drawn.get(node.ref)
        return Point(node.lat, node.lon) if node.location.valid() else None

    def take_relation(self, relation: Any) -> None:
        tags = dict(relation.tags)

        def members(kind: str, role: str) -> list[int]:
            return [member.ref for member in relation.members if (member.type, member.role) == (kind, role)]

        if (kind := osm_tags.restriction(tags)) and (via := members("n", "via")):
            targets = members("w", "to")
            self.restrictions += [_Restriction(kind == "only", way, targets, via[0]) for way in members("w", "from")]
        elif tags.get("type") == "multipolygon" and (outer := members("w", "outer")):
            self.outlined[outer[0]].append(tags)

    def take_node(self, node: Any) -> None:
        if not node.location.valid():
            return
        tags, point = dict(node.tags), Point(node.lat, node.lon)
        if self._take_site(tags, point):
            self.numbered[node.id] = self.addresses[-1]
        if tags.get("emergency") == "fire_hydrant":
            self.hydrants.append((tags.get("ref", ""), point))
        if osm_tags.blocks_the_way(tags):
            self.barriers.add(node.id)
        if tags.get("highway") == "motorway_junction":
            name = tags.get("name") or tags.get("exit_to", "")
            if tags.get("ref"):
                self.markers[node.id] = Marker("exit", tags["ref"], (), point, name)
        elif tags.get("highway") == "milestone" and (miles := re.match(r"[0-9.]+", tags.get("distance", ""))):
            self.markers[node.id] = Marker("milepost", miles[0], tuple(filter(None, [tags.get("ref")])), point)

    def take_way(self, way: Any) -> None:
        tags = dict(way.tags)
        street = osm_tags.street(tags)
        sites = [] if street else [tags, *self.outlined.get(way.id, ())]
        sites = [site for site in sites if "addr:housenumber" in site or osm_tags.place_kind(site)]
        if "addr:interpolation" in tags:
            self._interpolate([node.ref for node in way.nodes], _STEPS.get(tags["addr:interpolation"], 0))
        if not (street or sites):
            return
        # An extract may cut a way at its edge, and so lack some of its nodes.
        nodes = [(node.ref, self._point(node)) for node in way.nodes]
        runs = [list(run) for known, run in groupby(nodes, lambda node: node[1] is not None) if known]
        for run in runs if street else runs[:1]:
            ids, line = zip(*(node for node, _ in groupby(run)), strict=True)
            if street and len(line) > 1:
                self.ways.append(_Way(way.id, street, ids, line))
            for site in sites:
                self._take_site(site, Point(*(round(fmean(axis), 7) for axis in zip(*set(line), strict=True))))

    def _take_site(self, tags: Tags, point: Point) -> bool:
        """Whether it has an address."""
        self.places += osm_tags.places(tags, point)
        numbers = re.findall(r"[^;, ][^;,]*", tags.get("addr:housenumber", "")) if "addr:street" in tags else []
        self.addresses += [
            AddressPoint(n.strip(), tags["addr:street"], point, tags.get("addr:city", "")) for n in numbers
        ]
        return bool(numbers)

    def _interpolate(self, nodes: list[int], step: int) -> None:
        ends = [self.numbered[node] for node in nodes if node in self.numbered]
        for pair in pairwise(end for end in ends if end.number.isdecimal()):
            low, high = sorted(pair, key=lambda end: int(end.number))
            span = int(high.number) - int(low.number)
            for offset in range(step, span, step) if step and span <= _LONGEST_RANGE else ():
                point = Point(*(a + (b - a) * offset / span for a, b in zip(low.point, high.point, strict=True)))
                self.addresses.append(replace(low, number=str(int(low.number) + offset), point=point))

    def map_data(self) -> MapData:
        uses = Counter(node for way in self.ways for node in way.nodes)
        segments: list[Segment] = []
        way_of: list[int] = []
        for way in self.ways:
            last = len(way.nodes) - 1
            cuts = [
                at for at, node in enumerate(way.nodes) if at in (0, last) or uses[node] > 1 or node in self.barriers
            ]
            for begin, end in pairwise(cuts):
                start, stop = (self._junction(way.nodes[at], len(segments), at == end) for at in (begin, end))
                segments.append(replace(way.street, line=way.line[begin : end + 1], start=start, end=stop))
                way_of.append(way.id)
        return MapData(
            segments=tuple(segments),
            addresses=tuple(self.addresses),
            markers=tuple(self._markers_with_roads()),
            places=tuple(_distinct(self.places)),
            hydrants=tuple(self.hydrants),
            banned_turns=tuple(self._banned_turns(segments, way_of)),
        )

    def _junction(self, node: int, segment: int, at_end: bool) -> int:
        """Each side of a barrier is a dead end of its own."""
        return -(1 << 40) - 2 * segment - at_end if node in self.barriers else node

    def _markers_with_roads(self) -> Iterator[Marker]:
        roads: dict[int, list[str]] = defaultdict(list)
        for way in self.ways:
            for node in self.markers.keys() & way.nodes if way.street.road_class != "ramp" else ():
                roads[node] += filter(None, (*way.street.aliases, way.street.name))
        for node, marker in self.markers.items():
            for number in marker.number.split(";"):
                yield replace(marker, number=number.strip(), roads=tuple(dict.fromkeys((*marker.roads, *roads[node]))))

    def _banned_turns(self, segments: list[Segment], way_of: list[int]) -> Iterator[tuple[int, int, int]]:
        meeting: dict[int, list[int]] = {restriction.via: [] for restriction in self.restrictions}
        for index, segment in enumerate(segments):
            for node in meeting.keys() & {segment.start, segment.end}:
                meeting[node].append(index)
        for only, source, targets, via in self.restrictions:
            named = [index for index in meeting[via] if way_of[index] in targets]
            for entering in (index for index in meeting[via] if named and way_of[index] == source):
                onto = [entering] if targets == [source] and not only else named  # a U-turn
                yield from ((entering, via, index) for index in meeting[via] if (index in onto) != only)


def _distinct(places: list[Place]) -> Iterator[Place]:
    """A place is often drawn twice: as a point, and as its building or grounds."""
    seen: dict[str, list[Point]] = defaultdict(list)
    for place in sorted(places, key=lambda place: (place.kind not in ("hospital", "fire_station"), not place.address)):
        if place.point and all(place.point.meters_to(other) > 150 for other in seen[place.name]):
            seen[place.name].append(place.point)
            yield place
