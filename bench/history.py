"""Start-up, memory and latency with a million events stored: python -m bench.history [--events 1000000]"""

import argparse
import itertools
import os
import sys
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack

import psutil

from bench.common import percentile
from bench.faults.nodes import scratch
from bench.speed import CENTER, logged_calls, time_commands
from tests.support.postgres import start_postgres
from tests.support.server import serve_process
from toneout.core.board import Board
from toneout.core.inputs import Actor, AirBegan, AirEnded, Command, Signal
from toneout.core.world import World
from toneout.desk.upkeep import SNAPSHOT_EVERY
from toneout.opening import open_world
from toneout.ports import Search
from toneout.procedure import decide
from toneout.store import open_store, transfer
from toneout.store.journal import State, prepare
from toneout.store.verify import verify

DISPATCHER = Actor(role="dispatcher", name="Position 1")
START_TARGET = 3.0  # seconds
STEP = 10.0  # seconds between decisions


def one_call(line: str, board: Callable[[], Board]) -> Iterator[Command | Signal]:
    yield Command(line=line, actor=DISPATCHER)
    number = board().last_incident
    yield Command(line=f"dispatch {number}", actor=DISPATCHER)
    for transmission in list(board().air.values()):
        yield AirBegan(id=transmission.id, text=transmission.text)
        yield AirEnded(id=transmission.id)
    units = [stay.unit.id for stay in board().incidents[number].active]
    for status, unit in itertools.product(("responding", "onscene", "clear"), units):
        yield Command(line=f"{status} {unit}", actor=DISPATCHER)
    yield Command(line=f"close {number}", actor=DISPATCHER)


def fill(data: str, world: World, events: int) -> None:
    """The week's calls again and again through the real core, leaving the snapshot as far behind as it ever gets."""
    now, calls = time.time() - events * STEP, itertools.cycle(logged_calls())
    with open_store(data) as store:
        state, snapshot = store.journal.load(), None
        while state.head.seq < events:
            for given in one_call(next(calls), lambda: state.board):  # noqa: B023
                decision = decide(state.board, given, now := now + STEP, world)
                batch, _ = prepare(state, decision, now, uuid.uuid4().hex)
                assert store.journal.append(batch)
                state = State(decision.board, batch.head, now)
            if state.head.seq <= events - SNAPSHOT_EVERY:
                snapshot = state
        if snapshot:
            store.journal.save_snapshot(snapshot)


def seconds(action: Callable[[], object]) -> float:
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def measure(name: str, data: str, calls: int) -> float:
    """Prints a row, and returns the seconds from the program's start to its first healthy answer."""
    with open_store(data) as store:
        events, loading = store.history.last_seq(), seconds(store.journal.load)
        searching = seconds(lambda: store.history.search(Search(text="words that no call has")))
    began = time.perf_counter()
    with serve_process(CENTER, data) as served:
        served.get("/health", who=None).raise_for_status()
        start = time.perf_counter() - began
        time.sleep(3)  # the voice loads
        memory = psutil.Process(served.process.pid).memory_info().rss / 1e6
        times = time_commands(served, logged_calls()[:calls])
    medians = "".join(f"{percentile(times[kind], 50):10.2f}" for kind in ("new", "dispatch", "status"))
    print(f"{name:9}{events:>11,}{start:9.2f}{loading:11.2f}{memory:6.0f}{medians}{searching:10.2f}", flush=True)
    return start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--events", type=int, default=1_000_000)
    parser.add_argument("--calls", type=int, default=100)
    options = parser.parse_args()
    with ExitStack() as stack:
        folder, server = stack.enter_context(scratch()), stack.enter_context(start_postgres())
        full, copy, file = str(folder / "full"), server.new_database(), folder / "backup.db"
        fill(full, open_world(CENTER), options.events)
        with open_store(full) as store:
            verifying = seconds(lambda: verify(store))
        backing_up = seconds(lambda: transfer.backup(full, file))
        restoring = seconds(lambda: transfer.restore(file, copy))
        print(f"verify {verifying:.0f} s; backup {backing_up:.0f} s, {file.stat().st_size / 1e6:,.0f} MB; ", end="")
        print(f"restore into PostgreSQL {restoring:.0f} s")
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        with serve_process(CENTER, folder / "first"):
            pass  # Python compiles each module once, as installing would have
        print("store         events  start s  journal s    MB    new ms  dispatch    status  search s")
        stores = [("sqlite", str(folder / "empty")), ("sqlite", full), ("postgres", server.url()), ("postgres", copy)]
        slowest = max([measure(name, data, options.calls) for name, data in stores])
    sys.exit(slowest > START_TARGET)


if __name__ == "__main__":
    main()
