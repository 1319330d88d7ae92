"""The radio queue: what waits on each channel, and in what state."""

from collections.abc import Iterable

from msgspec.structs import replace

from toneout.core import events as e
from toneout.core.draft import Draft
from toneout.core.traffic import FINAL, WAITING, Action, AirState, Tones, Topic, Transmission, Urgency


def transmit(
    draft: Draft,
    number: int | None,
    text: str,
    rule: str,
    topic: Topic,
    *,
    channel: str = "",
    tones: Tones | None = None,
    urgency: Urgency = Urgency.ROUTINE,
    units: Iterable[str] = (),
    remarks: Iterable[int] = (),
    runs: Iterable[str] = (),
) -> None:
    """Queue words, by default on the incident's control channel. The same words already waiting are said once."""
    if draft.paper or not draft.follows(rule):
        return
    incident = draft.board.incident(number)
    channel = channel or (incident.control if incident else draft.settings.channels.dispatch)
    if any((t.text, t.channel, t.tones) == (text, channel, tones) for t in waiting(draft, number, topic)):
        return
    if incident and incident.field_report and incident.field_report.priority:  # 10.5.3
        urgency = min(urgency, Urgency.PRIORITY)
    transmission = Transmission(
        id=draft.board.last_transmission + 1,
        channel=channel,
        tones=tones,
        text=text,
        rule=rule,
        topic=topic,
        urgency=urgency,
        queued=draft.now,
        incident=number,
        priority=incident.nature.priority if incident else 1,
        units=tuple(units),
        remarks=tuple(remarks),
        runs=tuple(runs),
    )
    draft.emit(e.Queued(incident=number, transmission=replace(transmission, state=ready_state(draft, transmission))))


def waiting(draft: Draft, number: int | None, topic: Topic | None = None) -> list[Transmission]:
    return [
        each
        for each in draft.board.air.values()
        if each.incident == number and each.state in WAITING and topic in (None, each.topic)
    ]


def under_emergency(draft: Draft, channel: str) -> bool:
    """Whether routine traffic on this channel waits for `resume` (10.5.4)."""
    return draft.settings.policy.emergency_holds_routine and any(
        incident.emergency and incident.control == channel for incident in draft.board.incidents.values()
    )


def ready_state(draft: Draft, transmission: Transmission) -> AirState:
    if transmission.urgency == Urgency.ROUTINE and under_emergency(draft, transmission.channel):
        return "deferred"
    return "script" if transmission.channel in draft.settings.channels.manual else "queued"


def move(draft: Draft, transmission: Transmission, state: AirState, reason: str = "", audio: str = "") -> None:
    moved = replace(
        transmission,
        state=state,
        began=draft.now if state == "on-air" else transmission.began if state in FINAL else None,
        ended=draft.now if state in FINAL else None,
        audio=audio,
    )
    draft.emit(e.AirChanged(incident=moved.incident, transmission=moved, was=transmission.state, reason=reason))


def reword(draft: Draft, transmission: Transmission, **changes: object) -> None:
    reworded = replace(transmission, **changes)
    if reworded != transmission:
        draft.emit(e.Reworded(incident=reworded.incident, transmission=reworded))


def settle(draft: Draft) -> None:
    """Defer or free what waits as emergencies begin and end, and keep one `script` prompt for each script."""
    for transmission in list(draft.board.air.values()):
        state = ready_state(draft, transmission)
        if transmission.state in ("queued", "deferred", "script") and transmission.state != state:
            move(draft, transmission, state)
    scripts = {str(each.id): each for each in draft.board.air.values() if each.state == "script"}
    draft.shut(p for p in draft.board.prompts.values() if p.kind == "script" and p.subject not in scripts)
    for subject, script in scripts.items():
        tones = f" after {script.tones} tones" if script.tones else ""
        draft.prompt(
            "script",
            script.incident,
            f"Read on {script.channel}{tones}.",
            script.rule,
            subject=subject,
            say=script.text,
            actions=[Action(label="Said", line=f"said {subject}"), Action(label="Skip", line=f"skip {subject}")],
        )
