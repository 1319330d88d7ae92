"""Real `toneout serve` processes with the real voice, each sending its radio to a gateway on loopback."""

import multiprocessing
import os
import shutil
import signal
import socket
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from unittest.mock import patch

import httpx

from tests.support.server import CENTERS, Served, eventually, free_port

# Each server is forked from a process that has done the imports, so that hundreds of starts take minutes.
_processes = multiprocessing.get_context("forkserver")
_processes.set_forkserver_preload(["bench.faults.preload"])

# A brisk dispatch, so that between two faults there is time for some to finish.
RADIO = """
[radio]
speed = 2.0
tones.dispatch = {{ hz = [1000], seconds = 0.1 }}
channels.Dispatch = {{ rtp = "127.0.0.1:{port}", clear_seconds = 0.1 }}
"""


class Gateway(threading.Thread):
    """Notes when each RTP packet arrives: what was really said, whatever the journal claims."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.heard: list[float] = []
        self._socket = socket.socket(type=socket.SOCK_DGRAM)
        self._socket.bind(("127.0.0.1", 0))
        self._socket.settimeout(0.1)
        self.port = self._socket.getsockname()[1]
        self._open = True
        self.start()

    def run(self) -> None:
        while self._open:
            with suppress(TimeoutError):
                self._socket.recv(2048)
                self.heard.append(time.time())

    def since(self, moment: float) -> list[float]:
        return [at for at in self.heard[:] if at > moment]

    def close(self) -> None:
        self._open = False
        self.join()
        self._socket.close()


def _serve(arguments: list[str], log: Path, environment: dict[str, str]) -> None:
    from toneout.cli import main

    os.environ.update(environment)
    with log.open("a") as file:
        for stream in (1, 2):
            os.dup2(file.fileno(), stream)
    main(arguments)


class Node(Served):
    def __init__(self, data: str, folder: Path, speaking: bool) -> None:
        self.port = free_port()
        super().__init__(f"http://127.0.0.1:{self.port}", data)
        self.gateway = Gateway()
        self.center = Path(shutil.copytree(CENTERS / "heartland", folder))
        with (self.center / "center.toml").open("a") as settings:
            settings.write(RADIO.format(port=self.gateway.port))
        self._environment = {} if speaking else {"TONEOUT_VOICES": str(folder)}
        self.log = folder.with_suffix(".log")
        self.process = None

    def start(self) -> "Node":
        arguments = ["serve", "--center", str(self.center), "--data", self.data, "--port", str(self.port)]
        self.process = _processes.Process(target=_serve, args=(arguments, self.log, os.environ | self._environment))
        self.process.start()
        eventually(self._started, 90)
        return self

    def _started(self) -> dict | None:
        assert self.process.is_alive(), self.log.read_text()[-2000:]
        return self.health()

    def health(self) -> dict | None:
        with suppress(httpx.HTTPError):
            return self.http.get("/health", timeout=2).raise_for_status().json()
        return None

    @property
    def leading(self) -> bool:
        return bool((self.health() or {}).get("leading"))

    def send(self, number: signal.Signals) -> None:
        os.kill(self.process.pid, number)

    def kill(self) -> None:
        if self.process:
            self.process.kill()
            self.process.join()

    def close(self) -> None:
        self.kill()
        self.gateway.close()
        self.http.close()


@contextmanager
def scratch() -> Iterator[Path]:
    """A folder for all that a run writes, its servers' recordings and map caches included."""
    from toneout.radio.install import voices_folder

    with tempfile.TemporaryDirectory(prefix="toneout-faults-") as folder:
        own = {"TONEOUT_VOICES": str(voices_folder()), "XDG_DATA_HOME": folder, "XDG_CACHE_HOME": folder}
        with patch.dict(os.environ, own):
            yield Path(folder)


@contextmanager
def running(data: str, count: int, folder: Path, speaking: bool = True) -> Iterator[list[Node]]:
    """The first node holds the radio. Unless `speaking` they have no voice, so each dispatch is tones and a prompt."""
    with ExitStack() as stack:
        nodes = [stack.enter_context(closing(Node(data, folder / f"node{n}", speaking))) for n in range(count)]
        for node in nodes:
            node.token()
        try:
            yield [node.start() for node in nodes]
        except Exception:
            for node in filter(lambda node: node.log.exists(), nodes):
                print(node.log.read_text()[-3000:], file=sys.stderr)
            raise
