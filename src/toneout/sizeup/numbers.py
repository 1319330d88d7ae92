"""Quantities as people say them: "twenty five", "a dozen", "three quarters", "two and a half", "point five"."""

import re
from collections.abc import Sequence

from toneout.words import DIGITS

_TEENS = "ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
SMALL = {word: value for value, word in enumerate((*DIGITS, *_TEENS.split()))}
TENS = {word: 20 + 10 * index for index, word in enumerate(_TENS.split())}
_SCALES = {"dozen": 12, "hundred": 100, "thousand": 1000}
_PARTS = {"half": 2, "third": 3, "quarter": 4, "eighth": 8, "tenth": 10}
_GLYPHS = {"½": 1 / 2, "¼": 1 / 4, "¾": 3 / 4, "⅓": 1 / 3, "⅔": 2 / 3, "⅛": 1 / 8}
_FIGURE = re.compile(r"[0-9]{1,9}(\.[0-9]{1,6})?|\.[0-9]{1,6}|[0-9]{1,3}(,[0-9]{3}){1,2}")
_RATIO = re.compile(r"([0-9]{1,2})/([1-9][0-9]?)(?:th|rd)?")

Reading = tuple[float, int]  # a value, and the index of the word after it


def quantity(words: Sequence[str], at: int) -> Reading | None:
    """The quantity that starts at this word, if one does."""
    if _word(words, at) == "half" and "dozen" in words[at + 1 : at + 3]:
        return 6, words.index("dozen", at) + 1
    if part := _fraction(words, at) or _decimals(words, at):
        return part
    whole = _whole(words, at)
    if whole is None:
        return None
    value, after = whole
    if _word(words, after) == "and":
        part = _fraction(words, after + 1)
    else:
        part = _written_fraction(words, after) or _decimals(words, after)
    return (value + part[0], part[1]) if part else whole


def _word(words: Sequence[str], at: int) -> str:
    return words[at] if at < len(words) else ""


def _written_fraction(words: Sequence[str], at: int) -> Reading | None:
    word = _word(words, at)
    if word in _GLYPHS:
        return _GLYPHS[word], at + 1
    ratio = _RATIO.fullmatch(word)
    return (int(ratio[1]) / int(ratio[2]), at + 1) if ratio and int(ratio[1]) < int(ratio[2]) else None


def _fraction(words: Sequence[str], at: int) -> Reading | None:
    if written := _written_fraction(words, at):
        return written
    word = _word(words, at)
    count = 1 if word in ("a", "an") else int(word) if word in tuple("123456789") else SMALL.get(word)
    name = _word(words, at + (count is not None))
    parts, after = _PARTS.get(name.removesuffix("s") if count else name), at + (count is not None) + 1
    if parts is None or (count or 1) >= parts:
        return None
    # "A third engine" and "the tenth floor" are no fractions.
    if parts not in (2, 4) and not any(each.startswith("acre") for each in words[after : after + 3]):
        return None
    return (count or 1) / parts, after


def _decimals(words: Sequence[str], at: int) -> Reading | None:
    if _word(words, at) != "point":
        return None
    digits, after = "", at + 1
    while (word := _word(words, after)) in DIGITS and len(digits) < 3:
        digits, after = digits + str(SMALL[word]), after + 1
    if not digits and (rest := _below_hundred(words, after)) and rest[0] == int(rest[0]):
        digits, after = str(int(rest[0])), rest[1]
    return (float("." + digits), after) if digits else None


def _below_hundred(words: Sequence[str], at: int) -> Reading | None:
    word, following = _word(words, at), _word(words, at + 1)
    if word in TENS:
        return (TENS[word] + SMALL[following], at + 2) if following in DIGITS[1:] else (TENS[word], at + 1)
    if word in SMALL:
        return SMALL[word], at + 1
    return (float(word.replace(",", "")), at + 1) if _FIGURE.fullmatch(word) else None


def _whole(words: Sequence[str], at: int) -> Reading | None:
    article = _word(words, at) == "a"
    if _word(words, at + article) in ("couple", "pair"):
        after = at + article + 1
        start: Reading | None = 2, after + (_word(words, after) == "of")
    elif _word(words, at + article) in _SCALES:
        start = 1, at + article
    else:
        start = _below_hundred(words, at)
    return start and _scaled(words, *start)


def _scaled(words: Sequence[str], value: float, at: int) -> Reading:
    total = 0.0
    for name in ("thousand", "hundred"):
        if _word(words, at) == name:
            total, value, at = total + value * _SCALES[name], 0, at + 1
            if rest := _below_hundred(words, at + (_word(words, at) == "and")):
                value, at = rest
    return (value * 12, at + 1) if _word(words, at) == "dozen" and not total else (total + value, at)
