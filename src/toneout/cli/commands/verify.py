"""`toneout verify`"""

import re
from pathlib import Path
from typing import Annotated

import typer

from toneout.errors import ToneoutError

DATA_HELP = "A journal's folder, a postgresql:// URL, or a backup file."
HASH_HELP = "A last hash printed earlier. It proves that nothing up to then has been rewritten or cut off."


def register(app: typer.Typer) -> None:
    app.command()(verify)


def verify(
    data: Annotated[str, typer.Option("--data", metavar="FOLDER|URL|FILE", help=DATA_HELP)],
    known: Annotated[str | None, typer.Option("--hash", metavar="HASH", help=HASH_HELP)] = None,
) -> None:
    """Check that no entry of a journal was changed, lost or added, while the center runs."""
    from toneout.cli.counting import counting
    from toneout.store import is_postgres, open_store
    from toneout.store.transfer import open_backup
    from toneout.store.verify import verify as check

    if known is not None and not re.fullmatch(r"\s*[0-9A-Fa-f]{64}\s*", known):
        raise ToneoutError("--hash takes the 64 letters and digits that verify or backup printed")
    is_backup = not is_postgres(data) and Path(data).is_file()
    opening = open_backup(Path(data)) if is_backup else open_store(data, create=False)
    with opening as store, counting("Verifying") as progress:
        verified = check(store, bytes.fromhex(known) if known else None, progress)
    typer.echo(f"The journal is whole: {verified}")
