"""Putting a report together from the journal and from imported calls."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import Literal
from zoneinfo import ZoneInfo

from msgspec import Struct

from toneout.center.calllog import Run
from toneout.center.model import Center
from toneout.core.decision import Entry
from toneout.errors import ToneoutError
from toneout.ports import History, Shelf
from toneout.records import imported, listings, times
from toneout.records.calls import Call, Roster, call_of, logged_call
from toneout.records.compliance import Check, checks_of
from toneout.records.folding import fold, opened_between
from toneout.records.intervals import intervals
from toneout.records.tables import Cell, Column, Report, Table, moment, share

Source = Literal["all", "toneout", "imported"]
YEARS = range(1971, 3000)


class Scope(Struct, frozen=True, kw_only=True):
    """Which calls a report covers. Days are the center's, and both are included."""

    first: date | None = None
    last: date | None = None
    code: int | None = None
    source: Source = "all"

    def span(self, timezone: str) -> tuple[float | None, float | None]:
        for day in filter(None, (self.first, self.last)):
            if day.year not in YEARS:
                raise ToneoutError(f"{day} is not a day that can be reported on")
        if self.first and self.last and self.last < self.first:
            raise ToneoutError(f"the last day, {self.last}, is before the first, {self.first}")
        since, until = (
            datetime.combine(day, time(), ZoneInfo(timezone)).timestamp() if day else None
            for day in (self.first, self.last and self.last + timedelta(days=1))
        )
        return since, until


def stored_report(center: Center, history: History, shelf: Shelf, scope: Scope, now: float) -> Report:
    since, until = scope.span(center.settings.timezone)
    calls: list[Call] = []
    checks: list[Check] = []
    if scope.source != "imported":
        for entries in opened_between(history, since, until):
            if incident := fold(entries):
                calls.append(call_of(incident))
                checks += checks_of(entries, center.settings, now)
    if scope.source != "toneout":
        roster = Roster(center)
        calls += (logged_call(rows, roster) for rows in imported.kept(shelf, since, until))
    air = history.between(since, until) if scope.source != "imported" else ()
    return _report(center, scope, calls, checks, air, now)


def log_report(center: Center, logged: Iterable[list[Run]], scope: Scope, now: float) -> Report:
    roster = Roster(center)
    return _report(center, scope, [logged_call(rows, roster) for rows in logged], [], (), now)


def _report(
    center: Center, scope: Scope, calls: list[Call], checks: list[Check], air: Iterable[Entry], now: float
) -> Report:
    settings = center.settings
    since, until = scope.span(settings.timezone)
    calls = sorted((c for c in calls if _within(c, since, until) and scope.code in (None, c.code)), key=_began)
    numbers = {call.incident for call in calls}
    checks = [check for check in checks if check.incident in numbers]
    dated = [call.began for call in calls if call.began is not None] or [now]
    last = max([dated[-1], *(each.cleared or 0 for each in calls[-1].responses)]) if calls else now
    period = max(0.0, (last if until is None else min(until, now)) - (dated[0] if since is None else since))
    measured = [each for call in calls if not call.merged for each in intervals(call, settings.reports)]
    gaps = listings.gaps(calls)
    return Report(
        title=f"{settings.name}: {_days(scope, dated, settings.timezone)}",
        timezone=settings.timezone,
        summary=_summary(calls, scope, len(gaps.rows)),
        tables=[
            times.overall(measured, settings.reports),
            *times.breakdowns(measured, settings.reports, settings.timezone),
            listings.workload(calls, period),
            listings.air_time(air, period),
            _compliance(checks),
            _misses(checks),
            gaps,
            listings.call_list(calls, measured),
        ],
    )


def _began(call: Call) -> float:
    return call.began or 0


def _within(call: Call, since: float | None, until: float | None) -> bool:
    """A call with no time at all is in every report, so that it is seen."""
    began = call.began
    return began is None or ((since is None or since <= began) and (until is None or began < until))


def _days(scope: Scope, dated: list[float], timezone: str) -> str:
    first, last = (datetime.fromtimestamp(at, ZoneInfo(timezone)).date() for at in (dated[0], dated[-1]))
    return f"{scope.first or first} to {scope.last or last}"


def _summary(calls: Sequence[Call], scope: Scope, gaps: int) -> str:
    counts = {
        f"Code {scope.code} calls" if scope.code else "Calls": len(calls),
        "Imported": sum(call.incident is None for call in calls) or None,
        "Merged into others": sum(call.merged for call in calls) or None,
        "Unit responses": sum(len(call.responses) for call in calls),
        "Records with missing or impossible times": gaps,
    }
    return " ".join(f"{name}: {count:,}." for name, count in counts.items() if count is not None)


def _compliance(checks: Sequence[Check]) -> Table:
    clauses: dict[tuple[str, str], list[bool]] = {}
    for check in sorted(checks, key=lambda check: (not check.rule.startswith("D"), times.in_order(check.rule))):
        clauses.setdefault((check.rule, check.title), []).append(check.met)
    rows: list[tuple[Cell, ...]] = [
        (*clause, share(sum(met), len(met)), len(met), len(met) - sum(met)) for clause, met in clauses.items()
    ]
    columns = (
        *(Column("Clause"), Column("What it asks"), Column("Met", "percent")),
        *(Column("Applied", "count"), Column("Missed", "count")),
    )
    note = "Only calls that Toneout ran: another CAD's log does not say what was spoken."
    return Table(id="compliance", title="Compliance", columns=columns, rows=rows, note=note)


def _misses(checks: Sequence[Check]) -> Table:
    rows: list[tuple[Cell, ...]] = [
        (str(check.incident), check.at, check.rule, check.unit, check.text, moment(check.incident, check.seq))
        for check in sorted(checks, key=lambda check: check.at)
        if not check.met
    ]
    columns = (
        *(Column("Call"), Column("When", "time"), Column("Clause"), Column("Unit")),
        *(Column("What happened"), Column("Record", "moment")),
    )
    return Table(id="misses", title="Misses", columns=columns, rows=rows, listing=True)
