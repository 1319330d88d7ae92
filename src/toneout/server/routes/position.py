"""An MDC's own position."""

from typing import Annotated

from fastapi import APIRouter, Depends
from pydantic import BaseModel, ConfigDict, Field

from toneout.center.model import Point
from toneout.core.world import Fix
from toneout.errors import RefusedError
from toneout.server.access import Allow, Caller
from toneout.server.node import ThisNode

router = APIRouter(prefix="/api", tags=["Commands"])


class Position(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    lat: Annotated[float, Field(ge=-90, le=90)]
    lon: Annotated[float, Field(ge=-180, le=180)]
    at: Annotated[float | None, Field(ge=0, description="When it was taken; by default now.")] = None
    speed: Annotated[float | None, Field(ge=0, description="Meters a second.")] = None
    heading: Annotated[float | None, Field(ge=0, le=360)] = None


@router.post("/position", summary="Report this unit's position", status_code=204)
async def position(body: Position, node: ThisNode, caller: Annotated[Caller, Depends(Allow("unit"))]) -> None:
    """One older than the latest moves nothing."""
    if body.lat == body.lon == 0:
        raise RefusedError("0,0 is what a receiver gives when it has no fix.")
    now = node.desk.now()
    at = now if body.at is None else min(body.at, now)
    node.desk.report_position(
        caller.unit, Fix(point=Point(body.lat, body.lon), at=at, speed=body.speed, heading=body.heading)
    )
