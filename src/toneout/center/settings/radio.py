"""[radio]: voice, tones and outputs."""

from typing import Annotated, Literal

from msgspec import Meta, field

from toneout.center.settings.section import Section

Hertz = Annotated[float, Meta(ge=200, le=3400)]  # what a voice channel passes
Seconds = Annotated[float, Meta(ge=0, le=10)]
Gain = Annotated[float, Meta(gt=0, le=1)]
Pair = Annotated[tuple[Hertz, ...], Meta(min_length=1, max_length=2)]  # A and B, or one long tone
ToneName = Literal["dispatch", "attention", "cancel", "emergency"]


class Tone(Section, frozen=True):
    """Each of `hz` in turn for `seconds`, then `gap` of silence, all `repeat` times. No `hz` is no tone."""

    hz: Annotated[tuple[Hertz, ...], Meta(max_length=8)]
    seconds: Annotated[float, Meta(ge=0.02, le=10)] = 0.25
    gap: Seconds = 0.0
    repeat: Annotated[int, Meta(ge=1, le=20)] = 1


class ToneSet(Section, frozen=True):
    dispatch: Tone = Tone(hz=(1000,), seconds=0.25, gap=0.15, repeat=3)
    attention: Tone = Tone(hz=(1000,), seconds=0.25, gap=0.15, repeat=2)
    cancel: Tone = Tone(hz=(1200, 900, 600), seconds=0.25, gap=0.15, repeat=2)
    emergency: Tone = Tone(hz=(1500, 800), seconds=0.25, repeat=4)


class Pages(Section, frozen=True):
    """Two-tone (Quick Call II) pages. A unit with no page of its own takes its station's."""

    stations: dict[str, Pair] = field(default_factory=dict)
    units: dict[str, Pair] = field(default_factory=dict)
    before: tuple[ToneName, ...] = ("dispatch", "cancel")  # on the dispatch channel
    a_seconds: Annotated[float, Meta(ge=0.1, le=10)] = 1.0
    b_seconds: Annotated[float, Meta(ge=0.1, le=10)] = 3.0
    long_seconds: Annotated[float, Meta(ge=0.1, le=10)] = 8.0
    gap: Seconds = 1.0


class Outputs(Section, frozen=True):
    """Where one channel's sound goes, and how its transmitter is keyed."""

    browser: bool = True
    device: str = ""  # part of a sound device's name, or "default"
    rtp: str = ""  # HOST:PORT of a radio gateway
    codec: Literal["pcmu", "pcma"] = "pcmu"
    gain: Gain = 1.0
    ptt: Literal["none", "vox", "rts", "dtr"] = "none"
    port: str = ""  # the serial port that keys the transmitter and reports a busy channel
    busy: Literal["none", "cts", "dsr", "cd", "ri"] = "none"
    invert_busy: bool = False
    vox_hz: Hertz = 400
    lead_seconds: Seconds = 0.3  # between keying and the first tone; unused where `ptt` is none
    tail_seconds: Seconds = 0.2
    clear_seconds: Seconds = 0.7  # how long the channel must have been quiet
    busy_limit_seconds: Annotated[float, Meta(ge=0, le=600)] = 30  # a stuck microphone must not hold a dispatch
    timeout_seconds: Annotated[float, Meta(ge=1, le=600)] = 120

    def __post_init__(self) -> None:
        if not self.port and (self.ptt in ("rts", "dtr") or self.busy != "none"):
            raise ValueError('`ptt` by rts or dtr, and `busy`, need a serial `port` such as "/dev/ttyUSB0" or "COM3"')
        if self.ptt != "none" and not self.wired:
            raise ValueError("`ptt` would key a transmitter with no sound: set `device` or `rtp`")
        if self.rtp:
            self.gateway()

    @property
    def wired(self) -> bool:
        """Whether sound leaves this machine by anything but a browser."""
        return bool(self.device or self.rtp)

    def gateway(self) -> tuple[str, int]:
        host, _, port = self.rtp.rpartition(":")
        if not (host and port.isdecimal() and 0 < int(port) < 65536):
            raise ValueError(f"`rtp` must be HOST:PORT, not {self.rtp!r}")
        return host.strip("[]"), int(port)


class RadioSettings(Section, frozen=True):
    voice: Annotated[str, Meta(min_length=1)] = "en_US-ljspeech-medium"  # or an .onnx file in the center's folder
    speed: Annotated[float, Meta(ge=0.5, le=2)] = 1.0
    keep_days: Annotated[float, Meta(ge=0, le=36500)] = 30  # recordings; 0 keeps none
    tones: ToneSet = field(default_factory=ToneSet)
    pages: Pages = field(default_factory=Pages)
    channels: dict[str, Outputs] = field(default_factory=dict)

    def outputs(self, channel: str) -> Outputs:
        """A channel that is not listed is heard in browsers only."""
        wanted = channel.casefold()
        return next((outputs for name, outputs in self.channels.items() if name.casefold() == wanted), Outputs())
