"""The crews at work on a running center."""

import logging
import uuid
from collections.abc import Callable, Container

from msgspec.structs import replace

from toneout.ports import Desk
from toneout.practice.crews import Crews

log = logging.getLogger(__name__)
TICK = 1.0  # seconds


class Driver:
    def __init__(self, desk: Desk, left_alone: Callable[[], Container[str]]) -> None:
        self._desk, self._left_alone = desk, left_alone
        self._crews = Crews()

    async def tick(self) -> None:
        desk, now = self._desk, self._desk.now()
        while True:
            board, manned = desk.board, self._left_alone()
            for unit, fix in self._crews.move(board, desk.world, now, manned).items():
                desk.report_position(unit, fix)
            if (command := self._crews.next_command(board, desk.world, now, manned)) is None:
                return
            # Dated, so that a press which the dispatcher overtakes never turns the board back.
            answer = await desk.submit(replace(command, made=desk.now()), uuid.uuid4().hex)
            if not answer.ok:
                log.debug("A simulated crew was overtaken: %s: %s", command.line, answer.error)
