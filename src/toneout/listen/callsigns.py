"""The units and the center, in the forms that crews say their names."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from toneout.center.model import Center, Unit
from toneout.sizeup.speech import Speech
from toneout.words import PHONETIC

UNKNOWN, CENTER = "<unknown>", "<center>"
_LONGEST = 9  # words in a call sign
_CENTERS = ("dispatch", "control", "county", "central", "radio", "communications", "comm center", "fire control")
_APPARATUS = "engine medic truck ladder tower quint squad rescue battalion chief ambulance brush tender tanker unit"
_LETTERS = {word.lower(): letter.lower() for letter, word in PHONETIC.items()}
# What a recognizer writes for a digit. Believed only where a call sign needs a number and has none.
_SOUNDS_LIKE = {"won": "1", "to": "2", "too": "2", "tree": "3", "free": "3", "for": "4", "fore": "4", "ate": "8"}
# A number before one of these counts it, and is no part of the call sign: "Engine 1, two story" is not Engine 12.
_COUNTED = re.compile(r"story|acre|patients|victims?|trapped|immediates?|vehicles?|cars?|blocks?|minutes?")


class Token(NamedTuple):
    """A plain word; `<E5>` for a unit; or `UNKNOWN` or `CENTER`."""

    text: str
    words: range  # in the speech


def speech_of(text: str) -> Speech:
    """A recognizer writes "seventy-one eighty-one" as 71-81 and "two zero" as 2.0, which are not quantities."""
    return Speech(re.sub(r"(?i)(?<=[0-9])[-.](?=[0-9]+\b(?![ -](?:acre|stor|patient|gallon|f[eo]+t|inch)))", " ", text))


def _key(words: Sequence[str]) -> str:
    """The same for "Engine 7181", "engine seventy one eighty one" and "engine seven one eight one"."""
    key = ""
    for word in words:
        in_number = key[-1:].isdigit() or (key and word in ("oh", "niner"))
        key += {"oh": "0", "o": "0", "niner": "9", **_LETTERS}.get(word, word) if in_number else word
    return key.replace(",", "")


def _name_key(name: str) -> str:
    # Figures are kept as written: "Medic 05" is said "zero five".
    return _key([part for word in re.split(r"([0-9]+)", name) for part in _parts(word)])


def _parts(word: str) -> list[str]:
    return [word] if word.isdigit() else speech_of(word).tokens


def _short_forms(unit: Unit) -> Iterator[str]:
    """Forms that stand for a unit only if they fit no other: its id, its name less its agency, a long number."""
    words = unit.name.split()
    forms = [unit.id, f"{unit.agency} {unit.name}", *(" ".join(words[at:]) for at in range(1, len(words)))]
    forms += [re.sub(r"(?i)^battalion", title, unit.name) for title in ("battalion chief", "bc")]
    if len(words[0]) >= 5 and words[0].lower() != "squad":  # a quad is another kind of unit
        forms.append(unit.name[1:])  # keying up clips the first sound: "Rush 5"
    # "Engine oh eight" for Engine 8, and "E8" for E08.
    forms += [re.sub(r"(?<![0-9])0?([1-9])$", zero + r"\1", form) for form in forms for zero in ("", "0")]
    for key in map(_name_key, forms):
        if re.fullmatch(r"[a-z]+[0-9]+[a-z]?|[0-9]{3,}[a-z]?", key):
            yield key


class CallSigns:
    """One center's names. A number is taken whole or not at all: "Engine 51" is never Engine 5."""

    def __init__(self, center: Center) -> None:
        settings = center.settings
        channels = (settings.channels.dispatch, settings.channels.control, *settings.listen.channels)
        self.center_names = [name for name in dict.fromkeys((settings.name, *settings.listen.names)) if name]
        exact, short = defaultdict(set), defaultdict(set)
        for unit in center.units.values():
            exact[_name_key(unit.name)].add(f"<{unit.id}>")
            for key in _short_forms(unit):
                short[key].add(f"<{unit.id}>")
        self._names = {key: min(ids) if len(ids) == 1 else UNKNOWN for key, ids in (short | exact).items() if key}
        self._kinds = {re.split("[0-9]", key)[0] for key in self._names} | set(_APPARATUS.split())
        self._kinds -= {"", "a", "i"}
        for name in filter(None, (*self.center_names, *channels, *_CENTERS)):
            self._names.setdefault(_name_key(name), CENTER)
        self.words = list(dict.fromkeys(_kind_of(unit.name) for unit in center.units.values() if _kind_of(unit.name)))

    def tokens(self, speech: Speech) -> list[Token]:
        """The speech with each call sign as one token."""
        tokens, at = [], 0
        while at < len(speech.tokens):
            token = self._sign(speech.tokens, at) or Token(speech.tokens[at], range(at, at + 1))
            tokens.append(token)
            at = token.words.stop
        return tokens

    def _sign(self, words: list[str], at: int) -> Token | None:
        if words[at] == "," or (words[at].isdigit() and at and words[at - 1].isdigit()):
            return None
        for end in range(min(len(words), at + _LONGEST), at, -1):
            if words[end - 1] != "," and (name := self._names.get(key := _key(words[at:end]))):
                if name != CENTER and _counts(words, end - 1):
                    continue
                if name != CENTER and words[end : end + 1] == ["2"] and self._is_center(words, end + 1):
                    return Token(name, range(at, end + 1))  # "Medic 78 to Dispatch", written "78-2"
                doubtful = self._runs_on(key, words[end : end + 2])
                if name == CENTER and doubtful:  # "Control 4", "Command 2 Delta"
                    return Token(CENTER, range(at, end + 1))
                return Token(UNKNOWN if doubtful else name, range(at, end))
        return self._misspelled(words, at)

    def _is_center(self, words: list[str], at: int) -> bool:
        return any(self._names.get(_key(words[at : at + length])) == CENTER for length in (1, 2, 3))

    def _runs_on(self, key: str, following: list[str]) -> bool:
        """Whether the number may go on. In "Engine 5 two story" it does not; in "Medic 50 to ..." it might."""
        word = "".join(following[:1])
        if word.isdigit():
            return not _counts(following, 0)
        if word in _LETTERS or word in ("oh", "niner"):
            return key[-1].isdigit()
        return bool(re.search("[2-9]0$", key)) and word in _SOUNDS_LIKE and key[:-1] + _SOUNDS_LIKE[word] in self._names

    def _misspelled(self, words: list[str], at: int) -> Token | None:
        for end in range(min(len(words) - 1, at + 4), at, -1):
            kind = _key(words[at:end])
            if kind in self._kinds:
                if words[end].isdigit():
                    return self._misheard_number(kind, words, at, end)
                key = kind + _SOUNDS_LIKE.get(words[end], "?")
                if key in self._names and not self._runs_on(key, words[end + 1 : end + 3]):
                    return Token(self._names[key], range(at, end + 1))
        return None

    def _misheard_number(self, kind: str, words: list[str], at: int, end: int) -> Token | None:
        """A number that no unit has. It is a stranger's, unless "to" and a number have run together."""
        split = re.fullmatch("([2-9]) (?:to|of) ([1-9])", " ".join(words[end : end + 3]))
        if split and (name := self._names.get(kind + split[1] + split[2])) and not _counts(words, end + 2):
            return Token(name, range(at, end + 3))  # "Medic eighty-seven", written "8 to 7"
        run_in = words[end].endswith("2") and kind + words[end][:-1] in self._names
        if run_in and self._is_center(words, end + 1) and words[end + 1] != ",":
            return None  # "SLS 32 Dispatch" names nobody, but is no reason to doubt a reading of "SLS 3 to Dispatch"
        return Token(UNKNOWN, range(at, end + 1))


def _counts(words: list[str], at: int) -> bool:
    return words[at].isdigit() and _COUNTED.fullmatch("".join(words[at + 1 : at + 2])) is not None


def _kind_of(name: str) -> str:
    """ "Medic" for Medic 19."""
    speech = speech_of(name)
    first_number = next((word for word in speech.words if word.plain[0].isdigit()), None)
    return speech.text[: first_number.start if first_number else None].strip(" -")
