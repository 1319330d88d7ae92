import msgspec
import pytest

from tests.support.shift import Shift

FIRE = ("new SF 150 Elm St", "dispatch 1 7181 7281 7251 7200", "responding 7181")
MEDICAL = ("new MED 390 Mill Rd", "dispatch 1 7182 7141", "responding 7182")


def aired(*lines, **tables):
    shift = Shift(*lines, **tables)
    shift.air()
    return shift


def test_wording_and_field_order_are_the_centers():
    wording = {"format": ["nature", "address", "landmark", "units"], "units": "{units} respond", "landmark_first": True}
    assert Shift("new LIFT 110 Mill Rd", wording=wording).do("dispatch 1") == [
        "Lift Assist, at Pellam Library, one one zero Mill Road, Medic 7141 respond."
    ]


@pytest.mark.parametrize(
    ("wording", "fault"),
    [
        ({"cross": "near {street}"}, "cross has {street}, but takes {cross}"),
        ({"cancel_units": "Cancel."}, "cancel_units lacks {units}"),
        ({"area": "in {area"}, "brace"),
        ({"units": "{units.__class__} {units}"}, "brace"),
        ({"short_format": ["units", "nature"]}, "short_format lacks address"),
    ],
)
def test_a_bad_template_is_named(wording, fault):
    with pytest.raises(msgspec.ValidationError) as raised:
        Shift(wording=wording)
    assert fault in str(raised.value)


def test_braces_in_a_remark_stay_words():
    assert Shift("new LIFT 150 Elm St; door {units} %s").do("dispatch 1")[0].endswith("door {units} %s.")


@pytest.mark.parametrize(
    ("reading", "setup", "line", "words"),
    [
        ({"in_place_of": "ask"}, ("new SMOKE 390 Mill Rd", "dispatch 1 7181"), "attach 7281 1 for 7181", "7181 cancel"),
        ({"no_tone": "silent"}, (), "field 7181 onscene SMOKE 150 Elm St; solo; no tone", "Smoke Check"),
        ({"safety_waits_for_chief": True}, FIRE, "info 1 safety; propane", "propane"),
        ({"late_information": "held"}, MEDICAL, "info 1 medical; diabetic", "diabetic"),
        ({"cancel_on_dispatch_channel": "all"}, FIRE, "cancel 1 balance", "Elm Street cancel.|All units"),
        ({"off": [11]}, MEDICAL, "info 1 medical; diabetic", "diabetic"),
        ({"off": ["13"]}, FIRE, "cancel 1 7181", "7181 cancel"),
        ({"off": ["17"]}, (*FIRE, "onscene 7181"), "sizeup 7181; smoke showing", "smoke showing"),
        ({"off": ["D-4"]}, FIRE, "dispatch 1 7141", "added to the assignment"),
        ({"off": ["10"]}, ("new SMOKE 390 Mill Rd", "dispatch 1 7181"), "attach 7281 1 for 7181", "7181 cancel"),
    ],
)
def test_the_other_reading_withholds_what_the_default_says(reading, setup, line, words):
    assert words in "|".join(aired(*setup).do(line))
    assert words not in "|".join(aired(*setup, policy=reading).do(line))


def test_routine_traffic_may_go_on_during_an_emergency():
    shift = aired(*MEDICAL, "emergency 7141", policy={"emergency_holds_routine": False})
    assert "alley" in shift.do("info 1 access; alley")[0]


def test_staged_units_may_be_kept_out_of_the_balance():
    shift = Shift(*FIRE, "staged 7181", "cancel 1 balance", policy={"balance_includes_staged": False})
    assert [shift.board.unit(unit).status for unit in ("7181", "7281")] == ["staged", "cancelled"]


@pytest.mark.parametrize(("whom", "closes"), [("assigned", False), ("responded", True)])
def test_an_ambulance_cancelled_in_quarters_needs_a_run_number_by_the_centers_reading(whom, closes):
    policy = {"run_numbers": "typed", "run_numbers_for": whom}
    shift = Shift("new LIFT 150 Elm St", "dispatch 1", "cancel 1 7141", "clear 7141", policy=policy)
    assert (shift.attempt("close 1").error is None) == closes


def test_with_every_policy_off_dispatch_safety_and_emergency_are_still_voiced():
    shift = Shift(*MEDICAL, "info 1 safety; dog", "emergency 7182", policy={"off": ["D-4", 10, 11, 13, 17]})
    assert [text.split()[0] for text in shift.air()] == ["Emergency", "In", "Units"]


def test_timers_are_the_centers():
    shift = Shift(*FIRE, "cancel 1 7281", timers={"unacknowledged": 20})
    shift.wait(19)
    assert not shift.prompts("unacknowledged")
    shift.wait(1)
    assert shift.prompts("unacknowledged")


def test_a_manual_channel_puts_up_the_script_until_it_is_said():
    shift = Shift("new LIFT 150 Elm St", "dispatch 1", "locate 1 250 Elm St", channels={"manual": ["Page"]})
    assert not any("Lift Assist" in text for text in shift.air())
    script = next(prompt for prompt in shift.prompts("script") if "Lift Assist" in prompt.say)
    assert "two five zero Elm Street" in script.say
    shift.do(script.actions[0].line)
    assert script not in shift.prompts("script")
    assert shift.board.finished[1].state == "said"
