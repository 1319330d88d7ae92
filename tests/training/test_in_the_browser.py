"""A whole run at the real console, with the real voice."""

import numpy as np
from playwright.sync_api import expect

from tests.radio.conftest import model, voice  # noqa: F401
from tests.radio.test_in_the_browser import LISTENER
from tests.support.server import eventually
from toneout.radio.audio import RATE, joined
from toneout.radio.service import Radio
from toneout.server.training import Training
from toneout.training.floor import Cue
from toneout.training.rehearsal import rehearsed
from toneout.training.scenario import parse_scenario
from toneout.training.sealing import sealed
from toneout.training.sound import sound_of

SCENARIO = """title: A <b>short</b> one
call fire: SF at 420 Lincoln Ave
unit spare: E5
+0:00 Caller phones: Fire, {fire.place}.
  expect in 9:00: new SF {fire.place}
+0:00 spare says: Code 4417.
  expect in 9:00: info {fire} access; 4417
"""


def test_a_run_and_its_debrief(serve, screens, town, model):  # noqa: F811
    debriefs = []
    run, _ = rehearsed(parse_scenario(SCENARIO, "test"), sealed(town))
    served = serve(run.world, **Training(run, debriefs.append).options())
    page = screens.open(served, "/", who=None, webgl=False)
    panel, line = (
        page.get_by_role("region", name="Callers and crews"),
        page.get_by_role("combobox", name="Command line"),
    )
    expect(page.get_by_role("alert").first).to_contain_text("TRAINING")
    expect(panel).to_contain_text("A <b>short</b> one")
    assert page.title().startswith("TRAINING")
    page.evaluate(f"() => {{ {LISTENER} }}")
    eventually(lambda: served.node.service(Radio).studio.voice.ready, 90)

    panel.get_by_role("button", name="Start").click()
    expect(panel.get_by_role("listitem")).to_contain_text("Fire, 420 Lincoln Ave.")
    eventually(lambda: page.evaluate("played") > 1)
    expect(line).to_be_focused()
    line.fill("new sf 420 lincoln")
    line.press("Enter")

    expect(panel.get_by_role("listitem").first).to_contain_text("Engine 5")
    with page.expect_response("**/api/training/cues/1") as again:
        panel.get_by_role("button", name="Say again").last.click()
    assert again.value.ok
    with page.expect_response("**/api/training/cues/2"):
        page.keyboard.press("F7")
    line.fill("info 1 access; gate 4471")
    line.press("Enter")
    expect(page.locator(".feedback")).to_contain_text("Done info")
    panel.get_by_role("button", name="End now").click()

    debrief = page.get_by_role("dialog", name="Training debrief")
    expect(debrief.locator("[data-verdict]")).to_have_count(1)
    debrief.get_by_role("tab", name="Every clause").click()
    expect(debrief.locator("[data-verdict=met]")).to_contain_text("D-4.address")
    missed = debrief.locator("[data-verdict=missed]")
    for words in ("11.4", "lacks the number 4417", "The book: info 1 access; 4417", "9:00"):
        expect(missed).to_contain_text(words)
    assert [each.counts for each in debriefs] == [{"met": 1, "late": 0, "missed": 1}]

    page.emulate_media(media="print")
    expect(page.locator(".printable:visible")).to_contain_text("Training debrief: A <b>short</b> one")
    expect(line).to_be_hidden()
    page.emulate_media(media="screen")
    page.keyboard.press("Escape")
    panel.get_by_role("button", name="Debrief").click()
    expect(debrief).to_be_visible()


def pitch(samples):
    """The median over loud frames, by autocorrelation."""
    frames = samples[: len(samples) // 800 * 800].reshape(-1, 800)
    lags = [40 + np.correlate(f, f, "full")[839:1000].argmax() for f in frames if f.std() > samples.std()]
    return RATE / np.median(lags)


def test_crews_and_callers_do_not_sound_like_the_dispatcher(town, voice):  # noqa: F811
    words = "We are on the long road and all is well"

    def heard(by):
        return pitch(joined(list(sound_of(Cue(id=1, at=0, by=by, who="Engine 1", text=words), town.center, voice))))

    dispatcher = pitch(voice.speak(words))
    assert heard("radio") < dispatcher * 0.85
    assert heard("phone") > dispatcher * 1.08
