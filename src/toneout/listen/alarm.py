"""Anything like a call for help. It errs toward the alarm, and can still miss one: a person must be listening."""

import re

_NEAR_MISS = r"(?:made a|may they|may date|maybe day|[hnp][ae]y ?day)"
_SIGNS = (
    r"m[ae][yie]+ ?da[yie]+s?",
    rf"{_NEAR_MISS} {_NEAR_MISS}",
    r"(?P<word>medic|maybe|may|mate|maid|made|baby|lady) (?P=word)(?: (?P=word)|(?! [0-9]))",
    r"emergency (?:traffic|emergency|button|evacuation)|urgent urgent|shots fired|help (?:me )?help",
    r"(?:fire ?fighters?|fireman|officer|member|crew|captain|partner) (?:is |are )?(?:down|trapped|missing|lost)",
    r"(?:i m|i am|we re|we are) (?:trapped|out of air|low on air|under attack|being (?:attacked|shot))",
    r"(?:abandon|evacuate) the (?:building|structure) (?:now|immediately)",
)
_DISTRESS = re.compile(rf"\b(?:{'|'.join(_SIGNS)})\b")


def distress_in(text: str) -> set[str]:
    """The alarming words, denied or not. In noise "mayday" comes out as "medic", so a doubled near miss counts."""
    return {found[0] for found in _DISTRESS.finditer(" ".join(re.findall("[a-z]+|[0-9]+", text.lower())))}
