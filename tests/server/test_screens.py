"""The console, an MDC and a station's screen together, in Chromium."""

import re
import time

from playwright.sync_api import expect

from tests.support.server import caller_of, eventually, free_port, serve_process
from toneout.core.events import Entered
from toneout.errors import StoreUnavailableError
from toneout.server.serving import Listen

TABLET, PHONE = (1024, 700), (390, 780)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def type_line(console, line):
    console.keyboard.insert_text(line)
    console.keyboard.press("Enter")


def unit(served, name):
    return served.board()["units"][name]


def test_a_structure_fire_with_an_mdc_that_goes_offline_and_returns(serve, screens):
    served = serve(without=("listen",))
    cab = {"size": TABLET, "permissions": ["geolocation"], "geolocation": {"latitude": 32.8385, "longitude": -116.994}}
    mdc, station = screens.open(served, "/", "unit E5", **cab), screens.open(served, "/", "station 4", webgl=False)
    console = screens.open(served, "/console", webgl=False)
    station.get_by_role("heading", name="Station 4").click()  # a touch lets the browser make sound
    expect(mdc.get_by_text("No call")).to_be_visible()
    expect(console.get_by_text("MV20").first).to_be_visible()

    with station.expect_response(re.compile("/api/radio/transmissions/"), timeout=60_000) as sound:
        type_line(console, "new SF Costco; smoke from the roof")
        eventually(lambda: served.board()["incidents"])
        type_line(console, "dispatch 1 E5 E4 T4")
    assert sound.value.headers["content-type"] == "audio/wav"
    for screen in (mdc, station):
        expect(screen.get_by_text("101 Town Center Pkwy", exact=True)).to_be_visible()
    expect(station.get_by_role("timer")).to_have_count(2)
    served.command("info 1 safety; wires down on side C")
    expect(mdc.get_by_role("list", name="Hazards")).to_contain_text("wires down on side C")
    eventually(lambda: served.call(lambda node: node.desk.world.positions.get("E5")))

    mdc.wait_for_function("() => navigator.serviceWorker.controller")
    mdc.context.set_offline(True)
    expect(mdc.get_by_text("No connection to dispatch")).to_be_visible()
    press(mdc, "Responding")
    pressed = time.time()
    mdc.reload()
    expect(mdc.get_by_text("101 Town Center Pkwy", exact=True)).to_be_visible()
    between = time.time() - pressed
    press(mdc, "On scene")
    expect(mdc.get_by_text(re.compile("Waiting to send: Responding .*, On scene"))).to_be_visible()
    after = time.time()
    served.command("info 1 access; gate code 4411")
    served.command("cancel 1 E4 T4")
    expect(station.get_by_role("heading", name="Cancelled")).to_be_visible()
    expect(station.get_by_role("timer")).to_have_count(0)
    assert unit(served, "E5")["status"] == "dispatched"

    mdc.context.set_offline(False)
    expect(mdc.get_by_text("gate code 4411")).to_be_visible()
    expect(mdc.get_by_text("give a report on conditions by voice")).to_be_visible()
    expect(mdc.get_by_text("Waiting to send")).to_be_hidden()
    times = served.board()["incidents"]["1"]["assignments"][0]["times"]
    assert times["dispatched"] < times["responding"] < pressed + 0.01
    assert times["responding"] + between - 0.01 < times["onscene"] < after + 0.01
    entries = served.node.desk.history.read(0)
    assert [e.event.line for e in entries if isinstance(e.event, Entered) and e.actor.unit] == [
        "responding E5",
        "onscene E5",
    ]

    press(mdc, "Checklist")
    type_line(console, "sizeup E5; two story commercial, smoke showing")
    expect(mdc.get_by_role("listitem").filter(has_text="How many stories")).to_contain_text("2")
    mdc.keyboard.press("Escape")
    press(mdc, "Clear unit")
    expect(mdc.get_by_text("No call")).to_be_visible()


def test_a_crew_signs_in_attaches_reports_and_calls_for_help_from_a_phone(served, screens):
    with served.accounts() as accounts:
        accounts.save(caller_of("unit M4", "medic4"), "correct horse")
    served.command("new CP Costco; <b>bold</b>")
    served.command("dispatch 1 E5 M5")
    mdc = screens.open(served, "/mdc", None, size=PHONE, webgl=False)
    for password in ("wrong", "correct horse"):
        mdc.get_by_label("Name").fill("Medic4")
        mdc.get_by_label("Password").fill(password)
        press(mdc, "Sign in")
        expect(mdc.get_by_text("Wrong name or password" if password == "wrong" else "No call")).to_be_visible()

    press(mdc, "Attach to a call")
    mdc.get_by_role("button", name="101 Town Center Pkwy").click()
    press(mdc, "In place of Medic 5")
    expect(mdc.get_by_text("<b>bold</b>")).to_be_visible()
    press(mdc, "No: release M4")  # AVL shows Medic 5 closer
    expect(mdc.get_by_text("No call")).to_be_visible()

    # An answer that is lost on its way back must not make the report twice.
    mdc.route("**/api/commands", lambda route: (route.fetch(), route.abort()), times=1)
    press(mdc, "Report an event")
    mdc.get_by_label("Nature").select_option("TC")
    mdc.get_by_label("Location").fill("300 Town Center Pkwy")
    press(mdc, "Send report")
    expect(mdc.get_by_text("300 Town Center Pkwy", exact=True)).to_be_visible()
    press(mdc, "Map")
    expect(mdc.get_by_text("300 Town Center Pkwy", exact=True)).not_to_be_in_viewport()
    served.command("info 2 safety; fuel on the road")
    expect(mdc.get_by_role("list", name="Hazards")).to_be_in_viewport()
    press(mdc, "Emergency")
    press(mdc, "Send emergency")
    expect(mdc.get_by_text("Dispatch has your emergency")).to_be_visible()
    assert list(served.board()["incidents"]) == ["1", "2"]
    assert mdc.evaluate("document.documentElement.scrollWidth") == PHONE[0]

    with served.accounts() as accounts:
        accounts.remove("medic4")
    expect(mdc.get_by_label("Password")).to_be_visible()
    assert "Town Center" not in mdc.evaluate("JSON.stringify(localStorage)")


def test_screens_move_to_a_live_node_when_theirs_is_killed(serve, screens, postgres_url):
    ports = free_port(), free_port()
    urls = f"http://127.0.0.1:{ports[0]}", f"http://127.0.0.1:{ports[1]}"
    other = serve(data=postgres_url, listen=Listen(port=ports[1], urls=urls))
    with serve_process("heartland", postgres_url, *(f"--url={url}" for url in urls), port=ports[0]) as first:
        mdc, station, console = (
            screens.open(first, "/", who, webgl=False) for who in ("unit E5", "station 5", "dispatcher")
        )
        expect(console.get_by_text("MV20").first).to_be_visible()
        eventually(lambda: other.get("/api/presence").json() == {"units": ["E5"], "stations": ["5"]})
    type_line(console, "new CP Costco")
    eventually(lambda: other.board()["incidents"])
    other.command("dispatch 1 E5")
    for screen in (mdc, station):
        expect(screen.get_by_text("101 Town Center Pkwy", exact=True)).to_be_visible()
    press(mdc, "Responding")
    expect(station.get_by_role("list", name="Units")).to_contain_text("Responding")
    expect(console.get_by_text("Responding").first).to_be_visible()
    assert list(other.board()["incidents"]) == ["1"]

    with other.accounts() as accounts:
        for key, grant in accounts.grants().items():
            if grant.caller.unit:
                accounts.revoke(key)
    expect(mdc.get_by_text("101 Town Center Pkwy", exact=True)).to_be_hidden()


def test_a_station_leaves_a_node_that_is_cut_off_from_the_database(serve, screens, postgres_url, monkeypatch):
    ports = free_port(), free_port()
    urls = tuple(f"http://127.0.0.1:{port}" for port in ports)
    first, other = (serve(data=postgres_url, listen=Listen(port=port, urls=urls)) for port in ports)
    station = screens.open(first, "/", "station 5", webgl=False)
    eventually(lambda: other.get("/api/presence").json()["stations"])

    def unreachable(*_, **__):
        raise StoreUnavailableError("The journal cannot be reached.")

    monkeypatch.setattr(first.node.desk.history._database, "run", unreachable)
    other.command("new CP Costco")
    other.command("dispatch 1 E5")
    expect(station.get_by_text("101 Town Center Pkwy", exact=True)).to_be_visible()
    assert first.node.desk.board.incidents == {}


def test_a_phone_shows_the_units_id_where_its_name_would_be_cut(serve, screens):
    served = serve(without=("listen",))
    for size, shown in ((PHONE, "E5"), (TABLET, "Engine 5")):
        mdc = screens.open(served, "/", "unit E5", size=size, webgl=False)
        expect(mdc.get_by_role("heading", level=1)).to_have_text(shown, use_inner_text=True)
