"""Points from a CSV file or a workbook."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from toneout.center.coordinates import COORDINATES, point_of
from toneout.center.settings.map import Source
from toneout.center.tables import Row, Table, read_table
from toneout.errors import ToneoutError
from toneout.geo.read.layer import Layer, Vocabulary
from toneout.geo.read.projection import to_wgs84

Position = tuple[float, float] | None  # north, then east
_BAD_SHARE = 0.01


def read_point_table(path: Path, source: Source, vocabulary: Vocabulary) -> Layer:
    headings: dict[str, Sequence[str]] = {ours: names.split() for ours, names in vocabulary.items()}
    headings.update(COORDINATES)
    headings.update({ours: [name] for ours, name in source.fields.items() if isinstance(name, str)})
    table = read_table(path, headings)
    if not table.rows:
        raise ToneoutError(f"{path.name}: there are no rows under the header.")
    columns: dict[str, Sequence[Any]] = {
        heading: [row.cell(position) for row in table] for position, heading in enumerate(table.header) if heading
    }
    numbers = [row.number for row in table]
    layer = Layer(path.name, columns, np.full(len(numbers), None), source.fields, vocabulary, numbers)
    layer.check_mapping()
    for ours, what in (("lat", "a latitude"), ("lon", "a longitude")):
        if not table.has(ours):
            raise layer.lacks(what, ours)
    positions = _positions(table, _projected if source.crs else point_of)
    located = [index for index, position in enumerate(positions) if position]
    layer.shapes[located] = shapely.points(np.array(list(filter(None, positions))).reshape(-1, 2)[:, ::-1])
    layer.shapes = to_wgs84(layer.shapes, source.crs, path.name)
    return layer


def _positions(table: Table, read: Callable[[Row], Position]) -> list[Position]:
    """A county's export always has a few bad rows, which are left out. More than that is a file to be mended."""
    positions: list[Position] = []
    faults: list[ToneoutError] = []
    for row in table:
        try:
            positions.append(read(row))
        except ToneoutError as error:
            positions.append(None)
            faults.append(error)
            if len(faults) > _BAD_SHARE * len(table.rows):
                raise faults[0] from None
    return positions


def _projected(row: Row) -> Position:
    y, x = row.decimal("lat"), row.decimal("lon")
    return (y, x) if y and x else None
