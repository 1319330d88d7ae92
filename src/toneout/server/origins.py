"""Which names this server answers to, which pages may call it, and the headers that hold browsers to that."""

import ipaddress
import re
import socket
from collections.abc import Sequence
from urllib.parse import urlsplit

from toneout.errors import ToneoutError

Headers = list[tuple[bytes, bytes]]

_ORIGIN = re.compile(r"(https?)://([a-z0-9._-]+|\[[0-9a-f:.]+\])(:\d{1,5})?/?")


def origin_of(url: str) -> str:
    """A node's address as a browser writes it in `Origin`."""
    if not (found := _ORIGIN.fullmatch(url.strip().lower())):
        raise ToneoutError(f"--url {url}: expected a scheme, a host and perhaps a port, like https://cad1.example.org")
    scheme, host, port = found.groups("")
    return f"{scheme}://{host}{'' if (scheme, port) in (('http', ':80'), ('https', ':443')) else port}"


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host.strip("[]"))
    except ValueError:
        return None


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host == "localhost"


def host_name(host_header: str) -> str:
    return re.sub(r":\d*$", "", host_header).lower()


class Origins:
    def __init__(self, listening: str, urls: Sequence[str]) -> None:
        self._urls = frozenset(urls)
        self._names = {"localhost", listening.lower(), *(urlsplit(url).hostname for url in urls)}
        if not is_loopback(listening):
            self._names |= {socket.gethostname().lower(), f"{socket.gethostname().lower()}.local"}
        self._known: set[str] = set()
        others = "".join(f" {url} ws{url.removeprefix('http')}" for url in urls)
        policy = (
            f"default-src 'self'; connect-src 'self' blob:{others}; img-src 'self' data: blob:; "
            "media-src 'self' blob:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
        )
        self._always: Headers = [
            (b"content-security-policy", policy.encode()),
            (b"x-content-type-options", b"nosniff"),
            (b"x-frame-options", b"DENY"),
            (b"referrer-policy", b"same-origin"),
        ]

    def answers_to(self, host_header: str) -> bool:
        """A name that is not ours is a page elsewhere that has pointed its DNS here. An IP address cannot be."""
        if host_header not in self._known:
            name = host_name(host_header)
            if name not in self._names and _address(name) is None:
                return False
            if len(self._known) < 100:
                self._known.add(host_header)
        return True

    def may_call(self, origin: str, host_header: str) -> bool:
        return origin in self._urls or origin.partition("://")[2] == host_header.lower()

    def headers(self, origin: str, secure: bool) -> Headers:
        headers = list(self._always)
        if secure:
            headers.append((b"strict-transport-security", b"max-age=31536000"))
        if origin in self._urls:  # without credentials: a page shows other nodes a bearer token, never its cookie
            headers.append((b"access-control-allow-origin", origin.encode()))
        if self._urls:
            headers.append((b"vary", b"origin"))
        return headers


PREFLIGHT = {
    "Access-Control-Allow-Methods": "GET, POST, PUT, PATCH, DELETE",
    "Access-Control-Allow-Headers": "authorization, content-type",
    "Access-Control-Max-Age": "7200",
}
