"""Running a replay, and what it found."""

from collections import Counter
from collections.abc import Collection, Sequence

from msgspec.structs import replace

from toneout.center.model import Center
from toneout.records.intervals import percentile
from toneout.records.replay.as_sent import AsSent, Comparison
from toneout.records.replay.casting import GUEST, Cast
from toneout.records.replay.stage import Stage, Watcher
from toneout.records.replay.what_if import AsRecommended, Outcome, changed
from toneout.records.tables import Cell, Column, Report, Table, share, tenths
from toneout.records.times import in_order

_COUNTS = (Column("What"), Column("Count", "count"))


def compare(cast: Cast, watcher: Watcher | None = None) -> Report:
    stage = Stage(cast.world, watcher)
    played = AsSent(stage, cast.calls)
    counts: list[tuple[Cell, ...]] = [
        *_counts(cast, [stage]),
        ("Responses by units not on the roster", sum(s.unit.type == GUEST for call in cast.calls for s in call.sent)),
        ("Units taken from a call that the log had not cleared", played.taken),
    ]
    tables = [Table(id="replay", title="Replay", columns=_COUNTS, rows=counts), _agreement(played.comparisons)]
    return _report(cast, "the log as it was sent", [*tables, _differences(played.comparisons), _refusals([stage])])


def what_if(cast: Cast, close: Sequence[str], add: Sequence[str], watcher: Watcher | None = None) -> Report:
    """Both runs use the map's times, so the difference is the change's alone."""
    center = cast.world.center
    stages = [Stage(cast.world), Stage(replace(cast.world, center=changed(center, close, add)), watcher)]
    before, after = (AsRecommended(stage, cast.calls).outcomes for stage in stages)
    rows = [_overall(name, run.values(), cast) for name, run in (("As it is", before), ("With the change", after))]
    columns = (
        Column("Roster"),
        *(Column(name, "seconds") for name in ("Median", f"Percentile {center.settings.reports.percentile}")),
        Column(f"Within {_target(cast):.0f} s", "percent"),
        *(Column(name, "count") for name in ("Waited for a unit", "Short", "No route", "Never answered")),
    )
    note = "From dispatch to the first arrival, by the map's turnout and travel times."
    tables = [
        Table(id="replay", title="Replay", columns=_COUNTS, rows=_counts(cast, stages)),
        Table(id="what-if", title="First unit in", columns=columns, rows=rows, note=note),
        _by_area(center, before, after),
        _refusals(stages),
    ]
    return _report(cast, ", ".join([*(f"station {s} closed" for s in close), *(f"{a} added" for a in add)]), tables)


def _report(cast: Cast, what: str, tables: list[Table]) -> Report:
    settings = cast.world.center.settings
    summary = "A log has no positions or shifts: every free unit is taken to be on duty, at its station."
    return Report(title=f"{settings.name}: {what}", timezone=settings.timezone, summary=summary, tables=tables)


def _counts(cast: Cast, stages: Sequence[Stage]) -> list[tuple[Cell, ...]]:
    return [
        ("Calls", len(cast.calls)),
        ("Calls whose nature has no run card", sum(not call.own_card for call in cast.calls)),
        ("Rows with no unit, dispatch time or location", cast.unusable),
        ("Commands", sum(stage.commands for stage in stages)),
        ("Commands refused", sum(stage.refusals.total() for stage in stages)),
        ("Times a unit was on two calls", sum(stage.double_booked for stage in stages)),
    ]


def _refusals(stages: Sequence[Stage]) -> Table:
    refusals = sum((stage.refusals for stage in stages), Counter[str]())
    return Table(id="refusals", title="Refused", columns=_COUNTS, rows=[*refusals.most_common()], listing=True)


def _agreement(comparisons: list[Comparison]) -> Table:
    rows: list[tuple[Cell, ...]] = []
    for kind, count in Counter(each.type for each in comparisons).most_common():
        own = [each for each in comparisons if each.type == kind]
        saving = percentile((each.saving for each in own if each.saving is not None), 50)
        rows.append((kind, count, share(sum(each.agreed for each in own), count), tenths(saving)))
    columns = (
        Column("Type"),
        Column("Calls", "count"),
        Column("Agreed", "percent"),
        Column("Else nearer by", "seconds"),
    )
    note = "Whether the nearest unit recommended was among those first sent; if not, the median difference on the map."
    return Table(id="agreement", title="Recommended and sent", columns=columns, rows=rows, note=note)


def _differences(comparisons: list[Comparison]) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (c.call.id, c.call.at, c.call.nature, c.call.address, c.recommended, " ".join(c.sent), tenths(c.saving))
        for c in sorted(comparisons, key=lambda each: -(each.saving or 0))
        if not c.agreed
    ]
    columns = (
        *(Column("Call"), Column("Dispatched", "time")),
        *map(Column, ("Nature", "Address", "Recommended", "Sent")),
        Column("Nearer by", "seconds"),
    )
    return Table(id="differences", title="Differences", columns=columns, rows=rows, listing=True)


def _target(cast: Cast) -> float:
    targets = cast.world.center.settings.reports
    return targets.turnout_ems + targets.travel_first


def _overall(name: str, outcomes: Collection[Outcome], cast: Cast) -> tuple[Cell, ...]:
    seconds = [each.seconds for each in outcomes if each.seconds is not None]
    return (
        name,
        *(tenths(percentile(seconds, percent)) for percent in (50, cast.world.center.settings.reports.percentile)),
        share(sum(time <= _target(cast) for time in seconds), len(cast.calls)),
        *(sum(each.waited for each in outcomes), sum(each.short for each in outcomes)),
        *(len(outcomes) - len(seconds), len(cast.calls) - len(outcomes)),
    )


def _by_area(center: Center, before: dict[int, Outcome], after: dict[int, Outcome]) -> Table:
    areas: dict[str, list[tuple[float, float]]] = {}
    for place in before.keys() & after.keys():
        was, now = before[place].seconds, after[place].seconds
        if was is not None and now is not None:
            areas.setdefault(before[place].station, []).append((was, now))
    rank = center.settings.reports.percentile
    rows: list[tuple[Cell, ...]] = [
        (
            *(station, len(pairs), sum(now > was + 1 for was, now in pairs), sum(now < was - 1 for was, now in pairs)),
            *(tenths(percentile(times, rank)) for times in zip(*pairs, strict=True)),
        )
        for station, pairs in sorted(areas.items(), key=lambda area: in_order(area[0]))
        if any(abs(now - was) > 1 for was, now in pairs)
    ]
    columns = (
        Column("Station"),
        *(Column(name, "count") for name in ("Calls", "Slower", "Faster")),
        *(Column(name, "seconds") for name in ("As it is", "With the change")),
    )
    note = f"Percentile {rank}, by the station that is first in as things are. Stations with no change are left out."
    return Table(id="areas", title="Where it changes", columns=columns, rows=rows, note=note)
