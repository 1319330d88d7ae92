"""Another CAD's call log: a table with a row for each unit sent to each call."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from zoneinfo import ZoneInfo

from msgspec import Struct

from toneout.center.coordinates import COORDINATES, point_of
from toneout.center.findings import quoted, suggestion
from toneout.center.logtimes import LogTimes, days_come_first
from toneout.center.model import Point
from toneout.center.tables import Row, Table, read_table
from toneout.errors import ToneoutError

_DAYS = ("call date", "incident date", "alarm date", "event date")
_FORMS = (
    *("{} dttm", "{} datetime", "{} timestamp", "{} time", "time {}", "{} at", "{} dt", "{} ts", "{} tm"),
    *("datetime {}", "{}", "{} date"),
)
_WHOSE = ("", "unit ", "apparatus ", "apparatus resource ")


def _timed(*events: str) -> tuple[str, ...]:
    """Bare words last, and `response time` not at all: it is usually a duration."""
    names = (form.format(whose + event) for form in _FORMS for whose in _WHOSE for event in events)
    return tuple(name for name in names if not name.endswith("response time") and name not in _DAYS)


TIMES = {
    "received": _timed("received", "call received", "psap", "alarm", "incident", "call", "psap call", "phone pickup"),
    "entered": _timed("entry", "entered", "created", "queued"),
    "dispatched": _timed(
        "dispatch", "dispatched", "assigned", "notified", "notified by dispatch", "disp", "toned", "paged"
    ),
    "responding": _timed("response", "responding", "en route", "responded", "enrt", "enr"),
    "onscene": _timed(
        "on scene", "arrived", "arrival", "at scene", "arrived at scene", "arrived on scene", "arrive", "arv"
    ),
    "transporting": _timed("transport", "left scene", "transporting", "depart scene"),
    "hospital": _timed("hospital", "at hospital", "at destination", "arrived at destination"),
    "cleared": _timed("available", "cleared", "clear", "in service", "back in service", "call cleared"),
}
COLUMNS = {
    "call": (
        *("call number", "incident number", "incident"),
        *(
            f"{what} {word}"
            for what in ("incident", "call", "event", "cad", "inc", "master incident", "cad incident", "cfs", "run")
            for word in ("number", "id", "no", "num", "nbr", "#")
        ),
    ),
    "unit": (
        "unit id",
        "apparatus",
        "apparatus id",
        "unit name",
        "radio name",
        "unit number",
        "unit no",
        "apparatus name",
        "call sign",
        "unit call sign",
        "resource",
    ),
    "unit_type": ("apparatus type",),
    "nature": ("call type", "incident type", "problem", "event type"),
    "address": ("street address", "incident address", "full address", "incident location", "call address", "location"),
    "town": ("city",),
    "station": ("station area", "first due", "district"),
    "code": ("response code", "response mode", "final priority"),
    "priority": ("call priority", "response priority"),
    "disposition": ("call final disposition", "final disposition"),
    "date": (*_DAYS, "dispatch date"),
    "point": ("case location", "location", "coordinates", "geolocation"),
    **COORDINATES,
    **TIMES,
}
LONGEST_STEP = 86_400  # seconds between one time and the next, clearing aside
_CODE_3 = {"3", "e", "code 3", "emergency", "emergent", "hot", "lights and sirens", "lights & sirens", "c3", "code3"}
_CODE_2 = {"2", "code 2", "non-emergency", "non-emergent", "non emergency", "cold", "routine", "c2", "code2"}
_PAIR = re.compile(r"(?P<wkt>point ?)?\(? ?(-?\d{1,3}\.\d+)(?:, ?| )(-?\d{1,3}\.\d+) ?\)?", re.IGNORECASE | re.ASCII)


class Run(Struct, frozen=True, kw_only=True):
    """One unit on one call. Times are seconds since 1970, and None where missing or unreadable."""

    row: int
    call: str
    unit: str
    unit_type: str = ""  # lower case, in the log's own words
    nature: str = ""
    address: str = ""
    town: str = ""
    point: Point | None = None
    station: str = ""  # whose area the call was in, which need not be the unit's
    code: int | None = None  # 2 or 3; None where the log does not say
    disposition: str = ""
    received: float | None = None
    entered: float | None = None
    dispatched: float | None = None
    responding: float | None = None
    onscene: float | None = None
    transporting: float | None = None
    hospital: float | None = None
    cleared: float | None = None
    faults: tuple[str, ...] = ()  # what cannot be read or cannot be true
    doubtful: frozenset[str] = frozenset()  # the times that are out of order; their values are kept

    @property
    def missing(self) -> tuple[str, ...]:
        """Of the times that a complete run has. A cancelled unit rightly lacks some."""
        return tuple(name for name in ("dispatched", "responding", "onscene", "cleared") if getattr(self, name) is None)

    def seconds(self, start: str, end: str) -> float | None:
        """From one of its times to another; None where either is missing or doubtful."""
        first, last = getattr(self, start), getattr(self, end)
        return None if first is None or last is None or self.doubtful & {start, end} else float(last - first)


def parse_mapping(pairs: Iterable[str]) -> dict[str, str]:
    """From `--column unit=Apparatus`."""
    mapping = {}
    for pair in pairs:
        ours, equals, theirs = pair.partition("=")
        if not equals or not theirs.strip():
            raise ToneoutError(f"{quoted(pair)}: write NAME=HEADING, such as unit=Apparatus")
        mapping[ours.strip().lower()] = theirs.strip()
    return mapping


def read_call_log(path: Path, timezone: str, mapping: Mapping[str, str] | None = None) -> list[Run]:
    """Every row, in file order. Times without an offset are taken to be in `timezone`."""
    table = _table(path, mapping or {})
    names = [name for name in TIMES if table.has(name)]
    cells = (row[name] for row in table for name in ("date", "dispatched"))
    times = LogTimes(ZoneInfo(timezone), day_first=days_come_first(cells))
    runs = [_run(row, names, times) for row in table]
    if not runs:
        raise ToneoutError(f"{table.name}: there are no calls under the header")
    if all(run.dispatched is None for run in runs):
        first = table.rows[0]
        raise first.fault(f"dispatched is {quoted(first['dispatched'])}; write a time such as 2025-01-31 14:05:09")
    return runs


def _table(path: Path, mapping: Mapping[str, str]) -> Table:
    for ours in mapping.keys() - COLUMNS.keys():
        hint = suggestion(ours, COLUMNS) or f"; these are: {', '.join(COLUMNS)}"
        raise ToneoutError(f"{quoted(ours)} is not a column of a call log{hint}")
    table = read_table(path, {**COLUMNS, **{ours: (theirs,) for ours, theirs in mapping.items()}})
    table.require(*mapping.values())
    # A mapped heading wins even over a column that happens to bear our own name.
    header = ["" if heading.casefold() in mapping else heading for heading in table.header]
    for ours, theirs in mapping.items():
        header[table.position(theirs) or 0] = ours
    if mapping:
        table = Table(table.name, header, ((row.number, row.cells) for row in table), COLUMNS)
    for ours in ("call", "unit", "dispatched"):
        if not table.has(ours):
            raise ToneoutError(
                f'{table.name}: no column looks like {quoted(ours)}. Name it with --column "{ours}=HEADING". '
                f"The header has {', '.join(map(quoted, table.header[:40]))}."
            )
    return table


def _run(row: Row, names: list[str], times: LogTimes) -> Run:
    faults = [f"{name} is empty" for name in ("call", "unit") if not row[name]]
    found: dict[str, float] = {}
    doubtful: set[str] = set()
    for name in names:
        if row[name].casefold() in ("", "null", "na", "n/a", "-"):
            continue
        before = next(reversed(found), "")
        try:
            found[name] = times.read(row[name], row["date"], found.get(before))
        except (ValueError, OverflowError, OSError):
            faults.append(f"{name} is {quoted(row[name])}, which is not a time")
            continue
        if late := [other for other in found if found[other] > found[name]]:
            faults.append(f"{name} is before {late[-1]}")
            doubtful.update([name, *late])
        elif before and name != "cleared" and found[name] - found[before] > LONGEST_STEP:
            faults.append(f"{name} is more than a day after {before}")
            doubtful.add(name)
    # A bare priority of 3 is the most urgent in some agencies and the least in others, so only its words count.
    code = row["code"].casefold().removesuffix(".0") or (row["priority"].casefold() if row["priority"][3:] else "")
    return Run(
        row=row.number,
        call=row["call"].removesuffix(".0") or f"row {row.number}",
        unit=row["unit"].removesuffix(".0"),
        unit_type=row["unit_type"].lower(),
        nature=row["nature"],
        address="" if _PAIR.fullmatch(row["address"]) else row["address"],
        town=row["town"],
        point=_point(row, faults),
        station=row["station"],
        code=3 if code in _CODE_3 else 2 if code in _CODE_2 else None,
        disposition=row["disposition"],
        faults=tuple(faults),
        doubtful=frozenset(doubtful),
        **found,
    )


def _point(row: Row, faults: list[str]) -> Point | None:
    if found := _PAIR.fullmatch(row["point"]):
        first, second = float(found[2]), float(found[3])
        lat, lon = (second, first) if found["wkt"] or abs(first) > 90 else (first, second)
        if abs(lat) <= 90 and abs(lon) <= 180 and (lat or lon):
            return Point(lat, lon)
    try:
        return point_of(row)
    except ToneoutError as error:
        faults.append(str(error).removeprefix(f"{row.where}: "))
        return None
