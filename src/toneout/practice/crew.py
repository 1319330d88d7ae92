"""One crew at one moment: what it can see, its dice, and its two ways of speaking."""

from collections.abc import Container
from dataclasses import dataclass
from random import Random

from toneout.center.model import Unit
from toneout.core.board import Board, UnitState
from toneout.core.incident import Incident
from toneout.core.inputs import Actor, Command
from toneout.core.traffic import Prompt
from toneout.core.world import World
from toneout.practice.fleet import Fleet


@dataclass(frozen=True)
class Crew:
    unit: Unit
    board: Board
    world: World
    fleet: Fleet
    now: float
    seed: int
    swapped_out: Container[tuple[int, str]]  # incidents, with the units that the dispatcher did not want on them

    @property
    def id(self) -> str:
        return self.unit.id

    @property
    def state(self) -> UnitState:
        return self.board.unit(self.id)

    @property
    def waited(self) -> float:
        """Seconds in its present status."""
        return self.now - (self.state.since or 0)

    def dice(self, incident: Incident, *about: object) -> Random:
        """The same question about a call always gets the same answer, so a restart changes nobody's mind."""
        return Random(repr((self.seed, incident.number, incident.opened, about)))

    def takes(self, incident: Incident, what: str, least: float, most: float) -> float:
        """How many seconds this crew needs for something."""
        return self.dice(incident, self.id, what, "seconds").uniform(least, most)

    def happens(self, incident: Incident, what: str, chance: float) -> bool:
        """A twist in the call. The first call has none, since it is somebody's first look at the console."""
        return incident.number > 1 and self.dice(incident, self.id, what).random() < chance

    def asked(self, *kinds: str) -> Prompt | None:
        return next((p for p in self.board.prompts.values() if p.subject == self.id and p.kind in kinds), None)

    def says(self, line: str) -> Command:
        """By voice, as a dispatcher who heard it would enter it."""
        return Command(line=line, actor=Actor(role="dispatcher", name=f"{self.id} by radio"))

    def presses(self, line: str) -> Command:
        """On its MDC, if it has one."""
        if not self.unit.mdc:
            return self.says(line)
        return Command(line=line, actor=Actor(role="unit", name=self.id, unit=self.id))


def on_record(incident: Incident, text: str) -> bool:
    """Struck through or not: a crew does not say again what the dispatcher has struck."""
    return any(remark.text.endswith(text) for remark in incident.remarks)
