"""Abbreviations, written out by what stands around them."""

import re

from toneout.radio.speech import vocabulary as known

_PEOPLE = {"m": " male", "f": " female", "male": " male", "female": " female", "": ""}
_AGE = re.compile(
    r"\b(\d{1,3})[ -]?(?:(?P<year>y[/.]?o|yrs?[ -]old|years?[ -]old)|(?P<month>m/o|mos?[ -]old|mo(?=[mf]\b)))"
    r"(?:\.?[ /]?(?P<sex>female|male|[mf]))?\b",
    re.IGNORECASE,
)
_ROUTES = {"I": "Interstate", "IH": "Interstate", "SR": "State Route", "SH": "State Highway", "CR": "County Road"}
_ROUTES |= {"RT": "Route", "MM": "mile marker", "MP": "milepost", "US": "US"}
_ROUTE = re.compile(rf"\b((?i:{'|'.join(_ROUTES)})(?=-?\d)|(?:{'|'.join(_ROUTES)}|Rt)(?= \d))[ -]?(?=\d)")
_BOUND = re.compile(r"(?<=\d)(?=[NSEW]B\b)", re.IGNORECASE)
_SLASHED = re.compile(rf"(?<![\w/])(?:(?:{'|'.join(known.SLASHED)})\b|w/)", re.IGNORECASE)
_MEASURED = re.compile(rf"\b(\d+/)?(\d+) ?({'|'.join(known.UNITS_OF_MEASURE)})\b(?:\.(?= (?-i:[a-z])))?", re.IGNORECASE)
_WORD = re.compile(r"(?<![\w'])([A-Za-z]+)(?![\w'])(\.(?= ))?")


def expand(text: str) -> str:
    text = re.sub(r"\b(?:[A-Z]\.){2,}", lambda found: found[0].replace(".", ""), text)
    text = re.sub(r"(?<=\d)'(?!\w)", " ft", re.sub(r"(?i)\bsq\.? ?ft\b", "sqft", text))
    text = _AGE.sub(_age, _BOUND.sub(" ", text))
    text = _ROUTE.sub(lambda found: _ROUTES[found[1].upper()] + " ", text)
    text = _SLASHED.sub(lambda found: known.SLASHED[found[0].lower()] + " ", text)
    text = _MEASURED.sub(_measured, text)
    return " ".join(_WORD.sub(_word, text).split())


def _age(found: re.Match[str]) -> str:
    return f"{found[1]} {'year' if found['year'] else 'month'} old{_PEOPLE[(found['sex'] or '').lower()]}"


def _measured(found: re.Match[str]) -> str:
    if found[3] == "Ft" and re.match(r"\.? [A-Z]", found.string[found.end() :]):  # 100 Ft Mason
        return found[0]
    one, several = known.UNITS_OF_MEASURE[found[3].lower()]
    return f"{found[1] or ''}{found[2]} {one if found[1] or found[2] == '1' else several}"


def _word(found: re.Match[str]) -> str:
    """A period after an abbreviation is dropped, or "St. Francis" would end a sentence."""
    before = found.string[max(0, found.start() - 60) : found.start()].split()[-2:]
    earlier, previous = (word if word[-1:].isalnum() else "" for word in ["", "", *before][-2:])
    following = "".join(re.findall(r"^ ([\w']+)", found.string[found.end() : found.end() + 30]))
    written = _written(found[1], earlier, previous, following)
    if written is None:
        return found[0]
    ends_sentence = found[2] and written.lower() in known.STREET_WORDS and following[:1].isupper()
    return written + ("," if ends_sentence else "")


def _is_name(word: str) -> bool:
    """Whether a street's name could end in this word."""
    return bool(word) and not word.isdigit() and (word.lower() not in known.LEAD_INS or word == "A")


def _is_street_type(word: str) -> bool:
    return word.lower() in known.STREET_WORDS or word.lower() in known.STREET_TYPES


def _written(word: str, earlier: str, previous: str, following: str) -> str | None:
    lower = word.lower()
    if len(word) == 1:
        return _letter(word, earlier, previous, following)
    if title := _title(lower, previous, following):
        return title
    if lower == "pt" and word == "Pt" and following.istitle() and not _is_name(previous):
        return "Point"
    if lower in known.STREET_TYPES and (_is_name(previous) or lower == "st"):
        return None if word == "CT" and not previous.isupper() else known.STREET_TYPES[lower]
    if lower == "blk" and not previous.isdigit():  # also black
        return None
    return known.SHORTHAND.get(lower)


def _title(lower: str, previous: str, following: str) -> str | None:
    """St, Dr and Ft before a name."""
    if not _is_name(following) or _is_street_type(following):
        return None
    after_name = _is_name(previous) and previous.upper() not in (*known.DIRECTIONS, "NORTH", "SOUTH", "EAST", "WEST")
    saint = following.lower().replace("'", "") in known.SAINTS
    if lower == "st" and (not after_name or (saint and (previous.islower() or following[-1] in "sS"))):
        return "Saint"
    if lower == "dr" and not after_name:
        return "Doctor"
    return "Fort" if lower == "ft" and following[0].isupper() else None


def _letter(word: str, earlier: str, previous: str, following: str) -> str | None:
    """N Main Street is north; N Street, Avenue N and apartment N are letters."""
    if previous.lower() in known.LABELS or previous.lower() in ("apt", "bldg", "ste", "rm"):
        return None
    if previous == "and" and earlier.isupper() and len(earlier) <= 3:  # PG&E
        return known.letters(word)
    lettered = (_is_street_type(following) and following.lower() != "highway") or (
        _is_street_type(previous) and not _is_name(earlier)
    )
    if word == "A":
        return known.letters(word) if lettered or following.lower() == "side" else None
    if word.upper() not in known.DIRECTIONS or lettered:
        return None
    if following[:1].isupper() and not following.isdigit() and word.isupper() and not _is_name(previous):
        return known.DIRECTIONS[word]
    beside = following.lower() in ("side", "of", "end", "entrance", "corner", "shoulder") or _is_street_type(previous)
    before_ordinal = re.fullmatch(r"\d+(st|nd|rd|th)", following, re.IGNORECASE)
    return known.DIRECTIONS[word.upper()] if beside or before_ordinal else None


def spell_out(text: str) -> str:
    """Initials letter by letter. Other words in capitals are lowered, since the voice would spell some of them."""

    def say(found: re.Match[str]) -> str:
        word, lower = found[1], found[1].lower()
        if lower in known.INITIALS or (word.isupper() and _is_initials(lower)):
            return known.letters(word) + ("'s" if found[2] else "")
        return found[0].lower() if word.isupper() else found[0]

    text = re.sub(r"\b[A-Z]+'(?:T|LL|RE|VE|D|M|[A-Z]{3,})\b", lambda found: found[0].lower(), text)
    return re.sub(r"(?<![A-Za-z'])([A-Za-z]{2,}?)('[sS]|(?<=[A-Z]{2})s)?(?![A-Za-z'])", say, text)


def _is_initials(lower: str) -> bool:
    unpronounceable = not re.search("[aeiouy]", lower) or re.fullmatch(r"[a-z]{0,2}(pd|fd|fpd)", lower)
    return bool(unpronounceable) or (len(lower) <= 3 and lower not in known.SHORT_WORDS)
