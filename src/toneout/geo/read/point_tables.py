"""Points from a CSV file or a workbook."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from toneout.center.coordinates import COORDINATES, point_of
from toneout.center.settings.map import Source
from toneout.center.tables import Row, read_table
from toneout.geo.read.layer import Layer, Vocabulary
from toneout.geo.read.projection import to_wgs84


def read_point_table(path: Path, source: Source, vocabulary: Vocabulary) -> Layer:
    headings: dict[str, Sequence[str]] = {ours: names.split() for ours, names in vocabulary.items()}
    headings.update(COORDINATES)
    headings.update({ours: [name] for ours, name in source.fields.items() if isinstance(name, str)})
    table = read_table(path, headings)
    columns: dict[str, Sequence[Any]] = {
        heading: [row.cell(position) for row in table] for position, heading in enumerate(table.header) if heading
    }
    numbers = [row.number for row in table]
    layer = Layer(path.name, columns, np.full(len(numbers), None), source.fields, vocabulary, numbers)
    layer.check_mapping()
    for ours, what in (("lat", "a latitude"), ("lon", "a longitude")):
        if not table.has(ours):
            raise layer.lacks(what, ours)
    positions = [_projected(row) if source.crs else point_of(row) for row in table]
    located = [index for index, position in enumerate(positions) if position]
    layer.shapes[located] = shapely.points(np.array(list(filter(None, positions))).reshape(-1, 2)[:, ::-1])
    layer.shapes = to_wgs84(layer.shapes, source.crs, path.name)
    return layer


def _projected(row: Row) -> tuple[float, float] | None:
    y, x = row.decimal("lat"), row.decimal("lon")
    return (y, x) if y and x else None
