"""How each event changes the board. Replaying the journal is nothing but this."""

from collections.abc import Callable
from typing import Any, TypeVar

from msgspec.structs import replace

from toneout.core import events as e
from toneout.core.board import KEPT, Board
from toneout.core.incident import Assignment, Incident, Recommendation, Status
from toneout.core.traffic import FINAL

E = TypeVar("E", bound=e.BaseEvent)
_ON_BOARD: dict[type, Callable[[Board, Any, float], None]] = {}
_ON_INCIDENT: dict[type, Callable[[Incident, Any, float], Incident]] = {}


def apply(board: Board, event: e.Event, at: float) -> None:
    """Change `board`, which must be a fork that nobody else holds yet."""
    if (change := _ON_INCIDENT.get(type(event))) and (incident := board.incident(event.incident)):
        shelf = board.incidents if incident.number in board.incidents else board.closed
        shelf[incident.number] = change(incident, event, at)
    if effect := _ON_BOARD.get(type(event)):
        effect(board, event, at)


def _on_board(kind: type[E]) -> Callable[[Callable[[Board, E, float], None]], None]:
    return lambda effect: _ON_BOARD.__setitem__(kind, effect)


def _on_incident(kind: type[E]) -> Callable[[Callable[[Incident, E, float], Incident]], None]:
    return lambda change: _ON_INCIDENT.__setitem__(kind, change)


def _sets(kind: type[E], values: Callable[[E], dict[str, object]]) -> None:
    _ON_INCIDENT[kind] = lambda incident, event, _: replace(incident, **values(event))


def _with_stay(incident: Incident, unit: str, change: Callable[[Assignment], Assignment]) -> Incident:
    stay = incident.assignment(unit)
    return replace(incident, assignments=tuple(change(each) if each is stay else each for each in incident.assignments))


def _with_remarks(incident: Incident, numbers: tuple[int, ...], **changes: bool) -> Incident:
    remarks = (replace(each, **changes) if each.number in numbers else each for each in incident.remarks)
    return replace(incident, remarks=tuple(remarks))


def _set_unit(board: Board, unit: str, **changes: object) -> None:
    board.units[unit] = replace(board.unit(unit), **changes)


def _hazards_filed(incident: Incident, event: e.HazardsFiled, _: float) -> Incident:
    return replace(incident, site=incident.site.with_hazards((*incident.location.hazards, *event.hazards)))


_ON_INCIDENT[e.HazardsFiled] = _hazards_filed
_sets(e.HandedOver, lambda event: {"origin": event.origin})
_sets(e.Relocated, lambda event: {"site": event.site})
_sets(e.Recommended, lambda event: {"recommendation": event.recommendation})
_sets(e.ResourcesRequested, lambda event: {"requested": event.requested})
_sets(e.FieldReported, lambda event: {"field_report": event.report})
_sets(e.Dispatched, lambda _: {"voiced": True, "recommendation": Recommendation()})
_sets(e.BalanceCancelled, lambda _: {"enough": True, "requested": ()})
_sets(e.InfoReleased, lambda _: {"released": True})
_sets(e.CommandEstablished, lambda event: {"commander": event.unit, "command_name": event.name})
_sets(e.Flagged, lambda _: {"flagged": True, "reported": False})
_sets(e.EmergencyDeclared, lambda event: {"emergency": event.unit})
_sets(e.EmergencyEnded, lambda _: {"emergency": ""})


@_on_board(e.IncidentOpened)
def _opened(board: Board, event: e.IncidentOpened, at: float) -> None:
    board.last_incident = max(board.last_incident, event.incident)
    board.incidents[event.incident] = Incident(
        number=event.incident, opened=at, nature=event.nature, site=event.site, code=event.code, remark=event.remark
    )


@_on_board(e.IncidentClosed)
def _closed(board: Board, event: e.IncidentClosed, at: float) -> None:
    if incident := board.incidents.pop(event.incident, None):
        closed = replace(incident, closed=at, disposition=event.disposition, merged_into=event.merged_into)
        board.closed[event.incident] = closed
    for old in list(board.closed.values())[:-KEPT]:
        if not any(stay.status == "cancelled" for stay in old.assignments):
            del board.closed[old.number]


@_on_board(e.IncidentReopened)
def _reopened(board: Board, event: e.IncidentReopened, at: float) -> None:
    if incident := board.closed.pop(event.incident, None):
        board.incidents[event.incident] = replace(incident, closed=None, disposition="", merged_into=None)


@_on_incident(e.NatureChanged)
def _nature_changed(incident: Incident, event: e.NatureChanged, at: float) -> Incident:
    if event.nature.code != incident.nature.code or event.nature.alarm > incident.nature.alarm:
        incident = replace(incident, enough=False)
    if event.nature.code != incident.nature.code:  # "not needed" was said of another kind of call
        incident = replace(incident, assignments=tuple(replace(s, stood_down=False) for s in incident.assignments))
    return replace(
        incident, nature=event.nature, reported=incident.reported and event.nature.kind == incident.nature.kind
    )


@_on_incident(e.RemarkAdded)
def _remark_added(incident: Incident, event: e.RemarkAdded, at: float) -> Incident:
    return replace(incident, remarks=(*incident.remarks, event.remark))


@_on_incident(e.RemarkStruck)
def _remark_struck(incident: Incident, event: e.RemarkStruck, at: float) -> Incident:
    if any(each.number == event.number and each.text == incident.remark for each in incident.remarks):
        incident = replace(incident, remark="")
    return _with_remarks(incident, (event.number,), struck=True)


@_on_incident(e.AgencyResponding)
def _agency(incident: Incident, event: e.AgencyResponding, at: float) -> Incident:
    others = (agency for agency in incident.agencies if agency.name.casefold() != event.agency.name.casefold())
    return replace(incident, agencies=(*others, event.agency))


@_on_incident(e.UnitAssigned)
def _joined(incident: Incident, event: e.UnitAssigned, at: float) -> Incident:
    earlier = incident.assignment(event.unit.id)
    stay = Assignment(
        unit=event.unit,
        how=event.how,
        code=event.code,
        status="dispatched",
        times={"dispatched": at},
        run=earlier.run if earlier else "",
    )
    return replace(incident, assignments=(*incident.assignments, stay))


@_on_board(e.UnitAssigned)
def _assigned(board: Board, event: e.UnitAssigned, at: float) -> None:
    _set_unit(board, event.unit.id, status="dispatched", incident=event.incident, code=event.code, since=at, where="")


@_on_incident(e.StatusChanged)
def _stay_changed(incident: Incident, event: e.StatusChanged, at: float) -> Incident:
    status: Status = "available" if event.status == "out" else event.status

    def change(stay: Assignment) -> Assignment:
        stay = replace(stay, times={**stay.times, status: min(at, stay.times.get(status, at))})
        if event.where and status == "transporting":
            stay = replace(stay, destination=event.where)
        if event.late:
            return stay
        if status == "cancelled":  # what was queued for it may now be dropped
            stay = replace(stay, heard=(), stood_down=event.stood_down)
        return replace(stay, status=status)

    if event.unit == incident.commander and status in ("available", "cancelled") and not event.late:
        incident = replace(incident, commander="")
    return _with_stay(incident, event.unit, change)


@_on_board(e.StatusChanged)
def _status_changed(board: Board, event: e.StatusChanged, at: float) -> None:
    if event.late:
        return
    where = event.where or (board.unit(event.unit).where if event.status == "hospital" else "")
    _set_unit(board, event.unit, status=event.status, since=at, where=where)
    if event.status in ("available", "out") and event.incident is not None:
        _set_unit(board, event.unit, incident=None, code=None, freed=at)


@_on_incident(e.PlaceTaken)
def _place_taken(incident: Incident, event: e.PlaceTaken, at: float) -> Incident:
    return _with_stay(incident, event.unit, lambda stay: replace(stay, in_place_of=event.of))


@_on_incident(e.CodeChanged)
def _code_ordered(incident: Incident, event: e.CodeChanged, at: float) -> Incident:
    for unit in event.units:
        incident = _with_stay(incident, unit, lambda stay: replace(stay, code=event.code))
    return replace(incident, code=event.code) if event.whole else incident


@_on_board(e.CodeChanged)
def _code_changed(board: Board, event: e.CodeChanged, at: float) -> None:
    for unit in event.units:
        _set_unit(board, unit, code=event.code)


@_on_incident(e.RunNumbered)
def _run_numbered(incident: Incident, event: e.RunNumbered, at: float) -> Incident:
    return _with_stay(incident, event.unit, lambda stay: replace(stay, run=event.run, run_voiced=False))


@_on_board(e.RunNumbered)
def _run_issued(board: Board, event: e.RunNumbered, at: float) -> None:
    if event.issued:
        board.last_run = int(event.run)


@_on_incident(e.InfoVoiced)
def _info_voiced(incident: Incident, event: e.InfoVoiced, at: float) -> Incident:
    for unit in event.units:
        incident = _with_stay(incident, unit, lambda s: replace(s, heard=tuple(sorted({*s.heard, *event.remarks}))))
    for unit in event.runs:
        incident = _with_stay(incident, unit, lambda stay: replace(stay, run_voiced=True))
    return _with_remarks(incident, event.remarks, voiced=True)


@_on_incident(e.ConditionsReported)
def _conditions(incident: Incident, event: e.ConditionsReported, at: float) -> Incident:
    return replace(
        incident, conditions=event.conditions, missing=event.missing, reported=incident.reported or event.voice
    )


@_on_board(e.Positioned)
def _positioned(board: Board, event: e.Positioned, at: float) -> None:
    known = board.unit(event.unit).fix
    if known is None or known.at <= event.fix.at:
        _set_unit(board, event.unit, fix=event.fix)


@_on_board(e.Posted)
def _posted(board: Board, event: e.Posted, at: float) -> None:
    _set_unit(board, event.unit, posted=event.station)


@_on_board(e.LevelSet)
def _level(board: Board, event: e.LevelSet, at: float) -> None:
    board.level = event.level


@_on_board(e.ActivitySet)
def _activity(board: Board, event: e.ActivitySet, at: float) -> None:
    board.high_activity = event.high


@_on_board(e.RoadClosed)
def _road_closed(board: Board, event: e.RoadClosed, at: float) -> None:
    board.last_closure = event.id
    board.closures[event.id] = event.closure


@_on_board(e.RoadOpened)
def _road_opened(board: Board, event: e.RoadOpened, at: float) -> None:
    board.closures.pop(event.id, None)


def _on_air(board: Board, event: e.Queued | e.Reworded | e.AirChanged, at: float) -> None:
    transmission = event.transmission
    board.last_transmission = max(board.last_transmission, transmission.id)
    if transmission.state not in FINAL:
        board.air[transmission.id] = transmission
        return
    board.air.pop(transmission.id, None)
    board.finished[transmission.id] = transmission
    if len(board.finished) > KEPT:
        owed = {prompt.subject for prompt in board.prompts.values() if prompt.kind == "not-aired"}
        for old in list(board.finished)[:-KEPT]:
            if str(old) not in owed:
                del board.finished[old]


def _prompted(board: Board, event: e.PromptOpened | e.PromptChanged, at: float) -> None:
    board.last_prompt = max(board.last_prompt, event.prompt.id)
    board.prompts[event.prompt.id] = event.prompt


_ON_BOARD.update(dict.fromkeys((e.Queued, e.Reworded, e.AirChanged), _on_air))
_ON_BOARD.update(dict.fromkeys((e.PromptOpened, e.PromptChanged), _prompted))


@_on_board(e.PromptClosed)
def _prompt_closed(board: Board, event: e.PromptClosed, at: float) -> None:
    board.prompts.pop(event.id, None)


@_on_board(e.TimerSet)
def _timer_set(board: Board, event: e.TimerSet, at: float) -> None:
    board.timers = (*board.timers, event.timer)


@_on_board(e.TimerEnded)
def _timer_ended(board: Board, event: e.TimerEnded, at: float) -> None:
    board.timers = tuple(timer for timer in board.timers if timer != event.timer)
