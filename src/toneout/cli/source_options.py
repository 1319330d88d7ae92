"""Options that say how to read a map file."""

from typing import Annotated

import typer

LayerOption = Annotated[str, typer.Option("--layer", metavar="NAME", help="The layer, in a file that has several.")]
CrsOption = Annotated[str, typer.Option("--crs", metavar="EPSG:N", help="The projection, if the file does not say.")]
FieldOption = Annotated[
    list[str] | None,
    typer.Option("--field", metavar="NAME=FIELD", help="A field that is not recognized, as name=FULL_ST. Repeatable."),
]
