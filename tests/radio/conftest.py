import pytest

from tests.radio.kit import Gateway
from toneout.center.settings.radio import RadioSettings
from toneout.radio.install import download, is_installed, model_path
from toneout.radio.voice import PiperVoice


@pytest.fixture(scope="session")
def model():
    name = RadioSettings().voice
    return model_path(name) if is_installed(model_path(name)) else download(name)


@pytest.fixture(scope="session")
def voice(model):
    return PiperVoice(model)


@pytest.fixture
def gateway():
    with Gateway() as listening:
        yield listening
