"""Reading recordings and RTP, and cutting them into transmissions."""

import os
import socket
import struct
import subprocess
import sys
import wave
from contextlib import closing

import av
import numpy as np
import pytest

from bench.channel import through_radio
from toneout.errors import ToneoutError
from toneout.listen import files
from toneout.listen.files import read_recording
from toneout.listen.recording import bursts
from toneout.listen.sources import RtpSource
from toneout.radio import g711
from toneout.radio.audio import RATE, joined, pcm_bytes, resample, silence, wav_bytes

CALL = "Heartland, Engine four, responding."


def hiss(seconds, level=0.1):
    return (level * np.random.default_rng(1).standard_normal(round(seconds * RATE))).astype(np.float32)


def tone(hz, seconds):
    return (0.5 * np.sin(2 * np.pi * hz * np.arange(round(seconds * RATE)) / RATE)).astype(np.float32)


def test_transmissions_are_cut_at_pauses_whatever_the_block_size(spoken):
    call = spoken(CALL)
    stream = joined([silence(2), call, hiss(3, 0.01), call])
    whole = list(bursts([stream]))
    assert [round(each.start) for each in whole] == [2, round(5 + len(call) / RATE)]
    assert all(each.whole and each.seconds > len(call) / RATE - 0.6 for each in whole)
    assert [each.start for each in bursts(np.array_split(stream, 997))] == [each.start for each in whole]


@pytest.mark.parametrize("level", [0, 0.001, 0.03])
def test_a_call_is_heard_whole_after_minutes_of_quiet(spoken, level):
    call = spoken("Mayday, mayday, mayday, firefighter down.")
    found = list(bursts([hiss(300, level), call]))
    assert sum(each.seconds for each in found) > len(call) / RATE - 0.6


def test_hiss_and_tones_are_not_transmissions():
    beeps = [tone(1000, 0.25), silence(0.15)] * 3
    warble = [tone(1500, 0.25), tone(800, 0.25)] * 4
    sound = joined([hiss(3), *beeps, silence(1), tone(349, 1), tone(433.7, 3), *warble, hiss(0.2, 0.5)])
    assert list(bursts([sound, through_radio(sound)])) == []


def test_an_open_microphone_comes_in_pieces_that_are_marked(spoken):
    pieces = list(bursts([spoken(CALL)[4000:-4000]] * 16))
    assert len(pieces) == 2
    assert all(not piece.whole and piece.seconds < 30 for piece in pieces)


@pytest.mark.parametrize(
    ("name", "codec", "rate", "layout"),
    [
        ("a.wav", "pcm_mulaw", 8000, "mono"),
        ("a.wav", "pcm_s24le", 48000, "stereo"),
        ("a.wav", "pcm_u8", 11025, "mono"),
        ("a.mp3", "libmp3lame", 44100, "stereo"),
        ("a.m4a", "aac", 44100, "mono"),
        ("a.flac", "flac", 22050, "mono"),
        ("Überall 1.ogg", "libopus", 48000, "mono"),
    ],
)
def test_common_formats_give_the_same_sound(tmp_path, name, codec, rate, layout):
    with av.open(str(tmp_path / name), "w") as container:
        stream = container.add_stream(codec, rate, layout=layout)
        sound = np.tile(resample(tone(700, 2), RATE, rate), (len(stream.layout.channels), 1))
        frame = av.AudioFrame.from_ndarray(sound, "fltp", layout)
        frame.sample_rate = rate
        container.mux([*stream.encode(frame), *stream.encode(None)])
    sound = joined(list(read_recording(tmp_path / name)))
    assert len(sound) / RATE == pytest.approx(2, abs=0.1)
    assert np.abs(np.fft.rfft(sound[4000 : 4000 + RATE])).argmax() == 700


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"unit,name\n" * 50, "not a recording"),
        (b"RIFF\0\0\0\0WAVEfmt ", "damaged"),
        (None, "cannot read"),
    ],
)
def test_a_bad_file_is_named(tmp_path, content, message):
    if content is not None:
        (tmp_path / "call.wav").write_bytes(content)
    with pytest.raises(ToneoutError, match=message) as raised:
        list(read_recording(tmp_path / "call.wav"))
    assert "call.wav" in str(raised.value)


def test_two_sides_in_opposite_phase_do_not_cancel(tmp_path):
    with wave.open(str(tmp_path / "balanced.wav"), "wb") as file:
        file.setparams((2, 2, RATE, 0, "NONE", ""))
        file.writeframes(pcm_bytes(np.stack([tone(700, 1), -tone(700, 1)], axis=1)))
    assert joined(list(read_recording(tmp_path / "balanced.wav"))).max() == pytest.approx(0.5, abs=0.01)


@pytest.mark.skipif(sys.platform != "linux", reason="the sound card is one that ALSA reads from a file")
def test_a_sound_device_is_heard(tmp_path):
    (tmp_path / "in.raw").write_bytes(resample(tone(700, 3), RATE, 44100).tobytes())
    card = f'pcm.receiver {{ type file slave.pcm {{ type null }} file "/dev/null" infile "{tmp_path}/in.raw" }}'
    (tmp_path / "alsa.conf").write_text(card + "\npcm.default { type null }")
    program = (
        "import sys; from toneout.listen.sources import DeviceSource; source = DeviceSource('receiver'); "
        "[sys.stdout.buffer.write(source.read().tobytes()) for _ in range(15)]; source.close()"
    )
    environment = os.environ | {"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf")}
    run = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, check=False)
    if b"PortAudio is not installed" in run.stderr:
        pytest.skip("needs PortAudio")
    assert run.returncode == 0, run.stderr
    assert np.abs(np.fft.rfft(np.frombuffer(run.stdout, np.float32)[:RATE])).argmax() == 700


def test_a_playlist_is_not_followed(tmp_path):
    (tmp_path / "other.wav").write_bytes(wav_bytes(tone(700, 1)))
    (tmp_path / "list.wav").write_text("ffconcat version 1.0\nfile other.wav\n")
    with pytest.raises(ToneoutError, match="not a recording"):
        list(read_recording(tmp_path / "list.wav"))


def test_a_recording_past_the_limit_is_refused_before_it_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "LONGEST_HOURS", 2 / 3600)
    (tmp_path / "long.wav").write_bytes(wav_bytes(silence(3)))
    with pytest.raises(ToneoutError, match="longer than"):
        next(read_recording(tmp_path / "long.wav"))


def received(order, sender=""):
    """The level of each 20 ms, when packets whose level is their number come in this order."""
    with closing(RtpSource("127.0.0.1", 0, sender)) as source, socket.socket(type=socket.SOCK_DGRAM) as gateway:
        gateway.connect(source.address)
        gateway.send(b"not RTP")
        for number in order:
            header = struct.pack("!BBHII", 0x80, 0, number, (160 * (number - 3)) % 2**32, 7)
            gateway.send(header + g711.encode(np.full(160, number / 10, np.float32), "pcmu"))
        sound = joined([source.read() for _ in range(max(1, len(order) - 2))])
    return [round(level * 10) for level in sound[160::320][:8]]


def test_rtp_is_put_in_order_and_a_lost_packet_leaves_its_gap():
    assert received([1, 3, 2, 4, 6, 7, 8]) == [1, 2, 3, 4, 0, 6, 7, 8]


def test_rtp_from_another_address_than_the_gateways_is_ignored():
    assert received([1, 2, 3], sender="127.0.0.2") == [0] * 8
