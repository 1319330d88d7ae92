"""A speaker who takes something back: "two patients, correction, three"."""

import re
from collections.abc import Iterator, Sequence

from toneout.sizeup.phrases import NUMBER, Item, compiled, figure
from toneout.sizeup.speech import Speech

MARKER = (
    r"correction|(?:no |actually )?(?:make|scratch|strike|check) that|make it|i mean|i meant|sorry|actually|no wait|"
    r"rather|disregard that|belay that"
)


def markers(speech: Speech) -> list[range]:
    """Where the speaker corrects themselves."""
    return [speech.span(found) for found in compiled(MARKER).finditer(speech.plain)]


def replaced(earlier: range, later: range, corrections: Sequence[range]) -> bool:
    """Whether a correction stands right between these two phrases."""
    return any(0 <= mark.start - earlier.stop <= 4 and -1 <= later.start - mark.stop <= 4 for mark in corrections)


def bare_number(speech: Speech, mark: range) -> int | float | None:
    """The number after a correction, if it comes with no noun of its own."""
    found = re.match(rf"(?:, )?(?:that is |it is |about )?({NUMBER}) (?:, |and )", speech.after(mark.stop))
    return figure(found[1]) if found else None


def corrected(speech: Speech, items: Sequence[Item]) -> Iterator[Item]:
    """The items, in the order said, less those taken back and with bare numbers put in their place."""
    corrections = markers(speech)
    for item in items:
        marks = [mark for mark in corrections if 0 <= mark.start - item.span.stop <= 4]
        if not marks:
            yield item
            continue
        later = [other for other in items if other.key == item.key and other.span.start >= marks[0].stop]
        if any(replaced(item.span, other.span, marks) for other in later):
            continue
        last = not any(_counts(other) and item.span.stop < other.span.stop <= marks[0].start for other in items)
        number = bare_number(speech, marks[0])
        yield item._replace(value=number) if number is not None and _counts(item) and last else item


def _counts(item: Item) -> bool:
    return not isinstance(item.value, bool | str)
