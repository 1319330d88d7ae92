"""Unit workload, air time, and the row-by-row lists behind a report's figures."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from toneout.core.decision import Entry
from toneout.core.events import AirChanged, Heard
from toneout.records.calls import Call, Response
from toneout.records.intervals import LONGEST, Interval, elapsed
from toneout.records.tables import Cell, Column, Table, moment, share, tenths
from toneout.records.times import in_order

_LONGEST_STAY = 7 * LONGEST


def workload(calls: Sequence[Call], period: float) -> Table:
    by_unit: dict[str, list[Response]] = {}
    for call in calls:
        for response in call.responses:
            by_unit.setdefault(response.unit, []).append(response)
    rows: list[tuple[Cell, ...]] = []
    for unit in sorted(by_unit, key=in_order):
        responses = by_unit[unit]
        stays = [elapsed(each.dispatched, each.cleared) for each in responses]
        known = [stay for stay in stays if stay is not None and 0 <= stay <= _LONGEST_STAY]
        arrivals, transports = sum(r.onscene is not None for r in responses), sum(r.transported for r in responses)
        busy = (round(sum(known) / 3600, 2), share(sum(known), period))
        rows.append((unit, responses[-1].station, len(responses), arrivals, transports, *busy, len(stays) - len(known)))
    columns = (
        *(Column("Unit"), Column("Station")),
        *(Column(name, "count") for name in ("Responses", "Arrivals", "Transports")),
        *(Column("On calls", "hours"), Column("Share of the period", "percent"), Column("Times left out", "count")),
    )
    return Table(id="workload", title="Unit workload", columns=columns, rows=rows, note="From dispatch to clearing.")


def air_time(entries: Iterable[Entry], period: float) -> Table:
    """A transmission that was cut or failed held the channel too."""
    counts: dict[str, Counter[str]] = {}
    seconds: dict[str, float] = {}
    keyed: dict[int, float] = {}
    for entry in entries:
        event = entry.event
        if isinstance(event, Heard):
            counts.setdefault(event.channel, Counter())["heard"] += 1
        elif isinstance(event, AirChanged):
            said = event.transmission
            counts.setdefault(said.channel, Counter())[said.state] += 1
            if said.state == "on-air":
                keyed[said.id] = entry.at
            elif said.id in keyed:
                seconds[said.channel] = seconds.get(said.channel, 0) + entry.at - keyed.pop(said.id)
    rows: list[tuple[Cell, ...]] = [
        (
            channel,
            tenths(seconds.get(channel, 0)),
            share(seconds.get(channel, 0), period),
            *(counts[channel][state] for state in ("aired", "failed", "dropped", "said", "heard")),
        )
        for channel in sorted(counts, key=in_order)
    ]
    columns = (
        *(Column("Channel"), Column("On the air", "seconds"), Column("Share of the period", "percent")),
        *(Column(name, "count") for name in ("Aired", "Failed", "Dropped", "Read by a person", "Heard")),
    )
    return Table(id="air", title="Air time", columns=columns, rows=rows, note="Only Toneout's own voice is timed.")


def gaps(calls: Sequence[Call]) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (call.id, call.began, unit, problem, moment(call.incident)) for call in calls for unit, problem in _gaps(call)
    ]
    rows.sort(key=lambda row: str(row[3]).startswith("no "))  # the impossible before the merely missing
    columns = (
        Column("Call"),
        Column("Received", "time"),
        Column("Unit"),
        Column("Problem"),
        Column("Record", "moment"),
    )
    return Table(id="gaps", title="Missing or impossible times", columns=columns, rows=rows, listing=True)


def _gaps(call: Call) -> Iterator[tuple[str, str]]:
    if call.received is None:
        yield "", "no time for received"
    if not call.responses and not call.merged:
        yield "", "no unit was sent"
    for each in call.responses:
        times = {
            "dispatched": each.dispatched,
            "responding": each.responding,
            "on scene": each.onscene,
            "cleared": each.cleared,
        }
        problems = list(each.faults) or _out_of_order({"received": call.received, **times})
        if missing := [name for name, time in times.items() if time is None]:
            problems.append(f"no time for {', '.join(missing)}{' (cancelled)' * each.cancelled}")
        if problems:
            yield each.unit, "; ".join(problems)


def _out_of_order(times: dict[str, float | None]) -> list[str]:
    known = [(name, time) for name, time in times.items() if time is not None]
    return [
        f"{name} is {'before' if time < earlier else 'more than a day after'} {before}"
        for (before, earlier), (name, time) in pairwise(known)
        if time < earlier or (time - earlier > LONGEST and name != "cleared")
    ]


def call_list(calls: Sequence[Call], intervals: Sequence[Interval]) -> Table:
    seconds = {(id(interval.call), interval.measure): tenths(interval.seconds) for interval in intervals}
    rows: list[tuple[Cell, ...]] = [
        (
            *(call.id, call.began, call.nature, call.address, " ".join(each.unit for each in call.responses)),
            *(seconds.get((id(call), "processing")), seconds.get((id(call), "total"))),
            *("merged" if call.merged else call.disposition, call.remarks, moment(call.incident)),
        )
        for call in calls
    ]
    columns = (
        *(Column("Call"), Column("Received", "time"), Column("Nature"), Column("Address"), Column("Units")),
        *(Column("Processing", "seconds"), Column("Total", "seconds")),
        *(Column("Disposition"), Column("Remarks"), Column("Record", "moment")),
    )
    return Table(id="calls", title="Calls", columns=columns, rows=rows, listing=True)
