"""The listening socket and the HTTP server on it."""

import asyncio
import socket
import ssl
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from dataclasses import dataclass
from pathlib import Path

import uvicorn
from starlette.types import ASGIApp

from toneout.errors import ToneoutError
from toneout.server import limits
from toneout.server.connections import Connection


@dataclass(frozen=True, kw_only=True)
class Listen:
    host: str = "127.0.0.1"
    port: int = 8000  # 0 takes any free one
    urls: tuple[str, ...] = ()  # where browsers reach each of the center's nodes
    certificate: Path | None = None
    private_key: Path | None = None


def tls_context(listen: Listen) -> ssl.SSLContext | None:
    if listen.certificate is None:
        if listen.private_key:
            raise ToneoutError("--tls-key needs --tls-cert")
        return None
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(listen.certificate, listen.private_key, password="")
    except OSError as error:
        files = " and ".join(str(file) for file in (listen.certificate, listen.private_key) if file)
        raise ToneoutError(f"{files}: expected a PEM certificate and its unencrypted key ({error.strerror})") from error
    return context


def bind(listen: Listen) -> socket.socket:
    family = socket.AF_INET6 if ":" in listen.host else socket.AF_INET
    try:
        bound = socket.create_server((listen.host, listen.port), family=family, backlog=2048)
    except OSError as error:
        reason = str(error.strerror).partition(" (")[0]
        raise ToneoutError(f"cannot listen on {listen.host} port {listen.port}: {reason}") from error
    bound.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or an answer's body waits 40 ms behind its head
    return bound


def url_of(bound: socket.socket, secure: bool) -> str:
    host, port = bound.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"{'https' if secure else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """Toneout takes the signals itself, since the radio must stop before the screens are let go."""
        yield


@asynccontextmanager
async def answering(app: ASGIApp, bound: socket.socket, tls: ssl.SSLContext | None) -> AsyncIterator[None]:
    config = uvicorn.Config(
        app,
        http=Connection,
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        ws_max_size=limits.SOCKET_MESSAGE,
        ws_per_message_deflate=False,  # it would compress each message again for every screen
        ws_ping_interval=5,
        ws_ping_timeout=10,
        timeout_keep_alive=75,
        timeout_graceful_shutdown=3,
        ssl_context_factory=(lambda *_: tls) if tls else None,
    )
    server = _Server(config)
    task = asyncio.create_task(server.serve([bound]))
    try:
        while not server.started:
            if (await asyncio.wait([task], timeout=0.005))[0]:
                task.result()
        yield
    finally:
        server.should_exit = True
        await task
