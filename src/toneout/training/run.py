"""One run of a scenario. It has no clock and does no I/O: it is shown the board, and says what the crews do."""

from collections.abc import Iterable

from toneout.center.model import Unit
from toneout.core import events as e
from toneout.core.board import Board
from toneout.core.decision import Entry
from toneout.core.inputs import SYSTEM, Command
from toneout.core.world import World
from toneout.training.book import duty_of
from toneout.training.casting import Cast
from toneout.training.crews import Crews
from toneout.training.floor import Floor, on_the_air
from toneout.training.judging import Entered, Task, judge, nobody_to_send
from toneout.training.scenario import BLANK, Scenario, Step

LAST_WORD = 3  # seconds of quiet before the debrief
_AWAITING = {  # the statuses from which a whole call's units are moved on
    "responding": ("dispatched",),
    "staged": ("responding",),
    "onscene": ("responding", "staged"),
    "transport": ("onscene",),
    "hospital": ("transporting",),
}


class Run:
    def __init__(self, scenario: Scenario, world: World) -> None:
        self.scenario, self.world = scenario, world
        self.began: float | None = None
        self.ended: float | None = None
        self.complete = False
        self.entries: list[Entry] = []
        self.entered: list[Entered] = []
        self.tasks: list[Task] = []
        self.left_out: list[str] = []  # steps for which there was no unit
        self.excused: set[tuple[str, str]] = set()  # clauses and checks that even the book's answers miss here
        self.cast, self.floor = Cast(scenario, world), Floor()
        self.crews = Crews(world, self.cast, self.floor, self.tasks)
        self.played = 0
        self._calm_since: float | None = None

    @property
    def going(self) -> bool:
        return self.began is not None and self.ended is None

    def begin(self, now: float) -> None:
        if self.began is None:
            self.began = now

    def end(self, board: Board, now: float) -> None:
        if self.going:
            self._judge(board, now)
            self.ended = now

    def notice(self, entries: Iterable[Entry]) -> None:
        for entry in entries if self.going else ():
            self.entries.append(entry)
            if entry.actor.role not in ("dispatcher", "supervisor"):
                continue
            if isinstance(entry.event, e.Entered):
                self.entered.append(Entered(entry.recorded, self._spelled(entry.event.line), entry.event.incident))
            elif isinstance(entry.event, e.StatusChanged) and entry.event.status == "cancelled":
                self.entered[-1].cancelled = True

    def _spelled(self, line: str) -> str:
        first = line.replace(";", " ").split()[0]
        aliases = {alias.lower(): meaning for alias, meaning in self.world.center.settings.aliases.items()}
        return aliases.get(first.lower(), first) + line[len(first) :]

    def step(self, board: Board, now: float) -> list[Command]:
        """Call it a few times a second, and give the commands that it returns."""
        if not self.going:
            return []
        self._judge(board, now)
        self.crews.step(board, now)
        self._advance(board, now)
        self.floor.step(board, now)
        presses, self.crews.presses = self.crews.presses, []
        # With no voice the words are read from the radio log, which is no fault of the trainee's.
        failed = (each for each in board.finished.values() if each.state == "failed")
        return [*presses, *(Command(line=f"said {each.id}", actor=SYSTEM) for each in failed)]

    def _judge(self, board: Board, now: float) -> None:
        self.cast.follow(board)
        for task in list(self.tasks):
            if task.heard is not None and task.done is None and not task.lost:
                judge(task, self.entered, self.cast, board, now)
                if task.fault and task.slipped is None:
                    task.slipped = now
                if task.done is None and nobody_to_send(task, self.cast, board):
                    task.lost = True
                    self.tasks.remove(task)
                    self.left_out += [f"Line {task.line}: no unit was left to send."]

    def _advance(self, board: Board, now: float) -> None:
        waiting = self.crews.busy or self.floor.busy(now) or on_the_air(board)
        if waiting or not all(task.settled(now) for task in self.tasks):
            self._calm_since = None
        elif self._calm_since is None:
            self._calm_since = now
        calm = -1 if self._calm_since is None else now - self._calm_since
        if self.played == len(self.scenario.steps):
            if calm >= LAST_WORD:
                self.ended, self.complete = now, True
            return
        step = self.scenario.steps[self.played]
        if self._without_unit(step, board):
            if calm >= 0:
                self._leave_out(step, board, now)
                self.played += 1
        elif (calm if step.relative else now - (self.began or 0)) >= step.seconds:
            self._play(step, board, now)
            self.played += 1
            self._calm_since = None

    def _parts_in(self, step: Step) -> list[str]:
        text = " ".join([step.words, *(each.command for each in step.expects)])
        names = [*([] if step.how == "phones" else [step.who]), *BLANK.findall(text)]
        return [name for name in names if name in self.scenario.parts]

    def _without_unit(self, step: Step, board: Board) -> str:
        """The first part in the step that was never sent, or for its speaker, that was turned back."""
        for name in self._parts_in(step):
            if call := self.scenario.parts[name].call:
                unit, incident = self.cast.units.get(name), self.cast.incident(call, board)
                stay = incident.assignment(unit.id) if incident and unit else None
                if stay is None or (name == step.who and not (stay.active or stay.arrived)):
                    return name
        return ""

    def _leave_out(self, step: Step, board: Board, now: float) -> None:
        """It counts against a trainee who sent nobody, but not against a run card that has no such unit."""
        part = self.scenario.parts[self._without_unit(step, board)]
        incident = self.cast.incident(part.call, board)
        if incident and incident.assignments:
            self.left_out += [f"Line {step.line}: no {part.wanted[-1]} was on the call."]
            return
        for task in self._tasks_of(step):
            task.lost, task.since, task.fault = True, now, "It never came up, because no unit was sent."

    def _tasks_of(self, step: Step) -> list[Task]:
        duties = [(each, duty_of(each.command)) for each in step.expects]
        tasks = [Task(each.command, duty, each.seconds or duty.seconds, each.line) for each, duty in duties]
        self.tasks += tasks
        return tasks

    def _play(self, step: Step, board: Board, now: float) -> None:
        if not all(self.cast.unit(name, board) for name in self._parts_in(step)):
            self.left_out += [f"Line {step.line}: no such unit was free."]
            return
        for text in (step.words, *(each.command for each in step.expects)):
            self.cast.tell_of(text)
        if step.how == "goes":
            for unit in self._movers(step, board):
                self.crews.go(unit, step.words, now)
        elif step.how == "presses":
            self.crews.press(self.cast.units[step.who], self.cast.fill(step.words))
        else:
            words, tasks = self.cast.fill(step.words, spoken=True), self._tasks_of(step)
            if step.how == "phones":
                self.floor.ask("phone", step.who, words, tasks, now)
            else:
                self.floor.ask("radio", self.cast.units[step.who].name, words, tasks, now)

    def _movers(self, step: Step, board: Board) -> list[Unit]:
        if step.who in self.scenario.parts:
            unit = self.cast.units[step.who]
            return [unit] if board.unit(unit.id).status not in ("available", "out") else []
        incident = self.cast.incident(step.who, board)
        stays = incident.active if incident else []
        return [stay.unit for stay in stays if stay.status in _AWAITING.get(step.words, (stay.status,))]
