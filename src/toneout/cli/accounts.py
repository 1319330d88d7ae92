"""What `toneout user` and `toneout token` share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from toneout.errors import ToneoutError

if TYPE_CHECKING:
    from toneout.server.accounts import Accounts, Caller

RoleName = Literal["dispatcher", "supervisor", "unit", "station"]
ROLE = typer.Option("--role", case_sensitive=False, help="What it may see and do.")
UnitOption = Annotated[str, typer.Option("--unit", metavar="U", help="The unit, for the role unit.")]
StationOption = Annotated[str, typer.Option("--station", metavar="S", help="The station, for the role station.")]


@contextmanager
def open_accounts(data: str, *, create: bool = False) -> Iterator["Accounts"]:
    from toneout.server.accounts import Accounts
    from toneout.store import open_store

    with open_store(data, create=create) as store:
        if moved := store.database.meta("moved"):  # a sign-in revoked here would go on working there
            raise ToneoutError(f"the journal in {store.database.name} was moved to {moved}, with its accounts")
        yield Accounts(store.shelf)


def role_of(caller: "Caller") -> str:
    return f"{caller.role} {caller.unit or caller.station}".strip()
