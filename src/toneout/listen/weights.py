"""Where the speech recognition model comes from: the hub once, or a folder, and after that the user's cache."""

import hashlib
import shutil
import tempfile
from pathlib import Path

import platformdirs

from toneout.errors import ToneoutError
from toneout.listen.extra import require_extra

SIZES = ("tiny", "base", "small", "medium")
PUBLISHED = ("model.safetensors", "config.json", "generation_config.json", "tokenizer.json")
CONVERTED = ("model.bin", "config.json", "tokenizer.json")


def model_folder(model: str, beside: Path = Path()) -> Path:
    """A folder that CTranslate2 loads, for a size or for a folder of weights (relative to `beside`)."""
    require_extra()
    if model in SIZES:
        target = _cache() / f"whisper-{model}"
        return target if _holds(target, CONVERTED) else _converted(_download(model), target)
    source = beside / Path(model).expanduser()
    if _holds(source, CONVERTED):
        return source
    if not _holds(source, PUBLISHED):
        raise ToneoutError(
            f"{model!r} is not a speech model: name one of {', '.join(SIZES)}, or a folder with {', '.join(PUBLISHED)}"
        )
    stamp = (source / PUBLISHED[0]).stat()
    key = hashlib.sha256(f"{source.resolve()} {stamp.st_size} {stamp.st_mtime_ns}".encode()).hexdigest()[:16]
    target = _cache() / f"whisper-{key}"
    return target if _holds(target, CONVERTED) else _converted(source, target)


def _cache() -> Path:
    return platformdirs.user_cache_path("toneout") / "recognition"


def _holds(folder: Path, names: tuple[str, ...]) -> bool:
    return all((folder / name).is_file() for name in names)


def _download(size: str) -> Path:
    from huggingface_hub import hf_hub_download

    try:
        return [Path(hf_hub_download(f"openai/whisper-{size}", name)) for name in PUBLISHED][0].parent  # noqa: RUF015
    except Exception as error:  # the hub's client raises its transport's errors as well as its own
        raise ToneoutError(
            f"could not download openai/whisper-{size} ({type(error).__name__}). With no internet, copy "
            f"{', '.join(PUBLISHED)} into a folder and name it as `model` under [listen] in center.toml"
        ) from error


def _converted(source: Path, target: Path) -> Path:
    """Made under another name and then renamed, so that a crash or a second process never finds half a model."""
    from safetensors import SafetensorError

    from toneout.listen.convert import convert

    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
            (made := Path(scratch) / "model").mkdir()
            convert(source, made)
            if not _holds(target, CONVERTED):
                shutil.rmtree(target, ignore_errors=True)
                made.rename(target)
    except OSError as error:
        if not _holds(target, CONVERTED):
            raise ToneoutError(f"could not write the speech model to {target}: {error}") from error
    except (SafetensorError, ValueError, KeyError, TypeError) as error:
        raise ToneoutError(f"{source} does not hold whole Whisper weights: {error}") from error
    return target
