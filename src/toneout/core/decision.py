"""What comes out of a decision, and how the journal keeps it."""

from msgspec import Struct

from toneout.core.board import Board
from toneout.core.events import AirChanged, Event, MdcSent, Queued, Reworded
from toneout.core.inputs import Actor
from toneout.core.traffic import Transmission


class Entry(Struct, frozen=True, kw_only=True):
    """An event in the journal."""

    seq: int  # from 1, without gaps: the order of everything
    at: float  # when it happened
    recorded: float  # when it was written
    actor: Actor
    event: Event


class Answer(Struct, frozen=True, kw_only=True):
    """What the sender of a command is told, and told again on a retry."""

    ok: bool
    error: str | None = None
    forbidden: bool = False
    incident: int | None = None
    transmissions: tuple[Transmission, ...] = ()
    mdc: tuple[MdcSent, ...] = ()


class Decision(Struct, frozen=True, kw_only=True):
    board: Board  # after the events; the same object where there are none
    at: float
    actor: Actor
    events: tuple[Event, ...] = ()
    error: str | None = None
    forbidden: bool = False
    incident: int | None = None

    @property
    def transmissions(self) -> tuple[Transmission, ...]:
        """What this decision put up to be said, in its final wording and in the order of the air."""
        ready: dict[int, Transmission] = {}
        for event in self.events:
            if isinstance(event, Queued | Reworded | AirChanged):
                if event.transmission.state in ("queued", "script"):
                    ready[event.transmission.id] = event.transmission
                else:
                    ready.pop(event.transmission.id, None)
        return tuple(sorted(ready.values(), key=lambda transmission: transmission.order))

    @property
    def answer(self) -> Answer:
        return Answer(
            ok=self.error is None,
            error=self.error,
            forbidden=self.forbidden,
            incident=self.incident,
            transmissions=self.transmissions,
            mdc=tuple(event for event in self.events if isinstance(event, MdcSent)),
        )
