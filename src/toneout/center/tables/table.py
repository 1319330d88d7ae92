"""A table once read: text cells under a header, each row knowing where it came from."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from toneout.center.findings import quoted, suggestion
from toneout.errors import ToneoutError

Columns = Mapping[str, Sequence[str]]  # a field, and the other headings that it goes by, best first

_YES = {"y", "yes", "true", "t", "1", "1.0", "x", "on", "✓", "✔"}
_NO = {"", "n", "no", "false", "f", "0", "0.0", "-", "off", "none", "n/a"}
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_THOUSANDS = re.compile(r"([-+]?\d{1,3}([,. ])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?", re.ASCII)


def heading_key(heading: str) -> str:
    """`Unit ID`, `unit_id` and `UNITID` are one heading."""
    return "".join(filter(str.isalnum, heading.casefold()))


class Table:
    def __init__(
        self, name: str, header: Sequence[str], rows: Iterable[tuple[int, Sequence[str]]], columns: Columns
    ) -> None:
        self.name = name
        self.header = tuple(header)
        self.rows = [Row(self, number, cells) for number, cells in rows]
        self._positions: dict[str, list[int]] = {}
        for position, heading in enumerate(header):
            self._positions.setdefault(heading_key(heading), []).append(position)
        self._columns = columns
        self._found: dict[str, int | None] = {}

    def __iter__(self) -> Iterator["Row"]:
        return iter(self.rows)

    def position(self, field: str) -> int | None:
        """The column of a field, under any of its headings."""
        if field not in self._found:
            keys = map(heading_key, (field, *self._columns.get(field, ())))
            positions = next((self._positions[key] for key in keys if key in self._positions), None)
            if positions and any(row.cell(other) != row.cell(positions[0]) for other in positions[1:] for row in self):
                raise ToneoutError(f"{self.name}: two columns are headed {quoted(self.header[positions[0]])}")
            self._found[field] = positions[0] if positions else None
        return self._found[field]

    def has(self, field: str) -> bool:
        return self.position(field) is not None

    def require(self, *fields: str) -> None:
        if missing := [quoted(field) for field in fields if not self.has(field)]:
            header = ", ".join(quoted(heading) for heading in self.header[:20] if heading)
            raise ToneoutError(f"{self.name}: no column {' or '.join(missing)}; the header has {header}")

    def misspelled_headings(self) -> Iterator[str]:
        """Other columns are the agency's own business, but one that is nearly ours would be dropped in silence."""
        used = {self.position(field) for field in self._columns}
        absent = [field for field in self._columns if not self.has(field)]
        for position, heading in enumerate(self.header):
            if position not in used and (hint := suggestion(heading, absent)):
                yield f"{self.name}: the column {quoted(heading)} is not read{hint}"


class Row:
    __slots__ = ("cells", "number", "table")

    def __init__(self, table: Table, number: int, cells: Sequence[str]) -> None:
        self.table = table
        self.number = number  # as a spreadsheet shows it
        self.cells = cells

    def __getitem__(self, field: str) -> str:
        """The trimmed text of a field or heading; empty where the table has no such column."""
        return self.cell(self.table.position(field))

    def cell(self, position: int | None) -> str:
        return self.cells[position] if position is not None and position < len(self.cells) else ""

    @property
    def where(self) -> str:
        return f"{self.table.name}, row {self.number}"

    def fault(self, cause: str) -> ToneoutError:
        return ToneoutError(f"{self.where}: {cause}")

    def required(self, field: str) -> str:
        if not self[field]:
            raise self.fault(f"{field} is empty")
        return self[field]

    def code(self, field: str) -> str:
        """An id. Leading zeros are part of it, and the `.0` that an export puts after a whole number is not."""
        return re.sub(r"^([0-9]+)\.0+$", r"\1", self[field])

    def yes(self, field: str) -> bool:
        word = self[field].casefold()
        if word not in _YES | _NO:
            raise self.fault(f"{field} is {quoted(self[field])}; write yes or no")
        return word in _YES

    def decimal(self, field: str) -> float | None:
        """With a decimal point or comma. None where the cell is empty."""
        if not self[field]:
            return None
        if (value := to_number(self[field])) is None:
            raise self.fault(f"{field} is {quoted(self[field])}, which is not a number")
        return value

    def whole(self, field: str, low: int, high: int, default: int) -> int:
        if not self[field]:
            return default
        value = to_number(self[field])
        if value is None or not value.is_integer() or not low <= value <= high:
            raise self.fault(f"{field} is {quoted(self[field])}; write a whole number from {low} to {high}")
        return int(value)


def to_number(text: str) -> float | None:
    text = text.replace("−", "-").replace("–", "-").removeprefix("'")
    grouped = _THOUSANDS.fullmatch(text)
    if grouped and (grouped[3] or text.count(grouped[2]) > 1):  # `1,234` alone has a decimal comma
        text = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
    value = float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else math.nan
    return value if math.isfinite(value) else None
