"""Street segments from an agency's centerlines."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np
import shapely
from msgspec.structs import replace

from toneout.center.model import Point
from toneout.center.tables import heading_key
from toneout.errors import ToneoutError
from toneout.geo.model import Numbers, RoadClass, Segment
from toneout.geo.plane import Bools, Ints
from toneout.geo.read import classes
from toneout.geo.read.fields import street_aliases, street_names
from toneout.geo.read.junctions import Lines, find_junctions
from toneout.geo.read.layer import Layer, ungrouped

T = TypeVar("T")


def read_centerlines(layers: Sequence[Layer], road_classes: Mapping[str, RoadClass]) -> list[Segment]:
    """Several files make one network where their streets touch, as at a county line."""
    streets = [street for layer in layers for street in _streets(layer, road_classes)]
    shapes = np.concatenate([_only_lines(layer) for layer in layers])
    parts, street_of = shapely.get_parts(shapes, return_index=True)
    drawn = shapely.length(parts) > 0
    parts, street_of = parts[drawn], street_of[drawn]
    coordinates, line_of = shapely.get_coordinates(parts, return_index=True)
    del shapes, parts
    levels = np.concatenate([_levels(layer) for layer in layers])[street_of]
    levels[1:, 0] *= np.diff(street_of) != 0  # a street in several parts has its levels at its outer ends
    levels[:-1, 1] *= np.diff(street_of) != 0
    apart = np.concatenate([_bridges(layer) for layer in layers])
    apart |= np.array([street.road_class in ("freeway", "ramp") for street in streets])
    lines, junctions = find_junctions(Lines(np.round(coordinates[:, ::-1], 7), line_of), levels, apart[street_of])
    pieces: list[list[Segment]] = [[] for _ in streets]
    for line, points, start, end in _between_junctions(lines, junctions):
        street = street_of[line]
        pieces[street].append(replace(streets[street], line=points, start=start, end=end))
    return [segment for street in pieces for segment in _share_numbers(street)]


def _only_lines(layer: Layer) -> np.ndarray:
    is_line = np.isin(shapely.get_type_id(layer.shapes), (1, 5)) & (shapely.length(layer.shapes) > 0)
    if not is_line.any():
        raise ToneoutError(f"{layer.file} has no lines in it, so it is not a map of streets.")
    shapes = layer.shapes.copy()
    shapes[~is_line] = None
    several = shapely.get_num_geometries(shapes) > 1
    shapes[several] = shapely.line_merge(shapes[several], directed=True)
    return shapes


def _meaning(values: Sequence[str], of: Callable[[str], T]) -> list[T]:
    known = {value: of(value) for value in set(values)}
    return [known[value] for value in values]


def _streets(layer: Layer, road_classes: Mapping[str, RoadClass]) -> Iterator[Segment]:
    """A segment without its shape for each row."""
    names = street_names(layer)
    if not any(names) and len(layer):
        _only_lines(layer)
        raise layer.lacks("a street's name", "name")
    values, kinds = layer.get("road_class"), layer.get("layer")
    own = {heading_key(value): ours for value, ours in road_classes.items()}
    if values == layer.column("CLASSCODE"):
        own = classes.CLASS_CODES | own
    oneways = layer.get("oneway")
    if {value.upper() for value in set(oneways)} == {"T", "F"}:  # true and false: no town's streets are all one-way
        oneways = ["yes" if value.upper() == "T" else "no" for value in oneways]
    rows = zip(
        names,
        street_aliases(layer),
        _numbers(layer, "left"),
        _numbers(layer, "right"),
        _meaning(layer.get("town"), lambda town: "" if town.lower() == "unincorporated" else town),
        _meaning(values, lambda value: own.get(heading_key(value)) or classes.road_class(value)),
        _meaning(kinds, classes.is_walkway),
        np.logical_or(_meaning(values, classes.is_unbuilt), _meaning(kinds, classes.is_unbuilt)).tolist(),
        _meaning(oneways, classes.oneway),
        _meaning(layer.get("speed"), classes.miles_an_hour),
        strict=True,
    )
    for name, aliases, left, right, town, road_class, walkway, unbuilt, oneway, speed in rows:
        kind: RoadClass = "path" if walkway or unbuilt else road_class
        yield Segment(name, (), 0, 0, aliases, left, right, town, kind, kind != "path", oneway, speed)


def _house_number(text: str) -> int:
    found = re.fullmatch(r"[A-Za-z ]*([0-9]{1,8})[A-Za-z ]*", ungrouped(text))
    return int(found[1]) if found else 0


def _numbers(layer: Layer, side: str) -> list[Numbers | None]:
    firsts, lasts = (_meaning(layer.get(f"{side}_{end}"), _house_number) for end in ("from", "to"))
    return [Numbers(first, last) if first or last else None for first, last in zip(firsts, lasts, strict=True)]


def _levels(layer: Layer) -> Ints:
    """Ends at one place meet only if they have the same number here."""
    levels = layer.get("from_level") + layer.get("to_level")
    ground = max(set(levels) - {""}, key=levels.count, default="") if len(set(levels)) < 20 else ""
    labels = [level if level != ground else "" for level in levels] if ground else [""] * len(levels)
    nodes = layer.get("from_node") + layer.get("to_node")
    if not ground and all(node not in ("", "0") for node in nodes):
        labels = nodes
    numbers = {label: number for number, label in enumerate(dict.fromkeys(["", *labels]))}
    return np.array([numbers[label] for label in labels], np.int64).reshape(2, -1).T


def _bridges(layer: Layer) -> Bools:
    marks = [
        _meaning(cells, lambda cell: cell.lower() not in ("", "0", "n", "no", "f", "false"))
        for cells in layer.each("bridge")
    ]
    return np.asarray(np.any([[False] * len(layer), *marks], axis=0))


def _between_junctions(lines: Lines, junctions: Ints) -> Iterator[tuple[int, tuple[Point, ...], int, int]]:
    at = np.flatnonzero(junctions >= 0)
    known: dict[Point, Point] = {}
    for (first, line, start), (last, next_line, end) in pairwise(
        zip(at.tolist(), lines.line[at].tolist(), junctions[at].tolist(), strict=True)
    ):
        if line == next_line:
            points = [Point(*row) for row in lines.degrees[first : last + 1].tolist()]
            if start != end or len(set(points)) > 2:
                yield line, tuple(known.setdefault(point, point) for point in points), start, end


def _share_numbers(pieces: list[Segment]) -> list[Segment]:
    """A street that was split shares its house numbers by length."""
    if len(pieces) < 2:
        return pieces
    reached = np.cumsum([0, *(sum(a.meters_to(b) for a, b in pairwise(piece.line)) for piece in pieces)])
    shares = pairwise((reached / max(reached[-1], 1e-9)).tolist())
    return [
        replace(piece, left=_share(piece.left, *share), right=_share(piece.right, *share))
        for piece, share in zip(pieces, shares, strict=True)
    ]


def _share(numbers: Numbers | None, begin: float, end: float) -> Numbers | None:
    if numbers is None:
        return None
    span = numbers.last - numbers.first
    step = (1 if span % 2 else 2) * (1 if span >= 0 else -1)
    houses = span // step + 1
    first, past = round(houses * begin), round(houses * end)
    return Numbers(numbers.first + first * step, numbers.first + (past - 1) * step) if past > first else None
