import shutil
from functools import cache
from pathlib import Path

import pytest

from bench.channel import through_radio
from toneout.radio.audio import joined, silence
from toneout.radio.install import download, is_installed, model_path
from toneout.radio.voice import PiperVoice

VOICE = "en_US-john-medium"


@pytest.fixture(scope="session")
def spoken():
    """Words in a voice other than the dispatcher's, as they come out of a receiver."""
    voice = PiperVoice(model_path(VOICE) if is_installed(model_path(VOICE)) else download(VOICE))
    return cache(lambda words: through_radio(joined([silence(0.3), voice.speak(words), silence(0.3)]), snr_db=20))


@pytest.fixture
def center(tmp_path):
    """`center(more_toml)` is Heartland with a smaller model than the default, to keep the tests short."""

    def make(more="", model="base"):
        folder = shutil.copytree(Path(__file__).parents[1] / "centers" / "heartland", tmp_path / "center")
        with (folder / "center.toml").open("a") as file:
            file.write(f'\n[listen]\nmodel = "{model}"\n{more}\n')
        return folder

    return make
