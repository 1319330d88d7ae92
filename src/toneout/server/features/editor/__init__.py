"""The supervisor's editor for units, run cards, places and hazards."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field

from toneout.server.access import Supervisor
from toneout.server.features.editor.keeper import TOPIC, Keeper
from toneout.server.features.editor.views import Saved, TableView, table_view
from toneout.server.node import Node, ThisNode
from toneout.server.responses import Json, answers
from toneout.server.tasks import background

router = APIRouter(prefix="/api/setup", tags=["Setup"])
Editable = Literal["units", "natures", "places"]


class RowEdit(BaseModel):
    model_config = ConfigDict(extra="forbid")

    version: str = Field(description="The table's version as it was read. An edit of an older one is refused.")
    row: int | None = Field(None, ge=1, description="The row's number. Without it, a row is added.")
    values: dict[str, str] | None = Field(description="The fields to set. Null removes the row.")


@router.get("/tables/{table}", responses=answers(TableView))
async def read_table(node: ThisNode, _: Supervisor, table: Editable) -> Json:
    """A table as its file has it now."""
    return Json(await asyncio.to_thread(table_view, node.desk.world, table))


@router.post("/tables/{table}", responses=answers(Saved))
async def edit_row(node: ThisNode, caller: Supervisor, table: Editable, edit: RowEdit) -> Json:
    """Add, change or remove a row, and apply it on every node. An edit that is refused changes nothing."""
    keeper = node.service(Keeper)
    # Shielded, so that a browser that goes away cannot stop it between the file and the running center.
    return Json(await asyncio.shield(keeper.edit(table, edit.version, edit.row, edit.values, caller.actor)))


@router.post("/reload", responses=answers(Saved))
async def reload_tables(node: ThisNode, caller: Supervisor) -> Json:
    """Apply tables that were changed in the folder, such as with a spreadsheet."""
    return Json(await asyncio.shield(node.service(Keeper).reload(caller.actor)))


@asynccontextmanager
async def run(node: Node) -> AsyncIterator[None]:
    keeper = Keeper(node.desk)
    node.provide(keeper)
    unsubscribe = node.desk.on_message(TOPIC, lambda _: keeper.news.set())
    try:
        async with background(keeper.follow, 0):
            yield
    finally:
        unsubscribe()
