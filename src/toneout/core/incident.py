"""An incident and its parts, as the board holds them."""

from typing import Literal

from msgspec import Struct, field
from msgspec.structs import replace

from toneout.center.model import Kind, Level, Need, Point, Unit, Zone
from toneout.core.atlas import Location
from toneout.core.handover import Origin

Status = Literal[
    "available", "dispatched", "responding", "staged", "onscene", "transporting", "hospital", "cancelled", "out"
]
InfoKind = Literal["medical", "access", "safety", "law", "other"]
RemarkKind = InfoKind | Literal["note", "call", "run", "report", "system"]
Conditions = dict[str, bool | int | float | str]


class Nature(Struct, frozen=True, kw_only=True):
    """The run card in force, with all its alarms."""

    code: str
    name: str
    kind: Kind
    needs: tuple[Need, ...]
    level: Level | None = None  # the wildland level, where one chose the card
    alarm: int = 1
    priority: int = 1


class Site(Struct, frozen=True, kw_only=True):
    """Where an incident is. `zone` is filled in with the center's default area and channels."""

    location: Location
    zone: Zone
    candidates: tuple[Location, ...] = ()  # offered while the location is unverified
    ambiguous: bool = False

    def with_hazards(self, hazards: tuple[str, ...]) -> "Site":
        return replace(self, location=replace(self.location, hazards=hazards))

    def is_elsewhere(self, other: "Site") -> bool:
        """A hazard put on file does not move a call."""
        return self is not other and self.with_hazards(()) != other.with_hazards(())


class Choice(Struct, frozen=True, kw_only=True):
    """A recommended unit, and why."""

    unit: str
    need: str
    seconds: float | None  # turnout and travel
    reason: str
    origin: Point | None = None  # the position that the decision used
    fixed: bool = False  # the dispatcher chose it


class Recommendation(Struct, frozen=True, kw_only=True):
    choices: tuple[Choice, ...] = ()
    short: tuple[str, ...] = ()  # needs that no available unit fills
    alternates: tuple[Choice, ...] = ()  # the next best for each need, for swapping
    passed_over: tuple[str, ...] = ()  # swapped out by the dispatcher
    script: str = ""  # what `dispatch` would say


class Assignment(Struct, frozen=True, kw_only=True):
    """One unit's stay on an incident. A unit that leaves and comes back has two."""

    unit: Unit
    how: Literal["dispatched", "attached", "reported"]
    code: int
    status: Status  # "available" once it has left
    times: dict[Status, float]  # when it first reached each status; "dispatched" is when it joined
    run: str = ""
    run_voiced: bool = False
    destination: str = ""
    heard: tuple[int, ...] = ()  # the supplemental information voiced while it was listening
    in_place_of: str = ""
    stood_down: bool = False

    @property
    def active(self) -> bool:
        """Neither cancelled nor gone."""
        return self.status not in ("cancelled", "available", "out")

    @property
    def went_en_route(self) -> bool:
        return any(status in self.times for status in ("responding", "staged", "onscene", "transporting", "hospital"))

    @property
    def arrived(self) -> bool:
        return any(status in self.times for status in ("onscene", "transporting", "hospital"))


class Remark(Struct, frozen=True, kw_only=True):
    number: int  # from 1 within the incident; `strike N NUMBER` strikes it through
    at: float
    by: str
    text: str
    kind: RemarkKind = "note"
    struck: bool = False
    voiced: bool = False

    @property
    def supplemental(self) -> bool:
        return not self.struck and self.kind in ("medical", "access", "safety", "law", "other")


class Agency(Struct, frozen=True, kw_only=True):
    name: str
    code: int | None = None


class FieldReport(Struct, frozen=True, kw_only=True):
    """What a unit said of an event that it reported (10.5.1). None is not said yet."""

    unit: str
    more: bool | None = None
    code: int | None = None
    tone: bool | None = None
    priority: bool = False


class Incident(Struct, frozen=True, kw_only=True):
    number: int
    opened: float
    nature: Nature
    site: Site
    code: int
    remark: str = ""  # the caller's, said in the dispatch
    closed: float | None = None
    disposition: str = ""
    merged_into: int | None = None
    recommendation: Recommendation = Recommendation()
    assignments: tuple[Assignment, ...] = ()
    remarks: tuple[Remark, ...] = ()
    agencies: tuple[Agency, ...] = ()
    requested: tuple[Need, ...] = ()  # asked for from the scene, beyond the run card
    enough: bool = False  # the balance was cancelled, so the run card no longer asks for units
    field_report: FieldReport | None = None
    voiced: bool = False  # its first dispatch has been queued
    released: bool = False  # supplemental information no longer waits for a chief
    commander: str = ""  # a unit
    command_name: str = ""
    flagged: bool = False
    reported: bool = False  # a report on conditions has come by voice
    conditions: Conditions = field(default_factory=dict)
    missing: tuple[str, ...] = ()  # checklist keys not yet reported
    emergency: str = ""  # the unit whose emergency traffic holds the control channel
    origin: Origin | None = None  # set on a call that another system handed over

    @property
    def location(self) -> Location:
        return self.site.location

    @property
    def control(self) -> str:
        return self.site.zone.control

    @property
    def active(self) -> list[Assignment]:
        return [assignment for assignment in self.assignments if assignment.active]

    def assignment(self, unit: str) -> Assignment | None:
        """The unit's latest stay."""
        return next((each for each in reversed(self.assignments) if each.unit.id == unit), None)
