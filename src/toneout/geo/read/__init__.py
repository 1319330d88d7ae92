"""Reading the files that a center's [map] table names."""

from collections.abc import Callable, Iterator
from pathlib import Path

from msgspec.structs import replace

from toneout.center.model import Center
from toneout.center.settings.map import MapSettings, Sources, each_source
from toneout.errors import ToneoutError
from toneout.geo.model import MapData
from toneout.geo.read import fields, points
from toneout.geo.read.centerlines import read_centerlines
from toneout.geo.read.formats import open_layer
from toneout.geo.read.layer import Layer, Vocabulary
from toneout.geo.read.zones import read_zones
from toneout.geo.sources import is_osm, zone_sources
from toneout.geo.zones import Outline

Progress = Callable[[str], None]


def read_map(center: Center) -> MapData:
    return read_map_files(center.folder, center.settings.map)


def read_map_files(folder: Path, settings: MapSettings, progress: Progress = lambda _: None) -> MapData:
    def layers(kind: str, vocabulary: Vocabulary) -> Iterator[Layer]:
        return _layers(folder, getattr(settings, kind), kind, vocabulary, progress)

    data = _read_streets(folder, settings, progress)
    addresses, places = list(data.addresses), list(data.places)
    hydrants, markers = list(data.hydrants), list(data.markers)
    for layer in layers("addresses", fields.ADDRESSES):
        addresses += points.read_addresses(layer)
        places += points.read_landmarks(layer)
    for layer in layers("places", fields.PLACES):
        places += points.read_places(layer)
    for layer in layers("hydrants", fields.HYDRANTS):
        hydrants += points.read_hydrants(layer)
    for layer in layers("mileposts", fields.MILEPOSTS):
        markers += points.read_mileposts(layer)
    if settings.turns:
        from toneout.geo.read.turns import read_turns

        data = replace(data, banned_turns=(*data.banned_turns, *read_turns(folder / settings.turns, data.segments)))
    return replace(
        data, addresses=tuple(addresses), places=tuple(places), hydrants=tuple(hydrants), markers=tuple(markers)
    )


def read_outlines(folder: Path, settings: MapSettings) -> list[Outline]:
    layers = _layers(folder, zone_sources(folder, settings), "zones", fields.ZONES, lambda _: None)
    return [outline for layer in layers for outline in read_zones(layer)]


def _read_streets(folder: Path, settings: MapSettings, progress: Progress) -> MapData:
    sources = each_source(settings.streets)
    if not sources:
        raise ToneoutError(f'{folder / "center.toml"} names no map. Under [map], add streets = "FILE".')
    if not any(is_osm(source.file) for source in sources):
        layers = list(_layers(folder, settings.streets, "streets", fields.STREETS, progress))
        progress("Joining the streets")
        data = MapData(tuple(read_centerlines(layers, settings.road_classes)))
    elif len(sources) == 1:
        from toneout.geo.read.osm import read_osm

        progress(f"Reading {Path(sources[0].file).name}")
        data = read_osm(folder / sources[0].file)
    else:
        raise ToneoutError(f"{folder / 'center.toml'}: an OpenStreetMap extract must be the only file of streets.")
    if not any(segment.drivable for segment in data.segments):
        raise ToneoutError(f"{sources[0].file} has no street that can be driven.")
    return data


def _layers(folder: Path, sources: Sources, kind: str, vocabulary: Vocabulary, progress: Progress) -> Iterator[Layer]:
    for source in each_source(sources):
        progress(f"Reading {Path(source.file).name}")
        yield open_layer(folder, source, kind, vocabulary)
