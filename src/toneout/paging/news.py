"""From the journal to pages. Only the journal is read, so every node makes the same pages, with the same ids."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence

from msgspec import Struct

from toneout.center.settings.paging import Target
from toneout.core import events as e
from toneout.core.apply import apply
from toneout.core.board import Board
from toneout.core.decision import Entry
from toneout.core.incident import Assignment, Incident
from toneout.paging.page import Call, Kind, Page
from toneout.policy.naming import landmark
from toneout.ports import History

_BATCH = 1000
_NEWSWORTHY = (e.Dispatched, e.Relocated, e.NatureChanged, e.IncidentClosed)
_OFF_THE_CALL = ("cancelled", "available", "out")


class News(Struct, frozen=True):
    """What one command means to some units of one incident."""

    kind: Kind
    incident: Incident
    stays: Sequence[Assignment]
    was: Incident | None = None


class _Change(Struct, frozen=True):
    before: Incident | None
    after: Incident
    paged: list[Assignment]  # the stays that had been paged and were active, before
    named: list[str]  # the units that this command paged


def commands_after(history: History, seq: int) -> tuple[list[list[Entry]], int]:
    """Some of the next commands, each whole, and the last entry that was read."""
    entries = history.read(seq, _BATCH)
    full = len(entries) == _BATCH
    while full and (more := history.read(entries[-1].seq, 1)) and _continues(more[0], entries[-1]):
        entries += more
    commands: list[list[Entry]] = []
    for entry in entries:
        if isinstance(entry.event, e.Entered):
            commands.append([entry])
        elif commands and _continues(entry, commands[-1][-1]):
            commands[-1].append(entry)
    return commands, entries[-1].seq if entries else seq


def _continues(entry: Entry, last: Entry) -> bool:
    return (entry.seq, entry.recorded) == (last.seq + 1, last.recorded) and not isinstance(entry.event, e.Entered)


def news_of(command: Sequence[Entry], history: History) -> list[News]:
    """Cancellations first: a unit taken for another call must read the call that it is going to last."""
    if isinstance(entered := command[0].event, e.Entered) and entered.paper:
        return []
    numbers = dict.fromkeys(entry.event.incident for entry in command if _matters(entry.event))
    changes = {n: change for n in numbers if n is not None and (change := _change(history.of_incident(n), command))}
    twin = next((each for each in changes.values() if each.after.merged_into and each.paged), None)
    news = [item for change in changes.values() if change is not twin for item in _news(change, twin)]
    return sorted((item for item in news if item.stays), key=lambda item: item.kind != "cancellation")


def _matters(event: e.Event) -> bool:
    if isinstance(event, e.StatusChanged):
        return event.status in _OFF_THE_CALL and not event.late
    return isinstance(event, _NEWSWORTHY)


def _change(entries: Sequence[Entry], command: Sequence[Entry]) -> _Change | None:
    board, number = Board(), entries[0].event.incident
    before, paged, earlier, named = None, set[str](), set[str](), list[str]()
    for entry in entries:
        if entry.seq > command[-1].seq:
            break
        apply(board, event := entry.event, entry.at)
        if isinstance(event, e.UnitAssigned):
            (paged.add if event.how == "dispatched" else paged.discard)(event.unit.id)
        elif isinstance(event, e.Dispatched) and (incident := board.incident(number)):
            report = incident.field_report  # a unit that reports an event and wants no tone wants no page
            units = [unit for unit in event.units if not (report and report.tone is False and report.unit == unit)]
            paged.update(units)
            named += units if entry.seq >= command[0].seq else []
        if entry.seq < command[0].seq:
            before, earlier = board.incident(number), set(paged)
    stays = [stay for stay in before.active if stay.unit.id in earlier] if before else []
    return _Change(before, after, stays, named) if (after := board.incident(number)) else None


def _news(change: _Change, twin: _Change | None) -> Iterator[News]:
    before, after = change.before, change.after
    moved = {stay.unit.id for stay in twin.paged} if twin else set()
    if twin:
        yield News("correction", after, [stay for stay in after.active if stay.unit.id in moved], twin.before)
    yield News("dispatch", after, [stay for stay in after.active if stay.unit.id in set(change.named) - moved])
    others = [
        now for stay in change.paged if stay.unit.id not in change.named and (now := after.assignment(stay.unit.id))
    ]
    called_off = [stay for stay in others if stay.status == "cancelled" or not (stay.active or stay.arrived)]
    yield News("cancellation", after, called_off)
    if before and (before.location != after.location or before.nature.code != after.nature.code):
        yield News("correction", after, [stay for stay in others if stay.active], before)


def page_for(news: News, entered: Entry, name: str, target: Target, stations: Mapping[str, str]) -> Page | None:
    """One page for all of a target's units; None where it has none. `stations` are those of moved-up units."""
    stays = [
        stay for stay in news.stays if target.covers(stay.unit.id, stations.get(stay.unit.id) or stay.unit.station)
    ]
    if not stays:
        return None
    # A journal restored from a backup uses its numbers again, but not its times.
    identity = repr((entered.seq, entered.recorded, news.incident.number, news.kind, name))
    code = max(stay.code for stay in stays)
    return Page(
        id=hashlib.sha256(identity.encode()).hexdigest()[:32],
        kind=news.kind,
        at=entered.at,
        seq=entered.seq,
        units=tuple(stay.unit.id for stay in stays),
        call=_call(news.incident, code),
        was=_call(news.was, code) if news.was else None,
        details=_details(news.incident) if target.details and news.kind != "cancellation" else (),
    )


def _call(incident: Incident, code: int) -> Call:
    location, zone = incident.location, incident.site.zone
    return Call(
        number=incident.number,
        nature=incident.nature.code,
        nature_name=incident.nature.name,
        code=code,
        address=location.label,
        landmark=landmark(location),
        cross=location.cross,
        town=location.town,
        lat=location.point.lat if location.point else None,
        lon=location.point.lon if location.point else None,
        run_map=zone.run_map,
        channels=tuple(dict.fromkeys(filter(None, (zone.control, zone.tactical)))),
        assigned=tuple(stay.unit.id for stay in incident.active),
    )


def _details(incident: Incident) -> tuple[str, ...]:
    remarks = [remark.text for remark in incident.remarks if remark.supplemental]
    hazards = [f"Hazard: {each}" for each in incident.location.hazards if not any(each in text for text in remarks)]
    return tuple(dict.fromkeys(filter(None, (*hazards, incident.remark, *remarks))))
