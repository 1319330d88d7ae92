"""The outer middleware: every request's host, origin, size, caller and rate, before any body is read."""

import asyncio
import math
import time
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress

from starlette.exceptions import HTTPException
from starlette.requests import HTTPConnection
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from toneout.errors import ToneoutError
from toneout.server import limits
from toneout.server.access import CALLER, signed_out
from toneout.server.accounts import Caller
from toneout.server.identity import address_of, grant_key, on_roster
from toneout.server.node import Node
from toneout.server.origins import PREFLIGHT, Origins
from toneout.server.responses import problem_of

SIGNED_OUT = 4401  # a socket's close code
PROTOCOL = "toneout"


class Guard:
    def __init__(self, app: ASGIApp, node: Node, origins: Origins, body_limits: Mapping[str, int]) -> None:
        self._app, self._node, self._origins, self._body_limits = app, node, origins, body_limits
        self._field_requests = limits.Buckets(*limits.FIELD_RATE)
        self._unknown_tokens = limits.Buckets(burst=50, per_second=5)
        self._sockets: Counter[str] = Counter()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        connection = HTTPConnection(scope)
        origin = connection.headers.get("origin", "")
        if scope["type"] == "http":
            send = self._adding_headers(send, origin, scope["scheme"] == "https")
        try:
            self._check_address(connection, origin)
            if origin and scope.get("method") == "OPTIONS":
                return await Response(status_code=204, headers=PREFLIGHT)(scope, receive, send)
            key = await self._identify(connection)
            if scope["type"] == "http":
                receive = self._limiting_body(connection, receive)
        except (HTTPException, ToneoutError) as error:
            return await problem_of(error)(scope, receive, send)
        if scope["type"] == "websocket" and key:
            return await self._serve_socket(key, scope, receive, send)
        return await self._app(scope, receive, send)

    def _check_address(self, connection: HTTPConnection, origin: str) -> None:
        scope, host = connection.scope, connection.headers.get("host", "")
        if len(scope["raw_path"]) + len(scope["query_string"]) > limits.URL:
            raise HTTPException(414, f"A URL is at most {limits.URL} bytes.")
        if scope["path"] != "/health" and not self._origins.answers_to(host):
            raise HTTPException(400, "This server does not answer to that host name. Start it with --url to add one.")
        if origin and not self._origins.may_call(origin, host):
            raise HTTPException(403, "Pages from that origin may not use this server.")

    async def _identify(self, connection: HTTPConnection) -> str | None:
        """Leaves the caller in the scope, and returns the key of its grant."""
        scope = connection.scope
        if (scope.get("method"), scope["path"]) == ("POST", "/api/session") or scope["path"].startswith("/assets/"):
            return None
        needed = scope["path"].startswith("/api/")
        key = grant_key(connection, self._node)
        try:
            caller = await self._find(key, address_of(connection)) if key else None
        except ToneoutError:
            if needed:
                raise
            return None
        if caller is None:
            if needed:
                raise signed_out()
            return None
        if not caller.dispatching and (wait := self._field_requests.take(key)):
            raise HTTPException(429, "Too many requests.", {"Retry-After": str(math.ceil(wait))})
        scope[CALLER] = caller
        return key

    async def _find(self, key: str, address: str) -> Caller | None:
        """Guessed tokens stop costing a read of the store, and a real one is never refused for a neighbor's guesses."""
        grant = self._node.keyring.grants.get(key)
        if not (grant and grant.live(time.time())):
            grant = None if self._unknown_tokens.take(address) else await self._node.keyring.find(key)
        return on_roster(grant.caller, self._node) if grant else None

    def _adding_headers(self, send: Send, origin: str, secure: bool) -> Send:
        async def sending(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = {name for name, _ in message["headers"]}
                usual = [*self._origins.headers(origin, secure), (b"cache-control", b"no-store")]
                message["headers"] = [*message["headers"], *(h for h in usual if h[0] not in own or h[0] == b"vary")]
            await send(message)

        return sending

    def _limiting_body(self, connection: HTTPConnection, receive: Receive) -> Receive:
        path = connection.scope["path"]
        limit = max((size for start, size in self._body_limits.items() if path.startswith(start)), default=limits.BODY)
        size = int(connection.headers.get("content-length", 0))

        def check(size: int) -> None:
            if size > limit:
                raise HTTPException(413, f"A body is at most {limit:,} bytes here.")

        async def counting() -> Message:
            nonlocal size
            message = await receive()
            check(size := size + len(message.get("body", b"")))
            return message

        check(size)
        return counting if "transfer-encoding" in connection.headers else receive

    async def _serve_socket(self, key: str, scope: Scope, receive: Receive, send: Send) -> None:
        """Runs a socket for as long as its sign-in stands."""
        most = limits.SOCKETS_DISPATCHING if scope[CALLER].dispatching else limits.SOCKETS_IN_THE_FIELD
        if self._sockets[key] >= most:
            return await problem_of(HTTPException(429, f"One sign-in has at most {most} sockets."))(
                scope, receive, send
            )

        async def sending(message: Message) -> None:
            if message["type"] == "websocket.accept" and PROTOCOL in scope["subprotocols"]:
                message["subprotocol"] = PROTOCOL
            await send(message)

        self._sockets[key] += 1
        try:
            async with asyncio.timeout(None) as standing:
                with self._node.keyring.watch(key, lambda: standing.reschedule(0)):
                    await self._app(scope, receive, sending)
        except TimeoutError:
            with suppress(OSError, RuntimeError, TimeoutError):  # it may be gone, or not reading
                await asyncio.wait_for(send({"type": "websocket.close", "code": SIGNED_OUT}), 1)
        finally:
            self._sockets[key] -= 1
            if not self._sockets[key]:
                del self._sockets[key]
        return None
