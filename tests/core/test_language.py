import re
from copy import copy
from pathlib import Path

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.shift import Shift
from toneout.core.grammar import LONGEST_LINE, VERBS, alias_faults

BUSY = ("new SF 150 Elm St", "dispatch 1", "onscene 7181", "cancel 1 7251", "new MED 210 Elm")
WORDS = sorted({word for verb in VERBS for word in re.findall(r"[a-z]+|[;#@,]", verb.usage)})
VALUES = ["1", "2", "3", "0", "7181", "7141", "7251", "SF", "150 Elm St", "42.8,-93.5", "91,200", "#1", "²", "9" * 30]


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("dispach 1", "Did you mean dispatch?"),
        ("new MEDD 150 Elm St", "Did you mean MED?"),
        ("new MED", "The location is missing. Type: new NATURE"),
        ("dispatch 9", "Incident 9 does not exist"),
        ("dispatch one", "one is not the incident's number"),
        ("dispatch 2 7141 E99", "E99 is not a unit"),
        ("onscene 7181; smoke showing", "`smoke showing` is not expected"),
        ("info 1 gossip; text", "gossip is not medical or access"),
        ("responding 8591", "8591 is not on an open call"),
        ("pin 2 -93.5,42.8", "latitude and a longitude, in that order"),
        ("note 1; " + "x" * LONGEST_LINE, "the limit is 2,000"),
    ],
)
def test_a_refusal_names_the_word(line, said):
    assert said in Shift(*BUSY).attempt(line).error


@pytest.mark.parametrize("line", ["responding 7281", "new SF 150 Elm St", "close 1", "note 2; hello", "level high"])
def test_an_mdc_acts_for_its_own_unit_and_call_only(line):
    assert Shift(*BUSY).attempt(line, unit="7181").forbidden


def test_case_commas_and_stray_characters_do_not_matter():
    shift = Shift("  SICK\t150 elm st ;  a\x00b\ud800 ", "Dispatch #1 7181,7141", "ER 7181")
    assert (shift.board.incidents[1].remark, shift.board.unit("7181").status) == ("a b", "responding")


def test_an_alias_cannot_hide_a_command_or_lead_nowhere():
    settings = Shift(aliases={"clear": "out", "go": "leave"}).world.center.settings
    assert [fault.split("`")[1] for fault in alias_faults(settings)] == ["clear", "go"]


def test_the_manual_lists_every_line():
    manual = (Path(__file__).parents[2] / "docs/commands.md").read_text().replace("\\|", "|")
    assert [verb.usage for verb in VERBS if f"`{verb.usage}`" not in manual] == []


@pytest.fixture(scope="module")
def busy():
    return Shift(*BUSY)


@settings(max_examples=600)
@given(
    st.sampled_from([verb.name for verb in VERBS]),
    st.lists(st.sampled_from(VALUES) | st.sampled_from(WORDS) | st.text(st.characters(), max_size=8), max_size=6),
)
def test_any_line_is_carried_out_or_refused(busy, verb, words):
    shift = copy(busy)
    before = shift.board
    decision = shift.attempt(" ".join([verb, *words]))
    assert decision.error is None or decision.board is before
    assert msgspec.json.encode([decision.events, decision.error])
