"""A desk with no server around it."""

import asyncio
import time
import uuid

from tests.support.server import world_of
from toneout.core.inputs import Actor, AirBegan, Command
from toneout.desk import open_desk
from toneout.desk.clock import Clock

DISPATCHER = Actor(role="dispatcher", name="Position 1")
CALL = "new CP 101 Town Center Pkwy; 85 YOF"


def desk_on(data, clock=None):
    return open_desk(data, world_of("heartland"), clock)


async def attempt(desk, line, key=None, actor=DISPATCHER, **more):
    return await desk.submit(Command(line=line, actor=actor, **more), key or uuid.uuid4().hex)


async def give(desk, *lines):
    """Give commands that must be accepted, and return the last answer."""
    for line in lines:
        answer = await attempt(desk, line)
        assert answer.ok, f"{line}: {answer.error}"
    return answer


async def begin_a_dispatch(desk):
    (transmission,) = (await give(desk, CALL, "dispatch 1")).transmissions
    assert (await desk.signal(AirBegan(id=transmission.id, text=transmission.text))).ok
    return transmission


async def until(check, seconds=20):
    async with asyncio.timeout(seconds):
        while not (result := check()):  # noqa: ASYNC110
            await asyncio.sleep(0.01)
    return result


def prompts(desk):
    return [prompt.kind for prompt in desk.board.prompts.values()]


def events(history, kind):
    return [entry.event for entry in history.between(None, None) if isinstance(entry.event, kind)]


class Hands:
    """A machine's two clocks, for a test to move: `set` is somebody changing the time, `wait` is time passing."""

    def __init__(self):
        self._waited = self._set = 0.0

    def wait(self, seconds):
        self._waited += seconds

    def set(self, seconds):
        self._set += seconds

    def wall(self):
        return time.time() + self._waited + self._set

    def clock(self):
        return Clock(self.wall, lambda: time.monotonic() + self._waited)
