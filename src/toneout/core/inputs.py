"""What goes into a decision: a person's command line, or a signal from the running system."""

from typing import Literal

from msgspec import Struct

from toneout.core.handover import HandedNature, HandedPlace
from toneout.core.incident import Incident, RemarkKind, Status
from toneout.core.traffic import Action

Role = Literal["dispatcher", "supervisor", "unit", "station", "system"]


class Actor(Struct, frozen=True, kw_only=True):
    role: Role
    name: str = ""
    unit: str = ""  # the role `unit` is that unit's MDC


SYSTEM = Actor(role="system", name="Toneout")


class Command(Struct, frozen=True, kw_only=True):
    line: str
    actor: Actor
    made: float | None = None  # when it really happened, if before now: a press queued out of coverage, or paper
    paper: bool = False  # entered afterwards: recorded at `made`, with nothing aired, paged or timed


class TimePassed(Struct, frozen=True):
    """Fire the timers that are due."""


class AirBegan(Struct, frozen=True, kw_only=True):
    """Refused unless the transmission is still `queued` with this text: the radio speaks only once it is accepted."""

    id: int
    text: str


class AirEnded(Struct, frozen=True, kw_only=True):
    id: int
    audio: str = ""


class AirCut(Struct, frozen=True, kw_only=True):
    """Interrupted on purpose, by emergency traffic or a shutdown: it goes back into the queue."""

    id: int
    reason: str


class AirFailed(Struct, frozen=True, kw_only=True):
    """Not said, or not known to have been: opens `not-aired` with the script."""

    id: int
    reason: str


class SpeechHeard(Struct, frozen=True, kw_only=True):
    """Opens `heard` to confirm a command, and `mayday-heard` on an alarm."""

    channel: str
    text: str
    command: str | None = None
    audio: str = ""
    alarm: bool = False


class Alert(Struct, frozen=True, kw_only=True):
    """Open or reword a prompt about the system, such as `not-received` or `page-failed`."""

    kind: str
    subject: str
    text: str
    incident: int | None = None
    say: str = ""
    actions: tuple[Action, ...] = ()


class AlertOver(Struct, frozen=True, kw_only=True):
    kind: str
    subject: str
    incident: int | None = None


class CenterChanged(Struct, frozen=True, kw_only=True):
    """The center's folder was edited: recommendations are made again."""

    summary: str
    actor: Actor


class HandedUnit(Struct, frozen=True, kw_only=True):
    name: str  # the sender's
    unit: str  # empty where it is not on the roster
    status: Status
    destination: str = ""
    called_off: bool = False  # it was cancelled, and may since have cleared


class HandedCall(Struct, frozen=True, kw_only=True):
    """A call as another system now has it. A part that is absent has not changed. All its text is tidy."""

    id: str
    sender: str
    at: float | None = None
    nature: HandedNature | None = None
    code: int | None = None
    place: HandedPlace | None = None
    units: tuple[HandedUnit, ...] = ()
    notes: tuple[tuple[RemarkKind, str], ...] = ()
    ending: Literal["", "closed", "cancelled"] = ""
    disposition: str = ""


class Handover(Struct, frozen=True, kw_only=True):
    """Opens the call or follows its changes, in one decision. It is never refused."""

    call: HandedCall
    actor: Actor
    earlier: Incident | None = None  # the same call from the journal, in case it has left the board


Signal = (
    TimePassed | AirBegan | AirEnded | AirCut | AirFailed | SpeechHeard | Alert | AlertOver | CenterChanged | Handover
)
