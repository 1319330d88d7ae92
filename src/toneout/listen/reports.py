"""Messages with free text in them: a size-up, command established, a new event."""

import re
from collections.abc import Callable, Iterator

from toneout.center.model import Center
from toneout.core.atlas import Match
from toneout.core.board import Board
from toneout.listen.call import Call
from toneout.listen.callsigns import speech_of
from toneout.listen.statuses import ON_SCENE, OPENING, RESPONDING
from toneout.sizeup import Report, understand

Locate = Callable[[str], Match]
_COMMAND = (
    rf"{OPENING}(?:establishing|assuming|taking|is|will be|has) (?P<name>(?:(?!passing )[a-z]+ ){{0,3}}?)"
    r"(?:incident )?(?:command|ic) "
)
_ANNOUNCED = r"(?:(?:with a |here is (?:your|the) )?(?:size up|report on conditions|conditions report|update) )"
_TELLING = {"showing", "stories", "acres", "spread", "threat", "trapped", "extrication", "patients", "health"}
_NEW = (
    r"(?:(?:with |have |reporting )?(?:a )?(?:new (?:incident|event|call)|still alarm|on view)(?: of| for)? |"
    r"(?:been |got |were |was )?flagged down (?:for|at) |(?:came|come|rolled) (?:upon|across|up on) |reporting )"
)
_MORE = (
    r"(?:we )?(?:need|request|requesting|send)(?: us)? (?:(?:more|additional)(?: units| resources)?|"
    r"an? (?:ambulance|engine|medic|truck|full (?:assignment|response)))"
)
_SAID_OF_HELP = {
    r"(?:we |i )?(?:can|will) handle(?: it)?(?: alone| solo)?|solo": "solo",
    rf"{_MORE} code 3": "more code 3",
    rf"{_MORE} code 2": "more code 2",
    r"no tones?(?: out)?(?: needed)?": "no tone",
    r"tone (?:it |them )?out": "tone",
    r"priority traffic": "priority",
}
_NICKNAMES = {
    "traffic collision": (
        "traffic accident",
        "vehicle accident",
        "car accident",
        "motor vehicle accident",
        "tc",
        "mva",
    ),
    "vehicle fire": ("car fire",),
    "vegetation fire": ("grass fire", "brush fire"),
    "structure fire": ("house fire",),
}


def command_established(call: Call, board: Board | None) -> str | None:
    """`command U; name`. With "on scene" before it, it is two commands, which only a live board can take."""
    lead = f"(?:{OPENING}{ON_SCENE} )?" if board else ""
    if not (found := re.fullmatch(lead + _COMMAND, call.text)) or re.search(r"\b(?:no|not)\b", call.text):
        return None
    name = understand(f"establishing {call.said(*found.span('name'))} command", "other").command_name
    return f"command {call.speaker}" + (f"; {name}" if name else "")


def size_up(call: Call, board: Board | None) -> tuple[str, Report] | None:
    """`sizeup U; text`, if the message describes a scene. It may deny things, so long as they are of the scene."""
    lead = re.match(rf"(?:{OPENING}{ON_SCENE} (?:with |of |at )?)?{_ANNOUNCED}?", call.text)
    text = call.said(lead.end()) if lead else ""
    elsewhere = (
        rf"\b(?:{RESPONDING}|transport\w*|not (?:yet )?(?:{ON_SCENE}|there)|disregard|caller|reported|reports)\b"
    )
    if not text or re.search(elsewhere, call.text):
        return None
    incident = board.incident(board.unit(call.speaker).incident) if board else None
    kinds = [incident.nature.kind] if incident else ["structure", "vegetation", "hazmat"]
    report = max((understand(text, kind) for kind in kinds), key=lambda each: len(each.conditions))
    arrived = bool(lead and lead[0]) or (board is not None and board.unit(call.speaker).status == "onscene")
    telling = _TELLING.intersection(report.conditions)
    if telling == {"showing"} and not re.search("showing|visible|involved", call.text):
        telling = set()  # "on scene of the fire"
    enough = (telling or report.hazards or report.asks) if arrived else telling and len(report.conditions) > 1
    return (f"sizeup {call.speaker}; {text}", report) if enough else None


def arrival(call: Call, board: Board | None) -> str | None:
    """The status that a report opens with, if it is news."""
    news = board and board.unit(call.speaker).status != "onscene"
    return f"onscene {call.speaker}" if news and re.match(OPENING + ON_SCENE, call.text) else None


def new_event(call: Call, center: Center, board: Board | None, locate: Locate | None) -> str | None:
    """`field U ...`, if the nature is one of the center's and the map is sure of the place."""
    free = board is not None and board.unit(call.speaker).incident is None
    natures = dict(_natures(center))
    status = rf"(?:(?P<there>{ON_SCENE}|out) (?:of |at |with )?|(?P<going>{RESPONDING}) (?:to )?)"
    helps = "|".join(_SAID_OF_HELP)
    found = re.fullmatch(
        rf"{OPENING}(?P<priority>priority traffic )?{OPENING}(?P<new>{_NEW})?"
        rf"{OPENING}{status}?(?P<also>{_NEW})?(?:an? )?"
        rf"(?P<nature>{'|'.join(map(re.escape, natures))}) (?:at|on) (?P<place>(?:[^ <]+ ){{1,10}}?)"
        rf"(?P<help>(?:(?:and )?(?:{helps}) )*)",
        call.text,
    )
    if not (found and locate and (found["new"] or found["also"] or found["priority"] or free)):
        return None
    there = found["there"] or re.search("flagged|upon|across|up on|on view", call.text)
    # A house number that was said digit by digit.
    place = re.sub(r"^(?:[0-9]+ ){2,}", lambda digits: digits[0].replace(" ", "") + " ", found["place"])
    match = locate(place.strip())
    if not (match.sure and (there or found["going"])) or match.candidates[0].kind == "street":
        return None
    said = f"{found['help']} {found['priority'] or ''}"
    options = "".join(f"; {option}" for words, option in _SAID_OF_HELP.items() if re.search(words, said))
    how = "responding" if found["going"] else "onscene"
    return f"field {call.speaker} {how} {natures[found['nature']]} {match.candidates[0].label}{options}"


def _natures(center: Center) -> Iterator[tuple[str, str]]:
    """Each nature's code, by the words for it. A center's own names come last, to win over a nickname."""
    for card in center.run_cards:
        yield from ((nickname, card.nature) for nickname in _NICKNAMES.get(card.name.lower(), ()))
    yield from ((speech_of(card.name).plain, card.nature) for card in center.run_cards)
