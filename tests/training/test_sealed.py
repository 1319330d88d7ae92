"""`toneout train` on a center whose every output is wired to a stand-in on loopback."""

import json
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack

import psutil
import pytest

from tests.support.server import CENTERS, Served, eventually, free_port
from toneout.center.settings import Settings
from toneout.opening import open_world
from toneout.store import open_store
from toneout.training.sealing import sealed

OUTPUTS = """
url = "http://127.0.0.1:{neris}"  # the file ends in its [neris] table
client_id = "stand-in"
hold = 0
[eido]
agency = "dispatch.example"
[radio]
voice = "absent"
[radio.channels.Dispatch]
rtp = "127.0.0.1:{gateway}"
ptt = "rts"
port = "socket://127.0.0.1:{serial}"
[radio.channels.Spare]
device = "no such sound card"
[avl]
udp_port = {avl}
tcp_port = {avl}
osmand = {{ phone-of-engine-five = "E5" }}
[paging.targets.pagers]
url = "json://127.0.0.1:{pager}/page"
units = ["*"]
[paging.targets.hook]
webhook = "http://127.0.0.1:{webhook}/hook"
secret = "a secret that is long enough to sign with"
units = ["*"]
"""
SCENARIO = """title: Sealed
call it: CP at 101 Town Center Pkwy
+0:00 Caller phones: {it.place}
expect: new CP {it.place}
expect: dispatch {it}
+9:00 it goes clear
"""
CALL = ("new CP 101 Town Center Pkwy", "dispatch 1 E5")


@pytest.fixture
def wired(tmp_path):
    """The center's folder, and the stand-ins by name."""
    with ExitStack() as stack:
        ends = {name: socket.create_server(("127.0.0.1", 0)) for name in ("serial", "pager", "webhook", "neris")}
        ends["gateway"] = socket.socket(type=socket.SOCK_DGRAM)
        ends["gateway"].bind(("127.0.0.1", 0))
        ports = {name: stack.enter_context(end).getsockname()[1] for name, end in ends.items()}
        folder = shutil.copytree(CENTERS / "heartland", tmp_path / "center")
        with (folder / "center.toml").open("a") as file:
            file.write(OUTPUTS.format(**ports, avl=free_port()))
        yield folder, ends


def reached(ends):
    return {name for name, end in ends.items() if select.select([end], [], [], 0)[0]}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_stand_ins_are_reached_by_the_real_center(wired, serve):
    folder, ends = wired
    served = serve(open_world(folder), without=("listen",))
    for line in CALL:
        served.command(line)
    eventually(lambda: reached(ends) == set(ends) - {"neris"})  # which waits for a closed call and its next round
    for end in ends.values():
        end.close()  # so that no page is still waiting for its answer at shutdown


def test_nothing_that_leads_outside_is_left_in_the_settings(wired):
    real = open_world(wired[0])
    settings, blank = sealed(real).center.settings, Settings(name="")
    assert settings.radio.channels == {}
    for table in ("avl", "listen", "paging", "neris", "eido"):
        assert getattr(settings, table) == getattr(blank, table)
    assert (settings.policy, settings.channels) == (real.center.settings.policy, real.center.settings.channels)


def test_a_run_reaches_nothing_keeps_nothing_and_shows_no_prompt(wired, tmp_path):
    (folder, ends), scratch = wired, tmp_path / "scratch"
    scratch.mkdir()
    (scenario := tmp_path / "sealed.txt").write_text(SCENARIO)
    before = contents(folder)
    command = [sys.executable, "-m", "toneout", "train", scenario, "--center", folder, "--port", "0", "--no-browser"]
    environment = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            first = process.stdout.readline()
            assert first.startswith("TRAINING")
            (store,) = scratch.glob("toneout-training-*")
            served = Served(first.split()[-1], store)
            with served.http, served.socket() as feed:
                assert served.get("/api/center").json()["mark"] == "training"
                assert served.post("/api/training/start").json()["stage"] == "going"
                eventually(lambda: served.get("/api/training").json()["cues"])
                for line in (*CALL, "flag 1", "onscene E5"):
                    served.command(line)
                eventually(lambda: served.get("/api/radio-log").json())
                assert_unprompted(served, feed)
                assert_no_way_out(served)
            listening = [each for each in psutil.Process(process.pid).net_connections() if not each.raddr]
            assert [f"http://{each.laddr.ip}:{each.laddr.port}" for each in listening] == [served.url]
            process.send_signal(signal.SIGINT)
            said = process.communicate(timeout=60)[0]
        finally:
            process.kill()
    assert "TRAINING DEBRIEF: Sealed" in said
    assert "ended early" in said
    assert (process.returncode, reached(ends), contents(folder), store.exists()) == (0, set(), before, False)


def assert_unprompted(served, feed):
    """The call is short of its run card and owes a size-up."""
    assert served.board()["prompts"] == []
    assert "Prompt" not in served.get("/api/incidents/1/timeline").text
    assert "PromptOpened" in [type(entry.event).__name__ for entry in journal(served)]
    served.command("note 1; the last word")
    message = ""
    while "the last word" not in message:
        message = feed.recv(20)
        assert "Prompt" not in message
        assert not json.loads(message).get("board", {}).get("prompts")


def journal(served):
    with open_store(served.data) as store:
        return store.history.of_incident(1)


def assert_no_way_out(served):
    assert not served.get("/api/training").json()["voice"]
    assert served.get("/api/training/cues/1").status_code == 503
    edit = {"version": "", "values": {"unit": "E9"}}
    assert served.post("/api/setup/tables/units", edit, "supervisor").status_code == 403
    assert served.post("/api/pronunciations", {"word": "a", "say": "b"}, "supervisor").status_code == 403
    paths = served.get("/openapi.json").json()["paths"]
    assert not [path for path in paths if any(word in path for word in ("paging", "neris", "eido", "avl", "setup"))]


def test_a_real_center_has_no_training_routes(served):
    assert served.get("/api/training").status_code == 404
