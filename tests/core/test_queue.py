from tests.support.shift import Shift
from toneout.core.inputs import AirBegan, AirCut, AirFailed, SpeechHeard

CALL = ("new MED 150 Elm St", "dispatch 1 7182 7141")


def test_the_air_goes_by_urgency_not_by_arrival():
    shift = Shift(*CALL, "responding 7182", "info 1 access; alley")
    shift.do("new LIFT 310 2nd Ave", "dispatch 2 7242", "info 1 safety; dog", "new CPR 550 Mill Rd", "dispatch 3")
    shift.do("field 7281 onscene SF 390 Mill Rd; priority; tone", "dispatch 4 7251", "emergency 7241; trapped")
    words = ["trapped", "Structure Fire", "Cardiac Arrest", "Medical Emergency", "Lift Assist", "dog", "alley"]
    assert [next(word for word in words if word in text) for text in shift.air()] == words


def test_a_queued_dispatch_follows_its_call():
    shift = Shift(*CALL, "cancel 1 7182", "dispatch 1 7181", "locate 1 250 Elm St", "with 1 Police")
    (dispatch,) = [text for text in shift.air() if text.startswith("In Pellam")]
    assert "for Medic 7141 and Engine 7181, Medical Emergency, two five zero Elm Street" in dispatch
    assert "Police" in dispatch


def test_a_dispatch_whose_units_are_all_cancelled_is_never_aired():
    assert not any("Medical Emergency" in text for text in Shift(*CALL, "cancel 1 balance").air())


def test_a_unit_sent_to_a_new_call_does_not_then_hear_its_old_cancellation():
    shift = Shift(*CALL)
    shift.air()
    shift.do("cancel 1 balance", "new SMOKE 310 2nd Ave", "dispatch 2 7182")
    assert {text for text in shift.air() if "cancel" in text} == {"Medic 7141 cancel."}


def test_a_later_code_order_overrules_one_still_waiting():
    shift = Shift(*CALL, "responding 7182", "responding 7141", "code 1 2", "code 1 3 7141")
    assert shift.air()[1:] == ["Engine 7182, reduce to Code 2 and continue.", "Medic 7141, upgrade to Code 3."]


def test_waiting_information_is_said_in_one_transmission_without_what_was_struck():
    shift = Shift(*CALL, "responding 7182", "info 1 access; alley", "info 1 law; police", "info 1 medical; asthma")
    shift.do("strike 1 3")
    assert shift.air()[1:] == ["Units responding to one five zero Elm Street, alley; asthma."]


def test_the_radio_may_not_begin_words_that_have_changed():
    shift = Shift(*CALL)
    stale = AirBegan(id=1, text=shift.board.air[1].text)
    shift.do("locate 1 250 Elm St")
    assert shift.give(stale).error


def test_what_was_cut_is_said_again_as_it_now_stands():
    shift = Shift(*CALL)
    shift.give(AirBegan(id=1, text=shift.board.air[1].text))
    shift.do("clear 7182")
    shift.give(AirCut(id=1, reason="emergency traffic"))
    assert "for Medic 7141, Medical" in shift.air()[0]


def test_a_failed_dispatch_gives_the_dispatcher_a_true_script():
    shift = Shift(*CALL)
    shift.give(AirFailed(id=1, reason="no voice"))
    shift.do("locate 1 250 Elm St")
    (prompt,) = shift.prompts("not-aired")
    assert "two five zero Elm Street" in prompt.say
    shift.do("repeat 1")
    assert not shift.prompts("not-aired")
    assert prompt.say in shift.air()


def test_hold_and_skip():
    shift = Shift(*CALL, "say page; testing", "hold 1", "skip 2")
    assert shift.air() == []
    shift.do("unhold 1")
    assert len(shift.air()) == 1


def test_speech_heard_changes_nothing_until_confirmed():
    shift = Shift(*CALL)
    shift.give(SpeechHeard(channel="Fire 2", text="7182 responding", command="responding 7182"))
    assert shift.board.unit("7182").status == "dispatched"
    shift.do(shift.prompts("heard")[0].actions[0].line)
    assert (shift.board.unit("7182").status, shift.prompts("heard")) == ("responding", [])
