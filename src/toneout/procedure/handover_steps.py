"""One decision made of several steps, each reviewed by the policies as if a dispatcher had typed it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from toneout.core.board import Board
from toneout.core.decision import Decision
from toneout.core.draft import Draft
from toneout.core.events import Event
from toneout.core.incident import Incident
from toneout.core.inputs import Command, Handover
from toneout.core.traffic import Action
from toneout.core.world import World
from toneout.errors import RefusedError
from toneout.procedure.settling import settle

Obey = Callable[[Draft, Command], int | None]
LONGEST_PROMPT = 500


class Steps:
    def __init__(self, board: Board, handover: Handover, now: float, world: World, obey: Obey) -> None:
        self.board, self.world, self.now, self.call = board, world, now, handover.call
        self.number = 0
        self._actor, self._obey = handover.actor, obey
        self._events: list[Event] = []

    @property
    def incident(self) -> Incident:
        return self.board.incidents.get(self.number) or self.board.closed[self.number]

    @contextmanager
    def step(self) -> Iterator[Draft]:
        """A step that is refused leaves nothing behind."""
        draft = Draft(self.board, self.world, self._actor, self.now, self.now)
        yield draft
        if draft.events:
            settle(draft, everything=False)
            self.board = draft.board
            self._events += draft.events

    def give(self, line: str) -> str:
        """The refusal, if there is one. The sender's words may stand only where a line takes free text."""
        try:
            with self.step() as draft:
                self._obey(draft, Command(line=line, actor=self._actor))
        except RefusedError as refusal:
            return str(refusal)
        return ""

    def prompt(self, subject: str, text: str, *actions: Action) -> None:
        """A prompt on a call that is not open would not be seen, so it is the center's."""
        shown = (
            text if len(text) <= LONGEST_PROMPT or not self.board.incident(self.number) else text[:LONGEST_PROMPT] + "…"
        )
        with self.step() as draft:
            if self.number in self.board.incidents:
                draft.prompt("handover", self.number, shown, subject=subject, actions=actions)
            else:
                about = f"Incident {self.number} is closed. {shown}"
                draft.prompt("handover", None, about, subject=f"{self.number} {subject}", actions=actions)

    def tell(self, subject: str, text: str, *actions: Action) -> None:
        """A prompt, and a remark that outlasts it."""
        with self.step() as draft:
            draft.remark(self.number, text)
        self.prompt(subject, text, *actions)

    def decision(self) -> Decision:
        events = tuple(self._events)
        return Decision(board=self.board, at=self.now, actor=self._actor, events=events, incident=self.number)
