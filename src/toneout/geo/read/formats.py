"""Opening GeoJSON, shapefiles, GeoPackages and tables of points."""

import re
import warnings
import zipfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np
import shapely

from toneout.center.settings.map import Source
from toneout.center.tables.read import SUFFIXES
from toneout.errors import ToneoutError
from toneout.geo.read.geojson import read_geojson
from toneout.geo.read.layer import Layer, Shapes, Vocabulary
from toneout.geo.read.point_tables import read_point_table
from toneout.geo.read.projection import to_wgs84

Shape = Literal["LineString", "Point", "Polygon"]
GEOJSON = (".geojson", ".json", ".geojsonl", ".ndjson")
GIS = (".shp", ".zip", ".gpkg", ".gdb")
TABLES = (*SUFFIXES, ".txt")
LARGEST_UNZIPPED = 4 << 30
# What the layer of each kind is likely to be called, likeliest first.
_LAYER_NAMES = {
    "streets": ("center.?line|centre.?line|rcl", "(?<!rail)(?<!rail.)road|street"),
    "addresses": ("addr|ssap|site.?structure",),
    "hydrants": ("hydrant",),
    "stations": ("fire.?station", "station"),
    "places": ("place|landmark",),
    "mileposts": ("mile",),
    "zones": ("fire|first.?due", "zone|beat|box|district|response|esz"),
}
_SHAPES: dict[str, Shape] = {"streets": "LineString", "zones": "Polygon"}


def open_layer(folder: Path, source: Source, kind: str, vocabulary: Vocabulary) -> Layer:
    """`kind` is what the file should hold: streets, addresses, zones and so on."""
    path, shape = folder / source.file, _SHAPES.get(kind, "Point")
    suffix = path.suffix.lower()
    if not path.exists():
        raise ToneoutError(f"{path}: no such file.")
    if suffix in TABLES and shape == "Point":
        return read_point_table(path, source, vocabulary)
    if suffix in GEOJSON:
        columns, shapes, crs = read_geojson(path)
    elif suffix in GIS:
        columns, shapes, crs = _read_gis(path, source.layer, shape, _LAYER_NAMES[kind])
    else:
        kinds = "GeoJSON, a shapefile (zipped too), a GeoPackage"
        more = {"LineString": " or an OpenStreetMap extract", "Point": " or a table", "Polygon": ""}[shape]
        raise ToneoutError(f"{path.name}: this must be {kinds}{more}.")
    layer = Layer(path.name, columns, to_wgs84(shapes, source.crs or crs, path.name), source.fields, vocabulary)
    layer.check_mapping()
    return layer


def _read_gis(
    path: Path, name: str, shape: Shape, likely: Sequence[str]
) -> tuple[dict[str, Sequence[Any]], Shapes, str]:
    import pyogrio

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL remarks on measures and heights, which are dropped on purpose
            layers = [
                (dataset, str(layer), str(kind))
                for dataset in _datasets(path)
                for layer, kind in pyogrio.list_layers(dataset)
            ]
            dataset, layer = _choose(path, layers, name, shape, likely)
            meta, _, shapes, columns = pyogrio.raw.read(dataset, layer=layer, force_2d=True, datetime_as_string=True)
    except (RuntimeError, OSError, UnicodeError, zipfile.BadZipFile) as error:
        raise ToneoutError(f"{path.name} cannot be read as a map: {error}") from error
    fields = {str(field): _values(column) for field, column in zip(meta["fields"], columns, strict=True)}
    return fields, np.asarray(shapely.from_wkb(shapes, on_invalid="ignore")), meta["crs"] or ""


def _values(column: Any) -> Sequence[Any]:
    return [str(value) if isinstance(value, np.ndarray) else value for value in column.tolist()]


def _datasets(path: Path) -> list[str]:
    if path.suffix.lower() != ".zip":
        return [str(path.resolve())]
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNZIPPED:
            raise ToneoutError(f"{path.name} holds more than {LARGEST_UNZIPPED >> 30} GB.")
        members = [member for member in archive.namelist() if not member.startswith("__MACOSX")]
    inside = {member for member in members if member.lower().endswith((".shp", ".gpkg"))}
    inside |= {member[: member.lower().index(".gdb/") + 4] for member in members if ".gdb/" in member.lower()}
    if not inside:
        raise ToneoutError(f"{path.name} holds no shapefile, GeoPackage or file geodatabase.")
    return [f"/vsizip/{path.resolve()}/{member}" for member in sorted(inside)]


def _choose(
    path: Path, layers: list[tuple[str, str, str]], name: str, shape: Shape, likely: Sequence[str]
) -> tuple[str, str]:
    """The layer named, else the only one of the right shape. Among several it asks, unless one's name is plain."""
    spatial = [layer for layer in layers if layer[2] != "None"]
    if name:
        fitting = [layer for layer in spatial if layer[1].casefold() == name.casefold()]
    else:
        fitting = [layer for layer in spatial if shape in layer[2] or layer[2] == "Unknown"] or spatial
    for pattern in likely:
        fitting = [layer for layer in fitting if re.search(pattern, layer[1], re.IGNORECASE)] or fitting
    if len(fitting) != 1:
        names = ", ".join(layer[1] for layer in spatial) or "none with shapes"
        raise ToneoutError(f"{path.name}: say which layer to read (--layer, or layer in center.toml). It has: {names}.")
    return fitting[0][0], fitting[0][1]
