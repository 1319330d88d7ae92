"""Timers, and clocks that are changed under them."""

import asyncio
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.desk import CALL, Hands, desk_on, events, give, prompts, until
from toneout.core.events import TimerEnded
from toneout.desk.clock import SLEW, Clock

pytestmark = pytest.mark.anyio
SIZE_UP_OWED = ("new SF 101 Town Center Pkwy", "dispatch 1 E5", "onscene E5")  # asked for on the air after 60 s


def fired(desk):
    return [each.timer.kind for each in events(desk.history, TimerEnded) if each.fired]


async def test_a_timer_survives_a_restart_and_fires_once(tmp_path):
    hands = Hands()
    async with desk_on(tmp_path, hands.clock()) as desk:
        await give(desk, *SIZE_UP_OWED)
    hands.wait(50)
    async with desk_on(tmp_path, hands.clock()) as desk:
        await asyncio.sleep(0.15)
        assert fired(desk) == []
    hands.wait(11)
    for _ in range(2):
        async with desk_on(tmp_path, hands.clock()) as desk:
            assert await until(lambda: fired(desk)) == ["size-up"]


@pytest.mark.parametrize("step", [3600, -3600])
async def test_a_changed_clock_neither_hurries_nor_delays_a_timer_and_the_console_is_told(tmp_path, step):
    hands = Hands()
    async with desk_on(tmp_path, hands.clock()) as desk:
        await give(desk, *SIZE_UP_OWED)
        hands.set(step)
        await until(lambda: "clock" in prompts(desk))
        await give(desk, CALL)
        assert fired(desk) == []
        hands.wait(61)
        assert await until(lambda: fired(desk)) == ["size-up"]
        times = [entry.recorded for entry in desk.history.read(0)]
        assert times == sorted(times)


async def test_time_does_not_run_backward_over_a_restart(tmp_path):
    hands = Hands()
    for _ in range(2):
        async with desk_on(tmp_path, hands.clock()) as desk:
            await give(desk, CALL)
        hands.set(-86_400)
    assert desk.board.incidents[1].opened < desk.board.incidents[2].opened


async def test_the_hour_that_daylight_saving_repeats_keeps_its_calls_in_order(tmp_path):
    zone, hands = ZoneInfo("America/Los_Angeles"), Hands()
    hands.set(datetime(2026, 11, 1, 1, 59, 30, tzinfo=zone).timestamp() - hands.wall())
    async with desk_on(tmp_path, hands.clock()) as desk:
        await give(desk, *SIZE_UP_OWED)
        hands.wait(61)
        await until(lambda: fired(desk))
        await give(desk, CALL)
    first, second = (desk.board.incidents[number].opened for number in (1, 2))
    assert datetime.fromtimestamp(second, zone).time() < datetime.fromtimestamp(first, zone).time()
    assert second > first


@given(st.lists(st.tuples(st.floats(0, 5), st.floats(-1e6, 1e6), st.booleans(), st.booleans())))
def test_whatever_the_wall_clock_does_time_goes_forward_and_a_timer_keeps_its_length(moves):
    steady = [0.0]
    clock = Clock(lambda: 2e9, lambda: steady[0])
    for seconds, error, timing, busy in moves:
        before = clock.now()
        clock.steer(2e9 + steady[0] + error, timing=timing, busy=busy)
        steady[0] += seconds
        assert clock.now() >= before
        if timing:
            assert clock.now() - before == pytest.approx(seconds, abs=seconds * SLEW + 1e-5)


@pytest.mark.parametrize("step", [3600, -3600, 0.5, -0.5])
def test_a_quiet_center_comes_round_to_the_new_time(step):
    steady = [0.0]
    clock = Clock(lambda: 2e9, lambda: steady[0])
    while steady[0] < 4200:
        clock.steer(2e9 + steady[0] + step, timing=False, busy=False)
        steady[0] += 0.5
    assert clock.now() == pytest.approx(2e9 + steady[0] + step, abs=0.001)
