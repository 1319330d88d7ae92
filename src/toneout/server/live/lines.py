"""Journal entries as the rows that screens list."""

from collections.abc import Iterable
from typing import Any

from msgspec import Struct

from toneout.core.decision import Entry
from toneout.core.events import AirChanged, Heard
from toneout.core.narrate import narrate
from toneout.core.traffic import Transmission


class TimelineLine(Struct, frozen=True):
    seq: int
    at: float
    incident: int | None
    by: str
    type: str
    text: str


class RadioLine(Struct, frozen=True, kw_only=True):
    """A finished transmission, or speech that was heard."""

    seq: int
    at: float
    channel: str
    text: str
    incident: int | None
    audio: str
    transmission: Transmission | None = None
    command: str | None = None
    alarm: bool = False


class MdcMessage(Struct, frozen=True):
    seq: int
    at: float
    incident: int | None
    text: str
    rule: str


def timeline(entries: Iterable[Entry]) -> list[TimelineLine]:
    return [
        TimelineLine(e.seq, e.at, e.event.incident, e.actor.name or e.actor.role, type(e.event).__name__, text)
        for e in entries
        if (text := narrate(e))
    ]


def radio_log(entries: Iterable[Entry]) -> list[RadioLine]:
    return [line for entry in entries if (line := _radio_line(entry))]


def _radio_line(entry: Entry) -> RadioLine | None:
    event = entry.event
    source: Heard | Transmission
    more: dict[str, Any]
    if isinstance(event, Heard):
        source, at, more = event, entry.at, {"command": event.command, "alarm": event.alarm}
    elif isinstance(event, AirChanged) and event.transmission.state in ("aired", "said", "failed", "dropped"):
        source = event.transmission
        at, more = source.began or entry.at, {"transmission": source}
    else:
        return None
    return RadioLine(
        seq=entry.seq,
        at=at,
        channel=source.channel,
        text=source.text,
        incident=source.incident,
        audio=source.audio,
        **more,
    )
