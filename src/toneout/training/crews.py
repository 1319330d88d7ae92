"""What crews do without a script: respond when toned out, acknowledge a cancellation, answer a question, drive."""

from collections.abc import Callable, Iterator
from functools import partial

from msgspec.structs import replace

from toneout.center.model import Unit
from toneout.core.board import Board
from toneout.core.incident import Assignment, Incident
from toneout.core.inputs import Actor, Command
from toneout.core.position import whereabouts
from toneout.core.traffic import Prompt
from toneout.core.world import Fix, World
from toneout.practice.driving import Drive, plan_drive
from toneout.training import book
from toneout.training.casting import Cast
from toneout.training.floor import Floor
from toneout.training.judging import Task

TURNOUT, STAGGER, REPLY = 4, 2, 1  # seconds
_WORDS = {
    "responding": "responding",
    "staged": "staged",
    "onscene": "on scene",
    "transport": "transporting",
    "hospital": "at the hospital",
    "clear": "clear and available",
}
_ANSWERS = {
    ("officer-decision", "yes"): "affirmative, we will take the call",
    ("officer-decision", "no"): "negative, let them have it",
    ("cancel-tone", "yes"): "affirmative, put out a cancellation tone",
    ("cancel-tone", "no"): "negative, no tone needed",
}
_Urge = tuple[object, float, Callable[[float], None]]  # what tells it apart, its delay, and the deed


class Crews:
    def __init__(self, world: World, cast: Cast, floor: Floor, tasks: list[Task]) -> None:
        self.presses: list[Command] = []
        self.busy = False  # somebody is about to do something
        self._world, self._cast, self._floor, self._tasks = world, cast, floor, tasks
        self._due: dict[object, float] = {}
        self._done: set[object] = set()
        self._trips: dict[tuple[str, int], Drive] = {}

    def press(self, unit: Unit, line: str) -> None:
        self.presses.append(Command(line=line, actor=Actor(role="unit", name=unit.id, unit=unit.id)))

    def go(self, unit: Unit, status: str, now: float) -> None:
        """By MDC where it has one. Otherwise by voice, for the trainee to enter."""
        line = f"{status} {unit.id}"
        if unit.mdc:
            self.press(unit, line)
        else:
            self._say(unit, _WORDS[status], line, book.duty_of(line), now)

    def _say(self, unit: Unit, words: str, line: str, duty: book.Duty, now: float) -> None:
        self._tasks.append(task := Task(line, duty, duty.seconds))
        text = f"{self._world.center.settings.channels.dispatch}, {unit.name}, {words}."
        self._floor.ask("radio", unit.name, text, [task], now)

    def step(self, board: Board, now: float) -> None:
        self.busy = False
        for key, delay, deed in self._urges(board):
            if key not in self._done:
                self.busy = True
                if now >= self._due.setdefault(key, now + delay):
                    self._done.add(key)
                    deed(now)

    def _urges(self, board: Board) -> Iterator[_Urge]:
        """A crew acts on what it has heard, so not while words for it still wait to be aired."""
        unheard = {(each.topic, unit) for each in board.air.values() for unit in each.units}
        typed = self._world.center.settings.policy.run_numbers == "typed"
        for incident in board.incidents.values():
            for place, stay in enumerate(incident.assignments):
                unit, key = stay.unit, (incident.number, place, stay.status)
                if stay.status == "dispatched" and ("dispatch", unit.id) not in unheard:
                    if not any(part.waits for part in self._cast.parts_of(unit)):
                        yield key, TURNOUT + STAGGER * (place % 6), partial(self.go, unit, "responding")
                elif stay.status == "cancelled" and ("cancel", unit.id) not in unheard:
                    if unit.mdc:
                        yield key, TURNOUT, partial(self.go, unit, "clear")
                    elif ("roll-call", unit.id) not in unheard and _its_turn(board, incident, stay):
                        words, line = "copy the cancellation", f"clear {unit.id}"
                        yield key, REPLY, partial(self._say, unit, words, line, book.ACKNOWLEDGMENT)
                if unit.type == "ambulance" and typed and not stay.run and stay.status != "dispatched":
                    yield (incident.number, unit.id), REPLY, partial(self._run_number, unit)
        rolls = {("cancel-tone", each.incident) for each in board.prompts.values() if each.kind == "roll-call"}
        for prompt in board.prompts.values():
            asked = (prompt.kind, "yes") in _ANSWERS and ("question", prompt.subject) not in unheard
            if asked and (prompt.kind, prompt.incident) not in rolls:  # an officer lets the roll call finish
                yield prompt.id, REPLY, partial(self._answer, prompt)

    def _answer(self, prompt: Prompt, now: float) -> None:
        unit = self._world.center.units[prompt.subject]
        answer = "no" if any(part.answer == "no" for part in self._cast.parts_of(unit)) else "yes"
        line = f"answer {unit.id} {answer}"
        duty = book.CANCEL_TONE if prompt.kind == "cancel-tone" else book.duty_of(line)
        self._say(unit, _ANSWERS[prompt.kind, answer], line, duty, now)

    def _run_number(self, unit: Unit, now: float) -> None:
        """Where Toneout does not issue them, somebody must tell the trainee."""
        number = 4100 + len(self._tasks)
        duty = book.duty_of("run")
        self._tasks.append(task := Task(f"run {unit.id} {number}", duty, duty.seconds))
        self._floor.ask("phone", "Ambulance office", f"The run number for {unit.name} is {number}.", [task], now)

    def positions(self, board: Board, now: float) -> Iterator[tuple[str, Fix]]:
        """Responding units drive their routes, and stop just short until the scenario has them arrive."""
        for incident in board.incidents.values():
            for stay in (stay for stay in incident.active if stay.status == "responding"):
                key, end = (stay.unit.id, incident.number), incident.location.point
                if key not in self._trips and end and (start := whereabouts(board, self._world, stay.unit, now).point):
                    self._trips[key] = plan_drive(self._world, board, start, end, now)
                if drive := self._trips.get(key):
                    fix = drive.at(min(now, drive.began + 0.9 * (drive.ends - drive.began)))
                    yield stay.unit.id, replace(fix, at=now)


def _its_turn(board: Board, incident: Incident, stay: Assignment) -> bool:
    """In a roll call (13.1.1) a unit answers when it is called."""
    rolls = (each for each in board.prompts.values() if (each.kind, each.incident) == ("roll-call", incident.number))
    owing = [tick.line for roll in rolls for tick in roll.ticks if not tick.done]
    return f"clear {stay.unit.id}" not in owing[1:]
