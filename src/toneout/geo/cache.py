"""Built maps, kept in the user's cache folder under a digest of all that they were built from.

A file is data only: a checksum, then MessagePack with arrays stored raw. It is written under another name and renamed,
so starts that race each other both see whole files. One that is damaged, or cannot be written, only costs a rebuild.
"""

import contextlib
import hashlib
import logging
import os
import tempfile
import time
import zlib
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import msgspec
import numpy as np
import platformdirs

from toneout.errors import ToneoutError

T = TypeVar("T")
_KEPT = 200  # files
_KEPT_BYTES = 2 << 30
_ABANDONED = 3600  # seconds, for a file that was never finished
_log = logging.getLogger(__name__)


def cache_folder() -> Path:
    return Path(os.environ.get("TONEOUT_MAP_CACHE") or platformdirs.user_cache_path("toneout") / "maps")


def digest(settings: object, files: Iterable[Path] = ()) -> str:
    """Of contents, not dates: copying a file or restoring an older one does not fool it."""
    whole = hashlib.sha256(_code() + msgspec.msgpack.encode(settings))
    for path in files:
        try:
            with path.open("rb") as file:
                whole.update(hashlib.file_digest(file, "sha256").digest())
        except OSError as error:
            raise ToneoutError(f"{path}: this map file cannot be read ({error.strerror}).") from error
    return whole.hexdigest()[:32]


@cache
def _code() -> bytes:
    """Any change to the code that builds maps makes a new format, with no version number to forget."""
    package = Path(__file__).parents[1]
    files = [*sorted(package.glob("geo/**/*.py")), *sorted(package.glob("center/tables/*.py"))]
    files += [package / name for name in ("words.py", "center/model.py", "center/coordinates.py", "center/text.py")]
    return hashlib.sha256(b"".join(path.read_bytes() for path in files if path.exists())).digest()


def cached(key: str, kind: type[T], build: Callable[[], T]) -> T:
    path = cache_folder() / f"{key}.map"
    if (found := _load(path, kind)) is not None:
        return found
    body = msgspec.msgpack.encode(build(), enc_hook=_pack)
    try:
        _store(path, body)
    except OSError as error:
        _log.warning("The map will be built again at the next start: %s cannot be written (%s)", path.parent, error)
    # Read back even now, so that a first start runs on exactly what later starts will.
    return _decode(body, kind)


def _load(path: Path, kind: type[T]) -> T | None:
    try:
        data = memoryview(path.read_bytes())
        if data[:4] != zlib.crc32(data[4:]).to_bytes(4):
            return None
        found = _decode(data[4:], kind)
    except (OSError, ValueError):
        return None
    with contextlib.suppress(OSError):
        path.touch()
    return found


def _store(path: Path, body: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    handle, name = tempfile.mkstemp(".part", dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(zlib.crc32(body).to_bytes(4))
            file.write(body)
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)
    with contextlib.suppress(OSError):  # another start may be pruning too
        _prune(path.parent)


def _prune(folder: Path) -> None:
    """Keep what was used last."""
    for part in folder.glob("*.part"):
        if part.stat().st_mtime < time.time() - _ABANDONED:
            part.unlink()
    size = 0
    for count, path in enumerate(sorted(folder.glob("*.map"), key=lambda path: -path.stat().st_mtime)):
        size += path.stat().st_size
        if count >= _KEPT or (count > 1 and size > _KEPT_BYTES):
            path.unlink()


def _pack(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    if not isinstance(value, np.ndarray) or value.dtype.hasobject:
        raise NotImplementedError(f"{type(value)} cannot be cached")
    return value.dtype.str, value.shape, value.tobytes()


def _unpack(_: type, value: Any) -> Any:
    dtype, shape, data = value
    return np.frombuffer(data, dtype).reshape(shape)


def _decode(body: bytes | memoryview, kind: type[T]) -> T:
    return msgspec.msgpack.decode(body, type=kind, dec_hook=_unpack)
