"""Response times against their targets: overall, and by station, unit, nature and hour."""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from toneout.center.settings.reports import ReportSettings
from toneout.records.intervals import Interval, Measure, percentile
from toneout.records.tables import Cell, Column, Table, share, tenths

# The row's name, its measure, and whether it is for EMS calls, the others, or all.
_OVERALL: tuple[tuple[str, Measure, bool | None], ...] = (
    ("Call processing", "processing", None),
    ("Turnout, EMS", "turnout", True),
    ("Turnout, fire and other", "turnout", False),
    ("Turnout, all", "turnout", None),
    ("Travel, first unit in", "first-in", None),
    ("Travel, first ALS unit", "als", None),
    ("Travel, full alarm", "full-alarm", None),
    ("Travel, all units", "travel", None),
    ("Total, EMS", "total", True),
    ("Total, fire and other", "total", False),
    ("Total, all", "total", None),
)
_GROUPED: dict[Measure, str] = {
    "processing": "Processing",
    "turnout": "Turnout",
    "first-in": "First-in travel",
    "travel": "Travel",
    "total": "Total",
}
NO_UNIT = "(no unit)"


def in_order(name: str) -> list[str]:
    """Sorts E2 before E10, and a remark in parentheses last."""
    parts = re.split("([0-9]+)", name.casefold())
    return ["~" * name.startswith("("), *(part.zfill(9) if part.isdigit() else part for part in parts)]


def overall(intervals: Sequence[Interval], settings: ReportSettings) -> Table:
    rows = [
        _overall_row(name, [i for i in intervals if i.measure == measure and ems in (None, i.call.ems)], settings)
        for name, measure, ems in _OVERALL
    ]
    columns = (
        Column("Interval"),
        Column(f"Percentile {settings.percentile}", "seconds"),
        Column("Target", "seconds"),
        Column("Within target", "percent"),
        Column("Median", "seconds"),
        *(Column(name, "count") for name in ("Measured", "Missing", "Impossible")),
    )
    note = (
        "Targets follow NFPA 1225 and 1710 unless the center has set its own. "
        "Missing times and impossible ones (negative, or over a day) are counted, and are in no percentile."
    )
    return Table(id="times", title="Response times", columns=columns, rows=rows, note=note)


def _overall_row(name: str, intervals: list[Interval], settings: ReportSettings) -> tuple[Cell, ...]:
    seconds = _usable(intervals)
    targets = {interval.target for interval in intervals}
    missing = sum(interval.seconds is None for interval in intervals)
    within = sum(i.usable is not None and i.target is not None and i.usable <= i.target for i in intervals)
    return (
        name,
        tenths(percentile(seconds, settings.percentile)),
        next(iter(targets)) if len(targets) == 1 else None,
        None if None in targets else share(within, len(seconds)),
        tenths(percentile(seconds, 50)),
        len(seconds),
        missing,
        len(intervals) - len(seconds) - missing,
    )


def _usable(intervals: list[Interval]) -> list[float]:
    return [seconds for interval in intervals if (seconds := interval.usable) is not None]


def breakdowns(intervals: Sequence[Interval], settings: ReportSettings, timezone: str) -> Iterator[Table]:
    zone = ZoneInfo(timezone)

    def hour(interval: Interval) -> str:
        began = interval.call.began
        return "(no time)" if began is None else f"{datetime.fromtimestamp(began, zone).hour:02}:00"

    keys: dict[str, Callable[[Interval], str]] = {
        "station": lambda interval: (interval.response.station or "(none)") if interval.response else NO_UNIT,
        "unit": lambda interval: interval.response.unit if interval.response else NO_UNIT,
        "nature": lambda interval: interval.call.nature,
        "hour": hour,
    }
    targets = {"processing": settings.processing, "first-in": settings.travel_first}
    targets["turnout"] = max(settings.turnout_ems, settings.turnout_fire)
    targets["total"] = sum(targets.values())
    times = [Column(name, "seconds", targets.get(measure)) for measure, name in _GROUPED.items()]
    for name, key in keys.items():
        groups: dict[str, list[Interval]] = {}
        for interval in intervals:
            if interval.measure in _GROUPED:
                groups.setdefault(key(interval), []).append(interval)
        yield Table(
            id=name,
            title=f"By {name}",
            columns=(Column(name.title()), Column("Calls", "count"), *times, Column("Times left out", "count")),
            rows=[_group_row(group, groups[group], settings) for group in sorted(groups, key=in_order)],
            note=f"Percentile {settings.percentile}. Turnout and total take the longer of their two targets.",
        )


def _group_row(name: str, intervals: list[Interval], settings: ReportSettings) -> tuple[Cell, ...]:
    each = [_usable([interval for interval in intervals if interval.measure == measure]) for measure in _GROUPED]
    return (
        name,
        len({id(interval.call) for interval in intervals}),
        *(tenths(percentile(seconds, settings.percentile)) for seconds in each),
        len(intervals) - sum(map(len, each)),
    )
