"""The command language: its verbs, and a reader that takes a line apart word by word."""

import difflib
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, NoReturn, TypeVar

from toneout.center.model import Center, Unit
from toneout.center.settings import Settings
from toneout.core.board import Board
from toneout.core.incident import Incident
from toneout.errors import RefusedError

LONGEST_LINE = 2000
Word = TypeVar("Word", bound=str)
_INVISIBLE = re.compile("[\x00-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff\ud800-\udfff]")


class Verb(NamedTuple):
    name: str
    usage: str
    help: str


VERBS = tuple(
    Verb(usage.split()[0].rstrip(";"), usage, meaning)
    for usage, meaning in {
        "new NATURE LOCATION[ @ lat,lon][; remark]": "Open an incident and recommend units",
        "dispatch N [U…]": "Send the recommendation, or these units",
        "swap N U for U": "Put the first unit in the recommendation in place of the second",
        "take N U…": "Send units that are on another call",
        "with N AGENCY[; code 3]": "Another agency is responding",
        "locate N LOCATION|#K": "Correct the location, or take candidate K",
        "pin N lat,lon": "Put the incident on the map",
        "nature N NATURE": "Change the nature and its run card",
        "alarm N [2-5]": "Recommend the next alarm, or this one",
        "request N; 2 engine, truck": "Recommend more units",
        "responding U": "En route",
        "staged U": "Waiting short of the scene",
        "onscene U": "Arrived",
        "transport U[; where]": "Transporting a patient",
        "hospital U": "At the hospital",
        "clear U": "Available again; acknowledges a cancellation",
        "out U[; why]": "Out of service",
        "in U": "Back in service",
        "at U LOCATION": "A position, as AVL would give it",
        "quarters U": "Back at its station",
        "moveup U STATION|home": "Cover another station, or go home",
        "attach U N [for U|extra]": "Self-dispatch, in place of a unit or in addition",
        "answer U yes|no": "That unit's answer to the question put to it",
        "field U responding|onscene NATURE LOCATION[; solo|more code 3][; tone|no tone][; priority]": (
            "A unit reports an event"
        ),
        "report U; solo|more code 3[; tone|no tone][; priority]": "Complete a unit's report of an event",
        "emergency U[; text]": "Emergency traffic",
        "resume N": "End emergency traffic",
        "info N medical|access|safety|law|other; text": "Supplemental information",
        "release N": "Voice the information that is held",
        "run U NUMBER": "An ambulance's run number",
        "cancel N balance|U… [by U]": "Cancel the balance, or these units",
        "rollcall N U": "Call a cancelled unit again",
        "code N 2|3 [U…]": "Change the response code",
        "reduce U": "A unit reduced to Code 2 under its own policy",
        "command U[; name]": "Command established",
        "flag N": "Require a report on conditions",
        "sizeup U; text": "A report on conditions",
        "notified N AGENCY": "Tick off a notification",
        "note N; text": "A remark",
        "strike N REMARK": "Strike through the remark with this number",
        "merge N into N": "Two incidents are one call",
        "close N[; disposition]": "Close an incident",
        "reopen N": "Reopen an incident closed lately",
        "level low|medium|high|off": "The wildland level",
        "activity high|normal": "High activity, with the short format (supervisor)",
        "block ROAD": "Close a road to routing",
        "unblock ID": "Open it again",
        "say CHANNEL; text": "Speak these words",
        "said T": "A person read this transmission",
        "hold T": "Keep a transmission off the air",
        "unhold T": "Let it go",
        "skip T": "Drop a transmission",
        "repeat T": "Say a transmission again",
        "ack P": "Acknowledge an alarm",
        "dismiss P": "Put a prompt away",
        "wait": "Let time pass (drills)",
    }.items()
)
_BY_NAME = {verb.name: verb for verb in VERBS}


def tidy(text: str) -> str:
    """One line with single spaces, and nothing that cannot be seen or stored."""
    return " ".join(_INVISIBLE.sub(" ", text).split())


def alias_faults(settings: Settings) -> Iterator[str]:
    for alias, meaning in settings.aliases.items():
        if alias.lower() in _BY_NAME or len(alias.split()) != 1:
            yield f"alias `{alias}` must be one word that is not already a command"
        if (meaning.lower().replace(";", " ").split() or [""])[0] not in _BY_NAME:
            yield f"alias `{alias}` stands for `{meaning}`, which does not begin with a command"


def unknown(word: str, what: str, known: Iterable[str]) -> RefusedError:
    spellings = {each.lower(): each for each in known}
    near = difflib.get_close_matches(word.lower()[:40], spellings, n=1, cutoff=0.7)
    return RefusedError(f"{word[:40]} is not {what}." + (f" Did you mean {spellings[near[0]]}?" if near else ""))


class Line:
    """Each method takes the next words, or refuses the line, naming the word that is wrong."""

    def __init__(self, typed: str, center: Center, board: Board) -> None:
        if len(typed) > LONGEST_LINE:
            raise RefusedError(f"The line has {len(typed):,} characters; the limit is {LONGEST_LINE:,}.")
        self.typed = tidy(typed)
        self._center, self._board = center, board
        head, _, text = self._without_alias().partition(";")
        self._words, self._text = head.split(), text.strip()
        if not self._words:
            raise RefusedError("The line has no command. Try: new NATURE LOCATION")
        word = self._words.pop(0)
        if word.lower() not in _BY_NAME:
            raise unknown(word, "a command", _BY_NAME)
        self.verb = _BY_NAME[word.lower()]

    def _without_alias(self) -> str:
        first = re.split("[ ;]", self.typed, maxsplit=1)[0]
        if first.lower() not in _BY_NAME:
            for alias, meaning in self._center.settings.aliases.items():
                if alias.lower() == first.lower():
                    return meaning + self.typed[len(first) :]
        return self.typed

    def refuse(self, problem: str) -> NoReturn:
        raise RefusedError(f"{problem} Type: {self.verb.usage}")

    @property
    def more(self) -> bool:
        return bool(self._words)

    def word(self, what: str) -> str:
        if not self._words:
            self.refuse(f"{what} is missing.")
        word, *self._words = self._words
        return word

    def takes(self, keyword: str) -> bool:
        """Take the next word if it is this one."""
        found = self.more and self._words[0].lower() == keyword
        if found:
            self.word(keyword)
        return found

    def choice(self, choices: Sequence[Word]) -> Word:
        offered = " or ".join(choices)
        word = self.word(f"The word {offered}")
        return next((each for each in choices if each == word.lower()), None) or self.refuse(
            f"{word[:40]} is not {offered}."
        )

    def number(self, what: str) -> int:
        word = self.word(f"The {what}'s number")
        if not re.fullmatch("#?[0-9]{1,9}", word):
            self.refuse(f"{word[:40]} is not the {what}'s number.")
        return int(word.lstrip("#"))

    def incident(self, closed_too: bool = False) -> Incident:
        number = self.number("incident")
        incident = self._board.incident(number)
        if incident is None:
            was = "was closed too long ago" if 0 < number <= self._board.last_incident else "does not exist"
            raise RefusedError(f"Incident {number} {was}.")
        if incident.closed is not None and not closed_too:
            raise RefusedError(f"Incident {number} is closed. To work on it: reopen {number}")
        return incident

    def unit(self) -> Unit:
        word = self.word("The unit").strip(",")
        roster = self._center.units
        unit = roster.get(word.upper()) or next((u for u in self._known() if u.id.casefold() == word.casefold()), None)
        if unit is None:
            raise unknown(word or ",", "a unit of this center", roster)
        return unit

    def _known(self) -> Iterator[Unit]:
        """The roster, then units taken off it while they were on a call."""
        yield from self._center.units.values()
        for incident in (*self._board.incidents.values(), *self._board.closed.values()):
            yield from (stay.unit for stay in incident.assignments if stay.status != "available")

    def units(self, until: str = "") -> list[Unit]:
        self._words = " ".join(self._words).replace(",", " ").split()
        found: dict[str, Unit] = {}
        while self.more and self._words[0].lower() != until:
            unit = self.unit()
            found[unit.id] = unit
        return list(found.values())

    def rest(self, what: str) -> str:
        words = [self.word(what), *self._words]
        self._words = []
        return " ".join(words)

    def text(self, needed: str = "") -> str:
        """What follows the semicolon."""
        if self._words:
            self.refuse(f"{self._words[0][:40]} is not expected here.")
        text, self._text = self._text, ""
        if needed and not text:
            self.refuse(f"{needed} is missing.")
        return text

    def end(self) -> None:
        """Words that would be lost are refused."""
        if text := self.text():
            self.refuse(f"`{text[:40]}` is not expected here.")
