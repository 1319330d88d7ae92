"""`toneout move`"""

from typing import Annotated

import typer

from toneout.cli.options import DataOption


def register(app: typer.Typer) -> None:
    app.command()(move)


def move(
    data: DataOption,
    to: Annotated[str, typer.Option("--to", metavar="URL|FOLDER", help="An empty database, or a new folder.")],
) -> None:
    """Move a stopped center's journal to another store, such as from SQLite to PostgreSQL."""
    from toneout.cli.counting import counting
    from toneout.store import transfer

    with counting("Moving") as progress:
        verified = transfer.move(data, to, progress)
    typer.echo(f"Moved and verified: {verified}")
    typer.echo("Give the new store as --data from now on. The old one can still be read, but not served.")
