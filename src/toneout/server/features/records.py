"""Incident records and reports, and the trail of positions that a record is played back from."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Response
from msgspec import Struct
from msgspec.structs import replace
from pydantic import BaseModel, Field

from toneout.errors import StoreUnavailableError
from toneout.ports import Desk, Search, Summary
from toneout.records import imported, sheets, tracks
from toneout.records.folding import fold
from toneout.records.record import Record, record_of
from toneout.records.report import Scope, Source, stored_report
from toneout.records.tables import Report
from toneout.server.access import Dispatcher
from toneout.server.node import Node, ThisNode
from toneout.server.responses import Json, answers

router = APIRouter(prefix="/api", tags=["Records"])

LOOK_EVERY, SAVE_EVERY = 3, 60  # seconds
LISTED = 200  # rows of a listing on the page; the files have them all
WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Wanted(BaseModel):
    """Every part that is given must match. Days are the center's, and both are included."""

    address: str = Field("", max_length=300)
    unit: str = Field("", max_length=100)
    text: str = Field("", max_length=300, description="In the address, nature, remarks or transmissions.")
    first: date | None = None
    last: date | None = None
    limit: int = Field(100, ge=1, le=500)
    offset: int = Field(0, ge=0, le=2**31)


class Latest(Struct):
    """When the last call of each source came in."""

    toneout: float | None
    imported: float | None


class Reporting:
    """Reports are made one at a time, so that they cannot use up the threads that commands need."""

    def __init__(self) -> None:
        self.turn = asyncio.Lock()


@asynccontextmanager
async def run(node: Node) -> AsyncIterator[None]:
    trail = tracks.Trail()
    node.provide(trail)
    node.provide(Reporting())
    task = asyncio.create_task(_follow(node.desk, trail))
    try:
        yield
    finally:
        task.cancel()
        await _save(node.desk, trail)


async def _follow(desk: Desk, trail: tracks.Trail) -> None:
    while True:
        for _ in range(SAVE_EVERY // LOOK_EVERY):
            await asyncio.sleep(LOOK_EVERY)
            if desk.leading:
                trail.look(desk.board, desk.world.positions)
        await _save(desk, trail)


async def _save(desk: Desk, trail: tracks.Trail) -> None:
    if crumbs := trail.unsaved[:]:
        with suppress(StoreUnavailableError):  # they stay for the next try
            await asyncio.to_thread(tracks.save, desk.shelf, crumbs)
            del trail.unsaved[: len(crumbs)]


@router.post("/records/search", summary="Find incidents, newest first", responses=answers(list[Summary]))
async def search(wanted: Wanted, node: ThisNode, _: Dispatcher) -> Json:
    since, until = Scope(first=wanted.first, last=wanted.last).span(node.center.settings.timezone)
    words = {name: getattr(wanted, name).strip() for name in ("address", "unit", "text")}
    query = Search(**words, since=since, until=until, limit=wanted.limit, offset=wanted.offset)
    return Json(await asyncio.to_thread(_search, node.desk, query))


def _search(desk: Desk, query: Search) -> list[Summary]:
    """An address is filed in the map's spelling, so "101 town center parkway" is also sought that way."""
    found = desk.history.search(query)
    if found or not query.address:
        return found
    match = desk.world.atlas.locate(query.address)
    if not match.candidates or not (match.sure or match.candidates[0].kind == "street"):
        return []
    return desk.history.search(replace(query, address=match.candidates[0].label))


@router.get("/records/{number}", summary="An incident's whole record", responses=answers(Record))
async def record(number: Annotated[int, Path(ge=1, le=2**31 - 1)], node: ThisNode, _: Dispatcher) -> Json:
    unsaved = [crumb for crumb in node.service(tracks.Trail).unsaved if crumb.incident == number]
    return Json(await asyncio.to_thread(_record, node.desk, number, unsaved, node.desk.now()))


def _record(desk: Desk, number: int, unsaved: list[tracks.Crumb], now: float) -> Record:
    entries = desk.history.of_incident(number)
    if (incident := fold(entries)) is None:
        raise HTTPException(404, f"There is no incident {number}.")
    crumbs = [*tracks.saved(desk.shelf, number, incident.opened, incident.closed or now), *unsaved]
    return record_of(incident, entries, crumbs, desk.world, now)


async def _report(
    node: ThisNode,
    _: Dispatcher,
    first: date | None = None,
    last: date | None = None,
    code: Annotated[int | None, Query(ge=2, le=3)] = None,
    source: Source = "all",
) -> Report:
    desk, scope = node.desk, Scope(first=first, last=last, code=code, source=source)
    async with node.service(Reporting).turn:
        return await asyncio.to_thread(stored_report, node.center, desk.history, desk.shelf, scope, desk.now())


Made = Annotated[Report, Depends(_report)]


@router.get("/report", summary="Response times, workload, air time and compliance", responses=answers(Report))
async def report(made: Made) -> Json:
    """Listings are cut to 200 rows, and `more` says how many are left."""
    tables = [
        replace(table, rows=table.rows[:LISTED], more=max(0, len(table.rows) - LISTED)) if table.listing else table
        for table in made.tables
    ]
    return Json(replace(made, tables=tables))


@router.get("/report/latest", summary="When the last calls came in", responses=answers(Latest))
async def latest(node: ThisNode, _: Dispatcher) -> Json:
    newest = await asyncio.to_thread(node.desk.history.search, Search(limit=1))
    return Json(Latest(newest[0].opened if newest else None, await asyncio.to_thread(imported.latest, node.desk.shelf)))


@router.get("/report.{form}", summary="The whole report as a file", response_class=Response)
async def report_file(
    form: Literal["csv", "xlsx"], made: Made, table: Annotated[str, Query(max_length=40)] = ""
) -> Response:
    """`table` takes one table, by its id."""
    write, media_type = (sheets.as_csv, "text/csv") if form == "csv" else (sheets.as_workbook, WORKBOOK)
    content = await asyncio.to_thread(write, made, sheets.chosen(made, table))
    name = f"{table or 'report'}.{form}"
    return Response(content, media_type=media_type, headers={"Content-Disposition": f'attachment; filename="{name}"'})
