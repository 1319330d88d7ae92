"""Field calls for the hearing benchmark: the words, the board that they are said to, and the right command."""

import random
import re
from collections.abc import Iterator
from typing import NamedTuple

from num2words import num2words

from toneout.center.model import Center, Unit
from toneout.words import digit_by_digit


class Form(NamedTuple):
    """`{u}` is the speaker and `{o}` another unit on the call. The first wording is the only one used in tuning."""

    weight: int
    status: str  # the speaker's before the call
    command: str | None
    wordings: tuple[str, ...]
    type: str = ""


class FieldCall(NamedTuple):
    words: str
    setup: list[str]  # command lines that make the board
    command: str | None  # a size-up's or an emergency's free text is left off


FORMS = (
    Form(
        18,
        "dispatched",
        "responding {u}",
        (
            "responding",
            "en route",
            "is responding",
            "en route with three",
            "responding code three",
            "responding from quarters",
        ),
    ),
    Form(16, "responding", "onscene {u}", ("on scene", "is on scene", "at scene", "arriving on scene", "on location")),
    Form(6, "responding", "staged {u}", ("staged", "staging", "is staged for law enforcement", "staging a block out")),
    Form(
        6,
        "onscene",
        "transport {u}",
        (
            "transporting to Memorial Hospital",
            "transporting",
            "transporting one patient, code two",
            "en route to the hospital",
        ),
        "ambulance",
    ),
    Form(
        5,
        "transporting",
        "hospital {u}",
        ("at the hospital", "arriving at the hospital", "out at Memorial Hospital"),
        "ambulance",
    ),
    Form(
        12,
        "onscene",
        "clear {u}",
        ("available", "clear", "is clear and available", "clear of the scene, returning", "back in service"),
    ),
    Form(3, "available", "out {u}", ("out of service", "is out of service, mechanical")),
    Form(2, "out", "in {u}", ("in service", "is back in service")),
    Form(
        4,
        "available",
        "attach {u} 1 for {o}",
        ("attach us in place of {o}", "we're closer, responding in place of {o}", "we'll take that call for {o}"),
    ),
    Form(
        2,
        "available",
        "attach {u} 1 extra",
        ("attach us to the structure fire in addition", "add us to the call in addition to {o}"),
    ),
    Form(
        4,
        "onscene",
        "cancel 1 balance by {u}",
        ("cancel the balance", "we can handle, cancel the balance of the assignment", "cancel all other units"),
    ),
    Form(3, "onscene", "cancel 1 {o} by {u}", ("cancel {o}", "you can cancel {o}")),
    Form(
        3,
        "onscene",
        "code 1 2",
        (
            "reduce all units to code two",
            "have the balance continue code two",
            "all incoming units can reduce to code two",
        ),
    ),
    Form(2, "onscene", "code 1 3 {o}", ("upgrade {o} to code three", "have {o} step up to code three")),
    Form(
        4,
        "available",
        "field {u} onscene TC {at}",
        (
            "new incident, on scene of a traffic collision at {at}",
            "we came upon a traffic accident at {at}",
            "flagged down for a traffic collision at {at}",
        ),
    ),
    Form(
        6,
        "onscene",
        "sizeup {u}",
        (
            "two story single family dwelling, smoke showing from the rear",
            "on scene, one story commercial, nothing showing, investigating",
            "we have a three story apartment building, heavy fire showing, request a second alarm",
        ),
    ),
    Form(2, "onscene", "command {u}", ("establishing Main Street command", "is assuming command")),
    Form(
        2,
        "onscene",
        "emergency {u}",
        ("mayday, mayday, mayday, firefighter down", "emergency traffic, the roof is coming down"),
    ),
)
# `{x}` is a unit that is not on the roster.
DECOYS = (
    Form(10, "dispatched", None, ("{x} responding", "{x} on scene", "{x} is available")),
    Form(
        10,
        "dispatched",
        None,
        (
            "is not responding",
            "negative, we are not on scene",
            "unable to respond",
            "do not cancel {o}",
            "not available",
            "isn't en route yet",
        ),
    ),
    Form(
        10,
        "responding",
        None,
        (
            "will be on scene in five minutes",
            "radio check",
            "can you repeat the address",
            "is {o} on scene",
            "copy that",
            "what's the cross street",
        ),
    ),
)
_HAILS = ("{c}, {u}, {m}.", "{u} {m}.", "{c} from {u}, {m}.", "{u} to {c}, {m}.", "{c}, this is {u}, {m}.")
_STEPS = {"responding": ["responding"], "onscene": ["onscene"], "transporting": ["onscene", "transport"]}


def field_calls(
    centers: list[tuple[Center, list[str]]], forms: tuple[Form, ...], seed: int, tuning: bool
) -> Iterator[tuple[Center, FieldCall]]:
    """Each center comes with some addresses on its map."""
    chance = random.Random(seed)
    for number, form in enumerate(each for each in forms for _ in range(each.weight)):
        center, addresses = centers[number % len(centers)]
        yield (
            center,
            _call(center, addresses, form, form.wordings[0] if tuning else chance.choice(form.wordings), chance),
        )


def _call(center: Center, addresses: list[str], form: Form, wording: str, chance: random.Random) -> FieldCall:
    unit = chance.choice([each for each in center.units.values() if form.type in ("", each.type)])
    other = chance.choice([each for each in center.units.values() if each is not unit])
    scene, elsewhere = chance.sample(addresses, 2)
    setup = [f"new SF {scene}", f"dispatch 1 {other.id}"]
    if form.status == "out":
        setup.append(f"out {unit.id}")
    elif form.status != "available":
        setup += [f"dispatch 1 {unit.id}", *(f"{verb} {unit.id}" for verb in _STEPS.get(form.status, ()))]
    house, _, street = elsewhere.partition(" ")
    names = {"u": _aloud(unit.name, chance), "o": _aloud(other.name, chance), "at": f"{digit_by_digit(house)} {street}"}
    names |= {
        "x": _aloud(_stranger(center, unit, chance), chance),
        "c": chance.choice((center.settings.name.title(), "Dispatch")),
    }
    hail = "{c}, {m}." if "{x}" in wording else chance.choice(_HAILS)
    command = form.command and form.command.format(u=unit.id, o=other.id, at=elsewhere)
    return FieldCall(hail.replace("{m}", wording).format(**names), setup, command)


def _stranger(center: Center, like: Unit, chance: random.Random) -> str:
    """A name that is one number away from a real one."""
    taken = {unit.name for unit in center.units.values()}
    kind = like.name.rpartition(" ")[0]
    return chance.choice(
        [name for number in (*range(6, 20), 30, 40, 50, 90) if (name := f"{kind} {number}") not in taken]
    )


def _aloud(name: str, chance: random.Random) -> str:
    def number(found: re.Match[str]) -> str:
        return digit_by_digit(found[0]) if chance.random() < 0.2 else str(num2words(int(found[0])))

    return re.sub(r"\b[A-Z]{2,}\b", lambda letters: "-".join(letters[0]), re.sub("[0-9]+", number, name))
