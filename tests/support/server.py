"""A real server on loopback: in a thread of the test's process, which is cheap, or as a process that can be killed."""

import asyncio
import functools
import inspect
import socket
import subprocess
import sys
import threading
import time
import uuid
from concurrent.futures import Future
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import httpx
from websockets.sync.client import connect

CENTERS = Path(__file__).parents[1] / "centers"
TOWN = Path(__file__).parents[2] / "src" / "toneout" / "practice" / "town"


def eventually(check, seconds=20):
    """The first true result of `check`."""
    deadline = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < deadline, f"never came true: {inspect.getsource(check).strip()}"
        time.sleep(0.02)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@functools.cache
def world_of(center):
    from toneout.opening import open_world

    return open_world(CENTERS / center)


class Served:
    """A center that is answering at `url`. `who` is "dispatcher", "supervisor", "unit E5" or "station 5"."""

    def __init__(self, url, data):
        self.url, self.data = url, str(data)
        self.http = httpx.Client(base_url=url, timeout=30, verify=False, trust_env=False)
        self._tokens = {}

    @contextmanager
    def accounts(self):
        from toneout.server.accounts import Accounts
        from toneout.store import open_store

        with open_store(self.data) as store:
            yield Accounts(store.shelf)

    def token(self, who="dispatcher"):
        if who not in self._tokens:
            with self.accounts() as accounts:
                self._tokens[who] = accounts.issue_token(caller_of(who))
        return self._tokens[who]

    def headers(self, who="dispatcher"):
        return {"Authorization": f"Bearer {self.token(who)}"}

    def request(self, method, path, who="dispatcher", headers=None, **options):
        return self.http.request(method, path, headers=(self.headers(who) if who else {}) | (headers or {}), **options)

    def get(self, path, who="dispatcher", **options):
        return self.request("GET", path, who, **options)

    def post(self, path, json=None, who="dispatcher", **options):
        return self.request("POST", path, who, json=json, **options)

    def attempt(self, line, who="dispatcher", **fields):
        """Give a command, and return the response whatever it is."""
        return self.post("/api/commands", {"line": line, "key": uuid.uuid4().hex, **fields}, who)

    def command(self, line, who="dispatcher", **fields):
        """Give a command that must be accepted, and return its answer."""
        response = self.attempt(line, who, **fields)
        assert response.status_code == 200, f"{line}: {response.text}"
        return response.json()

    def board(self, who="dispatcher"):
        return self.get("/api/board", who).raise_for_status().json()

    def socket(self, path="/api/live", who="dispatcher", headers=None, **options):
        url = self.url.replace("http", "ws", 1) + path
        return connect(
            url, additional_headers=self.headers(who) if who else headers, proxy=None, max_size=None, **options
        )


def caller_of(who, name=""):
    from toneout.server.accounts import make_caller

    role, _, which = who.partition(" ")
    return make_caller(role, name, **({role: which} if which else {}))


class ServedHere(Served):
    def __init__(self, node, loop, data):
        super().__init__(node.url, data)
        self.node, self._loop = node, loop

    def call(self, function):
        """Run `function(node)`, which may be async, on the server's loop."""

        async def run():
            result = function(self.node)
            return await result if inspect.isawaitable(result) else result

        return asyncio.run_coroutine_threadsafe(run(), self._loop).result(30)


@contextmanager
def serve_here(center, data, *, without=("radio", "listen"), listen=None, **options):
    """`center` is a name in tests/centers, a folder or a World. The voice is slow to load, so ask for it: `without=()`.

    Other options are those of `toneout.server.serving.running`.
    """
    from msgspec import structs

    from toneout.server.features import discover
    from toneout.server.serving import Listen, running

    world = structs.replace(world_of(center), positions={}) if isinstance(center, str | Path) else center
    features = [
        SimpleNamespace(**vars(feature) | {"run": None}) if feature.__name__.rpartition(".")[2] in without else feature
        for feature in discover()
    ]
    ready, stop = Future(), asyncio.Event()

    async def run():
        try:
            async with running(world, str(data), listen or Listen(port=0), **{"features": features} | options) as node:
                ready.set_result(ServedHere(node, asyncio.get_running_loop(), data))
                await stop.wait()
        except BaseException as error:
            if ready.done():
                raise
            ready.set_exception(error)

    thread = threading.Thread(target=lambda: asyncio.run(run()), daemon=True)
    thread.start()
    served = ready.result(60)
    try:
        yield served
    finally:
        served.http.close()
        if thread.is_alive():
            served._loop.call_soon_threadsafe(stop.set)
        thread.join(30)


@contextmanager
def serve_process(center, data, *arguments, port=0, **popen):
    """`toneout serve` itself, with every feature. The result has `.process`."""
    command = ["serve", "--center", str(CENTERS / center), "--data", str(data), "--port", str(port), *arguments]
    with subprocess.Popen(
        [sys.executable, "-m", "toneout", *command], stdout=subprocess.PIPE, text=True, **popen
    ) as process:
        try:
            first = process.stdout.readline()
            assert " is ready at " in first, "the server did not start"
            served = Served(first.split()[-1], data)
            served.process = process
            with served.http:
                yield served
        finally:
            process.kill()
