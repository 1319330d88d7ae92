"""The whole way: a real server and voice, and a gateway on loopback."""

import shutil
from itertools import pairwise

import numpy as np
import pytest
from msgspec import structs

from tests.radio.kit import air_log, heartland_world, likeness, pitch, prompts, reached
from tests.support.server import eventually, serve_here
from toneout.radio import channel, service
from toneout.radio.audio import RATE, read_wav, resample
from toneout.radio.render import Renderer
from toneout.radio.service import Radio

# Short tones and a fast talker, because the air runs in real time.
BRISK = "speed = 2\ntones.dispatch = { hz = [1000], seconds = 0.1 }\n"
ENDLESS_TONE = """
voice = "absent"
tones = { dispatch = { hz = [1000], seconds = 10, repeat = 6 }, emergency = { hz = [1500], seconds = 0.1 } }
"""
ADDRESS = "101 Town Center Pkwy"


def wired(gateway, more="", radio=BRISK):
    outputs = f'rtp = "{gateway.address}"\nclear_seconds = 0\ntail_seconds = 0\nlead_seconds = 0\n{more}'
    return heartland_world(f"{radio}\n[channels.Dispatch]\n{outputs}")


@pytest.fixture
def start(monkeypatch, serve, model):
    """`monkeypatch` comes first, so that it still holds when the server is stopped."""
    monkeypatch.setattr(service, "GRACE", 0)
    return lambda world, **options: serve(world, without=("listen",), **options)


def dispatch_channel(served):
    return served.node.service(Radio).channels["dispatch"]


def busy_line(served):
    """On a loop-back port, DTR is wired to DSR."""
    return eventually(lambda: dispatch_channel(served).rig.lines).port


def test_five_calls_at_once_with_one_cancelled_come_out_in_order_with_the_right_words(start, gateway, voice):
    world = wired(gateway, 'port = "loop://"\nptt = "rts"\nbusy = "dsr"')
    settings = world.center.settings
    brief = structs.replace(
        settings, wording=structs.replace(settings.wording, format=("units", "nature", "address"), units="{units}")
    )
    world = structs.replace(world, center=structs.replace(world.center, settings=brief))
    served = start(world)
    port = busy_line(served)
    port.dtr = True
    for number, unit in enumerate(["E5", "M5", "E4", "M4", "T4"], 1):
        served.command(f"new CP {number} Oak")
        if number == 1:
            served.command("code 1 2")
        served.command(f"dispatch {number} {unit}")
    served.command("cancel 3 E4")
    served.command("locate 4 9 Elm")
    eventually(lambda: dispatch_channel(served).waiting_since)
    assert (gateway.spurts, port.rts) == ([], False)

    port.dtr = False
    eventually(lambda: not served.node.desk.board.air, 180)
    aired = [each for each in reached(served, "aired") if each.channel == "Dispatch"]
    said = [
        "Medic 5, Chest Pain, two Oak.",
        "Medic 4, Chest Pain, nine Elm.",
        "Truck 4, Chest Pain, five Oak.",
        "Engine 5, Chest Pain, one Oak.",
        "Engine 4 cancel.",
    ]
    assert [each.text for each in aired] == said
    assert all(first.ended <= second.began for first, second in pairwise(aired))
    assert (len(gateway.spurts), port.rts) == (5, False)
    renderer = Renderer(world.center, voice)
    for number, transmission in enumerate(aired):
        for phrase in renderer.voiced(renderer.speech(transmission.text)):
            assert likeness(resample(np.trim_zeros(phrase), RATE, 8000), gateway.heard(number)) > 0.85


def test_emergency_traffic_cuts_in_and_what_was_cut_is_said_again(start, gateway):
    world = wired(gateway, radio=ENDLESS_TONE)
    settings = world.center.settings
    one_channel = structs.replace(settings, channels=structs.replace(settings.channels, control=""))
    served = start(structs.replace(world, center=structs.replace(world.center, settings=one_channel)))
    served.command("new CP nowhere known")
    served.command("dispatch 1 E5")
    eventually(lambda: gateway.spurts)
    served.command("emergency E5; help")
    eventually(lambda: len(gateway.spurts) == 3)
    assert [pitch(gateway.heard(number), 8000) for number in (0, 1)] == [1000, 1500]
    assert len(gateway.heard(0)) < 60 * 8000
    assert [each.topic for each in reached(served, "on-air")] == ["dispatch", "emergency", "dispatch"]


def test_skipping_what_is_on_the_air_unkeys_and_it_is_not_said_again(start, gateway):
    served = start(wired(gateway, 'port = "loop://"\nptt = "rts"', ENDLESS_TONE))
    served.command(f"new CP {ADDRESS}")
    served.command("dispatch 1 E5")
    port = busy_line(served)
    eventually(lambda: gateway.spurts and port.rts)
    served.command("skip 1")
    eventually(lambda: not port.rts)
    assert [state for state, _ in air_log(served)] == ["on-air", "dropped"]


def test_without_a_voice_the_tones_sound_and_the_dispatcher_gets_the_script(start, gateway):
    served = start(wired(gateway, radio=BRISK + 'voice = "absent"'))
    assert "toneout voice install" in eventually(lambda: prompts(served, "voice"))[0].text
    served.command(f"new CP {ADDRESS}")
    script = served.command("dispatch 1")["transmissions"][0]["text"]
    assert eventually(lambda: prompts(served, "not-aired"))[0].say == script
    assert np.abs(gateway.heard(0)).max() > 0.3
    assert served.board()["units"]["E5"]["status"] == "dispatched"


def test_a_stuck_microphone_delays_a_dispatch_only_so_long(start, gateway):
    more = 'port = "loop://"\nbusy = "dsr"\ninvert_busy = true\nbusy_limit_seconds = 0.2'
    served = start(wired(gateway, more, BRISK + 'voice = "absent"'))
    served.command(f"new CP {ADDRESS}")
    served.command("dispatch 1")
    eventually(lambda: gateway.spurts and prompts(served, "channel-busy"))
    busy_line(served).dtr = True
    eventually(lambda: not prompts(served, "channel-busy"))


def test_equipment_that_cannot_be_opened_is_reported_before_a_call_needs_it(start, gateway, tmp_path):
    served = start(wired(gateway, f'port = "{tmp_path}/ttyUSB0"\nptt = "rts"', 'voice = "absent"'))
    assert "ttyUSB0" in eventually(lambda: prompts(served, "radio-output"))[0].text


@pytest.mark.parametrize("mark", ["practice", "training"])
def test_practice_and_training_never_reach_a_real_output(start, gateway, mark):
    served = start(wired(gateway, 'port = "loop://"\nptt = "rts"', BRISK + 'voice = "absent"'), mark=mark)
    served.command(f"new CP {ADDRESS}")
    served.command("dispatch 1")
    eventually(lambda: reached(served, "on-air") and reached(served, "failed"))
    assert (gateway.spurts, dispatch_channel(served).rig.lines) == ([], None)


def test_a_shutdown_hands_over_what_is_on_the_air_and_what_has_gone_stale_is_flagged(
    start, gateway, tmp_path, monkeypatch
):
    world = wired(gateway, radio=ENDLESS_TONE)
    for airings in (1, 2):
        with serve_here(world, tmp_path / "data", without=("listen",)) as served:
            if airings == 1:
                served.command(f"new CP {ADDRESS}")
                served.command("dispatch 1")
            eventually(lambda: len(gateway.spurts) == airings)  # noqa: B023
            assert not prompts(served, "not-aired")
    monkeypatch.setattr(channel, "STALE", 0)
    served = start(world, data=tmp_path / "data")
    assert "minutes for a server" in eventually(lambda: prompts(served, "not-aired"))[0].text
    assert len(gateway.spurts) == 2


def test_a_shutdown_lets_a_transmitter_finish_and_the_recording_is_kept_for_a_time(model, gateway, tmp_path, serve):
    with serve_here(wired(gateway), tmp_path / "data", without=("listen",)) as served:
        served.command("say Dispatch; radio check")
        eventually(lambda: gateway.spurts, 90)
    served = serve(wired(gateway), tmp_path / "data", without=("listen",))
    path = f"/api/radio/recordings/{reached(served, 'aired')[0].audio}"
    recorded = served.get(path)
    assert recorded.headers["Toneout-Audio"] == "recorded"
    assert likeness(resample(read_wav(recorded.content), RATE, 8000), gateway.heard(0)) > 0.85
    assert served.get(path, "station 5").status_code == 403
    assert served.get("/api/radio/recordings/journal.db").status_code == 404

    shutil.rmtree(served.node.desk.folder / "recordings")  # as on a node that did not hold the radio
    again = served.get(path)
    assert again.headers["Toneout-Audio"] == "rendered"
    assert likeness(read_wav(again.content), read_wav(recorded.content)) > 0.99

    served.call(lambda node: node.desk.replace_world(heartland_world("keep_days = 0")))
    assert served.get(path).status_code == 410
