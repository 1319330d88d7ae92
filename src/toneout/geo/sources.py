"""Which files a center's map is made from."""

from pathlib import Path

from msgspec.structs import replace

from toneout.center.settings.map import MapSettings, Source, Sources, each_source

_SIDECARS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


def is_osm(file: str) -> bool:
    return file.lower().endswith((".pbf", ".osm", ".osm.bz2", ".osm.gz", ".xml"))


def zone_sources(folder: Path, settings: MapSettings) -> Sources:
    return settings.zones or ("zones.geojson" if (folder / "zones.geojson").exists() else ())


def files_of(path: Path) -> list[Path]:
    """A shapefile is several files, a geodatabase is a folder, and an open GeoPackage has a log beside it."""
    if path.is_dir():
        return sorted(file for file in path.iterdir() if file.is_file() and file.suffix != ".lock")
    if path.suffix.lower() == ".shp" and path.exists():
        return sorted(f for f in path.parent.iterdir() if f.stem == path.stem and f.suffix.lower() in _SIDECARS)
    log = path.with_name(f"{path.name}-wal")
    return [path, log] if log.exists() else [path]


def _by_kind(folder: Path, settings: MapSettings) -> list[list[Source]]:
    kinds = (settings.streets, settings.addresses, settings.hydrants, settings.places, settings.mileposts)
    return [each_source(kind) for kind in (*kinds, settings.turns, zone_sources(folder, settings))]


def source_files(folder: Path, settings: MapSettings) -> list[Path]:
    return [file for kind in _by_kind(folder, settings) for source in kind for file in files_of(folder / source.file)]


def recipe(folder: Path, settings: MapSettings) -> object:
    """How the files are to be read, wherever they lie: a center that is moved keeps its cached map."""
    kinds = _by_kind(folder, settings)
    return [[replace(each, file=Path(each.file).name) for each in kind] for kind in kinds], settings.road_classes
