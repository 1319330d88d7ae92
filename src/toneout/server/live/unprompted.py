"""The center as a trainee's screens see it: the procedure's prompts never leave the server."""

from collections.abc import Callable, Sequence
from typing import cast

from msgspec.structs import replace

from toneout.core.board import Board
from toneout.core.decision import Entry
from toneout.core.events import PromptClosed, PromptOpened
from toneout.ports import Desk, Unsubscribe

_SHOWN = ("emergency",)  # it follows the trainee's own order, and must be acknowledged


def without_prompts(entries: Sequence[Entry]) -> list[Entry]:
    """A prompt's entry becomes one that no timeline tells of. It stays, so that the feed keeps its place."""
    return [
        replace(entry, event=PromptClosed(id=0, kind="")) if isinstance(entry.event, PromptOpened) else entry
        for entry in entries
    ]


class _Unprompted:
    def __init__(self, desk: Desk) -> None:
        self._desk = desk
        self._real: Board | None = None
        self._shown = Board()

    def __getattr__(self, name: str) -> object:
        return getattr(self._desk, name)

    @property
    def board(self) -> Board:
        """The same object until the real one changes, which is how the feed finds a change."""
        if (real := self._desk.board) is not self._real:
            prompts = {number: prompt for number, prompt in real.prompts.items() if prompt.kind in _SHOWN}
            self._real, self._shown = real, replace(real, prompts=prompts)
        return self._shown

    def on_entries(self, listener: Callable[[Sequence[Entry]], None]) -> Unsubscribe:
        return self._desk.on_entries(lambda entries: listener(without_prompts(entries)))


def unprompted(desk: Desk) -> Desk:
    return cast(Desk, _Unprompted(desk))
