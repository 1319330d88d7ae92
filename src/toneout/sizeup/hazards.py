"""Special hazards, on any kind of call. On a routine one, a hazard is what gets a report voiced (17.3)."""

import re
from collections.abc import Iterator

from toneout.sizeup.checklist import NONE
from toneout.sizeup.phrases import IS, Item, Phrase, Reader, as_said, find
from toneout.sizeup.speech import Speech

_POWER = r"(?:power|electrical|electric|utility|high voltage|high tension|transmission|overhead|service|live|primary)"
_WIRES = rf"(?:(?:{_POWER} ){{0,2}}wires?|(?:{_POWER} ){{1,2}}(?:lines?|cables?|drop)|lines)"
_FUEL = r"(?:fuel|gasoline|diesel|oil|fluids?)"
_LEAK = (
    r"(?:leak|leaks|leaking|leakage|spill|spilled|spilling|pouring|"
    r"(?:on|all over|across|running down) the (?:ground|road|roadway|street|highway))"
)


def _under(heading: str, mark: str) -> Reader:
    """The speaker's words, behind the usual name for the hazard if they lack it."""

    def value(found: re.Match[str], speech: Speech) -> str:
        said = as_said(found, speech)
        return said if mark in said.lower() else f"{heading} ({said})"

    return value


def _unnamed(found: re.Match[str], speech: Speech) -> str | None:
    return None if re.search(r"\b(?:no|not|none|negative|unknown)\b", found["it"]) else as_said(found, speech)


_HAZARDS = (
    Phrase("hazards", r"(?:no|negative) (?:(?:special|other|known|obvious|apparent) )?hazards?", None, NONE),
    Phrase("hazards", r"(?:special )?hazards? (?:are )?(?:, )?(?:none|negative)", None, NONE),
    Phrase("", r"(?:supply|hose|attack|hand|[0-9]+) lines down|(?:structure|building|trench) collapse rescue"),
    Phrase("", r"(?:patients|male|female|man|woman|person) (?:[a-z]+ )?collapsed?|gas (?:station|company)"),
    Phrase(
        "hazards",
        rf"{_WIRES} {IS}down|(?:downed|down|fallen) {_WIRES}",
        _under("wires down", "wires"),
        say="wires down",
    ),
    Phrase(
        "hazards",
        rf"{_WIRES} {IS}(?:arcing|sparking|hanging|low|live|energized|overhead|involved|(?:on|across|over|in) "
        rf"(?:the|a) [a-z]+)|(?:arcing|sparking|live|energized|hanging|hot) {_WIRES}|{_POWER} (?:lines?|wires?)",
        _under("wires", "wires"),
    ),
    Phrase(
        "hazards",
        rf"(?:natural gas|propane|lpg|gas)(?: line| main| meter| tank)? {IS}(?:{_LEAK}|venting|ruptured|blowing|broken|"
        r"sheared)|(?:smell|odor) of (?:natural )?(?:gas|propane|gasoline)|(?:ruptured|broken) gas (?:line|main|meter)",
    ),
    Phrase(
        "hazards",
        rf"{_FUEL}(?: tank)? {IS}{_LEAK}|(?:leaking|spilled|spilling|losing) (?:{_FUEL}|gas)|"
        r"ruptured (?:fuel|saddle) tank",
        _under("fuel leak", "fuel"),
    ),
    Phrase(
        "hazards",
        r"(?:propane|lpg|oxygen|acetylene|fuel|gas|compressed gas) (?:tanks?|cylinders?|bottles?)|propane|home oxygen|"
        r"(?:(?:roof|wall|floor|building|structural|partial|ceiling) )?collaps(?:e|ed|ing)"
        r"(?: (?:risk|hazard|potential))?|"
        r"(?:sagging|spongy) (?:roof|floor)|holes? in the floor|"
        r"(?:power |utility )?pole (?:is )?(?:down|sheared|broken)|"
        r"(?:broken|sheared|leaning) (?:power |utility )?pole|transformer|ammunition|ammo|explosives?|explosions?|"
        r"fireworks|chemicals|hazardous materials?|flammable liquids?|(?:drug|meth) lab|carbon monoxide|"
        r"(?:toxic |vapor )cloud|(?:chemical|acid|chlorine|ammonia) (?:spill|leak)|"
        r"(?:lithium(?: ion)?|ev) batter(?:y|ies)|electric (?:vehicle|car)|thermal runaway|high voltage|magnesium|"
        r"undeployed air ?bags?|(?:aggressive|vicious|loose|dangerous) dogs?|dogs? (?:is |are )?(?:loose|in the yard)|"
        r"(?:armed|violent|combative|hostile)(?: (?:subject|person|patients|male|female|crowd))?|weapons?|guns?|"
        r"firearms?|knife|shots fired|(?:active )?shooter|gunman|"
        r"scene (?:is )?(?:unsafe|unsecured?)|bees|snags?|falling (?:trees|rocks|debris)|"
        r"trees? (?:is |are )?down|rock ?(?:fall|slide)|black ice|icy(?: roads?| roadway)?|"
        r"(?:strong|swift|fast|rip) currents?|(?:high|heavy) surf|"
        r"(?:strong|high|erratic|gusty) winds?|spot fires|spotting|hoard(?:er|ing)(?: conditions)?|backdraft|flashover|"
        r"(?:live|heavy|fast|high speed|oncoming) traffic|blind (?:curve|corner)|bridge (?:is )?out|electrocution",
    ),
    Phrase(
        "hazards",
        rf"(?:vehicle|car|truck|bus|building|structure|roof|wall|slope|ground|trench|soil) {IS}unstable|"
        r"unstable (?:vehicle|car|truck|building|structure|roof|wall|slope|ground|trench|soil|footing)",
    ),
    Phrase("hazards", r"scene (?:is )?not (?:safe|secure|secured)", literal=True),
    Phrase("hazards", r"(?:[a-z]+ )?(?:trip|fall|fire|electrical|traffic|slip|explosion|shock|safety) hazards?"),
)
_GASOLINE = Phrase("hazards", rf"(?<!natural )gas(?: tank)? {IS}{_LEAK}", _under("fuel leak", "fuel"))
# A hazard that no list foresaw, but which the speaker called one.
_FLAGGED = r"(?:hazards? (?:is |are |of )?|(?:use )?caution (?:for |, )?|watch (?:out )?for |beware of |look out for )"


def read(speech: Speech, kind: str) -> Iterator[Item]:
    """Each hazard that is present, or "none" if the report says so."""
    known = list(find(speech, (_GASOLINE, *_HAZARDS) if kind in ("traffic", "extrication") else _HAZARDS))
    yield from known
    taken = {at for item in known for at in item.span}
    flagged = Phrase(
        "hazards", rf"(?<!health )(?<!environmental ){_FLAGGED}(?!to )(?P<it>[^ ,]+(?: [^ ,]+){{0,7}})", _unnamed
    )
    yield from (item for item in find(speech, [flagged]) if not taken.intersection(item.span))
