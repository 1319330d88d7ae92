"""JSON answers, and their description in the OpenAPI document."""

from collections.abc import Mapping
from typing import Any

import msgspec
from starlette.responses import JSONResponse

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


def answers(kind: Any) -> dict[int | str, dict[str, Any]]:
    """For a route's `responses=`, where it returns `Json` of this msgspec type."""
    described.add(kind)
    (schema,), _ = msgspec.json.schema_components([kind], ref_template=REF)
    return {200: {"description": "Done.", "content": {"application/json": {"schema": schema}}}}
