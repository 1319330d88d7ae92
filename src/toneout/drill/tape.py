"""A drill's transmissions as numbered WAV files."""

from pathlib import Path

from toneout.center.model import Center
from toneout.core.traffic import Transmission
from toneout.errors import ToneoutError
from toneout.radio.render import Renderer


class Tape:
    def __init__(self, center: Center, folder: Path) -> None:
        self._renderer, self._folder, self._count = Renderer(center), folder, 0

    def record(self, transmission: Transmission) -> str:
        """Gives the file's name within the folder."""
        self._count += 1
        path = self._folder / f"{self._count:04}.wav"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            path.write_bytes(self._renderer.wav(transmission))
        except OSError as error:
            raise ToneoutError(f"{path} cannot be written: {error.strerror}.") from error
        return path.name
