"""`toneout restore`"""

from pathlib import Path
from typing import Annotated

import typer

from toneout.cli.options import DataOption


def register(app: typer.Typer) -> None:
    app.command()(restore)


def restore(file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup.")], data: DataOption) -> None:
    """Restore a backup into a new folder or an empty database."""
    from toneout.cli.counting import counting
    from toneout.store import transfer

    with counting("Restoring") as progress:
        verified = transfer.restore(file, data, progress)
    typer.echo(f"Restored and verified: {verified}")
