"""`toneout init`."""

import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from toneout.cli.source_options import CrsOption, FieldOption, LayerOption

if TYPE_CHECKING:
    from toneout.core.world import World


def register(app: typer.Typer) -> None:
    app.command()(init)


def _file(description: str) -> Any:
    return typer.Option(metavar="FILE", help=description)


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")],
    streets: Annotated[
        Path,
        typer.Option(
            "--map",
            metavar="FILE",
            help="An OpenStreetMap extract, or centerlines as GeoJSON, shapefile (zipped too) or GeoPackage.",
        ),
    ],
    stations: Annotated[Path | None, _file("Fire stations.")] = None,
    addresses: Annotated[Path | None, _file("Address points.")] = None,
    hydrants: Annotated[Path | None, _file("Hydrants.")] = None,
    zones: Annotated[Path | None, _file("Response zones.")] = None,
    name: Annotated[str, typer.Option(help="The center's name; by default the folder's.")] = "",
    timezone: Annotated[str, typer.Option(help="Such as America/Chicago; by default guessed from the map.")] = "",
    layer: LayerOption = "",
    crs: CrsOption = "",
    field: FieldOption = None,
) -> None:
    """Make a center that dispatches at once from a map file. --layer, --crs and --field are for the --map file."""
    from toneout.center.settings.map import Source
    from toneout.cli.progress import steps
    from toneout.founding.agency_files import MapKind, parse_fields
    from toneout.founding.found import found_center

    others: dict[MapKind, Path | None] = {"addresses": addresses, "hydrants": hydrants, "zones": zones}
    files: dict[MapKind, Source] = {"streets": Source(str(streets), layer, crs, parse_fields(field or ()))}
    files.update({kind: Source(str(path)) for kind, path in others.items() if path})
    own_stations = Source(str(stations)) if stations else None
    with steps() as progress:
        world = found_center(folder, files, own_stations, name=name, timezone=timezone, progress=progress)
    typer.echo(_summary(world, folder))


def _summary(world: "World", folder: Path) -> str:
    from toneout.founding.check_map import without_numbers
    from toneout.founding.starters import first_call
    from toneout.opening import street_atlas

    center, atlas = world.center, street_atlas(world)
    built, quoted = atlas.built, shlex.quote(str(folder))
    network, ranged = built.roads.network, built.gazetteer.segments_with_ranges()
    counts = {
        "street segments": len(network.meters),
        "of them with house numbers": ranged,
        "of them one-way": int((network.forward != network.backward).sum()),
        "address points": built.addresses,
        "places": len(built.places),
        "hospitals": len(center.places),
        "hydrants": len(built.hydrants),
        "zones": len(built.outlines),
        "stations": len(center.stations),
        "starter units": len(center.units),
        "starter run cards": len(center.run_cards),
    }
    return "\n".join(
        [
            f"Made {center.settings.name} in {folder}, with its own copy of the map in {folder / 'map'}.",
            *(f"{count:>10,} {what}" for what, count in counts.items()),
            *(f"Warning: {warning}." for warning in without_numbers(atlas)),
            f"Its time zone is {center.settings.timezone} and its area is {center.settings.area}: see center.toml.",
            "Rows marked STARTER are made up. Replace them with your own before real calls. Next:",
            f"  toneout add addresses FILE --center {quoted}    (or stations, hydrants, zones)",
            f"  toneout check --center {quoted}",
            f"  toneout serve --center {quoted} --data {shlex.quote(f'{folder}-data')}",
            f"and try: {first_call(world)}",
        ]
    )
