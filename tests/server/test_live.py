import asyncio
import json

import pytest
from msgspec import structs, to_builtins
from websockets.exceptions import ConnectionClosed

from tests.server.feeds import Follower
from tests.support.server import eventually
from toneout.server import limits
from toneout.server.live import receipts
from toneout.server.live.feed import Feed

FIRE = [
    "new SF 101 Town Center Pkwy; smoke from the roof",
    "dispatch 1 E5 E4 B4 M5",
    "responding E5",
    "info 1 medical; Ann Doe has COPD",
    "info 1 safety; wires down",
    "new CP 200 Town Center Pkwy; Bob Roe collapsed",
    "dispatch 2 M4",
    "attach T4 1",
    "attach T4 1 extra",
    "onscene E5",
    "block 101 Town Center Pkwy",
    "take 2 E4",
    "moveup MV20 5",
    "cancel 1 M5",
    "level high",
    "clear M5",
    "cancel 2 balance",
    "clear M4",
    "clear E4",
    "run M4 77",
    "out BR5",
]


def fresh(served, who):
    with served.socket(who=who) as socket:
        return Follower(socket).board


@pytest.mark.parametrize("who", ["dispatcher", "unit E5", "unit E4", "station 5"])
def test_changes_add_up_to_the_board_that_a_new_screen_gets(served, who):
    with served.socket(who=who) as socket:
        follower = Follower(socket)
        for line in FIRE:
            served.attempt(line)
            wanted = fresh(served, who)
            follower.until(lambda screen, wanted=wanted: screen.board == wanted)
    assert [message["type"] for message in follower.messages].count("board") == 1


def test_a_change_carries_only_what_changed(served):
    served.command(FIRE[0])
    served.command("dispatch 1")
    with served.socket() as socket:
        follower = Follower(socket)
        served.command("out BR5")
        follower.until(lambda screen: screen.board["units"]["BR5"]["status"] == "out")
    change = follower.messages[-1]
    assert (list(change["board"]), list(change["board"]["units"])) == (["units"], ["BR5"])


def test_a_screen_resumes_from_its_number_but_not_across_runs(served):
    served.command(FIRE[0])
    with served.socket() as socket:
        before = Follower(socket)
    served.command("dispatch 1 E5")
    resume = f"/api/live?after={before.latest['seq']}&epoch="
    with served.socket(resume + before.latest["epoch"]) as socket:
        after = Follower(socket, before.board)
    assert (after.greeting["type"], list(after.greeting["board"]["units"])) == ("change", ["E5"])
    assert after.board == fresh(served, "dispatcher")
    with served.socket(resume + "another") as socket:
        assert Follower(socket).greeting["type"] == "board"


def test_units_and_stations_are_told_only_what_they_need(served):
    with served.socket(who="unit E5") as cab, served.socket(who="station 5") as house:
        engine, station = Follower(cab), Follower(house)
        for line in FIRE[:7]:
            served.command(line)
        served.command("onscene E5")
        for screen in (engine, station):
            screen.until(lambda screen: screen.board["units"]["E5"]["status"] == "onscene")
    for seen in (engine.text, json.dumps(served.board("unit E5"))):
        assert ("Ann Doe" in seen, "Bob Roe" in seen, "M4" in seen) == (True, False, False)
    for seen in (station.text, json.dumps(served.board("station 5"))):
        assert ("wires down" in seen, "Ann Doe" in seen, "Bob Roe" in seen) == (True, False, False)
    assert set(served.board("station 5")["units"]) == {"E5", "M5", "BR5"}
    assert "Bob Roe" not in served.get("/api/calls", "unit E5").text


def test_an_mdc_that_connects_later_gets_its_messages(served):
    for line in FIRE[:5]:
        served.command(line)
    with served.socket(who="unit E5") as socket:
        assert "wires down" in Follower(socket).greeting["messages"][-1]["text"]


def test_positions_and_presence_come_in_the_pulse(served):
    with served.socket() as socket, served.socket(who="unit E5"), served.socket(who="station 4"):
        console = Follower(socket)
        for lat in (32.84, 32.85):
            assert served.post("/api/position", {"lat": lat, "lon": -117}, "unit E5").status_code == 204
        served.post("/api/position", {"lat": 1, "lon": 1, "at": 1000}, "unit E5")
        assert served.post("/api/position", {"lat": 0, "lon": 0}, "unit E5").status_code == 409
        console.until(lambda screen: screen.latest["positions"].get("E5", {}).get("point") == [32.85, -117])
        console.until(lambda screen: screen.latest["presence"] == {"units": ["E5"], "stations": ["4"]})
    assert served.board()["seq"] == 0


def test_an_edited_center_reaches_every_screen(served):
    def drop_a_unit(node):
        units = {name: unit for name, unit in node.center.units.items() if name != "BR5"}
        node.desk.replace_world(structs.replace(node.desk.world, center=structs.replace(node.center, units=units)))

    with served.socket(who="station 5") as socket:
        station = Follower(socket)
        served.call(drop_a_unit)
        station.until(lambda screen: set(screen.board["units"]) == {"E5", "M5"})
    assert station.latest["epoch"] != station.greeting["epoch"]


def test_a_screen_that_stops_reading_is_dropped_and_holds_up_nobody(served, monkeypatch):
    monkeypatch.setattr(limits, "BACKLOG", 200_000)

    async def flood(node):
        feed = node.service(Feed)
        (stuck,) = feed.screens["unit", "E5"]
        for _ in range(2000):
            stuck.post(json.dumps("x" * 100_000))
            await asyncio.sleep(0)
            if ("unit", "E5") not in feed.screens:
                return True
        return False

    with served.socket(who="unit E5", max_queue=1, close_timeout=0), served.socket() as socket:
        console = Follower(socket)
        eventually(lambda: served.get("/api/presence").json()["units"])
        assert served.call(flood)
        served.command("out E5")
        console.until(lambda screen: screen.board["units"]["E5"]["status"] == "out")


@pytest.mark.parametrize("message", ["hello", '{"received": "x"}', b"\0", "x" * 5000], ids=range(4))
def test_anything_but_a_receipt_closes_the_socket(idle, message):
    with idle.socket() as socket, pytest.raises(ConnectionClosed) as closed:
        socket.send(message)
        Follower(socket).until(lambda _: False)
    assert closed.value.rcvd.code in (1008, 1009)


def warnings(served):
    return [prompt["text"] for prompt in served.board()["prompts"] if prompt["kind"] == "not-received"]


def test_a_dispatch_that_no_screen_confirms_raises_a_warning_until_it_does(serve, monkeypatch):
    monkeypatch.setattr(receipts, "WAIT_SECONDS", 0.3)
    served = serve()
    served.token("station 5")
    with served.socket(who="unit E5") as socket:
        engine = Follower(socket)
        served.command(FIRE[0])
        served.command("dispatch 1 E5 M5 MV20")
        engine.until(lambda screen: screen.board["incidents"]).confirm()
        missed = "The dispatch has not reached the MDC of M5, or the screen at Station 5. Confirm by voice."
        eventually(lambda: warnings(served) == [missed])
    with served.socket(who="station 5") as socket:
        Follower(socket).confirm()
        eventually(lambda: warnings(served) == ["The dispatch has not reached the MDC of M5. Confirm by voice."])
    served.command("responding M5")
    eventually(lambda: not warnings(served))


def test_a_dismissed_warning_stays_away_and_paper_raises_none(serve, monkeypatch):
    monkeypatch.setattr(receipts, "WAIT_SECONDS", 0.05)
    served = serve()
    for line in ("new CP Costco", "new TC 200 Town Center Pkwy", "new SF 300 Town Center Pkwy", "dispatch 1 E5"):
        served.command(line)
    eventually(lambda: warnings(served))
    prompts = served.call(lambda node: to_builtins(list(node.desk.board.prompts.values())))
    served.command(f"dismiss {next(each['id'] for each in prompts if each['kind'] == 'not-received')}")
    served.command("dispatch 2 E4", paper=True, made=served.call(lambda node: node.desk.now()))
    served.command("dispatch 3 T4")
    assert eventually(lambda: warnings(served)) == ["The dispatch has not reached the MDC of T4. Confirm by voice."]
