"""Arrays, collections and Toneout's own records as MessagePack, and back.

Unlike a pickle this cannot call anything: a record is one of this package's classes, with its attributes filled in.
"""

import sys
from typing import Any

import numpy as np
from msgspec import Struct, msgpack, structs

_ARRAY, _TUPLE, _SET, _FROZENSET, _RECORD = range(5)
_COLLECTIONS: dict[type, int] = {tuple: _TUPLE, set: _SET, frozenset: _FROZENSET}
_KINDS = {code: kind for kind, code in _COLLECTIONS.items()}
_PLAIN = frozenset({str, int, float, bool, bytes, type(None)})


def pack(value: object) -> bytes:
    return msgpack.encode(_plain(value))


def _plain(value: Any) -> object:
    kind = type(value)
    if kind in _PLAIN:
        return value
    if kind is list:
        return [_plain(item) for item in value]
    if kind is dict:
        return {_plain_key(key): _plain(item) for key, item in value.items()}
    if kind in _COLLECTIONS:
        return msgpack.Ext(_COLLECTIONS[kind], pack(list(value)))
    if isinstance(value, np.generic):
        return value.item()
    if kind is np.ndarray and not value.dtype.hasobject:
        return msgpack.Ext(_ARRAY, msgpack.encode((value.dtype.str, value.shape, value.tobytes())))
    if not _is_ours(kind):
        raise TypeError(f"A {kind.__name__} cannot be cached.")
    return msgpack.Ext(_RECORD, pack([kind.__module__, kind.__name__, _attributes(value)]))


def _plain_key(key: object) -> object:
    """A key that is an array in MessagePack comes back as a tuple by itself."""
    return tuple(map(_plain_key, key)) if type(key) is tuple else _plain(key)


def _attributes(value: Any) -> dict[str, object]:
    if isinstance(value, Struct):
        return structs.asdict(value)
    return dict(value._asdict() if hasattr(value, "_asdict") else vars(value))


def _is_ours(kind: object) -> bool:
    return isinstance(kind, type) and kind.__module__.startswith(("toneout.geo.", "toneout.center.model"))


def unpack(data: bytes | memoryview) -> Any:
    """Raises ValueError for anything that `pack` did not write."""
    try:
        return _DECODER.decode(data)
    except (TypeError, LookupError, RecursionError) as error:
        raise ValueError(error) from error


def _extension(code: int, data: memoryview) -> object:
    content = _DECODER.decode(data)
    if code == _ARRAY:
        dtype, shape, raw = content
        return np.frombuffer(raw, dtype).reshape(shape)
    if code != _RECORD:
        return _KINDS[code](content)
    module, name, attributes = content
    kind = vars(sys.modules[module])[name]
    if not _is_ours(kind):
        raise TypeError(f"{module}.{name} is not a record.")
    if issubclass(kind, Struct | tuple):
        return kind(**attributes)
    record = object.__new__(kind)
    vars(record).update(attributes)
    return record


_DECODER = msgpack.Decoder(ext_hook=_extension)
