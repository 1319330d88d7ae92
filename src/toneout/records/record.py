"""The incident record: its timeline with the audio, its compliance, and each unit's way to the scene."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

from msgspec import Struct

from toneout.center.model import Point
from toneout.core import events as e
from toneout.core.decision import Entry
from toneout.core.incident import Assignment, Incident
from toneout.core.narrate import narrate
from toneout.core.world import World
from toneout.records.compliance import Check, checks_of
from toneout.records.tracks import Crumb

Waypoint = tuple[float, Point]


class RecordLine(Struct, frozen=True, kw_only=True):
    seq: int
    at: float
    by: str
    type: str
    text: str
    audio: str = ""  # a recording's name
    struck: bool = False


class Track(Struct, frozen=True, kw_only=True):
    """Where one of the incident's assignments was. Without AVL it is an estimate: the road route, at an even pace."""

    waypoints: list[Waypoint]
    estimated: bool


class Record(Struct, frozen=True, kw_only=True):
    incident: Incident
    until: float  # the last moment that it covers
    lines: list[RecordLine]
    checks: list[Check]
    tracks: list[Track]  # in the order of the assignments


def record_of(
    incident: Incident, entries: Sequence[Entry], crumbs: Sequence[Crumb], world: World, now: float
) -> Record:
    return Record(
        incident=incident,
        until=max([*(entry.at for entry in entries), *(crumb.at for crumb in crumbs)]),
        lines=sorted(_lines(incident, entries), key=lambda line: (line.at, line.seq)),
        checks=checks_of(entries, world.center.settings, now),
        tracks=[_track(incident, stay, entries, crumbs, world) for stay in incident.assignments],
    )


def _lines(incident: Incident, entries: Sequence[Entry]) -> Iterator[RecordLine]:
    """A transmission is told once, when it ends. One that never did is told as it was queued."""
    struck = {remark.number for remark in incident.remarks if remark.struck}
    ended = {x.event.transmission.id for x in entries if isinstance(x.event, e.AirChanged) and narrate(x)}
    for entry in entries:
        event, text, at, audio = entry.event, narrate(entry), entry.at, ""
        if isinstance(event, e.AirChanged):
            at, audio = event.transmission.began or at, event.transmission.audio
        elif isinstance(event, e.Heard):
            audio = event.audio
        elif isinstance(event, e.RunNumbered) or (isinstance(event, e.Queued) and event.transmission.id in ended):
            continue
        if text:
            yield RecordLine(
                seq=entry.seq,
                at=at,
                by=entry.actor.unit or entry.actor.name or entry.actor.role,
                type=type(event).__name__,
                text=text,
                audio=audio,
                struck=isinstance(event, e.RemarkAdded) and event.remark.number in struck,
            )


def _track(
    incident: Incident, stay: Assignment, entries: Sequence[Entry], crumbs: Sequence[Crumb], world: World
) -> Track:
    joined, left = stay.times["dispatched"], stay.times.get("available", float("inf"))
    seen = sorted({(c.at, Point(c.lat, c.lon)) for c in crumbs if c.unit == stay.unit.id and joined <= c.at <= left})
    if len(seen) > 1:
        return Track(waypoints=seen, estimated=False)
    scene, start = incident.location.point, _origin(stay, entries, world)
    arrived = stay.times.get("onscene", stay.times.get("staged"))
    rolled = stay.times.get("responding", joined)
    if scene and arrived is not None and (start is None or arrived <= rolled):
        return Track(
            waypoints=[*([(joined, start)] if start and arrived > joined else []), (arrived, scene)], estimated=True
        )
    route = world.atlas.route(start, scene) if start and scene and stay.went_en_route else None
    if not route:
        return Track(waypoints=[(joined, start)] if start else [], estimated=True)
    return Track(
        waypoints=_paced(route.line, rolled, rolled + route.seconds if arrived is None else arrived, stay),
        estimated=True,
    )


def _origin(stay: Assignment, entries: Iterable[Entry], world: World) -> Point | None:
    """The position that the recommendation used, or else its station."""
    station = world.center.stations.get(stay.unit.station)
    origin = station.point if station and stay.how != "reported" else None
    for entry in entries:
        if entry.at > stay.times["dispatched"]:
            continue
        if isinstance(entry.event, e.Recommended):
            choices = (*entry.event.recommendation.choices, *entry.event.recommendation.alternates)
            origin = next((choice.origin for choice in choices if choice.unit == stay.unit.id), None) or origin
        elif isinstance(entry.event, e.Positioned) and entry.event.unit == stay.unit.id:
            origin = entry.event.fix.point
    return origin


def _paced(line: Sequence[Point], rolled: float, arrived: float, stay: Assignment) -> list[Waypoint]:
    """A unit that was cancelled on the way stops there."""
    meters = [0.0, *accumulate(a.meters_to(b) for a, b in pairwise(line))]
    stopped = (
        arrived if stay.arrived else max(rolled, stay.times.get("cancelled", stay.times.get("available", arrived)))
    )
    times = (min(arrived, rolled + (arrived - rolled) * passed / (meters[-1] or 1)) for passed in meters)
    return [(at, point) for at, point in zip(times, line, strict=True) if at <= stopped]
