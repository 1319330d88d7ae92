"""The map's layers as GeoJSON, for the screens."""

import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

import msgspec
import numpy as np
import shapely

from toneout.center.model import Center, Point
from toneout.geo.atlas import StreetAtlas
from toneout.geo.locate.names import street_label
from toneout.geo.plane import Floats, Ints, Plane, spread
from toneout.geo.roads.network import CLASSES, Network
from toneout.geo.roads.reach import Reach

Feature = dict[str, Any]
_BATCH = 2000  # lines at a time, so that drawing a county takes little memory and lets commands through


def collection(features: Iterable[Feature]) -> Iterator[bytes]:
    yield b'{"type":"FeatureCollection","features":['
    for index, feature in enumerate(features):
        yield b"," * bool(index) + msgspec.json.encode(feature)
    yield b"]}"


def _feature(kind: str, coordinates: object, /, **properties: object) -> Feature:
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def _at(point: Point, **properties: object) -> Feature:
    return _feature("Point", (round(point.lon, 6), round(point.lat, 6)), **properties)


def _lon_lat(plane: Plane, meters: Floats) -> Floats:
    return plane.degrees(meters)[..., ::-1].round(6)


def streets(atlas: StreetAtlas, _: Center) -> Iterator[Feature]:
    """A street's segments are joined into long lines, which are smaller to send and have room for a label."""
    network = atlas.router.network
    labels = [street_label(name) for name in network.names]
    oneway = network.forward != network.backward
    kinds = (network.name.astype(np.int64) * len(CLASSES) + network.road_class) * 2 + oneway
    order = np.argsort(kinds, kind="stable")
    for batch in np.array_split(order, len(order) // _BATCH + 1):
        first, group = np.unique(kinds[batch], return_index=True, return_inverse=True)[1:]
        grouped = shapely.multilinestrings(_lines(network, batch), indices=group)
        joined = np.where(oneway[batch[first]], shapely.line_merge(grouped, directed=True), shapely.line_merge(grouped))
        lines, which = shapely.get_parts(joined, return_index=True)
        for line, segment in zip(shapely.simplify(lines, 2e-6), batch[first][which], strict=True):
            yield _feature(
                "LineString",
                shapely.get_coordinates(line).tolist(),
                name=labels[network.name[segment]],
                oneway=bool(oneway[segment]),
                **{"class": CLASSES[network.road_class[segment]]},
            )


def _lines(network: Network, segments: Ints) -> Any:
    """One-way streets are drawn the way that they run."""
    counts = network.first[segments + 1] - network.first[segments]
    points = _lon_lat(network.plane, network.points[spread(network.first[segments], counts)])
    lines = np.asarray(shapely.linestrings(points, indices=np.repeat(np.arange(len(segments)), counts)))
    return np.where(network.backward[segments] & ~network.forward[segments], shapely.reverse(lines), lines)


def zones(atlas: StreetAtlas, _: Center) -> Iterator[Feature]:
    for zone, shape in zip(atlas.zones.zones, atlas.zones.shapes, strict=True):
        geometry = json.loads(shapely.to_geojson(shape))
        yield _feature(geometry["type"], geometry["coordinates"], id=zone.id, area=zone.area, run_map=zone.run_map)


def places(atlas: StreetAtlas, center: Center) -> Iterator[Feature]:
    """Names only: a premise hazard is shown with its incident, to those who are going."""
    own = {place.name for place in center.places}
    for place in (*center.places, *(place for place in atlas.built.places if place.name not in own)):
        point = place.point
        if place.name and point is None and (match := atlas.locate(place.address)).sure:
            point = match.candidates[0].point
        if place.name and point:
            yield _at(point, name=place.name, kind=place.kind)


def hydrants(atlas: StreetAtlas, _: Center) -> Iterator[Feature]:
    for label, row in zip(atlas.built.hydrant_labels, atlas.built.hydrants.tolist(), strict=True):
        yield _at(Point(*row), label=label)


def stations(_: StreetAtlas, center: Center) -> Iterator[Feature]:
    return (_at(each.point, id=each.id, name=each.name) for each in center.stations.values() if each.point)


def squares(plane: Plane, reach: Reach, seconds: Floats) -> Iterator[Feature]:
    ring = np.array([(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)]) * reach.side
    for outline, time in zip(_lon_lat(plane, reach.corners[:, None] + ring).tolist(), seconds.tolist(), strict=True):
        yield _feature("Polygon", [outline], seconds=round(time) if time < math.inf else None)


LAYERS = {layer.__name__: layer for layer in (streets, zones, places, hydrants, stations)}
