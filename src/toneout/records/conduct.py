"""The clauses that depend on what the crews and the dispatcher did, one function each."""

from collections.abc import Iterator

from msgspec.structs import replace

from toneout.core import events as e
from toneout.core.cards import seating
from toneout.core.decision import Entry
from toneout.policy.supplemental import FIRST_ALARMS
from toneout.records.clauses import STATUSES
from toneout.records.evidence import PATIENCE, Check, Evidence
from toneout.words import listed, minutes

_REPORTS = {"size-up": "17.1", "follow-up": "17.2"}


def dispatch(evidence: Evidence) -> Iterator[Check]:
    """D-4.once, D-4.address and D-4.check, as the call now stands."""
    incident, first = evidence.incident, next(evidence.of(e.UnitAssigned), None)
    if not first or not incident.voiced or incident.merged_into:
        return
    entry, location, empty = first[0], incident.location, seating(replace(incident, enough=False)).empty
    if not any(event.rule == "D-4.once" for _, event in evidence.of(e.Departure)):
        yield evidence.check("D-4.once", True, entry, "The dispatch was given once.")
    if location.point:
        yield evidence.check("D-4.address", True, entry, f"{location.label} is on the map.")
    elif evidence.overdue(entry.at):
        yield evidence.check("D-4.address", False, entry, f"{location.label} was never verified or pinned.")
    called_off = any(each.at - entry.at <= PATIENCE for each, _ in evidence.of(e.BalanceCancelled))
    if not empty:
        yield evidence.check("D-4.check", True, entry, "The run card was filled.")
    elif evidence.overdue(entry.at) and not called_off:
        yield evidence.check("D-4.check", False, entry, f"No unit was sent for: {listed(map(str, empty))}.")


def statuses(evidence: Evidence) -> Iterator[Check]:
    """Met unless the core noted a departure."""
    arrivals = {event.unit: entry for entry, event in evidence.of(e.StatusChanged) if event.status == "onscene"}
    for unit, entry in arrivals.items():
        yield evidence.check(STATUSES, True, entry, f"{unit} gave its statuses in order.", unit)


def information(evidence: Evidence) -> Iterator[Check]:
    """11.1 and 11.2.1.safety."""
    incident = evidence.incident
    added = {event.remark.number: entry for entry, event in evidence.of(e.RemarkAdded)}
    # Not from the stay's own `heard`, which a cancellation empties.
    told = {(number, unit) for _, v in evidence.of(e.InfoVoiced) for number in v.remarks for unit in v.units}
    for remark in (remark for remark in incident.remarks if remark.supplemental):
        entry = added[remark.number]
        rolling = [
            stay
            for stay in incident.assignments
            if stay.went_en_route
            and max(remark.at, stay.times.get("responding", 0))
            < stay.times.get("cancelled", stay.times.get("available", float("inf")))
        ]
        for stay in rolling if remark.kind == "safety" else ():
            heard = (remark.number, stay.unit.id) in told
            if heard or evidence.overdue(remark.at):
                text = f"{stay.unit.id} {'was given' if heard else 'was never given'} by voice: {remark.text}"
                yield evidence.check("11.2.1.safety", heard, entry, text, stay.unit.id)
        held = remark.kind != "safety" and incident.nature.kind in FIRST_ALARMS and rolling
        if held and (remark.voiced or evidence.overdue(remark.at, evidence.settings.timers.supplemental_held)):
            text = f"{'Released' if remark.voiced else 'Never released'}: {remark.text}"
            yield evidence.check("11.1", remark.voiced, entry, text)


def run_numbers(evidence: Evidence) -> Iterator[Check]:
    """11.5. A call cannot close without them, so a miss is an ambulance that has left with the call still waiting."""
    every = evidence.settings.policy.run_numbers_for == "assigned"
    numbered = {event.unit: entry for entry, event in evidence.of(e.RunNumbered)}
    latest = {event.unit: entry for entry, event in evidence.of(e.StatusChanged)}
    for unit, stay in {stay.unit.id: stay for stay in evidence.incident.assignments}.items():
        if unit in numbered:
            yield evidence.check("11.5", True, numbered[unit], f"{unit} has run number {stay.run}.", unit)
            continue
        owes = stay.unit.type == "ambulance" and (every or stay.went_en_route) and not evidence.incident.merged_into
        if owes and not stay.active and evidence.overdue(latest[unit].at):
            yield evidence.check("11.5", False, latest[unit], f"{unit} left the call with no run number.", unit)


def acknowledgments(evidence: Evidence) -> Iterator[Check]:
    """13.1.4 and 13.1.5."""
    with_mdc = {stay.unit.id for stay in evidence.incident.assignments if stay.unit.mdc}
    for entry, event in evidence.of(e.StatusChanged):
        if event.status != "cancelled" or event.late:
            continue
        unit, rule = event.unit, "13.1.5" if event.unit in with_mdc else "13.1.4"
        limit = _limit(evidence, entry, "unacknowledged") or evidence.settings.timers.unacknowledged
        later = evidence.of(e.StatusChanged, entry)
        answer = next((at for at, then in later if then.unit == unit and then.status in ("available", "out")), None)
        if answer:
            seconds = max(0, answer.at - entry.at)
            text = f"{unit} acknowledged its cancellation after {minutes(seconds)}; the limit is {minutes(limit)}."
            yield evidence.check(rule, seconds <= limit, entry, text, unit, seconds)
        elif evidence.now - entry.at > limit:
            yield evidence.check(rule, False, entry, f"{unit} has not acknowledged its cancellation.", unit)


def reports(evidence: Evidence) -> Iterator[Check]:
    """17.1, 17.2 and 17.4: timed from when the report fell due to the first one by voice."""
    owed: dict[str, tuple[Entry, str]] = {}
    for entry, event in evidence.of(e.PromptOpened):
        if event.prompt.kind in _REPORTS:
            owed.setdefault(event.prompt.kind, (entry, event.prompt.subject))
    timers = evidence.settings.timers
    for kind, (entry, unit) in owed.items():
        limit = _limit(evidence, entry, kind) or (timers.size_up if kind == "size-up" else timers.follow_up)
        given = list(evidence.of(e.ConditionsReported, entry))
        voiced = next(((at, report) for at, report in given if report.voice), None)
        done = min(entry.at + limit, voiced[0].at if voiced else float("inf"))
        if any(at.at < done for at, _ in evidence.of(e.NatureChanged, entry)) and _lapsed(evidence, entry, kind, done):
            continue
        if voiced:
            seconds, unit = max(0, voiced[0].at - entry.at), voiced[1].unit
            text = f"{unit} gave its {kind} after {minutes(seconds)}; the limit is {minutes(limit)}."
            yield evidence.check(_REPORTS[kind], seconds <= limit, entry, text, unit, seconds)
        elif evidence.overdue(entry.at, limit):
            text = f"{unit} reported only by MDC (17.4)." if given else f"{unit} gave no {kind}."
            yield evidence.check(_REPORTS[kind], False, entry, text, unit)


def checklist(evidence: Evidence) -> Iterator[Check]:
    """17.6, where a report was called for."""
    given = list(evidence.of(e.ConditionsReported))
    if given and any(event.prompt.kind in _REPORTS for _, event in evidence.of(e.PromptOpened)):
        entry, last = given[-1]
        if not last.missing or evidence.overdue(entry.at):
            text = f"Not reported: {listed(last.missing)}." if last.missing else "Every item was reported."
            yield evidence.check("17.6", not last.missing, entry, text, last.unit)


def _limit(evidence: Evidence, entry: Entry, kind: str) -> float | None:
    """The time allowed on the day, whatever the center has set since."""
    timers = (event.timer for at, event in evidence.of(e.TimerSet) if at.recorded == entry.recorded)
    return next((round(timer.due - entry.recorded, 3) for timer in timers if timer.kind == kind), None)


def _lapsed(evidence: Evidence, entry: Entry, kind: str, by: float) -> bool:
    """Another nature may call for another kind of report, or for none."""
    return any(
        shut.kind == kind and shut.outcome == "moot" and at.at < by for at, shut in evidence.of(e.PromptClosed, entry)
    )


RULES = (dispatch, statuses, information, run_numbers, acknowledgments, reports, checklist)
