"""Filling a run card with the closest units by road."""

import math
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from toneout.center.model import Need, Point, Unit
from toneout.core.board import Board
from toneout.core.cards import Seating, seating
from toneout.core.incident import Choice, Incident, Recommendation
from toneout.core.position import Whereabouts, station_of, whereabouts
from toneout.core.world import World
from toneout.words import minutes

ALTERNATES = 3  # for each need

Places = dict[str, Whereabouts]  # by unit: filled as needed, and shared by recommendations made at one instant


class _Candidate(NamedTuple):
    unit: Unit
    where: Whereabouts
    seconds: float | None


def busy_crews(board: Board, world: World) -> dict[str, Unit]:
    """Each cross-staffed crew that is out, with the unit that it took."""
    units = world.center.units.values()
    return {unit.crew: unit for unit in units if unit.crew and board.unit(unit.id).incident is not None}


def available(board: Board, world: World, among: Sequence[Unit] | None = None) -> list[Unit]:
    crews = busy_crews(board, world)
    units = world.center.units.values() if among is None else among
    return [unit for unit in units if board.unit(unit.id).status == "available" and unit.crew not in crews]


def recommend(
    board: Board, world: World, incident: Incident, now: float, known: Places | None = None
) -> Recommendation:
    """Taking units nearest first into a matching fills the most seats in the least total time.

    The dispatcher's swaps in the incident's present recommendation stand, whatever the times.
    """
    fixed = {choice.unit: choice.need for choice in incident.recommendation.choices if choice.fixed}
    seats = seating(incident)
    if seats.full and not fixed:
        return Recommendation()
    kinds = set(seats.needs)
    types = {option.type for need in kinds for option in need.options}
    fitting = [unit for unit in world.center.units.values() if unit.type in types or unit.id in fixed]
    units = available(board, world, fitting)
    ranked = _ranked(board, world, incident, units, now, {} if known is None else known)
    if fixed:
        ranked.sort(key=lambda each: each.unit.id not in fixed)
    seats, chosen = _fill(incident, ranked, fixed)
    for mate in [each for each in chosen.values() if each.unit.crew and each.unit.id not in fixed]:
        if not seats.full:  # its crew may be the only one for another seat
            others = [each for each in ranked if each is not mate]
            other_seats, other_chosen = _fill(incident, others, fixed)
            if len(other_seats.seated) > len(seats.seated):
                ranked, seats, chosen = others, other_seats, other_chosen

    def choice(candidate: _Candidate, need: Need | None) -> Choice:
        return Choice(
            unit=candidate.unit.id,
            need=str(need or "extra"),
            seconds=None if candidate.seconds is None else round(candidate.seconds, 1),
            reason=_reason(board, world, incident, candidate, now, candidate.unit.id in fixed),
            origin=candidate.where.point,
            fixed=candidate.unit.id in fixed,
        )

    need_of = {unit.id: seats.needs[seat] for seat, unit in seats.seated.items() if unit.id in chosen}
    card_order = {unit: seats.needs.index(need) for unit, need in need_of.items()}
    going = sorted(chosen, key=lambda unit: card_order.get(unit, len(seats.needs)))
    return Recommendation(
        choices=tuple(choice(chosen[unit], need_of.get(unit)) for unit in going),
        short=tuple(map(str, seats.empty)),
        passed_over=incident.recommendation.passed_over,
        alternates=tuple(
            choice(candidate, need)
            for need in dict.fromkeys(need_of[unit] for unit in going if unit in need_of)
            for candidate in islice((c for c in ranked if c.unit.id not in chosen and need.met_by(c.unit)), ALTERNATES)
        ),
    )


def _fill(
    incident: Incident, ranked: Sequence[_Candidate], fixed: Mapping[str, str]
) -> tuple[Seating, dict[str, _Candidate]]:
    seats = seating(incident)
    chosen: dict[str, _Candidate] = {}
    crews: set[str] = set()
    for candidate in ranked:
        unit = candidate.unit
        if seats.full and unit.id not in fixed:
            break
        if unit.id in fixed:
            seats.impose(unit, fixed[unit.id])
        elif unit.crew in crews or unit.id in incident.recommendation.passed_over or not seats.seat(unit):
            continue
        chosen[unit.id] = candidate
        crews.update([unit.crew] if unit.crew else [])
    return seats, chosen


def _target(incident: Incident) -> Point | None:
    """The scene, or for an unverified address the one place that it resembles."""
    site = incident.site
    return site.location.point or (site.candidates[0].point if site.candidates and not site.ambiguous else None)


def _ranked(
    board: Board, world: World, incident: Incident, units: Sequence[Unit], now: float, known: Places
) -> list[_Candidate]:
    scene, order = _target(incident), incident.site.zone.station_order
    known.update({unit.id: whereabouts(board, world, unit, now) for unit in units if unit.id not in known})
    places = [known[unit.id] for unit in units]
    origins = list(dict.fromkeys(where.point for where in places if where.point))
    travel: dict[Point | None, float | None] = {}
    if scene and origins:
        travel.update(
            zip(origins, world.atlas.travel_seconds(origins, scene, tuple(board.closures.values())), strict=True)
        )
    turnout = world.atlas.turnout_seconds

    def timed(unit: Unit, where: Whereabouts) -> _Candidate:
        seconds = travel.get(where.point)
        return _Candidate(unit, where, None if seconds is None else seconds + turnout * where.in_quarters)

    def nearness(candidate: _Candidate) -> tuple[int, bool, float]:
        station = station_of(board, world, candidate.unit) if order else None
        place = order.index(station.id) if station and station.id in order else len(order)
        if candidate.seconds is not None:
            return (place, False, candidate.seconds)
        return (place, True, candidate.where.point.meters_to(scene) if scene and candidate.where.point else math.inf)

    return sorted(map(timed, units, places), key=nearness)


def _reason(board: Board, world: World, incident: Incident, candidate: _Candidate, now: float, fixed: bool) -> str:
    where, station = candidate.where, station_of(board, world, candidate.unit)
    if where.in_quarters and station:
        parts = [f"from {station.name}" + ("" if candidate.seconds is None else ", with turnout")]
    elif where.source == "stale" and where.fix:
        parts = [f"on the road, position {minutes(now - where.fix.at)} old"]
    else:
        parts = ["on the road, by AVL" if where.fix else "position unknown"]
    if incident.location.point is None:
        parts.append(
            f"timed to {incident.site.candidates[0].label}" if _target(incident) else "roster order: no location"
        )
    elif candidate.seconds is None and where.point:
        parts.append("no road route, so by straight line")
    if station and station.id in incident.site.zone.station_order:
        parts.append(f"number {incident.site.zone.station_order.index(station.id) + 1} in the zone's station order")
    return "; ".join(["dispatcher's choice", *parts] if fixed else parts)
