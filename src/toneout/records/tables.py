"""A report is a list of tables, so the page, the terminal, CSV and workbooks all show the same figures."""

from typing import Literal

from msgspec import Struct

Cell = str | int | float | None
Kind = Literal["text", "count", "seconds", "percent", "hours", "time", "moment"]


class Column(Struct, frozen=True):
    """A `time` is seconds since 1970. A `moment` is the path of an incident's record, such as /records#12/340."""

    name: str
    kind: Kind = "text"
    target: float | None = None  # seconds


class Table(Struct, frozen=True, kw_only=True):
    id: str
    title: str
    columns: tuple[Column, ...]
    rows: list[tuple[Cell, ...]]
    note: str = ""
    listing: bool = False  # a row for each call or fault, so it may be long
    more: int = 0  # rows left out of a shortened listing


class Report(Struct, frozen=True, kw_only=True):
    title: str
    timezone: str
    summary: str
    tables: list[Table]


def share(part: float, whole: float) -> float | None:
    return round(100 * part / whole, 1) if whole else None


def tenths(seconds: float | None) -> float | None:
    return None if seconds is None else round(seconds, 1)


def moment(incident: int | None, seq: int | None = None) -> str | None:
    return None if incident is None else f"/records#{incident}" + (f"/{seq}" if seq else "")
