"""Changing what a call needs: another run card, a further alarm, or single resources."""

from collections import Counter
from collections.abc import Sequence

from toneout.center.model import Center, Need, Resource
from toneout.core import events as e
from toneout.core.cards import counted, nature_of, seating
from toneout.core.draft import Draft
from toneout.core.incident import Incident

MOST_REQUESTED = 60
_SAME = ({"truck", "ladder", "tower", "quint", "aerial"}, {"water tender", "tender", "tanker"}, {"engine", "pumper"})


def set_card(draft: Draft, incident: Incident, nature: str = "", alarm: int = 0) -> None:
    """Look the run card up again, for the incident's zone and today's wildland level."""
    chosen = nature_of(
        draft.center,
        nature or incident.nature.code,
        draft.board.level,
        incident.site.zone,
        alarm or incident.nature.alarm,
    )
    if chosen != incident.nature:
        draft.emit(e.NatureChanged(incident=incident.number, nature=chosen))


def refresh_card(draft: Draft, incident: Incident) -> None:
    if any(card.nature == incident.nature.code and card.alarm == 1 for card in draft.center.run_cards):
        set_card(draft, incident)


def need_for(center: Center, word: str) -> Need:
    """The center's type for what a crew asked for. A type that it lacks shows as short."""
    types = list(dict.fromkeys(unit.type for unit in center.units.values()))
    alike = next((group for group in _SAME if word in group), {word})
    fitting = [word] if word in types else [each for each in types if each in alike or word in each.split()]
    return Need(options=tuple(Resource(type=each) for each in fitting or [word]))


def add_needs(draft: Draft, incident: Incident, needs: Sequence[Need]) -> None:
    """Units beyond those already assigned. A request repeated before it is filled counts once."""
    seats = seating(incident)
    unfilled = Counter(seats.empty) & Counter(incident.requested)
    new = list((Counter(needs) - unfilled).elements())[: max(0, MOST_REQUESTED - len(incident.requested))]
    if new:
        # Units beyond the run card get seats of their own, or they would be taken as the answer to the request.
        spare = Counter(unit.type for unit in counted(incident)) - Counter(unit.type for unit in seats.seated.values())
        own = (Need(options=(Resource(type=each),)) for each in spare.elements())
        draft.emit(e.ResourcesRequested(incident=incident.number, requested=(*incident.requested, *own, *new)))
