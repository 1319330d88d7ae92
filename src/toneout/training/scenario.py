"""A scenario's text, read into its calls, parts and steps. The format is in docs/training.md."""

import re
from dataclasses import dataclass, field
from importlib.resources import files
from pathlib import Path

from toneout.center.text import MEGABYTE, read_text, tidy
from toneout.core.grammar import VERBS, unknown
from toneout.errors import ToneoutError

SHIPPED = Path(str(files("toneout.training") / "scenarios"))
SUFFIX = ".scenario"
STATUSES = ("responding", "staged", "onscene", "transport", "hospital", "clear")
BLANK = re.compile(r"\{([^{}]*)\}")
LONGEST_LINE, MOST_STEPS = 1000, 500

_TIME = r"([0-9]{1,3}):([0-5][0-9])"
_NAME = r"([a-z][\w-]*)"
_TRAITS = ("waits", "answers no")
_FORMS = {
    "title": (r"title ?: ?(.+)", "title: WORDS"),
    "about": (r"about ?: ?(.+)", "about: WORDS"),
    "call": (rf"call {_NAME} ?: ?(.+?) at (.+?)( or anywhere)?", "call NAME: NATURE at LOCATION"),
    "unit": (rf"unit {_NAME} ?: ?([^,]+?)(?: on {_NAME})?(?: ?,(.*))?", "unit NAME: TYPE [on CALL][, waits]"),
    "expect": (rf"expect(?: in {_TIME})? ?: ?(.+)", "expect [in M:SS]: COMMAND"),
    "step": (
        rf"(\+?) ?{_TIME} ([^:]+?) (?:(says|phones|presses) ?: ?(.+)|goes ([^:]+))",
        "+M:SS WHO says|phones|presses: WORDS` or `+M:SS WHO goes STATUS",
    ),
}


class ScenarioError(ToneoutError):
    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


@dataclass(frozen=True)
class Call:
    line: int
    natures: tuple[str, ...]  # codes or kinds; the first that the center has is used
    place: str
    anywhere: bool  # on a map without the place, another will do


@dataclass(frozen=True)
class Part:
    """Played by whichever fitting unit the trainee sends to `call`, or with no call by a free one."""

    line: int
    wanted: tuple[str, ...]  # ids or types, best first
    call: str
    waits: bool  # in quarters, until a step sends it
    answer: str


@dataclass(frozen=True)
class Expectation:
    line: int
    command: str
    seconds: int | None = None


@dataclass
class Step:
    line: int
    seconds: int
    relative: bool  # counted from when all before it has been dealt with, not from the start
    who: str
    how: str  # says, phones, presses or goes
    words: str
    expects: list[Expectation] = field(default_factory=list)


@dataclass
class Scenario:
    source: str
    title: str = ""
    about: str = ""
    calls: dict[str, Call] = field(default_factory=dict)
    parts: dict[str, Part] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)

    def fault(self, line: int, problem: object) -> ScenarioError:
        return ScenarioError(f"{self.source}, line {line}: {problem}", line)


def shipped() -> dict[str, Path]:
    return {path.stem.partition("-")[2]: path for path in sorted(SHIPPED.glob(f"*{SUFFIX}"))}


def find_scenario(name: str) -> Scenario:
    """One that comes with Toneout, or a file."""
    path = shipped().get(name.lower(), Path(name))
    if re.fullmatch(r"[\w-]{1,100}", name) and not path.exists():
        raise ToneoutError(f"{unknown(name, 'a scenario or a file', shipped())} `toneout train` lists the scenarios.")
    return parse_scenario(read_text(path, MEGABYTE), str(path))


def verb_of(command: str) -> str:
    return re.split("[ ;]", command, maxsplit=1)[0].lower()


def parse_scenario(text: str, source: str) -> Scenario:
    scenario = Scenario(source)
    for number, line in enumerate(map(tidy, text.split("\n")), 1):
        if line and not line.startswith("#"):
            try:
                _read_line(scenario, number, line)
            except ToneoutError as error:
                raise scenario.fault(number, error) from None
    if not scenario.title:
        raise ToneoutError(f"{source}: it needs a line `title: WORDS`.")
    if not scenario.steps:
        raise ToneoutError(f"{source}: it has no steps. A step is like `+0:05 Caller phones: WORDS`.")
    return scenario


def _read_line(scenario: Scenario, number: int, line: str) -> None:
    if len(line) > LONGEST_LINE:
        raise ToneoutError(f"longer than the limit of {LONGEST_LINE:,} characters.")
    kind = "step" if line[0] in "+0123456789" else re.split("[ :]", line)[0].lower()
    if kind not in _FORMS:
        raise unknown(kind, "title, about, call, unit, expect or a step's time", _FORMS)
    if not (found := re.fullmatch(_FORMS[kind][0], line, re.IGNORECASE)):
        raise ToneoutError(f"`{line[:60]}` is not `{_FORMS[kind][1]}`.")
    if kind == "title":
        scenario.title = found[1]
    elif kind == "about":
        scenario.about = f"{scenario.about} {found[1]}".strip()
    elif kind == "call":
        scenario.calls[_new_name(scenario, found[1])] = Call(number, _options(found[2]), found[3], bool(found[4]))
    elif kind == "unit":
        scenario.parts[_new_name(scenario, found[1])] = _part(scenario, number, found)
    elif kind == "step":
        scenario.steps.append(_step(scenario, number, found))
    elif not scenario.steps or scenario.steps[-1].how in ("goes", "presses"):
        raise ToneoutError("`expect` belongs under a step in which somebody says or phones something.")
    else:
        seconds = int(found[1]) * 60 + int(found[2]) if found[1] else None
        scenario.steps[-1].expects.append(Expectation(number, _command(scenario, found[3]), seconds))


def _options(text: str) -> tuple[str, ...]:
    return tuple(text.casefold().split(" or "))


def _new_name(scenario: Scenario, name: str) -> str:
    if (name := name.lower()) in scenario.calls or name in scenario.parts:
        raise ToneoutError(f"the name {name} is already taken.")
    return name


def _part(scenario: Scenario, number: int, found: re.Match[str]) -> Part:
    call, traits = (found[3] or "").lower(), [each.strip() for each in (found[4] or "").lower().split(",") if each]
    if call and call not in scenario.calls:
        raise unknown(call, "a call named above", scenario.calls)
    if odd := [trait for trait in traits if trait not in _TRAITS]:
        raise unknown(odd[0], "`waits` or `answers no`", _TRAITS)
    return Part(number, _options(found[2]), call, "waits" in traits, "no" if "answers no" in traits else "yes")


def _step(scenario: Scenario, number: int, found: re.Match[str]) -> Step:
    if len(scenario.steps) == MOST_STEPS:
        raise ToneoutError(f"past the limit of {MOST_STEPS} steps.")
    how, words = (found[5] or "goes").lower(), found[6] or found[7].lower().replace("on scene", "onscene")
    who = found[4] if how == "phones" else found[4].strip("{}").lower()
    known = [*scenario.parts, *(scenario.calls if how == "goes" else ())]
    if how != "phones" and who not in known:
        raise unknown(who, "a unit named above", known)
    if how == "goes" and words not in STATUSES:
        raise unknown(words, f"one of {', '.join(STATUSES)}", STATUSES)
    words = _command(scenario, words) if how == "presses" else _with_blanks(scenario, words)
    return Step(number, int(found[2]) * 60 + int(found[3]), bool(found[1]), who, how, words)


def _command(scenario: Scenario, text: str) -> str:
    verbs = [verb.name for verb in VERBS]
    if verb_of(text) not in verbs:
        raise unknown(verb_of(text), "a command", verbs)
    text = _with_blanks(scenario, text)
    if verb_of(text) in ("new", "field") and ".place}" not in text:
        raise ToneoutError(f"`{verb_of(text)}` opens a call: name it in a `call` line, and use {{NAME.place}} here.")
    return text


def _with_blanks(scenario: Scenario, text: str) -> str:
    known = ["dispatch", *scenario.parts]
    known += [name + detail for name in scenario.calls for detail in ("", ".place", ".nature")]
    text = BLANK.sub(lambda blank: "{" + blank[1].strip().lower() + "}", text)
    if odd := [name for name in BLANK.findall(text) if name not in known]:
        raise unknown(f"{{{odd[0]}}}", "a call or unit named above", (f"{{{name}}}" for name in known))
    if set("{}") & set(BLANK.sub("", text)):
        raise ToneoutError("a brace has no partner.")
    return text
