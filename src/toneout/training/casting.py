"""Fitting a scenario to a center, and to the incidents and units that the trainee really makes and sends."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from toneout.center.model import Point, RunCard, Unit
from toneout.core.atlas import Location
from toneout.core.board import Board
from toneout.core.incident import Incident
from toneout.core.world import World
from toneout.training.scenario import BLANK, Call, Part, Scenario

SAME_PLACE = 25  # meters, where a location was pinned or is named another way
_APART = 400  # between the places that stand in for a scenario's own


@dataclass
class Setting:
    """One of the scenario's calls, in this center."""

    card: RunCard
    typed: str
    location: Location
    told: bool = False  # the trainee has heard of it
    number: int | None = None


def _meters(wanted: Location, incident: Incident) -> float:
    there = incident.location.point
    return wanted.point.meters_to(there) if wanted.point and there else math.inf


class Cast:
    def __init__(self, scenario: Scenario, world: World) -> None:
        """Raises ToneoutError, with the line, for what this center does not have."""
        self._scenario, self._world = scenario, world
        self.units: dict[str, Unit] = {}
        self.calls: dict[str, Setting] = {}
        self._located: dict[str, Location] = {}
        for name, call in scenario.calls.items():
            self.calls[name] = Setting(self._card(call), *self._place(call))
        for part in scenario.parts.values():
            if not _fitting(part, list(world.center.units.values())):
                raise scenario.fault(part.line, f"this center has no unit or type of unit {' or '.join(part.wanted)}.")

    def _card(self, call: Call) -> RunCard:
        cards = self._world.center.run_cards
        for wanted in call.natures:
            if fits := [c for c in cards if c.nature.casefold() == wanted] or [c for c in cards if c.kind == wanted]:
                return fits[0]
        raise self._scenario.fault(call.line, f"this center has no nature or kind {' or '.join(call.natures)}.")

    def _place(self, call: Call) -> tuple[str, Location]:
        match = self._world.atlas.locate(call.place)
        if match.sure:
            return call.place, match.candidates[0]
        taken = [each.location.point for each in self.calls.values() if each.location.point]
        for text in self._crossings() if call.anywhere else ():
            match = self._world.atlas.locate(text)
            point = match.candidates[0].point if match.sure else None
            if point and all(point.meters_to(other) > _APART for other in taken):
                return text, match.candidates[0]
        raise self._scenario.fault(call.line, f"{call.place} is not one sure place on this center's map.")

    def _crossings(self) -> Iterator[str]:
        homes = [station.point for station in self._world.center.stations.values() if station.point]
        for degrees in (0.008, 0.004, 0.015):
            for home in homes:
                for north, east in ((1, 1), (-1, -1), (1, -1), (-1, 1)):
                    near = self._world.atlas.describe(Point(home.lat + north * degrees, home.lon + east * degrees))
                    if near.street and near.cross:
                        yield f"{near.street} & {near.cross}"

    def is_at(self, place: str, incident: Incident) -> bool:
        """The house next door is near, and wrong."""
        if place not in self._located:
            match = self._world.atlas.locate(place)
            self._located[place] = match.candidates[0] if match.sure else match.as_typed
        wanted, entered = self._located[place], incident.location
        if wanted.number and entered.number and wanted.number != entered.number:
            return False
        return wanted.label == entered.label or _meters(wanted, incident) <= SAME_PLACE

    def incident(self, call: str, board: Board) -> Incident | None:
        return board.incident(self.calls[call].number)

    def follow(self, board: Board) -> None:
        """Take each new incident for the call that it is nearest to, and give parts to the units sent."""
        for setting in self.calls.values():
            if (old := board.incident(setting.number)) and old.closed is not None:
                setting.number = old.merged_into or (old.number if old.assignments else None)
        for incident in board.incidents.values():
            waiting = [each for each in self.calls.values() if each.told and each.number is None]
            if waiting and all(each.number != incident.number for each in self.calls.values()):
                min(waiting, key=lambda each: _meters(each.location, incident)).number = incident.number
        for name, part in self._scenario.parts.items():
            if part.call and (scene := self.incident(part.call, board)):
                stay = scene.assignment(self.units[name].id) if name in self.units else None
                if stay is None or not (stay.active or stay.arrived):
                    self._give(name, [stay.unit for stay in scene.active])

    def _give(self, name: str, units: list[Unit]) -> None:
        parts = self._scenario.parts
        playing = [unit for other, unit in self.units.items() if parts[other].call in ("", parts[name].call)]
        if fits := _fitting(parts[name], [unit for unit in units if unit not in playing]):
            self.units[name] = fits[0]

    def unit(self, name: str, board: Board) -> Unit | None:
        """A part with no call goes to a free unit when it is first needed."""
        if name not in self.units and not self._scenario.parts[name].call:
            roster = self._world.center.units.values()
            self._give(name, [unit for unit in roster if board.unit(unit.id).status == "available"])
        return self.units.get(name)

    def parts_of(self, unit: Unit) -> list[Part]:
        return [self._scenario.parts[name] for name, playing in self.units.items() if playing.id == unit.id]

    def tell_of(self, text: str) -> None:
        for blank in BLANK.findall(text):
            if blank.endswith(".place"):
                self.calls[blank.removesuffix(".place")].told = True

    def fill(self, text: str, *, spoken: bool = False) -> str:
        """A command line, or with `spoken` what a person says. What is not known yet reads N or U."""

        def value(blank: str) -> str:
            name, _, detail = blank.partition(".")
            if name in self._scenario.parts:
                unit = self.units.get(name)
                return "U" if unit is None else unit.name if spoken else unit.id
            if (call := self.calls.get(name)) is None:
                return self._world.center.settings.channels.dispatch
            if detail == "place":
                return call.typed.replace(" & ", " and ") if spoken else call.typed
            if detail == "nature":
                return call.card.name.lower() if spoken else call.card.nature
            return str(call.number or "N")

        return BLANK.sub(lambda blank: value(blank[1]), text)


def _fitting(part: Part, units: list[Unit]) -> list[Unit]:
    return [unit for wanted in part.wanted for unit in units if wanted in (unit.id.casefold(), unit.type, "any")]
