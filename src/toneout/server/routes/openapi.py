"""The API's description, and a page to try it that needs no internet."""

from importlib.resources import files
from typing import Any, Literal

import msgspec
from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.openapi.utils import get_openapi
from fastapi.responses import FileResponse, HTMLResponse
from fastapi.routing import iter_route_contexts

from toneout.server.access import roles_for
from toneout.server.responses import REF, Json, Problem, described

router = APIRouter(include_in_schema=False)

ABOUT = (
    "Send `Authorization: Bearer TOKEN`, with a token from `toneout token`. In a browser that is signed in, this page "
    "uses the session. Times are seconds since 1970. The live feed is the WebSocket `/api/live`."
)
PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>Toneout API</title>
<link rel="icon" href="/docs/favicon-32x32.png"><link rel="stylesheet" href="/docs/swagger-ui.css">
<div id="api"></div><script src="/docs/swagger-ui-bundle.js"></script><script src="/docs/start.js"></script></html>
"""
START = 'SwaggerUIBundle({url: "/openapi.json", dom_id: "#api", validatorUrl: null, defaultModelsExpandDepth: 0});'


def describe(app: FastAPI) -> dict[str, Any]:
    document = get_openapi(title=app.title, version=app.version, description=ABOUT, routes=app.routes)
    components = document.setdefault("components", {})
    _, records = msgspec.json.schema_components([Problem, *described], ref_template=REF)
    unused = ("HTTPValidationError", "ValidationError")
    components["schemas"] = {n: s for n, s in components["schemas"].items() if n not in unused} | records
    components["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
    problem = {"application/json": {"schema": {"$ref": REF.format(name="Problem")}}}
    for route in iter_route_contexts(app.routes):
        for method in route.methods or ():
            if operation := document["paths"].get(route.path_format, {}).get(method.lower()):
                operation["responses"].pop("422", None)
                operation["responses"]["4XX"] = {"description": "Refused. Nothing has changed.", "content": problem}
                operation["responses"]["503"] = {"description": "Not possible now. Try again.", "content": problem}
                if roles := roles_for(route.dependant):
                    operation["security"] = [{"token": []}]
                    operation["description"] = (
                        f"{operation.get('description', '')}\n\nRoles: {', '.join(roles)}.".strip()
                    )
    _plain_tuples(document)
    return document


def _plain_tuples(schema: Any) -> None:
    """A point is described as an array of two numbers, since many clients' generators cannot read `prefixItems`."""
    if isinstance(schema, dict) and (items := schema.get("prefixItems")) and all(each == items[0] for each in items):
        schema["items"] = schema.pop("prefixItems")[0]
    for part in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
        _plain_tuples(part)


@router.get("/openapi.json")
async def openapi(request: Request) -> Json:
    app: FastAPI = request.app
    app.openapi_schema = app.openapi_schema or describe(app)
    return Json(app.openapi_schema)


@router.get("/docs")
async def docs() -> Response:
    return HTMLResponse(PAGE)


@router.get("/docs/{name}")
async def docs_file(
    name: Literal["start.js", "swagger-ui-bundle.js", "swagger-ui.css", "favicon-32x32.png"],
) -> Response:
    if name == "start.js":
        return Response(START, media_type="text/javascript")
    return FileResponse(str(files("fastapi_swagger.resources") / name), headers={"Cache-Control": "no-cache"})
