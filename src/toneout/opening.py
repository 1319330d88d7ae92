"""Opening a center: its folder read, its map built or taken from the cache."""

from pathlib import Path

from msgspec.structs import replace

from toneout.center.load import load_center
from toneout.center.model import Center, Station
from toneout.core.world import World
from toneout.geo.atlas import StreetAtlas
from toneout.geo.built import Progress, built_map
from toneout.geo.roads.router import Router
from toneout.geo.roads.timing import read_timing


def _quietly(_: str) -> None:
    pass


def open_world(folder: Path, progress: Progress = _quietly) -> World:
    """`progress` is told of each slow step, of which a cached map has none."""
    return world_of(load_center(folder), progress)


def world_of(center: Center, progress: Progress = _quietly) -> World:
    """A station whose address is not surely found stays without a point, for `toneout check` to report."""
    return _world(center, open_atlas(center, progress))


def with_center(world: World, center: Center) -> World:
    """An edited center on the map that is already in memory, unless its [map] table has changed too."""
    if center.settings.map != world.center.settings.map:
        return world_of(center)
    atlas = street_atlas(world)
    return _world(center, StreetAtlas(atlas.built, atlas.router, center))


def _world(center: Center, atlas: StreetAtlas) -> World:
    stations = {name: _located(station, atlas) for name, station in center.stations.items()}
    return World(center=replace(center, stations=stations), atlas=atlas)


def open_atlas(center: Center, progress: Progress = _quietly) -> StreetAtlas:
    timing = read_timing(center.folder)
    built = built_map(center.folder, center.settings.map, progress)
    return StreetAtlas(built, Router(built.roads, timing), center)


def street_atlas(world: World) -> StreetAtlas:
    """For screens and tools, which need more of the map than the core asks of it."""
    assert isinstance(world.atlas, StreetAtlas)
    return world.atlas


def _located(station: Station, atlas: StreetAtlas) -> Station:
    if station.point is not None:
        return station
    match = atlas.locate(station.address)
    return replace(station, point=match.candidates[0].point) if match.sure else station
