"""The demo's data folder: its journal, and its own copy of the practice town."""

import shutil
from itertools import count
from pathlib import Path

import platformdirs

from toneout.errors import ToneoutError
from toneout.store.sqlite import Sqlite

TOWN = Path(__file__).with_name("town")
MARKER = "demo.txt"
EARLIER = "earlier"


def default_folder() -> Path:
    return platformdirs.user_data_path("toneout", appauthor=False) / "demo"


def prepare(data: Path) -> Path:
    """Gives the town's folder. The demo signs in anyone and invents calls, so it never takes a real center's data."""
    town = data / "town"
    try:
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not (data / MARKER).exists():
            if any(not each.name.startswith(".") for each in data.iterdir()):
                raise ToneoutError(f"{data} holds files that are not the demo's. Give --data a new or empty folder.")
            (data / MARKER).write_text("This folder belongs to `toneout demo`. Nothing in it is a real call.\n")
        if not town.exists():
            partial = data / ".town.part"
            partial.mkdir(exist_ok=True)
            for file in TOWN.iterdir():
                if file.is_file():
                    shutil.copyfile(file, partial / file.name)  # not its mode: an installed package may be read-only
            partial.rename(town)
    except OSError as error:
        raise ToneoutError(f"cannot keep the demo in {data}: {error.strerror}. Choose a folder with --data.") from error
    return town


def set_aside(data: Path) -> Path | None:
    """Make way for a fresh start, deleting nothing. Gives where the old demo went, if there was one."""
    if not (data / MARKER).exists():
        return None
    Sqlite.in_folder(data, serving=True, create=True).close()  # refused while a demo is running here
    kept = next(path for number in count(1) if not (path := data / EARLIER / str(number)).exists())
    try:
        kept.mkdir(parents=True)
        shutil.copyfile(data / MARKER, kept / MARKER)
        for each in list(data.iterdir()):
            if each.name not in (EARLIER, MARKER) and not each.name.startswith("."):
                each.rename(kept / each.name)
    except OSError as error:
        raise ToneoutError(f"cannot move the old demo to {kept}: {error.strerror}") from error
    return kept
