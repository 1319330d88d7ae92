"""Keeping each call's recommendation current, and offering a freed unit to the call that waits most urgently."""

from msgspec.structs import replace

from toneout.center.model import Unit
from toneout.core import events as e
from toneout.core.cards import counted
from toneout.core.draft import Draft
from toneout.core.incident import Incident
from toneout.core.position import whereabouts
from toneout.core.recommend import Places, available, recommend
from toneout.core.requests import refresh_card
from toneout.policy import dispatch_format

# In a surge one command refreshes only the most urgent of the other calls, and a timer brings on the rest.
AT_A_TIME = 5
_CATCH_UP = 0.25
_CENTER_WIDE = (e.RoadClosed, e.RoadOpened, e.LevelSet, e.ActivitySet)


def store_recommendation(draft: Draft, incident: Incident, places: Places | None = None) -> None:
    made = recommend(draft.board, draft.world, incident, draft.now, places)
    going = [draft.center.units[choice.unit].name for choice in made.choices]
    if not incident.voiced:
        going = [*(stay.unit.name for stay in incident.active), *going]
    if going:
        made = replace(made, script=dispatch_format.script(draft.settings, incident, going, draft.board.high_activity))
    if made != draft[incident.number].recommendation:
        draft.emit(e.Recommended(incident=incident.number, recommendation=made))


def refresh_recommendations(draft: Draft, everything: bool) -> None:
    everything = everything or any(isinstance(event, _CENTER_WIDE) for event in draft.events)
    if everything:
        for incident in [each for each in draft.board.incidents.values() if not each.voiced]:
            refresh_card(draft, incident)
    changed = [
        draft[number]
        for number in draft.touched
        if number in draft.board.incidents and _basis(draft.before.incidents.get(number)) != _basis(draft[number])
    ]
    places: Places = {}
    for incident in changed:
        store_recommendation(draft, incident, places)
        _offer(draft, incident, claimed=None)
    if everything or any(map(_moves_units, draft.events)):
        _refresh_others(draft, {incident.number for incident in changed}, everything, places)


def _basis(incident: Incident | None) -> object:
    """What a recommendation and its script are made from."""
    return incident and (
        (incident.site, incident.nature, incident.requested, incident.enough, incident.field_report, counted(incident)),
        (incident.voiced, incident.remark, incident.agencies, incident.code, len(incident.assignments)),
    )


def _moves_units(event: e.Event) -> bool:
    if isinstance(event, e.StatusChanged):
        return event.status in ("available", "out")
    if isinstance(event, e.TimerEnded):
        return event.timer.kind == "recommend"
    return isinstance(event, e.UnitAssigned | e.Positioned | e.Posted)


def _refresh_others(draft: Draft, done: set[int], everything: bool, places: Places) -> None:
    wanting = [
        incident
        for incident in draft.board.incidents.values()
        if incident.number not in done and (incident.recommendation.choices or incident.recommendation.short)
    ]
    if not wanting:
        return
    free = {unit.id: unit for unit in available(draft.board, draft.world)}
    was_free = {unit.id for unit in available(draft.before, draft.world)}
    moved = {event.unit for event in draft.events if isinstance(event, e.Positioned | e.Posted)}
    newly = [unit for unit in free.values() if unit.id in moved or unit.id not in was_free]

    def wrong(incident: Incident) -> bool:
        return any(choice.unit not in free for choice in incident.recommendation.choices)

    stale = [
        each for each in wanting if everything or wrong(each) or any(_may_improve(draft, each, unit) for unit in newly)
    ]
    stale.sort(
        key=lambda each: (
            not each.recommendation.short and each.voiced,
            each.nature.priority,
            bool(each.active),
            each.opened,
        )
    )
    now = stale if everything else stale[:AT_A_TIME]
    claimed: set[str] = set()
    for incident in now:
        store_recommendation(draft, incident, places)
        _offer(draft, incident, claimed)
    left = next((each for each in stale[len(now) :] if wrong(each)), None)
    if left and not any(timer.kind == "recommend" for timer in draft.board.timers):
        draft.start_timer("recommend", left.number, draft.now + _CATCH_UP)


def _may_improve(draft: Draft, incident: Incident, unit: Unit) -> bool:
    """For a call already under way, a unit far beyond those on offer is not worth a search."""
    offer, scene = incident.recommendation, incident.location.point
    needs = {str(need) for need in (*incident.nature.needs, *incident.requested) if need.met_by(unit)}
    rivals = [choice for choice in offer.choices if choice.need in needs]
    if not rivals:
        return not needs.isdisjoint(offer.short)
    where = whereabouts(draft.board, draft.world, unit, draft.now).point
    if not (incident.voiced and scene and where) or offer.short or incident.site.zone.station_order:
        return True
    reach = max(scene.meters_to(rival.origin or where) for rival in rivals) * 1.5 + 1000
    return scene.meters_to(where) <= reach or any(rival.unit == unit.id for rival in rivals)


def _offer(draft: Draft, old: Incident, claimed: set[str] | None) -> None:
    """`claimed` holds the freed units already offered to more urgent calls; with None, nothing new is offered."""
    incident, prompts = draft[old.number], draft.prompts("unit-free", old.number)
    choices = incident.recommendation.choices
    freed = {choice.unit for choice in choices} - {choice.unit for choice in old.recommendation.choices}
    helped = (
        claimed is not None and len(incident.recommendation.short) < len(old.recommendation.short) and freed - claimed
    )
    if not choices:
        draft.shut(prompts, "moot")
    elif prompts or helped:
        text = f"A unit has come free for {incident.nature.name} at {incident.location.label}."
        draft.prompt("unit-free", incident.number, text, actions=[dispatch_format.send(incident)])
        if claimed is not None:
            claimed.update(freed)
