import shutil
import signal
import wave
from contextlib import closing

import numpy as np
import pytest

from tests.radio.kit import heartland, transmission
from tests.support.server import CENTERS
from toneout.cli import main
from toneout.errors import ToneoutError
from toneout.radio import voice_process
from toneout.radio.audio import RATE, read_wav
from toneout.radio.install import copy_from, is_installed, model_path
from toneout.radio.render import Renderer
from toneout.radio.tones import opening
from toneout.radio.voice import VoiceError
from toneout.radio.voice_process import VoiceProcess


def toneout(*arguments):
    with pytest.raises(SystemExit) as ended:
        main([str(argument) for argument in arguments])
    return ended.value.code


def test_a_transmission_is_its_tones_and_then_the_voice_and_is_the_same_each_time(voice):
    center = heartland()
    sound = Renderer(center, voice).wav(transmission())
    tones, samples = opening(transmission(), center), read_wav(sound)
    assert samples[: len(tones)] == pytest.approx(tones, abs=1e-4)
    assert 1 < (len(samples) - len(tones)) / RATE < 3
    assert 0.1 < samples[len(tones) :].std() < 0.2
    assert Renderer(center, voice).wav(transmission()) == sound


def test_brackets_are_not_taken_as_phonemes_even_if_they_reach_the_voice(voice):
    assert np.array_equal(voice.speak("[[go]]"), voice.speak("go"))


def test_a_voice_that_hangs_is_an_error_and_then_comes_back(model, voice, monkeypatch):
    with closing(VoiceProcess(model)) as apart:
        apart.speak("One.")
        monkeypatch.setattr(voice_process, "PHRASE_SECONDS", 0.1)
        apart.process.send_signal(signal.SIGSTOP)
        with pytest.raises(VoiceError, match="stopped answering"):
            apart.speak("Two.")
        assert np.array_equal(apart.speak("Two."), voice.speak("Two."))


def test_the_voice_installs_from_a_folder_and_a_damaged_copy_does_not_replace_it(model, tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("TONEOUT_VOICES", str(tmp_path / "voices"))
    assert toneout("voice", "install", "--from", model.parent) == 0
    assert is_installed(model_path(model.stem))
    capsys.readouterr()
    assert (toneout("voice", "install"), capsys.readouterr()) == (0, ("", ""))

    (stick := tmp_path / "stick").mkdir()
    with pytest.raises(ToneoutError, match="must hold both"):
        copy_from(stick, model.stem)
    shutil.copy(f"{model}.json", stick)
    (stick / model.name).write_bytes(b"half a download")
    with pytest.raises(ToneoutError, match="cannot be loaded"):
        copy_from(stick, model.stem)
    assert model_path(model.stem).stat().st_size == model.stat().st_size


def test_a_name_is_tried_corrected_and_heard_from_the_command_line(model, tmp_path, capsys):
    center = shutil.copytree(CENTERS / "heartland", tmp_path / "center")
    assert toneout("say", "Jamacha", "--as", "ham-a-shaw", "--words", "--center", center) == 0
    assert toneout("voice", "correct", "Gough", "Goff", "--center", center) == 0
    assert toneout("say", "Gough St", "--center", center, "--out", tmp_path / "gough.wav") == 0
    assert capsys.readouterr().out.splitlines() == ["ham-a-shaw", "Gough is now said as Goff.", "goff Street"]
    with wave.open(str(tmp_path / "gough.wav")) as file:
        assert (file.getsampwidth(), file.getnchannels()) == (2, 1)
        assert file.getnframes() > RATE / 2
