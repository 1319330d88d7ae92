"""Entries as they are stored, each chained by a hash to all that came before."""

import hashlib
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import msgspec

from toneout.core.decision import Entry
from toneout.core.events import EVENT_VERSION, Event
from toneout.core.inputs import Actor
from toneout.errors import ToneoutError

_events: msgspec.json.Decoder[Event] = msgspec.json.Decoder(Event)


class Head(NamedTuple):
    """The last entry of a journal."""

    seq: int
    hash: bytes


EMPTY = Head(0, bytes(32))


class EventRow(NamedTuple):
    seq: int
    at: float
    recorded: float
    incident: int | None
    version: int
    actor: str
    body: str
    hash: bytes


class IndexRow(NamedTuple):
    number: int
    opened: float
    address: str
    units: str
    summary: str
    words: str  # added to those already there


EVENT_COLUMNS = ", ".join(EventRow._fields)
INDEX_COLUMNS = ", ".join(IndexRow._fields)
ON_INDEXED = """
    ON CONFLICT (number) DO UPDATE SET opened = excluded.opened, address = excluded.address, units = excluded.units,
        summary = excluded.summary, words = incidents.words || excluded.words
"""


class Batch(NamedTuple):
    """One decision, written whole or not at all."""

    after: Head  # what it was decided on
    head: Head
    events: Sequence[EventRow]
    incidents: Sequence[IndexRow]
    key: str
    answer: str
    term: int | None  # set where only the holder of the radio may write it


def to_json(value: object) -> str:
    return msgspec.json.encode(value).decode()


def link(before: bytes, row: EventRow) -> bytes:
    """The hash that a row must carry. This formula is part of the stored format."""
    fields = (row.seq, repr(row.at), repr(row.recorded), row.incident or 0, row.version, row.actor, row.body)
    return hashlib.sha256(before + "\n".join(map(str, fields)).encode()).digest()


def to_rows(entries: Sequence[Entry], after: Head) -> list[EventRow]:
    rows, before = [], after.hash
    for entry in entries:
        body = to_json(entry.event)
        _events.decode(body)  # what could not be read back (a NaN, say) would stop every later start
        times = float(entry.at) + 0.0, float(entry.recorded) + 0.0  # SQLite does not keep the sign of a zero
        row = EventRow(entry.seq, *times, entry.event.incident, EVENT_VERSION, to_json(entry.actor), body, b"")
        before = link(before, row)
        rows.append(row._replace(hash=before))
    return rows


def to_entry(row: Sequence[Any]) -> Entry:
    seq, at, recorded, _, version, actor, body, _ = row
    if version > EVENT_VERSION:
        raise ToneoutError(f"entry {seq} has event version {version}, written by a newer Toneout. Upgrade Toneout.")
    try:
        return Entry(seq=seq, at=at, recorded=recorded, actor=_actor(actor), event=_events.decode(body))
    except (msgspec.DecodeError, TypeError) as error:
        raise ToneoutError(f"entry {seq} of the journal cannot be read ({error}). Run `toneout verify`.") from error


@lru_cache(maxsize=1024)
def _actor(stored: str) -> Actor:
    return msgspec.json.decode(stored, type=Actor)
