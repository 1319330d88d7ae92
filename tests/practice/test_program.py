"""`toneout demo` as a user starts it: no display, no internet and no voice."""

import os
import socket
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest

from tests.support.server import TOWN, eventually
from toneout.cli.commands.demo import HINT, SimulatedCrews
from toneout.errors import ToneoutError
from toneout.practice import folder, launch


@contextmanager
def demo(home, *arguments, **variables):
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and name != "BROWSER"}
    environment |= {"TONEOUT_VOICES": str(home / "voices"), "HF_HUB_OFFLINE": "1", **variables}
    command = [sys.executable, "-m", "toneout", "demo", "--port", "0", "--data", str(home / "demo"), *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment, cwd=home) as process:
        try:
            first = process.stdout.readline()
            assert first.startswith("Alder Falls is ready at http://127.0.0.1:")
            assert HINT in process.stdout.readline()
            with httpx.Client(base_url=first.split()[-1], timeout=30, trust_env=False) as browser:
                browser.headers["Origin"] = first.split()[-1]
                assert browser.get("/", follow_redirects=True).url.path == "/console"
                yield browser
            process.terminate()
            assert process.wait(60) == 0
        finally:
            process.kill()


def test_it_signs_in_keeps_its_board_and_carries_on_after_a_restart(pages, tmp_path):
    def board():
        return browser.get("/api/board").raise_for_status().json()

    with demo(tmp_path) as browser:
        for line in (HINT, "dispatch 1", "new PA City Hall"):
            browser.post("/api/commands", json={"line": line, "key": line}).raise_for_status()
        with pytest.raises(ToneoutError, match="already using"):
            folder.set_aside(tmp_path / "demo")
    opener = tmp_path / "opener"
    opener.write_text(f'#!/bin/sh\necho "$1" > {tmp_path / "opened"}\n')
    opener.chmod(0o700)
    with demo(tmp_path, BROWSER=str(opener)) as browser:
        assert list(board()["incidents"]) == ["1", "2"]
        eventually(lambda: board()["units"]["E1"]["status"] != "dispatched", 60)
        opened = tmp_path / "opened"
        assert eventually(lambda: opened.exists() and opened.read_text().strip()) == str(browser.base_url)


def test_a_running_crew_leaves_a_unit_with_an_open_mdc_to_its_person(serve):
    def moving(node):
        return {unit for unit, fix in node.desk.world.positions.items() if fix.speed}

    served = serve(TOWN, mark="practice", extras=[SimulatedCrews()])
    with served.socket(who="unit E1", max_queue=None) as mdc:
        mdc.recv()
        served.command(HINT)
        served.command("dispatch 1")
        for unit in ("E1", "M1"):
            served.command(f"responding {unit}")
        assert eventually(lambda: served.call(moving)) == {"M1"}
    eventually(lambda: "E1" in served.call(moving))


def test_edits_to_the_town_are_kept_until_a_fresh_start_which_deletes_nothing(tmp_path):
    units = folder.prepare(tmp_path) / "units.csv"
    units.write_text("edited")
    assert (folder.prepare(tmp_path) / "units.csv").read_text() == "edited"
    kept = folder.set_aside(tmp_path)
    assert (folder.prepare(tmp_path) / "units.csv").read_bytes() == (folder.TOWN / "units.csv").read_bytes()
    assert (folder.prepare(kept) / "units.csv").read_text() == "edited"
    assert folder.set_aside(tmp_path) != kept


def test_a_folder_that_is_not_the_demos_is_left_untouched(tmp_path):
    (tmp_path / "journal.db").write_text("a real center's")
    assert folder.set_aside(tmp_path) is None
    with pytest.raises(ToneoutError, match="not the demo's"):
        folder.prepare(tmp_path)
    with pytest.raises(ToneoutError, match="cannot keep the demo in"):
        folder.prepare(tmp_path / "journal.db")
    assert [each.name for each in tmp_path.iterdir()] == ["journal.db"]


def test_a_taken_port_is_passed_over():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert launch.free_port(range(port, port + 1)) == 0
    assert launch.free_port(range(port, port + 20)) >= port
