"""GeoJSON, read a feature at a time: several times faster than through GDAL, and in any encoding."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
import shapely
from msgspec import Raw, Struct

from toneout.center.text import decode
from toneout.errors import ToneoutError
from toneout.geo.read.layer import Shapes


class _Feature(Struct):
    properties: dict[str, Any] | None = None
    geometry: Raw = Raw(b"null")


class _Collection(Struct):
    type: str = ""
    features: list[Raw] | None = None
    crs: dict[str, Any] | None = None


def read_geojson(path: Path) -> tuple[dict[str, Sequence[Any]], Shapes, str]:
    """Its columns, its shapes, and the projection that it names, if any."""
    try:
        features, crs = _features(_utf8(path.read_bytes(), path.name))
    except OSError as error:
        raise ToneoutError(f"{path}: {error.strerror}.") from error
    except (ValueError, RecursionError) as error:
        raise ToneoutError(f"{path.name} is not GeoJSON: {error}.") from error
    columns: dict[str, list[Any]] = {}
    any_case: dict[str, list[Any]] = {}  # in a file edited by hand, `Area` and `area` are one field
    shapes = np.full(len(features), None, dtype=object)
    decoder, seen = msgspec.json.Decoder(_Feature), dict[str, str]()
    for index, raw in enumerate(features):
        try:
            feature = decoder.decode(raw)
            shapes[index] = _shape(bytes(feature.geometry))
        except (ValueError, TypeError, LookupError, AttributeError, shapely.errors.ShapelyError) as error:
            raise ToneoutError(f"{path.name}, feature {index + 1} cannot be read: {error}.") from error
        for name, value in (feature.properties or {}).items():
            if name not in columns:
                columns[name] = any_case.setdefault(name.casefold(), [None] * len(features))
            if value is None or columns[name][index]:
                continue
            if isinstance(value, list | dict):
                value = "; ".join(map(str, value))
            columns[name][index] = seen.setdefault(value, value) if isinstance(value, str) else value
    return dict(columns), shapes, crs


def _utf8(data: bytes, name: str) -> bytes:
    return data if data.isascii() and b"\0" not in data[:4] else decode(data, name).encode()


def _features(data: bytes) -> tuple[list[Raw], str]:
    try:
        collection = msgspec.json.decode(data, type=_Collection)
    except msgspec.DecodeError as error:
        if "invalid character" in str(error) and re.search(rb"NaN|Infinity", data):  # as pandas writes an empty number
            return _features(msgspec.json.encode(json.loads(data)))
        if "trailing characters" not in str(error):
            raise
        return msgspec.json.Decoder(Raw).decode_lines(data), ""  # a feature a line, as OpenAddresses publishes
    if collection.type == "Feature":
        return [Raw(data)], ""
    if collection.features is None:
        raise ValueError("it has no features")
    named = (collection.crs or {}).get("properties")
    return collection.features, str(named.get("name") or named.get("code") or "") if isinstance(named, dict) else ""


def _shape(text: bytes) -> Any:
    if text == b"null":
        return None
    if (shape := shapely.from_geojson(text, on_invalid="ignore")) is not None:
        return shape
    # GEOS refuses measures, open rings and lines of one point, all of which exports contain.
    geometry = json.loads(text)
    try:
        coordinates = _flat(geometry["coordinates"] or [])
    except (TypeError, ValueError) as error:
        raise ValueError("one of its coordinates is not a number") from error
    if geometry["type"] == "LineString" and len(coordinates) < 2:
        return None
    return shapely.geometry.shape({"type": geometry["type"], "coordinates": coordinates})


def _flat(nested: list[Any]) -> list[Any]:
    return [_flat(part) for part in nested] if nested and isinstance(nested[0], list) else list(map(float, nested[:2]))
