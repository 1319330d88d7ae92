"""The incident index, written in the same transaction as the events that change it."""

from collections.abc import Iterator, Sequence

from toneout.core import events
from toneout.core.board import Board
from toneout.core.incident import Incident
from toneout.ports import Summary
from toneout.store.rows import IndexRow, to_json


def folded(text: str) -> str:
    """Text as it is compared. The two databases fold letter case differently, so neither is asked to."""
    return " ".join(text.replace("\0", " ").casefold().split())


def summarize(incident: Incident) -> Summary:
    return Summary(
        number=incident.number,
        opened=incident.opened,
        closed=incident.closed,
        nature=incident.nature.code,
        nature_name=incident.nature.name,
        address=incident.location.label,
        point=incident.location.point,
        units=tuple(dict.fromkeys(assignment.unit.id for assignment in incident.assignments)),
        disposition=incident.disposition,
    )


def index_rows(before: Board, after: Board, happened: Sequence[events.Event]) -> list[IndexRow]:
    """A row for each incident whose summary or words these events changed."""
    words: dict[int, list[str]] = {}
    for event in happened:
        if event.incident is not None:
            words.setdefault(event.incident, []).extend(filter(None, _words(event)))
    rows = []
    for number, new_words in words.items():
        was, incident = before.incident(number), after.incident(number)
        if incident and (new_words or not was or summarize(was) != summarize(incident)):
            rows.append(_row(incident, new_words))
    return rows


def _row(incident: Incident, words: list[str]) -> IndexRow:
    summary = summarize(incident)
    return IndexRow(
        number=incident.number,
        opened=float(incident.opened),
        address=f"{folded(summary.address)}\n{folded(incident.location.landmark)}",
        units="".join(f"\n{folded(unit)}\n" for unit in summary.units),
        summary=to_json(summary),
        words="".join(f"{folded(text)}\n" for text in dict.fromkeys(words)),
    )


def _words(event: events.Event) -> Iterator[str]:
    if isinstance(event, events.IncidentOpened | events.Relocated):
        yield from (event.site.location.label, event.site.location.landmark)
    if isinstance(event, events.IncidentOpened | events.NatureChanged):
        yield from (event.nature.code, event.nature.name)
    match event:
        case events.IncidentOpened():
            yield event.remark
        case events.RemarkAdded():
            yield event.remark.text
        case events.Queued() | events.Reworded():
            yield event.transmission.text
        case events.ConditionsReported() | events.EmergencyDeclared():
            yield event.text
        case events.IncidentClosed():
            yield event.disposition
