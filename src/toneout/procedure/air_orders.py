"""Lines about the radio queue."""

from collections.abc import Sequence

from toneout.core import air
from toneout.core.draft import Draft
from toneout.core.grammar import Line, unknown
from toneout.core.traffic import FINAL, WAITING, AirState, Transmission
from toneout.errors import RefusedError
from toneout.procedure.orders import Orders

ORDERS = Orders()


def _transmission(draft: Draft, line: Line, states: Sequence[AirState]) -> Transmission:
    number = line.number("transmission")
    transmission = draft.board.air.get(number) or draft.board.finished.get(number)
    if transmission is None or transmission.state not in states:
        now = f"is {transmission.state}" if transmission else "is not at hand"
        raise RefusedError(f"Transmission {number} {now}, so `{line.verb.name}` does not apply.")
    return transmission


def _no_longer_owed(draft: Draft, transmission: Transmission) -> None:
    draft.shut(draft.prompts("not-aired", transmission.incident, str(transmission.id)))


@ORDERS.on("say")
def _say(draft: Draft, line: Line) -> None:
    name, settings = line.rest("The channel"), draft.settings.channels
    zones = [incident.site.zone for incident in draft.board.incidents.values()]
    channels = [settings.dispatch, settings.control, settings.tactical, *settings.manual]
    channels += [channel for zone in zones for channel in (zone.control, zone.tactical)]
    channel = next((each for each in channels if each.casefold() == name.casefold()), None)
    if channel is None:
        raise unknown(name, "a channel in use", channels)
    air.transmit(draft, None, line.text("What to say"), "", "other", channel=channel)


@ORDERS.on("said")
def _said(draft: Draft, line: Line) -> int | None:
    transmission = _transmission(draft, line, (*WAITING, "failed"))
    _no_longer_owed(draft, transmission)
    air.move(draft, transmission, "said")
    return transmission.incident


@ORDERS.on("hold")
def _hold(draft: Draft, line: Line) -> int | None:
    air.move(draft, transmission := _transmission(draft, line, ("queued", "deferred", "script")), "held")
    return transmission.incident


@ORDERS.on("unhold")
def _unhold(draft: Draft, line: Line) -> int | None:
    transmission = _transmission(draft, line, ("held",))
    air.move(draft, transmission, air.ready_state(draft, transmission))
    return transmission.incident


@ORDERS.on("skip")
def _skip(draft: Draft, line: Line) -> int | None:
    transmission = _transmission(draft, line, (*WAITING, "on-air"))
    air.move(draft, transmission, "dropped", "skipped by the dispatcher")
    if transmission.rule:
        draft.departure(transmission.incident, transmission.rule, f"Skipped: {transmission.text}")
    return transmission.incident


@ORDERS.on("repeat")
def _repeat(draft: Draft, line: Line) -> int | None:
    """The copy is kept true like anything else that waits, so it may differ from what was first said."""
    old = _transmission(draft, line, (*FINAL, "on-air"))
    if old.incident is not None and draft.board.incident(old.incident) is None:
        raise RefusedError(f"Incident {old.incident} was closed too long ago.")
    _no_longer_owed(draft, old)
    if old.topic == "dispatch" and old.state in ("aired", "said", "on-air"):
        draft.departure(old.incident, "D-4.once", "The dispatch was repeated")
    air.transmit(
        draft,
        old.incident,
        old.text,
        old.rule,
        old.topic,
        channel=old.channel,
        tones=old.tones,
        urgency=old.urgency,
        units=old.units,
        remarks=old.remarks,
        runs=old.runs,
    )
    return old.incident
