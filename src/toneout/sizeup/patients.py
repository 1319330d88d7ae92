"""17.6.3 to 17.6.5: patients and their severity, entrapment, and the type of a rescue."""

import re
from collections.abc import Iterator

from toneout.sizeup.checklist import TRIAGE
from toneout.sizeup.corrections import corrected, markers
from toneout.sizeup.phrases import ABOUT, IS, Item, Phrase, find, place_of, without_partial_denials
from toneout.sizeup.speech import Speech

# Stand-ins until the whole report is read: they depend on how many patients there are.
BOTH, ALL, REST, ONE = "both", "all", "rest", "one"
_PEOPLE = (
    r"(?:patients|victims?|people|persons?|part(?:y|ies)|occupants?|casualt(?:y|ies)|subjects?|individuals?|adults?|"
    r"child|children|kids?|males?|females?|man|men|woman|women|drivers?|passengers?|workers?|hikers?|swimmers?|"
    r"climbers?|kayakers?|surfers?|riders?|pedestrians?|students?)"
)
# "Engine 2 delayed" and "code 3 minor" count nobody.
_NOT_A_NAME = "".join(
    rf"(?<!{word} )" for word in ("engine", "medic", "truck", "battalion", "code", "highway", "priority", "type")
)
_COUNT = (
    rf"{_NOT_A_NAME}(?P<n>[0-9]{{1,4}}|both|all|the (?:second|third|fourth|last)|the rest|rest|the others?|"
    r"others|(?:the )?remainder|remaining)"
)
_OF_THEM = (
    rf"(?:(?:(?:out )?of (?:the |our |my )?[0-9]+|of (?:them|those|these|which|whom|the)|{_PEOPLE}|"
    r"is|are|was|were|with|has|have|still|now|being|as|in|"
    r"confirmed|possibly|possible|reported|tagged|triaged|heavily|more|additional|other|not|no longer) ){0,4}"
)
_SEVERITY = {
    "immediate": r"immediates?(?! (?:threat|need|danger|public|health|structure|area|hazard|environmental))|reds?"
    r"(?! (?:cars?|sedan|truck|pickup|suv|cross|vehicle))(?: tags?| tagged)?|criticals?|critically injured|"
    r"majors?(?! damage)|priority 1|life threatening|serious(?! damage)|seriously injured",
    "delayed": r"delayeds?|yellows?(?! (?:cars?|school|bus|truck))(?: tags?| tagged)?|"
    r"moderates?(?! (?:damage|rate|spread|smoke))|priority 2",
    "minor": r"minors?(?! damage)|greens?(?! (?:cars?|sedan|truck|pickup|suv))(?: tags?| tagged)?|"
    r"walking(?: wounded)?|ambulatory|priority 3",
    "deceased": r"deceased|dead|doa|fatal|fatality|fatalities|blacks?(?= ,|$| tag| and)|expectant",
}
_TRAPPED = r"(?:trapped|entrapped|pinned|entrapments?|pin ins?|stuck inside)"
_CANNOT_LEAVE = r"(?:(?:still )?inside (?:and|who|that) )?(?:can not|(?:is |are )?unable to) (?:get out|self extricate)"
_TOOLS = r"(?:extrication|the jaws(?: of life)?|jaws(?: of life)?|disentanglement|door pop)"
_GEAR = r"(?! (?:tools?|equipment|unit|group))"


def _count(found: re.Match[str], _: Speech) -> int | str:
    word = (found.groupdict().get("n") or "1").removeprefix("the ")
    if word.isdigit():
        return int(word)
    if word in ("a", "an", "single", "lone", "second", "third", "fourth", "last"):
        return 1
    return word if word in (BOTH, ALL) else REST


def _denied_count(key: str, words: str) -> Phrase:
    return Phrase(key, rf"(?:nobody|none|neither(?: 1)?|no) {_OF_THEM}(?:{words})", None, 0)


def _severities() -> Iterator[Phrase]:
    yield Phrase("", rf"non (?:{_SEVERITIES})")
    for key, words in _SEVERITY.items():
        yield Phrase(key, rf"(?:(?<=, )|^)(?:{words}) (?:is |are |times |x )?(?P<n>[0-9]{{1,3}})(?= ,|$)", _count)
    for key, words in _SEVERITY.items():
        yield _denied_count(key, words)
        yield Phrase(key, rf"{_COUNT} {_OF_THEM}(?:{_TRAPPED} (?:and )?(?:is |are )?)?(?:{words})", _count)
        yield Phrase(key, rf"(?P<n>a|an) (?:{words})(?= ,|$| and| {_PEOPLE})", _count)
    for key, words in _SEVERITY.items():
        yield Phrase(key, rf"(?:{words})(?= ,|$| injur| condition| patients| and)", ONE, 0)


_ENTRAPMENT = (
    _denied_count("trapped", _TRAPPED),
    Phrase("entrapment", rf"{_TRAPPED} in each", True, False),
    Phrase("trapped", rf"{_COUNT} {_OF_THEM}{_CANNOT_LEAVE}", _count, literal=True),
    Phrase("entrapment", _CANNOT_LEAVE, True, literal=True),
    Phrase("trapped", rf"{_COUNT} {_OF_THEM}(?:(?:immediate|delayed|critical) )?{_OF_THEM}{_TRAPPED}", _count),
    Phrase("trapped", rf"{_TRAPPED} (?:times |x )?(?P<n>[0-9]{{1,2}})(?= ,|$)", _count),
    Phrase("trapped", rf"{_COUNT} {_OF_THEM}(?:needs?|needing|requires?|requiring) extrication", _count),
    Phrase("trapped", rf"driver and (?:the |a )?passenger (?:are )?(?:both )?{_TRAPPED}", 2),
    Phrase("trapped", rf"(?:(?:a|the|single) (?:person|patients|victim)|driver|passenger) {IS}{_TRAPPED}", 1),
    Phrase(
        "trapped",
        rf"(?:everyone|everybody|all(?: {_PEOPLE})?|both(?: {_PEOPLE})?|{_PEOPLE}) (?:is |are |has |have )?"
        r"(?:already )?(?:self extricated|out(?= ,|$| of (?:the|their|both) (?:car|vehicle|building|house)| and))",
        0,
    ),
    Phrase("entrapment", _TRAPPED, True, False),
)
_EXTRICATION = (
    Phrase("extrication", r"extrication (?:is )?(?:complete|completed|done)|(?:has|have) been extricated", False),
    Phrase("extrication", _CANNOT_LEAVE, True, literal=True),
    Phrase("extrication", r"self extricat(?:ed|ing)", False),
    Phrase("extrication", rf"{_TOOLS}{_GEAR}|extricat(?:e|ed|ing)|cut (?:[a-z]+ ){{0,2}}out", True, False),
    Phrase("extrication", r"extrication (?:tools?|equipment)|rescue (?:is )?(?:not )?(?:required|needed)", True, False),
)
_SEVERITIES = "|".join(_SEVERITY.values())
_PATIENTS = (
    Phrase(
        "patients",
        rf"(?:{_PEOPLE} count|total(?: {_PEOPLE})?) (?:is |of |at )?{ABOUT}(?P<n>[0-9]{{1,4}})"
        r"(?! acre| vehicles| cars)",
        _count,
    ),
    Phrase("patients", rf"(?:(?<=, )|^)patients (?:is |are |times |x )?{ABOUT}(?P<n>[0-9]{{1,4}})(?= ,|$)", _count),
    Phrase("patients", rf"of (?:the |our |my )?(?P<n>[0-9]{{1,3}})(?: {_PEOPLE}|(?= {_OF_THEM}{_TRAPPED}))", _count),
    Phrase("", rf"(?:[0-9]+|no) (?:more|additional|other|further) (?:{_PEOPLE}|injuries)"),
    Phrase(
        "some", rf"{_NOT_A_NAME}(?P<n>[0-9]{{1,4}}) {_PEOPLE}(?= {_OF_THEM}(?:{_TRAPPED}|{_SEVERITIES})(?!\S))", _count
    ),
    Phrase("", rf"no {_PEOPLE} {IS}(?:{_TRAPPED}|{_SEVERITIES})"),
    Phrase(
        "patients",
        rf"{_NOT_A_NAME}(?P<n>[0-9]{{1,4}}|both|single|lone)"
        rf" (?:(?:total|confirmed|possible|plus|injured|adult|pediatric|trauma|burn) ){{0,2}}(?:patients|victims?|"
        r"casualt(?:y|ies)|injured|injuries|hurt|total)",
        _count,
    ),
    Phrase(
        "people",
        rf"{_NOT_A_NAME}(?P<n>[0-9]{{1,4}}|a|an|single|lone)"
        rf" (?:(?:injured|adult|stranded|trapped) )?{_PEOPLE}(?! (?:side|vehicle|car|van|bus|train|door))",
        _count,
    ),
    Phrase("some", rf"(?P<n>[0-9]{{1,4}}) (?:{_SEVERITIES}) {_PEOPLE}", _count),
    Phrase("patients", "non injury", 0),
    Phrase(
        "patients", rf"(?:no|negative|without) (?:patients|victims|injur(?:y|ies))|nobody {IS}(?:hurt|injured)", None, 0
    ),
)
_RESCUES = (
    Phrase(
        "type",
        r"(?:(?:swift|still|flood|open) ?water|water|surf|ice|(?:high|low|steep) angle(?: rope)?|rope|cliff|trench|"
        r"confined space|(?:structural|building|trench) collapse|collapse|elevator|machinery|cave|tower|grain bin|"
        r"(?:large )?animal|trail|mud|technical|industrial|vehicle)(?: rescue| entrapment)|"
        r"swift ?water|(?:high|low|steep) angle|confined space|(?:structural|building|trench) collapse|trench|"
        r"elevator|over the (?:side|edge|bank)",
    ),
)
_RESCUE_SCENES = tuple(
    Phrase("type", pattern, f"{name} rescue")
    for name, pattern in {
        "water": r"in the (?:water|river|creek|lake|surf|ocean|canal|pond)|drowning|capsized|offshore|swept away",
        "ice": r"through the ice",
        "cliff": r"cliff|bluff",
        "rope": r"down (?:a|an|the) (?:embankment|ravine|bank)|ropes?",
        "confined space": r"(?:in|down) (?:a|the) (?:well|manhole|vault|tank|silo|culvert)",
        "machinery": r"machine|machinery|auger|conveyor",
    }.items()
)


def rescue_type(speech: Speech) -> list[Item]:
    """The type as named, or else as the scene implies."""
    return list(find(speech, _RESCUES)) or list(find(speech, _RESCUE_SCENES))


def read(speech: Speech) -> Iterator[Item]:
    """Counts of people. "Both", "all" and "the rest" are worked out from the report's own figures."""
    severities = list(find(speech, _severities()))
    subjects = [*([item for item in severities if item.key == key] for key in TRIAGE), find(speech, _ENTRAPMENT)]
    counts = [item for items in subjects for item in _added_up(speech, without_partial_denials(speech, items))]
    heads = _added_up(
        speech, list(corrected(speech, sorted(find(speech, _PATIENTS), key=lambda item: item.span.start)))
    )
    totals = _totals(heads, counts)
    total = totals[-1].value if totals and isinstance(totals[-1].value, int) else None
    yield from totals
    counts.sort(key=lambda item: item.span.start)
    for item in counts:
        if item.key == "entrapment":
            if not item.value or total == 1:
                yield item._replace(key="trapped", value=int(item.value))
        elif (value := _worked_out(item, total, counts)) is not None:
            yield item._replace(value=value)
    said = list(find(speech, _EXTRICATION))
    implied = (item for item in counts if item.key in ("trapped", "entrapment"))
    yield from said or [Item("extrication", bool(item.value), item.span) for item in implied]


def _added_up(speech: Speech, items: list[Item]) -> list[Item]:
    """Counts of one thing in different places: "one trapped in the car and two trapped in the van" is three."""
    places = {place_of(speech, item) for item in items if item.key == items[0].key and isinstance(item.value, int)}
    if len(items) < 2 or len(places - {""}) < len(items) or markers(speech):
        return items
    return [items[-1]._replace(value=sum(int(item.value) for item in items))]


def _totals(heads: list[Item], counts: list[Item]) -> list[Item]:
    """ "Three patients" is the total. "One patient trapped" is, only if no other figure says there are more."""
    if stated := [item for item in heads if item.key == "patients"]:
        stated = [item for item in stated if item.value] or stated  # "two patients, no injuries" is still two
        return [item._replace(value=2) if item.value == BOTH else item for item in stated]
    triaged = sum(item.value for item in counts if item.key in TRIAGE and isinstance(item.value, int))
    if len(heads) == 1 and int(heads[0].value) >= triaged:
        return [heads[0]._replace(key="patients")]
    if heads and all(item.key == "people" for item in heads):
        return [Item("patients", max(triaged, sum(int(item.value) for item in heads)), heads[-1].span)]
    return [Item("patients", 2, item.span) for item in counts if item.value == BOTH and not heads][:1]


def _worked_out(item: Item, total: int | None, counts: list[Item]) -> int | None:
    if isinstance(item.value, int):
        return item.value
    if item.value == BOTH:
        return 2
    others = [each.value for each in counts if each.key in TRIAGE and each is not item]
    if item.value == ONE:
        earlier = [each for each in counts if each.key == "trapped" and 0 <= item.span.start - each.span.stop <= 2]
        if earlier and earlier[-1].value == 1:
            return 1
        return None if others else total
    if item.value == ALL or total is None:
        return total
    left = total - sum(value for value in others if isinstance(value, int))
    return left if left > 0 and item.key in TRIAGE else None
