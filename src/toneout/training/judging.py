"""Whether what the trainee entered is what was wanted. Any spelling, alias or button that does the same counts."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from toneout import sizeup
from toneout.core.board import Board
from toneout.core.incident import Incident
from toneout.training.book import Duty
from toneout.training.casting import Cast
from toneout.training.scenario import BLANK, STATUSES, verb_of

NOTICED = 15  # seconds in which a slip may be put right before the speaker says it all again
GRACE = 30  # and after that, before the scenario goes on without it
_SAME_AS = {"take": "dispatch", "in": "clear", "pin": "locate"}
_understand = lru_cache(32)(sizeup.understand)  # a wrong report is looked at again on every step
_FILLER = {"the", "and", "for", "with", "are", "has", "have", "was", "not", "from", "that", "there"}


@dataclass
class Entered:
    """A line of the trainee's that was accepted, with its alias written out."""

    at: float
    line: str
    incident: int | None
    claimed: bool = False
    cancelled: bool = False  # it took a unit off a call


@dataclass
class Task:
    """Something that the trainee is to do because of what was heard."""

    command: str  # with its blanks
    duty: Duty
    limit: int
    line: int = 0  # in the scenario; 0 for what a crew does by itself
    cue: str = ""
    heard: float | None = None  # when the words began
    since: float = 0  # and when they ended, which starts the clock
    done: float | None = None
    fault: str = ""  # why it does not count, so far
    slipped: float | None = None  # when that was first so
    repeated: float | None = None  # when the words ended for the second time
    lost: bool = False  # nothing more can be done about it

    def settled(self, now: float) -> bool:
        if self.done is not None or self.lost:
            return True
        return self.repeated is not None and now > max(self.repeated + GRACE, 0 if self.fault else self._deadline)

    @property
    def _deadline(self) -> float:
        return self.since + self.limit

    def wants_repeating(self, now: float) -> bool:
        due = min(self._deadline, math.inf if self.slipped is None else self.slipped + NOTICED)
        return self.done is None and not self.lost and now > due


class _Line(NamedTuple):
    verb: str
    words: list[str]
    text: str


def _parsed(line: str) -> _Line:
    head, _, text = line.casefold().partition(";")
    verb, *words = head.replace(",", " ").replace("#", "").split()
    if verb == "cancel" and "by" in words:
        words = words[: words.index("by")]
    return _Line(_SAME_AS.get(verb, verb), words, text)


def judge(task: Task, entered: list[Entered], cast: Cast, board: Board, now: float) -> None:
    """Marks the task done, or says what is wrong with the nearest try."""
    if verb_of(task.command) in ("new", "field"):
        return _judge_call(task, cast, board, now)
    wanted = _parsed(cast.fill(task.command))
    for entry in entered:
        given = _parsed(entry.line)
        if entry.claimed or given.verb != wanted.verb or not _same_subject(wanted, given):
            continue
        early = task.heard is not None and entry.at < task.heard
        incident = board.incident(entry.incident)
        if wanted.verb == "locate" and incident:
            place = cast.fill(task.command).split(maxsplit=2)[-1]
            fault = "" if cast.is_at(place, incident) else f"that is not {place}"
        else:
            fault = _difference(wanted, given, incident)
        if fault:
            if not early:
                task.fault = f"You entered `{entry.line}`: {fault}."
        elif early and wanted.verb in STATUSES:
            entry.claimed, task.lost = True, True
            task.fault = f"You entered `{entry.line}` before the unit had said so."
            break
        elif not (early and wanted.verb == "dispatch"):
            entry.claimed, task.done = True, now if task.fault else entry.at
            break
    return None


def nobody_to_send(task: Task, cast: Cast, board: Board) -> bool:
    """A small center may have run out of what a scenario asks for."""
    wanted = _parsed(cast.fill(task.command))
    if wanted.verb != "dispatch" or len(wanted.words) != 1 or not wanted.words[0].isdecimal():
        return False
    incident = board.incident(int(wanted.words[0]))
    return bool(incident and incident.recommendation.short and not incident.recommendation.choices)


def _same_subject(wanted: _Line, given: _Line) -> bool:
    return wanted.verb == "level" or wanted.words[:1] == given.words[:1]


def _difference(wanted: _Line, given: _Line, incident: Incident | None) -> str:
    match wanted.verb:
        case "sizeup" if incident:
            return _report_difference(wanted.text, given.text, incident)
        case "info" if "safety" in wanted.words and "safety" not in given.words:
            return "it is a matter of safety, and only `safety` reaches every unit by voice"
        case "info" | "note":
            return _text_difference(wanted.text, given.text)
        case "with" | "notified":
            named = _text_difference(" ".join(wanted.words[1:]), " ".join(given.words[1:]))
            return named or _text_difference(wanted.text, given.text, numbers_only=True)
        case "report" if incident:
            return _field_difference(wanted.text, incident)
        case "dispatch" if incident and len(wanted.words) == 1 and incident.recommendation.choices:
            return f"the run card still lacks {', '.join(each.need for each in incident.recommendation.choices)}"
        case "cancel":
            return "" if set(wanted.words) == set(given.words) else "that is not who was to be cancelled"
    missing = [word for word in wanted.words if word not in given.words]
    return f"it lacks `{' '.join(missing)}`" if missing else ""


def _text_difference(wanted: str, given: str, numbers_only: bool = False) -> str:
    """People shorten what they type: every number must be there, and the beginnings of a third of the words."""
    if lost := [n for n in re.findall("[0-9]+", wanted) if n not in re.findall("[0-9]+", given)]:
        return f"it lacks the number {lost[0]}"
    words, typed = ({word[:3] for word in re.findall("[a-z]{3,}", t) if word not in _FILLER} for t in (wanted, given))
    return "" if numbers_only or len(words & typed) * 3 >= len(words) else "too little of what was said is in it"


def _report_difference(wanted: str, given: str, incident: Incident) -> str:
    """By the checklist as it now stands, so a report may be entered in pieces. Free wording is not compared."""
    said = _understand(wanted, incident.nature.kind).conditions
    if not said:
        return _text_difference(wanted, given)
    for key, value in said.items():
        if key not in incident.conditions:
            return f"it leaves out {key}" + ("" if isinstance(value, bool) else f" ({value})")
        exact = not isinstance(value, str) or key in ("mode", "showing", "spread")
        if exact and incident.conditions[key] != value:
            return f"it gives {key} as {incident.conditions[key]}, not {value}"
    return ""


def _field_difference(wanted: str, incident: Incident) -> str:
    if (report := incident.field_report) is None:
        return "it was not entered as the unit's own report (`field`)"
    parts = {
        r"\bsolo\b": report.more is False,
        r"\bmore\b": report.more is True,
        r"\bcode 2\b": report.code == 2,
        r"\bcode 3\b": report.code == 3,
        r"\bno tone\b": report.tone is False,
        r"(?<!no )\btone\b": report.tone is True,
        r"\bpriority\b": report.priority,
    }
    missing = [found[0] for pattern, given in parts.items() if not given and (found := re.search(pattern, wanted))]
    return f"it lacks `{'`, `'.join(missing)}`" if missing else ""


def _judge_call(task: Task, cast: Cast, board: Board, now: float) -> None:
    """By the incident as it stands, so that a slip which is put right counts from then."""
    name = next(blank.removesuffix(".place") for blank in BLANK.findall(task.command) if blank.endswith(".place"))
    call, incident = cast.calls[name], cast.incident(name, board)
    if incident is None:
        return
    faults = []
    if not cast.is_at(call.typed, incident):
        faults.append(f"it is at {incident.location.label}, not {call.location.label}")
    nature, card = incident.nature, call.card
    if nature.code != card.nature and (nature.kind != card.kind or card.kind in ("fire", "other")):
        faults.append(f"its nature is {incident.nature.name}, not {call.card.name}")
    if verb_of(task.command) == "field":
        faults.append(_field_difference(_parsed(task.command).text, incident))
    if any(faults):
        task.fault = f"You opened call {incident.number}, but {' and '.join(filter(None, faults))}."
    else:
        task.done = now
