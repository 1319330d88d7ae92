"""Finding out who a request is from."""

from msgspec import structs
from starlette.requests import HTTPConnection
from starlette.responses import Response

from toneout.errors import ForbiddenError
from toneout.server.accounts import DAY, Caller, digest, session_token
from toneout.server.node import Node
from toneout.server.origins import host_name, is_loopback


def cookie_name(node: Node) -> str:
    """Cookies ignore the port, so a practice center must not use the name of a real one on the same machine."""
    return f"toneout_{node.mark or 'session'}"


def token_shown(connection: HTTPConnection, node: Node) -> str | None:
    scheme, _, token = connection.headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return token.strip()
    for protocol in connection.scope.get("subprotocols", ()):  # the only header that a browser lets a socket set
        if protocol.startswith("bearer."):
            return str(protocol.removeprefix("bearer."))
    cookie = connection.cookies.get(cookie_name(node))
    return session_token(cookie) if cookie else None


def grant_key(connection: HTTPConnection, node: Node) -> str | None:
    token = token_shown(connection, node)
    return digest(token) if token else None


def is_secure(connection: HTTPConnection) -> bool:
    return connection.scope["scheme"] in ("https", "wss") or connection.headers.get("origin", "").startswith("https:")


def set_cookie(response: Response, connection: HTTPConnection, name: str, value: str, path: str = "/") -> None:
    """The server decides when a session ends, so the cookie lasts as long as a browser allows."""
    response.set_cookie(name, value, 400 * DAY, path=path, secure=is_secure(connection), httponly=True, samesite="lax")


def address_of(connection: HTTPConnection) -> str:
    return connection.client.host if connection.client else ""


def is_at_this_machine(connection: HTTPConnection) -> bool:
    forwarded = any(name in connection.headers for name in ("forwarded", "x-forwarded-for", "x-real-ip", "via"))
    host = host_name(connection.headers.get("host", ""))
    return is_loopback(address_of(connection)) and is_loopback(host) and not forwarded


def on_roster(caller: Caller, node: Node) -> Caller:
    """A sign-in is made without the center's folder, so its unit or station is matched here, in any letter case."""
    if caller.dispatching:
        return caller
    wanted, roster = (caller.unit, node.center.units) if caller.unit else (caller.station, node.center.stations)
    if wanted in roster:
        return caller
    for known in roster:
        if known.casefold() == wanted.casefold():
            return structs.replace(caller, **{caller.role: known})
    raise ForbiddenError(f"This sign-in is for {caller.role} {wanted}, which the center does not have.")
