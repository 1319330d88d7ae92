"""What a free crew does unasked, under policy 10: it takes a call that it is closer to, or comes upon one."""

from toneout.center.model import Kind, Point
from toneout.core.incident import Assignment, Incident
from toneout.core.inputs import Command
from toneout.core.position import whereabouts
from toneout.core.recommend import available
from toneout.practice.crew import Crew

WINDOW = 4.0  # seconds in which a crew makes up its mind
MARGIN = 30.0  # seconds by road that make it worth speaking up
QUIET = 2  # with more open calls than this, the dispatcher has enough to do
CHANCE = 0.15  # that a crew comes upon something on its way home
EVENTS: tuple[tuple[Kind, str], ...] = (
    ("traffic", "more code 3; tone; came upon a two-car collision"),
    ("traffic", "solo; no tone; a minor collision, checking for injuries"),
    ("medical", "more code 3; tone; flagged down for a person who has collapsed"),
    ("other", "solo; no tone; flagged down by a resident who needs a hand"),
    ("fire", "solo; tone; a small fire at the curb"),
)


def self_dispatch(crew: Crew) -> Command | None:
    """It thinks it over once: on hearing the dispatch, or on coming free."""
    for incident in crew.board.incidents.values():
        if not incident.assignments or not (scene := incident.location.point):
            continue
        heard = max(incident.assignments[0].times["dispatched"] + 12, (crew.state.freed or 0) + 4)
        if 0 <= crew.now - heard < WINDOW and _may_join(crew, incident) and (mode := _mode(crew, incident, scene)):
            return crew.presses(f"attach {crew.id} {incident.number} {mode}")
    return None


def _may_join(crew: Crew, incident: Incident) -> bool:
    """Not where the dispatcher has swapped it out or taken it off, nor where enough units are coming."""
    unwanted = incident.enough or incident.assignment(crew.id) or (incident.number, crew.id) in crew.swapped_out
    joined = any(stay.how == "attached" for stay in incident.assignments)
    return not (unwanted or joined) and crew.unit in available(crew.board, crew.world)


def _mode(crew: Crew, incident: Incident, scene: Point) -> str | None:
    coming = [stay for stay in incident.active if stay.status in ("dispatched", "responding")]
    extra = crew.unit.type == "qrv" and incident.nature.kind in ("medical", "traffic")
    rivals = coming if extra else [stay for stay in coming if _can_replace(crew, incident, stay)]
    units = (crew.unit, *(stay.unit for stay in rivals))
    points = [point for unit in units if (point := whereabouts(crew.board, crew.world, unit, crew.now).point)]
    if not rivals or len(points) < len(units):
        return None
    ours, *theirs = crew.world.atlas.travel_seconds(points, scene, tuple(crew.board.closures.values()))
    for stay, point, seconds in zip(rivals, points[1:], theirs, strict=True):
        if ours is None or seconds is None:
            continue
        if ours + MARGIN < seconds and crew.happens(incident, "speaks up", 0.8):
            return "extra" if extra else f"for {stay.unit.id}"
        looks_closer = points[0].meters_to(scene) < point.meters_to(scene) * 1.15
        if not extra and ours > seconds and looks_closer and crew.happens(incident, "misjudges", 0.3):
            return f"for {stay.unit.id}"  # AVL will disagree (10.4)
    return None


def _can_replace(crew: Crew, incident: Incident, stay: Assignment) -> bool:
    seats = (need for need in incident.nature.needs if need.met_by(stay.unit))
    return stay.unit.type == crew.unit.type and all(need.met_by(crew.unit) for need in seats)


def come_upon(crew: Crew) -> Command | None:
    """Halfway home from a call."""
    drive, board = crew.fleet.drive(crew.id), crew.board
    if drive is None or not 0 <= crew.now - (drive.began + drive.ends) / 2 < WINDOW or len(board.incidents) > QUIET:
        return None
    last = board.incident(board.last_incident)
    if last is None or last.field_report or not crew.happens(last, "comes upon something", CHANCE):
        return None
    kind, words = crew.dice(last, crew.id, "event").choice(EVENTS)
    cards = [card for card in crew.world.center.run_cards if card.kind == kind and card.alarm == 1]
    there = crew.world.atlas.describe(drive.at(crew.now).point)
    corner = f"{there.street} and {there.cross}"
    fit = crew.unit.type == "engine" or (crew.unit.type in ("truck", "squad") and kind != "fire")
    if not (cards and fit and crew.unit in available(board, crew.world) and crew.world.atlas.locate(corner).sure):
        return None
    return crew.says(f"field {crew.id} onscene {cards[0].nature} {corner}; {words}")
