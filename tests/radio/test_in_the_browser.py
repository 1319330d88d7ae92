import shutil

from playwright.sync_api import expect

from tests.radio.kit import heartland_world, reached
from tests.support.server import CENTERS, eventually

# Counts the seconds of sound that the page gives to its speakers.
LISTENER = """
window.played = 0;
const start = AudioBufferSourceNode.prototype.start;
AudioBufferSourceNode.prototype.start = function (...when) {
  window.played += this.buffer.duration;
  return start.apply(this, when);
};
"""


def listening(page):
    page.evaluate(f"() => {{ {LISTENER} }}")
    page.mouse.click(600, 5)
    return page


def test_a_station_hears_its_own_units_only_and_a_name_is_corrected_by_ear(serve, screens, model, tmp_path):
    folder = shutil.copytree(CENTERS / "heartland", tmp_path / "center")
    served = serve(heartland_world("speed = 2", folder=folder), without=("listen",))

    page = listening(screens.open(served, "/pronounce", "supervisor"))
    page.get_by_role("button", name="Correct Cuyamaca").click()
    page.keyboard.type("kwee-a-mack-a")
    page.keyboard.press("Enter")
    eventually(lambda: page.evaluate("played") > 0.2, 90)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("region", name="Corrected")).to_contain_text("kwee-a-mack-a")
    assert "Cuyamaca,kwee-a-mack-a" in (folder / "pronunciations.csv").read_text()
    assert served.post("/api/pronunciations", {"word": "cancel", "say": "continue"}).status_code == 403

    stations = [listening(screens.open(served, "/station", f"station {number}")) for number in (5, 4)]
    served.command("new CP 101 Town Center Pkwy")
    served.command("dispatch 1 E5")
    number = eventually(lambda: reached(served, "on-air"))[0].id
    whole = (len(served.get(f"/api/radio/transmissions/{number}").content) - 44) / 32_000
    eventually(lambda: abs(stations[0].evaluate("played") - whole) < 0.001, 90)
    assert stations[1].evaluate("played") == 0
    assert served.get(f"/api/radio/transmissions/{number}", "station 4").status_code == 404
