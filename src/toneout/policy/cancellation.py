"""REDCOM policy 13, Response Cancellations and Downgrades."""

from collections.abc import Sequence

from msgspec.structs import replace

from toneout.center.model import Unit
from toneout.center.settings.wording import fill
from toneout.core import air
from toneout.core import events as e
from toneout.core.assigning import senior
from toneout.core.draft import Draft
from toneout.core.incident import Assignment, Incident
from toneout.core.traffic import Action, Prompt, Tick, Timer, Transmission
from toneout.errors import RefusedError
from toneout.policy.naming import ids, names, stays_of, the_call


def cancel_balance(draft: Draft, incident: Incident, by: Unit | None) -> None:
    """13.1: the balance is every unit not on scene, bar the one that orders it."""
    coming = [stay for stay in incident.active if not stay.arrived]
    staged_too = draft.settings.policy.balance_includes_staged
    balance = [s for s in coming if not (by and s.unit.id == by.id) and (staged_too or s.status != "staged")]
    if not balance:
        raise RefusedError(f"Incident {incident.number} has no balance to cancel: no other unit is on the way.")
    spared = [stay for stay in coming if stay not in balance and stay.status != "staged"]
    template = draft.wording.cancel_balance_except if spared else draft.wording.cancel_balance
    text = fill(template, call=the_call(incident), unit=names(spared))
    cancel(draft, incident, balance, by, stood_down=True, text=text)
    draft.emit(e.BalanceCancelled(incident=incident.number))
    responders = [stay for stay in incident.active if stay.went_en_route]
    if (officer := senior(incident, responders)) and not all(stay.went_en_route for stay in balance):
        _offer_tone(draft, incident, by or officer.unit, text)


def cancel(
    draft: Draft, incident: Incident, stays: Sequence[Assignment], by: Unit | None, stood_down: bool, text: str = ""
) -> None:
    """13.1.1, 13.1.2, and the wait for each acknowledgment."""
    number, dispatch_channel = incident.number, draft.settings.channels.dispatch
    draft.ordered_by = by.id if by else ""
    for stay in stays:
        if stay.active:
            draft.emit(e.StatusChanged(incident=number, unit=stay.unit.id, status="cancelled", stood_down=stood_down))
            draft.start_timer("unacknowledged", number, draft.now + draft.settings.timers.unacknowledged, stay.unit.id)
    draft.remark(number, f"{', '.join(ids(stays))} cancelled" + (f" by {by.id}" if by else ""))
    to_screen = f"CANCEL incident {number}. Press CLEAR UNIT and switch back to {dispatch_channel}."
    draft.to_mdcs(number, (stay.unit for stay in stays), to_screen, "13.1.5")

    text = text or fill(draft.wording.cancel_units, units=names(stays))
    by_voice = [stay for stay in stays if not stay.unit.mdc]
    roll_call = len(by_voice) > 1 or bool(by_voice and draft.prompts("roll-call", number))
    announcement = f"{text} {draft.wording.call_back}" if roll_call else text
    air.transmit(draft, number, announcement, "13.1.1", "cancel", tones="attention", units=ids(stays))
    how_many = any if draft.settings.policy.cancel_on_dispatch_channel == "any" else all
    if how_many(not stay.went_en_route for stay in stays) and dispatch_channel != incident.control:
        air.transmit(
            draft, number, text, "13.1.2", "cancel", channel=dispatch_channel, tones="attention", units=ids(stays)
        )
    if roll_call:
        _take_roll(draft, number, [Tick(label=stay.unit.name, line=f"clear {stay.unit.id}") for stay in by_voice])


def _offer_tone(draft: Draft, incident: Incident, unit: Unit, cancellation: str) -> None:
    """13.1.3."""
    question = fill(draft.wording.ask_cancel_tone, unit=unit.name)
    air.transmit(draft, incident.number, question, "13.1.3", "question", units=[unit.id])
    draft.shut(draft.prompts("cancel-tone", incident.number), "moot")
    draft.prompt(
        "cancel-tone",
        incident.number,
        f"Does {unit.name} want a cancellation tone?",
        "13.1.3",
        subject=unit.id,
        say=question,
        actions=[
            Action(label="Tone it", line=f"answer {unit.id} yes"),
            Action(label="No tone", line=f"answer {unit.id} no"),
        ],
    )


def answer_tone(draft: Draft, prompt: Prompt, incident: Incident, yes: bool) -> None:
    draft.shut([prompt])
    latest = stays_of(incident, dict.fromkeys(ids(incident.assignments)))
    stays = [stay for stay in latest if stay.stood_down and not _working(draft, stay)]
    if not (yes and stays):
        return
    if any(not stay.arrived for stay in incident.active):
        text = f"For {the_call(incident)}, {fill(draft.wording.cancel_units, units=names(stays))}"
    else:
        text = fill(draft.wording.cancel_balance, call=the_call(incident))
    channel = draft.settings.channels.dispatch
    air.transmit(draft, incident.number, text, "13.1.3", "cancel", channel=channel, tones="cancel", units=ids(stays))


def _working(draft: Draft, stay: Assignment) -> bool:
    """On a call again, this one or another."""
    return draft.board.unit(stay.unit.id).status not in ("available", "cancelled", "out")


def _take_roll(draft: Draft, number: int, more: Sequence[Tick] = ()) -> None:
    """13.1.1: units are called one by one, the next when the last has answered or gone to another call."""
    prompts, incident = draft.prompts("roll-call", number), draft[number]
    old = prompts[0].ticks if prompts else ()
    owing = {f"clear {stay.unit.id}": stay for stay in incident.assignments if stay.status == "cancelled"}
    ticks = [replace(tick, done=tick.line not in owing) for tick in {t.line: t for t in (*old, *more)}.values()]
    waiting = [tick for tick in ticks if not tick.done]
    if not waiting:
        draft.shut(prompts)
        return
    stay = owing[waiting[0].line]
    draft.prompt(
        "roll-call",
        number,
        f"Roll call: {len(ticks) - len(waiting)} of {len(ticks)} have acknowledged.",
        "13.1.1",
        say=fill(draft.wording.roll_call, unit=stay.unit.name),
        actions=[
            Action(label=f"{stay.unit.name} answered", line=waiting[0].line),
            Action(label="Call again", line=f"rollcall {number} {stay.unit.id}"),
        ],
        ticks=ticks,
    )
    if waiting[0] != next((tick for tick in old if not tick.done), None):
        call(draft, number, stay.unit)


def call(draft: Draft, number: int, unit: Unit) -> None:
    air.transmit(draft, number, fill(draft.wording.roll_call, unit=unit.name), "13.1.1", "roll-call", units=[unit.id])


def acknowledged(draft: Draft, number: int, unit: Unit) -> None:
    """13.1.4 and 13.1.5."""
    draft.to_mdcs(number, [unit], f"Switch back to {draft.settings.channels.dispatch}.", "13.1.5")
    if unit.mdc and not draft.by_mdc and not draft.paper:
        draft.departure(number, "13.1.5", f"{unit.id} acknowledged by voice, not with CLEAR UNIT", unit.id)


def no_acknowledgment(draft: Draft, timer: Timer) -> None:
    for stay in stays_of(draft[timer.incident], [timer.subject]):
        unit = stay.unit
        draft.prompt(
            "unacknowledged",
            timer.incident,
            f"{unit.name} has not acknowledged its cancellation.",
            "13.1.5" if unit.mdc else "13.1.4",
            subject=unit.id,
            say=f"{fill(draft.wording.cancel_units, units=unit.name)} {fill(draft.wording.roll_call, unit=unit.name)}",
            actions=[
                Action(label="Cancel it again", line=f"cancel {timer.incident} {unit.id}"),
                Action(label="Acknowledged", line=f"clear {unit.id}"),
            ],
        )


def order_code(draft: Draft, incident: Incident, code: int, named: Sequence[Assignment]) -> None:
    """13.2. Units that have arrived take the code without being told."""
    number, stays = incident.number, named or incident.active
    told = named or [stay for stay in stays if stay.code != code and not stay.arrived]
    for queued in air.waiting(draft, number, "code"):
        _keep_code_true(draft, incident, queued, overruled=ids(told))
    draft.emit(e.CodeChanged(incident=number, code=code, units=ids(stays), whole=not named))
    draft.shut(p for p in draft.prompts("code-request", number) if not named or p.subject in ("", *ids(named)))
    if not told:
        return
    text = _code_words(draft, told, code)
    draft.to_mdcs(number, (stay.unit for stay in told), text, "13.2")
    unreached = any(not stay.went_en_route and not stay.unit.mdc for stay in told)
    for channel in dict.fromkeys([incident.control, *[draft.settings.channels.dispatch] * unreached]):
        air.transmit(draft, number, text, "13.2", "code", channel=channel, tones="attention", units=ids(told))


def _code_words(draft: Draft, stays: Sequence[Assignment], code: int) -> str:
    return fill(draft.wording.reduce if code == 2 else draft.wording.upgrade, units=names(stays))


def request_code(
    draft: Draft, incident: Incident, code: int, named: Sequence[Assignment], why: str, by: str = ""
) -> None:
    """13.2: nothing changes until the CRO orders it."""
    draft.remark(incident.number, why)
    draft.prompt(
        "code-request",
        incident.number,
        why + ".",
        "13.2",
        subject=by,
        say=_code_words(
            draft, named or [stay for stay in incident.active if not stay.arrived] or incident.active, code
        ),
        actions=[
            Action(label=f"Order Code {code}", line=" ".join(("code", str(incident.number), str(code), *ids(named))))
        ],
    )


def reduce_itself(draft: Draft, incident: Incident, unit: Unit) -> None:
    for queued in air.waiting(draft, incident.number, "code"):
        _keep_code_true(draft, incident, queued, overruled=[unit.id])
    draft.emit(e.CodeChanged(incident=incident.number, code=2, units=(unit.id,), own_policy=True))
    draft.remark(incident.number, f"{unit.id} reduced to Code 2 under its own policy")


def review(draft: Draft, before: Incident | None, incident: Incident) -> None:
    number = incident.number
    owing = {stay.unit.id for stay in incident.assignments if stay.status == "cancelled"}
    draft.stop_timers(timer for timer in draft.timers("unacknowledged", number) if timer.subject not in owing)
    draft.shut(prompt for prompt in draft.prompts("unacknowledged", number) if prompt.subject not in owing)
    if not incident.active:
        draft.shut(draft.prompts("code-request", number), "moot")
    if not owing:
        draft.shut((p for p in draft.prompts("cancel-tone", number) if p.subject not in ids(incident.active)), "moot")
    _take_roll(draft, number)
    for queued in air.waiting(draft, number):
        if queued.topic == "roll-call" and not owing.intersection(queued.units):
            air.move(draft, queued, "dropped", "the unit has answered")
        elif queued.topic == "code":
            _keep_code_true(draft, incident, queued)


def keep_cancellations_true(draft: Draft) -> None:
    """A dispatch overtakes a cancellation in the queue; a unit sent again must not then hear "cancel"."""
    for queued in [each for each in draft.board.air.values() if each.topic == "cancel" and each.state != "on-air"]:
        if (incident := draft.board.incident(queued.incident)) is None:
            continue
        stays = [stay for stay in stays_of(incident, queued.units) if not _working(draft, stay)]
        joined = any(stay.times["dispatched"] > queued.queued for stay in incident.active)
        if not stays:
            air.move(draft, queued, "dropped", "its units have been sent again")
        elif joined or ids(stays) != queued.units:
            air.reword(draft, queued, text=fill(draft.wording.cancel_units, units=names(stays)), units=ids(stays))


def _keep_code_true(draft: Draft, incident: Incident, queued: Transmission, overruled: Sequence[str] = ()) -> None:
    stays = [stay for stay in stays_of(incident, queued.units) if stay.active and stay.unit.id not in overruled]
    if stays:
        air.reword(draft, queued, text=_code_words(draft, stays, stays[0].code), units=ids(stays))
    else:
        air.move(draft, queued, "dropped", "overtaken")
