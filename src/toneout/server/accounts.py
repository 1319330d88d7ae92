"""Accounts, tokens and sessions on the shelf. Only hashes are stored. Every call blocks."""

import hashlib
import secrets
import time
import unicodedata
from functools import cache
from typing import Literal

import msgspec
from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from msgspec import Struct, structs

from toneout.core.inputs import Actor
from toneout.errors import ToneoutError
from toneout.ports import Shelf

Role = Literal["dispatcher", "supervisor", "unit", "station"]

NAME_LIMIT = 64
PASSWORD_LENGTHS = range(8, 257)
DAY = 86_400

_hasher = PasswordHasher(time_cost=2, memory_cost=19_456, parallelism=1)


class Caller(Struct, frozen=True, kw_only=True):
    """Who is asking. `unit` and `station` are set for those roles alone."""

    role: Role
    name: str
    unit: str = ""
    station: str = ""

    @property
    def dispatching(self) -> bool:
        return self.role in ("dispatcher", "supervisor")

    @property
    def actor(self) -> Actor:
        return Actor(role=self.role, name=self.name, unit=self.unit)


class Account(Struct, frozen=True, kw_only=True):
    caller: Caller
    password_hash: str


class Grant(Struct, frozen=True, kw_only=True):
    """A token, or a browser's session. It is stored under the digest of its secret."""

    caller: Caller
    created: float
    parent: str = ""  # a session's: `account:NAME` or `token:DIGEST`
    expires: float | None = None

    def live(self, now: float) -> bool:
        return self.expires is None or now < self.expires


def digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def token_id(token_digest: str) -> str:
    """What a token is called in lists."""
    return token_digest[:10]


def session_token(cookie: str) -> str:
    """The bearer token that a session shows to other nodes, which its cookie does not reach."""
    return digest(f"bearer {cookie}")


def idle_limit(caller: Caller) -> float:
    """How long a session outlives its last open page. A cab or station screen may be off for weeks."""
    return DAY if caller.dispatching else 90 * DAY


def account_key(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip().casefold()


def make_caller(role: Role, name: str, unit: str = "", station: str = "") -> Caller:
    name, unit, station = name.strip(), unit.strip(), station.strip()
    for needed, value in (("unit", unit), ("station", station)):
        if role == needed and not value:
            raise ToneoutError(f"the role {needed} needs --{needed}")
        if role != needed and value:
            raise ToneoutError(f"--{needed} goes only with the role {needed}")
    name = name or unit or (f"Station {station}" if station else role)
    if any(len(text) > NAME_LIMIT or not text.isprintable() for text in (name, unit, station)):
        raise ToneoutError(f"a name is at most {NAME_LIMIT} printable characters")
    return Caller(role=role, name=name, unit=unit, station=station)


@cache
def _decoy() -> str:
    return _hasher.hash(secrets.token_hex())


def _normal(password: str) -> bytes:
    return unicodedata.normalize("NFKC", password).encode(errors="replace")


class Accounts:
    def __init__(self, shelf: Shelf) -> None:
        self._shelf = shelf

    def version(self) -> bytes | None:
        """Changes with every grant given or taken, so that running nodes see what another process did."""
        return self._shelf.get("access", "version")

    def _changed(self) -> None:
        self._shelf.put("access", "version", secrets.token_bytes(8))

    def accounts(self) -> dict[str, Account]:
        return {key: msgspec.json.decode(raw, type=Account) for key, raw in self._shelf.items("accounts").items()}

    def account(self, name: str) -> Account | None:
        raw = self._shelf.get("accounts", account_key(name)) if name.isprintable() else None
        return None if raw is None else msgspec.json.decode(raw, type=Account)

    def existing(self, name: str) -> Account:
        if (account := self.account(name)) is None:
            raise ToneoutError(f"there is no account named {name!r}")
        return account

    def save(self, caller: Caller, password: str) -> None:
        """Make an account or give it a new password, which ends its sessions."""
        if len(password) not in PASSWORD_LENGTHS:
            raise ToneoutError(f"a password has {PASSWORD_LENGTHS[0]} to {PASSWORD_LENGTHS[-1]} characters")
        account = Account(caller=caller, password_hash=_hasher.hash(_normal(password)))
        self._shelf.put("accounts", account_key(caller.name), msgspec.json.encode(account))
        self.sign_out(caller.name)

    def remove(self, name: str) -> None:
        self.existing(name)
        self._shelf.delete("accounts", account_key(name))
        self.sign_out(name)

    def sign_out(self, name: str) -> None:
        self._end_sessions(f"account:{account_key(name)}")

    def check_password(self, name: str, password: str) -> Caller | None:
        """Takes as long for an unknown name as for a wrong password."""
        account = self.account(name)
        try:
            _hasher.verify(account.password_hash if account else _decoy(), _normal(password))
        except VerificationError:
            return None
        return account.caller if account else None

    def grants(self) -> dict[str, Grant]:
        return {key: msgspec.json.decode(raw, type=Grant) for key, raw in self._shelf.items("grants").items()}

    def grant(self, key: str) -> Grant | None:
        raw = self._shelf.get("grants", key)
        return None if raw is None else msgspec.json.decode(raw, type=Grant)

    def _put(self, key: str, grant: Grant) -> None:
        self._shelf.put("grants", key, msgspec.json.encode(grant))
        self._changed()

    def issue_token(self, caller: Caller) -> str:
        token = f"tnt_{secrets.token_urlsafe(32)}"
        self._put(digest(token), Grant(caller=caller, created=time.time()))
        return token

    def open_session(self, caller: Caller, parent: str) -> str:
        """Returns the cookie's value."""
        cookie, now = secrets.token_urlsafe(32), time.time()
        grant = Grant(caller=caller, created=now, parent=parent, expires=now + idle_limit(caller))
        self._put(digest(session_token(cookie)), grant)
        return cookie

    def renew(self, key: str) -> None:
        now = time.time()
        for other, grant in self.grants().items():
            if not grant.live(now):
                self._shelf.delete("grants", other)
            elif other == key:
                self._put(key, structs.replace(grant, expires=now + idle_limit(grant.caller)))

    def revoke(self, key: str) -> None:
        self._shelf.delete("grants", key)
        self._end_sessions(f"token:{key}")

    def _end_sessions(self, parent: str) -> None:
        for key, grant in self.grants().items():
            if grant.parent == parent:
                self._shelf.delete("grants", key)
        self._changed()
