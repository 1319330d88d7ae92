"""The core on the log's clock, with a list of what is still to happen."""

import heapq
from collections import Counter
from collections.abc import Callable
from itertools import count

from toneout.core.board import Board
from toneout.core.decision import Decision
from toneout.core.events import UnitAssigned
from toneout.core.incident import Incident
from toneout.core.inputs import Actor, Command
from toneout.core.world import World
from toneout.drill.runner import Simulation
from toneout.procedure import decide

Watcher = Callable[[str, Decision], None]
_DISPATCHER = Actor(role="dispatcher", name="Replay")


class Stage:
    def __init__(self, world: World, watcher: Watcher | None = None) -> None:
        self.world = world
        self.now = 0.0
        self.commands = 0
        self.refusals: Counter[str] = Counter()
        self.double_booked = 0
        self._watcher = watcher
        self._simulation = Simulation(world, 0)
        self._agenda: list[tuple[float, bool, int, Callable[[], object]]] = []
        self._order = count()

    @property
    def board(self) -> Board:
        return self._simulation.board

    def plan(self, at: float, step: Callable[[], object], sends: bool = False) -> None:
        """Within one second units clear before others are sent, as they must have."""
        heapq.heappush(self._agenda, (at, sends, next(self._order), step))

    def play(self) -> None:
        while self._agenda:
            at, _, _, step = heapq.heappop(self._agenda)
            self.now = max(self.now, at)
            step()

    def enter(self, line: str) -> Decision:
        decision = self._simulation.enter(Command(line=line, actor=_DISPATCHER), self.now)[-1]
        self.commands += 1
        if decision.error:
            self.refusals[decision.error] += 1
        for event in decision.events:
            if isinstance(event, UnitAssigned):
                self.double_booked += self._calls_of(event.unit.id) > 1
        if self._watcher:
            self._watcher(line, decision)
        return decision

    def preview(self, line: str) -> Incident | None:
        """The incident as this line would leave it. The board does not change."""
        decision = decide(self.board, Command(line=line, actor=_DISPATCHER), self.now, self.world)
        return decision.board.incident(decision.incident)

    def status(self, verb: str, unit: str, number: int) -> None:
        """Unless the unit has been taken for another call since."""
        if self.board.unit(unit).incident == number:
            self.enter(f"{verb} {unit}")

    def _calls_of(self, unit: str) -> int:
        """Counted from the incidents, not from the unit's own state, which can only ever name one."""
        return sum(stay.unit.id == unit for incident in self.board.incidents.values() for stay in incident.active)
