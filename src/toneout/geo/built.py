"""A center's map in the form that is cached."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

from msgspec import Struct

from toneout.center.model import Place
from toneout.center.settings.map import MapSettings, each_source
from toneout.geo.cache import cached, digest
from toneout.geo.locate import Gazetteer, build_gazetteer
from toneout.geo.plane import Floats
from toneout.geo.roads import Roads, build_roads
from toneout.geo.roads.router import as_rows
from toneout.geo.sources import is_osm, recipe, source_files
from toneout.geo.zones import Outline

Progress = Callable[[str], None]


class BuiltMap(Struct, frozen=True, kw_only=True):
    key: str  # changes whenever anything here does
    roads: Roads
    gazetteer: Gazetteer
    outlines: list[Outline]
    places: tuple[Place, ...]
    hydrants: Floats  # rows of (lat, lon)
    hydrant_labels: list[str]
    addresses: int
    town: str  # the commonest
    attribution: str


def built_map(folder: Path, settings: MapSettings, progress: Progress) -> BuiltMap:
    key = digest(recipe(folder, settings), source_files(folder, settings))
    return cached(key, BuiltMap, lambda: _build(key, folder, settings, progress))


def _build(key: str, folder: Path, settings: MapSettings, progress: Progress) -> BuiltMap:
    from toneout.geo.read import read_map_files, read_outlines

    outlines = read_outlines(folder, settings)
    data = read_map_files(folder, settings, progress)
    progress("Building the road network")
    roads = build_roads(data)
    progress("Indexing names and addresses")
    towns = Counter(filter(None, (each.town for part in (data.segments, data.addresses) for each in part)))
    from_osm = any(is_osm(source.file) for source in each_source(settings.streets))
    return BuiltMap(
        key=key,
        roads=roads,
        gazetteer=build_gazetteer(data),
        outlines=outlines,
        places=data.places,
        hydrants=as_rows([point for _, point in data.hydrants]),
        hydrant_labels=[label for label, _ in data.hydrants],
        addresses=len(data.addresses),
        town=towns.most_common(1)[0][0] if towns else "",
        attribution="© OpenStreetMap contributors" if from_osm else "",
    )
