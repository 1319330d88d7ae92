"""Text expanded for speech. A voice reads "Dr" as doctor and "2833" as a quantity, so none of that may reach it."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from itertools import pairwise, product
from string import ascii_lowercase

from toneout.radio.speech import numbers, shorthand
from toneout.words import DIGITS, PHONETIC

_SYMBOLS = {"&": " and ", "@": " at ", "%": " percent ", "+": " plus ", "=": " equals ", "~": " about "}
_SYMBOLS |= {"<": " less than ", ">": " more than ", "°": " degrees ", "≈": " about ", "±": " plus or minus "}
_SYMBOLS |= {"≥": " at least ", "≤": " at most ", "’": "'", "‘": "'", "–": "-", "−": "-", "⁄": "/", "“": '"', "”": '"'}
_SYMBOLS |= dict.fromkeys("()[]{}—|\n", ", ") | {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "ß": "ss", "ø": "o", "ʻ": ""}
_DIGIT = rf"(?:{'|'.join(DIGITS)})"
_DIGIT_RUN = re.compile(rf"(?<![\w-]){_DIGIT}(?: {_DIGIT})+(?![\w-])", re.IGNORECASE)
_SUFFIX = rf"(?: and a half| (?:{'|'.join(PHONETIC.values())}))?+"
_STREET = r"[A-Z]|(?:[a-z]+-)?(?:first|second|third|(?!with|both|month)[a-z]+th)\b|eigh Street"
_HOUSE_NUMBER = re.compile(rf"((?:^|(?<=[,.] )|(?<![\w-]){_DIGIT} ){_DIGIT}{_SUFFIX}) (?={_STREET})")


def plain(text: str) -> str:
    """Letters without accents, digits and ordinary punctuation. Brackets go, so nobody's text is taken as phonemes."""
    text = re.sub(r"-+>|=+>|→", " to ", text).translate(str.maketrans(_SYMBOLS))
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(re.sub(r"[^A-Za-z0-9.,;:?!'\"/#$-]", " ", text).split())


class Speech:
    """`respellings` come before every rule. The words of `unit_names` show which numbers are call signs."""

    def __init__(self, respellings: Mapping[str, str] | None = None, unit_names: Iterable[str] = ()) -> None:
        pairs = ((plain(word).lower(), plain(say).lower()) for word, say in (respellings or {}).items())
        self._respellings = {word: say for word, say in dict(pairs).items() if word and say}
        longest_first = "|".join(map(re.escape, sorted(self._respellings, key=len, reverse=True))) or "(?!)"
        self._respelled = re.compile(rf"(?<![A-Za-z0-9])(?:{longest_first})(?![A-Za-z0-9])", re.IGNORECASE)
        self._call_words = {word.lower() for name in unit_names for word in re.findall(r"([A-Za-z]+)[ -]\d", name)}

    def expand(self, text: str) -> str:
        """Only words and pauses are left. A semicolon is the short pause between the digits of a number."""
        held: dict[str, str] = {}
        names = ("Qyq" + "".join(letters) for letters in product(ascii_lowercase, repeat=4))

        def hold(found: re.Match[str]) -> str:
            """Stand in a word that every rule takes for a name and leaves alone."""
            held[name := next(names)] = numbers.expand(self._respellings[found[0].lower()])
            return name

        text = self._respelled.sub(hold, plain(text).replace(";", ","))
        text = _tidy(numbers.expand(shorthand.expand(text), self._call_words))
        text = _HOUSE_NUMBER.sub(r"\1, ", text)  # or "four seven Eddy" is heard as 470 E
        text = self._respelled.sub(hold, _DIGIT_RUN.sub(_keep_apart, shorthand.spell_out(text)))
        return re.sub(r"Qyq[a-z]{4}", lambda found: held.get(found[0], found[0]), text)


def _keep_apart(found: re.Match[str]) -> str:
    """A repeated digit blurs into one when it is said in one breath: five zero zero zero is heard as 500."""
    digits = found[0].lower().split()
    repeats = any(digit == following for digit, following in pairwise(digits))
    return "; ".join(found[0].split()) if repeats else found[0]


def _tidy(text: str) -> str:
    text = re.sub(r"(?<![A-Za-z])['-]+|['-]+(?![A-Za-z])|[\"#$]", " ", re.sub(r" -+ |[:/]", ", ", text))
    text = re.sub(r" *([,.?!])[ ,.?!]*", _one_mark, text)
    return " ".join(text.split()).lstrip(",.?! ").rstrip(",")


def _one_mark(found: re.Match[str]) -> str:
    return next((f"{mark} " for mark in "?.!" if mark in found[0]), ", ").replace("!", ".")
