"""`toneout hear`, with the real recognizer."""

import json

import numpy as np
import pytest

from toneout.cli import main
from toneout.errors import ToneoutError
from toneout.listen import extra, weights
from toneout.listen.whisper import Whisper
from toneout.radio.audio import RATE, joined, silence, wav_bytes


def run(*arguments):
    with pytest.raises(SystemExit) as ended:
        main(["hear", *map(str, arguments)])
    return ended.value.code


def test_each_recording_gets_a_line_even_after_a_bad_one(tmp_path, center, spoken, capsys):
    sounds = [
        spoken("Heartland, Engine four, responding."),
        spoken("Engine nine responding."),
        joined([spoken("Dispatch, Medic four."), silence(2), spoken("We are on scene.")]),
        np.random.default_rng(0).normal(0, 0.1, 3 * RATE),
    ]
    paths = [tmp_path / f"{number}.wav" for number in range(len(sounds))]
    for path, sound in zip(paths, sounds, strict=True):
        path.write_bytes(wav_bytes(sound))
    assert run(tmp_path / "gone.wav", *paths, "--center", center(), "--json") == 1
    out, err = capsys.readouterr()
    gone, known, stranger, hailed, hiss = map(json.loads, out.splitlines())
    assert "gone.wav" in gone["error"] and "gone.wav" in err
    assert known["command"] == "responding E4"
    assert "responding" in stranger["heard"].lower() and stranger["command"] is None
    assert (hailed["command"], len(hailed["transmissions"])) == ("onscene M4", 2)
    assert (hiss["heard"], hiss["command"]) == ("", None)


def test_without_the_extra_it_says_how_to_install_it(center, monkeypatch, capsys):
    monkeypatch.setattr(extra, "find_spec", lambda name: None)
    assert run("call.wav", "--center", center()) == 1
    assert '".[listen]"' in capsys.readouterr().err


def test_a_model_is_installed_from_a_folder_of_published_weights(tmp_path, monkeypatch, spoken):
    published = weights._download("tiny")
    monkeypatch.setattr(weights, "_cache", lambda: tmp_path)
    whisper = Whisper(published.name, beside=published.parent)
    assert "respond" in whisper.transcribe(spoken("Heartland, Engine four, responding.")).text.lower()
    (converted,) = tmp_path.iterdir()
    assert weights.model_folder(str(published)) == weights.model_folder(str(converted)) == converted


def test_a_folder_without_whole_weights_is_named_and_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(weights, "_cache", lambda: tmp_path / "cache")
    with pytest.raises(ToneoutError, match="not a speech model"):
        weights.model_folder("smal", tmp_path)
    for name in weights.PUBLISHED:
        (tmp_path / name).write_text("{}")
    with pytest.raises(ToneoutError, match="whole Whisper weights"):
        weights.model_folder(".", tmp_path)
    assert list((tmp_path / "cache").iterdir()) == []
