"""The command mode, and the name that command takes."""

import re
from collections.abc import Iterator

from toneout.sizeup.phrases import Item, Phrase, compiled, find
from toneout.sizeup.scope import scope
from toneout.sizeup.speech import Speech

_IC = r"(?:incident command(?:er)?|command|ic)"
_TAKING = (
    r"(?:establish(?:es|ing|ed)?|assum(?:es?|ing|ed)|tak(?:es?|ing)|setting up|initiating|be|am|is|has|have|as|are)"
)
_NOT_A_NAME = (
    r"(?:the|a|an|and|in|of|to|for|with|on|at|be|is|am|are|as|will|not|no|we|i|it|this|now|my|our|incident|"
    r"passing|pass|"
    r"passed|establish|establishing|established|assume|assuming|assumed|taking|take|assumes|establishes|takes|"
    r"up|has|have|unified|initiating|"
    r"transferring|terminating|mode|post|need|request|requesting|showing|attack|from|investigating|command|ic|down)"
)
_NAME = rf"(?P<name>(?!{_NOT_A_NAME} )[^ ,]+(?: (?!{_NOT_A_NAME} )[^ ,]+){{0,2}})"
_MODES = (
    Phrase("", rf"{_IC} post|(?:terminating|terminate|transferring) {_IC}|under investigation|for investigation"),
    Phrase("mode", r"(?:quick|fast) attack", "quick-attack", say="quick attack"),
    Phrase("mode", rf"pass(?:ing|ed)? (?:the )?{_IC}|{_IC} (?:is |will be )?passed|attack mode", "quick-attack"),
    Phrase("", rf"(?:next|second) (?:in|due|arriving)(?: [^ ,]+){{0,4}} {_IC}|{_IC} on (?:your|their) arrival"),
    Phrase("mode", rf"{_TAKING} (?:the |in )?(?:{_NAME} )?{_IC}", "command"),
    Phrase("mode", rf"{_IC} (?:is |has been )?(?:not )?(?:established|mode)|(?:in )?{_IC}(?= ,|$)", "command"),
    Phrase(
        "mode",
        r"investigat(?:e|ing|ion|ive)|checking (?:it|things) out|check it out|out checking|(?:take|taking|have) a look",
        "investigating",
    ),
)


def read(speech: Speech) -> Iterator[Item]:
    """Command outranks investigating, since "investigating, Engine 1 is command" has a commander."""
    modes = list(find(speech, _MODES))
    if any(item.value == "command" for item in modes):
        modes = [item for item in modes if item.value != "investigating"]
    yield from modes


def command_name(speech: Speech) -> str:
    """ "Occidental" from "establishing Occidental IC"."""
    for pattern in (rf"{_TAKING} (?:the )?{_NAME} {_IC}", rf"(?:^|(?<=, )){_NAME} {_IC}(?= ,|$| is| established)"):
        for found in compiled(pattern).finditer(speech.plain):
            unit = re.fullmatch(
                r"(?:engine|truck|battalion|medic|chief|ladder|squad|rescue|[a-z]) [0-9]+", found["name"]
            )
            if not unit and scope(speech, speech.span(found)).polarity == "yes":
                name = speech.said(speech.span(found, "name"))
                return name if name != name.lower() else " ".join(word.capitalize() for word in name.split())
    return ""
