"""REDCOM policy 17, Report on Conditions."""

from collections.abc import Sequence

from msgspec.structs import replace

from toneout import sizeup
from toneout.center.model import Need, Unit
from toneout.center.settings.wording import fill
from toneout.core import air
from toneout.core import events as e
from toneout.core.cards import LAST_ALARM
from toneout.core.draft import Draft
from toneout.core.incident import Assignment, Incident
from toneout.core.requests import add_needs, need_for, set_card
from toneout.core.traffic import Action, Tick, Timer, Urgency
from toneout.policy.dispatch_format import send
from toneout.policy.naming import clause

_AT_ONCE = ("structure", "vegetation")
_FOLLOW_UP = ("extrication", "rescue", "mci", "hazmat", "alarm")
_RULES = {"size-up": "17.1", "follow-up": "17.2"}


def _wanted(incident: Incident) -> str | None:
    """17.1 and 17.2; for a routine call, nothing (17.3)."""
    if incident.flagged or incident.nature.kind in _AT_ONCE:
        return "size-up"
    return "follow-up" if incident.nature.kind in _FOLLOW_UP else None


def _owed(incident: Incident | None) -> str | None:
    if incident is None or incident.reported or incident.closed is not None:
        return None
    return _wanted(incident) if any(stay.arrived for stay in incident.assignments) else None


def _first_in(incident: Incident) -> Assignment | None:
    there = (stay for stay in incident.active if stay.status == "onscene")
    return min(there, key=lambda stay: stay.times["onscene"], default=None)


def review(draft: Draft, before: Incident | None, incident: Incident) -> None:
    number, owed, first = incident.number, _owed(incident), _first_in(incident)
    for kind in _RULES:
        if kind != owed:
            draft.shut(draft.prompts(kind, number), "done" if incident.reported else "moot")
            draft.stop_timers(draft.timers(kind, number))
    if owed is None or first is None:
        return
    prompts = draft.prompts(owed, number)
    if not prompts:
        if owed == _owed(before) and before and _first_in(before):
            return  # dismissed
        wait = draft.settings.timers.size_up if owed == "size-up" else draft.settings.timers.follow_up
        draft.start_timer(owed, number, draft.now + wait)
    draft.shut((prompt for prompt in prompts if prompt.subject != first.unit.id), "moot")
    draft.prompt(
        owed,
        number,
        f"{first.unit.name} owes a {'report on conditions' if owed == 'size-up' else 'follow-up report'}, by voice.",
        _RULES[owed],
        subject=first.unit.id,
        say=fill(draft.wording.ask_size_up, unit=first.unit.name),
        actions=[Action(label="Enter the report", line=f"sizeup {first.unit.id}; ", edit=True)],
    )


def ask_on_the_air(draft: Draft, timer: Timer) -> None:
    for prompt in draft.prompts(timer.kind, timer.incident):
        if _first_in(draft[timer.incident]):
            air.transmit(draft, timer.incident, prompt.say, prompt.rule, "question", units=[prompt.subject])


def report(draft: Draft, incident: Incident, unit: Unit, text: str) -> None:
    """17.4 to 17.6."""
    number, kind, voice = incident.number, incident.nature.kind, not draft.by_mdc
    heard = sizeup.understand(text, kind)
    known = sizeup.merge(incident.conditions, heard.conditions)
    missing = sizeup.missing(kind, known)
    draft.emit(
        e.ConditionsReported(incident=number, unit=unit.id, text=text, voice=voice, conditions=known, missing=missing)
    )
    draft.remark(number, f"{unit.id} reports{'' if voice else ' by MDC'}: {text}", "report")
    street = incident.location.street or incident.location.spoken
    words = fill(draft.wording.paraphrase, unit=unit.name, place=street, report=heard.paraphrase or clause(text))
    if voice if _wanted(incident) else heard.hazards or heard.asks:
        urgency = Urgency.SAFETY if heard.hazards else Urgency.ROUTINE
        air.transmit(draft, number, words, "17.5" if _wanted(incident) else "17.3", "report", urgency=urgency)
    draft.to_mdcs(number, (stay.unit for stay in incident.active if stay.unit.id != unit.id), words, "17.5")
    if _wanted(incident) and not voice and not incident.reported:
        draft.to_mdcs(number, [unit], f"Logged. Now give the report by voice on {incident.control}.", "17.4")
    if heard.conditions.get("mode") == "command":
        establish_command(draft, incident, unit, heard.command_name)
    if heard.asks and draft.follows("17.6"):
        _recommend(
            draft,
            number,
            heard.alarm,
            [need_for(draft.center, what) for count, what in heard.requests for _ in range(count)],
        )
        wanted = heard.conditions.get("resources", sizeup.NONE)
        why = "reports that extrication is needed" if wanted == sizeup.NONE else f"asks for {wanted}"
        offer_resources(draft, number, f"{unit.name} {why}", "17.6")
    if heard.notify:
        _list_notifications(draft, number, [Tick(label=who, line=f"notified {number} {who}") for who in heard.notify])


def establish_command(draft: Draft, incident: Incident, unit: Unit, name: str) -> None:
    """A command keeps its name when it changes hands."""
    if name and name.split()[-1].lower() not in ("ic", "command"):
        name += " IC"
    name = name or incident.command_name
    if (incident.commander, incident.command_name) != (unit.id, name):
        draft.emit(e.CommandEstablished(incident=incident.number, unit=unit.id, name=name))


def _recommend(draft: Draft, number: int, alarm: int | None, needs: Sequence[Need]) -> None:
    if alarm and draft[number].nature.alarm < min(alarm, LAST_ALARM):
        set_card(draft, draft[number], alarm=min(alarm, LAST_ALARM))
    add_needs(draft, draft[number], needs)


def offer_resources(draft: Draft, number: int, why: str, rule: str) -> None:
    """`keep_offer` adds the units once they have been recommended."""
    draft.prompt("resources", number, f"{clause(why)}.", rule)


def keep_offer(draft: Draft, incident: Incident) -> None:
    """The prompt stays until units have been sent for it, or the CRO has dealt with it some other way."""
    before, recommendation = draft.before.incidents.get(incident.number), incident.recommendation
    for prompt in draft.prompts("resources", incident.number):
        wanted_units = before and (before.recommendation.choices or before.recommendation.short)
        if prompt.id in draft.before.prompts and wanted_units and not (recommendation.choices or recommendation.short):
            draft.shut([prompt])
            continue
        action = send(incident) if recommendation.choices else Action(label="Dealt with", line=f"dismiss {prompt.id}")
        draft.prompt("resources", incident.number, prompt.text, prompt.rule, actions=[action])


def _list_notifications(draft: Draft, number: int, more: Sequence[Tick]) -> None:
    prompts = draft.prompts("notify", number)
    made = {remark.text for remark in draft[number].remarks}
    rows = {tick.label: tick for tick in (*(prompts[0].ticks if prompts else ()), *more)}
    ticks = [replace(tick, done=f"{label} notified" in made) for label, tick in rows.items()]
    if left := [tick for tick in ticks if not tick.done]:
        actions = [Action(label=f"{left[0].label} notified", line=left[0].line)]
        draft.prompt("notify", number, "Notifications to make.", "17.6", actions=actions, ticks=ticks)
    else:
        draft.shut(prompts)


def notified(draft: Draft, number: int, who: str) -> None:
    listed = (tick.label for prompt in draft.prompts("notify", number) for tick in prompt.ticks)
    draft.remark(number, f"{next((label for label in listed if label.casefold() == who.casefold()), who)} notified")
    _list_notifications(draft, number, ())
