"""What both stores must do alike."""

import math
from concurrent.futures import ThreadPoolExecutor

import msgspec
import pytest

from tests.support.desk import CALL, DISPATCHER, attempt, desk_on, give
from toneout.core.decision import Decision
from toneout.core.events import Entered, Positioned
from toneout.core.world import Fix
from toneout.errors import ToneoutError
from toneout.ports import Search
from toneout.store import open_store, schema
from toneout.store.journal import prepare

pytestmark = pytest.mark.anyio


def batch_of(state, *events, key="key", now=100.0):
    return prepare(state, Decision(board=state.board, at=now, actor=DISPATCHER, events=events), now, key)[0]


def test_a_batch_is_refused_whole_if_the_journal_has_moved_or_its_key_is_used(either_store):
    with open_store(either_store) as store:
        empty = store.journal.load()
        assert store.journal.append(batch_of(empty, Entered(line="one"), Entered(line="two")))
        assert not store.journal.append(batch_of(empty, Entered(line="stale"), key="other"))
        assert not store.journal.append(batch_of(store.journal.load(), Entered(line="same key")))
        assert [(entry.seq, entry.event.line) for entry in store.history.read(0)] == [(1, "one"), (2, "two")]
        assert store.journal.answer("key").ok
        assert store.journal.answer("other") is None


def test_any_text_and_time_come_back_exactly(either_store):
    line, now = "note 1; \0 é 🚒 '); DROP TABLE events; -- \\ %s ? \"", 1_797_832_877.1234567
    with open_store(either_store) as store:
        store.journal.append(batch_of(store.journal.load(), Entered(line=line), now=now))
        (entry,) = store.history.read(0)
        assert (entry.event.line, entry.at, entry.recorded, entry.actor) == (line, now, now, DISPATCHER)
        assert store.journal.load().head.seq == 1


def test_an_event_that_could_not_be_read_back_is_never_written(tmp_path):
    with open_store(tmp_path) as store, pytest.raises(msgspec.ValidationError):
        batch_of(store.journal.load(), Positioned(unit="E5", fix=Fix(point=(math.nan, 0.0), at=1.0)))


def test_between_takes_its_start_and_leaves_its_end_across_pages(either_store):
    with open_store(either_store) as store:
        for second in (1, 2, 3, 4):
            lines = [Entered(line="wait")] * 700
            store.journal.append(batch_of(store.journal.load(), *lines, key=str(second), now=second))
        assert [entry.seq for entry in store.history.between(2, 4)] == list(range(701, 2101))
        assert len(list(store.history.between(None, None))) == store.history.last_seq() == 2800
        assert list(store.history.between(5, None)) == store.history.read(2**70) == store.history.of_incident(2**70)


def test_the_shelf_keeps_spaces_apart_and_takes_any_key(either_store):
    odd = "o'brien\0%41 \ud800é"
    with open_store(either_store) as store:
        for space, key, value in [("a", "k", b"old"), ("a", "k", b"\0new"), ("a", odd, b""), ("b", "k", b"b")]:
            store.shelf.put(space, key, value)
        store.shelf.delete("b", "k")
    with open_store(either_store) as store:
        assert store.shelf.items("a") == {"k": b"\0new", odd: b""}
        assert (store.shelf.get("a", odd), store.shelf.get("b", "k")) == (b"", None)


async def test_search_finds_incidents_by_address_unit_text_and_time(either_store):
    async with desk_on(either_store) as desk:
        await give(desk, CALL, "dispatch 1 E5", "note 1; Patient JOSÉ, 100% alert", "clear E5", "close 1; Treated")
        await give(desk, "new TC mast blvd & cuyamaca", "dispatch 2 E4")
        await attempt(desk, "new CP 9 Nowhere Ln", made=desk.now() - 3600, paper=True)

        def found(**parts):
            return [summary.number for summary in desk.history.search(Search(**parts))]

        assert found() == [2, 1, 3]
        assert found(limit=1, offset=1) == found(address="town CENTER") == found(address="costco") == [1]
        assert found(text="josé") == found(text="100%") == found(text="for engine 5") == found(unit="e5") == [1]
        assert found(text="chest pain") == [1, 3]
        assert found(unit="E") == found(text="1_0") == found(text="%%") == found(unit="E4", text="josé") == []
        assert (found(until=desk.now() - 60), found(since=desk.now() - 60)) == ([3], [2, 1])
        (closed,) = desk.history.search(Search(unit="E5"))
        assert (closed.units, closed.disposition, closed.closed is None) == (("E5",), "Treated", False)
        assert {entry.event.incident for entry in desk.history.of_incident(2)} == {2}


def test_a_newer_format_is_refused_and_left_alone(either_store):
    with open_store(either_store) as store:
        store.database.write("UPDATE meta SET value = '99' WHERE name = 'format'")
    for _ in range(2):
        with pytest.raises(ToneoutError, match=r"format 99, written by a newer Toneout"), open_store(either_store):
            pass


def test_an_event_of_a_newer_version_is_refused(tmp_path):
    with open_store(tmp_path) as store:
        store.journal.append(batch_of(store.journal.load(), Entered(line="wait")))
        store.database.write("UPDATE events SET version = 2")
        with pytest.raises(ToneoutError, match="entry 1 has event version 2"):
            store.history.read(0)


def test_a_migration_runs_once_and_one_that_fails_changes_nothing(either_store, monkeypatch):
    latest = max(schema.MIGRATIONS)
    with open_store(either_store):
        pass
    monkeypatch.setitem(schema.MIGRATIONS, latest + 1, "CREATE TABLE later (n BIGINT); SELECT nonsense")
    with pytest.raises(ToneoutError), open_store(either_store):
        pass
    monkeypatch.setitem(schema.MIGRATIONS, latest + 1, "CREATE TABLE later (n BIGINT); INSERT INTO later VALUES (1)")
    for _ in range(2):
        with open_store(either_store) as store:
            assert store.database.read("SELECT n FROM later") == [(1,)]
            assert schema.stored_format(store.database) == latest + 1


def test_several_programs_may_be_the_first_to_open_a_store(either_store):
    def identity(_):
        with open_store(either_store) as store:
            return store.database.meta("id"), len(store.database.read("SELECT seq FROM head"))

    with ThreadPoolExecutor(4) as threads:
        ((_, heads),) = set(threads.map(identity, range(4)))
    assert heads == 1


def test_a_second_server_on_a_folder_is_refused_but_other_programs_are_not(tmp_path):
    with open_store(tmp_path / "data", serving=True) as serving:
        with pytest.raises(ToneoutError, match="another Toneout server"), open_store(tmp_path / "data", serving=True):
            pass
        with open_store(tmp_path / "data") as beside:
            beside.shelf.put("a", "k", b"v")
        assert serving.shelf.get("a", "k") == b"v"
    with open_store(tmp_path / "data", serving=True) as store:
        assert store.database.read("PRAGMA synchronous") == [(2,)]
        assert store.database.read("PRAGMA journal_mode") == [("wal",)]
    assert (tmp_path / "data" / "journal.db").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("mysql://me:secret@127.0.0.1/x", "not mysql://"),
        (" ", "is empty"),
        ("postgresql://me:secret@127.0.0.1/x?nonsense=1", "not of the form"),
        ("postgresql://me:my@secret@127.0.0.1/x", "%40"),
        ("{tmp}/file", "is a file"),
        ("{tmp}/file/below", "cannot keep a journal"),
        ("{tmp}/damaged", "damaged"),
        ("{server}/absent", 'database "absent" does not exist'),
    ],
)
def test_a_store_that_cannot_be_opened_says_why_and_never_shows_the_password(data, message, tmp_path, postgres):
    (tmp_path / "file").touch()
    (tmp_path / "damaged").mkdir()
    (tmp_path / "damaged" / "journal.db").write_bytes(b"not a journal" * 100)
    data = data.format(tmp=tmp_path, server=f"postgresql://toneout:secret@127.0.0.1:{postgres.port}")
    with pytest.raises(ToneoutError, match=message) as refusal, open_store(data):
        pass
    assert "secret" not in str(refusal.value)
