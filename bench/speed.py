"""Commands over HTTP on San Francisco, beside a bare durable commit: python -m bench.speed [--calls 300]"""

import argparse
import csv
import http.client
import json
import sqlite3
import sys
import time
import uuid
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from bench.common import SHARED, percentile
from bench.faults.nodes import scratch
from tests.support.postgres import start_postgres
from tests.support.server import Served, serve_process
from toneout.store import is_postgres

CENTER = SHARED / "centers" / "san_francisco"
NATURES = {"Medical Incident": "MED", "Alarms": "ALM", "Structure Fire": "SF", "Traffic Collision": "TC"}
OPEN_CALLS = 10
PAUSE = 0.01
TARGET_MS = 5.0

Times = dict[str, list[float]]  # milliseconds, by kind of command


def logged_calls() -> list[str]:
    """A `new` line for each call of the week's log."""
    if not CENTER.is_dir():
        sys.exit("This benchmark needs the public data in ../shared.")
    with (SHARED / "data" / "san_francisco" / "calls_2017-01.csv").open(newline="") as file:
        calls = {row["Call Number"]: row for row in csv.DictReader(file)}
    return [f"new {NATURES.get(row['Call Type'], 'SVC')} {row['Address']}" for _, row in sorted(calls.items())]


@contextmanager
def bare_commit(data: str) -> Iterator[Callable[[], object]]:
    """One small row made durable on the same disk or database, with no Toneout and no HTTP."""
    if is_postgres(data):
        import psycopg

        connection = psycopg.connect(data, autocommit=True)
    else:
        connection = sqlite3.connect(Path(data, "bare.db"), isolation_level=None)
        connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON")
    with closing(connection):
        connection.execute("CREATE TABLE IF NOT EXISTS bare (line TEXT)")
        yield lambda: connection.execute("INSERT INTO bare VALUES ('new MED 400 block of grove')")


def time_commands(served: Served, lines: list[str]) -> Times:
    """Take each call from `new` to `close`, with several open at once and a bare commit before each command."""
    times: Times = defaultdict(list)
    headers = served.headers() | {"Content-Type": "application/json"}
    web = http.client.HTTPConnection(served.url.removeprefix("http://"))

    def timed(kind: str, action: Callable[[], object]) -> object:
        time.sleep(PAUSE / 2)
        began = time.perf_counter()
        result = action()
        times[kind].append((time.perf_counter() - began) * 1000)
        return result

    def post(body: bytes) -> bytes:
        web.request("POST", "/api/commands", body, headers)
        return web.getresponse().read()

    def give(kind: str, line: str) -> dict:
        body = json.dumps({"line": line, "key": uuid.uuid4().hex}).encode()
        timed("bare commit", commit)
        answer = json.loads(timed(kind, lambda: post(body)))
        assert answer["ok"], f"{line}: {answer}"
        return answer

    def finish(number: int, units: list[str]) -> None:
        for line in (f"{status} {unit}" for status in ("onscene", "clear") for unit in units):
            give("status", line)
        give("close", f"close {number}")

    with bare_commit(served.data) as commit, closing(web):
        working: deque[tuple[int, list[str]]] = deque()
        for line in lines:
            number = give("new", line)["incident"]
            incident = served.board()["incidents"][str(number)]
            if incident["site"]["location"]["point"] is None or not incident["recommendation"]["choices"]:
                finish(number, [])  # off the map, or a place that must be asked about
                continue
            units = give("dispatch", f"dispatch {number}")["transmissions"][0]["units"]
            for unit in units:
                give("status", f"responding {unit}")
            working.append((number, units))
            if len(working) > OPEN_CALLS:
                finish(*working.popleft())
        for call in working:
            finish(*call)
    return times


def over_commit(times: Times, kind: str) -> float:
    return percentile(times[kind], 50) - percentile(times["bare commit"], 50)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--calls", type=int, default=300)
    parser.add_argument("--store", choices=["sqlite", "postgres"])
    options = parser.parse_args()
    lines, missed = logged_calls()[: options.calls], False
    print(f"{'store':9}{'':12}{'count':>6}{'median ms':>11}{'99th':>8}{'over commit':>13}  (target {TARGET_MS:g})")
    for store in [options.store] if options.store else ["sqlite", "postgres"]:
        with ExitStack() as stack:
            folder = stack.enter_context(scratch())
            data = stack.enter_context(start_postgres()).url() if store == "postgres" else str(folder / "data")
            served = stack.enter_context(serve_process(CENTER, data))
            time.sleep(3)  # the voice loads
            times = time_commands(served, lines)
        for kind in ("bare commit", "new", "dispatch", "status"):
            over = "" if kind == "bare commit" else f"{over_commit(times, kind):.2f}"
            figures = f"{len(times[kind]):6}{percentile(times[kind], 50):11.2f}{percentile(times[kind], 99):8.1f}"
            print(f"{store:9}{kind:12}{figures}{over:>13}", flush=True)
            missed |= over_commit(times, kind) > TARGET_MS
    sys.exit(missed)


if __name__ == "__main__":
    main()
