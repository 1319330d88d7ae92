"""A street's name taken apart for comparing: its directions, the name proper, and its type."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from toneout.geo.locate import vocabulary as known

_LONG = {
    form: word.upper()
    for table in (known.NAME_WORDS, known.STREET_TYPES, known.COMPASS)
    for form, word in table.items()
}
_LONG |= {form: word.upper().removesuffix("BOUND") for form, word in known.BOUND.items()}
# St and Dr each stand for two words. Both get one spelling, so either matches the abbreviation.
_LONG |= {"SAINT": "STREET", "DOCTOR": "DRIVE", "&": "AND"}
_DIRECTIONS = frozenset(word.upper() for word in known.COMPASS.values())
_TYPES = frozenset(word.upper() for word in known.STREET_TYPES.values()) | known.LOOSE_TYPES
_WORD = re.compile(r"[0-9]+(?:ST|ND|RD|TH)\b|[0-9]+(?:[A-Z]\b)?|[^\W\d_]+|&")
_ROUTE = re.compile(
    r"(?:(?:NORTH|SOUTH|EAST|WEST) )?(?P<system>[A-Z]+ )??(?:(?P<word>ROUTE|HIGHWAY|ROAD) )?"
    r"(?P<number>[0-9]+[A-Z]?)(?: (?:NORTH|SOUTH|EAST|WEST))?(?: (?:HIGHWAY|FREEWAY))?"
)
_SYSTEMS = {_LONG.get(code, code): "#STATE" for code in known.STATES}
_SYSTEMS |= {name.upper(): "#STATE" for name in known.STATES.values()}
_SYSTEMS |= {"I": "#I", "INTERSTATE": "#I", "US": "#US", "SR": "#STATE", "STATE": "#STATE", "STREET": "#STATE"}
_SYSTEMS |= {"CR": "#COUNTY", "COUNTY": "#COUNTY", "TH": "#TOWN", "TOWN": "#TOWN", "": "#"}


class Form(NamedTuple):
    """One way to read a name. A numbered highway has the base `#22`, and its system as type: `#US`, or `#` for any."""

    direction: str
    base: str  # without spaces, so that De Haro is Deharo
    type: str


def fold(text: str) -> str:
    """Capitals, without accents, apostrophes or the periods of initials."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.sub(r"['’`]|(?<=\b[A-Z])\.(?=[A-Z]\b)", "", text.upper())


def words_of(name: str) -> list[str]:
    """The words of a name, each in its one standard spelling."""
    words: list[str] = []
    for word in _WORD.findall(fold(name)):
        if word in known.ORDINALS:
            tens = known.TENS[words.pop()] if words and words[-1] in known.TENS else 0
            words.append(known.ordinal(tens + known.ORDINALS[word]).upper())
        elif word[0].isdigit():
            words.append(_numeral(word))
        else:
            words += known.INITIALS.get(word, _LONG.get(word, word)).split()
    return words


def _numeral(word: str) -> str:
    is_ordinal = word[-2:].isalpha() and len(word) < 9
    return known.ordinal(int(word[:-2])).upper() if is_ordinal else word.lstrip("0") or "0"


@lru_cache(maxsize=4096)
def key_of(name: str) -> str:
    """The same for all spellings of a name that differ only in case, spacing or abbreviation."""
    return "".join(word for word in words_of(name) if word != "THE")


def forms_of(words: list[str]) -> list[Form]:
    """Every way to read the name, since North or Hill may be part of the name proper."""
    words = [word for word in words if word not in ("THE", "JUNIOR")] or words
    if not words:
        return []
    route = _route(words)
    if route and route.type:
        return [route]
    forms = [route] if route else []
    for direction, rest in _without_directions(words):
        forms += [Form(direction, base, "") for base in _bases(rest)]
        if len(rest) > 1 and rest[-1] in _TYPES:
            forms += [Form(direction, base, rest[-1]) for base in _bases(rest[:-1])]
            if len(rest) > 2 and rest[-2] in _DIRECTIONS and not direction:
                forms += [Form(rest[-2], base, rest[-1]) for base in _bases(rest[:-2])]
    return forms


def _route(words: list[str]) -> Form | None:
    found = _ROUTE.fullmatch(" ".join(words))
    system = _SYSTEMS.get((found["system"] or "").strip()) if found else None
    if not found or not system:
        return None
    if found["system"] == "CO " and found["word"] == "ROAD":
        system = "#COUNTY"
    direction = "".join(word for word in words if word in _DIRECTIONS)
    return Form(direction, "#" + found["number"], system if found["system"] or found["word"] else "")


def _without_directions(words: list[str]) -> list[tuple[str, list[str]]]:
    first, last = words[0] in _DIRECTIONS, words[-1] in _DIRECTIONS
    ways = [("", words)]
    if first and len(words) > 1:
        ways.append((words[0], words[1:]))
    if last and len(words) > 1:
        ways.append((words[-1], words[:-1]))
    if first and last and len(words) > 2:
        ways.append((words[0] + words[-1], words[1:-1]))
    return ways


def _bases(words: list[str]) -> list[str]:
    """The name proper, and the same without a leading Dr or middle initials, which callers leave out."""
    if len(words) == 1:
        word = words[0]
        return [known.ordinal(int(word)).upper() if word.isdecimal() and len(word) < 5 else word]
    short = [word for place, word in enumerate(words) if len(word) > 1 or place in (0, len(words) - 1)]
    short = short[1:] if short[0] == "DRIVE" and len(short) > 2 else short
    return ["".join(words)] if short == words else ["".join(words), "".join(short)]
