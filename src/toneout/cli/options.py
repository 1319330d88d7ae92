"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

CenterOption = Annotated[Path, typer.Option("--center", metavar="DIR", help="The center's folder.")]
DataOption = Annotated[
    str, typer.Option("--data", metavar="FOLDER|URL", help="Where the journal is: a folder, or a postgresql:// URL.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
