"""Fitting a log's calls to a center, so that each can be typed as a line."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from msgspec import Struct
from msgspec.structs import replace

from toneout.center.calllog import Run
from toneout.center.model import Center, Need, Resource, RunCard, Unit
from toneout.core.atlas import Match
from toneout.core.world import World
from toneout.geo.atlas import StreetAtlas
from toneout.opening import street_atlas
from toneout.records.calls import Roster, by_call

GUEST = "outside"  # the type of a unit that is not on the roster, which no run card asks for
AS_SENT = "/SENT"  # after a nature's code: the same nature, leaving it to the log to say what it needs
USUAL_STAY = 900  # seconds, for a unit that the log never clears


class Sent(Struct, frozen=True, kw_only=True):
    unit: Unit
    run: Run
    dispatched: float
    cleared: float


class LoggedCall(Struct, frozen=True, kw_only=True):
    id: str
    code: str  # of its run card
    location: str  # as a line takes it
    nature: str
    address: str
    own_card: bool  # the center has a run card for its nature
    sent: tuple[Sent, ...]  # in the order sent

    @property
    def at(self) -> float:
        return self.sent[0].dispatched


class Cast(Struct, frozen=True, kw_only=True):
    world: World
    calls: list[LoggedCall]
    unusable: int  # rows with no unit, no dispatch time or no location


class _Atlas(StreetAtlas):
    """Made ready for thousands of calls: each address is located once, and the stations' times are worked out ahead."""

    def __init__(self, world: World) -> None:
        atlas = street_atlas(world)
        super().__init__(atlas.built, atlas.router, world.center)
        self.router.prepare([station.point for station in world.center.stations.values() if station.point])
        self._located = lru_cache(20_000)(self.locator.locate)

    def locate(self, text: str) -> Match:
        return self._located(text)


def cast(world: World, runs: Sequence[Run]) -> Cast:
    """Units and natures that the center lacks are added to it, for the replay alone."""
    center, roster = world.center, Roster(world.center)
    usable = [run for run in runs if run.unit and run.dispatched is not None and (run.address or run.point)]
    units = {name: roster.unit(name) or _guest(name) for name in sorted({run.unit.upper() for run in usable})}
    logged = [sorted((_sent(run, units[run.unit.upper()]) for run in rows), key=_when) for rows in by_call(usable)]
    cards = _made_up_cards(center, [sent for sent in logged if not roster.card(sent[0].run.nature)])
    calls = []
    for sent in logged:
        run = sent[0].run
        own = roster.card(run.nature)
        calls.append(
            LoggedCall(
                id=run.call,
                code=(own or cards[run.nature]).nature,
                location=_location(run),
                nature=run.nature,
                address=run.address,
                own_card=bool(own),
                sent=tuple(sent),
            )
        )
    real = (*center.run_cards, *cards.values())
    policy = replace(center.settings.policy, run_numbers="issued")  # the log has none to type
    center = replace(
        center,
        units={**center.units, **{unit.id: unit for unit in units.values()}},
        run_cards=(*real, *(replace(card, nature=card.nature + AS_SENT, needs=()) for card in real)),
        settings=replace(center.settings, policy=policy),
    )
    calls.sort(key=lambda call: call.at)
    return Cast(world=replace(world, center=center, atlas=_Atlas(world)), calls=calls, unusable=len(runs) - len(usable))


def _when(sent: Sent) -> float:
    return sent.dispatched


def _guest(name: str) -> Unit:
    return Unit(id=re.sub(r"[\s;,]+", "-", name)[:40], name=name, type=GUEST, mdc=True)


def _sent(run: Run, unit: Unit) -> Sent:
    dispatched = run.dispatched or 0
    last = max(time or 0 for time in (dispatched, run.responding, run.onscene, run.transporting, run.hospital))
    cleared = last + USUAL_STAY if run.cleared is None else max(run.cleared, dispatched + 1)
    return Sent(unit=unit, run=run, dispatched=dispatched, cleared=cleared)


def _location(run: Run) -> str:
    address = re.sub(r"[;@]", " ", run.address)[:200].strip()
    if not run.point:
        return address
    point = f"{run.point.lat:.6f},{run.point.lon:.6f}"
    return f"{address} @ {point}" if address else point


def _made_up_cards(center: Center, calls: Iterable[list[Sent]]) -> dict[str, RunCard]:
    """A nature without a run card takes what the log most often sent to it."""
    sent: dict[str, Counter[tuple[str, ...]]] = {}
    for call in calls:
        types = tuple(sorted(each.unit.type for each in call if each.unit.type != GUEST))
        sent.setdefault(call[0].run.nature, Counter()).update([types] if types else [])
    commonest = Counter(unit.type for unit in center.units.values()).most_common(1)
    return {
        nature: RunCard(
            nature=f"LOGGED{number}",
            name=nature or "Call",
            kind="other",
            code=3,
            needs=tuple(
                Need(options=(Resource(type=kind),))
                for kind in (counts.most_common(1)[0][0] if counts else [kind for kind, _ in commonest])
            ),
        )
        for number, (nature, counts) in enumerate(sent.items(), 1)
    }
