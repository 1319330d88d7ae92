"""A dispatcher who never touches the mouse, and types ahead of the screen."""

from playwright.sync_api import expect

from tests.support.server import eventually


def test_the_send_key_never_sends_the_call_from_before_the_one_being_typed(served, open_console):
    console = open_console(served)
    console.give("new CP Costco")
    expect(console.panel("Recommended")).to_be_visible()
    console.line.fill("new TC mast blvd & cuyamaca")
    console.press("F9")
    expect(console.outcome).to_contain_text("Nothing was sent. First give the line")

    on_the_way = []
    console.page.route("**/api/commands", lambda route: on_the_way.append(route), times=1)
    console.press("Enter")
    console.press("F9")
    eventually(lambda: console.page.title() and on_the_way)[0].continue_()
    expect(console.outcome).to_contain_text("Nothing was sent: the key came before")
    expect(console.call).to_contain_text("Traffic Collision")
    console.press("F9")
    console.expect_done("dispatch 2")
    assert not served.node.desk.board.incidents[1].assignments


def test_units_transmissions_and_prompts_are_worked_from_the_keyboard(served, open_console):
    console = open_console(served)
    console.give("new CP Costco", "dispatch 1 E5 M5")
    for verb, done in [("hold", "hold 1"), ("unhold", "unhold 1"), ("responding", "responding E5")]:
        console.line.fill(f"{verb} ")
        expect(console.option(done.split()[1])).to_be_visible()
        console.press("Tab")
        console.press("Enter")
        console.expect_done(done)

    console.type("m5")
    expect(console.page.get_by_role("dialog", name="Medic 5")).to_contain_text("Dispatched")
    console.press("Escape")
    expect(console.line).to_be_focused()
    console.press("F3")
    expect(console.panel("Map")).to_be_hidden()
    console.press("F3")
    expect(console.panel("Units")).to_be_hidden()

    expect(console.page.locator("[data-kind=not-received]")).to_contain_text("has not reached")
    console.press("F4")
    console.expect_done("dismiss")
