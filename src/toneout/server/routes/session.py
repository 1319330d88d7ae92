"""Signing in and out."""

import asyncio
import logging
import time
from contextlib import suppress
from typing import Annotated, Literal

from fastapi import APIRouter, HTTPException, Request, Response
from msgspec import Struct
from pydantic import BaseModel, Field

from toneout.errors import StoreUnavailableError
from toneout.server.access import Anyone, Caller, Supervisor
from toneout.server.accounts import NAME_LIMIT, PASSWORD_LENGTHS, account_key, digest, idle_limit, session_token
from toneout.server.identity import address_of, cookie_name, grant_key, on_roster, set_cookie
from toneout.server.metrics import Metrics
from toneout.server.node import Node, ThisNode
from toneout.server.responses import Json, answers
from toneout.server.sign_in import Doorkeeper, device_mark

router = APIRouter(prefix="/api/session", tags=["Sign-in"])
log = logging.getLogger(__name__)

DEVICE_COOKIE = "toneout_device"
RENEW_AFTER = 1800  # seconds


class Credentials(BaseModel):
    """A name and its password, or a token."""

    name: Annotated[str, Field(max_length=NAME_LIMIT)] = ""
    password: Annotated[str, Field(max_length=PASSWORD_LENGTHS[-1])] = ""
    token: Annotated[str, Field(max_length=200)] = ""


class Seat(BaseModel):
    role: Literal["unit", "station"]
    id: Annotated[str, Field(min_length=1, max_length=NAME_LIMIT)]


class Session(Struct):
    caller: Caller
    nodes: tuple[str, ...]
    token: str | None  # for the other nodes, which the cookie does not reach


async def open_session(node: Node, caller: Caller, parent: str) -> str:
    cookie = await asyncio.to_thread(node.keyring.accounts.open_session, caller, parent)
    await node.keyring.changed()
    return cookie


@router.post("", summary="Sign in", responses=answers(Caller))
async def sign_in(body: Credentials, request: Request, node: ThisNode) -> Json:
    """Sets the session cookie. Programs need no session: they send `Authorization: Bearer TOKEN`."""
    if body.token:
        grant = await node.keyring.find(key := digest(body.token.strip()))
        caller, parent = grant.caller if grant and not grant.parent else None, f"token:{key}"
    else:
        mark = request.cookies.get(DEVICE_COOKIE, "")
        caller = await node.service(Doorkeeper).admit(body.name, body.password, address_of(request), mark)
        parent = f"account:{account_key(body.name)}"
    if caller is None:
        node.service(Metrics).failed_sign_ins.inc()
        raise HTTPException(401, await _why_not(node, body))
    response = Json(on_roster(caller, node))
    set_cookie(response, request, cookie_name(node), await open_session(node, caller, parent))
    if not body.token:
        account = await asyncio.to_thread(node.keyring.accounts.existing, body.name)
        set_cookie(response, request, DEVICE_COOKIE, device_mark(account), path=router.prefix)
    log.info("%s signed in as %s from %s", caller.name, caller.role, address_of(request))
    return response


async def _why_not(node: Node, body: Credentials) -> str:
    if body.token:
        return "That token is not known, or has been revoked."
    if await asyncio.to_thread(node.keyring.accounts.accounts):
        return "Wrong name or password."
    return "This center has no accounts yet. On the server, run: toneout user add NAME --role supervisor --data …"


@router.get("", summary="Who is signed in", responses=answers(Session))
async def session(request: Request, node: ThisNode, caller: Anyone) -> Json:
    """Also keeps a session from lapsing: an open page asks every hour."""
    key = grant_key(request, node) or ""
    grant = node.keyring.grants.get(key)
    if (
        grant
        and grant.expires
        and grant.expires < time.time() + idle_limit(caller) - RENEW_AFTER
        and not node.desk.trouble
    ):
        with suppress(StoreUnavailableError):
            await asyncio.to_thread(node.keyring.accounts.renew, key)
    cookie = request.cookies.get(cookie_name(node))
    return Json(Session(caller, node.urls, session_token(cookie) if cookie and len(node.urls) > 1 else None))


@router.delete("", summary="Sign out", status_code=204)
async def sign_out(request: Request, node: ThisNode, _: Anyone) -> Response:
    """Ends the session and its live feeds, on every node. A token is revoked with `toneout token revoke`."""
    key = grant_key(request, node) or ""
    if (grant := node.keyring.grants.get(key)) and grant.parent:
        await asyncio.to_thread(node.keyring.accounts.revoke, key)
        await node.keyring.changed()
    response = Response(status_code=204)
    response.delete_cookie(cookie_name(node))
    return response


@router.post("/seat", include_in_schema=False)
async def take_seat(seat: Seat, node: ThisNode, _: Supervisor) -> Json:
    """In a practice center one browser plays the console, a cab and a station, so a page can borrow a role."""
    if not node.practice:
        raise HTTPException(403, "Only a practice center lends a unit's or a station's seat.")
    caller = on_roster(Caller(role=seat.role, name=seat.id, **{seat.role: seat.id}), node)
    return Json({"token": session_token(await open_session(node, caller, "practice"))})
