"""What a typed location may be saying. Nothing here looks at streets, so one text can have several readings."""

import re
from collections.abc import Iterator, Mapping
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from toneout.geo.locate.forms import fold, key_of
from toneout.geo.locate.vocabulary import COMPASS, POSITIONS, STATES, STREET_TYPES, SUBADDRESSES

_IDENT = r"(?:[A-Z]{0,2}-?[0-9]+(?:-?[A-Z0-9]+)?|[A-Z])\b"
_SUBADDRESS = re.compile(
    rf"(?<=[ ,])(?:(?P<floor>[0-9]+(?:ST|ND|RD|TH)) (?:FL|FLR|FLOOR)\b"
    rf"|#? ?(?P<word>{'|'.join(SUBADDRESSES)})(?![A-Z])\.? ?#? ?(?![0-9]{{5}}$)(?P<which>{_IDENT})"
    rf"|(?<!EXIT )(?<!ROUTE )(?<!HWY )(?<!HIGHWAY )# ?(?P<bare>{_IDENT})|(?P<position>{'|'.join(POSITIONS)})(?=,|$))",
    re.IGNORECASE,
)
_BLOCK = re.compile(
    r"(?:THE )?([0-9]{1,7}|UNIT)[ -]?(?:BLOCK|BLK)\b\.?(?: OF\b)?(?: BLK\b)? (.+)",
    re.IGNORECASE,
)
_ADDRESS = re.compile(r"([0-9]{1,7}(?:[ -]1/2|-[0-9]{1,7}|-?[A-Z])?) (.+)", re.IGNORECASE)
_BETWEEN = re.compile(r"(.+?) (?:BETWEEN|BTWN|BTW|FROM) (.+)", re.IGNORECASE)
_MARKER = re.compile(
    r"(.*?)(?:\bAT |@ ?)?\b(?:(EXIT) ?#? ?([0-9]{1,4}(?: ?[A-D](?:-[B-D])?)?)|(?:MILE ?MARKER|MILE ?POST|MILE|MM|MP) ?"
    r"([0-9]{1,4}(?:\.[0-9]{1,2})?))\b(?: (?:ON|OF|OFF)\b)?(.*)",
    re.IGNORECASE,
)
_AND = re.compile(r" ?(?:[&@+\\]|(?<! 1)/|/(?!2 )) ?| (?:AND|AT|X|TO|NEAR|CROSS OF) | (?:OVER|UNDER) ", re.IGNORECASE)
_CORNER = re.compile(r"^(?:THE )?(?:CORNER|INTERSECTION) OF |^(?:IN FRONT OF|IFO|AT|ON) ", re.IGNORECASE)
# Words that place a call beside something. The something is looked up, and these are kept and said after it.
_SIDE = r"(?:JUST )?(?P<side>NEAR|BEFORE|AFTER|PAST|(?:NORTH|SOUTH|EAST|WEST) OF)"
_BY_MARKER = re.compile(rf"\b{_SIDE} (?=(?P<marker>EXIT|MILE|M[MP])[ #0-9MP])", re.IGNORECASE)
_RAMP = re.compile(r"(?:(?<=[0-9])|(?<=[0-9][A-D])),? (?P<ramp>(?:(?:ON|OFF)[ -]?)?RAMP)$", re.IGNORECASE)
_BESIDE = re.compile(r"(NEAR|ACROSS FROM|BEHIND) (?:THE )?", re.IGNORECASE)
_BESIDE_SAID = {"NEAR": "Nearby", "ACROSS FROM": "Across the street", "BEHIND": "Rear"}
_ZIP = re.compile(r"(?:^| )[0-9]{5}(?:-[0-9]{4})?$")
_STATE_NAMES = frozenset({*STATES, *(name.upper() for name in STATES.values()), "USA", ""})


class Query(Struct, frozen=True, kw_only=True):
    kind: Literal["address", "block", "intersection", "between", "exit", "milepost", "name"]
    streets: tuple[str, ...]  # as typed; for "name", a street or a place
    number: str = ""
    within: tuple[tuple[str, str], ...] = ()  # ("Apartment", "4B"), ("Rear", "")
    town: str = ""
    before: str = ""  # words ahead of the location, taken as a landmark
    after: str = ""  # words after it that are not understood: perhaps a town that is not on this map


def tidy(text: str) -> str:
    text = text.replace("½", " 1/2").replace("–", "-")
    return " ".join("".join(c if c.isprintable() else " " for c in text).split()).strip(" ,")


def readings(text: str, towns: Mapping[str, str]) -> list[Query]:
    """The likeliest first. `towns` is by key; the center's own area is in it as the empty town."""
    shorter, beside = _without_bearings(text)
    return (_readings(shorter, beside, towns) if beside else []) + _readings(text, [], towns)  # Near Lake Dr is a name


def _readings(text: str, beside: list[str], towns: Mapping[str, str]) -> list[Query]:
    within = (*map(_subaddress, _SUBADDRESS.finditer(", " + text)), *((words, "") for words in beside))
    bare = _SUBADDRESS.sub(",", ", " + text)
    parts = [_CORNER.sub("", part.strip()) for part in re.split(r"[,:;()]| - ", bare) if part.strip()] or [text]
    if len(parts) > 1 and (parts[0].isdecimal() or _MARKER.fullmatch(parts[1])):
        parts[:2] = [" ".join(parts[:2])]
    main = next((place for place, part in enumerate(parts) if _is_location(part)), 0)
    town, unknown = "", []
    for part in parts[main + 1 :]:
        rest, named = _split_town(part, towns)
        town = named or town
        if _ZIP.sub("", rest).upper() not in _STATE_NAMES:
            unknown.append(rest)
    shorter, named = _split_town(parts[main], towns)
    texts = [(shorter, named or town)] if shorter != parts[main] and _stands_alone(shorter) else []
    return [
        replace(
            query,
            within=within,
            town=its_town,
            before=" ".join(parts[:main]) or query.before,
            after=", ".join(filter(None, [query.after, *unknown])),
        )
        for its_text, its_town in [*texts, (parts[main], town)]
        for query in _shapes(its_text)
    ]


def _without_bearings(text: str) -> tuple[str, list[str]]:
    """`I-83 north of exit 45` is `I-83 exit 45`, and "North of the exit"."""
    beside = []
    if found := _BY_MARKER.search(text):
        beside.append(f"{found['side']} the {'exit' if found['marker'].upper() == 'EXIT' else 'marker'}".capitalize())
        text = text[: found.start()] + text[found.end() :]
    elif found := _BESIDE.match(text):
        beside.append(_BESIDE_SAID[found[1].upper()])
        text = text[found.end() :]
    if _MARKER.fullmatch(text) and (found := _RAMP.search(text)):
        beside.append(re.sub("(?i)(on|off)[ -]?", r"\1 ", found["ramp"]).capitalize())
        text = text[: found.start()]
    return text, beside


def _stands_alone(text: str) -> bool:
    """In "100 Barre" and "Main & Barre", Barre is a street although a town has the name."""
    return not re.search(r"(?i)^[0-9]*$|[&/@]$| (?:AND|AT|OF|BLOCK)$", text)


def _is_location(part: str) -> bool:
    return any(pattern.fullmatch(part) for pattern in (_BLOCK, _ADDRESS, _MARKER)) or bool(_AND.search(part))


def _subaddress(found: re.Match[str]) -> tuple[str, str]:
    if found["position"]:
        return POSITIONS.get(found["position"].upper(), found["position"]), ""
    if found["floor"]:
        return "Floor", found["floor"][:-2]
    return SUBADDRESSES.get((found["word"] or "").upper(), "Unit"), (found["which"] or found["bare"]).upper()


def _split_town(text: str, towns: Mapping[str, str]) -> tuple[str, str]:
    """Take the town, state and ZIP code off the end."""
    words = _ZIP.sub("", text).split()
    has_zip = len(words) < len(text.split())
    for end in (len(words), len(words) - 1):
        if end < len(words) and (not words or words[-1].upper() not in _STATE_NAMES):
            break
        for start in range(max(0, end - 4), end):
            if (key := key_of(" ".join(words[start:end]))) in towns:
                return re.sub(r"(?i) in$", "", " ".join(words[:start])), towns[key]
    if has_zip and len(words) > 2 and words[-1].upper() in STATES and words[-2].upper() in STREET_TYPES:
        words.pop()
    return " ".join(words), ""


def _shapes(text: str) -> Iterator[Query]:
    if found := _MARKER.fullmatch(text):
        road = " ".join(f"{found[1]} {found[5]}".replace("&", " ").replace("/", " ").split())
        number = (found[3] or found[4]).upper().replace(" ", "")
        yield Query(kind="exit" if found[2] else "milepost", streets=(road,), number=number)
    elif found := _BETWEEN.fullmatch(text):
        yield from (Query(kind="between", streets=(found[1], *pair)) for pair in _pairs(found[2]))
    pairs = list(_pairs(text))
    for left, right in pairs:
        numbered = list(_numbered(left))
        yield from (replace(query, after=right) for query in numbered)
        if not numbered:
            yield from (replace(query, before=left) for query in _numbered(right) if not _is_street(query))
        yield Query(kind="intersection", streets=(left, right))
    yield from _numbered(text)
    if len(pairs) == 2:  # three streets at one corner
        yield Query(kind="intersection", streets=(pairs[0][0], _AND.split(text)[1]), after=pairs[1][1])
    yield Query(kind="name", streets=(text,))


def _is_street(query: Query) -> bool:
    """`5 Ave` is a street, not a number on one."""
    return all(word in STREET_TYPES or word in COMPASS for word in fold(query.streets[0]).split())


def _pairs(text: str) -> Iterator[tuple[str, str]]:
    """A name may itself hold an "and", so each joint is tried."""
    for joint in list(_AND.finditer(text))[:4]:
        if joint[0].strip().upper() in ("OVER", "UNDER") and re.fullmatch(
            r"[0-9/ -]+[A-Za-z]{0,2}", text[: joint.start()]
        ):
            continue  # 150 Under Mountain Rd
        if joint.start() > 0 and joint.end() < len(text):
            yield text[: joint.start()], text[joint.end() :]


def _numbered(text: str) -> Iterator[Query]:
    if found := _BLOCK.fullmatch(text):
        yield Query(kind="block", number=str(int(found[1])) if found[1].isdigit() else "0", streets=(found[2],))
    elif found := _ADDRESS.fullmatch(text):
        number, street = found[1].upper().replace("-1/2", " 1/2"), found[2]
        yield Query(kind="address", number=re.sub(r"-(?=[A-Z])", "", number), streets=(street,))
        letter, _, rest = street.partition(" ")
        if number.isdigit() and rest and len(letter) == 1 and letter.isalpha() and letter.upper() not in COMPASS:
            yield Query(kind="address", number=number + letter.upper(), streets=(rest,))
