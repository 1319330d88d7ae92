"""`toneout user`"""

import sys
from typing import Annotated

import typer

from toneout.cli.accounts import ROLE, RoleName, StationOption, UnitOption, open_accounts, role_of
from toneout.cli.options import DataOption
from toneout.errors import ToneoutError

Name = Annotated[str, typer.Argument(help="The name to sign in with, in any letter case.")]


def register(app: typer.Typer) -> None:
    users = typer.Typer(no_args_is_help=True, help="Manage the accounts of people, MDCs and station screens.")
    for name, command in (
        ("add", add),
        ("password", password),
        ("signout", signout),
        ("remove", remove),
        ("list", show),
    ):
        users.command(name)(command)
    app.add_typer(users, name="user")


def _new_password() -> str:
    """Never an argument, which other users of the machine could read."""
    if sys.stdin.isatty():
        return str(typer.prompt("Password", hide_input=True, confirmation_prompt=True))
    return sys.stdin.readline(1024).removeprefix("\ufeff").rstrip("\r\n")


def add(
    name: Name, data: DataOption, role: Annotated[RoleName, ROLE], unit: UnitOption = "", station: StationOption = ""
) -> None:
    """Make an account. The password is asked for, or read from standard input."""
    from toneout.server.accounts import make_caller

    caller = make_caller(role, name, unit, station)
    with open_accounts(data, create=True) as accounts:
        if accounts.account(caller.name):
            raise ToneoutError(f"there is already an account named {caller.name!r}")
        accounts.save(caller, _new_password())
    typer.echo(f"Added {caller.name} ({role_of(caller)}).")


def password(name: Name, data: DataOption) -> None:
    """Set a new password, and sign the account out everywhere."""
    with open_accounts(data) as accounts:
        accounts.save(accounts.existing(name).caller, _new_password())
    typer.echo(f"Changed the password of {name}.")


def signout(name: Name, data: DataOption) -> None:
    """Sign an account out everywhere."""
    with open_accounts(data) as accounts:
        accounts.sign_out(accounts.existing(name).caller.name)
    typer.echo(f"Signed {name} out.")


def remove(name: Name, data: DataOption) -> None:
    """Remove an account. Its screens are signed out on every node."""
    with open_accounts(data) as accounts:
        accounts.remove(name)
    typer.echo(f"Removed {name}.")


def show(data: DataOption) -> None:
    """List the accounts."""
    with open_accounts(data) as accounts:
        for _, account in sorted(accounts.accounts().items()):
            typer.echo(f"{account.caller.name:<24}  {role_of(account.caller)}")
