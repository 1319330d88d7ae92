"""Several nodes on one PostgreSQL."""

import asyncio

import pytest

from tests.support.desk import CALL, Hands, attempt, begin_a_dispatch, desk_on, give, prompts, until
from tests.support.postgres import start_postgres
from toneout.center.model import Point
from toneout.core.inputs import AirBegan, AirEnded
from toneout.core.world import Fix
from toneout.desk import cluster
from toneout.errors import StoreUnavailableError
from toneout.store import open_store, postgres

pytestmark = pytest.mark.anyio


@pytest.fixture
async def nodes(postgres_url):
    async with desk_on(postgres_url) as first, desk_on(postgres_url) as second:
        yield first, second


async def test_nodes_follow_each_other_entry_by_entry(nodes):
    first, second = nodes
    heard = []
    second.on_entries(heard.extend)
    await give(first, CALL)
    await give(second, "dispatch 1")  # whether or not it has heard of the call yet
    await give(first, "responding E5")
    await until(lambda: second.seq == first.seq)
    assert (second.board, heard) == (first.board, first.history.read(0))


async def test_a_node_that_hears_no_notices_catches_up_by_number(postgres_url, monkeypatch):
    monkeypatch.setattr(cluster.Cluster, "_hear", lambda *_: None)
    async with desk_on(postgres_url) as first, desk_on(postgres_url) as second:
        await give(first, CALL)
        await until(lambda: second.board.incidents)


async def test_a_retry_on_another_node_gets_the_first_answer(nodes):
    answers = await asyncio.gather(*(attempt(node, CALL, key="once") for node in nodes))
    assert answers[0] == answers[1]
    assert [list(node.board.incidents) for node in nodes] == [[1], [1]]


async def test_of_two_dispatchers_sending_one_unit_one_wins_and_the_other_is_told(nodes):
    await give(nodes[0], CALL, "new TC mast blvd & cuyamaca")
    for unit in ("E5", "E4", "T4", "M5"):
        await until(lambda: nodes[0].seq == nodes[1].seq)
        answers = await asyncio.gather(*(attempt(node, f"dispatch {n} {unit}") for n, node in enumerate(nodes, 1)))
        lost, won = sorted(answers, key=lambda answer: answer.ok)
        assert (won.ok, lost.ok) == (True, False)
        assert unit in lost.error
        assert [node.board.unit(unit).incident for node in nodes] == [won.incident] * 2


async def test_positions_and_messages_reach_every_node_once(nodes):
    first, second = nodes
    heard, fix = [], Fix(point=Point(32.84, -116.98), at=100)
    for node in nodes:
        node.on_message("topic", lambda payload, node=node: heard.append((node, payload)))
    for number in range(500):
        first.report_position(f"U{number}", fix)
    for payload in (b"same", b"same", bytes(4000)):
        first.publish("topic", payload)
    await until(lambda: len(second.world.positions) == 500 and len(heard) == 6)
    assert [payload for node, payload in heard if node is second] == [b"same", b"same", bytes(4000)]


async def test_only_the_holder_speaks_and_the_next_holder_flags_what_it_left(postgres_url):
    first = await (leaving := desk_on(postgres_url)).__aenter__()
    async with desk_on(postgres_url) as second:
        told = []
        second.on_state(lambda: told.append(second.leading))
        assert (first.leading, second.leading) == (True, False)
        cut = await begin_a_dispatch(first)
        (waiting,) = (await give(second, "new TC mast blvd & cuyamaca", "dispatch 2")).transmissions
        assert not (await second.signal(AirBegan(id=waiting.id, text=waiting.text))).ok
        assert not (await second.signal(AirEnded(id=cut.id))).ok
        await leaving.__aexit__(None, None, None)
        await until(lambda: "not-aired" in prompts(second) and told)
        assert (first.leading, told) == (False, [True])
        assert (await second.signal(AirBegan(id=waiting.id, text=waiting.text))).ok


async def test_a_node_whose_clock_is_wrong_keeps_the_databases_time(postgres_url):
    hands = Hands()
    hands.set(3600)
    async with desk_on(postgres_url) as right, desk_on(postgres_url, hands.clock()) as wrong:
        await give(wrong, CALL)
        assert wrong.board.incidents[1].opened == pytest.approx(right.now(), abs=60)


async def test_a_database_that_has_lost_entries_is_followed_and_the_console_is_told(postgres_url):
    async with desk_on(postgres_url) as desk:
        await give(desk, CALL)
        with open_store(postgres_url) as store:
            kept = store.history.head()
            await give(desk, "new TC mast blvd & cuyamaca")
            with store.database.writing() as session:  # as on a standby that lagged
                session.run("DELETE FROM events WHERE seq > ?", kept[:1])
                session.run("DELETE FROM incidents WHERE number = 2")
                session.run("UPDATE head SET seq = ?, hash = ?", kept)
        await until(lambda: "journal-lost" in prompts(desk))
        assert list(desk.board.incidents) == [1]


async def test_a_frozen_database_is_a_refusal_and_the_radio_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    with start_postgres(fsync=False) as server:
        async with desk_on(server.url()) as desk:
            await give(desk, CALL)
            with server.frozen(), monkeypatch.context() as patch:
                patch.setattr(postgres, "WRITE_SECONDS", 0.2)
                with pytest.raises(StoreUnavailableError):
                    await attempt(desk, "dispatch 1", key="in doubt")
                await until(lambda: not desk.leading)
                assert desk.trouble
                assert desk.board.unit("E5").status == "available"
            await until(lambda: desk.leading and not desk.trouble)
            assert len((await attempt(desk, "dispatch 1", key="in doubt")).transmissions) == 1
            assert len(desk.board.air) == 1
