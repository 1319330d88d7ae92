"""Who is talking to the trainee. One voice at a time, and crews wait for Toneout to finish."""

from dataclasses import dataclass, replace
from typing import Literal

from msgspec import Struct

from toneout.core.board import Board
from toneout.training.judging import Task

PATIENCE = 20  # seconds that somebody waits for a busy channel


class Cue(Struct, frozen=True, kw_only=True):
    id: int
    at: float
    by: Literal["radio", "phone"]
    who: str
    text: str


@dataclass
class _Turn:
    by: Literal["radio", "phone"]
    who: str
    text: str
    tasks: list[Task]
    asked: float
    urgent: bool
    again: bool = False


def talk_seconds(text: str) -> float:
    return 1.5 + len(text) / 13


def on_the_air(board: Board) -> bool:
    return any(each.state in ("queued", "on-air") for each in board.air.values())


class Floor:
    def __init__(self) -> None:
        self.cues: list[Cue] = []
        self.until = 0.0  # when the last speaker finishes
        self._waiting: list[_Turn] = []
        self._unanswered: list[_Turn] = []

    def busy(self, now: float) -> bool:
        return bool(self._waiting) or now < self.until

    def ask(self, by: Literal["radio", "phone"], who: str, text: str, tasks: list[Task], now: float) -> None:
        urgent = any(task.command.lower().startswith("emergency") for task in tasks)
        self._waiting.insert(0 if urgent else len(self._waiting), _Turn(by, who, text, tasks, now, urgent))

    def step(self, board: Board, now: float) -> None:
        self._call_again(now)
        if not self._waiting or now < self.until:
            return
        turn = self._waiting[0]
        if on_the_air(board) and not turn.urgent and now < turn.asked + PATIENCE:
            return
        del self._waiting[0]
        if turn.again and all(task.done is not None for task in turn.tasks):
            return
        self.cues.append(Cue(id=len(self.cues) + 1, at=now, by=turn.by, who=turn.who, text=turn.text))
        self.until = now + talk_seconds(turn.text)
        for task in turn.tasks:
            if turn.again:
                task.repeated = self.until
            else:
                task.heard, task.since, task.cue = now, self.until, f"{turn.who}: {turn.text}"
        if turn.tasks and not turn.again:
            self._unanswered.append(turn)

    def _call_again(self, now: float) -> None:
        """Somebody who was ignored or misheard tries once more."""
        for turn in list(self._unanswered):
            if any(task.wants_repeating(now) for task in turn.tasks):
                self._unanswered.remove(turn)
                misheard = any(task.fault and task.done is None for task in turn.tasks)
                opening = "I say again." if misheard else "Did you copy?" if turn.by == "radio" else "Are you there?"
                self._waiting.append(replace(turn, text=f"{opening} {turn.text}", asked=now, again=True))
