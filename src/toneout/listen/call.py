"""A transmission taken apart: who is talking, and what they say once the hailing is over."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rapidfuzz import fuzz

from toneout.listen.callsigns import CENTER, UNKNOWN, CallSigns, Token, speech_of
from toneout.sizeup.scope import NEGATORS
from toneout.sizeup.speech import Speech

UNIT = r"<(?!unknown>|center>)[^>]+>"
_HAILING = frozenset(
    (CENTER, ",", "from", "to", "this", "is", "it", "and", "okay", "ok", "yeah", "hey", "go", "ahead", "calling")
)
_LEADING = frozenset(("show", "put", "mark", "place", "you", "can", "fire", "command", "ic", "copy", "copies"))
_CLOSING = frozenset((",", "over", "thanks", "thank", "you", "please", CENTER))
# 13.1.4 prescribes "available, switching to REDCOM". The channel's name is often misheard.
_NEW_CHANNEL = re.compile(
    rf" (?:and )?(?:(?:switching|changing) (?:back |over )?to(?: (?:{CENTER}|[^ ,<]+)){{1,3}}|"
    rf"(?:on|(?:going|moving) (?:back |over )?to) {CENTER})(?: ,)*$"
)
# Before a call sign these make it someone talked to or about, whatever the punctuation.
_NOT_A_HAIL = re.compile(
    r"\b(?:no|not|negative|never|cancel|disregard|correction|is|are|was|has|have|did|do|does|where|when|what|why|if|"
    r"tell|ask|confirm|need|send|request|for|in|aid|attention|units?|all|until|test|testing|[0-9]+)\b"
)


class Call(NamedTuple):
    speech: Speech
    speaker: str  # a unit's id; empty if it is not clear who is talking
    body: list[Token]  # without commas
    stranger: bool = False  # the hail names a unit that is not on the roster

    @property
    def text(self) -> str:
        """The body for patterns to read: every token is followed by a space."""
        return "".join(token.text + " " for token in self.body)

    def said(self, start: int, end: int | None = None) -> str:
        """The speaker's own words for this stretch of `text`."""
        tokens = self.body[self._index(start) : None if end is None else self._index(end)]
        said = self.speech.said(range(tokens[0].words.start, tokens[-1].words.stop)) if tokens else ""
        return said.replace(";", ",")

    def _index(self, offset: int) -> int:
        length = 0
        for index, token in enumerate(self.body):
            if length >= offset:
                return index
            length += len(token.text) + 1
        return len(self.body)


def is_unit(token: Token) -> bool:
    return re.fullmatch(UNIT, token.text) is not None


def take_apart(text: str, signs: CallSigns, hailed: str = "") -> Call:
    """`hailed` is the unit that called just before, and was told to go ahead."""
    speech = speech_of(text)
    tokens = signs.tokens(speech)
    moving = _NEW_CHANNEL.search(" ".join(token.text for token in tokens))
    if moving and NEGATORS.isdisjoint(words := moving[0].split()):
        del tokens[-len(words) :]
    while tokens and tokens[-1].text in _CLOSING and not _names_a_place(tokens):
        tokens.pop()
    first = next((at for at, token in enumerate(tokens) if is_unit(token) or token.text == UNKNOWN), None)
    if first is None or not _is_hail(tokens[:first], signs):
        return _signed_off(speech, tokens, hailed)
    end = _end_of_hail(tokens, first)
    hail = [token for token in tokens[first:end] if token.text != ","]
    return Call(speech, _speaker(hail), _body(speech, tokens[end:]), any(token.text == UNKNOWN for token in hail))


def _names_a_place(tokens: Sequence[Token]) -> bool:
    return [token.text for token in tokens[-2:]] in (["the", CENTER], ["at", CENTER], ["to", CENTER])


def _body(speech: Speech, tokens: Sequence[Token]) -> list[Token]:
    """The center's name is plain words here, as in "County Hospital". "Go ahead" is still part of the hail."""
    body: list[Token] = []
    for token in tokens:
        words = [Token(speech.tokens[at], range(at, at + 1)) for at in token.words] if token.text == CENTER else [token]
        body += [word for word in words if word.text != ","]
    return [] if [token.text for token in body] in (["go", "ahead"], ["go"]) else body


def _is_hail(lead: Sequence[Token], signs: CallSigns) -> bool:
    """Whether the words before the first call sign only address someone. "Lakeside Engine 5" is not our Engine 5."""
    words = [token.text for token in lead]
    plain = " ".join(words)
    if re.search(r"(?<!this )(?<!it )\bis (?:, )?$", plain + " "):
        return False
    strange = [word for word in words if word not in _HAILING | _LEADING]
    if not strange:
        return True
    if _NOT_A_HAIL.search(" ".join(strange)) or len(strange) > 3 or re.search(r"ing\b|scene|clear|available", plain):
        return False
    sounds_right = any(fuzz.ratio("".join(strange), name.lower().replace(" ", "")) >= 70 for name in signs.center_names)
    return sounds_right or (len(strange) < 3 and words[-1] in (",", "from", "is", "command", "ic", CENTER))


def _end_of_hail(tokens: Sequence[Token], first: int) -> int:
    """Just after the last name in the opening run of names and the words that link them."""
    end = first + 1
    for at in range(end, len(tokens)):
        following = tokens[at + 1].text if at + 1 < len(tokens) else ""
        if tokens[at].text.startswith("<"):
            if following in ("can", "may") and tokens[at].text not in (CENTER, tokens[first].text):
                break  # "Battalion 7, Engine 2 can cancel"
            end = at + 1
        elif tokens[at].text == "command" and tokens[at - 1].text == "to":
            end = at + 1
        elif tokens[at].text not in _HAILING:
            break
    return end


def _speaker(hail: Sequence[Token]) -> str:
    """With two units named, only "from", "to" or "this is" tells which is talking: agencies hail in either order."""
    units = list(dict.fromkeys(token.text for token in hail if token.text.startswith("<") and token.text != CENTER))
    words = " ".join(token.text for token in hail)
    if len(units) == 2:
        found = re.fullmatch(rf"<[^>]+> (?:from|this is) ({UNIT})|({UNIT}) (?:to|calling) <[^>]+>", words)
        units = [found[1] or found[2]] if found else []
    elif re.search(rf"{UNIT} (?:from|this is) {CENTER}", words):
        return ""
    return units[0][1:-1] if len(units) == 1 and units[0] != UNKNOWN else ""


def _signed_off(speech: Speech, tokens: list[Token], hailed: str) -> Call:
    """A call with no hail: "On scene, Engine 5", or the message that follows "go ahead"."""
    while tokens and tokens[0].text in (CENTER, ","):
        tokens.pop(0)
    names = [token for token in tokens if token.text.startswith("<")]
    if len(names) == 1 and len(tokens) > 2 and is_unit(tokens[-1]) and tokens[-2].text == ",":
        return Call(speech, tokens[-1].text[1:-1], _body(speech, tokens[:-1]))
    return Call(speech, hailed, _body(speech, tokens), any(token.text == UNKNOWN for token in names))
