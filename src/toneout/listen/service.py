"""A node's listening: receivers while it leads, one recognizer, and what is heard into the journal."""

import asyncio
import logging
import math
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from toneout.center.settings.listen import Receiver
from toneout.core.inputs import SpeechHeard
from toneout.core.traffic import Transmission
from toneout.errors import StoreUnavailableError, ToneoutError
from toneout.listen.cutting import PAUSE, Burst
from toneout.listen.echo import on_the_air, without_echo
from toneout.listen.extra import require_extra
from toneout.listen.monitor import Monitor
from toneout.listen.reader import Proposal, Reader
from toneout.listen.recording import GO_AHEAD
from toneout.listen.worker import Worker
from toneout.ports import Desk
from toneout.radio.alerts import Alerts
from toneout.radio.recordings import Recordings, name_for

log = logging.getLogger(__name__)
BACKLOG = 30  # transmissions that may wait; past that, the oldest is logged without its words
STALE = 60  # seconds after which a command is no longer proposed
RETRY = 30  # seconds before a recognizer that would not start is tried again
UNTRANSCRIBED = "(not transcribed)"


class Received(NamedTuple):
    channel: str
    burst: Burst
    ended: float
    own: list[Transmission]  # what Toneout was saying meanwhile


class Listener:
    """`supervise` and `transcribe` are each to be called over and over, from the desk's event loop."""

    def __init__(self, desk: Desk, carrier: Callable[[str], None]) -> None:
        """`carrier` is told the channel while somebody else is talking on it."""
        self.monitors: dict[str, Monitor] = {}
        self.worker: Worker | None = None
        self._desk, self._carrier = desk, carrier
        self._alerts = Alerts(desk)
        self._waiting: asyncio.Queue[Received] = asyncio.Queue()
        self._hails: dict[str, tuple[str, float]] = {}  # by channel: the unit that last called, and when
        self._numbers = count(1)
        self._fault = ""
        self._retry_at, self._loading_since = 0.0, math.inf

    async def supervise(self) -> None:
        """Follow the settings and the lead, and tell the dispatcher of whatever is not being heard."""
        wanted = self._desk.world.center.settings.listen.channels if self._desk.leading else {}
        for channel in [name for name, monitor in self.monitors.items() if wanted.get(name) != monitor.receiver]:
            await asyncio.to_thread(self.monitors.pop(channel).stop)
        faults = []
        try:
            for channel in wanted.keys() - self.monitors.keys():
                require_extra()
                self.monitors[channel] = self._monitor(channel, wanted[channel])
        except ToneoutError as error:
            faults.append(f"Toneout cannot listen: {error}")
        faults += [
            f"Toneout is not hearing {name}: {each.fault}." for name, each in self.monitors.items() if each.fault
        ]
        slow = asyncio.get_running_loop().time() - self._loading_since > RETRY
        if self.monitors and (fault := self._fault or (slow and "the speech model is still loading")):
            faults.append(f"Toneout is not transcribing, and raises no mayday alarm: {fault}.")
        if self._desk.leading:
            await self._alerts.show("listening", "", " ".join(faults))
        while self._waiting.qsize() > BACKLOG:
            await self._log(self._waiting.get_nowait(), Proposal(UNTRANSCRIBED))

    async def transcribe(self) -> None:
        """Take the next transmission, if one comes soon."""
        worker = await self._ready()
        try:
            async with asyncio.timeout(0.5):
                received = await self._waiting.get()
        except TimeoutError:
            return
        proposal = Proposal(UNTRANSCRIBED)
        if worker:
            try:
                proposal = await self._read(received, worker)
            except ToneoutError as error:
                self._fault = str(error)
        if not (proposal.text or received.own):
            proposal = Proposal(UNTRANSCRIBED)
        if proposal.text and (heard := without_echo(proposal, received.own, received.channel)):
            if heard.hailed:
                self._hails[received.channel] = heard.hailed, received.ended
            if heard.command and heard.arrival:
                await self._tell(
                    SpeechHeard(channel=received.channel, text="On scene.", command=heard.arrival), received
                )
            await self._log(received, heard)

    async def aclose(self) -> None:
        await asyncio.gather(*(asyncio.to_thread(monitor.stop) for monitor in self.monitors.values()))
        if self.worker:
            await self.worker.close()

    def _monitor(self, channel: str, receiver: Receiver) -> Monitor:
        loop = asyncio.get_running_loop()

        def talking() -> None:
            now = self._desk.now()
            if not on_the_air(self._desk.board, now, now, channel):
                self._carrier(channel)

        def queue(burst: Burst) -> None:
            ended = self._desk.now() - PAUSE * burst.whole
            own = on_the_air(self._desk.board, ended - burst.seconds + PAUSE, ended)
            self._waiting.put_nowait(Received(channel, burst, ended, own))

        def on_talking() -> None:
            loop.call_soon_threadsafe(talking)

        def on_cut(burst: Burst) -> None:
            loop.call_soon_threadsafe(queue, burst)

        return Monitor(receiver, on_talking, on_cut)

    async def _ready(self) -> Worker | None:
        """The recognizer, loaded before the first call comes. It holds no memory while nothing is listened to."""
        center = self._desk.world.center
        model = center.settings.listen.model if self.monitors else None
        if self.worker and self.worker.model != model:
            await self.worker.close()
            self.worker, self._retry_at = None, 0
        now = asyncio.get_running_loop().time()
        if model is None or now < self._retry_at:
            return None
        self.worker = self.worker or Worker(model, center.folder)
        self._loading_since = now
        try:
            await self.worker.start()
        except ToneoutError as error:
            self._fault, self._retry_at = str(error), now + RETRY
            return None
        finally:
            self._loading_since = math.inf
        self._fault = ""
        return self.worker

    async def _read(self, received: Received, worker: Worker) -> Proposal:
        world = self._desk.world
        reader = await asyncio.to_thread(Reader, world.center, world.atlas.locate)
        readings = await worker.readings(received.burst.samples, reader.prompt)
        unit, at = self._hails.pop(received.channel, ("", 0.0))
        hailed = unit if received.ended - received.burst.seconds - at < GO_AHEAD else ""
        proposal = await asyncio.to_thread(reader.propose, readings, self._desk.board, hailed)
        fresh = self._desk.now() - received.ended < STALE
        return proposal if fresh and received.burst.whole else proposal._replace(command=None)

    async def _log(self, received: Received, proposal: Proposal) -> None:
        """A full disk loses the sound and not the words."""
        audio = ""
        if self._desk.world.center.settings.radio.keep_days:
            try:
                name = name_for(received.ended - received.burst.seconds, f"heard-{next(self._numbers)}")
                await asyncio.to_thread(Recordings(self._desk.folder).save, name, received.burst.samples)
                audio = name
            except OSError as error:
                log.warning("The sound heard on %s was not kept: %s", received.channel, error.strerror)
        heard = SpeechHeard(
            channel=received.channel, text=proposal.text, command=proposal.command, audio=audio, alarm=proposal.alarm
        )
        await self._tell(heard, received)

    async def _tell(self, heard: SpeechHeard, received: Received) -> None:
        """While the store is away the words wait for it, an alarm for as long as it takes."""
        while True:
            with suppress(StoreUnavailableError):
                await self._desk.signal(heard)
                return
            if not heard.alarm and self._desk.now() - received.ended > STALE:
                return
            await asyncio.sleep(1)
