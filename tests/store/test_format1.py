"""A journal that the first release wrote, with every kind of event that it had. Each later one must open it whole."""

import json
import shutil
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path

import msgspec
import pytest

from toneout.core.apply import apply
from toneout.core.board import Board
from toneout.ports import Search
from toneout.store import open_store, transfer
from toneout.store.verify import verify

DUMP = Path(__file__).with_name("format1.sql")
LAST_HASH = bytes.fromhex("750315d16158beb4da5c0b147d11dcbad24807e81ad5284c4b02a8d0b3ffaf42")
TOKEN, PASSWORD = "tnt_format-one", "format one password"


def written_to(file):
    connection = sqlite3.connect(file)
    connection.executescript(DUMP.read_text(encoding="utf-8"))
    return closing(connection)


@pytest.fixture
def stored():
    with written_to(":memory:") as connection:
        yield connection


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "old").mkdir()
    with written_to(tmp_path / "old" / "journal.db"):
        return tmp_path / "old"


def as_far_as(old, new):
    """`new` without the fields that it has gained since `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: as_far_as(old[key], value) for key, value in new.items() if key in old}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(as_far_as, old, new))
    return new


def assert_holds(record, stored_json):
    old = json.loads(stored_json)
    assert as_far_as(old, json.loads(msgspec.json.encode(record))) == old


def test_every_field_of_every_entry_is_still_read(folder, stored):
    """A field that was renamed or removed would be skipped in silence."""
    with open_store(folder) as store:
        assert verify(store, LAST_HASH).incidents == 4
        entries = store.history.read(0)
    assert (len(entries), len({type(entry.event) for entry in entries})) == (263, 44)
    for entry, (actor, body) in zip(entries, stored.execute("SELECT actor, body FROM events"), strict=True):
        assert_holds(entry.actor, actor)
        assert_holds(entry.event, body)


def test_its_entries_add_up_to_the_board_that_they_did(folder, stored):
    seq, packed = stored.execute("SELECT seq, board FROM snapshots ORDER BY seq DESC").fetchone()
    board = Board()
    with open_store(folder) as store:
        for entry in store.history.read(0, seq):
            apply(board, entry.event, entry.at)
    assert_holds(board, zlib.decompress(packed))


@pytest.mark.parametrize("way", ["in place", "with its snapshot passed over", "restored into PostgreSQL"])
def test_a_center_goes_on_from_it(folder, serve, way, request):
    data = str(folder)
    if way == "restored into PostgreSQL":
        transfer.restore(folder / "journal.db", data := request.getfixturevalue("postgres_url"))
    elif way == "with its snapshot passed over":
        with open_store(data) as store:
            store.database.write("UPDATE snapshots SET release = 'earlier'")
    # A copy, because the journal holds an edit of the places, which the server writes into the center's folder.
    served = serve(shutil.copytree(DUMP.parents[1] / "centers/heartland", folder.parent / "center"), data=data)
    served._tokens["dispatcher"] = TOKEN

    board = served.board()
    assert list(board["incidents"]) == ["2", "3", "4"]
    assert {unit: row["status"] for unit, row in board["units"].items() if row["status"] != "available"} == {
        "M5": "transporting",
        "M4": "out",
        "BR5": "onscene",
        "B4": "cancelled",
    }
    assert [each.number for each in served.node.desk.history.search(Search(text="señora"))] == [2]
    assert "Propane cage" in served.get("/api/incidents/2/timeline").text

    assert served.command("new CP Costco", key="first")["incident"] == 2
    assert "99" in served.attempt("new CP Costco", key="refused").json()["error"]
    assert served.command("new CP Costco")["incident"] == 5
    served.command("hospital M5")
    for name in ("Watch", "Medic4"):
        served.post("/api/session", {"name": name, "password": PASSWORD}, None).raise_for_status()
    with open_store(data) as store:
        assert verify(store, LAST_HASH).incidents == 5
