"""Compliance, clause by clause: each occasion on which a clause applied to an incident, and whether it was met."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from toneout.center.settings import Settings
from toneout.core import events as e
from toneout.core.decision import Entry
from toneout.records import clauses, conduct
from toneout.records.evidence import PATIENCE, Check, Evidence
from toneout.records.folding import fold
from toneout.words import minutes

__all__ = ["Check", "checks_of"]

# Other prompts lapse because events have answered them. These lapse unanswered.
_MISSED_IF_MOOT = ("attach-mode", "notify")


def checks_of(entries: Sequence[Entry], settings: Settings, now: float | None = None) -> list[Check]:
    """For one incident's entries, in time order. What may still be done in time, as of `now`, is left out."""
    incident = fold(entries)
    if incident is None:
        return []
    evidence = Evidence(entries, incident, settings, entries[-1].recorded if now is None else now)
    departures = list(_departures(evidence))
    done = [
        check
        for rule in conduct.RULES
        for check in rule(evidence)
        if settings.policy.follows(check.rule.partition(".")[0])
    ]
    return sorted(
        [*_once_each(departures, done), *_spoken(evidence), *_answered(evidence)], key=lambda c: (c.at, c.seq)
    )


def _once_each(departures: list[Check], done: list[Check]) -> list[Check]:
    """A unit that departed from a clause has not also met it, and being late as well is the same miss."""
    noted = {(check.rule, check.unit): place for place, check in enumerate(departures) if check.unit}
    checks = list(departures)
    for check in done:
        if (place := noted.get((check.rule, check.unit))) is None:
            checks.append(check)
        elif not check.met:
            checks[place] = replace(check, text=f"{checks[place].text.rstrip('.')}. {check.text}")
    return checks


def _departures(evidence: Evidence) -> Iterator[Check]:
    """What the core noted as it happened."""
    dropped = {entry.seq for entry, event in evidence.of(e.AirChanged) if event.transmission.state == "dropped"}
    for entry, event in evidence.of(e.Departure):
        skipped = entry.seq - 1 in dropped and not event.unit
        title = clauses.SPOKEN.get(event.rule, clauses.ANY_SPOKEN) if skipped else ""
        yield evidence.check(event.rule or clauses.STATUSES, False, entry, event.text, event.unit, title=title)


def _spoken(evidence: Evidence) -> Iterator[Check]:
    """One that was dropped had stopped being true, or was skipped, which is a departure."""
    latest = {event.transmission.id: (entry, event.transmission) for entry, event in evidence.of(e.Queued)}
    latest |= {event.transmission.id: (entry, event.transmission) for entry, event in evidence.of(e.AirChanged)}
    heard = [each for _, each in latest.values() if each.state in ("aired", "said")]
    for entry, said in latest.values():
        title = clauses.SPOKEN.get(said.rule, clauses.ANY_SPOKEN)
        if not said.rule or said.state == "dropped":
            continue
        if said in heard:
            waited = (said.began or entry.at) - said.queued
            text = f"Voiced on {said.channel} after {minutes(waited)}: {said.text}"
            yield evidence.check(said.rule, True, entry, text, seconds=waited, title=title)
        elif said.state == "failed":
            if not any(
                again.id > said.id and again.topic == said.topic and again.units == said.units for again in heard
            ):
                yield evidence.check(said.rule, False, entry, f"Failed and was never said: {said.text}", title=title)
        elif evidence.now - said.queued > PATIENCE:
            yield evidence.check(said.rule, False, entry, f"Never said: {said.text}", title=title)


def _answered(evidence: Evidence) -> Iterator[Check]:
    closings = {event.id: (entry, event.outcome) for entry, event in evidence.of(e.PromptClosed)}
    for entry, changed in reversed(list(evidence.of(e.PromptChanged))):
        if changed.prompt.acknowledged:
            closings[changed.prompt.id] = (entry, "done")
    for opening, event in evidence.of(e.PromptOpened):
        prompt = event.prompt
        closing, outcome = closings.get(prompt.id, (None, "open"))
        if prompt.kind not in clauses.ANSWERED or (outcome == "moot" and prompt.kind not in _MISSED_IF_MOOT):
            continue
        if closing or evidence.overdue(opening.at):
            met = outcome == "done" or (outcome, prompt.kind) == ("dismissed", "resources")
            seconds = closing.at - opening.at if closing and met else None
            ending = "Dismissed." if outcome == "dismissed" else "Never answered."
            text = f"{prompt.text} {ending if seconds is None else f'Answered in {minutes(seconds)}.'}"
            yield evidence.check(
                prompt.rule, met, opening, text, prompt.subject, seconds, clauses.ANSWERED[prompt.kind]
            )
