"""`toneout backup`"""

from pathlib import Path
from typing import Annotated

import typer

from toneout.cli.options import DataOption


def register(app: typer.Typer) -> None:
    app.command()(backup)


def backup(file: Annotated[Path, typer.Argument(metavar="FILE", help="A new file.")], data: DataOption) -> None:
    """Copy the journal and the accounts into one verified file, while the center runs."""
    from toneout.cli.counting import counting
    from toneout.store import transfer

    with counting("Backing up") as progress:
        verified = transfer.backup(data, file, progress)
    typer.echo(f"Backed up to {file} and verified: {verified}")
