"""Taking in the files that agencies publish."""

import shutil
from collections.abc import Callable, Iterable, Sized
from pathlib import Path
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from toneout.center import stations
from toneout.center.findings import Findings, quoted
from toneout.center.model import Station
from toneout.center.settings.map import Source
from toneout.center.tables import Table, read_table
from toneout.errors import ToneoutError
from toneout.geo.built import Progress
from toneout.geo.read import fields, points
from toneout.geo.read.formats import TABLES, open_layer
from toneout.geo.read.layer import Layer, Vocabulary
from toneout.geo.read.zones import read_zones
from toneout.geo.sources import files_of

MapKind = Literal["streets", "addresses", "hydrants", "places", "mileposts", "zones"]
MAP_FOLDER = "map"
_POINT_READERS: dict[str, tuple[Vocabulary, Callable[[Layer], Sized]]] = {
    "addresses": (fields.ADDRESSES, points.read_addresses),
    "hydrants": (fields.HYDRANTS, points.read_hydrants),
    "places": (fields.PLACES, points.read_places),
    "mileposts": (fields.MILEPOSTS, points.read_mileposts),
}


class Tally(Struct, frozen=True):
    """What a file turned out to hold."""

    layer: Layer
    read: int


def parse_fields(pairs: Iterable[str]) -> dict[str, str | tuple[str, ...]]:
    """From `--field name=PREDIR+NAME+TYPE`."""
    mapped: dict[str, str | tuple[str, ...]] = {}
    for pair in pairs:
        ours, equals, theirs = pair.partition("=")
        if not equals:
            raise ToneoutError(f"{quoted(pair)}: write NAME=FIELD, such as name=FULL_ST")
        mapped[ours.strip().lower()] = tuple(theirs.split("+")) if "+" in theirs else theirs.strip()
    return mapped


def tally(kind: MapKind, source: Source) -> Tally:
    """Read a file by itself, to refuse a useless one before anything is changed."""
    if kind == "zones":
        layer = open_layer(Path(), source, kind, fields.ZONES)
        read = len(read_zones(layer))
    else:
        vocabulary, reader = _POINT_READERS[kind]
        layer = open_layer(Path(), source, kind, vocabulary)
        read = len(reader(layer))
    if not read:
        raise ToneoutError(f"{layer.file}: none of its {len(layer):,} rows can be used as {kind}.")
    return Tally(layer, read)


def copy_in(source: Source, folder: Path) -> Source:
    """A center holds its own map, so that it can be moved or backed up whole."""
    path, kept = Path(source.file), folder / MAP_FOLDER
    kept.mkdir(exist_ok=True)
    if path.is_dir():
        shutil.copytree(path, kept / path.name, dirs_exist_ok=True, copy_function=shutil.copyfile)
    else:
        for file in files_of(path):
            shutil.copyfile(file, kept / file.name)
    return replace(source, file=f"{MAP_FOLDER}/{path.name}")


def as_setting(source: Source) -> str | dict[str, object]:
    extras = {"layer": source.layer, "crs": source.crs, "fields": source.fields}
    given: dict[str, object] = {name: value for name, value in extras.items() if value}
    return {"file": source.file, **given} if given else source.file


def read_station_file(source: Source, progress: Progress) -> list[Station]:
    """A table may give its stations by address; any other file is made into a table first."""
    path = Path(source.file)
    if path.suffix.lower() in TABLES and not (source.crs or source.fields):
        table = read_table(path, stations.COLUMNS)
    else:
        vocabulary = {
            ours: " ".join(name.replace(" ", "_") for name in (ours, *names))
            for ours, names in stations.COLUMNS.items()
        }
        table = _as_table(open_layer(Path(), source, "stations", vocabulary))
    findings = Findings()
    found = stations.read_stations(table, findings)
    findings.raise_errors()
    for warning in findings.warnings:
        progress(f"Warning: {warning}")
    if not found.by_id:
        raise ToneoutError(f"{path.name} has no stations in it.")
    return list(found.by_id.values())


def _as_table(layer: Layer) -> Table:
    columns = {name: layer.column(name) for name in layer.columns if name.lower() not in {*layer.mapped, "lat", "lon"}}
    columns |= {ours: layer.get(ours) for ours in layer.mapped}
    places = layer.points()
    columns["lat"], columns["lon"] = ([str(point[axis]) if point else "" for point in places] for axis in (0, 1))
    numbers = layer.rows or range(1, len(layer) + 1)
    return Table(
        layer.file, list(columns), zip(numbers, zip(*columns.values(), strict=True), strict=True), stations.COLUMNS
    )
