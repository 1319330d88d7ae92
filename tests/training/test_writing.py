"""Scenarios that a supervisor writes, or makes from a real incident."""

import re
from pathlib import Path

import pytest

from tests.support.server import TOWN
from toneout.cli import main
from toneout.training.debrief import debrief_of
from toneout.training.rehearsal import Rehearsal
from toneout.training.scenario import find_scenario, parse_scenario, shipped

GOOD = """title: A fall
call fall: FALL at 420 Lincoln Ave
unit medic: ambulance on fall
+0:02 Caller phones: Somebody fell at {fall.place}.
  expect: new {fall.nature} {fall.place}
  expect in 0:40: dispatch {fall}
+0:02 medic goes onscene
"""


@pytest.fixture
def train(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main(["train", *map(str, arguments)])
        return stopped.value.code, "".join(capsys.readouterr())

    return run


def test_the_list(train):
    code, said = train()
    assert code == 0
    assert all(name in said for name in shipped())
    assert "Did you mean house-fire?" in train("house-fier")[1]


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("call fall", "cal fall", 2, "Did you mean call?"),
        ("FALL at", "FALL", 2, "is not `call NAME: NATURE at LOCATION`"),
        ("FALL", "FLOOD", 2, "no nature or kind flood"),
        ("420 Lincoln Ave", "9 Nowhere Way", 2, "not one sure place"),
        ("ambulance on", "helicopter on", 3, "no unit or type of unit helicopter"),
        ("on fall", "on fal", 3, "Did you mean fall?"),
        ("unit medic", "unit fall", 3, "already taken"),
        ("+0:02 Caller", "+0:2 Caller", 4, "is not `+M:SS WHO"),
        ("at {fall.place}.", "at {fall.palce}.", 4, "Did you mean {fall.place}?"),
        ("at {fall.place}.", "at {fall.place.", 4, "brace"),
        ("dispatch {fall}", "dispach {fall}", 6, "Did you mean dispatch?"),
        ("dispatch {fall}", "dispatch {fall} M77", 6, "M77 is not a unit"),
        ("goes onscene", "goes home", 7, "home is not one of"),
        ("goes onscene", "presses: cancel {fall} balance", 7, "An MDC cannot give `cancel`"),
        ("goes onscene", "goes onscene\nexpect: clear {medic}", 8, "belongs under a step"),
        ("A fall", "x" * 2000, 1, "limit of 1,000"),
    ],
)
def test_a_fault_is_named_with_its_file_and_line(train, tmp_path, old, new, line, message):
    (file := tmp_path / "mine.txt").write_text(GOOD.replace(old, new, 1))
    code, said = train(file, "--check")
    assert code == 1
    assert f"{file}, line {line}: " in said
    assert message in said


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_notepad_saves_it(tmp_path, encoding):
    text = GOOD.replace("A fall", "José’s fall")
    (file := tmp_path / "mine.txt").write_bytes(text.replace("  ", "\t").replace("\n", " \r\n").encode(encoding))
    assert find_scenario(str(file)) == parse_scenario(text, str(file))


def test_the_manuals_example_plays(train, tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "training.md").read_text()
    (file := tmp_path / "mine.txt").write_text(re.search(r"```\n(title:.*?)```", manual, re.DOTALL)[1])
    code, said = train(file, "--check")
    assert (code, "plays through" in said, "Not held" in said) == (0, True, False)


SHIFT = [
    "new SF 420 Lincoln Ave; Mrs Okafor is inside",
    "dispatch 1 E1 E2 T1 B1",
    "responding E1",
    "responding E2",
    "responding B1",
    "info 1 safety; Okafor uses oxygen {sic}",
    "with 1 Police; code 3",
    "attach E4 1 extra",
    "onscene E1",
    "sizeup E1; two story house, smoke showing, Okafor has burns, establishing command",
    "dispatch 1 M1",
    "responding M1",
    "emergency E1; Okafor not breathing",
    "resume 1",
    "note 1; Okafor is diabetic",
    "cancel 1 balance by E1",
    "new CP 2250 Valley Blvd; Okafor again",
    "dispatch 2",
    "info 2 medical; Okafor takes warfarin",
    "new PA 540 Court St",
]


def test_a_real_incident_becomes_a_scenario(train, serve, town):
    served = serve(TOWN)
    for line in SHIFT:
        served.command(line)

    def convert(number, *more):
        return train("--incident", number, "--data", served.data, *more)

    for more in ((), ("--patient-text",)):
        code, text = convert(1, *more)
        assert code == 0
        assert ("Okafor" in text) == bool(more)
        run = Rehearsal(parse_scenario(text, "made"), town).play()
        verbs = [task.command.split()[0] for task in run.tasks if task.line and task.done]
        assert " ".join(verbs) == "new dispatch info with attach sizeup dispatch emergency resume cancel"
        assert debrief_of(run).counts["late"] == 0
    assert not re.search("Okafor|warfarin|2250", convert(2)[1])
    assert "no unit was sent" in convert(3)[1]
    assert "no incident 4" in convert(4)[1]
