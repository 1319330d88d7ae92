"""The core on a simulated clock, with a radio that airs everything at once."""

from toneout.core.board import Board
from toneout.core.decision import Decision
from toneout.core.inputs import SYSTEM, AirBegan, AirEnded, Command, Signal, TimePassed
from toneout.core.world import World
from toneout.procedure import decide


class Simulation:
    def __init__(self, world: World, start: float) -> None:
        self.world = world
        self.now = start
        self.board = Board()

    def enter(self, command: Command, at: float) -> list[Decision]:
        """The decisions of the timers that fell due by `at`, and last the command's own."""
        decisions = []
        while (due := self.board.next_due) is not None and due <= at:
            decisions.append(self._step(TimePassed(), due))
        return [*decisions, self._step(command, at)]

    def _step(self, what: Command | Signal, at: float) -> Decision:
        self.now = max(self.now, at)
        decision = self._decide(what)
        while ready := [each for each in self.board.air.values() if each.state in ("queued", "script")]:
            first = min(ready, key=lambda transmission: transmission.order)
            if first.state == "script":
                self._decide(Command(line=f"said {first.id}", actor=SYSTEM))
            else:
                self._decide(AirBegan(id=first.id, text=first.text))
                self._decide(AirEnded(id=first.id))
        return decision

    def _decide(self, what: Command | Signal) -> Decision:
        decision = decide(self.board, what, self.now, self.world)
        self.board = decision.board
        return decision
