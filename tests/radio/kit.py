"""A center with radio settings, and the far end of its outputs."""

import socket
import threading
import time
import tomllib

import msgspec
import numpy as np
from msgspec import structs

from tests.support.server import CENTERS, world_of
from toneout.center.load import load_center
from toneout.center.settings.radio import RadioSettings
from toneout.core.events import AirChanged
from toneout.core.traffic import Transmission, Urgency
from toneout.radio.audio import joined
from toneout.radio.rtp import unpack


def heartland(radio="", **changes):
    """`radio` is the text under [radio]."""
    center = load_center(CENTERS / "heartland")
    settings = structs.replace(center.settings, radio=msgspec.convert(tomllib.loads(radio), RadioSettings))
    return structs.replace(center, settings=settings, **changes)


def transmission(text="Engine 5, radio check.", **changes):
    usual = {"id": 1, "channel": "Dispatch", "tones": "dispatch", "rule": "", "topic": "dispatch", "queued": 0.0}
    return Transmission(text=text, urgency=Urgency.DISPATCH, **usual | changes)


def pitch(samples, rate):
    return np.abs(np.fft.rfft(samples, rate)).argmax()


def likeness(one, other):
    """1 where the shorter is found whole in the longer, at any loudness."""
    from scipy.signal import correlate

    short, long = sorted((one, other), key=len)
    padded = np.pad(long, 400)
    start = correlate(padded, short, "valid").argmax()
    return np.corrcoef(short, padded[start : start + len(short)])[0, 1]


class Gateway:
    """Receives RTP on loopback. `spurts` are its transmissions, each a list of blocks at 8 kHz."""

    def __init__(self):
        self.socket = socket.socket(type=socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.socket.settimeout(0.05)
        self.address = "{}:{}".format(*self.socket.getsockname())
        self.spurts, self.times, self._open = [], [], True
        self._thread = threading.Thread(target=self._receive, daemon=True)
        self._thread.start()

    def _receive(self):
        while self._open:
            try:
                packet = self.socket.recv(2048)
            except TimeoutError:
                continue
            if packet[1] & 0x80:
                self.times.append([])
                self.spurts.append([])
            self.times[-1].append(time.monotonic())
            self.spurts[-1].append(unpack(packet)[1])

    def heard(self, number):
        return joined(list(self.spurts[number]))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._open = False
        self._thread.join()
        self.socket.close()


def heartland_world(radio="", **changes):
    world = world_of("heartland")
    return structs.replace(world, center=heartland(radio, **changes), positions={})


def air_log(served):
    """Each change on the air so far, as (state, transmission)."""
    events = (entry.event for entry in served.node.desk.history.read(0, 10_000))
    return [(event.transmission.state, event.transmission) for event in events if isinstance(event, AirChanged)]


def reached(served, state):
    return [transmission for now, transmission in air_log(served) if now == state]


def prompts(served, kind):
    return [prompt for prompt in served.node.desk.board.prompts.values() if prompt.kind == kind]
