"""Telling the dispatcher that something is wrong with the radio."""

from toneout.core.inputs import Alert, AlertOver
from toneout.ports import Desk


class Alerts:
    """Says each trouble once, so that a prompt that was dismissed stays dismissed until the trouble changes."""

    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._told: dict[tuple[str, str], str] = {}

    async def show(self, kind: str, subject: str, text: str) -> None:
        """Empty text ends it, even if another node or an earlier run raised it. Raises StoreUnavailableError."""
        if text and text != self._told.get((kind, subject)):
            await self._desk.signal(Alert(kind=kind, subject=subject, text=text))
        elif not text and any(
            (each.kind, each.subject) == (kind, subject) for each in self._desk.board.prompts.values()
        ):
            await self._desk.signal(AlertOver(kind=kind, subject=subject))
        self._told[kind, subject] = text
