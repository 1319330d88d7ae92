"""The sound of what was said, kept for replay in a folder for each day (UTC)."""

import re
import shutil
from datetime import UTC, datetime
from pathlib import Path

from toneout.radio.audio import Samples, wav_bytes

DAY = 86_400
_STAMP = "%Y%m%dT%H%M%SZ"
_NAME = re.compile(r"([0-9]{8}T[0-9]{6}Z)-[a-z0-9-]{1,60}\.wav")


def name_for(at: float, label: str) -> str:
    """`label` is lower-case letters, digits and hyphens: a transmission's id, or `heard-7`."""
    return f"{datetime.fromtimestamp(at, UTC):{_STAMP}}-{label}.wav"


def made_at(name: str) -> float | None:
    """The time in a recording's name; None for anything that is not such a name."""
    try:
        found = _NAME.fullmatch(name)
        return datetime.strptime(found[1], _STAMP).replace(tzinfo=UTC).timestamp() if found else None
    except ValueError:
        return None


class Recordings:
    """Calls block."""

    def __init__(self, node_folder: Path) -> None:
        self.folder = node_folder / "recordings"

    def path(self, name: str) -> Path:
        if made_at(name) is None:
            raise ValueError(f"{name!r} is not the name of a recording")
        return self.folder / name[:8] / name

    def save(self, name: str, samples: Samples) -> None:
        """Raises OSError. A recording names patients, so the folder is its owner's alone."""
        path = self.path(name)
        self.folder.mkdir(0o700, parents=True, exist_ok=True)
        path.parent.mkdir(exist_ok=True)
        partial = path.with_suffix(".part")
        try:
            partial.write_bytes(wav_bytes(samples))
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)

    def prune(self, before: float) -> None:
        """Delete what was made before this time."""
        oldest = name_for(max(0, before), "")
        for day in self.folder.glob("[0-9]" * 8):
            if day.name < oldest[:8]:
                shutil.rmtree(day, ignore_errors=True)
            elif day.name == oldest[:8]:
                for path in day.iterdir():
                    if path.name[:16] < oldest[:16]:
                        path.unlink(missing_ok=True)
