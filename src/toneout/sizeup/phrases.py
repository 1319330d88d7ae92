"""A phrase that fills a checklist key, and the search for phrases in a report."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from toneout.sizeup.checklist import Value
from toneout.sizeup.scope import scope
from toneout.sizeup.speech import Speech

NUMBER = r"[0-9]{1,9}(?:\.[0-9]+)?"
ABOUT = r"(?:(?:about|approximately|around|roughly|maybe|estimated|at least|now|up to|possibly|only|just) ){0,2}"
# The verb in "wires [are no longer] down". A denial inside a phrase denies it.
IS = r"(?:(?:is|are|was|were|has|have|been|being|not|no longer|now|still|also|currently|directly|immediately) ){0,3}"
_THE_REST = frozenset(("other", "others", "else", "more", "further", "additional"))
Reader = Callable[[re.Match[str], Speech], Value | None]


def as_said(found: re.Match[str], speech: Speech) -> str:
    """The phrase in the speaker's words, or the part of it in the group `it`."""
    return speech.said(speech.span(found, "it" if found.groupdict().get("it") else 0))


def figure(text: str) -> int | float:
    """Whole numbers stay whole."""
    return float(text) if "." in text else int(text)


def number(found: re.Match[str], _: Speech) -> int | float:
    """The number in the group `n`; without one, as in "an acre" or "single story", it is 1."""
    text = found.groupdict().get("n") or ""
    return figure(text) if text[:1].isdigit() else 1


class Phrase(NamedTuple):
    """`pattern` matches whole words of `Speech.plain`. A key of "" only keeps later phrases off those words."""

    key: str
    pattern: str
    value: Value | Reader | None = as_said
    denied: Value | None = None  # the value when it is denied; None records nothing
    say: str = ""  # the standard words for the paraphrase; empty keeps the speaker's
    say_denied: str = ""
    literal: bool = False  # its own wording holds the denial: "nothing showing"


class Item(NamedTuple):
    """One thing understood."""

    key: str
    value: Value
    span: range
    say: str = ""
    denied: bool = False


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    """Compiled at first use, which keeps the program's start short."""
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


def find(speech: Speech, phrases: Iterable[Phrase]) -> Iterator[Item]:
    """Where two phrases want the same word, the one listed first has it."""
    taken: set[int] = set()
    for phrase in phrases:
        pattern, position = compiled(phrase.pattern), 0
        while found := pattern.search(speech.plain, position):
            span = speech.span(found)
            if taken.intersection(span):
                position = found.start() + 1
                continue
            position = found.end()
            taken.update(span)
            if phrase.key and (item := _item(speech, phrase, found)):
                yield item


def without_partial_denials(speech: Speech, items: Iterable[Item]) -> list[Item]:
    """Of items on one subject: "nobody else trapped" and "none on the west side" take nothing back."""
    found = list(items)
    if not any(item.value for item in found):
        return found
    return [
        item
        for item in found
        if item.value or not (_THE_REST.intersection(speech.tokens[at] for at in item.span) or place_of(speech, item))
    ]


def place_of(speech: Speech, item: Item) -> str:
    """Where its clause puts the item: "in the van"."""
    found = re.match(
        r"(?:[^ ,]+ ){0,4}?((?:in|on|from|inside|along) (?:the|one|1|another|vehicle|car) [^ ,]+) ",
        speech.after(item.span.stop),
    )
    return found[1] if found else ""


def _item(speech: Speech, phrase: Phrase, found: re.Match[str]) -> Item | None:
    span = speech.span(found)
    polarity, reach = scope(speech, span)
    if polarity == "unknown":
        return None
    if polarity == "no" and not (phrase.literal and reach == span):
        return None if phrase.denied is None else Item(phrase.key, phrase.denied, reach, phrase.say_denied, True)
    value = phrase.value(found, speech) if callable(phrase.value) else phrase.value
    return None if value is None else Item(phrase.key, value, span, phrase.say)
