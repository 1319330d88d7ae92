"""One channel's turn-taking: wait for quiet, claim the next transmission, say it, and record how it went."""

import asyncio
import logging
import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeVar

from toneout.center.settings.radio import Outputs
from toneout.core.inputs import AirBegan, AirCut, AirEnded, AirFailed, Signal
from toneout.core.traffic import Transmission, Urgency
from toneout.errors import StoreUnavailableError
from toneout.ports import Desk
from toneout.radio.alerts import Alerts
from toneout.radio.audio import joined
from toneout.radio.playout import Played, play
from toneout.radio.recordings import Recordings, name_for
from toneout.radio.rig import Rig
from toneout.radio.studio import Studio, Take

log = logging.getLogger(__name__)
T = TypeVar("T")
POLL = 0.02  # seconds between looks at a busy channel
WATCH = 0.1  # and at an idle one that has a busy input
RETRY = 5.0  # and at equipment that has failed
STALE = 300  # seconds: what has waited longer than this through an outage is for a person to judge
EMERGENCY_WAIT = 2.0  # the longest that emergency traffic waits for somebody else to stop talking


class Channel:
    def __init__(self, name: str, desk: Desk, studio: Studio, alerts: Alerts, *, practice: bool) -> None:
        self.name = name
        self.waiting_since: float | None = None  # for somebody else to stop talking
        self.last_busy = -math.inf
        self.rig = Rig(Outputs())
        self._desk, self._studio, self._alerts, self._practice = desk, studio, alerts, practice
        self._thread = ThreadPoolExecutor(1, f"radio {name}")  # its own, so that it never queues behind other work
        self._changed = asyncio.Event()
        self._speaking: Transmission | None = None
        self._cut = ""  # why what is on the air must stop
        self._last_spoke = self._last_opened = -math.inf
        self._closing = self._has_led = False
        self._task = asyncio.create_task(self._run())

    def notice(self) -> None:
        """The board, the lead or the settings have changed."""
        self._changed.set()
        if not self._speaking:
            return
        current, waiting = self._desk.board.air.get(self._speaking.id), self._next()
        if current is None or current.state != "on-air":
            self._cut = "stopped by the dispatcher"
        elif waiting and waiting.urgency == Urgency.EMERGENCY != current.urgency:
            self._cut = "emergency traffic"

    async def close(self, grace: float) -> None:
        """Finish what a transmitter is saying if `grace` allows. Otherwise it goes back for the next node to say."""
        self._closing = True
        self._changed.set()
        await asyncio.wait([self._task], timeout=grace if self.rig.settings.wired else 0)
        self._cut = "the server is shutting down"
        await asyncio.wait([self._task], timeout=3)
        self._task.cancel()
        self._thread.submit(self.rig.close)
        self._thread.shutdown(wait=False)

    async def _run(self) -> None:
        while not self._closing:
            self._changed.clear()
            try:
                pause = await self._step()
            except StoreUnavailableError:
                pause = 0.25  # every console shows it, and nothing is said that cannot be recorded
            except Exception:
                log.exception("the radio failed on the channel %s", self.name)
                pause = 1
            with suppress(TimeoutError):
                async with asyncio.timeout(pause):
                    await self._changed.wait()
        await self._blocking(self.rig.close)

    async def _step(self) -> float:
        """Do what can be done now, and say how long to wait if nothing changes."""
        await self._fit_rig()
        if not self._desk.leading:
            self._has_led = False
            return 0.1
        if not self._has_led:
            await self._flag_stale()
            self._has_led = True
        if self.rig.settings.busy != "none" and await self._blocking(self.rig.busy):
            self.last_busy = time.monotonic()
        if (transmission := self._next()) is None:
            self.waiting_since = None
            if time.monotonic() - self.last_busy > self.rig.settings.clear_seconds:
                await self._alerts.show("channel-busy", self.name, "")
            return RETRY if self.rig.settings.busy == "none" else WATCH
        take = self._studio.take(transmission, self._desk.board)
        if not (self._can_start(take) and await self._clear_for(transmission)):
            return POLL
        await self._air(transmission, take)
        return 0

    async def _fit_rig(self) -> None:
        """Only the node that leads a real center holds any equipment."""
        live = self._desk.leading and not self._practice
        wanted = self._desk.world.center.settings.radio.outputs(self.name) if live else Outputs()
        replaced = wanted != self.rig.settings
        if replaced:
            await self._blocking(self.rig.close)
            self.rig = Rig(wanted)
        elif live:
            trouble = self.rig.trouble and f"{self.name} is not reaching the air: {self.rig.trouble}."
            await self._alerts.show("radio-output", self.name, trouble)
        if replaced or (self.rig.faults and time.monotonic() - self._last_opened > (1 if self._next() else RETRY)):
            await self._blocking(self.rig.open)
            self._last_opened = time.monotonic()
            self._changed.set()

    async def _flag_stale(self) -> None:
        """After an outage, an old dispatch must not tone out a crew that has long since come home."""
        for old in self._queue():
            if (waited := self._desk.now() - old.queued) > STALE:
                reason = f"it waited {waited / 60:.0f} minutes for a server"
                await self._desk.signal(AirFailed(id=old.id, reason=reason))

    def _queue(self) -> list[Transmission]:
        air, name = self._desk.board.air.values(), self.name.casefold()
        return [each for each in air if each.state == "queued" and each.channel.casefold() == name]

    def _next(self) -> Transmission | None:
        return min(self._queue(), key=lambda each: each.order, default=None)

    def _can_start(self, take: Take) -> bool:
        """Tones cover the rendering of the first words, but not the loading of the voice."""
        return take.done or len(take.parts) > 1 or (take.length > 0 and self._studio.voice.ready)

    async def _clear_for(self, transmission: Transmission) -> bool:
        """The pause after Toneout's own transmission lets a crew get a word in."""
        settings, now = self.rig.settings, time.monotonic()
        emergency = transmission.urgency == Urgency.EMERGENCY
        if now - self.last_busy > max(settings.clear_seconds, 2 * WATCH):
            self.waiting_since = None
            return emergency or now - self._last_spoke >= settings.clear_seconds
        self.waiting_since = self.waiting_since or now
        if now - self.waiting_since < settings.busy_limit_seconds:
            return emergency and now - self.waiting_since > EMERGENCY_WAIT
        text = f"{self.name} has stayed busy, perhaps a stuck microphone. Toneout is talking over it: check who heard."
        await self._alerts.show("channel-busy", self.name, text)
        return True

    async def _air(self, transmission: Transmission, take: Take) -> None:
        if not (await self._desk.signal(AirBegan(id=transmission.id, text=transmission.text))).ok:
            await asyncio.sleep(POLL)  # it was reworded or dropped, or the lead was lost, this instant
            return
        began = self._desk.now()
        self._speaking, self._cut = transmission, self._cut if self._closing else ""
        self.notice()
        try:
            played = await self._blocking(lambda: play(take, self.rig, lambda: not self._cut and self._desk.leading))
        except Exception:
            log.exception("playing failed on the channel %s", self.name)
            played = Played(fault="the radio failed; see the server's log")
        self._speaking, self._last_spoke = None, time.monotonic()
        if played.interrupted:
            outcome: Signal = AirCut(id=transmission.id, reason=self._cut or "this server lost hold of the radio")
        elif played.fault:
            outcome = AirFailed(id=transmission.id, reason=played.fault)
        else:
            outcome = AirEnded(id=transmission.id, audio=await self._record(transmission, began, played))
        await self._desk.signal(outcome)  # if the store is away, the desk records it later

    async def _record(self, transmission: Transmission, began: float, played: Played) -> str:
        if not self._desk.world.center.settings.radio.keep_days:
            return ""
        name = name_for(began, str(transmission.id))
        try:
            await self._blocking(lambda: Recordings(self._desk.folder).save(name, joined(played.blocks)))
        except OSError as error:
            log.warning("could not keep the recording %s: %s", name, error.strerror)
        return name

    async def _blocking(self, call: Callable[[], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._thread, call)
