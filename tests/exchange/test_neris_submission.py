"""Submission, to a stand-in for NERIS on loopback."""

import base64
import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import pytest
from msgspec import structs
from neris_api_client.models import IncidentPayload

from tests.support.server import eventually, free_port, serve_here, world_of
from toneout.center.settings.records import NerisSettings
from toneout.records.neris import outbox, sender
from toneout.server.features import neris as feature

SECRET = "s3cret-of-the-center"


class StandIn(BaseHTTPRequestHandler):
    """It keeps whatever it is sent, duplicates too. `faults` are what goes wrong with the next submissions."""

    def answer(self, status, body):
        self.send_response(status)
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def do_GET(self):
        number = parse_qs(urlsplit(self.path).query)["dispatch_incident_number"][0]
        older = f"FD06000000|{number}|1000000000"
        self.answer(200, {"incidents": [{"neris_id": each} for each in (older, *self.server.kept)]})

    def do_POST(self):
        body, state = self.rfile.read(int(self.headers["Content-Length"])), self.server
        state.calls += 1
        if self.path == "/v1/token":
            right = self.headers["Authorization"] == "Basic " + base64.b64encode(f"cad:{SECRET}".encode()).decode()
            tokens = {"access_token": "t0ken", "refresh_token": "r", "expires_in": 3600}
            return self.answer(200, tokens) if right else self.answer(401, {"detail": self.headers["Authorization"]})
        payload = IncidentPayload.model_validate_json(body)
        assert (self.path, self.headers["Authorization"]) == ("/v1/incident/FD06000000", "Bearer t0ken")
        if payload.base.incident_number in state.refused:
            return self.answer(422, {"detail": f"no such unit, {SECRET} t0ken"})
        fault = state.faults.pop(0) if state.faults else None
        if isinstance(fault, int):
            return self.answer(fault, {})
        state.kept.append(f"FD06000000|{payload.base.incident_number}|{payload.dispatch.call_create.timestamp():.0f}")
        if fault == "hang":
            state.over.wait(60)
        return None if fault else self.answer(201, {"neris_id": state.kept[-1]})

    def log_message(self, *_):
        pass


@pytest.fixture
def neris(monkeypatch):
    monkeypatch.setenv("NERIS_CLIENT_SECRET", SECRET)
    monkeypatch.delenv("NERIS_CLIENT_SECRET_FILE", raising=False)
    monkeypatch.setattr(feature, "LOOK_EVERY", 0.02)
    monkeypatch.setattr(outbox, "FIRST_RETRY", 0.05)
    monkeypatch.setattr(outbox, "LAST_RETRY", 0.05)
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as server:
        vars(server).update(kept=[], faults=[], refused=set(), calls=0, over=threading.Event())
        server.url = f"http://127.0.0.1:{server.server_port}/v1"
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.over.set()
        server.shutdown()


def world(url, **more):
    base = world_of("heartland")
    settings = NerisSettings(**{"department": "FD06000000", "url": url, "client_id": "cad", "hold": 0} | more)
    return structs.replace(
        base, center=structs.replace(base.center, settings=structs.replace(base.center.settings, neris=settings))
    )


def close_a_call(served):
    number = served.command("new CP 101 Town Center Pkwy")["incident"]
    served.command(f"close {number}")


def numbers(neris):
    return sorted(int(each.split("|")[1]) for each in neris.kept)


def shown(served):
    return " ".join(prompt["text"] for prompt in served.board()["prompts"] if prompt["kind"] == "neris")


def waiting(served):
    return served.get("/api/neris").json()["waiting"]


def test_it_is_retried_and_sent_once_whatever_is_lost(serve, neris, monkeypatch):
    monkeypatch.setattr(sender, "TIMEOUT", 1)
    neris.faults += [503, 429, 302, "drop", "hang"]
    served = serve(world(neris.url))
    for _ in range(3):
        close_a_call(served)
    eventually(lambda: len(neris.kept) >= 3 and not waiting(served) and not shown(served), 60)
    assert (numbers(neris), neris.faults) == ([1, 2, 3], [])


def test_it_survives_a_restart_and_two_nodes_send_once(neris, postgres_url):
    with serve_here(world(f"http://127.0.0.1:{free_port()}/v1"), postgres_url) as served:
        close_a_call(served)
        eventually(lambda: "incident 1: NERIS cannot be reached" in shown(served))
    with serve_here(world(neris.url), postgres_url) as one, serve_here(world(neris.url), postgres_url) as two:
        close_a_call(two)
        eventually(lambda: len(neris.kept) >= 2 and not waiting(one) and not shown(one), 60)
    assert numbers(neris) == [1, 2]


def test_a_refusal_is_shown_holds_up_no_other_and_tells_no_secret(serve, neris, monkeypatch, caplog, capfd):
    monkeypatch.setenv("NERIS_DEBUG", "true")
    neris.refused.add("1")
    served = serve(world(neris.url))
    close_a_call(served)
    close_a_call(served)
    eventually(lambda: numbers(neris) == [2] and "no such unit" in shown(served))
    everything = shown(served) + json.dumps(waiting(served)) + caplog.text + "".join(capfd.readouterr())
    assert (SECRET in everything, "t0ken" in everything, "no such unit" in caplog.text) == (False, False, True)
    neris.refused.clear()
    eventually(lambda: numbers(neris) == [1, 2] and not shown(served))


def test_a_change_after_submission_is_told_and_a_merged_call_is_not_sent(serve, neris):
    served = serve(world(neris.url))
    for line in ("new CP 101 Town Center Pkwy", "new CP 101 Town Center Pkwy", "merge 2 into 1", "close 1"):
        served.command(line)
    eventually(lambda: neris.kept and not waiting(served))
    for line in ("reopen 1", "nature 1 TC", "close 1"):
        served.command(line)
    eventually(lambda: "Incident 1 changed after it went to NERIS" in shown(served))
    assert numbers(neris) == [1]


def test_the_secret_may_be_in_a_file(serve, neris, monkeypatch, tmp_path):
    monkeypatch.delenv("NERIS_CLIENT_SECRET")
    served = serve(world(neris.url))
    close_a_call(served)
    eventually(lambda: "gives a secret" in shown(served))
    (tmp_path / "secret").write_text("wrong")
    monkeypatch.setenv("NERIS_CLIENT_SECRET_FILE", str(tmp_path / "secret"))
    eventually(lambda: "did not accept the sign-in (HTTP 401)" in shown(served))
    (tmp_path / "secret").write_text(f"\ufeff{SECRET}\r\n")
    eventually(lambda: numbers(neris) == [1])


@pytest.mark.parametrize(
    ("settings", "words"),
    [({"department": ""}, "department is not set"), ({"client_id": ""}, "client_id is not set")],
)
def test_a_missing_setting_is_shown(serve, neris, settings, words):
    served = serve(world(neris.url, **settings))
    close_a_call(served)
    eventually(lambda: words in shown(served))
    assert neris.calls == 0


def test_a_secret_is_not_sent_in_the_clear():
    with pytest.raises(sender.AwayError, match="https"):
        sender.Sender(NerisSettings(url="http://neris.invalid/v1"))  # making one connects to nothing


@pytest.mark.parametrize("case", ["practice", "training", "no url", "held"])
def test_nothing_is_sent(serve, neris, monkeypatch, case):
    monkeypatch.setenv("NERIS_BASE_URL", neris.url)
    mark = case if case in ("practice", "training") else ""
    served = serve(world("" if case == "no url" else neris.url, hold=600 * (case == "held")), mark=mark)
    close_a_call(served)
    served.call(lambda node: feature._Service(node).step())
    assert neris.calls == 0
    assert [each["next"] > time.time() for each in waiting(served)] == [True] * (case == "held")
