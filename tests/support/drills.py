"""Checks a drill against the `#>` lines under its steps, in this process."""

import re
from functools import cache
from pathlib import Path

from toneout.drill.results import as_json, run_drill
from toneout.drill.script import read_script
from toneout.opening import open_world

CENTERS = Path(__file__).parents[1] / "centers"


@cache
def world_named(name):
    return open_world(CENTERS / name)


def has(text, *parts):
    """Whether these whole words come in this order."""
    rest = text.casefold()
    for part in parts:
        found = re.search(rf"(?<!\w){re.escape(part.casefold())}(?!\w)", rest)
        if found is None:
            return False
        rest = rest[found.end() :]
    return True


class Expect:
    """One method for each kind of `#>` line; its arguments are the line's fields."""

    def __init__(self, step):
        self.step = step
        self.sent = step["transmissions"]

    def _on(self, channel, tones):
        return [t["text"] for t in self.sent if t["channel"] == channel and tones in ("*", t["tones"] or "-")]

    def _units(self, key, pairs):
        wanted = dict(pair.split("=") for pair in pairs.split())
        return wanted == {unit: str(self.step["units"][unit][key]) for unit in wanted}

    def exactly(self, channel, tones, text):
        return text.casefold() in map(str.casefold, self._on(channel, tones))

    def says(self, channel, tones, *parts):
        return any(has(text, *parts) for text in self._on(channel, tones))

    def never(self, *parts):
        return not any(has(t["text"], *parts) for t in self.sent)

    def once(self, *parts):
        return sum(has(t["text"], *parts) for t in self.sent) == 1

    def quiet(self, channel):
        return all(channel and t["channel"] != channel for t in self.sent)

    def status(self, pairs):
        return self._units("status", pairs)

    def code(self, pairs):
        return self._units("code", pairs)

    def open(self, kind):
        return kind in [prompt["kind"] for prompt in self.step["prompts"]]

    def shut(self, kind):
        return not self.open(kind)

    def mdc(self, unit, *parts):
        return any(has(each["text"], *parts) for each in self.step["mdc"] if each["unit"] == unit)

    def nomdc(self, _):
        return not self.step["mdc"]

    def remark(self, number, *parts):
        return any(has(text, *parts) for text in self.step["incidents"][number]["remarks"])

    def conditions(self, number, *items):
        known = {key: str(value).lower() for key, value in self.step["incidents"][number]["conditions"].items()}
        exact = dict(item.split("=") for item in items if "=" in item)
        partial = dict(item.split("~") for item in items if "~" in item)
        return exact.items() <= known.items() and all(part in known.get(key, "") for key, part in partial.items())

    def refused(self, part):
        return part.casefold() in (self.step["error"] or "").casefold() and not self.step["ok"]


def unmet(drill):
    lines = drill.read_text().splitlines()
    world = world_named(lines[0].rpartition("/")[2])
    steps = {result.step.number: as_json(result, world, {}) for result in run_drill(world, read_script(drill))}
    for number, step in steps.items():
        following = lines[number : min((n for n in steps if n > number), default=len(lines) + 1) - 1]
        expectations = [line[2:].strip() for line in following if line.startswith("#>")]
        if not step["ok"] and not any(each.startswith("refused") for each in expectations):
            yield f"line {number} was refused: {step['error']}"
        for expectation in expectations:
            kind, _, fields = expectation.partition(" ")
            if not getattr(Expect(step), kind)(*map(str.strip, fields.split("|"))):
                said = [(t["channel"], t["tones"], t["text"]) for t in step["transmissions"]]
                yield f"line {number}: {expectation}; said {said}; error {step['error']}"
