"""Requests that never finish arriving."""

import resource
import socket
from contextlib import suppress

import pytest

from tests.support.server import serve_process
from toneout.server import limits

SIGN_IN = b"POST /api/session HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"


def connected(served):
    return socket.create_connection(("127.0.0.1", served.http.base_url.port), timeout=20)


def read_to_the_end(connection):
    """Raises TimeoutError if the server keeps it open."""
    with suppress(ConnectionError):
        while connection.recv(4096):
            pass


@pytest.mark.parametrize("start", [b"", b"\r\n", SIGN_IN, SIGN_IN + b"Content-Length: 9\r\n\r\n{"])
def test_a_stalled_request_is_cut_off_and_a_live_feed_is_not(idle, monkeypatch, start):
    idle.board()
    with idle.socket() as feed:
        monkeypatch.setattr(limits, "ARRIVAL_SECONDS", 0.1)
        with connected(idle) as connection:
            connection.sendall(start)
            read_to_the_end(connection)
        assert feed.ping().wait(20)


def test_a_connection_whose_request_arrived_is_kept(idle, monkeypatch):
    monkeypatch.setattr(limits, "ARRIVAL_SECONDS", 1.5)
    with idle.socket() as feed, connected(idle) as connection, connected(idle) as stalled:
        for _ in range(2):
            connection.sendall(b"GET /health HTTP/1.1\r\n\r\n")
            answer = b""
            while not answer.endswith(b"}"):
                more = connection.recv(4096)
                assert more, "the connection was closed"
                answer += more
            read_to_the_end(stalled)
        assert feed.ping().wait(20)


def test_headers_without_end_are_cut_off(idle, monkeypatch):
    monkeypatch.setattr(limits, "ARRIVAL_SECONDS", 1000)
    with connected(idle) as connection:
        with suppress(ConnectionError):
            connection.sendall(SIGN_IN + b"X-Long: " + b"x" * limits.HEAD)
        read_to_the_end(connection)
    assert idle.board()


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_server_started_from_a_shell_has_room_for_every_screen(tmp_path):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (1024, hard))
    try:
        with serve_process("heartland", tmp_path) as served:
            assert resource.prlimit(served.process.pid, resource.RLIMIT_NOFILE)[0] == min(hard, limits.OPEN_FILES)
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
