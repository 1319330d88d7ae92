"""Whole shifts, with a dispatcher who sends calls of every nature and meddles with them."""

import re
from random import Random

import pytest

from tests.practice.watch import DISPATCHER, Watch
from toneout import sizeup
from toneout.core.inputs import Command
from toneout.practice.stories import STORIES


def try_line(watch, line):
    watch.attempt(Command(line=line, actor=DISPATCHER))


def meddle(watch, dice):
    number = dice.choice(list(watch.board.incidents))
    other = dice.choice(list(watch.board.incidents))
    unit, place = dice.choice(list(watch.world.center.units)), dice.choice(watch.world.center.places).name
    busy = dice.choice([stay.unit.id for stay in watch.board.incidents[number].active] or [unit])
    lines = [
        *(f"{verb} {busy}" for verb in ("responding", "staged", "onscene", "transport", "hospital", "clear")),
        *(f"cancel {number} {busy}", f"cancel {number} balance", f"take {number} {unit}", f"close {number}"),
        *(f"locate {number} {place}", f"locate {number} nowhere known", f"merge {number} into {other}"),
        *(f"nature {number} SF", f"code {number} 2", f"flag {number}", f"at {unit} {place}", f"moveup {unit} 2"),
        *("block 400 block of grove", f"strike {number} 2", f"dismiss {watch.board.last_prompt}"),
    ]
    try_line(watch, dice.choice(lines))


def shift(seed, meddling):
    watch, dice = Watch(seed, tick=2), Random(seed)
    natures = sorted({card.nature for card in watch.world.center.run_cards})
    for nature in dice.sample(natures, 3) + dice.sample(["SF", "VEG", "HAZ", "MED"], 2):
        watch.type(f"new {nature} {dice.choice(watch.world.center.places).name}")
        try_line(watch, f"dispatch {watch.board.last_incident}")
        for _ in range(dice.randint(2, 8)):
            watch.wait(14)
            if meddling and watch.board.incidents:
                meddle(watch, dice)
            tend(watch)
    for _ in range(60):
        if not watch.board.incidents and all(state.status == "available" for state in watch.board.units.values()):
            return watch
        watch.wait(20)
        tend(watch)
    pytest.fail(f"seed {seed}: calls {list(watch.board.incidents)} never ended: {watch.lines()[-8:]}")


def tend(watch):
    """Send what has been asked for, and close what is over."""
    for number, incident in list(watch.board.incidents.items()):
        asked = any(p.kind == "resources" and p.incident == number for p in watch.board.prompts.values())
        try_line(watch, f"dispatch {number}" if asked and incident.active else f"close {number}")


@pytest.fixture(scope="module")
def shifts():
    return [shift(seed, meddling=False) for seed in range(14)]


@pytest.mark.parametrize(
    "line",
    [
        r"attach \w+ \d+ for",
        r"attach \w+ \d+ extra",
        r"field",
        r"answer \w+ (yes|no)",
        r"staged",
        r"transport",
        r"run",
        r"info \d+ safety",
        r"cancel \d+ balance by",
        r"code \d+ 2",
        r"command",
        r"sizeup .*request a second alarm",
    ],
)
def test_each_behavior_occurs(shifts, line):
    assert any(re.match(line, each) for watch in shifts for each in watch.lines())


def test_every_policy_is_exercised(shifts):
    rules, prompts = (set().union(*(getattr(watch, name) for watch in shifts)) for name in ("rules", "prompts"))
    assert {"D-4.format", "10.3", "10.4", "11.1", "11.2.1.safety", "11.5", "13.1.1", "17.1", "17.5"} <= rules
    assert {"unacknowledged", "code-request", "size-up", "follow-up", "resources", "notify"} <= prompts


def test_some_run_numbers_are_forgotten_but_most_are_not(shifts):
    late = [
        remark.at > call.assignment(remark.text.split()[0]).times["available"] + 50
        for watch in shifts
        for call in watch.board.closed.values()
        for remark in call.remarks
        if remark.kind == "run"
    ]
    assert 0 < sum(late) < len(late) / 3


def test_the_same_seed_gives_the_same_shift(shifts):
    assert shift(0, meddling=False).lines() == shifts[0].lines()


@pytest.mark.parametrize("seed", range(100, 106))
def test_no_crew_is_refused_and_every_call_ends_whatever_the_dispatcher_does(seed):
    assert len(shift(seed, meddling=True).given) > 20


@pytest.mark.parametrize(("kind", "story"), [(k, s) for k, stories in STORIES.items() for s in stories if s.size_up])
def test_size_ups_are_understood(kind, story):
    heard = sizeup.understand(story.size_up.format(name="Grove", building="house"), kind)
    assert sizeup.missing(kind, heard.conditions) == ()
    assert heard.asks <= story.working
