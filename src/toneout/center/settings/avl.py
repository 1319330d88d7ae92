"""[avl]: registered devices and the ports that they report to."""

from typing import Annotated

from msgspec import Meta, field

from toneout.center.settings.section import Section

Port = Annotated[int, Meta(ge=1, le=65535)]


class AvlSettings(Section, frozen=True):
    host: str = "127.0.0.1"
    udp_port: Port | None = None
    tcp_port: Port | None = None
    # Two lists, so that a modem's four-digit id is of no use on the web route, where the id is the only secret.
    modems: dict[str, str] = field(default_factory=dict)  # a modem's id or IP address, and its unit
    osmand: dict[str, str] = field(default_factory=dict)  # an app's id, and its unit
