"""Health and metrics."""

from fastapi import APIRouter
from fastapi.responses import PlainTextResponse
from msgspec import Struct
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from toneout.server.access import Dispatcher
from toneout.server.metrics import Metrics
from toneout.server.node import ThisNode
from toneout.server.responses import Json, answers, problem

router = APIRouter(tags=["Operations"])


class Health(Struct):
    ok: bool
    leading: bool


@router.get("/health", summary="Whether this node takes commands", responses=answers(Health))
async def health(node: ThisNode) -> Json:
    """Needs no sign-in, so it gives no detail. 503 while the node is stopping or cannot write."""
    if node.stopping or node.desk.trouble:
        return problem(503, "Stopping." if node.stopping else "The journal cannot be written.")
    return Json(Health(True, node.desk.leading))


@router.get("/metrics", summary="Prometheus metrics", response_class=PlainTextResponse)
async def metrics(node: ThisNode, _: Dispatcher) -> PlainTextResponse:
    return PlainTextResponse(generate_latest(node.service(Metrics).registry), media_type=CONTENT_TYPE_PLAIN_0_0_4)
