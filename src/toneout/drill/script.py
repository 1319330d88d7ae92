"""Reading a drill: lines of `M:SS [@WHO] COMMAND`."""

import re
from pathlib import Path
from typing import NamedTuple

from toneout.center.model import Center
from toneout.center.text import read_text
from toneout.core.inputs import Actor
from toneout.errors import ToneoutError

LARGEST = 5_000_000  # bytes
_STEP = re.compile(r"(?:([0-9]{1,4}):(?=[0-5][0-9]:))?([0-9]{1,6}):([0-5][0-9])\s+(?:@(\S+)\s+)?(\S.*)")


class Step(NamedTuple):
    number: int  # of the line in the file
    seconds: int
    who: str
    command: str


def read_script(path: Path) -> list[Step]:
    return parse_script(read_text(path, LARGEST), str(path))


def parse_script(text: str, name: str) -> list[Step]:
    steps: list[Step] = []
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line or line.startswith("#"):
            continue
        found = _STEP.fullmatch(line)
        if found is None:
            raise ToneoutError(f"{name}, line {number}: `{line[:60]}` is not `M:SS [@WHO] COMMAND`.")
        seconds = int(found[1] or 0) * 3600 + int(found[2]) * 60 + int(found[3])
        if steps and seconds < steps[-1].seconds:
            raise ToneoutError(f"{name}, line {number}: its time is before that of line {steps[-1].number}.")
        steps.append(Step(number, seconds, found[4] or "", found[5]))
    if not steps:
        raise ToneoutError(f"{name} has no commands. A line is `M:SS [@WHO] COMMAND`.")
    return steps


def actor_of(who: str, center: Center) -> Actor | None:
    """None where the center has no such unit."""
    if who.lower() in ("", "dispatcher", "supervisor"):
        return Actor(role="supervisor" if who.lower() == "supervisor" else "dispatcher")
    unit = next((each for each in center.units if each.casefold() == who.casefold()), None)
    return Actor(role="unit", name=unit, unit=unit) if unit else None
