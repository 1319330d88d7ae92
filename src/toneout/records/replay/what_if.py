"""The log's calls answered by Toneout's own recommendations, with the roster as it is or as it might be."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from msgspec.structs import replace

from toneout.center.findings import quoted, suggestion
from toneout.center.model import Center, Unit
from toneout.center.needs import parse_needs
from toneout.core.incident import Choice
from toneout.errors import ToneoutError
from toneout.records.replay.casting import LoggedCall
from toneout.records.replay.stage import Stage


class Outcome(NamedTuple):
    seconds: float | None  # from the logged dispatch to the first arrival; None where the map has no route
    station: str  # of the first unit in
    waited: bool  # no unit was free at first
    short: bool


def changed(center: Center, close: Sequence[str], add: Sequence[str]) -> Center:
    """Without the units of each station in `close`, and with a unit for each `TYPE@STATION` in `add`."""
    closed = {_station(center, name) for name in close}
    units = {unit.id: unit for unit in center.units.values() if unit.station not in closed}
    for number, text in enumerate(add, 1):
        what, _, where = text.rpartition("@")
        needs = parse_needs(what) if what.strip() else ()
        if len(needs) != 1 or len(needs[0].options) != 1:
            raise ToneoutError(f"--add {quoted(text)}: write TYPE@STATION, such as engine@5 or ambulance+ALS@5")
        kind = needs[0].options[0]
        asked = {option.type for card in center.run_cards for need in card.needs for option in need.options}
        if kind.type not in asked:
            raise ToneoutError(f"--add: no run card asks for {quoted(kind.type)}{suggestion(kind.type, asked)}")
        name, station = f"ADDED{number}", _station(center, where)
        units[name] = Unit(
            id=name, name=name, type=kind.type, capabilities=kind.capabilities, station=station, mdc=True
        )
    return replace(center, units=units)


def _station(center: Center, name: str) -> str:
    for station in center.stations.values():
        if name.strip().casefold() in (station.id.casefold(), station.name.casefold()):
            return station.id
    raise ToneoutError(f"{quoted(name)} is not a station of this center{suggestion(name, center.stations)}")


class AsRecommended:
    """Units take the map's time to arrive, and stay as long as the log's unit of their type did."""

    def __init__(self, stage: Stage, calls: list[LoggedCall]) -> None:
        self.outcomes: dict[int, Outcome] = {}  # by place in `calls`; a call that no unit ever took has none
        self._stage, self._calls = stage, calls
        self._waiting: dict[int, int] = {}  # the incident of each call that has no unit yet
        for place, call in enumerate(calls):
            stage.plan(call.at, partial(self._open, place), sends=True)
        stage.play()

    def _open(self, place: int) -> None:
        call = self._calls[place]
        number = self._stage.enter(f"new {call.code} {call.location}").incident
        if number is None:
            return
        incident = self._stage.board.incidents[number]
        if incident.recommendation.choices:
            self._send(place, number)
        elif any(
            need.met_by(unit) for need in incident.nature.needs for unit in self._stage.world.center.units.values()
        ):
            self._waiting[place] = number
        else:
            self._stage.enter(f"close {number}")

    def _send(self, place: int, number: int) -> None:
        stage, call = self._stage, self._calls[place]
        units, recommendation = stage.world.center.units, stage.board.incidents[number].recommendation
        choices = recommendation.choices
        if stage.enter(f"dispatch {number} {' '.join(choice.unit for choice in choices)}").error:
            return
        self._waiting.pop(place, None)
        first = min(choices, key=lambda choice: float("inf") if choice.seconds is None else choice.seconds)
        seconds = None if first.seconds is None else stage.now - call.at + first.seconds
        self.outcomes[place] = Outcome(
            seconds, units[first.unit].station, stage.now > call.at, bool(recommendation.short)
        )
        ends = [self._run(call, number, choice) for choice in choices]
        stage.plan(max(ends), partial(stage.enter, f"close {number}"), sends=True)

    def _run(self, call: LoggedCall, number: int, choice: Choice) -> float:
        stage, travel = self._stage, choice.seconds or 0
        end = stage.now + travel + _time_on_scene(call, stage.world.center.units[choice.unit].type)
        rolls = stage.now + min(travel, stage.world.atlas.turnout_seconds)
        stage.plan(rolls, partial(stage.status, "responding", choice.unit, number))
        stage.plan(stage.now + travel, partial(stage.status, "onscene", choice.unit, number))
        stage.plan(end, partial(self._clear, choice.unit, number))
        return end

    def _clear(self, unit: str, number: int) -> None:
        self._stage.status("clear", unit, number)
        incidents = self._stage.board.incidents
        for place, waiting in sorted(self._waiting.items(), key=lambda pair: incidents[pair[1]].nature.priority):
            if self._stage.board.incidents[waiting].recommendation.choices:
                self._send(place, waiting)


def _time_on_scene(call: LoggedCall, kind: str) -> float:
    """From arrival to clearing. An ambulance stands in for whichever unit transported."""
    alike = [s for s in call.sent if s.unit.type == kind or (kind == "ambulance" and s.run.transporting is not None)]
    stays = [max(0, sent.cleared - (sent.run.onscene or sent.cleared)) for sent in alike or call.sent]
    return max(stays) if alike else min(stays)
