"""The run card's own small language: `2 engine, truck or squad, ambulance+ALS`."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

from toneout.center.findings import quoted
from toneout.center.model import Need, Resource
from toneout.center.text import tidy
from toneout.errors import RefusedError
from toneout.words import DIGITS

MOST = 50  # of one need
_LONGEST = 1000
_COUNTED = re.compile(rf"(?P<count>[-+]?[0-9][0-9.]{{0,5}}|{'|'.join(DIGITS)})(?: ?[x×*])?(?: (?P<rest>.*))?")
_COUNTED_AFTER = re.compile(r"(?P<rest>.*) (?:[x×*] ?|\((?=[0-9]+\)))(?P<count>[0-9]{1,6})\)?")
_NAME = re.compile(r"\w[\w ./&'-]*")


def parse_needs(text: str, types: Collection[str] = ()) -> tuple[Need, ...]:
    """One need for each seat. Given the roster's types, `2 engines and a truck` reads too. Raises RefusedError."""
    if len(text) > _LONGEST:
        raise RefusedError(f"a run card is at most {_LONGEST} characters long")
    needs: list[Need] = []
    for listed in re.split("[,;]", tidy(text).lower()):
        whole = not types or any(" and " in kind and kind in listed for kind in types)
        for part in [listed] if whole else re.split(r"\band ", listed):
            if part.strip():
                needs += _seats(part.strip(), types)
    return tuple(needs)


def needs_text(needs: Iterable[Need]) -> str:
    """As a run card is written."""
    return ", ".join(f"{count} {need}" if count > 1 else str(need) for need, count in Counter(needs).items())


def _seats(part: str, types: Collection[str]) -> list[Need]:
    count, rest = "1", re.sub("^an? ", "", part)
    if part not in types and (found := _COUNTED.fullmatch(part) or _COUNTED_AFTER.fullmatch(part)):
        count, rest = found["count"], found["rest"] or ""
    seats = DIGITS.index(count) if count in DIGITS else int(count) if count.isdigit() else 0
    if not 1 <= seats <= MOST:
        raise RefusedError(f"{quoted(part)}: the count must be a whole number from 1 to {MOST}")
    options = tuple(_resource(option, part, types) for option in re.split(r"\bor\b|\|", rest))
    return [Need(options=options)] * seats


def _resource(option: str, part: str, types: Collection[str]) -> Resource:
    kind, *capabilities = (word.strip() for word in option.split("+"))
    if not all(_NAME.fullmatch(word) for word in (kind, *capabilities)) or (
        kind not in types and _COUNTED.fullmatch(kind)
    ):
        raise RefusedError(f'{quoted(part)} is not a need; write it like "2 engine, truck or squad, ambulance+ALS"')
    kind = next((form for form in (kind, kind.removesuffix("s"), kind.removesuffix("es")) if form in types), kind)
    return Resource(type=kind, capabilities=tuple(word.upper() for word in capabilities))
