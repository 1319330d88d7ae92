"""A shift's ordinary work, in Chromium against a real server."""

import re

from playwright.sync_api import expect

from tests.support.server import TOWN
from toneout.core.inputs import SpeechHeard

FIRE = ["new SF 110 Occidental Rd", "dispatch 1 E1 E2 E3 T2 B7"]


def given(served, *lines):
    for line in lines:
        served.command(line)
    return served


def test_a_call_goes_from_typing_to_closing_while_a_second_console_watches(serve, open_console):
    served = serve(without=("listen",))
    first, second = open_console(served), open_console(served)

    first.page.keyboard.type("new chest")
    first.press("Tab")
    first.page.keyboard.type("101 town cen")
    first.press("Tab")
    expect(first.line).to_have_value("new CP 101 Town Center Pkwy ")
    expect(first.panel("Preview")).to_contain_text("cross of Mission Gorge Road")
    first.page.keyboard.type("; 85 YOF\n")

    expect(first.panel("Recommended").locator("li")).to_have_text([re.compile(r"E5\d:\d\d"), re.compile(r"M5\d:\d\d")])
    expect(first.call).to_contain_text("for Engine 5 and Medic 5, Chest Pain, one zero one Town Center Parkway")
    expect(second.panel("Pending")).to_contain_text("101 Town Center Pkwy")
    first.press("F9")

    expect(second.panel("Active")).to_contain_text("Chest Pain")
    expect(second.panel("Units").locator("[data-unit=E5]")).to_contain_text("Dispatched")
    expect(second.panel("Radio").locator("[data-state=on-air]")).to_contain_text("for Engine 5 and Medic 5")
    second.press("PageDown")
    first.give("responding E5", "onscene E5")
    expect(second.panel("Assigned").locator("[data-unit=E5]")).to_contain_text("On scene")
    second.panel("Assigned").locator("[data-unit=E5]").get_by_role("button", name="Clear").click()
    expect(first.panel("Assigned").locator("[data-unit=E5]")).to_contain_text("Cleared")
    first.give("responding M5", "onscene M5", "clear M5")
    expect(second.panel("Active")).to_contain_text("All clear")
    expect(first.button("Close call 1")).to_be_visible()
    first.press("F9")
    first.page.keyboard.type("refused care\n")

    expect(second.panel("Calls")).to_contain_text("No open calls")
    second.press("F4")
    expect(second.call).to_contain_text("refused care")
    expect(second.panel("Timeline")).to_contain_text(re.compile("on scene", re.IGNORECASE))


def test_the_form_opens_a_call_and_the_units_on_screen_are_the_ones_sent(served, open_console):
    console = open_console(served)
    expect(console.panel("Map")).to_contain_text("WebGL is off")
    console.press("F2")
    console.page.keyboard.type("101 town center pkwy")
    console.page.get_by_label("Nature", exact=True).select_option("CP")
    console.button("Open call").click()
    console.page.get_by_label("Swap E5").select_option("E4")
    expect(console.call).to_contain_text("for Engine 4 and Medic 5")
    console.press("Control+Enter")
    console.expect_done("dispatch 1 E4 M5")
    assert served.board()["units"]["E5"]["status"] == "available"


def test_a_refused_line_comes_back_and_earlier_lines_are_recalled(served, open_console):
    console = open_console(served)
    console.give("out T4")
    console.type("responding E99")
    expect(console.outcome).to_contain_text("Refused E99 is not a unit")
    expect(console.line).to_have_value("responding E99")
    console.page.reload()
    expect(console.line).to_have_value("responding E99")
    console.line.fill("")
    console.press("ArrowUp")
    console.press("ArrowUp")
    expect(console.line).to_have_value("out T4")


def test_an_unverified_address_is_pinned_on_the_map(served, open_console):
    console = open_console(served, webgl=True)
    console.give("new CP 77 Nowhere Ln")
    expect(console.panel("Pending")).to_contain_text("Unverified")
    console.button("Pin on map").click()
    console.page.locator("[data-drawn] canvas").click()
    console.button("Pin call 1 here").click()
    expect(console.panel("Unverified address")).to_be_hidden()
    point = served.node.desk.board.incidents[1].location.point
    assert point.meters_to(served.node.center.stations["5"].point) < 5000


def test_prompts_lead_through_a_size_up_and_a_roll_call(serve, open_console):
    served = given(serve("redcom"), *FIRE, "responding E1", "responding E2", "responding E3", "onscene E1")
    console = open_console(served)
    expect(console.panel("Prompts").locator("li").first).to_contain_text("17.1")
    console.press("F4")
    expect(console.line).to_have_value("sizeup E1; ")
    console.page.keyboard.type("two story house")
    checklist = console.panel("Preview")
    expect(checklist.locator("[data-key=stories]")).to_contain_text("2")
    expect(checklist.locator("[data-key=showing]")).to_contain_text("missing")
    console.page.keyboard.type(", nothing showing\n")
    expect(console.panel("Report on conditions").locator("[data-key=showing]")).to_contain_text("nothing")

    console.give("cancel 1 balance by E1")
    ticks = console.page.locator("[data-kind=roll-call] .ticks button")
    ticks.first.click()
    expect(ticks.first).to_have_attribute("aria-pressed", "true")
    assert served.board()["units"]["E2"]["status"] == "available"


def test_the_queue_is_held_and_heard_speech_is_confirmed_with_one_key(serve, open_console):
    served = given(serve("redcom"), *FIRE)
    console = open_console(served)
    console.button("Hold").click()
    expect(console.panel("Radio").locator("[data-state=held]")).to_contain_text("Structure Fire")
    console.button("Skip").click()
    expect(console.page.get_by_role("list", name="Radio log")).to_contain_text("Dropped")

    heard = SpeechHeard(channel="Control 2", text="Engine two responding", command="responding E2")
    served.call(lambda node: node.desk.signal(heard))
    expect(console.panel("Radio").locator("[data-state=heard]")).to_contain_text("Confirm responding E2")
    assert served.board()["units"]["E2"]["status"] == "dispatched"
    console.press("F8")
    expect(console.panel("Units").locator("[data-unit=E2]")).to_contain_text("Responding")


def test_emergency_traffic_covers_every_console_until_one_acknowledges(serve, open_console):
    served = given(serve("redcom"), *FIRE, "onscene E1")
    first, second = open_console(served), open_console(served)
    first.page.keyboard.type("note 1; half a thou")
    served.command("emergency E1; firefighter down", who="unit E1")
    alarms = [console.page.get_by_role("alertdialog") for console in (first, second)]
    for alarm in alarms:
        expect(alarm).to_contain_text("firefighter down")
    for key in ("Enter", "Space", "Escape", "Escape"):
        first.press(key)
    expect(alarms[0]).to_be_visible()

    second.press("F4")
    for alarm in alarms:
        expect(alarm).to_be_hidden()
    expect(second.call).to_contain_text("Emergency traffic from E1")
    first.page.keyboard.type("ght")
    expect(first.line).to_have_value("note 1; half a thought")
    assert served.node.desk.board.incidents[1].emergency == "E1"


def test_what_users_type_stays_text_and_a_struck_remark_stays_readable(served, open_console):
    markup = '<img src=x onerror="document.title=1"><b id=bold>x</b>'
    console = open_console(served)
    console.give(f"new CP <i id=bold>1 Nowhere Ln</i>; {markup}", "dispatch 1 E5", f"note 1; wrong {markup}")
    for name in ("Remarks", "Timeline", "Radio"):
        expect(console.panel(name)).to_contain_text(markup)
    console.panel("Remarks").locator("li", has_text="wrong").get_by_role("button").click()
    console.line.press("Enter")
    expect(console.panel("Remarks").locator("del")).to_have_text(f"wrong {markup}")
    expect(console.page.locator("#bold, img[src=x]")).to_have_count(0)


def test_an_ambiguous_address_is_chosen_and_a_duplicate_is_merged(serve, open_console):
    served = given(serve(TOWN), "new CP 200 Grove Ave")
    console = open_console(served)
    console.give("new CP 200 grove")
    candidates = console.panel("Unverified address").locator(".candidate")
    expect(candidates).to_have_count(2)
    console.press("F4")  # the prompt's key lists them, and takes none
    expect(console.option("#2")).to_contain_text("200 Grove Ave")
    assert served.node.desk.board.incidents[2].location.kind == "unverified"
    console.page.keyboard.type("#2\n")
    expect(console.call.locator(".address")).to_have_text("200 Grove Ave")
    console.call.get_by_role("button", name="Merge into 1").click()
    expect(console.call).to_contain_text("Merged into call 1")
    assert list(served.board()["incidents"]) == ["1"]


def test_hazards_hydrants_closures_move_ups_and_connected_screens_are_shown(serve, open_console):
    served = given(serve(TOWN), "new ALM Grand Hotel", "close 1; burnt toast", "new SF Grand Hotel", "out E2")
    console = open_console(served)
    console.type("2")
    expect(console.call).to_contain_text("Hazard: five stories")
    expect(console.panel("Nearest hydrants").locator("li")).to_have_count(3)
    expect(console.panel("Earlier calls here")).to_contain_text("burnt toast")

    with served.socket(who="unit E2"), served.socket(who="station 2"):
        expect(console.panel("Units").get_by_label("MDC connected")).to_have_count(1)
        expect(console.panel("Units").get_by_label("Station 2: screen connected")).to_be_visible()

    console.button("Closures").click()
    console.page.keyboard.type("400 block of Grove St\n")
    expect(console.page.get_by_role("dialog").locator("li")).to_contain_text("Grove St")
    console.press("Escape")
    console.button("Coverage").click()
    console.panel("Coverage").get_by_role("button", name="up to Station 2").click()
    console.expect_done("moveup")
