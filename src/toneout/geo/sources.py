"""Which files a center's map is made from."""

from pathlib import Path

from toneout.center.settings.map import MapSettings, Sources, each_source

_SIDECARS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


def is_osm(file: str) -> bool:
    return file.lower().endswith((".pbf", ".osm", ".osm.bz2", ".osm.gz", ".osm.xml"))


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


def source_files(folder: Path, settings: MapSettings) -> list[Path]:
    kinds = (settings.streets, settings.addresses, settings.hydrants, settings.places, settings.mileposts)
    sources = [
        source for kind in (*kinds, settings.turns, zone_sources(folder, settings)) for source in each_source(kind)
    ]
    return [file for source in sources for file in files_of(folder / source.file)]
