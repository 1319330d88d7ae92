"""Scenarios on a simulated clock, with trainees who are perfect, idle, slow and wrong."""

from itertools import pairwise

import pytest
from msgspec.structs import replace

from tests.support.server import world_of
from toneout.training.book import POLICIES, policies_in
from toneout.training.debrief import as_text, debrief_of
from toneout.training.rehearsal import Rehearsal, by_the_book, fitted
from toneout.training.scenario import find_scenario, parse_scenario, shipped


def played(name, world, trainee=by_the_book):
    scenario = parse_scenario(name, "test") if "\n" in name else find_scenario(name)
    return Rehearsal(scenario, world, trainee).play()


def faults(run):
    return [each for each in debrief_of(run).findings if each.verdict != "met"]


def but(old, new, seconds=3):
    """By the book, except in the lines that have `old`."""
    return lambda _, line: (seconds, line.replace(old, new)) if old in line else (3, line)


def test_six_scenarios_cover_the_five_policies():
    assert len(shipped()) == 6
    assert {policy for name in shipped() for policy in policies_in(find_scenario(name))} == set(POLICIES)


@pytest.mark.parametrize("name", shipped())
def test_a_perfect_trainee_meets_everything(name, town):
    run = played(name, town)
    expected = {each.line for step in run.scenario.steps for each in step.expects}
    assert {task.line for task in run.tasks if task.done} >= expected
    assert all(run.cast.calls[name].typed == call.place for name, call in run.scenario.calls.items())
    assert (faults(run), run.left_out, run.complete) == ([], [], True)


@pytest.mark.parametrize("name", shipped())
def test_an_idle_trainee_misses_everything_and_the_run_still_ends(name, town):
    run = played(name, town, lambda *_: None)
    debrief = debrief_of(run)
    assert debrief.complete
    assert (debrief.counts["met"], debrief.counts["late"]) == (0, 0)
    assert debrief.counts["missed"] >= sum(len(step.expects) for step in run.scenario.steps)
    assert all(each.book and each.note for each in debrief.findings)
    assert run.floor.cues[1].text.startswith(("Are you there?", "Did you copy?"))


@pytest.mark.parametrize("center", ["heartland", "redcom", "pellam"])
def test_they_play_on_other_centers(center):
    for name in shipped():
        ready, _ = fitted(find_scenario(name), world_of(center))
        assert ready.left_out == []
        assert {rule for rule, _ in ready.excused} <= {"D-4.check", "17.6"}  # a small roster runs out


def test_a_step_that_a_center_cannot_play_is_left_out(town):
    cards = tuple(replace(card, needs=card.needs[:1]) for card in town.center.run_cards)
    run, _ = fitted(find_scenario("false-alarm"), replace(town, center=replace(town.center, run_cards=cards)))
    assert len(run.left_out) == 1
    assert not any("Cancel the balance" in step.words for step in run.scenario.steps)


@pytest.mark.parametrize(
    ("name", "old", "new", "rule", "note"),
    [
        ("house-fire", "420 Lincoln", "422 Lincoln", "D-4.address", "at 422 Lincoln Ave, not 420"),
        ("first-calls", "new CP", "new CAR", "D-4.address", "its nature is Vehicle Fire"),
        ("first-calls", "4417", "4471", "11.4", "lacks the number 4417"),
        ("first-calls", "Police; code 3", "Police", "D-4.others", "lacks the number 3"),
        ("house-fire", " safety;", " other;", "11.2.1.safety", "a matter of safety"),
        ("house-fire", "two story", "three story", "17.5", "stories as 3, not 2"),
        ("house-fire", "power lines down, ", "", "17.5", "leaves out hazards"),
        ("false-alarm", "code 1 2", "code 1 3", "13.2", "lacks `2`"),
        ("false-alarm", "cancel 1 balance", "cancel 1 B1", "13.1", "not who was to be cancelled"),
        ("closer-unit", " no", " yes", "10.4", "lacks `no`"),
        ("flagged-down", "; priority", "", "10.5.1", "lacks `priority`"),
        ("red-flag", "level high", "level low", "D-4.wildland", "lacks `high`"),
    ],
)
def test_a_mistake_is_named_under_its_clause(town, name, old, new, rule, note):
    run = played(name, town, but(old, new))
    assert [each for each in faults(run) if (each.rule, each.verdict) == (rule, "missed") and note in each.note]
    assert note.split()[-1] in as_text(debrief_of(run))


def test_other_words_for_the_same_thing_count(town):
    town = replace(town, center=replace(town.center, settings=replace(town.center.settings, aliases={"d": "dispatch"})))
    changes = {"dispatch ": "D #", "420 Lincoln Ave": "420 lincoln", "propane tanks in the garage": "PROPANE garage"}

    def terse(_, line):
        for old, new in changes.items():
            line = line.replace(old, new)
        return 3, line

    assert faults(played("house-fire", town, terse)) == []


def test_a_slow_answer_is_late_with_its_time(town):
    (late,) = faults(played("red-flag", town, but("level", "level", 41)))
    assert (late.verdict, late.rule, late.limit) == ("late", "D-4.wildland", 30)
    assert 41 <= late.took < 43


def test_a_crew_that_was_misheard_says_it_again(town):
    run = played("false-alarm", town, but("code 1 2", "code 1 3"))
    first, again = (cue for cue in run.floor.cues if "reduce to Code 2" in cue.text)
    assert again.text == f"I say again. {first.text}"


def test_a_slip_that_is_put_right_counts_from_then(town):
    text = CORRECTION.replace("420", "440").replace("new FALL {other.place}", "note {fall}; fell")
    run = played(text, town, but("new FALL 440", "new FALL 420"))
    opening = next(each for each in debrief_of(run).findings if each.book.startswith("new"))
    assert (opening.verdict, opening.corrected) == ("met", True)
    assert opening.took > 15
    assert "At first: You opened call 1, but it is at 420" in as_text(debrief_of(run))


def test_the_crews_are_those_that_the_trainee_sent(town):
    run = played("false-alarm", town, but("dispatch 1", "dispatch 1 E21 BR21"))
    assert {cue.who for cue in run.floor.cues if cue.by == "radio"} == {"Pine Ridge Engine 21", "Pine Ridge Brush 21"}
    assert "No unit was sent for: engine, engine, tender" in faults(run)[0].note


def test_cancelled_crews_answer_the_roll_call_in_turn(town):
    run = played("false-alarm", town)
    answers = [task for task in run.tasks if task.duty.rule == "13.1.4"]
    assert len(answers) > 1
    assert all(one.done < following.heard for one, following in pairwise(answers))


def test_an_order_that_nobody_asked_for_is_a_miss(town):
    run = played("red-flag", town, but("release 1", "code 1 2"))
    assert {"You entered `code 1 2`, which nobody had asked for.", "It was never entered."} <= {
        each.note for each in faults(run)
    }


CORRECTION = """title: A correction
call fall: FALL at 420 Lincoln Ave
call other: FALL at 540 Court St
+0:01 Caller phones: A fall at {fall.place}.
expect: new FALL {fall.place}
0:20 Caller phones: Sorry, it is 440 Lincoln Avenue.
expect: locate {fall} 440 Lincoln Ave
0:21 Clerk phones: Somebody fell at {other.place}.
expect: new FALL {other.place}
"""


def test_steps_with_a_fixed_time_and_a_corrected_address(town):
    run = played(CORRECTION, town, but("440 Lincoln Ave", "440 lincoln"))
    assert faults(run) == []
    assert run.floor.cues[1].at - run.began == 20
    assert ["not 440" in each.note for each in faults(played(CORRECTION, town, but("440", "460")))] == [True]
