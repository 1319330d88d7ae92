"""What the console does when the server, the store or the sound fails."""

import sqlite3
import time
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from tests.support.server import free_port, serve_here
from toneout.server.serving import Listen

CALL = "new CP 101 Town Center Pkwy"


def test_a_console_that_lost_the_server_says_so_prints_its_board_and_catches_up(tmp_path, open_console):
    listen = Listen(port=free_port())
    with serve_here("heartland", tmp_path, listen=listen) as served:
        console = open_console(served)
        console.give(CALL)
        expect(console.panel("Pending")).to_contain_text("Chest Pain")
    expect(console.banner("NO CONNECTION")).to_be_visible()
    console.press("F9")
    expect(console.banner("NOT CONFIRMED")).to_contain_text("dispatch 1 E5 M5")
    expect(console.outcome).not_to_contain_text("Done")

    console.page.emulate_media(media="print")
    expect(console.page.get_by_role("row", name="101 Town Center Pkwy")).to_contain_text("Not yet sent: E5, M5")
    console.page.emulate_media(media="screen")

    with serve_here("heartland", tmp_path) as elsewhere:
        elsewhere.command("new TC mast blvd & cuyamaca")
    with serve_here("heartland", tmp_path, listen=listen) as served:
        expect(console.banner("NO CONNECTION")).to_be_hidden()
        expect(console.panel("Pending")).to_contain_text("Traffic Collision")
        assert served.board()["units"]["E5"]["status"] == "available"
        console.button("Send again").click()
        expect(console.panel("Active")).to_contain_text("Chest Pain")


def test_a_command_whose_answer_was_lost_is_done_once_even_after_a_reload(served, open_console):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    console = open_console(served)
    console.page.route("**/api/commands", lose_the_answer)
    console.type(CALL)
    expect(console.banner("NOT CONFIRMED")).to_contain_text(CALL)
    console.page.unroute("**/api/commands")
    console.page.reload()
    console.button("Send again").click()
    console.expect_done(CALL)
    expect(console.banner("NOT CONFIRMED")).to_be_hidden()
    assert list(served.board()["incidents"]) == ["1"]


def test_a_paper_call_keeps_its_real_time_and_airs_nothing(served, open_console):
    console = open_console(served, timezone_id="Asia/Tokyo")
    then = datetime.fromtimestamp(int(time.time()), ZoneInfo("America/Los_Angeles")) - timedelta(minutes=40)
    console.button("Enter from paper").click()
    console.page.get_by_label("Date").fill(f"{then:%Y-%m-%d}")
    for line in (CALL, "dispatch 1 E5"):
        console.page.get_by_label("Time", exact=True).fill(f"{then:%H:%M:%S}")
        console.page.get_by_label("Command", exact=True).fill(line)
        console.press("Enter")
        expect(console.page.get_by_role("list", name="Recorded")).to_contain_text(line)
    board = served.node.desk.board
    assert board.incidents[1].opened == then.timestamp()
    assert board.unit("E5").status == "dispatched"
    assert not board.air


def test_blocked_sound_is_shown_until_a_key_is_pressed(served, open_console):
    console = open_console(served)
    expect(console.banner("SOUND IS BLOCKED")).to_be_visible()
    console.press("n")
    expect(console.banner("SOUND IS BLOCKED")).to_be_hidden()
    expect(console.line).to_have_value("n")


def test_a_store_that_cannot_write_is_announced_on_every_console_and_nothing_shows_as_sent(served, open_console):
    first, second = open_console(served), open_console(served)
    with closing(sqlite3.connect(Path(served.data, "journal.db"))) as other_program:
        other_program.execute("BEGIN IMMEDIATE")
        first.type(CALL)
        expect(second.banner("NOTHING CAN BE SAVED OR SENT")).to_be_visible()
        expect(first.banner("NOT CONFIRMED")).to_contain_text(CALL)
        expect(first.panel("Calls")).to_contain_text("No open calls")
    expect(first.banner("NOTHING CAN BE SAVED OR SENT")).to_be_hidden()
    first.button("Send again").click()
    first.expect_done(CALL)
    assert list(served.board()["incidents"]) == ["1"]
