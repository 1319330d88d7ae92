"""Heartland D-4, Dispatch Format."""

from collections.abc import Sequence

from toneout.center.settings import Settings
from toneout.center.settings.wording import Field, fill
from toneout.core import air
from toneout.core import events as e
from toneout.core.assigning import senior
from toneout.core.board import Board
from toneout.core.cards import seating
from toneout.core.draft import Draft
from toneout.core.incident import Agency, Assignment, Incident
from toneout.core.traffic import Action, Tones, Transmission, Urgency
from toneout.policy.naming import clause, ids, landmark, names, nature_words, place, stays_of
from toneout.words import channel_words, listed, run_map_words

_WHERE: tuple[Field, ...] = ("address", "landmark", "cross", "map", "channels")
_FOR_MDC: tuple[Field, ...] = ("aid", "nature", "code", *_WHERE, "remark", "agencies")


def script(settings: Settings, incident: Incident, unit_names: Sequence[str], short: bool) -> str:
    """D-4.format. An empty field drops out with its lead-in."""
    order = list(settings.wording.short_format if short else settings.wording.format)
    if settings.wording.landmark_first and "landmark" in order:
        order.remove("landmark")
        order.insert(order.index("address"), "landmark")
    text = _phrases(settings, order, {**_fields(settings, incident), "units": listed(unit_names)})
    return text[:1].upper() + text[1:] + ("" if text.endswith("?") else ".")


def _phrases(settings: Settings, order: Sequence[Field], fields: dict[Field, str]) -> str:
    return ", ".join(fill(getattr(settings.wording, key), **{key: fields[key]}) for key in order if fields[key])


def _fields(settings: Settings, incident: Incident) -> dict[Field, str]:
    location, zone = incident.location, incident.site.zone
    channels = (each for each in (zone.control, zone.tactical) if each and each != settings.channels.dispatch)
    return {
        "aid": zone.aid_to,
        "area": zone.area,
        "nature": nature_words(settings.wording, incident.nature),
        "code": str(incident.code),
        "address": location.spoken,
        "landmark": landmark(location),
        "cross": location.cross,
        "map": ", ".join(run_map_words(each) for each in (zone.run_map, zone.supplemental_map) if each),
        "channels": ", ".join(map(channel_words, dict.fromkeys(channels))),
        "remark": clause(incident.remark),
        "agencies": listed(map(_agency_words, incident.agencies)),
    }


def _agency_words(agency: Agency) -> str:
    return f"{agency.name} responding" + (f" Code {agency.code}" if agency.code else "")


def to_screens(draft: Draft, incident: Incident, stays: Sequence[Assignment], heading: str) -> None:
    """The call as an MDC shows it, with the address in figures."""
    location = incident.location
    address = location.label + (" (unverified)" if location.point is None else "")
    for stay in stays:
        fields: dict[Field, str] = {**_fields(draft.settings, incident), "address": address, "code": str(stay.code)}
        text = f"{heading} {incident.number}: {_phrases(draft.settings, _FOR_MDC, fields)}"
        draft.to_mdcs(incident.number, [stay.unit], text, "D-4.format")


def voice(draft: Draft, number: int, added: Sequence[str]) -> None:
    """D-4.units and D-4.once: the first dispatch names every unit, and a later one only those added."""
    incident = draft[number]
    stays = stays_of(incident, added) if incident.voiced else incident.active
    report = None if incident.voiced else incident.field_report
    tones: Tones | None = None if report and report.tone is False else "dispatch"
    draft.emit(e.Dispatched(incident=number, units=ids(stays)))
    if tones is None and draft.settings.policy.no_tone == "silent":
        return
    for queued in air.waiting(draft, number, "dispatch"):
        if queued.tones == tones and queued.state != "script":  # a script may be half read
            air.reword(draft, queued, units=tuple(dict.fromkeys((*queued.units, *ids(stays)))))
            return
    air.transmit(
        draft,
        number,
        script(draft.settings, incident, [stay.unit.name for stay in stays], draft.board.high_activity),
        "D-4.once" if incident.voiced else "D-4.format",
        "dispatch",
        channel=draft.settings.channels.dispatch,
        tones=tones,
        urgency=Urgency.DISPATCH if incident.code == 3 else Urgency.LOW_DISPATCH,
        units=ids(stays),
    )
    if not incident.voiced and not _names_agencies(draft):
        for agency in incident.agencies:
            draft.remark(number, _agency_words(agency), "law")


def _names_agencies(draft: Draft) -> bool:
    return "agencies" in (draft.wording.short_format if draft.board.high_activity else draft.wording.format)


def other_agency(draft: Draft, incident: Incident, agency: Agency) -> None:
    """D-4.others: in the dispatch if it is yet to go, else as supplemental information."""
    draft.emit(e.AgencyResponding(incident=incident.number, agency=agency))
    if agency not in incident.agencies:
        draft.remark(incident.number, _agency_words(agency), "law" if incident.voiced else "system")


def review(draft: Draft, before: Incident | None, incident: Incident) -> None:
    for queued in air.waiting(draft, incident.number, "dispatch"):
        _keep_true(draft, incident, queued)
    old = {(stay.unit.id, stay.times["dispatched"]) for stay in before.active} if before else set()
    joined = [stay for stay in incident.active if (stay.unit.id, stay.times["dispatched"]) not in old]
    to_screens(draft, incident, joined, "Incident")
    if before and incident.closed is None:
        _tell_correction(draft, before, incident, [stay for stay in incident.active if stay not in joined])
        if before.voiced:
            _tell_change(draft, before, incident)


def as_it_stands(draft: Draft, incident: Incident, dispatch: Transmission) -> str:
    """An earlier dispatch's words for the call as it is now; empty once all its units are off the call."""
    still = [stay.unit.name for stay in stays_of(incident, dispatch.units) if stay.active]
    return script(draft.settings, incident, still, draft.board.high_activity) if still else ""


def _keep_true(draft: Draft, incident: Incident, queued: Transmission) -> None:
    if text := as_it_stands(draft, incident, queued):
        units = ids(stay for stay in stays_of(incident, queued.units) if stay.active)
        air.reword(draft, queued, text=text, units=units, priority=incident.nature.priority)
    else:
        air.move(draft, queued, "dropped", "its units are off the call")


def tell_merged(draft: Draft, twin: Incident, kept: Incident) -> None:
    """The twin's units go on to the kept call: by a correction if they have heard a dispatch, else by one."""
    unheard = {unit for queued in air.waiting(draft, twin.number, "dispatch") for unit in queued.units}
    moved = stays_of(kept, ids(twin.active))
    _tell_correction(draft, twin, kept, [stay for stay in moved if stay.unit.id not in unheard])
    if unheard:
        voice(draft, kept.number, [stay.unit.id for stay in moved if stay.unit.id in unheard])
    elif twin.voiced:
        draft.emit(e.Dispatched(incident=kept.number, units=ids(moved)))


def _tell_correction(draft: Draft, before: Incident, incident: Incident, stays: Sequence[Assignment]) -> None:
    """Units sent to one address or nature hear of the new one, on whichever channel they are listening to."""
    moved, changed = before.site.is_elsewhere(incident.site), before.nature.code != incident.nature.code
    if not (moved or changed):
        return
    to_screens(draft, incident, stays, "CORRECTED incident")
    yet_to_hear = {u for t in air.waiting(draft, incident.number, "dispatch") if t.state != "script" for u in t.units}
    told = [stay for stay in stays if stay.went_en_route or stay.unit.id not in yet_to_hear]
    fields, wording, texts = _fields(draft.settings, incident), draft.wording, []
    if (before.location.spoken, before.site.zone) != (incident.location.spoken, incident.site.zone):
        texts.append(
            fill(wording.new_address, place=place(before.location), address=_phrases(draft.settings, _WHERE, fields))
        )
    if changed:
        texts.append(fill(wording.new_nature, place=place(incident.location), nature=fields["nature"]))
    if not (told and texts):
        return
    in_quarters = any(not stay.went_en_route for stay in told)
    for channel in dict.fromkeys([before.control, *[draft.settings.channels.dispatch] * in_quarters]):
        air.transmit(
            draft,
            incident.number,
            " ".join(texts),
            "D-4.address" if moved else "D-4.change",
            "change",
            channel=channel,
            tones="attention",
            urgency=Urgency.PRIORITY if moved else Urgency.SAFETY,
            units=ids(told),
        )


def _settled(board: Board, incident: Incident) -> dict[str, Assignment]:
    """The assignment, less units whose officers have yet to decide (10.4)."""
    prompts = board.prompts.values()
    deciding = {p.subject for p in prompts if p.incident == incident.number and p.kind == "officer-decision"}
    return {stay.unit.id: stay for stay in incident.active if stay.unit.id not in deciding}


def _tell_change(draft: Draft, before: Incident, incident: Incident) -> None:
    """D-4.change and 10.3 in one transmission, so that a chief hears of a change once."""
    old, new = _settled(draft.before, before), _settled(draft.board, incident)
    added = [stay for unit, stay in new.items() if unit not in old]
    gone = [
        stay for stay in stays_of(incident, old) if not stay.active and (stay.status == "cancelled" or not stay.arrived)
    ]
    if not (added or gone):
        return
    swaps = {
        stay.unit.id: original for stay in new.values() for original in gone if stay.in_place_of == original.unit.id
    }
    stayed = [stay for unit, stay in new.items() if unit in old and unit not in swaps]
    self_dispatch = draft.follows("10.3") and bool(swaps or any(stay.how == "attached" for stay in added))
    officers = [
        stay
        for stay in stayed
        if self_dispatch and (stay.unit.id == incident.commander or (stay.unit.type == "chief" and stay.went_en_route))
    ]
    highest = senior(incident, stayed)
    if highest and highest not in officers and highest.unit.id != draft.ordered_by and draft.follows("D-4.change"):
        to = [highest, *officers]
    elif not (to := officers):
        return
    text = fill(
        draft.wording.change,
        to=listed(_title(incident, stay) for stay in to),
        changes=_changes(draft, new, added, gone, swaps),
    )
    air.transmit(draft, incident.number, text, "10.3" if officers else "D-4.change", "change", units=ids(to))


def _title(incident: Incident, stay: Assignment) -> str:
    named = stay.unit.id == incident.commander and incident.command_name
    return f"{incident.command_name} {stay.unit.name}" if named else stay.unit.name


def _changes(
    draft: Draft,
    assigned: dict[str, Assignment],
    added: Sequence[Assignment],
    gone: Sequence[Assignment],
    swaps: dict[str, Assignment],
) -> str:
    wording = draft.wording
    parts = [fill(wording.replaced, unit=assigned[unit].unit.name, original=swaps[unit].unit.name) for unit in swaps]
    if extra := [stay for stay in added if stay.unit.id not in swaps]:
        parts.append(fill(wording.added, units=names(extra)))
    if off := [stay for stay in gone if stay not in swaps.values()]:
        parts.append(fill(wording.removed, units=names(off)))
    return ", ".join(parts)


def shortfall(board: Board, incident: Incident) -> list[str]:
    """Until units are sent for them, only the seats that nobody can fill."""
    asked = any(p.kind == "resources" and p.incident == incident.number for p in board.prompts.values())
    if asked or not incident.voiced:
        return list(incident.recommendation.short)
    return [str(need) for need in seating(incident).empty]


def check_assignment(draft: Draft, incident: Incident) -> None:
    """D-4.check. Once dismissed, the prompt comes back only when the call falls further short."""
    number, before = incident.number, draft.before.incidents.get(incident.number)
    missing, prompts = shortfall(draft.board, incident), draft.prompts("short-assignment", number)
    if not missing:
        draft.shut(prompts)
    elif prompts or before is None or len(missing) > len(shortfall(draft.before, before)):
        wanted = listed(f"{missing.count(need)} {need}" for need in dict.fromkeys(missing))
        going = [choice.unit for choice in incident.recommendation.choices]
        draft.prompt(
            "short-assignment",
            number,
            f"Too few for the run card: short of {wanted}.",
            "D-4.check",
            actions=[send(incident)] if going else [Action(label="Take a unit", line=f"take {number} ", edit=True)],
        )


def send(incident: Incident) -> Action:
    """Names the units, so that what the dispatcher sees is what goes."""
    units = " ".join(choice.unit for choice in incident.recommendation.choices)
    return Action(label=f"Send {units}", line=f"dispatch {incident.number} {units}")
