"""What the running system tells the core: time passing, the radio's progress, speech heard, and alerts."""

from toneout.core import air
from toneout.core import events as e
from toneout.core import inputs as i
from toneout.core.draft import Draft
from toneout.core.grammar import LONGEST_LINE, tidy
from toneout.core.sites import file_new_hazards
from toneout.core.traffic import Action
from toneout.errors import RefusedError
from toneout.policy import cancellation, conditions, supplemental

_MOST_PROPOSALS = 8
_WHEN_DUE = {
    "unacknowledged": cancellation.no_acknowledgment,
    "supplemental-held": supplemental.held_too_long,
    "size-up": conditions.ask_on_the_air,
    "follow-up": conditions.ask_on_the_air,
}


def receive(draft: Draft, signal: i.Signal) -> int | None:
    """Gives the incident touched."""
    match signal:
        case i.TimePassed():
            _fire_timers(draft)
        case i.AirBegan() | i.AirEnded() | i.AirCut() | i.AirFailed():
            return _air(draft, signal)
        case i.SpeechHeard():
            _heard(draft, signal)
        case i.Alert():
            text = tidy(signal.text)
            draft.prompt(
                signal.kind, signal.incident, text, subject=signal.subject, say=signal.say, actions=signal.actions
            )
        case i.AlertOver():
            draft.shut(draft.prompts(signal.kind, signal.incident, signal.subject))
        case i.CenterChanged():
            draft.emit(e.Entered(line=f"center edited: {tidy(signal.summary)}"))
            file_new_hazards(draft)
    return None


def _fire_timers(draft: Draft) -> None:
    for timer in sorted((timer for timer in draft.board.timers if timer.due <= draft.now), key=lambda t: t.due):
        draft.emit(e.TimerEnded(incident=timer.incident, timer=timer, fired=True))
        if timer.kind in _WHEN_DUE and draft.board.incident(timer.incident):
            _WHEN_DUE[timer.kind](draft, timer)


def _air(draft: Draft, signal: i.AirBegan | i.AirEnded | i.AirCut | i.AirFailed) -> int | None:
    transmission = draft.board.air.get(signal.id)
    state = transmission.state if transmission else None
    match signal:
        case i.AirBegan() if transmission and state == "queued" and transmission.text == signal.text:
            air.move(draft, transmission, "on-air")
        case i.AirEnded() if transmission and state == "on-air":
            air.move(draft, transmission, "aired", audio=signal.audio)
        case i.AirCut() if transmission and state == "on-air":
            air.move(draft, transmission, air.ready_state(draft, transmission), signal.reason)
        case i.AirFailed() if transmission and state in ("queued", "on-air"):
            air.move(draft, transmission, "failed", signal.reason)
            draft.prompt(
                "not-aired",
                transmission.incident,
                f"NOT AIRED on {transmission.channel}: {signal.reason.rstrip('.')}. Read it out.",
                subject=str(signal.id),
                say=transmission.text,
                actions=[
                    Action(label="Said", line=f"said {signal.id}"),
                    Action(label="Try again", line=f"repeat {signal.id}"),
                ],
            )
        case _:
            raise RefusedError(f"Transmission {signal.id} has changed since the radio took it.")
    return transmission.incident


def _heard(draft: Draft, heard: i.SpeechHeard) -> None:
    """Nothing heard changes the board: its command is only offered."""
    text = tidy(heard.text)[:LONGEST_LINE]
    draft.emit(e.Heard(channel=heard.channel, text=text, command=heard.command, audio=heard.audio, alarm=heard.alarm))
    if heard.alarm:
        draft.shut(draft.prompts("mayday-heard", None, heard.channel), "moot")
        declare = Action(label="Emergency traffic", line=heard.command or "emergency ", edit=True)
        draft.prompt(
            "mayday-heard", None, f"Heard on {heard.channel}: {text}", subject=heard.channel, actions=[declare]
        )
    elif heard.command:
        confirm = Action(label=f"Confirm: {heard.command}", line=heard.command)
        draft.prompt("heard", None, f"Heard on {heard.channel}: {text}", subject=heard.command, actions=[confirm])
        draft.shut(draft.prompts("heard", None)[:-_MOST_PROPOSALS], "moot")
