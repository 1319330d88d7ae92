"""Dispatchers who keep working through any fault, as a console does: the same key again, on whichever node answers."""

import itertools
import random
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field

import httpx

from bench.faults.nodes import Node

GIVE_UP = 120  # seconds without an answer from any node


@dataclass
class Work:
    """What the dispatchers were told."""

    accepted: list[str] = field(default_factory=list)  # lines
    unconfirmed: list[str] = field(default_factory=list)  # those that had to be sent again
    changed: list[str] = field(default_factory=list)  # those whose key later got another answer
    stopping: bool = False
    abandoned: bool = False  # the run has failed


class Dispatcher:
    def __init__(self, nodes: Sequence[Node], work: Work, name: str) -> None:
        self._nodes, self._work, self._name = nodes, work, name
        self._dice = random.Random(name)
        self._numbers = itertools.count(1)
        self._earlier: list[tuple[dict, dict]] = []

    def _ask(self, method: str, path: str, body: dict | None = None) -> tuple[dict, bool]:
        """The answer, and whether it took more than one try."""
        deadline = time.monotonic() + GIVE_UP
        for tries in itertools.count():
            with suppress(httpx.TransportError):
                response = self._dice.choice(self._nodes).request(method, path, json=body, timeout=6)
                if response.status_code not in (429, 503):
                    assert response.status_code == 200, f"{body or path}: {response.text}"
                    return response.json(), tries > 0
            assert time.monotonic() < deadline and not self._work.abandoned, "no node answers"
            time.sleep(0.05)
        raise AssertionError

    def give(self, line: str) -> dict:
        body = {"line": line, "key": uuid.uuid4().hex}
        answer, retried = self._ask("POST", "/api/commands", body)
        self._work.accepted.append(line)
        if retried:
            self._work.unconfirmed.append(line)
        self._earlier.append((body, answer))
        if self._dice.random() < 0.1:
            body, first = self._dice.choice(self._earlier)
            if self._ask("POST", "/api/commands", body)[0] != first:
                self._work.changed.append(body["line"])
        return answer

    def _tag(self) -> str:
        return f"{self._name} {next(self._numbers)}"

    def take_calls(self) -> None:
        while not self._work.stopping:
            number = self.give(f"new TC mast blvd & cuyamaca; {self._tag()}")["incident"]
            for _ in range(5):
                self.give(f"note {number}; {self._tag()}")
            self.give(f"close {number}")

    def send_unit(self) -> None:
        """The unit stays on its call until the dispatch has left the queue, so no dispatch has cause to be dropped."""
        unit = self._name
        while not self._work.stopping:
            number = self.give("new CP mast blvd & cuyamaca")["incident"]
            (dispatch,) = self.give(f"dispatch {number} {unit}")["transmissions"]
            self._await_the_air(dispatch["id"], number)
            for line in (f"responding {unit}", f"onscene {unit}", f"clear {unit}", f"close {number}"):
                self.give(line)

    def _await_the_air(self, transmission: int, incident: int) -> None:
        deadline = time.monotonic() + GIVE_UP * 5
        while time.monotonic() < deadline and not self._work.abandoned:
            board = self._ask("GET", "/api/board")[0]
            known = board["incidents"].get(str(incident), {}).get("voiced")  # this node may be an instant behind
            if known and all(each["id"] != transmission for each in board["air"]):
                return
            time.sleep(0.2)
        raise AssertionError(f"transmission {transmission} was neither aired nor flagged")


@contextmanager
def under_load(nodes: Sequence[Node], units: Sequence[str] = ("E5", "E4"), call_takers: int = 2) -> Iterator[Work]:
    """On leaving, every call in hand is taken to its end."""
    work = Work(accepted=["activity high"])  # the short format
    nodes[0].command("activity high", "supervisor")
    jobs: list[Callable[[], None]] = [Dispatcher(nodes, work, unit).send_unit for unit in units]
    jobs += [Dispatcher(nodes, work, f"caller {n}").take_calls for n in range(call_takers)]
    with ThreadPoolExecutor(len(jobs)) as threads:
        running = [threads.submit(job) for job in jobs]
        try:
            yield work
        except BaseException:
            work.abandoned = True
            raise
        finally:
            work.stopping = True
        for job in running:
            job.result()
