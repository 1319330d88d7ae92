"""All the simulated crews. No clock and no I/O: the same seed, boards and times give the same commands.

What a crew does next is read from the board, so it follows whatever the dispatcher has done, and survives a restart.
"""

from collections.abc import Container

from toneout.core.board import Board
from toneout.core.inputs import Command
from toneout.core.world import Fix, World
from toneout.practice import initiative, officer, response
from toneout.practice.crew import Crew
from toneout.practice.fleet import Fleet, roster

BREATH = 2.0  # seconds between one crew's commands


class Crews:
    def __init__(self, seed: int = 0) -> None:
        self._seed = seed
        self._fleet = Fleet()
        self._spoke: dict[str, float] = {}
        self._swapped_out: set[tuple[int, str]] = set()  # the board forgets them once the call is sent

    def move(self, board: Board, world: World, now: float, left_alone: Container[str] = ()) -> dict[str, Fix]:
        """The positions to report. Call it before each `next_command`, so that vehicles follow the same board."""
        return self._fleet.move(board, world, now, left_alone)

    def next_command(self, board: Board, world: World, now: float, left_alone: Container[str] = ()) -> Command | None:
        """One at a time, since each changes what the others should do."""
        for number, incident in board.incidents.items():
            self._swapped_out.update((number, unit) for unit in incident.recommendation.passed_over)
        for unit in roster(board, world):
            if unit.id in left_alone or now - self._spoke.get(unit.id, 0) < BREATH:
                continue
            if command := _decide(Crew(unit, board, world, self._fleet, now, self._seed, self._swapped_out)):
                self._spoke[unit.id] = now
                return command
        return None


def _decide(crew: Crew) -> Command | None:
    if command := officer.answer(crew) or response.run_number(crew):
        return command
    if crew.state.status == "available":
        return initiative.self_dispatch(crew) or initiative.come_upon(crew)
    incident = crew.board.incident(crew.state.incident)
    stay = incident.assignment(crew.id) if incident else None
    if incident is None or stay is None:
        return None
    return officer.take_charge(crew, incident, stay) or response.next_status(crew, incident, stay)
