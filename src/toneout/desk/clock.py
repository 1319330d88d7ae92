"""The journal's time: seconds since 1970, UTC, that never run backward and never jump under a running timer."""

import time
from collections.abc import Callable
from typing import NamedTuple

SLEW = 0.01  # so a 60 s timer is never more than 0.6 s out
CRAWL = 0.1  # the pace at which it lets a clock that was set back catch up, while no call is open
STEP = 1.0  # a difference beyond this is a change of the clock, not drift


def steady() -> float:
    """A clock that nobody can set, and that counts time spent suspended where the system has such a one."""
    return time.clock_gettime(time.CLOCK_BOOTTIME) if hasattr(time, "CLOCK_BOOTTIME") else time.monotonic()


class _Course(NamedTuple):
    time: float
    steady: float
    pace: float


class Clock:
    """Runs on the steady clock and is steered toward the wall clock. It may be read from any thread."""

    def __init__(self, wall: Callable[[], float] = time.time, steady: Callable[[], float] = steady) -> None:
        self.wall = wall
        self._steady = steady
        self._course = _Course(wall(), steady(), 1.0)
        self.off_by = 0.0  # how far ahead of the wall clock it was when last steered

    def now(self) -> float:
        course = self._course
        return course.time + (self._steady() - course.steady) * course.pace

    def start_at(self, moment: float) -> None:
        """Only before anything has been given a time."""
        self._course = _Course(moment, self._steady(), 1.0)

    def not_before(self, moment: float) -> None:
        if moment > self.now():
            self._course = _Course(moment, self._steady(), self._course.pace)

    def steer(self, wall: float, *, timing: bool, busy: bool) -> None:
        """Called a few times a second. `timing`: a timer is running. `busy`: a call is open."""
        course, at = self._course, self._steady()
        now = course.time + (at - course.steady) * course.pace
        behind = wall - now
        if behind > STEP and not timing:
            self._course, behind = _Course(wall, at, 1.0), 0.0
        elif behind < -STEP and not (busy or timing):
            self._course = _Course(now, at, CRAWL)
        else:
            self._course = _Course(now, at, 1.0 + max(-SLEW, min(SLEW, behind)))
        self.off_by = -behind
