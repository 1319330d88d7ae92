"""Response zones from polygons."""

import re

import shapely

from toneout.center.model import Zone
from toneout.errors import ToneoutError
from toneout.geo.read.layer import Layer
from toneout.geo.zones import Outline


def read_zones(layer: Layer) -> list[Outline]:
    texts = {ours: layer.get(ours) for ours in layer.vocabulary}
    if "area" not in layer.mapped and all(re.fullmatch(r"[0-9]+\.[0-9]+|[0-9]{5,}|", area) for area in texts["area"]):
        texts["area"] = [""] * len(layer)  # a GIS measured the polygon
    outlines = []
    for index, shape in enumerate(layer.shapes):
        if shape is None or shape.is_empty:
            continue
        if shapely.get_dimensions(shape) != 2:
            raise ToneoutError(f"{layer.where(index)} is a {shape.geom_type}, and a zone must be a polygon.")
        row = {ours: column[index] for ours, column in texts.items()}
        order = row.pop("station_order")
        stations = re.split(r"\s*[,;]\s*" if re.search("[,;]", order) else " ", order)
        whole = shapely.make_valid(shapely.force_2d(shape), method="structure", keep_collapsed=False)
        outlines.append(Outline(Zone(**row, station_order=tuple(filter(None, stations))), whole.wkb))
    return outlines
