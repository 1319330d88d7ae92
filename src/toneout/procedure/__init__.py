"""The one way through: a command or a signal meets the board, and events come out. Pure, like all that it calls."""

from toneout.core import events as e
from toneout.core.board import Board
from toneout.core.decision import Decision
from toneout.core.draft import Draft
from toneout.core.grammar import Line
from toneout.core.inputs import SYSTEM, CenterChanged, Command, Handover, Signal
from toneout.core.world import World
from toneout.errors import ForbiddenError, RefusedError
from toneout.procedure import air_orders, call_orders, center_orders, record_orders, signals, unit_orders
from toneout.procedure.authority import authorize
from toneout.procedure.handover import take_over
from toneout.procedure.settling import settle

__all__ = ["decide"]

_ORDERS = {
    **call_orders.ORDERS,
    **record_orders.ORDERS,
    **unit_orders.ORDERS,
    **air_orders.ORDERS,
    **center_orders.ORDERS,
}


def decide(board: Board, what: Command | Signal, now: float, world: World) -> Decision:
    """`board` is left as it is. A refusal is a decision with an error and no events."""
    if isinstance(what, Handover):
        return take_over(board, what, now, world, _obey)
    actor = what.actor if isinstance(what, Command | CenterChanged) else SYSTEM
    made = what.made if isinstance(what, Command) else None
    at = made if made is not None and 0 <= made < now else now
    draft = Draft(board, world, actor, now, at, paper=isinstance(what, Command) and what.paper)
    try:
        number = _obey(draft, what) if isinstance(what, Command) else signals.receive(draft, what)
        settle(draft, everything=isinstance(what, CenterChanged))
    except RefusedError as refusal:
        forbidden = isinstance(refusal, ForbiddenError)
        return Decision(board=board, at=at, actor=actor, error=str(refusal), forbidden=forbidden)
    after = draft.board if draft.events else board
    return Decision(board=after, at=at, actor=actor, events=tuple(draft.events), incident=number)


def _obey(draft: Draft, command: Command) -> int | None:
    line = Line(command.line, draft.center, draft.board)
    authorize(draft, line)
    number = _ORDERS[line.verb.name](draft, line)
    line.end()
    if line.verb.name != "wait":
        draft.events.insert(0, e.Entered(incident=number, line=line.typed, paper=draft.paper))
        heard = (prompt for prompt in draft.board.prompts.values() if prompt.kind == "heard")
        draft.shut(prompt for prompt in heard if prompt.subject.casefold() == line.typed.casefold())
    return number
