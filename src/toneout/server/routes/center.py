"""What the center is made of, and looking places up."""

from typing import Annotated

from fastapi import APIRouter
from msgspec import Struct
from pydantic import BaseModel, Field

from toneout.center.model import RunCard, Station, Unit
from toneout.center.needs import needs_text
from toneout.center.settings import Channels
from toneout.core.atlas import Match
from toneout.core.grammar import VERBS
from toneout.server import limits
from toneout.server.access import Anyone, Crew, Dispatcher
from toneout.server.node import Mark, ThisNode
from toneout.server.responses import Json, answers
from toneout.sizeup import CHECKLISTS

router = APIRouter(prefix="/api", tags=["Center"])

SUGGESTIONS = 8


class NatureRow(Struct):
    code: str
    name: str
    kind: str
    needs: str


class VerbRow(Struct):
    name: str
    usage: str
    help: str


class CenterView(Struct, kw_only=True):
    name: str
    timezone: str
    mark: Mark
    hint: str
    units: list[Unit]
    stations: list[Station]
    natures: list[NatureRow]
    hospitals: list[str]
    verbs: list[VerbRow]
    aliases: dict[str, str]
    channels: Channels
    checklists: dict[str, tuple[str, ...]]
    position_fresh: float


class Typed(BaseModel):
    text: Annotated[str, Field(max_length=limits.LOCATION, examples=["400 block of grove"])]


def _natures(cards: tuple[RunCard, ...]) -> list[NatureRow]:
    """One row for each nature, with its plainest run card."""
    plainest: dict[str, RunCard] = {}
    for card in sorted(cards, key=lambda card: (card.alarm, bool(card.zone), card.level is not None)):
        plainest.setdefault(card.nature, card)
    ordered = (plainest[nature] for nature in dict.fromkeys(card.nature for card in cards))
    return [NatureRow(card.nature, card.name, card.kind, needs_text(card.needs)) for card in ordered]


@router.get("/center", summary="The roster, natures, verbs and channels", responses=answers(CenterView))
async def center(node: ThisNode, _: Anyone) -> Json:
    center, settings = node.center, node.center.settings
    return Json(
        CenterView(
            name=settings.name,
            timezone=settings.timezone,
            mark=node.mark,
            hint=node.hint,
            units=list(center.units.values()),
            stations=list(center.stations.values()),
            natures=_natures(center.run_cards),
            hospitals=[place.name for place in center.places if place.kind == "hospital" and place.name],
            verbs=[VerbRow(verb.name, verb.usage, verb.help) for verb in VERBS],
            aliases=settings.aliases,
            channels=settings.channels,
            checklists={kind: tuple(keys) for kind, keys in CHECKLISTS.items()},
            position_fresh=settings.timers.position_fresh,
        )
    )


@router.post("/locate", summary="Find a location", responses=answers(Match))
async def locate(body: Typed, node: ThisNode, _: Dispatcher) -> Json:
    """A POST, so that an address never stands in a URL for a proxy to log."""
    return Json(node.desk.world.atlas.locate(body.text))


@router.post("/suggest", summary="Complete a location", responses=answers(list[str]))
async def suggest(body: Typed, node: ThisNode, _: Crew) -> Json:
    return Json(node.desk.world.atlas.suggest(body.text, SUGGESTIONS))
