"""Adding an agency's file to a center that exists. The center is changed only if it would still open."""

import filecmp
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import shapely
import tomlkit
from msgspec.structs import replace

from toneout.center import editing
from toneout.center.editing import TableFile
from toneout.center.findings import Findings
from toneout.center.load import Reading, load_center
from toneout.center.model import Center, Station
from toneout.center.settings.map import MapSettings, Source, each_source
from toneout.center.stations import read_stations
from toneout.center.text import MEGABYTE, read_text
from toneout.errors import ToneoutError
from toneout.founding import starters
from toneout.founding.agency_files import MAP_FOLDER, MapKind, Tally, as_setting, copy_in, read_station_file, tally
from toneout.geo.built import BuiltMap, Progress, built_map
from toneout.geo.roads.snap import FARTHEST
from toneout.geo.sources import zone_sources
from toneout.opening import street_atlas, world_of


def add_map_file(folder: Path, kind: MapKind, source: Source, progress: Progress) -> list[str]:
    """A file with the name of one already there replaces it. Returns what to tell the user."""
    settings, path = load_center(folder).settings.map, Path(source.file).absolute()
    if reason := editing.why_read_only(folder, "center.toml"):
        raise ToneoutError(reason)
    progress(f"Checking {path.name}")
    found = None if kind == "streets" else tally(kind, source)
    before = each_source(zone_sources(folder, settings) if kind == "zones" else getattr(settings, kind))
    kept = [each for each in before if (Path(each.file).name, each.layer) != (path.name, source.layer)]
    built = built_map(folder, _with(settings, kind, [*kept, replace(source, file=str(path))]), progress)
    _refuse_a_namesake(settings, kind, path, folder)
    try:
        inside = path.resolve().is_relative_to(folder.resolve())
        own = (
            replace(source, file=path.resolve().relative_to(folder.resolve()).as_posix())
            if inside
            else _copy(source, folder)
        )
    except OSError as error:
        raise ToneoutError(f"{path.name} cannot be copied into {folder} ({error.strerror}).") from error
    document = tomlkit.parse(read_text(folder / "center.toml", MEGABYTE))
    listed = tomlkit.array()
    listed.extend(map(as_setting, [*kept, own]))
    document["map"][kind] = listed.multiline(len(listed) > 1)
    editing.write(folder, TableFile("center", "center.toml", tomlkit.dumps(document).encode()))
    if found is None:
        return [f"The map now has {len(built.roads.network.meters):,} street segments."]
    return _report(kind, found, built)


def _with(settings: MapSettings, kind: MapKind, sources: Sequence[Source]) -> MapSettings:
    return replace(settings, **{kind: tuple(sources)})


def _refuse_a_namesake(settings: MapSettings, kind: MapKind, path: Path, folder: Path) -> None:
    """GIS portals name every download alike, and hydrants must not overwrite the addresses."""
    target = f"{MAP_FOLDER}/{path.name}"
    for other in ("streets", "addresses", "hydrants", "places", "mileposts", "zones"):
        taken = other != kind and any(each.file == target for each in each_source(getattr(settings, other)))
        if taken and not (path.is_file() and filecmp.cmp(path, folder / target, shallow=False)):
            raise ToneoutError(f"The center's {other} are in a different file named {path.name}. Rename the new one.")


def _copy(source: Source, folder: Path) -> Source:
    """By way of a scratch folder, so that a full disk does not leave half of the file that it replaces."""
    with tempfile.TemporaryDirectory(prefix=".add-", dir=folder) as scratch:
        own = copy_in(source, Path(scratch))
        (folder / MAP_FOLDER).mkdir(exist_ok=True)
        for file in (Path(scratch) / MAP_FOLDER).iterdir():
            if file.is_dir():
                shutil.rmtree(folder / MAP_FOLDER / file.name, ignore_errors=True)
            file.replace(folder / MAP_FOLDER / file.name)
    return own


def _report(kind: MapKind, found: Tally, built: BuiltMap) -> list[str]:
    lines = [f"Added {found.read:,} {kind} from {found.layer.file}."]
    if unused := len(found.layer) - found.read:
        lacking = "a house number, a street or a position" if kind == "addresses" else "a position or a name"
        lines.append(f"Left out {unused:,} of its {len(found.layer):,} rows, which lack {lacking}.")
    network = built.roads.network
    corners = network.plane.degrees(np.array([network.points.min(0) - FARTHEST, network.points.max(0) + FARTHEST]))
    shapes = found.layer.shapes
    if far := int(
        (~shapely.intersects(shapes, shapely.box(*corners[:, ::-1].ravel())) & ~shapely.is_missing(shapes)).sum()
    ):
        lines.append(f"Warning: {far:,} of its rows are far from the center's streets. Is it the right file and --crs?")
    return lines


def add_stations(folder: Path, source: Source, progress: Progress) -> list[str]:
    """They replace untouched starters, and the starter units move with them. Otherwise they are merged in by id."""
    center, stations = load_center(folder), read_station_file(source, progress)
    if _untouched(center):
        tables = [starters.stations_table(stations), *starters.roster_tables(stations)]
        lines = [
            f"Replaced the starter stations with {len(stations)} from {Path(source.file).name}, with starter units."
        ]
    else:
        tables = [_merged(editing.table_file(folder, "stations"), stations)]
        lines = [f"Added or updated {len(stations)} stations from {Path(source.file).name}."]
    world = world_of(Reading(folder, {table.stem: table.table() for table in tables}).center(), progress)
    for table in tables:
        editing.write(folder, table)
    atlas = street_atlas(world)
    if lost := [s.id for s in world.center.stations.values() if not s.point or atlas.meters_off(s.point) is None]:
        lines.append(f"Warning: {len(lost)} stations are not on the center's map. `toneout check` names them.")
    return lines


def _untouched(center: Center) -> bool:
    stations = list(center.stations.values())
    now = {stem: editing.table_file(center.folder, stem) for stem in ("stations", "units", "natures")}
    as_made = [starters.stations_table(stations, note) for note in (starters.MARK, starters.FROM_MAP)]
    return now["stations"] in as_made and [now["units"], now["natures"]] == starters.roster_tables(stations)


def _merged(file: TableFile, stations: Sequence[Station]) -> TableFile:
    for station in stations:
        known = read_stations(file.table(), Findings())
        same = known.find(station.id)
        lat, lon = map(str, station.point or ("", ""))
        values = {"lat": lat, "lon": lon} | ({"address": station.address} if station.address else {})
        if same is None:
            values |= {"station": station.id, "name": station.name}
        file, _ = editing.with_row(file, known.rows[same].number if same else None, values)
    return file
