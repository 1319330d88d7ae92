"""A call that another system hands over, and what is remembered of it to tell an update from a repeat."""

from msgspec import Struct, field

from toneout.center.model import Kind, Point


class HandedPlace(Struct, frozen=True, kw_only=True):
    words: str = ""
    town: str = ""
    point: Point | None = None
    doubt: str = ""  # why it may not be where the incident is


class Origin(Struct, frozen=True, kw_only=True):
    """What the sender last said. Only a change from this is followed, so a dispatcher's correction stands."""

    id: str
    sender: str
    at: float | None = None  # by the sender's clock
    seen: tuple[str, ...] = ()  # digests of its latest messages
    nature: str = ""
    code: int | None = None
    place: HandedPlace | None = None
    units: dict[str, str] = field(default_factory=dict)  # the status for each of the sender's names
    ended: bool = False  # it was closed on the sender's word


class HandedNature(Struct, frozen=True, kw_only=True):
    theirs: str  # its code and name, for the dispatcher
    ours: str = ""  # empty where this center has none like it
    name: str = ""  # what to say then
    kind: Kind = "other"
