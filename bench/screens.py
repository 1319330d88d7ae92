"""From a command to every screen: San Francisco with 300 screens, 500 units reporting every 2 s and 200 open calls.

python -m bench.screens [--seconds 40]
"""

import argparse
import asyncio
import bisect
import csv
import itertools
import json
import random
import re
import shutil
import sys
import tempfile
import time
import uuid
from contextlib import AsyncExitStack
from pathlib import Path

import psutil
import uvloop
from websockets.asyncio.client import connect

from bench.common import SHARED, percentile
from tests.support.server import caller_of, serve_process
from toneout.core.events import Entered
from toneout.server.connections import allow_many
from toneout.store import open_store

SCREENS, UNITS, CALLS = 300, 500, 200
REPORT_SECONDS, COMMAND_SECONDS = 2.0, 0.1
TARGET_MS = 50
SEQ = re.compile(rb'"seq":(\d+)')


def make_center(folder):
    """San Francisco with a roster of 500. Returns each unit's station's position."""
    source = SHARED / "centers" / "san_francisco"
    folder.mkdir()
    for name in ("stations.csv", "natures.csv"):
        shutil.copyfile(source / name, folder / name)
    (folder / "center.toml").write_text((source / "center.toml").read_text().replace('"../', f'"{source}/../'))
    stations = itertools.cycle(csv.DictReader((source / "stations.csv").read_text().splitlines()))
    rows, homes = ["unit,name,type,capabilities,station,mdc"], {}
    for number, station in zip(range(1, UNITS + 1), stations, strict=False):
        kind = "engine" if number % 2 else "ambulance"
        rows.append(f"U{number},Unit {number},{kind},ALS,{station['station']},yes")
        homes[f"U{number}"] = float(station["lat"]), float(station["lon"])
    (folder / "units.csv").write_text("\n".join(rows))
    return homes


async def poster(url, token, stack):
    """The least of HTTP clients, since the load shares the machine with the server."""
    host, port = url.removeprefix("http://").split(":")
    reader, writer = await asyncio.open_connection(host, int(port))
    stack.callback(writer.close)

    async def post(path, body):
        content = json.dumps(body)
        head = f"POST {path} HTTP/1.1\r\nHost: {host}\r\nAuthorization: Bearer {token}\r\n"
        writer.write(
            f"{head}Content-Type: application/json\r\nContent-Length: {len(content)}\r\n\r\n{content}".encode()
        )
        answer = await reader.readuntil(b"\r\n\r\n")
        length = re.search(rb"content-length: (\d+)", answer)
        text = await reader.readexactly(int(length[1])) if length else b"null"
        assert answer[9:10] == b"2", (body, text)
        return json.loads(text)

    return post


async def watch(socket, arrivals, confirms):
    while True:
        message = await socket.recv(decode=False)
        if found := SEQ.search(message, 0, 100):
            arrivals.append((int(found[1]), time.perf_counter()))
            if confirms:
                await socket.send(f'{{"received":{int(found[1])}}}')


async def report(post, home, chance):
    await asyncio.sleep(chance.uniform(0, REPORT_SECONDS))
    while True:
        where = {"lat": home[0] + chance.uniform(-0.003, 0.003), "lon": home[1] + chance.uniform(-0.003, 0.003)}
        await asyncio.gather(post("/api/position", where), asyncio.sleep(REPORT_SECONDS))


async def dispatch(post, homes, seconds, chance):
    """Takes calls from opening to closing. Returns when each command was sent, and the unit that it concerns."""
    sent, end = [], time.monotonic() + seconds

    async def give(line, unit=None):
        await asyncio.sleep(chance.uniform(0, 2 * COMMAND_SECONDS))
        sent.append((time.perf_counter(), unit))
        return await post("/api/commands", {"line": line, "key": uuid.uuid4().hex})

    while time.monotonic() < end:
        unit = f"U{chance.randrange(CALLS + 1, SCREENS - 20, 2)}"
        number = (await give("new MED {},{}".format(*chance.choice(list(homes.values())))))["incident"]
        for line in (f"dispatch {number} {unit}", f"responding {unit}", f"onscene {unit}", f"clear {unit}"):
            await give(line, unit)
        await give(f"close {number}")
    return sent


async def measure(served, tokens, homes, consoles, seconds):
    """For each command, the seconds until the last console, and its own unit's MDC, had it."""
    chance = random.Random(1)
    watchers = [*(f"console {n}" for n in range(consoles)), *list(homes)[: SCREENS - consoles]]
    arrivals = {watcher: [] for watcher in watchers}
    async with AsyncExitStack() as stack:
        tasks = []
        for watcher in watchers:
            headers = {"Authorization": f"Bearer {tokens.get(watcher) or served.token()}"}
            url = served.url.replace("http", "ws") + "/api/live"
            socket = connect(url, additional_headers=headers, max_size=None, proxy=None, close_timeout=0)
            socket = await stack.enter_async_context(socket)
            await socket.recv()
            tasks.append(asyncio.create_task(watch(socket, arrivals[watcher], watcher in tokens)))
        for unit, home in homes.items():
            tasks.append(asyncio.create_task(report(await poster(served.url, tokens[unit], stack), home, chance)))
        await asyncio.sleep(REPORT_SECONDS)
        first = served.board("unit U1")["seq"]
        sent = await dispatch(await poster(served.url, served.token(), stack), homes, seconds, chance)
        await asyncio.sleep(1)
        assert not any(task.done() for task in tasks), "a screen or a unit was cut off"
        for task in tasks:
            task.cancel()
    with open_store(served.data) as store:
        numbers = [entry.seq for entry in store.history.read(first, 10**6) if isinstance(entry.event, Entered)]
    return [
        max(arrivals[w][bisect.bisect(arrivals[w], (seq,))][1] for w in (*watchers[:consoles], unit) if w in arrivals)
        - at
        for seq, (at, unit) in zip(numbers, sent, strict=True)
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=40)
    seconds, missed = parser.parse_args().seconds, False
    if not SHARED.is_dir():
        sys.exit("This benchmark needs the public data in ../shared.")
    allow_many()
    with tempfile.TemporaryDirectory() as scratch:
        homes = make_center(Path(scratch, "center"))
        with serve_process(Path(scratch, "center"), Path(scratch, "data")) as served:
            with served.accounts() as accounts:
                tokens = {unit: accounts.issue_token(caller_of(f"unit {unit}")) for unit in homes}
            for number, (unit, home) in enumerate(list(homes.items())[:CALLS], 1):
                for line in ("new MED {},{}".format(*home), f"dispatch {number} {unit}", f"onscene {unit}"):
                    served.command(line, paper=True, made=time.time())
            print(f"| screens | commands | median | 99th percentile (target {TARGET_MS} ms) | server's CPU |")
            print("|---|---|---|---|---|")
            process = psutil.Process(served.process.pid)
            for name, consoles in (("20 consoles and 280 MDCs", 20), ("300 consoles", SCREENS)):
                process.cpu_percent()
                times = uvloop.run(measure(served, tokens, homes, consoles, seconds))
                median, slowest = (f"{percentile(times, percent) * 1000:.1f} ms" for percent in (50, 99))
                print(f"| {name} | {len(times)} | {median} | {slowest} | {process.cpu_percent():.0f}% |", flush=True)
                missed |= percentile(times, 99) * 1000 > TARGET_MS
    sys.exit(missed)


if __name__ == "__main__":
    main()
