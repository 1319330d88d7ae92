"""The stated limits, and the rate limiter."""

import time
from collections import OrderedDict
from collections.abc import Hashable

BODY = 64 * 1024  # bytes
URL = 4096  # bytes
HEAD = 64 * 1024  # bytes of headers that have not ended
ARRIVAL_SECONDS = 30.0  # for the whole of a request
OPEN_FILES = 16_384
LOCATION = 300  # characters
KEY = 200  # characters
SOCKET_MESSAGE = 4096  # bytes from a screen
BACKLOG = 4 * 1024 * 1024  # characters waiting for one screen
SOCKETS_DISPATCHING = 1000  # open at once with one sign-in
SOCKETS_IN_THE_FIELD = 50
FIELD_RATE = (400, 50.0)  # requests from a unit or station: in a burst, and each second. Dispatchers have no limit.


class Buckets:
    """A token bucket for each key. The least recently used are forgotten, so strangers cannot fill the memory."""

    def __init__(self, burst: int, per_second: float, keys: int = 20_000) -> None:
        self._burst, self._per_second, self._keys = burst, per_second, keys
        self._levels: OrderedDict[Hashable, tuple[float, float]] = OrderedDict()

    def take(self, key: Hashable) -> float:
        """Returns 0 having taken one, or else the seconds until there is one."""
        now = time.monotonic()
        level, then = self._levels.pop(key, (self._burst, now))
        level = min(self._burst, level + (now - then) * self._per_second)
        self._levels[key] = (level - 1 if level >= 1 else level, now)
        if len(self._levels) > self._keys:
            self._levels.popitem(last=False)
        return 0 if level >= 1 else (1 - level) / self._per_second

    def give_back(self, key: Hashable) -> None:
        if key in self._levels:
            level, then = self._levels[key]
            self._levels[key] = (level + 1, then)
