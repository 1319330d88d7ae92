"""A street's name as it is shown and as it is said."""

import re
from functools import lru_cache

from toneout.geo.locate.vocabulary import BOUND, COMPASS, NAME_WORDS, PLAIN_TYPES, STATES, STREET_TYPES, ordinal

_ORDINAL = re.compile(r"([0-9]{1,4})(?:ST|ND|RD|TH)")
_JOINED_ROUTE = re.compile(r"\b(I|US|SR|CR|RT|RTE|HWY|[A-Z]{2}(?=-))-?(?=[0-9])", re.IGNORECASE)
_CAPITALS = frozenset({"NE", "NW", "SE", "SW", "US", "SR", "CR", "II", "III", "MLK", "JFK", "FDR", *BOUND}) - {
    word.upper() for word in BOUND.values()
}
_ROUTES = {"I": "Interstate", "US": "U.S.", "SR": "State Route", "CR": "County Road", "TH": "Town Highway"}
_AFTER_THE_NAME = frozenset({*STREET_TYPES, *COMPASS, *BOUND, "ON", "OFF", "AND", "AT", "&"})


@lru_cache(maxsize=4096)
def street_label(name: str) -> str:
    """`01ST ST` is "1st St". A name in mixed case is taken to be as its owner wants it."""
    words = name.split()
    mixed = not name.isupper() and not name.islower()
    return " ".join(_shown(word, after, mixed) for word, after in zip(words, [*words[1:], ""], strict=False))


def _shown(word: str, after: str, mixed: bool) -> str:
    capitals = word.upper()
    if found := _ORDINAL.fullmatch(capitals):
        return ordinal(int(found[1]))
    if mixed and not word.islower():
        return word
    route = capitals in STATES and (after[:1].isdigit() or NAME_WORDS.get(after.upper()) == "Route")
    if route or capitals in _CAPITALS or any(character.isdigit() for character in word):
        return capitals
    if capitals in ("OF", "AND"):
        return word.lower()
    return re.sub(r"(?:^(?:Mc|[OD]')|-)[a-z]", lambda found: found[0][:-1] + found[0][-1].upper(), word.capitalize())


@lru_cache(maxsize=4096)
def street_spoken(name: str) -> str:
    """`N ST ANDREWS DR` is "North Saint Andrews Drive"."""
    words = _JOINED_ROUTE.sub(r"\1 ", street_label(name)).split()
    bare = [word.replace(".", "").upper() for word in words]
    return " ".join(_written_out(bare, place) or word for place, word in enumerate(words))


def _written_out(words: list[str], place: int) -> str | None:
    word, before, after = words[place], words[:place], words[place + 1 :]
    if route := _route_word(word, before, after):
        return route
    if word in ("ST", "DR") and _is_title(before, after):
        return "Saint" if word == "ST" else "Doctor"
    if word in COMPASS:
        return None if len(word) == 1 and _is_letter(before, after) else COMPASS[word]
    if word == "STE" and after:
        return "Sainte"
    return STREET_TYPES.get(word) or NAME_WORDS.get(word) or BOUND.get(word)


def _route_word(word: str, before: list[str], after: list[str]) -> str | None:
    if not after or any(earlier not in COMPASS and earlier != "OLD" for earlier in before):
        return None
    if after[0][:1].isdigit() and not _ORDINAL.fullmatch(after[0]):
        return _ROUTES.get(word) or STATES.get(word)
    if len(after) > 1 and after[1][:1].isdigit():
        return {"ST": "State", "CO": "County", "US": "U.S."}.get(word) or STATES.get(word)
    return None


def _is_title(before: list[str], after: list[str]) -> bool:
    """St Andrews Dr and Old St Marys Rd, but not Main St Ext or N St NW."""
    if not before:
        return bool(after)
    if not after or after[0] in _AFTER_THE_NAME or before[-1][:1].isdigit():
        return False
    return before[-1] in COMPASS or any(word in STREET_TYPES for word in after)


def _is_letter(before: list[str], after: list[str]) -> bool:
    """E St, Avenue N and John E Smith Dr have a letter, not a direction."""
    if not before:
        plain = bool(after) and STREET_TYPES.get(after[0], "").upper() in PLAIN_TYPES
        return not after or (plain and all(word in COMPASS for word in after[1:]))
    if not after:
        return STREET_TYPES.get(before[-1]) == "Avenue" and all(word in COMPASS for word in before[:-1])
    return not before[-1][:1].isdigit() and before[-1] not in STREET_TYPES
