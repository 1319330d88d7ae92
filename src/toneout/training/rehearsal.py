"""A scenario played on a simulated clock, with a radio that takes about as long as speech does."""

import dataclasses
from collections.abc import Callable, Iterator

from msgspec.structs import replace

from toneout.core.board import Board
from toneout.core.decision import Decision, Entry
from toneout.core.inputs import Actor, AirBegan, AirEnded, Command, Signal, TimePassed
from toneout.core.world import Fix, World
from toneout.procedure import decide
from toneout.training.debrief import debrief_of
from toneout.training.floor import talk_seconds
from toneout.training.judging import Task
from toneout.training.run import Run
from toneout.training.scenario import Scenario, ScenarioError

START = 1_800_000_000.0
TRAINEE = Actor(role="dispatcher", name="Trainee")

Trainee = Callable[[Task, str], tuple[float, str] | None]  # given the book's line: how long it takes, and what is typed


def by_the_book(_: Task, line: str) -> tuple[float, str]:
    return 3, line


class Rehearsal:
    def __init__(self, scenario: Scenario, world: World, trainee: Trainee = by_the_book) -> None:
        self._positions: dict[str, Fix] = {}
        self._world, self._trainee = replace(world, positions=self._positions), trainee
        self.run, self.board, self.now = Run(scenario, self._world), Board(), START
        self.refusals: list[tuple[int, str]] = []  # the scenario's line, and why
        self._tried: set[int] = set()

    def play(self) -> Run:
        self.run.begin(self.now)
        while self.run.going:
            self.now += 1
            if (due := self.board.next_due) is not None and due <= self.now:
                self._decide(TimePassed())
            self._air()
            for line, command in self._typing():
                self._give(line, Command(line=command, actor=TRAINEE))
            self._positions.update(self.run.crews.positions(self.board, self.now))
            for press in self.run.step(self.board, self.now):
                self._give(self.run.scenario.steps[self.run.played - 1].line, press)
        return self.run

    def _typing(self) -> Iterator[tuple[int, str]]:
        for task in self.run.tasks:
            if task.heard is None or task.done is not None or id(task) in self._tried:
                continue
            self.run.cast.follow(self.board)
            plan = self._trainee(task, self.run.cast.fill(task.command))
            if plan and self.now >= task.since + plan[0]:
                self._tried.add(id(task))
                yield task.line, plan[1]
        if self._trainee is by_the_book:
            yield from [(0, f"said {each.id}") for each in self.board.air.values() if each.state == "script"]

    def _air(self) -> None:
        for each in sorted(self.board.air.values(), key=lambda each: each.order):
            if each.began and self.now >= each.began + talk_seconds(each.text) + 2 * bool(each.tones):
                self._decide(AirEnded(id=each.id))
            elif each.state == "queued" and self.now >= self.run.floor.until:
                others = self.board.air.values()
                if not any(other.channel == each.channel and other.state == "on-air" for other in others):
                    self._decide(AirBegan(id=each.id, text=each.text))

    def _give(self, line: int, command: Command) -> None:
        if error := self._decide(command).error:
            self.refusals.append((line, f"`{command.line}` is refused. {error}"))

    def _decide(self, what: Command | Signal) -> Decision:
        decision = decide(self.board, what, self.now, self._world)
        self.board = decision.board
        self.run.notice(
            Entry(seq=seq, at=decision.at, recorded=self.now, actor=decision.actor, event=event)
            for seq, event in enumerate(decision.events, len(self.run.entries) + 1)
        )
        return decision


def rehearsed(scenario: Scenario, world: World) -> tuple[Run, float]:
    """A run that is ready to begin, and how many seconds it takes by the book.

    Raises ToneoutError for a line that no trainee could get right in this center.
    """
    rehearsal = Rehearsal(scenario, world)
    played = rehearsal.play()
    counted = {step.line for step in scenario.steps} | {task.line for task in played.tasks if task.line}
    for line, why in rehearsal.refusals:
        if line in counted:
            raise scenario.fault(line, why)
    for task in played.tasks:
        if task.line and task.done is None:
            raise scenario.fault(task.line, f"a trainee who follows every `expect` still misses this. {task.fault}")
    debrief, run = debrief_of(played), Run(scenario, world)
    run.excused = {(each.rule, each.title) for each in debrief.findings if each.verdict != "met"}
    return run, debrief.seconds


def fitted(scenario: Scenario, world: World) -> tuple[Run, float]:
    """As `rehearsed`, without the steps that this center cannot play, such as a balance on a card of one unit."""
    try:
        return rehearsed(scenario, world)
    except ScenarioError as error:
        if not (above := [step for step in scenario.steps if step.line <= error.line]) or len(scenario.steps) == 1:
            raise
        steps = [step for step in scenario.steps if step is not above[-1]]
    run, seconds = fitted(dataclasses.replace(scenario, steps=steps), world)
    run.left_out.append(f"Line {above[-1].line}: it cannot happen in this center.")
    return run, seconds
