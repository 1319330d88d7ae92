"""The center's own map for the screens: layers, routes, hydrants and coverage."""

import asyncio
import gzip
import io
import threading
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager
from functools import cached_property
from typing import Annotated, Any, Literal

import msgspec
from fastapi import APIRouter, HTTPException, Query, Request
from fastapi.responses import Response

from toneout.center.model import Point
from toneout.core.atlas import Hydrant, Route
from toneout.core.board import Board
from toneout.core.position import whereabouts
from toneout.core.world import World
from toneout.geo import drawing
from toneout.geo.cache import cached, digest
from toneout.geo.coverage import MoveUp, coverage
from toneout.geo.roads.reach import Reach
from toneout.opening import street_atlas
from toneout.server.access import Anyone, Dispatcher
from toneout.server.node import Node, ThisNode
from toneout.server.responses import Json, answers, encode

router = APIRouter(prefix="/api/map", tags=["map"])
Layer = Literal["streets", "zones", "places", "hydrants", "stations"]
GEOJSON = "application/geo+json"


class MapSummary(msgspec.Struct):
    bounds: tuple[float, float, float, float]  # west, south, east, north
    version: str  # changes when any layer does
    attribution: str


class CoverageMap(msgspec.Struct, kw_only=True):
    type: str
    types: list[str]
    target: float
    covered: float
    normal: float
    areas: dict[str, Any]
    moveups: list[MoveUp]


class Drawn:
    """What has been worked out for one version of the center. Its methods block, and are called in threads."""

    def __init__(self, world: World) -> None:
        self.atlas, self.center = street_atlas(world), world.center
        self._layers: dict[str, bytes] = {}
        self._drawing, self._covering = threading.Lock(), threading.Lock()

    @cached_property
    def version(self) -> str:
        return digest((self.atlas.built.key, list(self.center.stations.values()), self.center.places))

    def layer(self, name: str) -> bytes:
        """Gzipped."""

        def draw() -> bytes:
            return _gzipped(drawing.collection(drawing.LAYERS[name](self.atlas, self.center)))

        with self._drawing:
            if name not in self._layers:
                slow = name == "streets"
                self._layers[name] = cached(digest((self.atlas.built.key, name)), bytes, draw) if slow else draw()
            return self._layers[name]

    @cached_property
    def _reach(self) -> Reach:
        return Reach(self.atlas.router, max(900, 2 * self.center.settings.map.coverage_seconds))

    def coverage(self, board: Board, world: World, unit_type: str, types: list[str], now: float) -> bytes:
        with self._covering:
            found = coverage(self._reach, board, world, unit_type, now)
        squares = drawing.squares(self.atlas.router.network.plane, self._reach, found.seconds)
        answer = CoverageMap(
            type=unit_type,
            types=types,
            target=self.center.settings.map.coverage_seconds,
            covered=round(found.covered, 4),
            normal=round(found.normal, 4),
            areas={"type": "FeatureCollection", "features": list(squares)},
            moveups=found.moveups,
        )
        return _gzipped([encode(answer)])


def _drawn(node: Node) -> Drawn:
    world, drawn = node.desk.world, node.services.get(Drawn)
    if drawn is None or drawn.atlas is not world.atlas or drawn.center is not world.center:
        node.provide(Drawn(world))
    return node.service(Drawn)


def _gzipped(pieces: Iterable[bytes]) -> bytes:
    packed = io.BytesIO()
    with gzip.GzipFile(fileobj=packed, mode="wb", compresslevel=5, mtime=0) as file:
        file.writelines(pieces)
    return packed.getvalue()


async def _send(request: Request, packed: bytes, media_type: str, headers: dict[str, str]) -> Response:
    headers = headers | {"Vary": "Accept-Encoding"}
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(packed, headers=headers | {"Content-Encoding": "gzip"}, media_type=media_type)
    return Response(await asyncio.to_thread(gzip.decompress, packed), headers=headers, media_type=media_type)


@asynccontextmanager
async def run(node: Node) -> AsyncIterator[None]:
    stations = [station.point for station in node.center.stations.values() if station.point]
    await asyncio.to_thread(_drawn(node).atlas.router.prepare, stations)
    yield


@router.get("", responses=answers(MapSummary))
async def map_summary(node: ThisNode, _: Anyone) -> Json:
    """The extent of the streets, and whom to credit for them."""
    drawn = _drawn(node)
    return Json(MapSummary(drawn.atlas.bounds, drawn.version, drawn.atlas.built.attribution))


@router.get("/route/{unit:path}", responses=answers(Route | None))
async def unit_route(node: ThisNode, caller: Anyone, unit: str) -> Json:
    """From where a unit is to its incident, around closures. Null without a located incident or a way there."""
    board, world = node.desk.board, node.desk.world
    found = next((each for each in world.center.units.values() if each.id.casefold() == unit.casefold()), None)
    if found is None:
        raise HTTPException(404, "There is no such unit.")
    state = board.unit(found.id)
    own = caller.unit.casefold() == found.id.casefold() or (
        caller.station and caller.station in (found.station, state.posted)
    )
    if not (caller.dispatching or own):
        raise HTTPException(403, "A unit or a station sees only its own routes.")
    incident, origin = board.incident(state.incident), whereabouts(board, world, found, node.desk.now()).point
    if incident is None or incident.location.point is None or origin is None:
        return Json(None)
    closures = tuple(board.closures.values())
    return Json(await asyncio.to_thread(world.atlas.route, origin, incident.location.point, closures))


@router.get("/hydrants/near", responses=answers(list[Hydrant]))
async def nearest_hydrants(
    node: ThisNode,
    _: Anyone,
    lat: Annotated[float, Query(ge=-90, le=90)],
    lon: Annotated[float, Query(ge=-180, le=180)],
    count: Annotated[int, Query(ge=1, le=50)] = 3,
) -> Json:
    """Those within a kilometer in a straight line, nearest first."""
    return Json(node.desk.world.atlas.hydrants_near(Point(lat, lon), count))


@router.get("/coverage", responses=answers(CoverageMap))
async def coverage_map(
    request: Request, node: ThisNode, _: Dispatcher, unit_type: Annotated[str, Query(alias="type")] = ""
) -> Response:
    """Travel time from the nearest available unit of a type (engines by default), and the move-ups that would help."""
    types = list(dict.fromkeys(unit.type for unit in node.center.units.values()))
    wanted = unit_type.lower() or ("engine" if "engine" in types else types[0])
    if wanted not in types:
        raise HTTPException(404, f"No unit is of that type. The types are: {', '.join(types)}.")
    desk = node.desk
    packed = await asyncio.to_thread(_drawn(node).coverage, desk.board, desk.world, wanted, types, desk.now())
    return await _send(request, packed, "application/json", {})


@router.get(
    "/{layer}",
    response_class=Response,
    responses={200: {"content": {GEOJSON: {}}}, 304: {"description": "Unchanged."}},
)
async def map_layer(request: Request, node: ThisNode, _: Anyone, layer: Layer) -> Response:
    """A layer as GeoJSON, with an ETag."""
    drawn = _drawn(node)
    version = drawn.version if layer in ("places", "stations") else drawn.atlas.built.key
    headers = {"ETag": f'W/"{version}"', "Cache-Control": "private, no-cache"}
    if version in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    return await _send(request, await asyncio.to_thread(drawn.layer, layer), GEOJSON, headers)
