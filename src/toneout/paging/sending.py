"""One try at one page, by Apprise or as a signed webhook. Calls block.

An address is itself a secret, and libraries quote it, so a failure is always told in this module's own words.
"""

import base64
import functools
import hmac
import logging
import os
import re
import ssl
from datetime import UTC, datetime
from typing import TYPE_CHECKING

import httpx
import msgspec

from toneout import __version__
from toneout.center.settings import Settings
from toneout.center.settings.paging import Target
from toneout.errors import ToneoutError
from toneout.paging.page import Page, body, title

if TYPE_CHECKING:
    from apprise import Apprise

WEBHOOK_SECONDS = 10.0
_SHORTEST_SECRET = 16
_VARIABLE = re.compile(r"\$\{([A-Za-z_][A-Za-z0-9_]*)\}")
_MENTION = re.compile(r"(?<!\w)@(?=\S)|@(?=everyone|here)|<(?=[!#])")  # what chat services act on even in plain text
_NOWHERE = logging.NullHandler()
_OF_THIS_PAGE = (400, 413, 422)


class NotSentError(ToneoutError):
    """Safe to show. With `refused`, the receiver is up and objects to this page, so it may take another."""

    def __init__(self, reason: str, refused: bool = False) -> None:
        super().__init__(reason)
        self.refused = refused


def fault_of(target: Target) -> str:
    """Why nothing can be sent to it, or empty. Nothing is sent to find out."""
    try:
        _service(target) if target.url else (_address(target), _key(target))
    except NotSentError as error:
        return str(error)
    return ""


def send(target: Target, page: Page, settings: Settings, now: float) -> None:
    """Raises NotSentError."""
    _quiet_the_libraries()
    page = page if target.details else msgspec.structs.replace(page, details=())
    delay = now - page.at if now - page.at > settings.paging.late_seconds else 0
    heading, text = title(page, delay), body(page, delay, settings.name, settings.timezone)
    if target.url:
        _notify(target, heading, text)
        return
    payload = {
        "id": page.id,
        "type": page.kind,
        "timestamp": datetime.fromtimestamp(page.at, UTC),
        "late": bool(delay),
        "center": settings.name,
        "units": page.units,
        "title": heading,
        "text": text,
        "incident": page.call,
        "was": page.was,
        "details": page.details,
    }
    _post(target, page.id, msgspec.json.encode(payload), now)


def _post(target: Target, page_id: str, content: bytes, now: float) -> None:
    """Signed as the Standard Webhooks specification says. A redirect fails, and the answer's body is not read."""
    signature = hmac.digest(_key(target), f"{page_id}.{int(now)}.".encode() + content, "sha256")
    headers = {
        "Content-Type": "application/json",
        "User-Agent": f"Toneout/{__version__}",
        "Webhook-Id": page_id,
        "Webhook-Timestamp": str(int(now)),
        "Webhook-Signature": f"v1,{base64.b64encode(signature).decode()}",
    }
    try:
        with httpx.stream(
            "POST", _address(target), content=content, headers=headers, timeout=WEBHOOK_SECONDS, verify=_trust()
        ) as response:
            if not response.is_success:
                raise _answered(response.status_code)
    except httpx.TimeoutException:
        raise NotSentError("no answer in time") from None
    except httpx.HTTPError as error:
        untrusted = "CERTIFICATE_VERIFY_FAILED" in str(error)
        raise NotSentError("its certificate is not trusted" if untrusted else "no connection") from None


def _notify(target: Target, heading: str, text: str) -> None:
    with _service(target).notify(_MENTION.sub(r"\g<0> ", text), heading, body_format="text") as result:
        if result:
            return
        said = " ".join(entry.message for entry in result.logs())
    if status := re.search(r"\berror=([1-5][0-9][0-9])\b", said):
        raise _answered(int(status[1]))
    raise NotSentError("no connection" if "connection error" in said.casefold() else "the service did not take it")


def _answered(status: int) -> NotSentError:
    return NotSentError(f"it answered HTTP {status}", refused=status in _OF_THIS_PAGE)


def _service(target: Target) -> "Apprise":
    import apprise  # its hundreds of modules are loaded only by a center that uses it

    _quiet_the_libraries()
    # With no time limit of its own, Apprise sends from the calling thread and not from a pool that all targets share.
    asset = apprise.AppriseAsset(
        app_id="Toneout", app_desc="Toneout", async_mode=False, interpret_emojis=False, service_timeout=0
    )
    url = _filled(target.url, "url")
    try:
        plugin = apprise.Apprise.instantiate(url, asset=asset)
    except Exception:  # each service parses its own URLs
        plugin = None
    if plugin is None:
        hint = "; for a plain HTTP receiver use a webhook" if url.lower().startswith("http") else ""
        raise NotSentError(f"Apprise cannot use its url: the service is unknown, or a part is wrong or missing{hint}")
    plugin.optional, plugin.retry = False, 0  # the one would hide a failure, and the other delay the news of it
    service = apprise.Apprise(asset=asset)
    service.add(plugin)
    return service


def _address(target: Target) -> httpx.URL:
    try:
        url = httpx.URL(_filled(target.webhook, "webhook"))
        if url.scheme in ("http", "https") and url.host and "%" not in url.host and 0 < (url.port or 1) < 65536:
            return url
    except (httpx.InvalidURL, ValueError):
        pass
    raise NotSentError("its webhook is not an http:// or https:// address")


def _key(target: Target) -> bytes:
    secret = _filled(target.secret, "secret")
    key = secret.encode(errors="surrogateescape")
    if secret.startswith("whsec_"):
        try:
            key = base64.b64decode(secret.removeprefix("whsec_").rstrip("=") + "==")
        except ValueError:
            raise NotSentError("its secret begins with whsec_, but the rest is not base64") from None
    if len(key) < _SHORTEST_SECRET:
        raise NotSentError(f"its secret is shorter than {_SHORTEST_SECRET} bytes")
    return key


def _filled(text: str, setting: str) -> str:
    def value(found: re.Match[str]) -> str:
        if not (given := os.environ.get(found[1], "").strip()):
            raise NotSentError(f"its {setting} needs the environment variable {found[1]}, which is not set")
        return given

    if "${" in _VARIABLE.sub("", text) or re.fullmatch(r"\$[A-Z_]+", text):
        raise NotSentError(f"in its {setting}, write an environment variable as ${{NAME}}")
    return _VARIABLE.sub(value, text.strip())


@functools.cache
def _trust() -> ssl.SSLContext:
    return httpx.create_ssl_context()


def _quiet_the_libraries() -> None:
    for name in ("apprise", "urllib3", "requests_oauthlib", "oauthlib", "httpx", "httpcore"):
        logger = logging.getLogger(name)
        logger.propagate = False
        logger.addHandler(_NOWHERE)
