"""Requests for more: alarms, units by type and number, and help from outside the roster."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from toneout.sizeup.checklist import NONE
from toneout.sizeup.corrections import MARKER
from toneout.sizeup.hazmat import LAW
from toneout.sizeup.phrases import Item, Phrase, compiled, find
from toneout.sizeup.scope import scope
from toneout.sizeup.speech import Speech

_UNITS = {
    "brush": r"brush (?:trucks?|rigs?|units?|engines?)",
    "air tanker": r"air ?tankers?",
    "water tender": r"(?:water )?tenders?",
    "tanker": r"tankers?",
    "engine": r"(?:fire )?engines?(?: compan(?:y|ies))?|pumpers?",
    "helicopter": r"helicopters?|copters?|helos?|choppers?|air ambulances?|medevac|airship|life ?flight",
    "ambulance": r"ambulances?|medics?(?: units?)?|(?:als|bls|transport|paramedic) units?|ambos?",
    "truck": r"(?:ladder |aerial )?trucks?(?: compan(?:y|ies))?|ladders?(?: compan(?:y|ies))?|aerials?",
    "chief": r"(?:battalion |duty )?chiefs?(?: officers?)?|bc|battalion",
    "hazmat": r"hazmat(?: (?:team|unit|response))?",
    "rescue": r"heavy rescues?|rescue (?:units?|squads?|compan(?:y|ies))|"
    r"(?:(?<=a )|(?<=another ))rescue(?! boat| team)",
    "squad": r"squads?",
    "dozer": r"(?:bull)?dozers?",
    "crew": r"(?:hand ?)?crews?",
    "boat": r"(?:rescue |fire ?)?boats?",
    "qrv": r"qrvs?",
}
_OUTSIDE = (
    rf"{LAW}|pg&e|pg and e|pge|sdg&e|(?:power|gas|electric|utility) company|utilities|tow(?: trucks?)?|"
    r"wreckers?|coroner|"
    r"red cross|(?:fire |arson )?investigator|fire marshal|public works|cal ?trans|animal control|aircraft|air support|"
    r"air attack|(?:[a-z]+ ){1,2}team|task force|mutual aid|manpower|man power|personnel|resources|units|help|"
    r"assistance|backup|lift assist|traffic control|bus|als|ems|full (?:[a-z]+ )?(?:assignment|response)"
)
_ALARMS = {"second": 2, "third": 3, "fourth": 4, "fifth": 5}
_ALARM = r"(?P<nth>second|third|fourth|fifth|[2-5]) alarm|(?:(?<=strike a )|(?<=me a ))(?P<bare>second|third)(?= ,|$)"
_ASK = (
    r"request|requesting|requested|needs?|needing|require|requiring|send|start|give|get|add|want|dispatch|roll|order|"
    r"ordering|strike|tone out|call for|calling for|asking for|(?:could|can) use|would like|respond|upgrade to|"
    r"(?:can|could) (?:i|we) have|launch|bring|page|special call"
)
_PADDING = r"me|us|out|for|up|the|of|also|at least|about|please|in|over"
_KIND = r"more|additional|extra|other|als|bls|type [1-7]|wildland|structure|paramedic|advanced life support|code [23]"
_COUNT = r"(?<!type )(?<!code )(?P<n>[0-9]{1,2}|an?|another|(?:a )?(?:second|third|fourth|fifth))"
_WANTED_AFTER = r"(?:is |are |will be )?(?:needed|required|requested|please) "
_LIST_SO_FAR = r"(?:(?:[^ ,]+ ){1,7}?(?:, and |, plus |, |and |plus |with |as well as |along with )){0,5}"
_ELSEWHERE = (
    r"(?:is |are )?(?:on scene|on the way|en route|responding|here|arriv|already|fire|compartment|can |has |"
    r"involved|versus|vs|into |rolled|on its)"
)
_ENOUGH = (
    Phrase("resources", r"(?:can|will|able to) handle|(?:have|got) (?:enough|sufficient)(?: resources| units)?", NONE),
    Phrase(
        "resources",
        r"(?:no|not (?:need|require|requesting)(?: any)?|no need for(?: any)?) (?:(?:additional|further|more|other) "
        r"(?:resources?|units?|help|equipment|assistance|alarms?|needed|required)|resources|additional(?= ,|$))|"
        r"nothing (?:further|else|more) (?:is )?(?:needed|required)|not need anything(?: else)?",
        NONE,
        literal=True,
    ),
)


class Request(NamedTuple):
    """One thing asked for. `type` is empty for an alarm and for help that no roster holds."""

    words: str
    span: range
    number: int = 1
    type: str = ""
    alarm: int | None = None


def read(speech: Speech) -> Iterator[Item]:
    """The word that the assignment is enough."""
    return find(speech, _ENOUGH)


def requests(speech: Speech) -> list[Request]:
    """What is asked for, in the order said. What is denied, cancelled or only foreseen is left out."""
    found = list(_alarms(speech))
    taken = {at for request in found for at in request.span}
    kinds = {
        "": r"tow trucks?|(?:[a-z]+ ){0,2}strike teams?(?: of (?:type [1-7](?: engines)?|[a-z]+))?",
        **_UNITS,
        " ": _OUTSIDE,
    }
    for unit_type, nouns in kinds.items():
        for match in compiled(rf"(?:{_COUNT} )?(?:(?:{_KIND}) ){{0,3}}(?P<noun>{nouns})").finditer(speech.plain):
            span = speech.span(match)
            if not taken.intersection(speech.span(match, "noun")) and _asked_for(speech, span, match[0]):
                count = int(match["n"]) if (match["n"] or "").isdigit() else 1
                found.append(_request(speech, span, count, unit_type.strip()))
            taken.update(span)
    found += _unforeseen(speech, taken)
    return sorted((request for request in found if request.number), key=lambda request: request.span.start)


def _request(speech: Speech, span: range, count: int, unit_type: str) -> Request:
    """ "Send Engine 4" asks for that unit, not for any engine."""
    if re.match(r"[0-9]+ (?:, |and |to |for |code )", speech.after(span.stop)):
        span, unit_type = range(span.start, span.stop + 1), ""
    said = speech.said(span)
    verb = re.match(rf"(?:(?:{_ASK}|{_PADDING}) )+", said, re.IGNORECASE)
    return Request(said[verb.end() :] if verb else said, span, count, unit_type)


def _firm(speech: Speech, span: range) -> bool:
    foreseen = r"(?<!\S)(?:may|might|possibly|probably|hold off on|hold|stand ?by (?:for|on)) (?:[^ ,]+ ){0,3}$"
    return scope(speech, span).polarity == "yes" and not re.search(foreseen, speech.before(span.start))


def _alarms(speech: Speech) -> Iterator[Request]:
    for match in compiled(_ALARM).finditer(speech.plain):
        span, word = speech.span(match), match["nth"] or match["bare"]
        sounding = re.match(r"(?:is )?(?:sounding|going off|panel|activation|bells?) ", speech.after(span.stop))
        if _firm(speech, span) and not sounding:
            level = _ALARMS.get(word) or int(word)
            yield Request(f"{list(_ALARMS)[level - 2]} alarm", span, alarm=level)


def _asked_for(speech: Speech, span: range, words: str) -> bool:
    after = speech.after(span.stop)
    if not _firm(speech, span) or re.match(rf"(?:[0-9]+ )?{_ELSEWHERE}", after):
        return False
    if re.match(_WANTED_AFTER, after) or (re.match(rf"(?:{_ASK}) ", words)):
        return True
    before = speech.before(span.start, 30)
    if re.search(r"(?<!\S)(?<!we )(?<!i )have (?:the )?$", before) and re.match(
        r"(?:respond|come|start|roll|meet) ", after
    ):
        return _firm(speech, range(span.start - 1, span.start))
    for verb in reversed(list(re.finditer(rf"(?<!\S)(?:{_ASK})(?= )", before))):
        between = re.sub(rf"(?:, )?(?:{MARKER}) (?:, )?", "and ", before[verb.end() + 1 :])
        if not re.fullmatch(rf"{_LIST_SO_FAR}(?:(?:{_PADDING}|[0-9]+ (?:to|or)) ){{0,3}}", between):
            continue
        at = span.start - before[verb.start() :].count(" ")
        if "," not in between or re.match(r"(?:, |and |plus |for |code |to )", after):
            return _firm(speech, range(at, at + verb[0].count(" ") + 1))
    return bool(re.search(r"\b(?:more|additional|extra|another)\b", words) and after.startswith((", ", "and ")))


def _unforeseen(speech: Speech, taken: set[int]) -> Iterator[Request]:
    """Whatever follows "request" or "need a" is a request, though no list has it."""
    asking = r"(?:request|requesting|send(?: me| us)?|need(?= (?:an?|another|more|additional|[0-9]+) ))"
    for match in compiled(rf"{asking} (?!to |that |no )(?P<it>[^ ,]+(?: [^ ,]+){{0,5}})").finditer(speech.plain):
        span, wanted = speech.span(match), speech.span(match, "it")
        idle = re.search(r"\b(?:minutes?|moment|seconds?|extrication|search|notif\w+|alarm)\b", match["it"])
        if not idle and not taken.intersection(span) and _firm(speech, span):
            yield Request(speech.said(wanted), wanted)
