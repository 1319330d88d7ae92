"""Where the voice lives, and how it gets there."""

import os
import re
import shutil
import tempfile
from pathlib import Path

import platformdirs

from toneout.errors import ToneoutError

REPOSITORY = "rhasspy/piper-voices"
_NAME = re.compile(r"(?P<locale>(?P<language>[a-z]{2,3})_[A-Z]{2})-(?P<speaker>\w+)-(?P<quality>x_low|low|medium|high)")


def voices_folder() -> Path:
    """In the data folder and not the cache: a center with no internet could not get its voice back."""
    return Path(os.environ.get("TONEOUT_VOICES") or platformdirs.user_data_path("toneout", appauthor=False) / "voices")


def model_path(voice: str, center_folder: Path = Path()) -> Path:
    """The model file that the setting `voice` means, whether or not it is there."""
    return center_folder / voice if voice.endswith(".onnx") else voices_folder() / f"{voice}.onnx"


def config_path(model: Path) -> Path:
    return model.with_name(model.name + ".json")


def is_installed(model: Path) -> bool:
    return model.is_file() and config_path(model).is_file()


def download(voice: str) -> Path:
    """Fetch one of Piper's voices by name, and install it."""
    if not (name := _NAME.fullmatch(voice)):
        raise ToneoutError(f"{voice!r} is not the name of a Piper voice, such as en_US-ljspeech-medium")
    from huggingface_hub import hf_hub_download

    remote = "{language}/{locale}/{speaker}/{quality}/".format(**name.groupdict()) + voice
    with tempfile.TemporaryDirectory() as scratch:
        try:
            for ending in (".onnx.json", ".onnx"):
                hf_hub_download(REPOSITORY, remote + ending, local_dir=scratch)
        except Exception as error:  # the hub's client raises its own errors and those of its HTTP library
            raise ToneoutError(
                f"could not download the voice {voice} ({type(error).__name__}). With no internet, copy {voice}.onnx "
                f"and {voice}.onnx.json from huggingface.co/{REPOSITORY} and run `toneout voice install --from FOLDER`"
            ) from error
        return copy_from(Path(scratch), voice)


def copy_from(folder: Path, voice: str) -> Path:
    """Install a voice that lies in or below a folder. One that cannot speak never replaces one that can."""
    from toneout.radio.voice import PiperVoice

    source = next((model for model in sorted(folder.rglob("*.onnx")) if model.stem == voice), None)
    if source is None or not is_installed(source):
        raise ToneoutError(f"{folder} must hold both {voice}.onnx and {voice}.onnx.json")
    PiperVoice(source).speak("Radio check.")
    target = model_path(voice)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        for origin, copy in ((source, target), (config_path(source), config_path(target))):
            partial = copy.with_name(f"{copy.name}.{os.getpid()}.part")
            shutil.copyfile(origin, partial)
            partial.replace(copy)
    except OSError as error:
        raise ToneoutError(f"cannot write the voice to {target.parent}: {error.strerror}") from error
    return target
