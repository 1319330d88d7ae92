"""From a file's own coordinates to WGS 84."""

import numpy as np
import shapely

from toneout.errors import ToneoutError
from toneout.geo.read.layer import Shapes

_DEGREES = ("", "EPSG:4326", "OGC:CRS84", "urn:ogc:def:crs:OGC:1.3:CRS84")


def to_wgs84(shapes: Shapes, crs: str, file: str) -> Shapes:
    if crs not in _DEGREES:
        shapes = _transformed(shapes, crs, file)
    coordinates = shapely.get_coordinates(shapes)
    if not (np.abs(coordinates) <= (180, 90)).all():
        x, y = coordinates[np.argmin((np.abs(coordinates) <= (180, 90)).all(axis=1))]
        if abs(x) <= 90 and abs(y) <= 180:
            raise ToneoutError(f"{file}: x {x}, y {y} looks like latitude and longitude swapped.")
        raise ToneoutError(
            f"{file}: {x:.1f}, {y:.1f} is not a longitude and latitude. Name the file's projection with "
            '--crs EPSG:NUMBER, or with crs = "EPSG:NUMBER" in center.toml. A shapefile has it in its .prj file.'
        )
    return shapes


def _transformed(shapes: Shapes, crs: str, file: str) -> Shapes:
    import pyproj

    try:
        transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise ToneoutError(f"{file}: the projection '{crs[:60]}' is not known. Name one as EPSG:NUMBER.") from error
    return np.asarray(shapely.transform(shapes, lambda xy: np.column_stack(transformer.transform(*xy.T))))
