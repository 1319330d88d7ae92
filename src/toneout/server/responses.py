"""JSON answers, and their description in the OpenAPI document."""

from collections.abc import Mapping
from typing import Any

import msgspec
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse

from toneout.errors import ForbiddenError, RefusedError, StoreUnavailableError

encode = msgspec.json.Encoder().encode

described: set[Any] = set()  # the types whose schemas the OpenAPI document must hold
REF = "#/components/schemas/{name}"


class Json(JSONResponse):
    """Encodes the core's records as they are, and much faster than FastAPI's own encoder."""

    def render(self, content: Any) -> bytes:
        return encode(content)


class Problem(msgspec.Struct):
    """Every refusal and failure."""

    ok: bool
    error: str


def problem(status: int, error: str, headers: Mapping[str, str] | None = None) -> Json:
    return Json(Problem(False, error.encode(errors="replace").decode()), status, headers)


def problem_of(error: Exception) -> Json:
    if isinstance(error, HTTPException):
        return problem(error.status_code, str(error.detail), error.headers)
    if isinstance(error, RequestValidationError):
        faults = (f"{'.'.join(map(str, fault['loc']))[:80]}: {fault['msg']}" for fault in error.errors()[:5])
        return problem(422, "; ".join(faults))
    statuses = ((StoreUnavailableError, 503), (ForbiddenError, 403), (RefusedError, 409))
    return problem(next((status for kind, status in statuses if isinstance(error, kind)), 400), str(error))


def answers(kind: Any) -> dict[int | str, dict[str, Any]]:
    """For a route's `responses=`, where it returns `Json` of this msgspec type."""
    described.add(kind)
    (schema,), _ = msgspec.json.schema_components([kind], ref_template=REF)
    return {200: {"description": "Done.", "content": {"application/json": {"schema": schema}}}}
