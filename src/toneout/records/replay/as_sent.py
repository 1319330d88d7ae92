"""The log as it happened. At each call, what Toneout would have recommended is set beside what was sent.

The recommendation is a preview, as on the console. The call itself needs just what the log sent: with the center's run
card, it would go on asking for units that the dispatcher of the day chose not to send.
"""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import NamedTuple

from toneout.core.incident import Choice, Incident
from toneout.core.position import whereabouts
from toneout.records.intervals import FIRST_ALARM
from toneout.records.replay.casting import AS_SENT, LoggedCall, Sent
from toneout.records.replay.stage import Stage

_VERBS = {"responding": "responding", "onscene": "onscene", "transporting": "transport", "hospital": "hospital"}


class Comparison(NamedTuple):
    """For one type of unit on one call: whether the nearest one recommended was among those first sent."""

    call: LoggedCall
    type: str
    recommended: str
    sent: tuple[str, ...]
    saving: float | None  # seconds by which the recommended unit was nearer, on the map

    @property
    def agreed(self) -> bool:
        return self.recommended in self.sent


class AsSent:
    def __init__(self, stage: Stage, calls: list[LoggedCall]) -> None:
        self.comparisons: list[Comparison] = []
        self.taken = 0  # units that the log sends while it still has them on another call
        self._stage = stage
        for call in calls:
            stage.plan(call.at, partial(self._open, call), sends=True)
        stage.play()

    def _open(self, call: LoggedCall) -> None:
        stage = self._stage
        if call.own_card and (previewed := stage.preview(f"new {call.code} {call.location}")):
            self.comparisons += self._compare(call, previewed)
        number = stage.enter(f"new {call.code}{AS_SENT} {call.location}").incident
        if number is None:
            return
        first, *later = (list(together) for _, together in groupby(call.sent, key=lambda sent: sent.dispatched))
        self._send(number, first)
        for together in later:
            stage.plan(together[0].dispatched, partial(self._send, number, together), sends=True)
        stage.plan(max(sent.cleared for sent in call.sent), partial(stage.enter, f"close {number}"), sends=True)

    def _send(self, number: int, together: list[Sent]) -> None:
        stage = self._stage
        on = {sent.unit.id: stage.board.unit(sent.unit.id).incident for sent in together}
        self.taken += sum(other not in (None, number) for other in on.values())
        if units := [unit for unit, other in on.items() if other != number]:
            stage.enter(f"take {number} {' '.join(units)}")
        for sent in together:
            for name, verb in _VERBS.items():
                at = getattr(sent.run, name)
                if at is not None and name not in sent.run.doubtful and sent.dispatched <= at <= sent.cleared:
                    stage.plan(at, partial(stage.status, verb, sent.unit.id, number))
            stage.plan(sent.cleared, partial(stage.status, "clear", sent.unit.id, number))

    def _compare(self, call: LoggedCall, incident: Incident) -> Iterator[Comparison]:
        nearest: dict[str, Choice] = {}
        for choice in sorted(incident.recommendation.choices, key=lambda choice: choice.seconds or 0):
            nearest.setdefault(self._stage.world.center.units[choice.unit].type, choice)
        for kind, choice in nearest.items():
            sent = tuple(s.unit.id for s in call.sent if s.unit.type == kind and s.dispatched <= call.at + FIRST_ALARM)
            if sent:
                saving = None if choice.unit in sent else self._saving(incident, choice, sent)
                yield Comparison(call, kind, choice.unit, sent, saving)

    def _saving(self, incident: Incident, choice: Choice, sent: tuple[str, ...]) -> float | None:
        stage, scene = self._stage, incident.location.point
        if scene is None or choice.seconds is None:
            return None
        known = {
            each.unit: each.seconds for each in (*incident.recommendation.choices, *incident.recommendation.alternates)
        }
        for unit in set(sent) - known.keys():
            where = whereabouts(stage.board, stage.world, stage.world.center.units[unit], stage.now)
            travel = stage.world.atlas.travel_seconds([where.point], scene)[0] if where.point else None
            known[unit] = None if travel is None else travel + stage.world.atlas.turnout_seconds * where.in_quarters
        theirs = min((seconds for unit in sent if (seconds := known[unit]) is not None), default=None)
        return None if theirs is None else theirs - choice.seconds
