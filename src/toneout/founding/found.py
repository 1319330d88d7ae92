"""A working center from a map file."""

import shutil
import tempfile
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path

import msgspec
import tomlkit

from toneout.center.model import Point, Station
from toneout.center.settings.map import MapSettings, Source
from toneout.core.world import World
from toneout.errors import ToneoutError
from toneout.founding import starters
from toneout.founding.agency_files import MapKind, as_setting, copy_in, read_station_file
from toneout.founding.timezones import checked_timezone, guess_timezone
from toneout.geo.built import BuiltMap, Progress, built_map
from toneout.opening import open_world

_OPENING = "Made by `toneout init`. The units and run cards are starters: replace them with your own."


def found_center(
    folder: Path,
    files: Mapping[MapKind, Source],
    stations: Source | None = None,
    *,
    name: str = "",
    timezone: str = "",
    progress: Progress = lambda _: None,
) -> World:
    """The center is made aside and moved in whole, so that a failure leaves nothing behind."""
    if folder.exists() and (not folder.is_dir() or any(not path.name.startswith(".") for path in folder.iterdir())):
        raise ToneoutError(f"{folder} is not an empty folder. Name a new one, or use `toneout add` to add to a center.")
    _check_files(list(files.values()))
    timezone = timezone and checked_timezone(timezone)
    own_stations = read_station_file(stations, progress) if stations else []
    try:
        with tempfile.TemporaryDirectory(prefix="toneout-") as scratch:
            draft = Path(scratch)
            settings = {kind: as_setting(copy_in(source, draft)) for kind, source in files.items()}
            built = built_map(draft, msgspec.convert(settings, MapSettings), progress)
            progress("Writing the center")
            name = name or folder.resolve().name.replace("_", " ").replace("-", " ").title()
            timezone = timezone or guess_timezone(Point(built.roads.network.plane.lat, built.roads.network.plane.lon))
            (draft / "center.toml").write_text(
                _settings(
                    name, timezone, (built.town.title() if built.town.isupper() else built.town) or name, settings
                ),
                "utf-8",
            )
            _write_tables(draft, built, own_stations)
            open_world(draft, progress)
            folder.mkdir(parents=True, exist_ok=True)
            for path in sorted(draft.iterdir(), key=lambda path: path.name == "center.toml"):
                shutil.move(path, folder / path.name)
    except OSError as error:
        raise ToneoutError(f"{error.filename or folder}: {error.strerror or error}.") from error
    return open_world(folder)


def _check_files(sources: Sequence[Source]) -> None:
    paths = {Path(source.file).resolve() for source in sources}
    for path in paths:
        if not path.exists():
            raise ToneoutError(f"{path}: no such file.")
        if path.is_dir() and path.suffix.lower() != ".gdb":
            raise ToneoutError(f"{path} is a folder. Name the map file in it.")
    for name, count in Counter(path.name for path in paths).items():
        if count > 1:
            raise ToneoutError(f"Two of the files are named {name}. Rename one.")


def _settings(name: str, timezone: str, area: str, files: Mapping[MapKind, object]) -> str:
    document = tomlkit.document().add(tomlkit.comment(_OPENING))
    document.update(name=name, timezone=timezone, area=area)
    document["area"].comment("spoken at the start of a dispatch")
    document.update(channels={"dispatch": "Dispatch", "control": "Control 1"}, map=files)
    return tomlkit.dumps(document)


def _write_tables(folder: Path, built: BuiltMap, own_stations: list[Station]) -> None:
    real = own_stations or starters.mapped_stations(built.places)
    stations = real or starters.invented_stations(built.roads)
    note = "" if own_stations else starters.FROM_MAP if real else starters.MARK
    hospitals = [place for place in built.places if place.kind == "hospital"]
    tables = [starters.stations_table(stations, note), starters.hospitals_table(hospitals)]
    for table in (*tables, *starters.roster_tables(stations)):
        (folder / table.name).write_bytes(table.data)
