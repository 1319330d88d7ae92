import logging
import re
import time

import httpx
import pytest
from fastapi.routing import iter_route_contexts
from websockets.exceptions import ConnectionClosed, InvalidStatus

from tests.server.feeds import Follower
from tests.support.server import caller_of
from toneout.errors import ToneoutError
from toneout.server import accounts, limits
from toneout.server.access import own_credentials, roles_for
from toneout.server.app import make_app
from toneout.server.features import discover
from toneout.server.logs import Discreet
from toneout.server.serving import Listen

PASSWORD = "correct horse"
ROLES = {"dispatcher": "dispatcher", "supervisor": "supervisor", "unit": "unit E5", "station": "station 5"}
OPEN = {
    *(
        ("GET", path)
        for path in ("/", "/{name}", "/assets/{name}", "/docs", "/docs/{name}", "/openapi.json", "/health")
    ),
    ("POST", "/api/session"),
}


def guarded_routes(served):
    for route in iter_route_contexts(make_app(served.node, discover()).routes):
        dependant = route.dependant or route.route.dependant
        for method in route.methods or ["SOCKET"]:
            path = route.path or route.route.path
            if (method, path) not in OPEN and all(each.call is not own_credentials for each in dependant.dependencies):
                yield method, re.sub(r"\{.*?\}", "1", path), roles_for(dependant)


def status_of(served, method, path, who, **options):
    if method != "SOCKET":
        return served.request(method, path, who, **options).status_code
    try:
        with served.socket(path, who, **options):
            return 101
    except InvalidStatus as refusal:
        return refusal.response.status_code


def test_every_route_and_socket_needs_a_role_and_turns_the_others_away(idle):
    routes = list(guarded_routes(idle))
    assert {("SOCKET", "/api/live"), ("GET", "/metrics")} <= {route[:2] for route in routes}
    for method, path, roles in routes:
        assert roles, f"{method} {path} names no role"
        assert status_of(idle, method, path, None) == 401, path
        for role in ROLES.keys() - roles:
            assert status_of(idle, method, path, ROLES[role]) == 403, (path, role)


def add_account(served, name="Pat", who="dispatcher"):
    with served.accounts() as known:
        known.save(caller_of(who, name), PASSWORD)


def browser_at(served, address="127.0.0.1"):
    return httpx.Client(base_url=served.url, transport=httpx.HTTPTransport(local_address=address), trust_env=False)


def sign_in(browser, password=PASSWORD, name="pat"):
    return browser.post("/api/session", json={"name": name, "password": password})


def cookie_socket(served, browser):
    return served.socket(who=None, headers={"Cookie": cookie_of(browser)})


def closing_code(socket):
    with pytest.raises(ConnectionClosed) as closed:
        Follower(socket).until(lambda screen: len(screen.messages) > 10)
    return closed.value.rcvd.code


def test_a_session_is_a_cookie_that_scripts_cannot_read_and_sign_out_ends_its_feed(served):
    with browser_at(served) as browser:
        assert "toneout user add" in sign_in(browser).json()["error"]
        add_account(served)
        assert sign_in(browser, "wrong").json() == sign_in(browser, name="nobody").json()
        cookie = sign_in(browser).headers.get_list("set-cookie")[0].lower()
        assert ("httponly" in cookie, "samesite=lax" in cookie) == (True, True)
        assert browser.get("/api/session").json()["caller"]["name"] == "Pat"
        copy = {"Cookie": cookie_of(browser)}
        with cookie_socket(served, browser) as socket:
            assert browser.delete("/api/session").status_code == 204
            assert closing_code(socket) == 4401
    assert served.get("/api/board", None, headers=copy).status_code == 401


def cookie_of(browser):
    return f"toneout_session={browser.cookies['toneout_session']}"


@pytest.mark.parametrize("how", ["remove", "new password"])
def test_an_account_changed_by_another_process_loses_its_feed(served, how):
    add_account(served)
    with browser_at(served) as browser:
        sign_in(browser)
        with cookie_socket(served, browser) as socket, served.accounts() as known:
            known.remove("PAT") if how == "remove" else known.save(known.existing("pat").caller, "another one")
            assert closing_code(socket) == 4401
        assert browser.get("/api/board").status_code == 401


def test_revoking_a_token_ends_the_sessions_opened_with_it(served):
    with browser_at(served) as browser:
        browser.post("/api/session", json={"token": served.token()}).raise_for_status()
        with cookie_socket(served, browser) as socket, served.accounts() as known:
            known.revoke(accounts.digest(served.token()))
            assert closing_code(socket) == 4401
    assert served.get("/api/board").status_code == 401


def test_a_session_lapses_only_when_no_page_has_renewed_it(served, monkeypatch):
    add_account(served)
    with browser_at(served) as used, browser_at(served) as left:
        sign_in(used), sign_in(left)
        real = time.time
        monkeypatch.setattr(time, "time", lambda: real() + 0.9 * accounts.DAY)
        used.get("/api/session").raise_for_status()
        monkeypatch.setattr(time, "time", lambda: real() + 1.1 * accounts.DAY)
        assert (used.get("/api/board").status_code, left.get("/api/board").status_code) == (200, 401)


def test_wrong_passwords_are_slowed_without_locking_the_dispatcher_out(served):
    add_account(served)
    with browser_at(served) as usual, browser_at(served) as stranger, browser_at(served, "127.0.0.2") as elsewhere:
        assert all(sign_in(usual).status_code == 200 for _ in range(7))
        answers = [sign_in(stranger, "wrong") for _ in range(7)]
        assert [answer.status_code for answer in answers] == [401] * 5 + [429] * 2
        assert int(answers[-1].headers["retry-after"]) <= 10
        stranger.cookies.set("toneout_device", f"{b'pat'.hex()}.made-up")
        assert sign_in(stranger).status_code == 429
        assert (sign_in(usual).status_code, sign_in(elsewhere).status_code) == (200, 200)


def test_unknown_tokens_do_not_shut_out_a_real_one_at_the_same_address(served):
    served.board()
    tries = {served.get("/api/board", None, headers={"Authorization": f"Bearer {n}"}).status_code for n in range(80)}
    assert (tries, served.get("/api/board").status_code) == ({401}, 200)


def test_a_runaway_cab_is_slowed_and_nobody_else(serve, monkeypatch):
    monkeypatch.setattr(limits, "FIELD_RATE", (3, 0.01))
    served = serve()
    assert [served.get("/api/board", "unit E5").status_code for _ in range(4)] == [200, 200, 200, 429]
    assert {served.get("/api/board", who).status_code for who in ["unit E4", *["dispatcher"] * 5]} == {200}


def test_a_sign_in_for_a_unit_that_the_center_lacks_says_so(idle):
    response = idle.get("/api/board", "unit E99")
    assert (response.status_code, "E99" in response.json()["error"]) == (403, True)


def test_other_origins_and_host_names_are_refused(serve):
    served = serve(listen=Listen(port=0, urls=("https://CAD1.example.org:443/",)))
    foreign, own = {"Origin": "https://elsewhere.example"}, {"Origin": "https://cad1.example.org"}
    assert served.post("/api/commands", {"line": "out E5", "key": "k"}, headers=foreign).status_code == 403
    assert status_of(served, "SOCKET", "/api/live", "dispatcher", origin=foreign["Origin"]) == 403
    assert served.get("/api/board", headers={"Host": "elsewhere.example"}).status_code == 400
    assert served.get("/api/board", headers={"Host": "cad1.example.org"}).status_code == 200
    allowed = served.request("OPTIONS", "/api/commands", None, headers=own).headers
    assert allowed["access-control-allow-origin"] == own["Origin"]
    assert "access-control-allow-credentials" not in allowed
    policy = served.get("/api/board").headers["content-security-policy"]
    assert ("wss://cad1.example.org" in policy, "frame-ancestors 'none'" in policy, "unsafe" in policy) == (1, 1, 0)
    assert served.get("/api/board").headers["cache-control"] == "no-store"


def test_input_past_a_limit_is_refused(idle):
    large = b" " * (limits.BODY + 1)
    assert idle.request("POST", "/api/commands", content=large).status_code == 413
    assert idle.request("POST", "/api/session", None, content=iter([large[:9], large])).status_code == 413
    assert idle.get("/api/board?" + "x" * limits.URL).status_code == 414


def test_only_a_practice_center_signs_in_whoever_is_at_the_machine(serve, idle, pages, monkeypatch):
    practice = serve(mark="practice", hint="Type this")
    assert practice.get("/api/board", None).status_code == 401
    assert "set-cookie" not in practice.get("/console", None, headers={"X-Forwarded-For": "127.0.0.1"}).headers
    assert practice.get("/", None).headers["location"] == "/console"
    assert practice.get("/api/center", None).json()["hint"] == "Type this"
    seat = {"role": "unit", "id": "E5"}
    assert practice.post("/api/session/seat", seat, None).status_code == 200
    assert idle.post("/api/session/seat", seat, "supervisor").status_code == 403
    assert idle.get("/console?a=1", None).headers["location"] == "/signin?next=%2Fconsole%3Fa%3D1"
    assert idle.get("/console", "unit E5").headers["location"] == "/mdc"
    assert idle.get("/.built.json").status_code == 404
    monkeypatch.setattr("toneout.server.serving.bind", None)  # nothing may listen, even if the check is broken
    with pytest.raises(ToneoutError, match="only on loopback"):
        serve(mark="practice", listen=Listen(host="0.0.0.0", port=0))


def test_the_log_gives_a_failures_place_but_not_its_text():
    patient = "Ann Doe"
    try:
        try:
            int(patient)
        except ValueError as error:
            raise KeyError(patient) from error
    except KeyError as error:
        record = logging.makeLogRecord({"msg": "failed", "exc_info": (KeyError, error, error.__traceback__)})
    written = Discreet().format(record)
    assert ("ValueError" in written, "test_access.py" in written, patient in written) == (True, True, False)
