"""Rendering the voice behind the tones, for every channel and listener of a node at once."""

import asyncio
import logging
import threading
import time
from collections import OrderedDict
from collections.abc import AsyncIterator, Iterator
from pathlib import Path

from toneout.center.model import Center
from toneout.core.board import Board
from toneout.core.traffic import Transmission
from toneout.radio.audio import RATE, Samples, open_wav_header, pcm_bytes, silence
from toneout.radio.install import model_path
from toneout.radio.render import Renderer
from toneout.radio.tones import opening
from toneout.radio.voice import VoiceError
from toneout.radio.voice_process import VoiceProcess

log = logging.getLogger(__name__)
KEPT = 12  # takes, so that all the screens that hear a transmission share one rendering
LONGEST = 600 * RATE  # no transmitter's time-out is longer


class Take:
    """One transmission's sound. It has its tones at once, and grows by a phrase at a time until `done`."""

    def __init__(self, tones: Samples, voice: Iterator[Samples], patience: float = 0) -> None:
        self.parts = [tones]
        self.length = len(tones)
        self.done = False
        self.fault = ""
        self._voice = voice
        self._asked = time.monotonic() + patience

    @property
    def runs_out(self) -> float:
        """When a listener who began at once would have heard all that there is."""
        return self._asked + self.length / RATE

    def grow(self) -> None:
        try:
            part = next(self._voice, None)
        except VoiceError as error:
            part, self.fault = None, str(error)
        except Exception as error:  # a fault in one script must not silence the ones after it
            log.error("rendering failed with %s", type(error).__name__)
            part, self.fault = None, "the script could not be turned into speech"
        if part is not None:
            self.parts.append(part)
            self.length += len(part)
        self.done = part is None or self.length > LONGEST

    async def stream(self) -> AsyncIterator[Samples]:
        sent = 0
        while not self.done or sent < len(self.parts):
            if sent < len(self.parts):
                yield self.parts[sent]
                sent += 1
            else:
                await asyncio.sleep(0.03)

    async def wav_stream(self) -> AsyncIterator[bytes]:
        yield open_wav_header()
        async for part in self.stream():
            yield pcm_bytes(part)


class Studio:
    """Asked from the event loop; renders in one thread, always for the take that will run out first."""

    def __init__(self, center: Center) -> None:
        self.voice = VoiceProcess(_model(center))
        self.renderer = Renderer(center, self.voice)
        self._takes: OrderedDict[object, Take] = OrderedDict()
        self._growing: list[Take] = []
        self._work = threading.Condition()
        self._closed = False
        threading.Thread(target=self._render, name="radio studio", daemon=True).start()
        self.warm_up()

    def follow(self, center: Center) -> None:
        """Take up an edited center."""
        if center is self.renderer.center:
            return
        if _model(center) != self.voice.model:
            replaced, self.voice = self.voice, VoiceProcess(_model(center))
            replaced.close()
            self.warm_up()
        self.renderer = Renderer(center, self.voice)

    def take(self, transmission: Transmission, board: Board) -> Take:
        key = (transmission.id, transmission.text, transmission.tones, transmission.units)
        if key not in self._takes:
            posted = {unit: board.unit(unit).posted for unit in transmission.units}
            tones = opening(transmission, self.renderer.center, posted)
            self._takes[key] = self._begin(Take(tones, _voiced(self.renderer, transmission.text, {})))
            if len(self._takes) > KEPT:
                self._takes.popitem(last=False)
        return self._takes[key]

    def audition(self, text: str, trying: dict[str, str]) -> Take:
        """Words alone, for a person who is correcting a name. The air comes first."""
        return self._begin(Take(silence(0), _voiced(self.renderer, text, trying), patience=60))

    def warm_up(self) -> None:
        """Load the voice, or try a failed one again, before a dispatch needs it."""
        self._begin(Take(silence(0), (self.voice.speak(phrase) for phrase in ["Radio check."])))

    def close(self) -> None:
        with self._work:
            self._closed = True
            self._work.notify()
        self.voice.close()

    def _begin(self, take: Take) -> Take:
        with self._work:
            self._growing.append(take)
            self._work.notify()
        return take

    def _render(self) -> None:
        while True:
            with self._work:
                self._growing = [take for take in self._growing if not take.done]
                self._work.wait_for(lambda: self._growing or self._closed)
                if not self._growing:
                    return
                take = min(self._growing, key=lambda each: each.runs_out)
            take.grow()


def _model(center: Center) -> Path:
    return model_path(center.settings.radio.voice, center.folder)


def _voiced(renderer: Renderer, text: str, trying: dict[str, str]) -> Iterator[Samples]:
    """A generator, so that the expansion too is done in the studio's thread."""
    yield from renderer.voiced(renderer.speech(text, trying))
