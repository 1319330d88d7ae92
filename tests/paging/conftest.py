"""Receivers on loopback, and Heartland set up to page them."""

import json
import threading
import tomllib
from contextlib import ExitStack, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import msgspec
import pytest
from msgspec.structs import replace

from tests.support.server import eventually, world_of
from toneout.center.settings.paging import PagingSettings

SECRET = "a-secret-for-these-tests"


class Receiver(ThreadingHTTPServer):
    """Answers with `status`, which may be a function of the body, once `open` is set."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.address = f"127.0.0.1:{self.server_port}"
        self.status, self.open, self.tries = 200, threading.Event(), []
        self.open.set()

    @property
    def taken(self):
        return [each.json for each in self.tries if each.status == 200]

    def wait(self, count):
        eventually(lambda: len(self.taken) >= count)
        return self.taken

    def heard(self, count):
        return [(page["type"], page["incident"]["number"], *page["units"]) for page in self.wait(count)]

    def webhook(self, name="Hook", covers='units = ["*"]'):
        return f'[targets."{name}"]\nwebhook = "http://{self.address}/"\nsecret = "{SECRET}"\n{covers}\n'

    def apprise(self, name="Phones", covers='units = ["*"]', tail=""):
        return f'[targets."{name}"]\nurl = "json://{self.address}/{tail}"\n{covers}\n'


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body, status = self.rfile.read(int(self.headers["Content-Length"])), self.server.status
        status = status(body) if callable(status) else status
        self.server.tries.append(SimpleNamespace(headers=self.headers, body=body, json=json.loads(body), status=status))
        self.server.open.wait()
        with suppress(OSError):
            self.send_response(status)
            self.send_header("Content-Length", "0")
            self.end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture
def receivers(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setattr("toneout.paging.courier.PAUSES", (0.05, 0.1))
    with ExitStack() as stack:

        def start():
            started = stack.enter_context(Receiver())
            threading.Thread(target=started.serve_forever, args=(0.01,), daemon=True).start()
            stack.callback(started.shutdown)
            stack.callback(started.open.set)
            return started

        yield start


@pytest.fixture
def receiver(receivers):
    return receivers()


def paging(*tables):
    world = world_of("heartland")
    settings = replace(world.center.settings, paging=msgspec.convert(tomllib.loads("".join(tables)), PagingSettings))
    return replace(world, center=replace(world.center, settings=settings), positions={})


def give(served, *lines, **fields):
    for line in lines:
        served.command(line, **fields)


def failures(served):
    return [prompt["text"] for prompt in served.board()["prompts"] if prompt["kind"] == "page-failed"]


def settled(served):
    targets = served.get("/api/paging/targets", "supervisor").json()
    return not any(target["waiting"] for target in targets)
