"""A report in a plain form that patterns can read, with the way back to the words as they were said."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from toneout.sizeup.numbers import quantity

_TOKEN = re.compile(
    r"[0-9]{1,3}(?:,[0-9]{3})+(?![0-9])|[0-9]+/[0-9]+(?:th|rd)?|[0-9]+(?:st|nd|rd|th)\b|"
    r"(?:[0-9]+|(?<!\w))\.[0-9]+|[0-9]+"
    r"|[½¼¾⅓⅔⅛]|(?:[a-z]\.){2,}|w/o?|[^\W\d_½¼¾⅓⅔⅛]+(?:['’&][a-z]+)*|(?<=[0-9])[-–](?=[0-9]+(?![0-9/]))|"
    r"[,;.!?\n—&%]|(?<= )[-–]+(?= )",
    re.IGNORECASE,
)
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_SAME = {
    **dict(zip(("1st", "2nd", "3rd", "4th", "5th", "6th", "7th", "8th", "9th"), _ORDINALS, strict=True)),
    **dict.fromkeys((";", ".", "!", "\n", "—", "?"), ","),
    **dict.fromkeys(("storey", "storeys", "stories", "sty"), "story"),
    **dict.fromkeys(("pt", "pts", "patient"), "patients"),
    **dict.fromkeys(("acres", "ac"), "acre"),
    **dict.fromkeys(("req", "requests"), "request"),
    "&": "and",
    "%": "percent",
    "w/": "with",
    "w/o": "without",
    "neg": "negative",
    "noone": "nobody",
    "cannot": "can not",
    "can't": "can not",
    "cant": "can not",
    "won't": "will not",
    "wont": "will not",
    **{f"{verb}nt": f"{verb} not" for verb in ("do", "does", "did", "is", "are", "was", "has", "have")},
    "ain't": "is not",
    "gonna": "going to",
    "let's": "let us",
    "approx": "approximately",
    "unk": "unknown",
    "ros": "rate of spread",
    "powerline": "power line",
    "powerlines": "power lines",
    "req'd": "required",
}
_ENDINGS = {"n't": "not", "'re": "are", "'ve": "have", "'ll": "will", "'m": "am", "'d": "would"}
_HAS_IS = frozenset(("it", "that", "there", "nobody", "one", "everyone", "everybody", "nothing", "fire", "he", "she"))
_PAIRS = {("no", "one"): "nobody", ("no", "body"): "nobody", ("haz", "mat"): "hazmat", ("i", "c"): "ic"}
_HESITATIONS = frozenset(("uh", "uhh", "um", "umm", "er", "ah"))


class Word(NamedTuple):
    plain: str
    start: int  # in the text as said
    end: int


class Speech:
    """`plain` is lower-case words with one space between; numbers are figures and every pause is a comma."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.words = list(_with_figures(list(_words(text))))
        self.tokens = [word.plain for word in self.words]
        self.plain = " ".join(self.tokens)
        self._offsets, offset = [], 0
        for token in self.tokens:
            self._offsets.append(offset)
            offset += len(token) + 1

    def span(self, found: re.Match[str], group: str | int = 0) -> range:
        """The words that a match in `plain` covers."""
        start, end = found.span(group)
        return range(bisect_right(self._offsets, start) - 1, bisect_left(self._offsets, end))

    def said(self, span: range) -> str:
        """These words as they were given."""
        return " ".join(self.text[self.words[span.start].start : self.words[span[-1]].end].split()) if span else ""

    def before(self, at: int, count: int = 12) -> str:
        """Some plain words before this one, each followed by a space."""
        return "".join(token + " " for token in self.tokens[max(0, at - count) : at])

    def after(self, at: int, count: int = 12) -> str:
        """Some plain words from this one on, each followed by a space, with a comma for the end of the report."""
        return "".join(token + " " for token in [*self.tokens[at : at + count], ","][:count])


def _spelled_out(token: str) -> str:
    if token in _SAME:
        return _SAME[token]
    for ending, word in _ENDINGS.items():
        if token.endswith(ending):
            return f"{token.removesuffix(ending)} {word}"
    if token.endswith("'s") and token[:-2] in _HAS_IS:
        return f"{token[:-2]} is"
    return token.replace(".", "") if token[0].isalpha() else token


def _words(text: str) -> Iterator[Word]:
    for found in _TOKEN.finditer(text):
        token = found[0].lower().replace("’", "'")
        if token[0] in "-–":
            token = "," if text[found.start() - 1] == " " else "to"
        if token not in _HESITATIONS:
            yield from (Word(part, *found.span()) for part in _spelled_out(token).split())


def _with_figures(words: list[Word]) -> Iterator[Word]:
    tokens, at = [word.plain for word in words], 0
    while at < len(words):
        plain, after = tokens[at], at + 1
        if pair := _PAIRS.get((plain, "".join(tokens[after : after + 1]))):
            plain, after = pair, at + 2
        elif number := quantity(tokens, at):
            plain, after = f"{number[0]:.3f}".rstrip("0").rstrip("."), number[1]
        yield Word(plain, words[at].start, words[after - 1].end)
        at = after
