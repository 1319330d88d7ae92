import msgspec

from tests.support.shift import Shift
from toneout.core import events as e
from toneout.core.world import Fix
from toneout.procedure.recommending import AT_A_TIME


def test_a_unit_on_the_road_beats_a_nearer_one_that_has_yet_to_turn_out():
    shift = Shift("new SMOKE 110 Elm St")
    assert shift.recommended(1) == ["7181"]
    shift.do("at 7281 130 Elm St")
    assert shift.recommended(1) == ["7281"]


def test_a_position_goes_stale_and_then_is_forgotten():
    shift = Shift()
    near = Fix(point=shift.world.atlas.locate("130 Elm St").candidates[0].point, at=shift.now)
    shift.world = msgspec.structs.replace(shift.world, positions={"7281": near})
    shift.wait(300)
    shift.do("new SMOKE 110 Elm St")
    assert "position 5:01 old" in shift.board.incidents[1].recommendation.choices[0].reason
    shift.wait(1800)
    shift.do("new SMOKE 110 Elm St")
    assert shift.recommended(2) == ["7181"]


def test_a_shared_crew_takes_the_unit_that_nobody_else_can():
    shift = Shift("out 7181", "new GRASS 110 Elm St")
    assert shift.recommended(1) == ["7281", "7161"]


def test_a_swap_outlasts_later_changes():
    shift = Shift("new SF 110 Elm St", "swap 1 8581 for 7181", "out 7100")
    assert shift.recommended(1) == ["8581", "7182", "7251", "7200"]


def test_a_closed_road_changes_the_recommendation():
    shift = Shift("new SMOKE 150 Mill Rd", "block 150 1st Ave", "block 150 2nd Ave")
    assert shift.recommended(1) == ["7281"]
    shift.do("unblock 2", "unblock 1")
    assert shift.recommended(1) == ["7181"]


def test_a_move_up_is_voiced_and_counts():
    shift = Shift("new SMOKE 110 Elm St", "out 7181", "out 7182")
    assert shift.do("moveup 8581 71") == ["Corwith Engine 8581, move up to Station 71."]
    assert shift.recommended(1) == ["8581"]


def test_in_a_surge_every_waiting_call_soon_stops_offering_a_unit_that_has_gone():
    calls = range(1, 3 * AT_A_TIME + 2)
    shift = Shift(*("new SMOKE 110 Elm St" for _ in calls), "dispatch 1")
    assert shift.recommended(calls[-1]) == ["7181"]
    while shift.board.timers:
        shift.wait(1)
    assert {unit for number in calls for unit in shift.recommended(number)} == {"7182"}


def test_a_request_is_for_units_beyond_those_already_there_and_counts_once():
    shift = Shift("new SMOKE 110 Elm St", "dispatch 1 7181 7182", "request 1; engine", "request 1; engine")
    assert shift.recommended(1) == ["7281"]


def test_a_press_delivered_late_keeps_its_time_and_does_not_turn_the_board_back():
    shift = Shift("new SMOKE 110 Elm St", "dispatch 1")
    pressed = shift.now + 20
    shift.wait(200)
    shift.do("onscene 7181")
    shift.do("responding 7181", unit="7181", made=pressed)
    assert shift.board.unit("7181").status == "onscene"
    assert shift.board.incidents[1].assignments[0].times["responding"] == pressed


def test_a_late_clear_does_not_take_a_unit_off_its_next_call():
    shift = Shift("new SMOKE 110 Elm St", "dispatch 1")
    pressed = shift.now + 20
    shift.wait(200)
    shift.do("new SMOKE 310 2nd Ave", "take 2 7181")
    shift.do("clear 7181", unit="7181", made=pressed)
    assert shift.board.unit("7181").incident == 2


def test_a_call_from_paper_has_its_real_times_and_makes_no_sound():
    shift = Shift()
    lines = ["new SF Farmers Co-op", "dispatch 1 7181", "responding 7181", "onscene 7181"]
    decisions = [shift.attempt(line, made=100.0 * step, paper=True) for step, line in enumerate(lines, 1)]
    assert not [x for each in decisions for x in each.events if isinstance(x, e.Queued | e.MdcSent | e.TimerSet)]
    assert shift.board.incidents[1].assignments[0].times == {"dispatched": 200, "responding": 300, "onscene": 400}
    assert shift.do("note 1; back on the air") == []


def test_a_status_out_of_order_is_recorded_with_its_departure():
    decision = Shift("new SMOKE 110 Elm St", "dispatch 1").attempt("onscene 7181")
    assert [event.text for event in decision.events if isinstance(event, e.Departure)] == [
        "7181 reported onscene without responding"
    ]


def test_a_unit_cancelled_on_a_closed_call_is_still_chased():
    shift = Shift("new SMOKE 110 Elm St", "dispatch 1", "cancel 1 balance", "close 1")
    shift.wait(60)
    shift.do(shift.prompts("unacknowledged")[0].actions[1].line)
    assert (shift.board.unit("7181").status, shift.board.prompts) == ("available", {})


def test_a_pin_keeps_the_callers_words_and_gains_the_zone():
    shift = Shift("new SMOKE the old gravel pit", "pin 1 42.8072,-93.456")
    assert "Aid to Corwith Rural" in shift.do("dispatch 1")[0]
    assert "gravel pit" in shift.board.incidents[1].location.label.lower()


def test_cancelling_the_balance_ends_the_run_card_but_not_later_requests():
    shift = Shift("new SF 110 Elm St", "dispatch 1 7181 7251", "onscene 7181", "cancel 1 balance by 7181")
    assert (shift.recommended(1), shift.prompts("short-assignment")) == ([], [])
    shift.do("request 1; engine")
    assert shift.recommended(1) == ["7182"]
