"""From the words of a report to its checklist, its requests and its paraphrase."""

from collections.abc import Iterator, Sequence

from msgspec import Struct, field

from toneout.sizeup import command, hazards, hazmat, patients, resources, structure, vegetation
from toneout.sizeup.checklist import LISTS, NONE, Value, joined
from toneout.sizeup.corrections import bare_number, corrected, markers, replaced
from toneout.sizeup.paraphrase import paraphrase
from toneout.sizeup.phrases import Item
from toneout.sizeup.resources import Request
from toneout.sizeup.speech import Speech

LONGEST = 4000  # characters searched for items, some four minutes of talk; the rest is only read as said
_SHOWING = ("nothing", "smoke", "fire")


class Report(Struct, frozen=True, kw_only=True):
    """What one report on conditions said."""

    conditions: dict[str, Value] = field(default_factory=dict)
    paraphrase: str = ""  # without the unit's name or a lead-in
    hazards: tuple[str, ...] = ()
    requests: tuple[tuple[int, str], ...] = ()  # how many, and the type of unit
    asks: bool = False  # for anything: units, an alarm, the power company
    alarm: int | None = None
    command_name: str = ""
    notify: tuple[str, ...] = ()


def understand(text: str, kind: str) -> Report:
    """Read a report from an incident of this kind. Any text gives a report, if only one that repeats it."""
    cut = len(text) if len(text) <= LONGEST else text.rfind(" ", 0, LONGEST) + 1
    speech = Speech(text[:cut])
    heard = sorted(_items(speech, kind), key=lambda item: item.span.start)
    asked = list(_standing(speech, resources.requests(speech)))
    items = [*corrected(speech, heard), *(Item("resources", request.words, request.span) for request in asked)]
    alarms = [Item("alarm", each.alarm, each.span, each.words) for each in asked if each.alarm and len(each.span) > 1]
    conditions = _conditions(items)
    unequipped = kind in ("medical", "traffic", "fire", "other") and conditions.get("extrication") is True
    return Report(
        conditions=conditions,
        paraphrase=f"{paraphrase(speech, [*heard, *alarms])} {text[cut:]}".strip(),
        hazards=_listed(items, "hazards"),
        requests=tuple((request.number, request.type) for request in asked if request.type),
        asks=bool(asked) or unequipped,
        alarm=max((request.alarm for request in asked if request.alarm), default=None),
        command_name=command.command_name(speech) if conditions.get("mode") == "command" else "",
        notify=_listed(items, "notify"),
    )


def _items(speech: Speech, kind: str) -> Iterator[Item]:
    for reader in (command, patients, resources):
        yield from reader.read(speech)
    yield from hazards.read(speech, kind)
    if kind in ("structure", "alarm", "other"):
        yield from structure.read(speech)
    elif kind == "fire":
        yield from vegetation.size_and_threat(speech)
    elif kind == "vegetation":
        yield from vegetation.read(speech)
    elif kind == "rescue":
        yield from patients.rescue_type(speech)
    elif kind == "hazmat":
        yield from hazmat.read(speech)


def _standing(speech: Speech, asked: Sequence[Request]) -> Iterator[Request]:
    """The requests that were not taken back."""
    corrections = markers(speech)
    for request, following in zip(asked, [*asked[1:], None], strict=False):
        if following and replaced(request.span, following.span, corrections):
            continue
        counts = [bare_number(speech, mark) for mark in corrections if 0 <= mark.start - request.span.stop <= 1]
        if counts and isinstance(counts[0], int) and request.type:
            yield request._replace(number=counts[0], words=f"{counts[0]} {request.type}")
        else:
            yield request


def _listed(items: Sequence[Item], key: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(str(item.value) for item in items if item.key == key and item.value != NONE))


def _conditions(items: Sequence[Item]) -> dict[str, Value]:
    conditions: dict[str, Value] = {}
    for key in dict.fromkeys(item.key for item in items):
        values = [item.value for item in items if item.key == key]
        if key in (*LISTS, "where", "fuel"):
            conditions[key] = joined(map(str, values))
        elif key == "showing":
            conditions[key] = max(values, key=_SHOWING.index)
        else:
            conditions[key] = values[0 if key in ("building", "stories", "type") else -1]
    return conditions
