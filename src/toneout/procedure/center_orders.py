"""Lines about the whole center."""

from typing import Literal

from msgspec.structs import replace

from toneout.core import events as e
from toneout.core.draft import Draft
from toneout.core.grammar import Line
from toneout.core.traffic import Prompt
from toneout.errors import RefusedError
from toneout.procedure.orders import Orders

ORDERS = Orders(wait=lambda draft, line: None)


@ORDERS.on("level")
def _level(draft: Draft, line: Line) -> None:
    level: Literal["low", "medium", "high", "off"] = line.choice(["low", "medium", "high", "off"])
    draft.emit(e.LevelSet(level=None if level == "off" else level))


@ORDERS.on("activity")
def _activity(draft: Draft, line: Line) -> None:
    draft.emit(e.ActivitySet(high=line.choice(["high", "normal"]) == "high"))


@ORDERS.on("block")
def _block(draft: Draft, line: Line) -> None:
    closure = draft.world.atlas.closure(line.rest("The road"))
    if closure not in draft.board.closures.values():
        draft.emit(e.RoadClosed(id=draft.board.last_closure + 1, closure=closure))


@ORDERS.on("unblock")
def _unblock(draft: Draft, line: Line) -> None:
    if (number := line.number("closure")) not in draft.board.closures:
        raise RefusedError(f"There is no closure {number}.")
    draft.emit(e.RoadOpened(id=number))


def _prompt(draft: Draft, line: Line) -> Prompt:
    if (number := line.number("prompt")) not in draft.board.prompts:
        raise RefusedError(f"Prompt {number} is not open.")
    return draft.board.prompts[number]


@ORDERS.on("ack")
def _acknowledge(draft: Draft, line: Line) -> int | None:
    prompt = _prompt(draft, line)
    draft.emit(e.PromptChanged(incident=prompt.incident, prompt=replace(prompt, acknowledged=True)))
    return prompt.incident


@ORDERS.on("dismiss")
def _dismiss(draft: Draft, line: Line) -> int | None:
    prompt = _prompt(draft, line)
    if prompt.kind in ("emergency", "script", "officer-decision"):
        raise RefusedError(f"This prompt needs its answer: {' or '.join(action.line for action in prompt.actions)}")
    draft.shut([prompt], "dismissed")
    return prompt.incident
