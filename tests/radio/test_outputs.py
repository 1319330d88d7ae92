import os
import socket
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

from tests.radio.kit import likeness, pitch
from tests.support.server import CENTERS, eventually
from toneout.center.settings.radio import Outputs
from toneout.radio.audio import RATE, from_pcm, resample, silence
from toneout.radio.playout import play
from toneout.radio.recordings import DAY, Recordings, name_for
from toneout.radio.rig import Rig
from toneout.radio.rtp import PAYLOAD_TYPES
from toneout.radio.studio import Take
from toneout.radio.tones import sweep


def take_of(samples):
    take = Take(samples, iter(()))
    take.grow()
    return take


def rig_of(**settings):
    rig = Rig(Outputs(**{"tail_seconds": 0} | settings))
    rig.open()
    return rig


def unused_udp_port():
    with socket.socket(type=socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@pytest.mark.parametrize("codec", ["pcmu", "pcma"])
def test_ffmpeg_receives_the_rtp_stream(codec, voice, tmp_path):
    import psutil

    port, words = unused_udp_port(), voice.speak("Engine five.")
    sdp = tmp_path / "gateway.sdp"
    sdp.write_text(f"v=0\nc=IN IP4 127.0.0.1\nm=audio {port} RTP/AVP {PAYLOAD_TYPES[codec]}\n")
    receive = f"-localaddr 127.0.0.1 -protocol_whitelist file,udp,rtp -probesize 32 -analyzeduration 0 -i {sdp}"
    command = f"ffmpeg -nostdin -v error {receive} -t {len(words) / RATE} -f s16le -".split()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as ffmpeg:
        try:
            eventually(lambda: any(each.laddr.port == port for each in psutil.Process(ffmpeg.pid).net_connections()))
            play(take_of(words), rig_of(rtp=f"127.0.0.1:{port}", codec=codec, tail_seconds=0.3), lambda: True)
            received = from_pcm(ffmpeg.communicate(timeout=30)[0])
        finally:
            ffmpeg.kill()
    assert len(received) == pytest.approx(len(words) / 2, abs=160)
    assert likeness(received, resample(words, RATE, 8000)) > 0.9


@pytest.mark.skipif(sys.platform != "linux", reason="the sound card is one that ALSA writes to a file")
def test_a_sound_device_gets_the_sound_at_its_own_rate(tmp_path):
    card = f'pcm.radio {{ type file; slave.pcm {{ type null }}; file "{tmp_path}/card.raw"; format raw }}'
    (tmp_path / "alsa.conf").write_text(card + "\npcm.default { type null }")
    program = """if True:
        from tests.radio.test_outputs import *
        rig = rig_of(device="radio")
        print(play(take_of(sweep((700, 0.4))), rig, lambda: True).fault, rig_of(device="unplugged").trouble, sep="|")
        rig.close()"""
    environment = os.environ | {"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf")}
    said = subprocess.check_output([sys.executable, "-c", program], env=environment, cwd=CENTERS.parents[1], text=True)
    if "PortAudio is not installed" in said:
        pytest.skip("needs libportaudio2")
    assert said.startswith("|sound device unplugged: No output device matching")
    samples = np.trim_zeros(np.fromfile(tmp_path / "card.raw", np.float32))
    assert pitch(samples, 44_100) == 700
    assert np.sum(np.abs(samples) > 0) >= 0.39 * 44_100


@pytest.mark.parametrize("line", ["rts", "dtr"])
def test_the_transmitter_is_keyed_for_the_lead_time_and_the_sound_and_no_longer(line, gateway):
    rig, keyed = rig_of(rtp=gateway.address, port="loop://", ptt=line, lead_seconds=0.1), []
    port = rig.lines.port
    play(take_of(sweep((1000, 0.1))), rig, lambda: keyed.append((port.rts, port.dtr)) or True)
    assert keyed == [(False, False)] + [(line == "rts", line == "dtr")] * 10
    assert (port.rts, port.dtr) == (False, False)
    eventually(lambda: len(gateway.spurts[0]) == 10)
    assert np.flatnonzero(np.abs(gateway.heard(0)) > 0.1)[0] / 8000 == pytest.approx(0.1, abs=0.01)


def test_a_vox_is_tripped_by_a_lead_in_tone(gateway):
    played = play(take_of(silence(0.02)), rig_of(rtp=gateway.address, ptt="vox", lead_seconds=0.1), lambda: True)
    assert pitch(np.concatenate(played.blocks[:5]), RATE) == 400


def test_the_time_out_unkeys_even_when_the_thread_that_plays_is_stuck(gateway):
    rig = rig_of(rtp=gateway.address, port="loop://", ptt="rts", timeout_seconds=0.2)
    port, asked = rig.lines.port, []

    def stuck_once_keyed():
        asked.append(port.rts)
        return eventually(lambda: not port.rts)

    assert "time-out" in play(take_of(silence(60)), rig, stuck_once_keyed).fault
    assert asked == [False, True]


def test_not_one_block_follows_the_loss_of_the_lead(gateway):
    rig, answers = rig_of(rtp=gateway.address, port="loop://", ptt="rts"), iter([True] * 4 + [False])
    played = play(take_of(silence(60)), rig, lambda: next(answers))
    assert (played.interrupted, len(played.blocks), rig.lines.port.rts) == (True, 3, False)


def test_a_part_that_fails_is_named_and_the_others_go_on(gateway, tmp_path):
    rig = rig_of(rtp=gateway.address, port=str(tmp_path / "unplugged"), ptt="rts", lead_seconds=0)
    assert play(take_of(silence(0.1)), rig, lambda: True).fault.startswith("serial port")
    eventually(lambda: len(gateway.spurts[0]) == 5)


def test_a_gateway_that_is_not_listening_is_a_fault():
    rig = rig_of(rtp=f"127.0.0.1:{unused_udp_port()}")
    assert "Connection refused" in play(take_of(silence(0.1)), rig, lambda: True).fault


def test_a_voice_that_falls_behind_loses_no_word():
    take = Take(silence(0.02), iter([sweep((500, 0.1))]))
    threading.Thread(target=lambda: (time.sleep(0.1), take.grow(), take.grow())).start()
    played = play(take, rig_of(), lambda: True)
    assert np.array_equal(np.trim_zeros(np.concatenate(played.blocks)), np.trim_zeros(sweep((500, 0.1))))


def test_recordings_are_deleted_once_they_are_older_than_the_center_keeps_them(tmp_path):
    recordings, noon = Recordings(tmp_path), 20_000.5 * DAY
    names = [name_for(noon + offset, "1") for offset in (-2 * DAY, -5, 5, DAY)]
    for name in names:
        recordings.save(name, silence(0.01))
    recordings.prune(noon)
    assert sorted(path.name for path in tmp_path.rglob("*.wav")) == names[2:]
