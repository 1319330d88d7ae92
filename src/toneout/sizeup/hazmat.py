"""17.6.6: the type of release, threats to health and the environment, law enforcement, and who is to be told."""

import re
from collections.abc import Iterator

from toneout.sizeup.phrases import ABOUT, IS, NUMBER, Item, Phrase, as_said, compiled, find
from toneout.sizeup.scope import scope
from toneout.sizeup.speech import Speech

LAW = (
    r"law enforcement|law|police|pd|sheriff(?:'s|s)?(?: office| department)?|deput(?:y|ies)|chp|highway patrol|"
    r"state (?:police|patrol)|troopers?|cops"
)
_STUFF = (
    r"(?:diesel|gasoline|gas|natural|fuel|oil|propane|chlorine|anhydrous|ammonia|acid|sulfuric|hydrochloric|muriatic|"
    r"chemicals?|pesticide|hydraulic|fluid|liquid|vapou?r|powder|white|unknown|mercury|sewage|paint|solvent|bleach|"
    r"refrigerant|carbon monoxide|radiological|hazmat|fertilizer|toxic)"
)
_RELEASE = (
    r"(?:spill(?:ed|ing|s)?|leak(?:ing|ed|s)?|releas(?:e|ed|ing)|cloud|plume|odor|venting|blowing|fumes|ruptured?)"
)
_THREAT = r"(?:threats?|hazards?|risks?|danger|concerns?|impact|issues?)"
_HEALTH = r"(?:public health|public safety|health|life safety|life|public|people|residents)"
_NATURE = r"(?:environment(?:al)?|waterways?|wildlife)"
_WATER = r"(?:storm drains?|drains?|creek|river|stream|waterways?|sewer|bay|lake|soil|ditch|watershed|ocean|gutter)"
_EITHER = rf"(?:{_HEALTH}|{_NATURE})"
_AGENCIES = {
    "Cal OES": r"cal ?oes|oes|(?:state )?office of emergency services|state warning center",
    "Fish and Game": r"fish and game",
    "Fish and Wildlife": r"fish and wildlife|cdfw",
    "Hospital": r"hospitals?",
    "Environmental Health": r"environmental(?: public)? health|environmental(?= (?:and|or) public health)",
    "Public Health": rf"(?:public|county) health(?! (?:or |and )?(?:{_THREAT}|{_NATURE} {_THREAT}))|health department",
    "Coast Guard": r"coast guard",
    "EPA": r"epa",
    "National Response Center": r"national response center|nrc",
    "CHEMTREC": r"chemtrec",
    "Public Works": r"public works",
    "Caltrans": r"cal ?trans",
    "Poison Control": r"poison control",
    "Water District": r"water (?:district|board|agency|department)",
    "Air Quality": r"air (?:quality|district)",
}
_TELL = r"notify|notifying|notifications?|contact|call|advise|alert|inform|tell|let|page|request|requesting|need|get"
_ANY_AGENCY = "|".join(_AGENCIES.values())


def _threat(key: str, subject: str, name: str) -> Iterator[Phrase]:
    """The subject may share its noun with the other: "no health or environmental threat"."""
    yield Phrase(
        key,
        rf"{subject} {_THREAT}|(?:{_THREAT} to|threatening|endangering) (?:the )?{subject}|"
        rf"{subject} {IS}(?:threatened|at risk|in danger|an? {_THREAT})|(?<=but )(?:not|none) to (?:the )?{subject}",
        True,
        False,
        say_denied=f"no {name} threat",
    )
    yield Phrase(
        key,
        rf"{subject}(?= (?:or|and|nor) (?:an? |immediate )?{_EITHER} {_THREAT})|"
        rf"{_THREAT} to (?:the )?{_EITHER} (?:or|and|nor) (?:to )?(?:the )?{subject}",
        True,
        False,
        say_denied=f"no {name} threat",
    )


_SIGNS = {
    "health": Phrase(
        "health",
        r"evacuat(?:e|ing|ions?)|shelter(?:ing)? in place|(?:people|patients|workers|employees) (?:are )?"
        r"(?:sick|exposed|symptomatic|coughing|complaining)|(?:drifting|moving|blowing) towards? (?:the |a )?"
        r"(?:homes|houses|school|town|neighborhood)",
        True,
    ),
    "environment": Phrase(
        "environment",
        r"(?:in|into|entering|entered|reaching|reached|threatening|towards?|(?:heading|headed) (?:for|to)|"
        r"down|threat to)"
        rf" (?:the |a |any )?{_WATER}|{_THREAT} to (?:the )?{_HEALTH} (?:or|and|nor) (?:to )?(?:the )?{_WATER}|"
        rf"{_WATER} {IS}(?:threatened|affected|at risk|involved)|run ?off",
        True,
        False,
    ),
}
_AMOUNT = rf"{ABOUT}{NUMBER} (?:gallons?|gal|pounds?|lbs|liters?|barrels?)"
_TYPES = (
    Phrase(
        "type",
        rf"(?:{_STUFF} ){{1,3}}(?:(?:main|line|tank|cylinder) )?(?:is |has )?{_RELEASE}|"
        rf"{_RELEASE} (?:{_AMOUNT} )?(?:of )?(?:an? )?{_STUFF}(?: {_STUFF}){{0,2}}|"
        rf"{_RELEASE}|(?:(?:unknown|suspicious|white) )+(?:substance|powder|package|liquid)|abandoned drums?|drug lab|"
        rf"{_AMOUNT} of {_STUFF}(?: {_STUFF}){{0,2}}",
    ),
)
_UNIDENTIFIED = rf"unknown (?:{_STUFF} ){{0,2}}(?:substance|powder|liquid|product|chemical|{_RELEASE})"


def read(speech: Speech) -> Iterator[Item]:
    """The items of a report from a release. What is said outright beats what is only implied."""
    # "Unknown" here describes the substance and casts no doubt on it.
    unidentified = compiled(_UNIDENTIFIED).finditer(speech.plain)
    types = [
        *(Item("type", as_said(found, speech), speech.span(found)) for found in unidentified),
        *find(speech, _TYPES),
    ]
    yield from sorted(types, key=lambda item: (len(item.span) < 2, item.span.start))[:1]
    for key, subject, name in (("health", _HEALTH, "public health"), ("environment", _NATURE, "environmental")):
        said = list(find(speech, _threat(key, subject, name)))
        neither = Phrase(key, r"no (?:immediate )?threats?(?= ,|$| at )", None, False)
        yield from said or list(find(speech, [_SIGNS[key]])) or find(speech, [neither])
    yield from find(
        speech, [Phrase("", rf"(?:{LAW}) (?:is |are )?(?:already )?(?:on scene|here)"), Phrase("law", LAW, True, False)]
    )
    yield from find(speech, [Phrase("notify", r"notifications?", None, "none")])
    yield from _notifications(speech)


def _notifications(speech: Speech) -> Iterator[Item]:
    """An agency that is named after "notify" and the like, or before "notified"; in a list, each of them."""
    for name, pattern in _AGENCIES.items():
        for found in compiled(pattern).finditer(speech.plain):
            span = speech.span(found)
            others = rf"(?:(?:{_ANY_AGENCY}|{LAW}|the|local|county|and|or|also|to|for|,) )*"
            verb = re.search(rf"(?<!\S)(?:{_TELL}) {others}$", speech.before(span.start, 30))
            later = re.match(rf"{others}(?:needs? |should |to |be )*notif", speech.after(span.stop, 30))
            lead = range(span.start - verb[0].count(" "), span.start) if verb else span
            if (verb or later) and scope(speech, lead).polarity == scope(speech, span).polarity == "yes":
                yield Item("notify", name, span)
