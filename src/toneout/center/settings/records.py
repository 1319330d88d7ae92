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
    url: str = ""  # empty: nothing is submitted
    client_id: str = ""
    hold: Annotated[int, Meta(ge=0)] = 600  # seconds from the close to its submission


class EidoSettings(Section, frozen=True):
    agency: Annotated[str, Meta(pattern=r"^[A-Za-z0-9.-]{0,200}\Z")] = ""  # a domain name
    natures: dict[str, str] = field(default_factory=dict)  # the sender's code, and this center's
    units: dict[str, str] = field(default_factory=dict)  # likewise; "" for a name that is not this center's unit
    towns: tuple[str, ...] = ()  # those that the map covers, where it does not name them itself
    say_first_note: bool = False
