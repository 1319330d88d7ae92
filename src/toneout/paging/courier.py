"""Delivers one target's pages, one at a time, and tells the console when it cannot."""

import asyncio
import logging
import threading
import uuid
from collections import Counter
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from contextlib import suppress
from typing import TypeVar

from toneout.center.settings.paging import Target
from toneout.paging.check import unknown_names
from toneout.paging.outbox import Outbox
from toneout.paging.page import Page
from toneout.paging.sending import NotSentError, fault_of, send
from toneout.ports import Desk
from toneout.radio.alerts import Alerts

log = logging.getLogger(__name__)
T = TypeVar("T")

KIND = "page-failed"
GIVEN_UP = " (given up)"
PAUSES = (1.0, 2.0, 4.0, 8.0, 15.0, 30.0)
LONGEST_TRY = 30.0
_NAMED = 3


class Courier:
    """It keeps no queue: each step starts from the shelf, so it does not matter who led in between."""

    def __init__(self, desk: Desk, outbox: Outbox, name: str, target: Target) -> None:
        self.name, self.target = name, target
        self._desk, self._outbox = desk, outbox
        self._alerts = Alerts(desk)
        self._due = asyncio.Event()
        self._unusable: str | None = None
        self._failures = 0
        self._refusals = Counter[str]()
        self._delivered = ""  # the last page's id, in case the shelf could not be told

    def wake(self) -> None:
        self._due.set()

    def take_up(self) -> None:
        """What this node once told the console may since have been changed by another."""
        self._alerts = Alerts(self._desk)
        self.wake()

    async def fault(self) -> str:
        """What is wrong with the target's settings."""
        if self._unusable is None:
            self._unusable = await _on_a_thread(lambda: fault_of(self.target))
        return self._unusable or next(unknown_names(self._desk.world.center, self.target), "")

    async def test(self) -> None:
        """From this node, at once and once only. Raises NotSentError."""
        await self._send(Page(id=uuid.uuid4().hex, kind="test", at=self._desk.now()))
        self.wake()
        await self._alerts.show(KIND, self.name + GIVEN_UP, "")

    async def step(self) -> None:
        await self._due.wait()
        self._due.clear()
        try:
            while self._desk.leading and await self._deliver_one():
                pass
        except Exception:
            self.wake()
            raise

    async def _deliver_one(self) -> bool:
        """Whether there may be more to do."""
        fault = await self.fault()
        self._due.clear()
        pages = await self._waiting()
        if not self._desk.leading:
            return False
        if not pages:
            self._failures = 0
            self._refusals.clear()
            await self._alerts.show(KIND, self.name, fault and f"Paging to {self.name} is set up wrong: {fault}")
            return False
        key = self._next(pages)
        try:
            await self._send(pages[key])
        except NotSentError as error:
            self._refusals[key] += error.refused
            await self._back_off(error)
            return True
        self._failures, self._delivered = 0, pages[key].id
        await asyncio.to_thread(self._outbox.remove, self.name, key)
        await self._alerts.show(KIND, self.name + GIVEN_UP, "")
        return True

    async def _waiting(self) -> dict[str, Page]:
        pages = await asyncio.to_thread(self._outbox.waiting, self.name)
        oldest = self._desk.now() - self._desk.world.center.settings.paging.give_up_seconds
        done = {key: page for key, page in pages.items() if page.at < oldest or page.id == self._delivered}
        if lost := [page for page in done.values() if page.id != self._delivered]:
            log.warning("Gave up on %d of the pages to %s.", len(lost), self.name)
            text = f"NEVER PAGED to {self.name}: {_named(lost)}. It is too old to send now."
            await self._alerts.show(KIND, self.name + GIVEN_UP, text)
        for key in done:
            await asyncio.to_thread(self._outbox.remove, self.name, key)
        return {key: page for key, page in pages.items() if key not in done}

    def _next(self, pages: Mapping[str, Page]) -> str:
        """A call's pages keep their order. Another call's pass them only if they are refused, or all late anyway."""
        since = self._desk.now() - self._desk.world.center.settings.paging.late_seconds
        current = {number for page in pages.values() if page.at >= since for number in page.incidents}
        firsts, seen = list[str](), set[int]()
        for key, page in pages.items():
            firsts += [] if page.incidents & seen else [key]
            seen |= page.incidents
        return min(firsts, key=lambda key: (self._refusals[key], not pages[key].incidents & current))

    async def _send(self, page: Page) -> None:
        settings, now = self._desk.world.center.settings, self._desk.now()
        try:
            async with asyncio.timeout(LONGEST_TRY):
                await _on_a_thread(lambda: send(self.target, page, settings, now))
        except NotSentError:
            raise
        except TimeoutError:
            raise NotSentError("no answer in time") from None
        except Exception as error:  # its message may quote the address
            raise NotSentError(f"sending failed with {type(error).__name__}") from None

    async def _back_off(self, error: NotSentError) -> None:
        """A new page ends the pause."""
        if not self._failures:
            log.warning("A page to %s failed: %s.", self.name, error)
        self._failures += 1
        if (pages := await asyncio.to_thread(self._outbox.waiting, self.name)) and self._desk.leading:
            text = f"NOT PAGED to {self.name} ({error}): {_named(list(pages.values()))}."
            await self._alerts.show(KIND, self.name, f"{text} Still trying. Reach them another way.")
        with suppress(TimeoutError):
            async with asyncio.timeout(PAUSES[min(self._failures, len(PAUSES)) - 1]):
                await self._due.wait()


def _named(pages: list[Page]) -> str:
    """The newest, which matter most."""
    named = [f"{', '.join(p.units)} {p.kind}, incident {p.call.number}" for p in pages[-_NAMED:] if p.call]
    return "; ".join(named) + (f"; and {len(pages) - _NAMED} earlier" if len(pages) > _NAMED else "")


async def _on_a_thread(work: Callable[[], T]) -> T:
    """A thread of its own: in a pool, dead targets would take every worker, and would hold up a shutdown."""
    future: Future[T] = Future()

    def run() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)

    threading.Thread(target=run, name="paging", daemon=True).start()
    return await asyncio.wrap_future(future)
