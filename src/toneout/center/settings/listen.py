"""[listen]: speech recognition."""

from typing import Annotated

from msgspec import Meta, field

from toneout.center.settings.section import Section


class Receiver(Section, frozen=True):
    """Where one channel's received sound comes from."""

    device: str = ""  # part of a sound device's name, or "default"
    rtp: str = ""  # the PORT (on loopback) or ADDRESS:PORT of this machine to which a gateway sends G.711
    sender: str = ""  # the gateway's IP address; packets from any other are ignored

    def __post_init__(self) -> None:
        if bool(self.device) == bool(self.rtp):
            raise ValueError("a channel is heard from one source: set either `device` or `rtp`")
        if self.rtp:
            self.address()

    def address(self) -> tuple[str, int]:
        host, _, port = self.rtp.rpartition(":")
        if not (port.isdecimal() and 0 < int(port) < 65536):
            raise ValueError(f"`rtp` must be PORT or ADDRESS:PORT, not {self.rtp!r}")
        return host.strip("[]") or "127.0.0.1", int(port)


class ListenSettings(Section, frozen=True):
    model: Annotated[str, Meta(min_length=1)] = "small"  # a size of Whisper, or a folder of its weights
    names: tuple[str, ...] = ()  # what crews call the center, besides its name and its channels
    channels: dict[str, Receiver] = field(default_factory=dict)  # none: the server does not listen
