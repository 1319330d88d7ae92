"""A map file of any format as columns of text and shapes in WGS 84."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from toneout.center.model import Point
from toneout.center.tables import heading_key
from toneout.center.text import tidy
from toneout.errors import ToneoutError

Shapes = NDArray[Any]
Vocabulary = Mapping[str, str]  # our name for a field, and the names that files give it, likeliest first
_WHOLE = re.compile(r"(-?[0-9]+)\.0+")
_GROUPED = re.compile(r"[0-9]{1,3}([,. ][0-9]{3})+")
_BLANKS = frozenset({"", "nan", "none", "null", "<null>"})


def as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    text = tidy(str(value))
    if text.endswith("0") and (whole := _WHOLE.fullmatch(text)):
        return whole[1]
    return "" if text.casefold() in _BLANKS else text


def ungrouped(number: str) -> str:
    """A house number that a spreadsheet wrote as `2,101`."""
    return re.sub("[,. ]", "", number) if _GROUPED.fullmatch(number) else number


def join(columns: Iterable[Sequence[str]]) -> list[str]:
    """Columns side by side as one. Equal texts are one object, which matters at half a million rows."""
    known: dict[tuple[str, ...], str] = {}
    return [
        known.get(parts) or known.setdefault(parts, " ".join(filter(None, parts)))
        for parts in zip(*columns, strict=True)
    ]


@dataclass
class Layer:
    file: str  # for messages
    columns: dict[str, Sequence[Any]]
    shapes: Shapes  # None for a row without one
    mapped: Mapping[str, str | tuple[str, ...]] = field(default_factory=dict)
    vocabulary: Vocabulary = field(default_factory=dict)
    rows: Sequence[int] = ()  # a table's row numbers

    def __post_init__(self) -> None:
        self._names = {heading_key(name): name for name in reversed(self.columns)}

    def __len__(self) -> int:
        return len(self.shapes)

    def where(self, index: int) -> str:
        return f"{self.file}, row {self.rows[index]}" if self.rows else f"{self.file}, feature {index + 1}"

    def column(self, name: str) -> list[str]:
        """The file's own field; blank where it has none."""
        if heading_key(name) not in self._names:
            return [""] * len(self)
        values = self.columns[self._names[heading_key(name)]]
        texts = {value: as_text(value) for value in set(values)}
        return [texts.get(value, "") for value in values]

    def each(self, ours: str) -> list[list[str]]:
        """Every field with something in it that may stand for ours."""
        names = self._mapped_to(ours) or self.vocabulary[ours].split()
        columns = (self.column(name) for name in names if heading_key(name) in self._names)
        return [column for column in columns if any(column)]

    def get(self, ours: str) -> list[str]:
        """The field that center.toml maps to ours, else the likeliest one that has something in it."""
        if ours in self.mapped:
            return join(map(self.column, self._mapped_to(ours)))
        for name in self.vocabulary[ours].split():
            if heading_key(name) in self._names and any(column := self.column(name)):
                return column
        return [""] * len(self)

    def _mapped_to(self, ours: str) -> list[str]:
        names = self.mapped.get(ours, ())
        return [names] if isinstance(names, str) else list(names)

    def check_mapping(self) -> None:
        for ours in self.mapped:
            if ours not in self.vocabulary:
                known = ", ".join(self.vocabulary)
                raise ToneoutError(f"{self.file}: '{ours}' is not a field that can be mapped. These are: {known}.")
            for name in self._mapped_to(ours):
                if name and heading_key(name) not in self._names:
                    raise ToneoutError(f"{self.file} has no field '{name}'. It has: {', '.join(self.columns)}.")

    def lacks(self, what: str, ours: str) -> ToneoutError:
        return ToneoutError(
            f"{self.file}: no field looks like {what}. Name it with --field {ours}=FIELD, or in center.toml with "
            f'fields = {{ {ours} = "FIELD" }}. The file has: {", ".join(self.columns) or "no fields"}.'
        )

    def points(self) -> list[Point | None]:
        """Where each row is; a building or a parcel stands at a point inside it."""
        inside = shapely.point_on_surface(self.shapes)
        inside[shapely.is_empty(inside)] = None
        lats, lons = np.round(shapely.get_y(inside), 7).tolist(), np.round(shapely.get_x(inside), 7).tolist()
        return [Point(lat, lon) if lat == lat and (lat or lon) else None for lat, lon in zip(lats, lons, strict=True)]
