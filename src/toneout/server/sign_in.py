"""Checking passwords at a rate that stops guessing, yet lets no stranger lock a dispatcher out."""

import asyncio
import hmac
import math
from collections.abc import Hashable

from fastapi import HTTPException

from toneout.server.accounts import Account, Accounts, Caller, account_key
from toneout.server.limits import Buckets

STRANGERS_WAITING = 20


def device_mark(account: Account) -> str:
    """A cookie that says "this browser has signed in as this account". A new password voids it."""
    name = account_key(account.caller.name).encode()
    return f"{name.hex()}.{hmac.new(account.password_hash.encode(), name, 'sha256').hexdigest()}"


class Doorkeeper:
    """Wrong guesses count against where they came from, never against the account.

    A browser that has signed in before is counted apart from its address, so even a stranger behind the same proxy
    cannot use up its tries; and it does not wait behind strangers for the password to be hashed.
    """

    def __init__(self, accounts: Accounts) -> None:
        self._accounts = accounts
        self._for_one_name = Buckets(burst=5, per_second=1 / 10)
        self._for_all_names = Buckets(burst=30, per_second=1 / 2)
        self._turns = {True: asyncio.Lock(), False: asyncio.Lock()}
        self._strangers = 0

    async def admit(self, name: str, password: str, address: str, mark: str) -> Caller | None:
        device = await asyncio.to_thread(self._device, mark) if mark else None
        source: Hashable = ("device", device) if device else ("address", address)
        wait = self._for_one_name.take((source, account_key(name))) or self._for_all_names.take(source)
        if wait or (not device and self._strangers >= STRANGERS_WAITING):
            seconds = math.ceil(wait or 1)
            raise HTTPException(429, f"Too many tries. Try again in {seconds} s.", {"Retry-After": str(seconds)})
        self._strangers += not device
        try:
            async with self._turns[bool(device)]:
                caller = await asyncio.to_thread(self._accounts.check_password, name, password)
        finally:
            self._strangers -= not device
        if caller:
            self._for_one_name.give_back((source, account_key(name)))
            self._for_all_names.give_back(source)
        return caller

    def _device(self, mark: str) -> str | None:
        try:
            name = bytes.fromhex(mark.partition(".")[0]).decode()
        except ValueError:
            return None
        account = self._accounts.account(name)
        return name if account and hmac.compare_digest(device_mark(account).encode(), mark.encode()) else None
