"""The debrief: what the trainee was to do and what the compliance report finds, clause by clause."""

import textwrap
from collections.abc import Iterator
from typing import Literal

from msgspec import Struct

from toneout.records import clauses
from toneout.records.compliance import checks_of
from toneout.records.evidence import PATIENCE
from toneout.training.book import POLICIES, duty_of, policy_of
from toneout.training.judging import Task
from toneout.training.run import Run
from toneout.training.scenario import verb_of
from toneout.words import minutes

Verdict = Literal["met", "late", "missed"]
_TONEOUTS_OWN = {*clauses.SPOKEN.values(), clauses.ANY_SPOKEN}


class Finding(Struct, frozen=True, kw_only=True):
    rule: str
    verdict: Verdict
    title: str
    at: int  # seconds into the run
    took: float | None = None
    limit: float | None = None
    heard: str = ""
    book: str = ""  # the line that was wanted
    note: str = ""
    corrected: bool = False  # it was wrong at first


class Section(Struct, frozen=True):
    policy: str
    findings: list[Finding]


class Debrief(Struct, frozen=True, kw_only=True):
    title: str
    center: str
    began: float
    seconds: float
    complete: bool  # false where it was ended early
    counts: dict[Verdict, int]
    sections: list[Section]
    left_out: list[str]

    @property
    def findings(self) -> list[Finding]:
        return [finding for section in self.sections for finding in section.findings]


def debrief_of(run: Run) -> Debrief:
    """Of a run that has ended."""
    assert run.began is not None and run.ended is not None
    began, ended = run.began, run.ended
    found = [finding for task in run.tasks if (finding := _of_task(run, task, began, ended))]
    found += [*_uncalled_for(run, began), *_of_compliance(run, began, ended)]
    found.sort(key=lambda each: ([part.zfill(3) for part in each.rule.split(".")], each.at))
    names = {policy: f"Policy {policy}: {name}" for policy, name in POLICIES.items()} | {"": "Keeping the board"}
    sections = [Section(name, [f for f in found if policy_of(f.rule) == policy]) for policy, name in names.items()]
    verdicts: tuple[Verdict, ...] = ("met", "late", "missed")
    return Debrief(
        title=run.scenario.title,
        center=run.world.center.settings.name,
        began=began,
        seconds=ended - began,
        complete=run.complete,
        counts={verdict: sum(each.verdict == verdict for each in found) for verdict in verdicts},
        sections=[section for section in sections if section.findings],
        left_out=run.left_out,
    )


def _of_task(run: Run, task: Task, began: float, ended: float) -> Finding | None:
    """What could still have been done in time, when the run was ended early, is left out."""
    if task.done is None and not task.fault and (task.heard is None or ended <= task.since + task.limit):
        return None
    took = None if task.done is None else max(0, task.done - task.since)
    return Finding(
        rule=task.duty.rule,
        verdict="missed" if took is None else "met" if round(took) <= task.limit else "late",
        title=task.duty.title,
        at=int((task.heard or task.since) - began),
        took=took,
        limit=task.limit,
        corrected=bool(task.fault) and took is not None,
        heard=task.cue,
        book=run.cast.fill(task.command),
        note=task.fault or "It was never entered." if took is None else task.fault and f"At first: {task.fault}",
    )


def _uncalled_for(run: Run, began: float) -> Iterator[Finding]:
    """Orders that crews act on, which nobody asked for."""
    known = {call.number for call in run.cast.calls.values()}
    for entry in run.entered:
        verb = verb_of(entry.line)
        grave = verb in ("code", "emergency") or (verb == "cancel" and entry.cancelled)
        named = any(f"`{entry.line}`" in task.fault for task in run.tasks)
        if (grave or (verb == "dispatch" and entry.incident not in known)) and not (entry.claimed or named):
            yield Finding(
                rule=duty_of(entry.line).rule,
                verdict="missed",
                title="Give only the orders that are called for",
                at=int(entry.at - began),
                note=f"You entered `{entry.line}`, which nobody had asked for.",
            )


def _of_compliance(run: Run, began: float, ended: float) -> Iterator[Finding]:
    """The trainee gets no credit for what Toneout says by itself, and answers for skipping it."""
    for number in sorted({entry.event.incident for entry in run.entries if entry.event.incident}):
        entries = [entry for entry in run.entries if entry.event.incident == number]
        for check in checks_of(entries, run.world.center.settings, ended + (PATIENCE + 1) * run.complete):
            automatic = check.title in _TONEOUTS_OWN or check.rule in (clauses.STATUSES, "13.1.5", "D-4.once")
            automatic = automatic or check.title == clauses.DONE["D-4.address"]
            if not (automatic if check.met else (check.rule, check.title) in run.excused):
                yield Finding(
                    rule=check.rule,
                    verdict="met" if check.met else "missed" if check.seconds is None else "late",
                    title=check.title,
                    at=int(check.at - began),
                    took=check.seconds,
                    note=check.text,
                )


def as_text(debrief: Debrief, width: int = 100) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in debrief.counts.items())
    ending = "" if debrief.complete else ", ended early"
    lines = [f"TRAINING DEBRIEF: {debrief.title} ({debrief.center}, {minutes(debrief.seconds)}{ending})", counts]
    for section in debrief.sections:
        lines += ["", section.policy]
        for each in section.findings:
            took = "" if each.took is None else f" ({minutes(each.took)}{_of_limit(each)})"
            verdict = each.verdict if each.verdict == "met" else each.verdict.upper()
            rule = each.rule if policy_of(each.rule) else ""
            lines.append(f"  {verdict:<6} {minutes(each.at):>5}  {rule:<13} {each.title}{took}")
            details = (each.heard, each.note, each.book and f"The book: {each.book}")
            for detail in details if each.verdict != "met" or each.corrected else ():
                lines += textwrap.wrap(detail, width, initial_indent=" " * 16, subsequent_indent=" " * 18)
    return "\n".join([*lines, *(["", "Left out", *debrief.left_out] if debrief.left_out else [])])


def _of_limit(finding: Finding) -> str:
    return f" of {minutes(finding.limit)}" if finding.limit else ""
