"""[neris] and [eido]."""

from typing import Annotated

from msgspec import Meta, field

from toneout.center.settings.section import Section

Department = Annotated[str, Meta(pattern=r"^(FD[0-9]{8})?\Z")]
NerisUnit = Annotated[str, Meta(pattern=r"^FD[0-9]{8}S[A-Z0-9]{3}U[A-Z0-9]{3}\Z")]


class NerisSettings(Section, frozen=True):
    department: Department = ""
    departments: dict[str, Department] = field(default_factory=dict)  # by agency, for a center that serves several
    state: Annotated[str, Meta(pattern=r"^([A-Z]{2})?\Z")] = ""
    units: dict[str, NerisUnit] = field(default_factory=dict)
    types: dict[str, str] = field(default_factory=dict)  # by nature
    remarks: bool = False  # they may hold patient details


class EidoSettings(Section, frozen=True):
    pass
