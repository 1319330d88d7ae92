"""What Toneout says on the air, and what it asks of the dispatcher."""

from enum import IntEnum
from typing import Literal

from msgspec import Struct

Tones = Literal["dispatch", "attention", "cancel", "emergency"]
Topic = Literal[
    "dispatch", "supplemental", "cancel", "roll-call", "code", "change", "question", "report", "emergency", "other"
]
AirState = Literal[
    "queued",  # the radio may take it
    "deferred",  # waiting for emergency traffic to end
    "held",  # by the CRO
    "script",  # for a person to read
    "on-air",
    "aired",  # this and the states below are final
    "said",
    "failed",
    "dropped",
]
WAITING: tuple[AirState, ...] = ("queued", "deferred", "held", "script")
FINAL: tuple[AirState, ...] = ("aired", "said", "failed", "dropped")


class Urgency(IntEnum):
    """The order of the air, most urgent first."""

    EMERGENCY = 0
    PRIORITY = 1
    DISPATCH = 2
    LOW_DISPATCH = 3
    SAFETY = 4
    ROUTINE = 5


class Transmission(Struct, frozen=True, kw_only=True):
    id: int
    channel: str
    tones: Tones | None
    text: str
    rule: str
    topic: Topic
    urgency: Urgency
    queued: float
    incident: int | None = None
    priority: int = 1  # the incident's, which orders dispatches of equal urgency
    units: tuple[str, ...] = ()  # whom it is for: their stations' screens and pagers sound
    remarks: tuple[int, ...] = ()  # the supplemental information in it
    runs: tuple[str, ...] = ()  # the ambulances whose run numbers are in it
    state: AirState = "queued"
    began: float | None = None
    ended: float | None = None
    audio: str = ""  # the recording's name

    @property
    def order(self) -> tuple[int, int, int]:
        """Sorts a channel's queue."""
        return (self.urgency, self.priority if self.topic == "dispatch" else 0, self.id)


class Action(Struct, frozen=True, kw_only=True):
    """A command line that answers a prompt."""

    label: str
    line: str
    edit: bool = False  # the line is a beginning for the dispatcher to finish


class Tick(Struct, frozen=True, kw_only=True):
    """A row of a prompt's tick list: a unit in a roll call, or an agency to notify."""

    label: str
    line: str
    done: bool = False


class Prompt(Struct, frozen=True, kw_only=True):
    id: int
    kind: str
    text: str
    rule: str  # the clause; empty for a prompt about the system
    urgency: int  # 0 is the most urgent
    opened: float
    incident: int | None = None
    subject: str = ""  # tells prompts of one kind and incident apart: often a unit
    say: str = ""  # the words to say
    actions: tuple[Action, ...] = ()  # the first is the one key
    ticks: tuple[Tick, ...] = ()
    acknowledged: bool = False  # `emergency` and `mayday-heard` take over every console until this is true


class Timer(Struct, frozen=True, kw_only=True):
    kind: str
    incident: int
    subject: str
    due: float
