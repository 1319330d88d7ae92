"""From a recognizer's several readings of one transmission to at most one proposed command.

A wrong command is far worse than none. So each reading is parsed strictly, and a command is proposed only when the
readings that give it far outweigh those that say something else.
"""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from toneout.center.model import Center
from toneout.core.board import Board
from toneout.listen import reports
from toneout.listen.alarm import distress_in
from toneout.listen.call import Call, is_unit, take_apart
from toneout.listen.callsigns import UNKNOWN, CallSigns
from toneout.listen.orders import order
from toneout.listen.statuses import status_command
from toneout.listen.whisper import Transcript
from toneout.sizeup.scope import NEGATORS

AGREEMENT = 0.85  # of the weight of the readings that mean anything
SUPPORT = 0.3  # of the weight of all readings
AGAINST_THE_BOARD = 0.15  # what is left of the weight of a reading that the board makes unlikely
ALARM_SHARE = 0.03
_LONGEST = 1000  # characters; more than can be said in one of Whisper's windows
_TAKEN_BACK = NEGATORS | {"disregard", "unable", "correction", "belay", "scratch", "wrong"}
_FROM = {
    "responding": ("dispatched", "staged"),
    "staged": ("dispatched", "responding", "onscene"),
    "onscene": ("dispatched", "responding", "staged"),
    "transport": ("dispatched", "responding", "staged", "onscene", "transporting"),
    "hospital": ("onscene", "transporting"),
    "clear": ("dispatched", "responding", "staged", "onscene", "transporting", "hospital", "cancelled"),
    "sizeup": ("dispatched", "responding", "staged", "onscene"),
    "command": ("dispatched", "responding", "staged", "onscene"),
}
_VOCABULARY = (
    "Responding, en route, on scene, staged, transporting, at the hospital, clear, available, in quarters, "
    "out of service, attach, in place of, Code 2, cancel the balance, nothing showing, establishing IC, mayday."
)


class Meaning(NamedTuple):
    """What one reading says. `gist` is equal for readings that differ only in the spelling of free text."""

    command: str | None = None
    gist: str = ""  # empty: nothing was made of it
    likely: bool = True


class Proposal(NamedTuple):
    text: str
    command: str | None = None
    alarm: bool = False
    hailed: str | None = None  # set if it was only a hail: the unit that waits for "go ahead", or "" if none is named
    arrival: str | None = None  # a size-up's "on scene", where the board does not have that yet


_REFUSED = Meaning(None, "an unknown unit, or a negation")


class Reader:
    """Pure, given the board. Without one, it proposes only what needs no incident number."""

    def __init__(self, center: Center, locate: reports.Locate | None = None) -> None:
        self._center, self._locate = center, locate
        self._signs = CallSigns(center)

    @property
    def prompt(self) -> str:
        """Words for the recognizer to expect. It holds no unit's number: Whisper would hear Medic 90 as Medic 19."""
        return f"{'. '.join(self._signs.center_names)}. {', '.join(self._signs.words[:20])}. {_VOCABULARY}"

    def propose(self, readings: Sequence[Transcript], board: Board | None = None, hailed: str = "") -> Proposal:
        """Weigh the readings of one transmission."""
        if not readings:
            return Proposal("")
        readings = sorted(readings, key=lambda reading: -reading.score)
        chances = [math.exp(reading.score - readings[0].score) for reading in readings]
        calls = [take_apart(reading.text[:_LONGEST], self._signs, hailed) for reading in readings]
        distress = sum(chance for chance, each in zip(chances, readings, strict=True) if distress_in(each.text))
        alarm = distress >= ALARM_SHARE * sum(chances)
        meanings = [self._meaning(call, board) for call in calls]
        chosen = _agreed(meanings, chances)
        if chosen is None or (alarm and not meanings[chosen].gist.startswith("emergency")):
            return Proposal(
                readings[0].text, None, alarm, None if calls[0].body or calls[0].stranger else calls[0].speaker
            )
        reporting = meanings[chosen].gist.startswith(("sizeup", "command"))
        arrival = reports.arrival(calls[chosen], board) if reporting else None
        return Proposal(readings[chosen].text, meanings[chosen].command, alarm, arrival=arrival)

    def _meaning(self, call: Call, board: Board | None) -> Meaning:
        if distress_in(call.speech.text):
            return self._emergency(call)
        if call.stranger:
            return _REFUSED
        if not call.speaker or call.speech.text.rstrip().endswith("?"):
            return Meaning()
        meaning = self._message(call, board)
        verb = (meaning.command or " ").split(" ")[0]
        if board and verb in _FROM and board.unit(call.speaker).status not in _FROM[verb]:
            return meaning._replace(likely=False)
        return meaning

    def _message(self, call: Call, board: Board | None) -> Meaning:
        words = call.text.split()
        if line := reports.new_event(call, self._center, board, self._locate):
            return Meaning(line, line)
        doubtful = UNKNOWN in words or _TAKEN_BACK.intersection(words)
        if not doubtful and (line := order(call, self._center, board) or reports.command_established(call, board)):
            return Meaning(line, line.partition(";")[0])
        if found := reports.size_up(call, board):
            line, report = found
            facts = {key: value for key, value in report.conditions.items() if not isinstance(value, str)}
            negations = sum(word in NEGATORS for word in words)
            return Meaning(line, f"sizeup {call.speaker} {sorted(facts.items())} {report.alarm} {negations}")
        if doubtful:
            return _REFUSED
        line = status_command(call, self._center, board)
        return Meaning(line, line.partition(";")[0]) if line else Meaning()

    def _emergency(self, call: Call) -> Meaning:
        """Only plain words from one known unit make a command. The alarm needs neither."""
        tokens = self._signs.tokens(call.speech)
        units = {token.text for token in tokens if is_unit(token) or token.text == UNKNOWN}
        plain = call.speech.plain
        declared = re.search(r"\b(?:may ?day|emergency traffic)\b", plain)
        over = re.search(
            r"\b(?:no|not a|cancel|clear|cleared|end|ended|over with|resume|test|drill|disregard|hold routine)\b", plain
        )
        if not declared or over or len(units) != 1 or UNKNOWN in units:
            return _REFUSED
        line = f"emergency {units.pop()[1:-1]}"
        return Meaning(f"{line}; {' '.join(call.speech.text.replace(';', ',').split())}", line)


def _agreed(meanings: Sequence[Meaning], chances: Sequence[float]) -> int | None:
    """The likeliest reading of the meaning that the readings agree on, if they do."""
    weights: dict[str, float] = defaultdict(float)
    for meaning, chance in zip(meanings, chances, strict=True):
        weights[meaning.gist] += chance * (1 if meaning.likely else AGAINST_THE_BOARD)
    garbled = weights.pop("", 0)
    if not weights:
        return None
    gist, meant = max(weights, key=lambda each: weights[each]), sum(weights.values())
    chosen = next(at for at, meaning in enumerate(meanings) if meaning.gist == gist)
    agreed = weights[gist] >= AGREEMENT * meant and weights[gist] >= SUPPORT * (meant + garbled)
    return chosen if agreed and meanings[chosen].command and meanings[chosen].likely else None
