"""Callbacks, kept from harming each other or the command that set them off."""

import logging
from collections.abc import Callable
from typing import Generic, ParamSpec

from toneout.ports import Unsubscribe

log = logging.getLogger(__name__)
P = ParamSpec("P")


class Listeners(Generic[P]):
    def __init__(self) -> None:
        self._listeners: dict[object, Callable[P, None]] = {}

    def add(self, listener: Callable[P, None]) -> Unsubscribe:
        handle = object()
        self._listeners[handle] = listener

        def remove() -> None:
            self._listeners.pop(handle, None)

        return remove

    def tell(self, *args: P.args, **kwargs: P.kwargs) -> None:
        for listener in list(self._listeners.values()):
            try:
                listener(*args, **kwargs)
            except Exception:  # the entries are durable: their sender must not be told otherwise
                log.exception("A listener failed")
