"""17.5: the report as the control operator says it back.

Understood items take their standard words, in the order given. Everything else is read as said: nothing is left out
but hesitation and lead-ins such as "we have". Standard words never replace a number or another item's denial.
"""

import re
from collections.abc import Iterator, Sequence

from toneout.sizeup.phrases import Item, compiled
from toneout.sizeup.scope import NEGATORS
from toneout.sizeup.speech import Speech

_OPENS = r"(?:^|(?<=, ))"
_SIGHT = r"(?:an?|[0-9.]+|no|nothing|smoke|fire|wires|heavy|light)"
_ASKING = r"(?:(?:we|i) (?:need|request|want|would like)|request|(?:give|send|get|start) (?:me|us))"
_REWORDED = {
    rf"{_OPENS}(?:be advised(?= [^,])|(?:we|i) (?:have got|have|got)(?= {_SIGHT} ))": "",
    rf"{_OPENS}(?:we are|i am|we will be|i will be)(?= [a-z]+ing(?!\S))|{_OPENS}(?:we|i)(?= can )": "",
    rf"{_OPENS}{_ASKING}(?= (?!to |no )[^,])": "requesting",
    r"(?:our|my)(?= own )": "",
}
# The words that a standard denial stands for. With any other, "no immediate threat", the speaker's are kept as well.
_QUALIFIER = re.compile(r"\b(?:immediate|immediately|imminent|current|currently|yet)\b")
_MORE_THAN_A_DENIAL = re.compile(
    r"[0-9]|\b(?:or|nor|and|other|more|further|additional|else|major|significant|believe|think|appears?|seems?|likely|"
    r"expected|known|report|reports|reported|near|nearby|around|area|close|sight|barns?|outbuildings?|exposures)\b"
)
_WORSE_THAN_STANDARD = re.compile(r"[0-9]|live|high|primary|transmission|service|critical|extreme|dangerous")
_HESITATION = re.compile(r"\b(?:uh+|um+)\b[,.]*", re.IGNORECASE)


def paraphrase(speech: Speech, items: Sequence[Item]) -> str:
    """The body of the read-back."""
    pieces, position = [], 0
    for start, end, words in sorted(_edits(speech, items), key=lambda edit: (edit[0], edit[0] != edit[1], -edit[1])):
        if start >= position:
            pieces += [speech.text[position:start], words]
            position = end
    text = " ".join(_HESITATION.sub("", "".join([*pieces, speech.text[position:]])).split())
    return re.sub(r" ?,(?: ?,)+| ,", ",", text).strip(" ,;").removesuffix(".") or " ".join(speech.text.split())


def _edits(speech: Speech, items: Sequence[Item]) -> Iterator[tuple[int, int, str]]:
    def over(span: range, words: str) -> tuple[int, int, str]:
        return speech.words[span.start].start, speech.words[span[-1]].end, words

    for pattern, words in _REWORDED.items():
        yield from (over(speech.span(found), words) for found in compiled(pattern).finditer(speech.plain))
    for item in items:
        if not item.say:
            continue
        plain = " ".join(speech.tokens[item.span.start : item.span.stop])
        if not item.denied:
            if _stands_alone(speech, item) and not _WORSE_THAN_STANDARD.search(plain):
                yield over(item.span, item.say)
        elif item.say in plain:
            continue
        elif _whole_denial(speech, item, plain):
            for_now = _QUALIFIER.search(plain) and speech.after(item.span.stop, 1) == ", "
            yield over(_with_opening(speech, item.span), item.say + (" at this time" if for_now else ""))
        else:
            end = _clause_end(speech, item.span.stop)
            yield end, end, f", {item.say}"


def _stands_alone(speech: Speech, item: Item) -> bool:
    """A rate is reworded only as a clause of its own: "a fast moving grass fire" reads well as it is."""
    clause = speech.before(item.span.start, 1) in ("", ", ") and speech.after(item.span.stop, 1) == ", "
    return clause or item.key != "spread"


def _with_opening(speech: Speech, span: range) -> range:
    empty = speech.before(span.start, 2) in ("there is ", "there are ", "it is ", "we have ")
    return range(span.start - 2 * empty, span.stop)


def _whole_denial(speech: Speech, item: Item, plain: str) -> bool:
    """Whether the item's words hold its denial and no one else's, and end where the thought does."""
    opens = speech.before(_with_opening(speech, item.span).start, 1) in ("", ", ", "and ", "with ", "but ")
    shared = speech.after(item.span.stop, 1) in ("or ", "nor ")
    denial = NEGATORS.intersection(plain.split())
    return bool(denial) and opens and not shared and not _MORE_THAN_A_DENIAL.search(plain)


def _clause_end(speech: Speech, at: int) -> int:
    while at < len(speech.tokens) and speech.tokens[at] != ",":
        at += 1
    return speech.words[at - 1].end
