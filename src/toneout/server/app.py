"""Puts the routes together."""

from collections.abc import Sequence

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from toneout import __version__
from toneout.errors import ToneoutError
from toneout.server.express import Express, lane
from toneout.server.node import Node
from toneout.server.responses import problem, problem_of
from toneout.server.routes import board, center, commands, live, openapi, operations, pages, position, session


async def _refuse(_: Request, error: Exception) -> Response:
    return problem_of(error)


async def _fail(_: Request, __: Exception) -> Response:
    return problem(500, "Toneout failed at this request. The server's log says where.")


def make_app(node: Node, features: Sequence[object]) -> FastAPI:
    app = FastAPI(title="Toneout", version=__version__, openapi_url=None, redirect_slashes=False)
    app.state.node = node
    for kind in (HTTPException, RequestValidationError, ToneoutError):
        app.add_exception_handler(kind, _refuse)
    app.add_exception_handler(Exception, _fail)
    lanes = [lane(commands.router, commands.give), lane(position.router, position.position)]
    app.add_middleware(Express, node, lanes)
    # Routes are tried in order: pages come last because they take any name.
    for part in (commands, position, live, board, center, session, operations, *features, openapi, pages):
        if router := getattr(part, "router", None):
            app.include_router(router)
    return app
