"""Verify, backup, restore and move, as the operator gives them."""

import asyncio
import sqlite3
import zlib
from contextlib import closing

import msgspec
import pytest

from tests.support.desk import CALL, attempt, desk_on, give
from toneout.cli import main
from toneout.errors import ToneoutError
from toneout.ports import Search
from toneout.store import open_store, transfer
from toneout.store.rows import EMPTY, EventRow, link

pytestmark = pytest.mark.anyio


@pytest.fixture
def toneout(capsys):
    def run(*words):
        with pytest.raises(SystemExit) as stop:
            main([str(word) for word in words])
        printed = capsys.readouterr()
        return stop.value.code, printed.out + printed.err

    return run


async def work_a_shift(data):
    async with desk_on(data) as desk:
        await give(desk, CALL, "dispatch 1", "responding E5", "note 1; no allergies")
        await attempt(desk, "new TC mast blvd & cuyamaca", key="kept")
        desk.shelf.put("accounts", "pat", b"hash")
    with open_store(data) as store:
        store.journal.save_snapshot(store.journal.load())
    return desk


async def assert_same_center(data, old):
    async with desk_on(data) as desk:
        assert (desk.board, desk.seq, desk.shelf.get("accounts", "pat")) == (old.board, old.seq, b"hash")
        assert [summary.number for summary in desk.history.search(Search(text="allergies"))] == [1]
        assert (await attempt(desk, "new TC mast blvd & cuyamaca", key="kept")).incident == 2
        assert (await give(desk, CALL)).incident == 3


@pytest.mark.parametrize(
    ("harm", "finding"),
    [
        ("UPDATE events SET body = replace(body, 'no allergies', 'allergies')", "is not as it was written"),
        ("UPDATE events SET at = at - 60 WHERE seq = 3", "entry 3 of the journal is not as it was written"),
        ("UPDATE events SET actor = replace(actor, '1', '2') WHERE seq = 2", "entry 2 of the journal is not"),
        ("UPDATE events SET incident = 2 WHERE seq = 2", "entry 2 of the journal is not"),
        ("DELETE FROM events WHERE seq = 4", "entry 4 is missing"),
        ("DELETE FROM events WHERE seq > 4", "its entries end at 4"),
        ("DELETE FROM incidents WHERE number = 2", "disagree about incident 2"),
    ],
)
async def test_verify_names_what_was_changed(either_store, toneout, harm, finding):
    await work_a_shift(either_store)
    assert toneout("verify", "--data", either_store)[0] == 0
    with open_store(either_store) as store:
        store.database.write(harm)
    status, printed = toneout("verify", "--data", either_store)
    assert status == 1
    assert finding in printed


async def test_verify_finds_a_snapshot_that_the_entries_do_not_add_up_to(tmp_path, toneout):
    board = (await work_a_shift(tmp_path)).board.fork()
    del board.incidents[1]
    with open_store(tmp_path) as store:
        store.database.write("UPDATE snapshots SET board = ?", (zlib.compress(msgspec.json.encode(board)),))
    assert "is not what the entries add up to" in toneout("verify", "--data", tmp_path)[1]


async def test_a_hash_kept_elsewhere_exposes_a_chain_that_was_made_again(tmp_path, toneout):
    await work_a_shift(tmp_path)
    kept = toneout("verify", "--data", tmp_path)[1].split()[-1]
    async with desk_on(tmp_path) as desk:
        await give(desk, "onscene E5")
    assert toneout("verify", "--data", tmp_path, "--hash", kept)[0] == 0
    with open_store(tmp_path) as store, store.database.writing() as session:
        session.run("UPDATE events SET body = replace(body, 'no allergies', 'allergies')")
        chain = EMPTY.hash
        for row in map(EventRow._make, session.run("SELECT * FROM events ORDER BY seq")):
            chain = link(chain, row)
            session.run("UPDATE events SET hash = ? WHERE seq = ?", (chain, row.seq))
        session.run("UPDATE head SET hash = ?", (chain,))
    assert toneout("verify", "--data", tmp_path)[0] == 0
    assert "no entry has that hash" in toneout("verify", "--data", tmp_path, "--hash", kept)[1]


async def test_a_backup_of_either_store_restores_to_either(either_store, postgres, tmp_path, toneout, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    old, file = await work_a_shift(either_store), tmp_path / "backups" / "monday #1?.db"
    file.parent.mkdir()
    assert toneout("backup", file, "--data", either_store)[0] == 0
    assert list(file.parent.iterdir()) == [file]
    assert file.stat().st_mode & 0o077 == 0
    assert f"{old.seq} entries, 2 incidents" in toneout("verify", "--data", file)[1]
    for target in (tmp_path / "restored", postgres.new_database()):
        assert toneout("restore", file, "--data", target)[0] == 0
        await assert_same_center(target, old)


async def test_a_backup_taken_while_calls_come_in_is_one_whole_moment(either_store, tmp_path):
    async with desk_on(either_store) as desk:
        await give(desk, CALL)
        before, backing_up = (
            desk.seq,
            asyncio.create_task(asyncio.to_thread(transfer.backup, either_store, tmp_path / "b")),
        )
        while not backing_up.done():
            await give(desk, "new CP 9 Nowhere Ln", f"close {desk.board.last_incident + 1}")
        with transfer.open_backup(tmp_path / "b") as copy:
            seq = backing_up.result().head.seq
            assert seq >= before
            assert copy.history.read(0, seq + 1) == desk.history.read(0, seq)


async def test_nothing_is_written_over_and_a_bad_backup_leaves_nothing(tmp_path, toneout):
    data, file, new = tmp_path / "data", tmp_path / "backup.db", tmp_path / "new"
    assert "there is no journal" in toneout("backup", file, "--data", data)[1]
    assert list(tmp_path.iterdir()) == []
    await work_a_shift(data)
    assert "cannot write" in toneout("backup", new / "b.db", "--data", data)[1]
    toneout("backup", file, "--data", data)
    assert "never replaces a file" in toneout("backup", file, "--data", data)[1]
    assert "already holds a journal" in toneout("restore", file, "--data", data)[1]
    with closing(sqlite3.connect(file)) as connection, connection:
        connection.execute("DELETE FROM events WHERE seq = 2")
    assert "entry 2 is missing" in toneout("restore", file, "--data", new)[1]
    for content in (file.read_bytes()[:20_000], b"unit,name\n" * 100, b""):
        file.write_bytes(content)
        status, printed = toneout("restore", file, "--data", new)
        assert (status, file.name in printed, new.exists()) == (1, True, False)


async def test_a_move_to_postgresql_needs_a_stopped_server_and_retires_the_folder(postgres_url, tmp_path, toneout):
    folder = tmp_path / "data"
    old = await work_a_shift(folder)
    (folder / "recordings").mkdir()
    (folder / "recordings" / "one.wav").write_bytes(b"sound")
    async with desk_on(folder):
        assert "another Toneout server" in toneout("move", "--data", folder, "--to", postgres_url)[1]
    async with desk_on(postgres_url):
        assert "server is using the database" in toneout("move", "--data", folder, "--to", postgres_url)[1]
    assert "Moved and verified" in toneout("move", "--data", folder, "--to", postgres_url)[1]
    await assert_same_center(postgres_url, old)
    with open_store(postgres_url) as store:
        assert (store.database.folder() / "recordings" / "one.wav").read_bytes() == b"sound"
    with pytest.raises(ToneoutError, match="was moved to the database"), open_store(folder, serving=True):
        pass
    assert toneout("verify", "--data", folder)[0] == 0


async def test_a_damaged_record_is_not_quoted(tmp_path, toneout):
    await work_a_shift(tmp_path)
    file = tmp_path / "journal.db"
    file.write_bytes(file.read_bytes().replace(b"no allergies", b"\xffo allergies"))
    code, said = toneout("verify", "--data", tmp_path)
    assert (code, "damaged" in said, "allergies" in said) == (1, True, False)


async def test_a_wrong_folder_is_never_taken_for_the_centers(tmp_path, toneout):
    await work_a_shift(old := tmp_path / "old")
    assert "there is no journal" in toneout("user", "list", "--data", tmp_path / "odl")[1]
    assert "must be outside" in toneout("move", "--data", old, "--to", old / "new")[1]
    assert toneout("move", "--data", old, "--to", tmp_path / "new")[0] == 0
    assert "was moved to" in toneout("user", "remove", "pat", "--data", old)[1]
    assert sorted(each.name for each in tmp_path.iterdir()) == ["new", "old"]
