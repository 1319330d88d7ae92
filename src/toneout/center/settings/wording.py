"""[wording]: what the radio says. A bad template stops the center from loading, so it never reaches the air."""

import re
from collections.abc import Iterator
from typing import Literal

from msgspec.structs import fields

from toneout.center.settings.section import Section

Field = Literal[
    "aid", "area", "units", "nature", "code", "address", "landmark", "cross", "map", "channels", "remark", "agencies"
]
_SLOT = re.compile(r"\{(\w+)\}")
_OPTIONAL = {"place", "call"}
_LONGEST = 300


class Wording(Section, frozen=True):
    format: tuple[Field, ...] = (
        *("aid", "area", "units", "nature", "address", "landmark", "cross", "map", "channels", "remark", "agencies"),
    )
    short_format: tuple[Field, ...] = ("units", "nature", "address", "channels")
    landmark_first: bool = False

    aid: str = "aid to {aid}"
    area: str = "in {area}"
    units: str = "for {units}"
    nature: str = "{nature}"
    code: str = "Code {code}"
    address: str = "{address}"
    landmark: str = "at {landmark}"
    cross: str = "cross of {cross}"
    map: str = "run map {map}"
    channels: str = "{channels}"
    remark: str = "{remark}"
    agencies: str = "with {agencies}"
    wildland: str = "{level} Wildland Dispatch"
    alarm: str = "{alarm} alarm {nature}"

    change: str = "{to}, {changes}."
    added: str = "{units} added to the assignment"
    replaced: str = "{unit} responding in place of {original}"
    removed: str = "{units} off the assignment"
    new_address: str = "Units responding to {place}, corrected address: {address}."
    new_nature: str = "Units responding to {place}, this call is now {nature}."
    move_up: str = "{unit}, move up to {station}."
    move_home: str = "{unit}, return to quarters."

    avl_disagrees: str = "{unit}, AVL shows {original} closer. Do you still want to take the call?"
    avl_unclear: str = "{unit}, AVL {finding}. Do you still want to take the call from {original}?"
    ambulance_continues: str = "{unit}, you are in addition. {original} continues."
    emergency: str = "Emergency traffic, emergency traffic. {unit}, {text}. All other units hold routine traffic."
    resume: str = "The emergency at {place} is over. Resume normal radio traffic."

    supplemental: str = "Units responding to {place}, {information}."
    disregard: str = "Units responding to {place}, correction. Disregard: {information}."
    run_number: str = "{unit}, your run number is {run}."

    cancel_units: str = "{units} cancel."
    cancel_balance: str = "All units responding to {call} cancel."
    cancel_balance_except: str = "All units responding to {call}, except {unit}, cancel."
    call_back: str = "Acknowledge on call-back."
    roll_call: str = "{unit}, acknowledge."
    ask_cancel_tone: str = "{unit}, do you want a cancellation tone?"
    reduce: str = "{units}, reduce to Code 2 and continue."
    upgrade: str = "{units}, upgrade to Code 3."

    ask_size_up: str = "{unit}, your report on conditions, please."
    paraphrase: str = "{unit}, at {place}, reports {report}."

    def __post_init__(self) -> None:
        if faults := list(self._faults()):
            raise ValueError("; ".join(faults))

    def _faults(self) -> Iterator[str]:
        for name, order in (("format", self.format), ("short_format", self.short_format)):
            yield from (f"{name} lacks {key}" for key in ("units", "nature", "address") if key not in order)
            yield from (f"{name} has {key} twice" for key in dict.fromkeys(order) if order.count(key) > 1)
        for field in fields(self):
            if isinstance(field.default, str):
                yield from (f"{field.name} {fault}" for fault in _faults(getattr(self, field.name), field.default))


def _faults(template: str, default: str) -> Iterator[str]:
    slots, known = set(_SLOT.findall(template)), set(_SLOT.findall(default))
    offered = ", ".join(f"{{{slot}}}" for slot in sorted(known)) or "no fields"
    yield from (f"has {{{slot}}}, but takes {offered}" for slot in sorted(slots - known))
    yield from (f"lacks {{{slot}}}" for slot in sorted(known - slots - _OPTIONAL))
    if re.search(r"[{}]", _SLOT.sub("", template)):
        yield "has a brace that is not part of a {field}"
    if not template.strip() or len(template) > _LONGEST:
        yield f"must have from 1 to {_LONGEST} characters"


def fill(template: str, **values: object) -> str:
    """One pass, so that braces in a caller's words stay words."""
    return _SLOT.sub(lambda slot: str(values[slot[1]]), template)
