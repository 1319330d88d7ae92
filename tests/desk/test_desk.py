"""One node, on either store."""

import asyncio
import threading

import pytest
from msgspec.structs import replace

from tests.support.desk import CALL, DISPATCHER, attempt, begin_a_dispatch, desk_on, events, give, prompts, until
from tests.support.server import world_of
from toneout.center.model import Point
from toneout.core.events import Entered
from toneout.core.inputs import Actor, AirBegan, AirEnded
from toneout.core.world import Fix
from toneout.desk import ledger, upkeep
from toneout.errors import StoreUnavailableError
from toneout.store import journal, open_store
from toneout.store.journal import Journal

pytestmark = pytest.mark.anyio


@pytest.fixture
def failing(monkeypatch):
    """Makes writes fail while `.mode` is set: "before" they are made, or "after", as when a reply is lost."""

    class Failing:
        mode = None

    def failing_version(real):
        def method(self, *arguments):
            result = None if Failing.mode == "before" else real(self, *arguments)
            if Failing.mode:
                raise StoreUnavailableError("The disk is full.")
            return result

        return method

    for name in ("append", "probe"):
        monkeypatch.setattr(Journal, name, failing_version(getattr(Journal, name)))
    return Failing


async def test_everything_is_there_after_a_restart_and_a_key_gets_its_first_answer(either_store):
    async with desk_on(either_store) as desk:
        refused = await attempt(desk, "dispatch 1", key="too early")
        await give(desk, CALL)
        sent = await attempt(desk, "dispatch 1", key="sent")
        assert (refused.ok, len(sent.transmissions)) == (False, 1)
        assert await attempt(desk, "dispatch 1", key="sent") == sent
    async with desk_on(either_store) as again:
        assert await attempt(again, "dispatch 1", key="sent") == sent
        assert await attempt(again, "dispatch 1", key="too early") == refused
        assert (again.board, again.seq) == (desk.board, desk.seq)


async def test_the_same_key_sent_many_times_at_once_is_one_call(either_store):
    async with desk_on(either_store) as desk:
        answers = await asyncio.gather(*(attempt(desk, CALL, key="once") for _ in range(5)))
        assert {answer.incident for answer in answers} == set(desk.board.incidents) == {1}


async def test_one_senders_key_does_not_fetch_anothers_answer(tmp_path):
    async with desk_on(tmp_path) as desk:
        await attempt(desk, CALL, key="1")
        assert (await attempt(desk, CALL, key="1", actor=replace(DISPATCHER, name="Position 2"))).incident == 2
        assert (await attempt(desk, "out E4", key="1", actor=Actor(role="unit", unit="E4"))).incident is None


async def test_listeners_hear_only_what_is_durable_and_cannot_spoil_a_command(either_store, caplog):
    heard = []
    async with desk_on(either_store) as desk:
        desk.on_entries(lambda entries: {}[entries[0].event.line])
        stop = desk.on_entries(lambda entries: heard.append((entries[-1].seq, desk.seq, desk.history.last_seq())))
        await give(desk, CALL)
        assert heard == [(desk.seq,) * 3]
        stop()
        await give(desk, "note 1; half an emoji \ud83d")
    assert len(heard) == 1
    assert "KeyError" in caplog.text


async def test_a_sender_who_hangs_up_does_not_part_the_board_from_the_journal(either_store):
    async with desk_on(either_store) as desk:
        sending = asyncio.create_task(attempt(desk, CALL))
        await asyncio.sleep(0)
        sending.cancel()
        await until(lambda: desk.board.incidents)
        assert desk.seq == desk.history.last_seq()


@pytest.mark.parametrize("mode", ["before", "after"])
async def test_a_write_that_fails_is_never_confirmed_and_its_retry_counts_once(either_store, failing, mode):
    async with desk_on(either_store) as desk:
        told = []
        desk.on_state(lambda: told.append(desk.trouble))
        failing.mode = mode
        with pytest.raises(StoreUnavailableError):
            await attempt(desk, CALL, key="retried")
        assert (desk.trouble, desk.board.incidents) == ("The disk is full.", {})
        failing.mode = None
        await until(lambda: not desk.trouble)
        assert len(desk.board.incidents) == (mode == "after")
        assert (await attempt(desk, CALL, key="retried")).incident == 1
        assert len(events(desk.history, Entered)) == 1
        assert told == ["The disk is full.", None]


async def test_a_disk_that_hangs_is_reported_while_the_board_stays_readable(tmp_path, monkeypatch):
    moving, append = threading.Event(), Journal.append
    async with desk_on(tmp_path) as desk:
        monkeypatch.setattr(Journal, "append", lambda *arguments: moving.wait(20) and append(*arguments))
        with monkeypatch.context() as patch, pytest.raises(StoreUnavailableError, match="not answering"):
            patch.setattr(ledger, "PATIENCE", 0.05)
            await attempt(desk, CALL)
        assert desk.board.incidents == {}
        moving.set()
        await until(lambda: not desk.trouble)
        assert list(desk.board.incidents) == [1]


async def test_a_transmission_found_on_the_air_at_start_is_flagged_with_its_script(either_store):
    async with desk_on(either_store) as desk:
        transmission = await begin_a_dispatch(desk)
        await asyncio.sleep(0.15)
        assert desk.board.air[transmission.id].state == "on-air"
    async with desk_on(either_store) as desk:
        assert desk.board.finished[transmission.id].state == "failed"
        assert [prompt.say for prompt in desk.board.prompts.values() if prompt.kind == "not-aired"] == [
            transmission.text
        ]


async def test_a_beginning_that_the_radio_never_heard_confirmed_is_flagged(tmp_path, failing):
    async with desk_on(tmp_path) as desk:
        (transmission,) = (await give(desk, CALL, "dispatch 1")).transmissions
        failing.mode = "after"
        with pytest.raises(StoreUnavailableError):
            await desk.signal(AirBegan(id=transmission.id, text=transmission.text))
        failing.mode = None
        await until(lambda: "not-aired" in prompts(desk))


async def test_an_ending_that_could_not_be_written_is_written_later(tmp_path, failing):
    async with desk_on(tmp_path) as desk:
        transmission = await begin_a_dispatch(desk)
        failing.mode = "before"
        with pytest.raises(StoreUnavailableError):
            await desk.signal(AirEnded(id=transmission.id))
        failing.mode = None
        assert (await until(lambda: desk.board.finished.get(transmission.id))).state == "aired"


async def test_a_start_reads_only_what_came_after_the_snapshot(either_store, monkeypatch):
    monkeypatch.setattr(upkeep, "SNAPSHOT_EVERY", 5)
    async with desk_on(either_store) as desk:
        await give(desk, CALL, "dispatch 1", "responding E5")
        snapshot = await until(desk._upkeep._store.journal.last_snapshot)
        await give(desk, "onscene E5")
    applied, apply = [], journal.apply
    monkeypatch.setattr(journal, "apply", lambda *arguments: applied.append(apply(*arguments)))
    with open_store(either_store) as store:
        assert store.journal.load().board == desk.board
        assert 0 < len(applied) <= desk.seq - snapshot
        for harm in ("UPDATE snapshots SET board = hash", "UPDATE snapshots SET release = '0.0.0'"):
            store.database.write(harm)
            applied.clear()
            assert (store.journal.load().board, len(applied)) == (desk.board, desk.seq)


async def test_the_latest_position_outlives_an_edit_of_the_center_and_a_restart(either_store):
    latest = Fix(point=Point(32.84, -116.98), at=200)
    async with desk_on(either_store) as desk:
        desk.report_position("E5", latest)
        desk.report_position("E5", replace(latest, at=100))
        desk.replace_world(world_of("heartland"))
        assert (desk.world.positions, desk.seq) == ({"E5": latest}, 0)
    async with desk_on(either_store) as desk:
        assert desk.world.positions == {"E5": latest}
