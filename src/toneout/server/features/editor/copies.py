"""Keeps the nodes' copies of a center's tables alike, through the shelf, so that a node that was down catches up.

A copy is only ever replaced by an edit that was made from it, and never once somebody has changed it by hand.
"""

import socket
from pathlib import Path

import msgspec

from toneout.center.editing import TableFile, table_file, write
from toneout.errors import ToneoutError
from toneout.ports import Shelf

_SPACE = "center-tables"
_ANCESTORS = 500


class Latest(msgspec.Struct, frozen=True):
    """The last edit of a table. This is a stored format."""

    name: str
    version: str
    replaces: list[str]  # the versions that it was made from
    at: float
    origin: str  # the machine and folder where it was made


def latest(shelf: Shelf) -> dict[str, Latest]:
    return {stem: msgspec.json.decode(value, type=Latest) for stem, value in shelf.items(_SPACE).items()}


def share(shelf: Shelf, folder: Path, file: TableFile, replaced: str, now: float) -> None:
    last = latest(shelf).get(file.stem)
    replaces = [*last.replaces, last.version, replaced] if last else [replaced]
    record = Latest(file.name, file.version, replaces[-_ANCESTORS:], now, _origin(folder))
    shelf.put(f"{_SPACE}-files", file.stem, file.data)
    shelf.put(_SPACE, file.stem, msgspec.json.encode(record))


def catch_up(shelf: Shelf, folder: Path, stem: str, last: Latest) -> None:
    """Raises ToneoutError where this node's copy is out of date and cannot be replaced."""
    own, path = table_file(folder, stem), folder / last.name
    if own.version == last.version or last.origin == _origin(folder):
        return
    if path.exists() and path.stat().st_mtime > last.at and own.version not in last.replaces:
        return  # changed by hand since
    if own.version not in last.replaces or own.name != last.name:
        raise ToneoutError(f"{own.name} here is not the file that was edited on another node")
    theirs = TableFile(stem, own.name, shelf.get(f"{_SPACE}-files", stem) or b"")
    if theirs.version != last.version:
        raise ToneoutError(f"{own.name} was being edited on two nodes at once")
    write(folder, theirs)


def _origin(folder: Path) -> str:
    return f"{socket.gethostname()}:{folder.resolve()}"
