"""[map]: the map files and their fields."""

from typing import Annotated, Literal

from msgspec import Meta, field

from toneout.center.settings.section import Section

RoadClass = Literal["freeway", "ramp", "major", "minor", "local", "service", "path"]


class Source(Section, frozen=True):
    """A file that needs more than its name to be read."""

    file: str
    layer: str = ""
    crs: str = ""  # "EPSG:2227", where the file does not say or says wrong
    fields: dict[str, str | tuple[str, ...]] = field(default_factory=dict)  # our name: its field, or several to join


Sources = str | Source | tuple[str | Source, ...]


class MapSettings(Section, frozen=True):
    streets: Sources = ()
    addresses: Sources = ()
    hydrants: Sources = ()
    places: Sources = ()
    mileposts: Sources = ()
    zones: Sources = ()  # by default zones.geojson, if it is there
    turns: str = ""  # a table of banned turns
    road_classes: dict[str, RoadClass] = field(default_factory=dict)  # the streets file's value: what it means
    coverage_seconds: Annotated[float, Meta(ge=30, le=1800)] = 240  # the travel time that counts as covered


def each_source(sources: Sources) -> list[Source]:
    listed = sources if isinstance(sources, tuple) else (sources,)
    return [Source(file=source) if isinstance(source, str) else source for source in listed if source]
