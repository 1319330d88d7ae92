"""The built pages. They hold no data, but whoever is not signed in is sent to sign in."""

import re
from pathlib import Path
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import FileResponse, RedirectResponse

import toneout
from toneout.server.access import CALLER, Caller
from toneout.server.identity import cookie_name, is_at_this_machine, set_cookie
from toneout.server.node import ThisNode
from toneout.server.routes.session import open_session

router = APIRouter(include_in_schema=False)

PAGES = Path(toneout.__file__).parent / "pages"
HOME = {"dispatcher": "console", "supervisor": "console", "unit": "mdc", "station": "station"}
FILE_NAME = re.compile(r"\w[\w.-]{0,200}", re.ASCII)


def _file(folder: Path, name: str, caching: str) -> Response:
    if not PAGES.is_dir():
        raise HTTPException(503, "The pages have not been built. In a checkout, start Toneout with ./run.")
    if not FILE_NAME.fullmatch(name) or not (folder / name).is_file():
        raise HTTPException(404, "Not found.")
    return FileResponse(folder / name, headers={"Cache-Control": caching})


@router.get("/assets/{name}")
async def asset(name: str) -> Response:
    return _file(PAGES / "assets", name, "public, max-age=31536000, immutable")


@router.get("/")
@router.get("/{name}")
async def page(request: Request, node: ThisNode) -> Response:
    name: str = request.path_params.get("name", "")
    if "." in name:
        return _file(PAGES, name, "no-cache")
    caller: Caller | None = request.scope.get(CALLER)
    if caller is None and node.practice and is_at_this_machine(request):
        caller = Caller(role="supervisor", name=node.mark.title())
        response = _page_for(caller, "" if name == "signin" else name, request)
        set_cookie(response, request, cookie_name(node), await open_session(node, caller, "practice"))
        return response
    return _page_for(caller, name, request)


def _page_for(caller: Caller | None, name: str, request: Request) -> Response:
    wanted = _file(PAGES, f"{name}.html", "no-cache") if name else None
    if wanted and name == "signin":
        return wanted
    if caller is None:
        query = f"?{request.url.query}" if request.url.query else ""
        return RedirectResponse(f"/signin?next={quote(f'/{name}{query}', safe='')}" if name else "/signin", 303)
    if wanted and (caller.dispatching or name == HOME[caller.role]):
        return wanted
    return RedirectResponse(f"/{HOME[caller.role]}", 303)
