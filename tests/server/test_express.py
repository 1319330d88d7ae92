"""The short way to the busiest routes must answer as the long way does."""

import json
import uuid

import pytest

LONG_WAY = {"Content-Type": "application/json; charset=utf-8"}
SHORT_WAY = {"Content-Type": "application/json"}


@pytest.mark.parametrize(
    ("path", "who", "body", "status"),
    [
        ("/api/commands", "dispatcher", {"line": "wait"}, 200),
        ("/api/commands", "dispatcher", {"line": "dispatch 9"}, 409),
        ("/api/commands", "dispatcher", {"line": "dispatch \ud83d"}, 422),
        ("/api/commands", "dispatcher", {"line": "wait", "made": 5}, 409),
        ("/api/commands", "dispatcher", {"line": "wait", "made": float("nan")}, 422),
        ("/api/commands", "dispatcher", {"line": "wait", "paper": "yes"}, 422),
        ("/api/commands", "dispatcher", {"line": "x" * 70_000}, 413),
        ("/api/commands", "unit E5", {"line": "out E5", "paper": True}, 403),
        ("/api/commands", "station 5", {"line": "wait"}, 403),
        ("/api/position", "unit E5", {"lat": 32.8, "lon": -117}, 204),
        ("/api/position", "unit E5", {"lat": 0, "lon": 0}, 409),
        ("/api/position", "unit E5", {"lat": 91, "lon": 0}, 422),
        ("/api/position", "dispatcher", {"lat": 32.8, "lon": -117}, 403),
    ],
)
def test_both_ways_give_the_same_answer(idle, path, who, body, status):
    def answer(headers, in_pieces=False):
        content = json.dumps(body | {"key": uuid.uuid4().hex}).encode()
        sent = iter([content[:9], content[9:]]) if in_pieces else content
        response = idle.request("POST", path, who, headers, content=sent)
        return response.status_code, response.content, response.headers["content-security-policy"]

    assert answer(SHORT_WAY) == answer(SHORT_WAY, in_pieces=True) == answer(LONG_WAY)
    assert answer(SHORT_WAY)[0] == status
