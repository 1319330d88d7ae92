"""A short way to the two busiest routes, past the framework's routing and dependency solving.

It takes only a request that is plainly good. Any other goes the long way, so that refusals are made in one place.
"""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any, NamedTuple, get_type_hints

from fastapi import APIRouter
from fastapi.routing import APIRoute
from pydantic import BaseModel, ValidationError
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from toneout.errors import ToneoutError
from toneout.server.access import CALLER, roles_for
from toneout.server.accounts import Caller, Role
from toneout.server.node import Node
from toneout.server.responses import problem_of

Endpoint = Callable[[Any, Node, Caller], Awaitable[Response | None]]
_JSON = (b"content-type", b"application/json")


class Lane(NamedTuple):
    path: str
    endpoint: Endpoint
    body: type[BaseModel]
    roles: list[Role]


def lane(router: APIRouter, endpoint: Endpoint) -> Lane:
    """For a POST route whose parameters are its body, the node and the caller."""
    (route,) = (each for each in router.routes if isinstance(each, APIRoute) and each.endpoint is endpoint)
    return Lane(route.path, endpoint, get_type_hints(endpoint)["body"], roles_for(route.dependant) or [])


class Express:
    def __init__(self, app: ASGIApp, node: Node, lanes: list[Lane]) -> None:
        self._app, self._node, self._lanes = app, node, {("POST", each.path): each for each in lanes}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        way, caller = self._lanes.get((scope.get("method", ""), scope["path"])), scope.get(CALLER)
        if not (way and caller and caller.role in way.roles and _JSON in scope["headers"]):
            return await self._app(scope, receive, send)
        try:
            first = await receive()
            body = _whole_body(first, way.body)
            answer = None if body is None else await way.endpoint(body, self._node, caller) or Response(None, 204)
        except (HTTPException, ToneoutError) as error:
            answer = problem_of(error)
        if answer:
            return await answer(scope, receive, send)
        unread = [first]

        async def again() -> Message:
            return unread.pop() if unread else await receive()

        return await self._app(scope, again, send)


def _whole_body(message: Message, model: type[BaseModel]) -> BaseModel | None:
    if message["type"] == "http.request" and not message.get("more_body"):
        with suppress(ValidationError):
            return model.model_validate_json(message["body"])
    return None
