"""Who may give which line. A unit's sign-in acts for that unit only."""

from copy import copy

from toneout.core.draft import Draft
from toneout.core.grammar import Line
from toneout.errors import ForbiddenError

_ABOUT_ITSELF = {
    *("responding", "staged", "onscene", "transport", "hospital", "clear", "out", "in", "at", "quarters"),
    *("attach", "answer", "field", "report", "emergency", "run", "reduce", "command", "sizeup"),
}
_ABOUT_ITS_CALL = {"code", "note", "info"}


def authorize(draft: Draft, line: Line) -> None:
    actor, verb = draft.actor, line.verb.name
    if actor.role == "station":
        raise ForbiddenError("A station screen gives no commands.")
    if verb == "activity" and actor.role != "supervisor":
        raise ForbiddenError("Only a supervisor may declare high activity or end it (D-4).")
    if actor.role != "unit" or verb == "wait":
        return
    if draft.paper:
        raise ForbiddenError("Only a dispatcher enters calls from paper.")
    ahead = copy(line)  # reading from the copy leaves the line whole
    if verb in _ABOUT_ITSELF:
        if (unit := ahead.unit()).id != actor.unit:
            raise ForbiddenError(f"{actor.unit}'s MDC cannot act for {unit.id}.")
    elif verb not in _ABOUT_ITS_CALL:
        raise ForbiddenError(f"An MDC cannot give `{verb}`. Ask the dispatcher by voice.")
    elif (number := ahead.number("incident")) != draft.board.unit(actor.unit).incident:
        raise ForbiddenError(f"{actor.unit} is not on incident {number}.")
