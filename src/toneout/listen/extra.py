"""Listening is an install extra, so its libraries may be absent."""

from importlib.util import find_spec

from toneout.errors import ToneoutError


def require_extra() -> None:
    """Say how to install the extra, where an import would only fail."""
    if not all(find_spec(name) for name in ("faster_whisper", "safetensors")):
        raise ToneoutError('listening is not installed. In Toneout\'s folder, run: pip install ".[listen]"')
