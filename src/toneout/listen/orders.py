"""What a unit says about an incident: attach, cancel, change the code. These need the board to say which incident."""

import re

from toneout.center.model import Center, Unit
from toneout.core.board import Board
from toneout.core.incident import Incident
from toneout.listen.call import UNIT, Call
from toneout.listen.callsigns import UNKNOWN, speech_of
from toneout.listen.statuses import OPENING, RESPONDING

_TYPES = {"engine": "engine", "truck": "truck", "ambulance": "ambulance", "medic": "ambulance", "chief": "chief"}
_BY_TYPE = rf"the ({'|'.join(_TYPES)})"
_UNITS = rf"(?P<units>(?:(?:and )?(?:{UNIT}|{_BY_TYPE}) )+)"
_OTHERS = r"(?:(?:all|the|other|incoming|responding|remaining|additional) )+(?:units|apparatus|companies|resources) "
_BALANCE = (
    rf"(?:(?:the )?(?:balance|rest|remainder) (?:of the (?:assignment|response|units|alarm) )?|"
    rf"{_OTHERS}|every(?:one|body) else )"
)
_HANDLED = (
    r"(?:(?:and )?(?:we |i |<[^>]+> )?(?:can|will) handle (?:it |this )?|false alarm |(?:the )?fire is out |code 4 )"
)
_NUMBERED = r"(?:(?:on|for|from|to) )?(?:incident|call) (?:number )?(?P<number>[0-9]{1,9}) "
_CANCEL = (
    rf"{_HANDLED}?{OPENING}(?:can )?(?:(?:cancel|cancell?ing|recall|return) (?:{_BALANCE}|{_UNITS})|"
    rf"(?:{_BALANCE}|{_UNITS.replace('units', 'named')})(?:can|may) cancel ){_HANDLED}?"
)
_SLOWER, _FASTER = r"(?:reduce|downgrade|slow|continue|bring|have)", r"(?:upgrade|step up|bring|have)"
_EVERYONE = r"(?:the (?:assignment|response)|every(?:one|body)|units) "
_CODE = (
    rf"{OPENING}(?P<first>{_SLOWER} |{_FASTER} )?(?:(?P<all>{_BALANCE}|{_EVERYONE})|{_UNITS})"
    rf"(?P<then>(?:can |may )?(?:{_SLOWER} |{_FASTER} |come |respond ))?(?:in |down |up )?(?:to )?"
    rf"(?:code |co ?)(?P<code>2|3|to|too) (?:and continue )?"
)
_REDUCING = rf"{OPENING}(?:reducing|downgrading|slowing|continuing) (?:to )?(?:code |co ?)(?:2|to|too) "
_JOINING = (
    r"(?:(?:we are |i am )?closer (?:and )?)?"
    rf"{OPENING}(?:can |will )?"
    rf"(?P<verb>attach(?:es|ed|ing)?|add|adding|self dispatch(?:ing)?|assign|take|taking|handle|{RESPONDING}) "
    r"(?:us |me |as )?"
)
_MODE = (
    rf"(?:(?P<extra>in addition|as an (?:extra|additional)(?: unit)?)(?: to (?P<beside>{UNIT}))? |"
    rf"(?:in (?:the )?place of|instead of|replacing|for) (?P<original>{UNIT}) )"
)
_ATTACH = (
    rf"{_JOINING}(?P<call>(?:[^ <]+ ){{0,10}}?)(?:{_MODE}(?P<more>(?:to|on) (?:[^ <]+ ){{1,8}}?)?)?(?:we are closer )?"
)
_ANY_CALL = frozenset("to on of the that this it at call incident number run in a".split())  # noqa: SIM905


def order(call: Call, center: Center, board: Board | None) -> str | None:
    """The command line, if the whole message is one order and its incident is certain."""
    state = board.unit(call.speaker) if board else None
    own = state.incident if state else None
    numbered = re.search(rf"(?<!\S){_NUMBERED}", call.text)
    text, meant = (call.text.replace(numbered[0], "", 1), int(numbered["number"])) if numbered else (call.text, own)
    others = [
        unit
        for unit in center.units.values()
        if board and board.unit(unit.id).incident == meant and unit.id != call.speaker
    ]
    if found := re.fullmatch(_CANCEL, text):
        units = _named(found["units"] or found["named"], others)
        number = _incident_of(units, meant, board)
        valid = number and call.speaker not in units
        return f"cancel {number} {' '.join(units) or 'balance'} by {call.speaker}" if valid else None
    if (found := re.fullmatch(_CODE, text)) and (found["first"] or found["then"]):
        units, code = _named(found["units"], others), 3 if found["code"] == "3" else 2
        number = _incident_of(units, meant, board)
        contrary = re.search("upgrade|step" if code == 2 else "reduce|downgrade|slow", call.text)
        return " ".join((f"code {number} {code}", *units)) if number and not contrary else None
    if re.fullmatch(_REDUCING, call.text):
        return f"reduce {call.speaker}" if own else None
    if re.fullmatch(
        rf"{OPENING}(?:copy|copies|copied|received) (?:the )?(?:cancel |cancell?ed |cancellation )?", call.text
    ):
        return f"clear {call.speaker}" if state and state.status == "cancelled" else None
    return _attach(call, board, own)


def _ids(tokens: str | None) -> list[str]:
    return re.findall("<([^>]+)>", tokens or "")


def _named(words: str | None, others: list[Unit]) -> list[str]:
    """ "The truck" is the call's other truck if it has just one, and otherwise unknown."""
    units = _ids(words)
    for word in re.findall(_BY_TYPE, words or ""):
        fitting = [unit.id for unit in others if unit.type == _TYPES[word]]
        units += fitting if len(fitting) == 1 else [UNKNOWN]
    return units


def _incident_of(units: list[str], number: int | None, board: Board | None) -> int | None:
    """An order reaches only units on the speaker's own incident."""
    if UNKNOWN in units:
        return None
    if board and (number not in board.incidents or any(board.unit(unit).incident != number for unit in units)):
        return None
    return number


def _attach(call: Call, board: Board | None, own: int | None) -> str | None:
    found = re.fullmatch(_ATTACH, call.text)
    if not found:
        return None
    other = _ids(found["original"] or found["beside"])
    named = [word for word in f"{found['call']} {found['more'] or ''}".split() if word not in _ANY_CALL]
    if not (
        other or found["extra"] or found["verb"].startswith(("attach", "add", "self")) or (named and board and not own)
    ):
        return None
    if numbered := re.search(r"\b(?:incident|call) (?:number )?([0-9]{1,9}) ", call.text):
        numbers = [int(numbered[1])] if named == [numbered[1]] else []
    else:
        numbers = [each.number for each in board.incidents.values() if _describes(named, each)] if board else []
    numbers = [number for number in numbers if _incident_of(other, number, board)]
    if len(numbers) != 1 or call.speaker in other:
        return None
    mode = f" for {other[0]}" if found["original"] else " extra" if found["extra"] else ""
    return f"attach {call.speaker} {numbers[0]}{mode}"


def _describes(words: list[str], incident: Incident) -> bool:
    """ "The fire on Occidental": every word must be in the incident's nature or address."""
    location = incident.location
    known = f"{incident.nature.name} {incident.nature.kind} {location.label} {location.street} {location.landmark}"
    return set(words) <= set(speech_of(known).tokens)
