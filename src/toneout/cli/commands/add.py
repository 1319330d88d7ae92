"""`toneout add`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from toneout.cli.options import CenterOption
from toneout.cli.source_options import CrsOption, FieldOption, LayerOption

Kind = Literal["addresses", "stations", "hydrants", "zones", "places", "mileposts", "streets"]


def register(app: typer.Typer) -> None:
    app.command()(add)


def add(
    kind: Annotated[Kind, typer.Argument(help="What the file holds.")],
    file: Annotated[Path, typer.Argument(help="GeoJSON, shapefile (zipped too), GeoPackage, CSV or workbook.")],
    center: CenterOption,
    layer: LayerOption = "",
    crs: CrsOption = "",
    field: FieldOption = None,
) -> None:
    """Add an agency's file to a center. A newer file of the same name replaces the older."""
    from toneout.center.settings.map import Source
    from toneout.cli.progress import steps
    from toneout.founding.additions import add_map_file, add_stations
    from toneout.founding.agency_files import parse_fields

    source = Source(str(file), layer, crs, parse_fields(field or ()))
    with steps() as progress:
        if kind == "stations":
            lines = add_stations(center, source, progress)
        else:
            lines = add_map_file(center, kind, source, progress)
    typer.echo("\n".join(lines))
