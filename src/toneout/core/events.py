"""The events of the journal. Each holds what was decided, so a replay needs no map and no settings.

Their names and fields are the stored format: add fields with defaults, and never rename or remove one.
"""

from typing import Literal

from msgspec import Struct

from toneout.center.model import Level, Need, Unit
from toneout.core.atlas import Closure
from toneout.core.handover import Origin
from toneout.core.incident import Agency, Conditions, FieldReport, Nature, Recommendation, Remark, Site, Status
from toneout.core.traffic import AirState, Prompt, Timer, Transmission
from toneout.core.world import Fix

EVENT_VERSION = 1


class BaseEvent(Struct, frozen=True, kw_only=True, tag_field="type", tag=True):
    incident: int | None = None


class OnIncident(BaseEvent, frozen=True, kw_only=True):
    incident: int


class Entered(BaseEvent, frozen=True, kw_only=True):
    """The line that led to the events after it."""

    line: str
    paper: bool = False


class IncidentOpened(OnIncident, frozen=True, kw_only=True):
    nature: Nature
    site: Site
    code: int
    remark: str = ""


class IncidentClosed(OnIncident, frozen=True, kw_only=True):
    disposition: str = ""
    merged_into: int | None = None


class IncidentReopened(OnIncident, frozen=True, kw_only=True):
    pass


class HandedOver(OnIncident, frozen=True, kw_only=True):
    """Another system sent this call, or an update to it."""

    origin: Origin


class Relocated(OnIncident, frozen=True, kw_only=True):
    site: Site


class HazardsFiled(OnIncident, frozen=True, kw_only=True):
    """Premise hazards that were put on file while the call was open."""

    hazards: tuple[str, ...]


class NatureChanged(OnIncident, frozen=True, kw_only=True):
    """Another nature, or a further alarm."""

    nature: Nature


class Recommended(OnIncident, frozen=True, kw_only=True):
    recommendation: Recommendation


class ResourcesRequested(OnIncident, frozen=True, kw_only=True):
    requested: tuple[Need, ...]  # all that stands, not only what is new


class RemarkAdded(OnIncident, frozen=True, kw_only=True):
    remark: Remark


class RemarkStruck(OnIncident, frozen=True, kw_only=True):
    number: int


class AgencyResponding(OnIncident, frozen=True, kw_only=True):
    agency: Agency


class FieldReported(OnIncident, frozen=True, kw_only=True):
    report: FieldReport


class UnitAssigned(OnIncident, frozen=True, kw_only=True):
    unit: Unit
    how: Literal["dispatched", "attached", "reported"]
    code: int


class Dispatched(OnIncident, frozen=True, kw_only=True):
    """The dispatch for these units was given, by Toneout or, on paper, by a person."""

    units: tuple[str, ...]


class StatusChanged(BaseEvent, frozen=True, kw_only=True):
    """`available` and `out` end the unit's stay on `incident`."""

    unit: str
    status: Status
    mdc: bool = False
    where: str = ""  # a transport's destination, or why it is out
    late: bool = False  # overtaken before it arrived: its time counts, and the board does not change
    stood_down: bool = False  # cancelled as not needed, so that its seat on the run card is not filled again


class BalanceCancelled(OnIncident, frozen=True, kw_only=True):
    """No more units are needed: the run card and earlier requests are not filled any further."""


class PlaceTaken(OnIncident, frozen=True, kw_only=True):
    """A unit said that it is in place of another, or with `of` empty in addition."""

    unit: str
    of: str


class CodeChanged(OnIncident, frozen=True, kw_only=True):
    code: int
    units: tuple[str, ...]
    whole: bool = False  # units that join later take it too
    own_policy: bool = False


class RunNumbered(OnIncident, frozen=True, kw_only=True):
    unit: str
    run: str
    issued: bool = False


class InfoVoiced(OnIncident, frozen=True, kw_only=True):
    remarks: tuple[int, ...]
    units: tuple[str, ...]  # who was listening
    runs: tuple[str, ...] = ()  # the units given their run numbers


class InfoReleased(OnIncident, frozen=True, kw_only=True):
    """The CRO ended the wait for a chief."""


class CommandEstablished(OnIncident, frozen=True, kw_only=True):
    unit: str
    name: str = ""


class Flagged(OnIncident, frozen=True, kw_only=True):
    pass


class ConditionsReported(OnIncident, frozen=True, kw_only=True):
    unit: str
    text: str
    voice: bool
    conditions: Conditions  # the whole checklist as it now stands
    missing: tuple[str, ...] = ()


class EmergencyDeclared(OnIncident, frozen=True, kw_only=True):
    unit: str
    text: str


class EmergencyEnded(OnIncident, frozen=True, kw_only=True):
    pass


class Departure(BaseEvent, frozen=True, kw_only=True):
    """Something really done that the policy did not call for, or not done when it did."""

    rule: str
    text: str
    unit: str = ""


class Positioned(BaseEvent, frozen=True, kw_only=True):
    """A position typed with `at`, or one from AVL that a decision used."""

    unit: str
    fix: Fix


class Posted(BaseEvent, frozen=True, kw_only=True):
    """A move-up; an empty station sends the unit home."""

    unit: str
    station: str


class LevelSet(BaseEvent, frozen=True, kw_only=True):
    level: Level | None


class ActivitySet(BaseEvent, frozen=True, kw_only=True):
    high: bool


class RoadClosed(BaseEvent, frozen=True, kw_only=True):
    id: int
    closure: Closure


class RoadOpened(BaseEvent, frozen=True, kw_only=True):
    id: int


class MdcSent(BaseEvent, frozen=True, kw_only=True):
    unit: str
    text: str
    rule: str


class Queued(BaseEvent, frozen=True, kw_only=True):
    """A new transmission, in the state `queued`, `deferred` or `script`."""

    transmission: Transmission


class Reworded(BaseEvent, frozen=True, kw_only=True):
    """A transmission not yet on the air, kept true."""

    transmission: Transmission


class AirChanged(BaseEvent, frozen=True, kw_only=True):
    """A transmission began, ended, failed, was held or was dropped. `transmission` is as it now stands."""

    transmission: Transmission
    was: AirState
    reason: str = ""


class Heard(BaseEvent, frozen=True, kw_only=True):
    """Speech picked up on a channel. Its command is only a proposal."""

    channel: str
    text: str
    command: str | None = None
    audio: str = ""
    alarm: bool = False


class PromptOpened(BaseEvent, frozen=True, kw_only=True):
    prompt: Prompt


class PromptChanged(BaseEvent, frozen=True, kw_only=True):
    prompt: Prompt


class PromptClosed(BaseEvent, frozen=True, kw_only=True):
    id: int
    kind: str
    subject: str = ""
    outcome: Literal["done", "dismissed", "moot"] = "done"


class TimerSet(BaseEvent, frozen=True, kw_only=True):
    timer: Timer


class TimerEnded(BaseEvent, frozen=True, kw_only=True):
    timer: Timer
    fired: bool


Event = (
    Entered
    | IncidentOpened
    | IncidentClosed
    | IncidentReopened
    | HandedOver
    | Relocated
    | HazardsFiled
    | NatureChanged
    | Recommended
    | ResourcesRequested
    | RemarkAdded
    | RemarkStruck
    | AgencyResponding
    | FieldReported
    | UnitAssigned
    | Dispatched
    | StatusChanged
    | BalanceCancelled
    | PlaceTaken
    | CodeChanged
    | RunNumbered
    | InfoVoiced
    | InfoReleased
    | CommandEstablished
    | Flagged
    | ConditionsReported
    | EmergencyDeclared
    | EmergencyEnded
    | Departure
    | Positioned
    | Posted
    | LevelSet
    | ActivitySet
    | RoadClosed
    | RoadOpened
    | MdcSent
    | Queued
    | Reworded
    | AirChanged
    | Heard
    | PromptOpened
    | PromptChanged
    | PromptClosed
    | TimerSet
    | TimerEnded
)
