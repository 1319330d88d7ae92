"""`toneout serve`, `token` and `user`."""

import io
import socket
import ssl
import subprocess
from contextlib import asynccontextmanager
from types import SimpleNamespace

import httpx
import pytest
import trustme

from tests.support.server import serve_here, serve_process
from toneout.cli import main
from toneout.errors import ToneoutError
from toneout.server.serving import Listen


@pytest.fixture
def toneout(tmp_path, capsys, monkeypatch):
    def run(words, typed=""):
        monkeypatch.setattr("sys.stdin", io.StringIO(typed))
        with pytest.raises(SystemExit) as ended:
            main([*words.split(), "--data", str(tmp_path / "data")])
        said = capsys.readouterr()
        return ended.value.code, (said.out + said.err).strip()

    return run


def test_a_first_start_says_how_to_sign_in_logs_nothing_private_and_stops_cleanly(tmp_path, toneout):
    _, token = toneout("token --role dispatcher")
    with serve_process("heartland", tmp_path / "data", stderr=subprocess.PIPE) as served:
        assert served.get("/health", None).json()["ok"]
        body = {"line": "new CP Costco; Ann Doe has COPD", "key": "1"}
        assert served.post("/api/commands", body, None, headers={"Authorization": f"Bearer {token}"}).json()["ok"]
        served.post("/api/session", {"name": "my secret", "password": "my secret"}, None)
        served.attempt("Ann Doe")
        served.get("/api/nothing?text=Ann Doe")
        with served.socket():
            served.process.terminate()
            served.process.wait(timeout=30)
        output = served.process.stdout.read() + served.process.stderr.read()  # communicate() skips what is buffered
    assert (served.process.returncode, "toneout user add NAME --role supervisor" in output) == (0, True)
    assert not any(private in output for private in (token, "Ann", "my secret", "Traceback"))
    assert not any(token.encode() in file.read_bytes() for file in (tmp_path / "data").glob("*") if file.is_file())


def test_tokens_are_made_listed_and_revoked(toneout):
    _, token = toneout("token --role unit --unit E5")
    listed = toneout("token list")[1]
    assert ("unit E5" in listed, token in listed) == (True, False)
    assert toneout(f"token revoke {listed.split()[0]}")[0] == 0
    assert toneout("token list") == (0, "")
    assert toneout(f"token revoke {token}")[0] == 1
    assert toneout("token --role unit") == (1, "toneout: the role unit needs --unit")
    assert toneout("token --role dispatcher --unit E5")[0] == 1
    assert toneout("token")[0] == 2


def test_accounts_are_made_changed_and_removed(tmp_path, toneout, serve):
    assert toneout("user add Pat --role supervisor", "short\n") == (1, "toneout: a password has 8 to 256 characters")
    assert toneout("user add Pat --role supervisor", "first password\n") == (0, "Added Pat (supervisor).")
    assert "already" in toneout("user add PAT --role dispatcher", "other password\n")[1]
    assert toneout("user password pat", "\ufeffsecond password\r\n")[0] == 0
    served = serve(data=tmp_path / "data")
    assert served.post("/api/session", {"name": "pat", "password": "second password"}, None).status_code == 200
    assert toneout("user list")[1].split() == ["Pat", "supervisor"]
    assert (toneout("user signout pat")[0], toneout("user remove pat")[0], toneout("user remove pat")[0]) == (0, 0, 1)


def test_https_marks_the_cookie_secure(tmp_path, serve):
    authority, context = trustme.CA(), ssl.create_default_context()
    authority.configure_trust(context)
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "tls.pem")
    served = serve(listen=Listen(port=0, certificate=tmp_path / "tls.pem"))
    response = httpx.post(f"{served.url}/api/session", json={"token": served.token()}, verify=context, trust_env=False)
    assert (served.url[:6], "Secure" in response.headers["set-cookie"]) == ("https:", True)
    assert "strict-transport-security" in response.headers


def test_what_stops_a_start_is_named(tmp_path, serve):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(ToneoutError, match="already in use"):
        serve(listen=Listen(port=taken.getsockname()[1]))
    with pytest.raises(ToneoutError, match=r"missing\.pem"):
        serve(listen=Listen(port=0, certificate=tmp_path / "missing.pem"))
    with pytest.raises(ToneoutError, match=r"--url cad1\.example\.org"):
        serve(listen=Listen(port=0, urls=("cad1.example.org",)))


def test_dispatching_goes_on_without_a_feature_that_cannot_start(tmp_path):
    faults = [ToneoutError("port 5005 is in use")]

    @asynccontextmanager
    async def run(node):
        if faults:
            raise faults.pop()
        yield

    extras = [SimpleNamespace(__name__="pager", run=run)]
    with serve_here("heartland", tmp_path, extras=extras) as served:
        served.command("out E5")
        assert [p["text"] for p in served.board()["prompts"]] == [
            "Toneout is running without pager: port 5005 is in use"
        ]
    with serve_here("heartland", tmp_path, extras=extras) as served:
        assert served.board()["prompts"] == []
