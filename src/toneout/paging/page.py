"""A page, and its words. Pages wait on the shelf in this form: add fields with defaults, and never rename one."""

from datetime import datetime
from typing import Literal
from zoneinfo import ZoneInfo

from msgspec import Struct

Kind = Literal["dispatch", "correction", "cancellation", "test"]
_HEADINGS: dict[Kind, str] = {
    "dispatch": "DISPATCH",
    "correction": "CORRECTED",
    "cancellation": "CANCELLED",
    "test": "TEST",
}


class Call(Struct, frozen=True, kw_only=True):
    """An incident as a page gives it."""

    number: int
    nature: str
    nature_name: str
    code: int
    address: str
    landmark: str
    cross: str
    town: str
    lat: float | None  # None while the address is unverified
    lon: float | None
    run_map: str
    channels: tuple[str, ...]
    assigned: tuple[str, ...]  # every unit that is on it


class Page(Struct, frozen=True, kw_only=True):
    id: str  # the same on every try, from any node
    kind: Kind
    at: float
    seq: int = 0  # the journal entry of the command behind it
    units: tuple[str, ...] = ()  # the target's own
    call: Call | None = None
    was: Call | None = None  # what a correction replaces
    details: tuple[str, ...] = ()

    @property
    def incidents(self) -> set[int]:
        """Two where calls were merged."""
        return {call.number for call in (self.call, self.was) if call}


def title(page: Page, delay: float) -> str:
    """Only the center's own words, since Apprise does not escape a title. `delay` is 0 unless the page is late."""
    heading = " ".join(filter(None, (_HEADINGS[page.kind], ", ".join(page.units))))
    late = f"DELAYED {max(1, round(delay / 60))} MIN - " if delay else ""
    return f"{late}{heading}: {page.call.nature_name if page.call else 'not a call'}"


def body(page: Page, delay: float, center: str, timezone: str) -> str:
    """The address comes first, for a pager that cuts the rest."""
    when = f"{datetime.fromtimestamp(page.at, ZoneInfo(timezone)):%H:%M:%S}"
    if (call := page.call) is None:
        return f"This is a test page from {center}, sent at {when}. Do not respond."
    lines = [_where(call)]
    if page.was:
        lines += _changes(page.was, call)
    if page.kind == "cancellation":
        lines.append(f"Do not respond: {', '.join(page.units)}")
    else:
        lines += [
            ", ".join(filter(None, (f"Code {call.code}", call.run_map and f"map {call.run_map}", *call.channels))),
            f"Units: {', '.join(call.assigned)}",
        ]
    lines.append(f"Incident {call.number}, {when}")
    if delay:
        lines.append("This page is old. Check with dispatch before acting on it.")
    return "\n".join([*lines, *page.details])


def _where(call: Call) -> str:
    address = call.address + (" (unverified)" if call.lat is None else "")
    parts = (address, call.town, call.landmark and f"at {call.landmark}", call.cross and f"cross of {call.cross}")
    return ", ".join(filter(None, parts))


def _changes(was: Call, call: Call) -> list[str]:
    changes = (
        was.address != call.address and f"NOT {was.address}",
        was.address == call.address and (was.lat, was.lon) != (call.lat, call.lon) and "The map position has changed",
        was.nature != call.nature and f"Nature was {was.nature_name}",
        was.number != call.number and f"Merged from incident {was.number}",
    )
    return [change for change in changes if change]
