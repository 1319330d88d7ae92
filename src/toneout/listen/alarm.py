"""Anything like a call for help. It errs toward the alarm, and can still miss one: a person must be listening."""

import re

_DISTRESS = re.compile(
    r"\bma[yie]+ ?da[yie]+s?\b|\b(?:made a|may they|may date|maybe day|hey ?day|pay ?day|nay ?day|m aidez)\b.*\b(?:made a|"
    r"may they|may date|maybe day|hey ?day|pay ?day|nay ?day|m aidez)\b|\b(medic|maybe|may|mate|maid|made|baby|lady) \1\b(?! [0-9])|"
    r"\b(medic|maybe) \2 \2\b|"
    r"\bemergency (?:traffic|emergency|button|evacuation)\b|\burgent urgent\b|\bshots fired\b|"
    r"\b(?:fire ?fighters?|fireman|officer|member|crew|captain|partner) (?:is |are )?(?:down|trapped|missing|lost)\b|"
    r"\b(?:i m|i am|we re|we are) (?:trapped|out of air|low on air|under attack|being (?:attacked|shot))\b|"
    r"\bhelp (?:me )?help\b|\b(?:abandon|evacuate) the (?:building|structure) (?:now|immediately)\b"
)


def distress_in(text: str) -> set[str]:
    """The alarming words. In noise "mayday" comes out as "medic", so a doubled near miss counts; so does "no mayday"."""
    return {found[0] for found in _DISTRESS.finditer(" ".join(re.findall("[a-z]+|[0-9]+", text.lower())))}
