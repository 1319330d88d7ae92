"""NERIS's API, through its official client. Calls block."""

import ipaddress
import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import requests
from neris_api_client import Config, GrantType, NerisApiClient

from toneout.center.settings.records import NerisSettings
from toneout.core.grammar import tidy
from toneout.errors import ToneoutError

SECRET = "NERIS_CLIENT_SECRET"
TIMEOUT = 15  # seconds


class AwayError(ToneoutError):
    """Nothing can be submitted just now."""


class RejectedError(ToneoutError):
    """NERIS will not take this incident."""


def _on_this_machine(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _secret() -> str:
    """Never from center.toml, which is copied about and shown in the editor."""
    secret, name = os.environ.get(SECRET, ""), os.environ.get(f"{SECRET}_FILE")
    try:
        secret = secret or (Path(name).read_text(encoding="utf-8-sig") if name else "")
    except (OSError, UnicodeError) as error:
        raise AwayError(f"{SECRET}_FILE names {name}, which cannot be read as text") from error
    if not secret.strip():
        raise AwayError(f"neither {SECRET} nor {SECRET}_FILE gives a secret")
    return secret.strip()


class _Session(requests.Session):
    """The client's own has no timeout, is shared by all clients, prints its errors, and may prompt on the terminal."""

    def __init__(self) -> None:
        super().__init__()
        self.secrets: list[str] = []

    def send(self, request: requests.PreparedRequest, **options: Any) -> requests.Response:
        try:
            response = super().send(request, **options | {"timeout": TIMEOUT, "allow_redirects": False})
        except requests.RequestException as error:
            raise AwayError(f"NERIS cannot be reached ({type(error).__name__})") from None
        status = response.status_code
        if request.path_url.endswith("/token") and status != 200:
            raise AwayError(f"NERIS did not accept the sign-in (HTTP {status})")
        if status in (400, 403, 404, 409, 413, 422):
            said = response.text
            for secret in filter(
                None, (*self.secrets, str(request.headers.get("Authorization", "")).partition(" ")[2])
            ):
                said = said.replace(secret, "…")
            raise RejectedError(f"NERIS refused it (HTTP {status}): {tidy(said)[:300]}")
        if not 200 <= status < 300:
            raise AwayError(f"NERIS answered HTTP {status}")
        return response


class Sender:
    """Raises AwayError and RejectedError, whose words never hold a secret."""

    def __init__(self, settings: NerisSettings) -> None:
        try:
            url = urlsplit(settings.url)
        except ValueError:
            raise AwayError("[neris] url is not a URL") from None
        local = _on_this_machine(url.hostname or "")
        if url.scheme != "https" and not (url.scheme == "http" and local):
            raise AwayError("[neris] url must begin with https://")
        if not settings.client_id:
            raise AwayError("[neris] client_id is not set")
        secret = _secret()
        # Every value is given, so that the client's own environment variables can neither redirect it nor make it
        # print its tokens.
        self._client = NerisApiClient(
            Config(
                base_url=settings.url.rstrip("/"),
                grant_type=GrantType.CLIENT_CREDENTIALS,
                client_id=settings.client_id,
                client_secret=secret,
                debug=False,
                validate=False,
            )
        )
        self._session = _Session()
        self._session.headers["User-Agent"] = self._client.config.user_agent
        self._session.trust_env = not local
        self._session.secrets = [secret, self._client.client_creds]
        self._client._session = self._session

    def close(self) -> None:
        self._session.close()

    def has(self, neris_id: str) -> bool:
        department, number, _ = neris_id.split("|")
        cursor = None
        try:
            while True:  # a department's older CAD may have used the same number
                page = self._client.list_incidents(
                    neris_id_entity=department, dispatch_incident_number=number, cursor=cursor
                )
                if any(each["neris_id"] == neris_id for each in page["incidents"]):
                    return True
                if not page["incidents"] or page.get("next_cursor") in (None, "", cursor):
                    return False
                cursor = page["next_cursor"]
        except (KeyError, TypeError, ValueError, requests.RequestException):
            raise AwayError("the answer was not NERIS's") from None

    def create(self, department: str, payload: dict[str, object]) -> str:
        """Gives its NERIS id."""
        try:
            return str(self._client.create_incident(department, payload)["neris_id"])
        except (KeyError, TypeError, ValueError, requests.RequestException):
            raise AwayError("the answer was not NERIS's") from None
