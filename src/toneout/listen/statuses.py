"""A unit's word on its own status. Every word must be accounted for: "responding in five minutes" is no status."""

import re

from toneout.center.model import Center, Unit
from toneout.core.board import Board
from toneout.listen.call import Call

OPENING = (
    r"(?:(?:is|are|am|we|i|will be|now|has|have|also|currently|(?:you can|can you)(?! clear| transport| stage)|"
    r"show|showing|put|mark|place|us|me|as|"
    r"copy|copies|roger|received|10 4|and|go ahead and|be advised|going|just|that) )*"
)
RESPONDING = r"(?:responding|(?:en|on|in|and|an|un) ?route|on (?:the|our|my) way|rolling)"
ON_SCENE = r"(?:(?:(?:arrived|arriving) )?(?:on|at) ?(?:the )?(?:scene|seen|location)|arrived|arriving)"
_ASIDES = (
    r"(?:(?:now|at this time|code [23]|code to|with (?:a crew of )?[0-9](?: personnel| on board| firefighters)?|"
    r"with (?:1|2|a) patients|"
    r"from (?:quarters|(?:the )?station(?: [0-9]+)?)|as well|also|times [0-9]) )*"
)
_PLACE = r"(?P<place>(?:[^ <]+ ){1,8}?)"
_HOSPITAL = re.compile(r"\b(?:hospital|medical center|trauma center|er|e r|ed|emergency room|destination)\b")
_NOT_THE_CALL = re.compile(
    r"\b(?:quarters|station|home|back|district|cover|coverage|move|training|drill|fuel|shop|shops|yard|post|barn|"
    r"base|headquarters|lunch|store|class|meeting|inspection|staging)\b"
)
# In the name of a place these show that more was said than the name.
_MORE_THAN_A_PLACE = re.compile(
    r"\b(?:minutes?|seconds|shortly|soon|eta|when|once|after|until|if|but|will|would|was|then|almost|instead|"
    r"available|clear|responding|route|staged|staging|transporting|service|we|is|are)\b"
)
_FREE = r"(?:clear(?:ing|ed)?|available|(?:back )?in service|(?:assignment|call) (?:is )?completed?)"
_HOMEWARD = (
    r"(?:returning(?: to (?:quarters|(?:the )?station(?: [0-9]+)?))?|(?:back )?in quarters|on (?:the )?(?:air|radio))"
)
_PATIENTS = r"(?:(?:with )?(?:[0-9]|a|the) (?:patients |als |bls |adult |male |female )*|patients |als |bls )?"
_FORMS = {
    "responding": rf"{RESPONDING} {_ASIDES}(?:(?:to|for) {_PLACE}{_ASIDES})?"
    rf"(?:from (?P<origin>(?:[^ <]+ ){{1,3}}))?",
    "onscene": rf"{ON_SCENE} {_ASIDES}(?:(?:at|of|on) {_PLACE})?(?:(?:and )?investigating )?",
    "staged": rf"(?:{ON_SCENE} (?:and )?)?(?:staged|staging|stage(?= $)|in staging|level [12] stag(?:ed|ing)) {_ASIDES}"
    rf"(?:(?:at|on|for|in|near) {_PLACE}|(?:a|[0-9]) blocks? (?:out|away) )?",
    "transport": rf"(?:transporting|transport) {_PATIENTS}{_ASIDES}"
    rf"(?:to {_PLACE}{_PATIENTS}{_ASIDES})?",
    "hospital": rf"(?:out )?at {_PLACE}",
    "out": r"(?:out of service|off the air) (?:(?:for |with |due to )?(?P<why>(?:[^ <]+ ){1,5}))?",
    "clear": rf"(?:cancell?ed (?:and )?)?{_FREE} (?:(?:and |is )?(?:{_FREE}|{_HOMEWARD}) |{_ASIDES}|"
    r"(?:(?:of|from|at|on) )?(?:the )?"
    r"(?:scene|call|incident|hospital) ){0,4}?(?:(?:of|from) (?P<place>(?:[^ <]+ ){1,4}?))?"
    rf"(?:(?:and )?(?:{_FREE}|{_HOMEWARD}) ){{0,2}}|{_HOMEWARD} (?:and )?{_FREE} ",
    "quarters": r"(?:back )?in (?:quarters|(?:the )?station(?: [0-9]+)?) ",
}


def status_command(call: Call, center: Center, board: Board | None) -> str | None:
    """The command line, if the whole message is one status."""
    unit = center.units[call.speaker]
    for verb, form in _FORMS.items():
        if found := re.fullmatch(rf"{OPENING}(?:{form})", call.text):
            plain = found.groupdict().get("place") or found.groupdict().get("why") or ""
            if _MORE_THAN_A_PLACE.search(plain + (found.groupdict().get("origin") or "")):
                continue
            group = "why" if verb == "out" else "place"
            said = call.said(*found.span(group)) if plain else ""
            if meant := _meant(verb, call.text, plain, unit, center, board):
                return f"{meant} {unit.id}" + _remark(meant, said)
    return None


def _remark(verb: str, said: str) -> str:
    said = re.sub(r"(?i)^the ", "", said)
    return f"; {said}" if verb in ("transport", "out") and said.lower() not in ("", "hospital") else ""


def _meant(verb: str, text: str, place: str, unit: Unit, center: Center, board: Board | None) -> str | None:
    """The same words mean different things from different units at different times."""
    state = board.unit(unit.id) if board else None
    status = state.status if state else None
    hospital = _is_hospital(place, center, state.where if state else "")
    if verb == "clear":
        if not (hospital or _is_scene(place, None)):
            return None  # "clear of the building"
        only_in_service = not re.search("clear|available|complete", text)
        return "in" if status == "out" or (status is None and only_in_service) else verb
    if verb == "quarters":
        return None if state is None else "clear" if state.incident else "in" if status == "out" else verb
    if verb in ("responding", "onscene", "hospital"):
        return _trip(verb, text, place, unit, hospital, status)
    return verb


def _trip(verb: str, text: str, place: str, unit: Unit, hospital: bool, status: str | None) -> str | None:
    """An ambulance goes en route and arrives twice on a call, and a call can be at a hospital."""
    carries = unit.type == "ambulance"
    if _NOT_THE_CALL.search(place):
        return None
    if verb == "hospital":
        return verb if carries and hospital else None
    if not carries or status == "dispatched" or (verb == "onscene" and status in ("responding", "staged")):
        return verb
    if verb == "onscene":
        arrived = status == "transporting" and (hospital or "arriv" in text)
        return "hospital" if arrived or (hospital and status is None) else verb if _is_scene(place, status) else None
    loaded = re.search(r"\bwith (?:1|2|a) patients ", text) or (status == "onscene" and not _is_scene(place, None))
    if place and (hospital or loaded):
        return "transport"
    return verb if _is_scene(place, status) else None


def _is_scene(place: str, status: str | None) -> bool:
    if status in ("onscene", "transporting", "hospital"):
        return False
    return not place or bool(
        re.search(r"[0-9]|\b(?:call|scene|incident|fire|medical|collision|street|road|avenue|drive|way)\b", place)
    )


def _is_hospital(place: str, center: Center, destination: str) -> bool:
    words = set(place.split()) - {"the"}
    names = [destination, *(each.name for each in center.places if each.kind == "hospital")]
    return bool(_HOSPITAL.search(place)) or any(words and words <= set(name.lower().split()) for name in names)
