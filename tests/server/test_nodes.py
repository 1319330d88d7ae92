"""Two nodes on one PostgreSQL."""

import pytest
from websockets.exceptions import ConnectionClosed

from tests.server.feeds import Follower
from tests.support.postgres import start_postgres
from tests.support.server import eventually, serve_here
from toneout.server.live import receipts


def test_presence_receipts_and_sign_out_reach_the_other_node(serve, postgres_url, monkeypatch):
    monkeypatch.setattr(receipts, "WAIT_SECONDS", 0.5)
    monkeypatch.setattr("toneout.server.keyring.POLL_SECONDS", 60)  # so that only being told will do
    leader = serve(data=postgres_url)
    eventually(lambda: leader.get("/health").json()["leading"])
    other = serve(data=postgres_url)
    cookie = leader.post("/api/session", {"token": leader.token("unit E5")}, None).headers["set-cookie"].split(";")[0]
    with other.socket(who=None, headers={"Cookie": cookie}) as socket:
        engine = Follower(socket)
        eventually(lambda: leader.get("/api/presence").json()["units"] == ["E5"])
        leader.command("new CP Costco")
        leader.command("dispatch 1 E5 M5")
        engine.until(lambda screen: screen.board["incidents"]).confirm()
        missed = ["The dispatch has not reached the MDC of M5. Confirm by voice."]
        eventually(lambda: [prompt["text"] for prompt in other.board()["prompts"]] == missed)
        assert leader.request("DELETE", "/api/session", None).status_code == 204
        with pytest.raises(ConnectionClosed) as closed:
            engine.until(lambda screen: len(screen.messages) > 15)
    assert closed.value.rcvd.code == 4401


def test_with_the_database_lost_screens_are_told_and_can_still_read(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    with start_postgres() as database, serve_here("heartland", database.url()) as served:
        served.command("new CP Costco")
        with served.socket() as socket:
            console = Follower(socket)
            database.crash()
            console.until(lambda screen: screen.latest["trouble"])
            assert [served.attempt("dispatch 1").status_code, served.get("/health").status_code] == [503, 503]
            assert (list(served.board()["incidents"]), served.get("/api/session").status_code) == (["1"], 200)
            # Not 401, which would send a screen to the sign-in page.
            assert served.get("/api/board", None, headers={"Authorization": "Bearer new"}).status_code == 503
            database.start()
            console.until(lambda screen: not screen.latest["trouble"])
        served.command("note 1; back again")
