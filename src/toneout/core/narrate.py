"""An incident's timeline: one plain line for each event that a person would want to see."""

from collections.abc import Callable
from typing import Any

from toneout.core import events as e
from toneout.core.decision import Entry

_STATUS = {"onscene": "on scene", "hospital": "at the hospital", "out": "out of service"}
_JOINED = {"dispatched": "dispatched", "attached": "attached itself", "reported": "reported the event"}
_AIR = {"aired": "Aired", "said": "Read by the dispatcher", "failed": "NOT AIRED", "dropped": "Dropped", "held": "Held"}


def narrate(entry: Entry) -> str | None:
    """None for bookkeeping."""
    tell = _LINES.get(type(entry.event))
    return tell(entry.event) if tell else None


def _aside(text: object) -> str:
    return f" ({text})" if text else ""


def _status(event: e.StatusChanged) -> str:
    notes = (event.where, "by MDC" * event.mdc, "delivered late" * event.late)
    return f"{event.unit} {_STATUS.get(event.status, event.status)}{_aside(', '.join(filter(None, notes)))}"


def _remark(event: e.RemarkAdded) -> str:
    remark = event.remark
    return f"{remark.kind.capitalize()} information: {remark.text}" if remark.supplemental else remark.text


def _queued(event: e.Queued) -> str:
    return f"For {event.transmission.channel}{_aside(event.transmission.rule)}: {event.transmission.text}"


def _air(event: e.AirChanged) -> str | None:
    transmission = event.transmission
    what = "Cut" if event.was == "on-air" and transmission.state not in _AIR else _AIR.get(transmission.state)
    return what and f"{what} on {transmission.channel}{_aside(event.reason)}: {transmission.text}"


def _closed(event: e.IncidentClosed) -> str:
    return f"Merged into incident {event.merged_into}" if event.merged_into else f"Closed{_aside(event.disposition)}"


def _code(event: e.CodeChanged) -> str:
    return f"Code {event.code} for {', '.join(event.units) or 'the call'}{_aside('own policy' * event.own_policy)}"


_LINES: dict[type, Callable[[Any], str | None]] = {
    e.Entered: lambda event: f"Entered from paper: {event.line}" if event.paper else None,
    e.IncidentOpened: lambda event: f"Opened: {event.nature.name} at {event.site.location.label}, Code {event.code}",
    e.IncidentClosed: _closed,
    e.IncidentReopened: lambda _: "Reopened",
    e.HandedOver: lambda event: f"Received from {event.origin.sender} ({event.origin.id})",
    e.Relocated: lambda event: f"Location set to {event.site.location.label}",
    e.NatureChanged: lambda event: f"Now {event.nature.name}, alarm {event.nature.alarm}{_aside(event.nature.level)}",
    e.RemarkAdded: _remark,
    e.RemarkStruck: lambda event: f"Remark {event.number} struck through",
    e.UnitAssigned: lambda event: f"{event.unit.id} {_JOINED[event.how]}, Code {event.code}",
    e.StatusChanged: _status,
    e.PlaceTaken: lambda event: f"{event.unit} is " + (f"in place of {event.of}" if event.of else "in addition"),
    e.CodeChanged: _code,
    e.InfoReleased: lambda _: "Held information released",
    e.CommandEstablished: lambda event: f"{event.unit} has command{_aside(event.name)}",
    e.Flagged: lambda _: "Flagged for a report on conditions",
    e.EmergencyDeclared: lambda event: f"EMERGENCY TRAFFIC from {event.unit}: {event.text}",
    e.EmergencyEnded: lambda _: "Emergency traffic ended",
    e.Departure: lambda event: f"Departure{_aside(event.rule)}: {event.text}",
    e.Posted: lambda event: (
        f"{event.unit} " + (f"moved up to station {event.station}" if event.station else "sent home")
    ),
    e.LevelSet: lambda event: f"Wildland level {event.level or 'off'}",
    e.ActivitySet: lambda event: "High activity declared" if event.high else "Activity back to normal",
    e.RoadClosed: lambda event: f"Road closed: {event.closure.label}",
    e.RoadOpened: lambda event: f"Closure {event.id} lifted",
    e.Queued: _queued,
    e.AirChanged: _air,
    e.Heard: lambda event: f"Heard on {event.channel}: {event.text}",
    e.PromptOpened: lambda event: f"Prompt{_aside(event.prompt.rule)}: {event.prompt.text}",
    e.PromptClosed: lambda event: f"Prompt {event.kind} dismissed" if event.outcome == "dismissed" else None,
}
