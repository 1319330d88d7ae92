import msgspec
import numpy as np
import pytest

from tests.radio.kit import heartland, pitch, transmission
from toneout.radio.audio import RATE, wav_bytes
from toneout.radio.check import radio_faults, radio_warnings
from toneout.radio.tones import opening, pairs_for

PAGES = """
[pages]
stations = { 5 = [600.9, 788.5], 4 = [378.6, 422.1] }
units = { b4 = [1153.4, 1285.8] }
"""


def beeps(samples):
    sounding = np.abs(samples[: len(samples) // 160 * 160]).reshape(-1, 160).max(axis=1) > 0.1
    return int(np.sum(np.diff(sounding.astype(int), prepend=0) == 1))


@pytest.mark.parametrize(("tones", "count"), [("dispatch", 3), ("attention", 2), ("emergency", 1), (None, 0)])
def test_each_kind_of_traffic_has_its_beeps(tones, count):
    assert beeps(opening(transmission(tones=tones), heartland())) == count


def test_a_center_sets_its_own_tones():
    center = heartland("tones.dispatch = { hz = [1500, 800], seconds = 0.5 }\ntones.attention.hz = []")
    sound = opening(transmission(), center)
    assert [pitch(sound[: RATE // 2], RATE), pitch(sound[RATE // 2 :], RATE)] == [1500, 800]
    assert len(opening(transmission(tones="attention"), center)) == 0


def test_an_independent_decoder_reads_the_stacked_pages_each_once(tmp_path):
    from icad_tone_detection import tone_detect

    path = tmp_path / "pages.wav"
    path.write_bytes(wav_bytes(opening(transmission(units=("E5", "M5", "E4", "B4")), heartland(PAGES))))
    found = tone_detect(str(path), detect_mdc=False, detect_dtmf=False).two_tone_result
    wanted = [[600.9, 788.5], [378.6, 422.1], [1153.4, 1285.8]]
    assert np.array([page["detected"] for page in found]) == pytest.approx(np.array(wanted), abs=1)


@pytest.mark.parametrize("changes", [{"tones": None}, {"tones": "attention"}, {"channel": "Command 1C"}])
def test_pagers_stay_shut_for_other_traffic(changes):
    assert pairs_for(transmission(units=("E5",), **changes), heartland(PAGES), {}) == []


def test_a_unit_that_has_moved_up_is_paged_where_it_is():
    assert pairs_for(transmission(units=("E5",)), heartland(PAGES), {"E5": "4"}) == [(378.6, 422.1)]


def test_check_names_a_page_that_would_never_sound_and_a_shared_port():
    center = heartland("""
        pages.units.E55 = [600, 700]
        channels.Dispatch = { port = "COM3", busy = "cts" }
        channels.Other = { port = "COM3", busy = "dsr" }""")
    assert radio_faults(center) == [
        'center.toml, [radio.pages.units]: "E55" is not a unit; did you mean "E5"?',
        'center.toml, [radio.channels]: two channels have the port "COM3"',
    ]


def test_check_warns_of_a_misspelled_channel_close_tones_and_a_missing_voice():
    center = heartland("""
        voice = "absent.onnx"
        pages.stations = { 4 = [600, 700], 5 = [601, 702] }
        channels.Dispach.device = "USB" """)
    warnings = "\n".join(radio_warnings(center, []))
    for words in ('did you mean "Dispatch"?', '"4" and "5" apart', "no pager will open", "absent.onnx is missing"):
        assert words in warnings


@pytest.mark.parametrize(
    ("setting", "complaint"),
    [('rtp = "gateway"', "HOST:PORT"), ('ptt = "rts"\ndevice = "USB"', "serial `port`"), ('ptt = "vox"', "no sound")],
)
def test_outputs_that_cannot_work_are_refused(setting, complaint):
    with pytest.raises(msgspec.ValidationError, match=complaint):
        heartland(f"[channels.Dispatch]\n{setting}")
