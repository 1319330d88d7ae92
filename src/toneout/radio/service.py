"""A node's radio: a channel for each name in use, the voice that they share, and the housekeeping."""

import asyncio
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress

from toneout.core.decision import Entry
from toneout.core.events import AirChanged, Queued, Reworded
from toneout.errors import StoreUnavailableError
from toneout.ports import Desk
from toneout.radio.alerts import Alerts
from toneout.radio.channel import Channel
from toneout.radio.studio import Studio

GRACE = 20  # seconds that a shutdown waits for a transmitter to finish
VOICE_RETRY = 10


class Radio:
    def __init__(self, desk: Desk, *, practice: bool) -> None:
        self.studio = Studio(desk.world.center)
        self.channels: dict[str, Channel] = {}
        self._desk, self._practice = desk, practice
        self._alerts = Alerts(desk)
        self.closing = False

    def carrier(self, channel: str) -> None:
        """Somebody is talking on the channel at this instant. Safe from any thread."""
        if found := self.channels.get(channel.casefold()):
            found.last_busy = time.monotonic()

    def notice_entries(self, entries: Sequence[Entry]) -> None:
        if any(isinstance(entry.event, Queued | Reworded | AirChanged) for entry in entries):
            self.notice()

    def notice(self) -> None:
        center = self._desk.world.center
        self.studio.follow(center)
        in_use = (transmission.channel for transmission in self._desk.board.air.values())
        for name in (center.settings.channels.dispatch, *center.settings.radio.channels, *in_use):
            if name.casefold() not in self.channels and not self.closing:
                channel = Channel(name, self._desk, self.studio, self._alerts, practice=self._practice)
                self.channels[name.casefold()] = channel
        for channel in self.channels.values():
            channel.notice()

    async def watch_voice(self) -> None:
        tried = time.monotonic()
        while True:
            await asyncio.sleep(0.25)
            voice = self.studio.voice
            if voice.fault and time.monotonic() - tried > VOICE_RETRY:
                tried = time.monotonic()
                self.studio.warm_up()
            if self._desk.leading and (voice.fault or voice.ready):
                text = (
                    voice.fault and f"Toneout cannot speak: {voice.fault}. Tones still sound; read each script aloud."
                )
                with suppress(StoreUnavailableError):
                    await self._alerts.show("voice", "", text)


@asynccontextmanager
async def on_the_air(desk: Desk, *, practice: bool) -> AsyncIterator[Radio]:
    """Air the queue whenever this node leads. With `practice`, no device, gateway or serial port is ever opened."""
    radio = Radio(desk, practice=practice)
    subscriptions = [desk.on_entries(radio.notice_entries), desk.on_state(radio.notice)]
    watching = asyncio.create_task(radio.watch_voice())
    try:
        radio.notice()
        yield radio
    finally:
        radio.closing = True
        watching.cancel()
        await asyncio.gather(*(channel.close(GRACE) for channel in radio.channels.values()))
        for unsubscribe in subscriptions:
            unsubscribe()
        radio.studio.close()
