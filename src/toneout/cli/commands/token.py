"""`toneout token`"""

from datetime import UTC, datetime
from typing import Annotated

import typer

from toneout.cli.accounts import ROLE, RoleName, StationOption, UnitOption, open_accounts, role_of
from toneout.cli.options import DataOption
from toneout.errors import ToneoutError


def register(app: typer.Typer) -> None:
    tokens = typer.Typer(invoke_without_command=True, subcommand_metavar="[list|revoke]")
    tokens.callback()(issue)
    tokens.command("list")(show)
    tokens.command()(revoke)
    app.add_typer(tokens, name="token")


def issue(
    context: typer.Context,
    data: DataOption = "",
    role: Annotated[RoleName | None, ROLE] = None,
    unit: UnitOption = "",
    station: StationOption = "",
    name: Annotated[str, typer.Option(help="What the journal calls its holder.")] = "",
) -> None:
    """Print a new bearer token, for a program. It is shown only this once."""
    from toneout.server.accounts import make_caller

    if context.invoked_subcommand:
        return
    if not data or role is None:
        context.fail(f"Missing option '{'--role' if data else '--data'}'.")
    caller = make_caller(role, name, unit, station)
    with open_accounts(data, create=True) as accounts:
        typer.echo(accounts.issue_token(caller))


def show(data: DataOption) -> None:
    """List the tokens: id, when made, role and name."""
    from toneout.server.accounts import token_id

    with open_accounts(data) as accounts:
        for key, grant in sorted(accounts.grants().items(), key=lambda item: item[1].created):
            if not grant.parent:
                made = datetime.fromtimestamp(grant.created, UTC).astimezone()
                typer.echo(f"{token_id(key)}  {made:%Y-%m-%d %H:%M}  {role_of(grant.caller):<14}  {grant.caller.name}")


def revoke(token: Annotated[str, typer.Argument(help="The token, or its id from `list`.")], data: DataOption) -> None:
    """Revoke a token. Its live feeds end on every node."""
    from toneout.server.accounts import digest, token_id

    with open_accounts(data) as accounts:
        for key, grant in accounts.grants().items():
            if key == digest(token) or token_id(key) == token:
                accounts.revoke(key)
                typer.echo(f"Revoked {token_id(key)} ({grant.caller.name}).")
                return
    raise ToneoutError("there is no such token; `toneout token list` shows their ids")
