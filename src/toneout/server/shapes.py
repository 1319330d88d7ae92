"""The promised part of the answers that `core.view` builds, for the OpenAPI document."""

from msgspec import Struct

from toneout.core.incident import Conditions, Status
from toneout.core.traffic import Tones


class TransmissionShape(Struct):
    channel: str
    tones: Tones | None
    text: str
    rule: str


class AnswerShape(Struct):
    ok: bool
    error: str | None
    incident: int | None
    transmissions: list[TransmissionShape]


class UnitShape(Struct):
    status: Status
    incident: int | None
    code: int | None


class IncidentShape(Struct):
    open: bool
    remarks: list[str]
    conditions: Conditions | None


class PromptShape(Struct):
    kind: str
    incident: int | None
    text: str


class BoardShape(Struct):
    units: dict[str, UnitShape]
    incidents: dict[str, IncidentShape]
    prompts: list[PromptShape]
