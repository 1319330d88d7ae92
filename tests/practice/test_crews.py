"""Every command of a crew goes through the real core, and a refusal fails the test (see `Watch.step`)."""

from itertools import pairwise

import pytest

from tests.practice.watch import Watch
from toneout.cli.commands.demo import HINT
from toneout.practice import initiative
from toneout.practice.response import NOT_ON_THE_MAP, SECURE


def first_call(seed=0):
    watch = Watch(seed)
    watch.type(HINT, "dispatch 1")
    return watch


def home(watch, unit):
    return watch.world.center.stations[watch.world.center.units[unit].station].point


def is_at(watch, unit, point):
    return watch.positions[unit].point.meters_to(point) < 6


@pytest.mark.parametrize("seed", range(4))
def test_the_first_call_goes_by_the_book_in_under_three_minutes(seed):
    watch = first_call(seed)
    assert watch.board.incidents[1].location.label == "400 block of Grove St"
    assert 80 < watch.until(lambda: not watch.board.incidents[1].active) < 180
    watch.type("close 1")
    assert watch.lines("E1") == ["responding E1", "onscene E1", "clear E1"]
    assert [line for line in watch.lines("M1") if line != "run M1 1001"] == [
        *("responding M1", "onscene M1", "transport M1; Alder Falls Medical Center", "hospital M1", "clear M1")
    ]
    assert watch.prompts == set()
    watch.until(lambda: is_at(watch, "M1", home(watch, "M1")) and is_at(watch, "E1", home(watch, "E1")), 100)


def test_a_unit_follows_the_route_and_keeps_a_fresh_position():
    import shapely

    watch = Watch()
    watch.type("new PA Lookout Campground", "dispatch 1 E2")
    scene = watch.board.incidents[1].location.point
    road = shapely.LineString([*watch.world.atlas.route(home(watch, "E2"), scene).line, scene])
    watch.until(lambda: watch.status("E2") == "responding")
    track = []
    while watch.status("E2") == "responding":
        watch.step()
        track.append(watch.positions["E2"])
    assert len(track) > 30
    assert all(road.distance(shapely.Point(fix.point)) < 0.0003 for fix in track)
    assert all(a.point != b.point and b.at - a.at == 1 for a, b in pairwise(track))
    assert all(5 < fix.speed < 35 for fix in track[:-1])
    assert is_at(watch, "E2", scene)


def test_a_closer_unit_takes_the_call_and_avl_agrees():
    watch = Watch(1)
    watch.type(HINT, "close 1", "new CAR City Hall", "dispatch 2 E21")
    watch.until(lambda: watch.status("E21") == "cancelled", 30)
    assert [line.split()[2:] for line in watch.lines() if line.startswith("attach")] == [["2", "for", "E21"]]
    assert "officer-decision" not in watch.prompts


def test_a_unit_that_the_dispatcher_swapped_out_stays_out():
    for seed in range(5):
        watch = Watch(seed)
        watch.type(HINT, "close 1", "new CAR City Hall", "swap 2 E21 for E1")
        watch.step()
        watch.type("dispatch 2")
        watch.wait(30)
        assert watch.lines("E1") == []


@pytest.mark.parametrize("event", initiative.EVENTS)
def test_a_crew_reports_what_it_comes_upon_where_it_is(monkeypatch, event):
    monkeypatch.setattr(initiative, "EVENTS", (event,))
    monkeypatch.setattr(initiative, "CHANCE", 1)
    watch = Watch()
    watch.type(HINT, "close 1", "new PA Gateway Shopping Center", "dispatch 2")
    watch.until(lambda: 3 in watch.board.incidents)
    call = watch.board.incidents[3]
    assert (call.nature.kind, call.field_report.more) == (event[0], "more" in event[1])
    assert call.location.kind == "intersection"
    assert "field-report" not in watch.prompts
    watch.finish(3)  # even if the help that it asked for is never sent


def test_a_unit_is_left_alone_while_its_mdc_is_open():
    watch = first_call()
    watch.manned.add("M1")
    watch.wait(100)
    assert (watch.lines("M1"), "M1" in watch.positions) == ([], False)
    assert watch.status("E1") == "onscene"  # with the patient, until the ambulance comes
    watch.manned.clear()
    watch.finish(1)


def test_a_cancelled_unit_acknowledges_and_goes_home():
    watch = first_call()
    watch.until(lambda: watch.status("E1") == "responding")
    watch.wait(5)
    assert not is_at(watch, "E1", home(watch, "E1"))
    watch.type("cancel 1 balance")
    watch.finish(1)
    watch.until(lambda: watch.status("E1") == "available", 15)
    assert watch.lines("E1") == ["responding E1", "clear E1"]
    watch.until(lambda: is_at(watch, "E1", home(watch, "E1")), 60)


def test_crews_with_no_mdc_answer_a_roll_call_by_voice():
    watch = Watch()
    watch.type("new SF Valley Community Hospital", "dispatch 1 E5 WT5 A5", "cancel 1 balance")
    watch.until(lambda: not watch.board.prompts, 30)
    assert "roll-call" in watch.prompts
    assert {watch.status(unit) for unit in ("E5", "WT5", "A5")} == {"available"}
    assert {command.actor.role for command in watch.given} == {"dispatcher"}


@pytest.mark.parametrize("lines", [["new PA County Fairgrounds", "take 2 E1"], ["locate 1 County Fairgrounds"]])
def test_a_unit_turns_toward_where_it_is_now_sent(lines):
    watch = first_call()
    watch.until(lambda: watch.status("E1") == "responding")
    watch.wait(4)
    watch.type(*lines)
    watch.manned |= set(watch.world.center.units) - {"E1"}  # or a closer engine would take the call
    assert watch.until(lambda: watch.status("E1") == "onscene") > 15
    assert is_at(watch, "E1", watch.world.atlas.locate("County Fairgrounds").candidates[0].point)


def test_statuses_typed_by_hand_are_taken_as_true():
    watch = first_call()
    watch.type("onscene M1", "transport M1; Valley Community Hospital", "run M1 77", "out E1; flat tire")
    watch.until(lambda: watch.status("M1") == "hospital")
    assert is_at(watch, "M1", watch.world.atlas.locate("Valley Community Hospital").candidates[0].point)
    watch.finish(1)
    assert watch.lines() == ["hospital M1", "clear M1"]


def test_a_free_unit_stays_where_it_is_put_and_moves_up_when_told():
    watch = Watch()
    watch.wait(2)
    watch.type("at E2 City Hall", "moveup E4 5")
    watch.wait(100)
    assert is_at(watch, "E2", watch.world.atlas.locate("City Hall").candidates[0].point)
    assert is_at(watch, "E4", watch.world.center.stations["5"].point)


def test_crews_ask_about_an_address_that_is_not_on_the_map_and_still_finish():
    watch = Watch()
    watch.type("new MED the old mill behind the quarry", "dispatch 1 E1 M1")
    assert watch.board.incidents[1].location.point is None
    watch.finish(1)
    assert sum(NOT_ON_THE_MAP in line for line in watch.lines()) == 1


def test_crews_stage_for_a_violent_scene():
    watch = Watch()
    watch.type("new MED Gateway Shopping Center; assault, suspect has a knife", "dispatch 1")
    watch.finish(1)
    verbs = [SECURE if SECURE in line else line.split()[0] for line in watch.lines()]
    assert verbs.index("staged") < verbs.index(SECURE) < verbs.index("onscene")


def test_nobody_leaves_during_emergency_traffic():
    watch = first_call()
    watch.until(lambda: watch.status("E1") == watch.status("M1") == "onscene")
    watch.type("emergency E1; firefighter down")
    watch.wait(200)
    assert watch.status("E1") == watch.status("M1") == "onscene"
    watch.type("resume 1")
    watch.finish(1)


def test_what_crews_found_stays_the_same_after_the_alarm_that_they_asked_for():
    for seed in range(20):
        watch = Watch(seed, tick=2)
        watch.type(HINT, "close 1", "new SF Rialto Theater", "dispatch 2")
        watch.until(lambda: watch.board.incidents[2].reported)  # noqa: B023
        if watch.board.incidents[2].nature.alarm == 2:
            break
    watch.type("dispatch 2")
    watch.finish(2)
    assert "note 2; Fire is out and held to the building of origin" in watch.lines()
    assert watch.board.closed[2].conditions["building"].startswith("commercial")


def test_restarts_repeat_nothing_and_lose_nothing():
    steady, broken = Watch(3), Watch(3)
    for watch in (steady, broken):
        watch.type("new SF Rialto Theater", "dispatch 1")
    for _ in range(12):
        broken.wait(17)
        broken.restart()
    for watch in (steady, broken):
        watch.finish(1)
    once = [line for line in broken.lines() if line.split()[0] in ("sizeup", "info", "note", "run", "clear")]
    assert len(once) == len(set(once))
    assert broken.board.closed[1].conditions == steady.board.closed[1].conditions != {}
