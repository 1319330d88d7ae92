"""The intervals of a call, and the targets that they are held to."""

import math
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from toneout.center.settings.reports import ReportSettings
from toneout.records.calls import Call, Response

Measure = Literal["processing", "turnout", "travel", "first-in", "als", "full-alarm", "total"]
LONGEST = 86_400  # seconds: a longer interval is a wrong date
FIRST_ALARM = 60  # seconds after the first dispatch within which a unit is part of the first assignment


class Interval(NamedTuple):
    measure: Measure
    call: Call
    response: Response | None  # the unit that it is counted toward
    seconds: float | None  # None where either end was not recorded
    target: float | None

    @property
    def usable(self) -> float | None:
        return self.seconds if self.seconds is not None and 0 <= self.seconds <= LONGEST else None


def percentile(values: Iterable[float], percent: float) -> float | None:
    """By nearest rank, so that it is always a time that some call really had."""
    ordered = sorted(values)
    return ordered[math.ceil(len(ordered) * percent / 100) - 1] if ordered else None


def elapsed(start: float | None, end: float | None) -> float | None:
    return None if start is None or end is None else end - start


def intervals(call: Call, targets: ReportSettings) -> Iterator[Interval]:
    turnout = targets.turnout_ems if call.ems else targets.turnout_fire
    for each in call.responses:
        if not each.self_started:
            yield Interval("turnout", call, each, elapsed(each.dispatched, each.responding), turnout)
        yield Interval("travel", call, each, _travel(each), None)
    # A call that a unit came upon was never processed, and nobody waited for it.
    if call.responses and call.responses[0].self_started and call.responses[0].dispatched == call.received:
        return
    sent = min((r for r in call.responses if r.dispatched is not None), key=lambda r: r.dispatched or 0, default=None)
    yield Interval(
        "processing", call, sent, elapsed(call.received, sent.dispatched if sent else None), targets.processing
    )
    arrived = sorted((r for r in call.responses if r.onscene is not None), key=lambda r: (r.onscene, r.unit))
    first = arrived[0] if arrived else None
    total = elapsed(call.received, first.onscene if first else None)
    yield Interval("first-in", call, first or sent, _travel(first), targets.travel_first)
    yield Interval("total", call, first or sent, total, targets.processing + turnout + targets.travel_first)
    if call.ems and any(each.als for each in call.responses):
        medic = next((each for each in arrived if each.als), None)
        yield Interval("als", call, medic, _travel(medic), targets.travel_als)
    if call.structure and sent:
        yield Interval("full-alarm", call, sent, _full_alarm(call, sent.dispatched or 0), targets.travel_full_alarm)


def _travel(response: Response | None) -> float | None:
    return elapsed(response.responding, response.onscene) if response else None


def _full_alarm(call: Call, sent: float) -> float | None:
    """The longest travel of the first assignment, if all of it arrived."""
    times = [_travel(each) for each in call.responses if (each.dispatched or math.inf) <= sent + FIRST_ALARM]
    known = [time for time in times if time is not None]
    return None if len(known) < len(times) or not known else min(known) if min(known) < 0 else max(known)
