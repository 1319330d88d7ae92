"""What OpenStreetMap's tags mean to an emergency vehicle."""

from collections.abc import Mapping
from typing import Literal

from toneout.center.model import Place, Point
from toneout.geo.model import Segment
from toneout.geo.read import classes
from toneout.geo.read.fields import aliases_in

Tags = Mapping[str, str]
_OTHER_NAMES = (
    "ref",
    "alt_name",
    "name_1",
    "name_2",
    "old_name",
    "official_name",
    "loc_name",
    "short_name",
    "bridge:name",
)
_PLACE_KEYS = (
    "amenity",
    "healthcare",
    "shop",
    "tourism",
    "leisure",
    "office",
    "aeroway",
    "historic",
    "building",
    "landuse",
)
_IMPASSABLE = ("block", "jersey_barrier", "wall", "debris", "bollard")
_ALLOWED = ("yes", "designated", "permissive")


def street(tags: Tags) -> Segment | None:
    """A segment without its shape. Paths are kept only by name, as places that a caller may give."""
    highway, (name, _, more_names) = tags.get("highway", ""), tags.get("name", "").partition(";")
    road_class = classes.ROAD_CLASSES.get(highway.replace("_", ""))
    if road_class is None or tags.get("area") == "yes":
        return None
    for_us = tags.get("emergency") in _ALLOWED or tags.get("service") == "emergency_access"
    access = next((tags[key] for key in ("motor_vehicle", "vehicle", "access") if key in tags), "")
    drivable = for_us or (road_class != "path" and (access != "no" or highway == "busway"))
    if not drivable and not name:
        return None
    if drivable and (road_class == "path" or access == "private"):
        road_class = "service"
    aliases = aliases_in(more_names, *(tags.get(key, "") for key in _OTHER_NAMES))
    speed = classes.miles_an_hour(tags.get("maxspeed", ""), metric=True)
    return Segment(name, (), 0, 0, aliases, road_class=road_class, drivable=drivable, oneway=_oneway(tags), speed=speed)


def _oneway(tags: Tags) -> Literal[-1, 0, 1]:
    implied = tags.get("highway") == "motorway" or tags.get("junction") in ("roundabout", "circular")
    return classes.oneway(tags.get("oneway:emergency") or tags.get("oneway") or ("yes" if implied else "no"))


def blocks_the_way(tags: Tags) -> bool:
    """Crews carry keys to gates and to bollards that come out."""
    movable = tags.get("bollard", "fixed") != "fixed" or tags.get("emergency") in _ALLOWED
    return tags.get("barrier") in _IMPASSABLE and not movable


def place_kind(tags: Tags) -> str | None:
    """None for a thing that is no place to send a unit to."""
    kind = next((tags[key] for key in _PLACE_KEYS if key in tags), None)
    if tags.get("railway") in ("station", "halt"):
        kind = "station"
    if kind == "fire_station":
        return kind
    if kind == "hospital" and (
        "hospital" not in (tags.get("amenity"), tags.get("healthcare")) or tags.get("emergency") == "no"
    ):
        kind = "building"  # a wing, or a hospital that takes no ambulances
    return ("building" if kind == "yes" else kind) if "name" in tags else None


def places(tags: Tags, point: Point) -> list[Place]:
    """One for each of its names."""
    kind = place_kind(tags)
    if kind is None:
        return []
    number, road = tags.get("addr:housenumber"), tags.get("addr:street")
    address = f"{number} {road}" if number and road else ""
    name = tags.get("name") or f"Fire Station {tags.get('ref', '')}".strip()
    others = [other for key in ("alt_name", "short_name") for other in aliases_in(tags.get(key, "")) if other != name]
    return [
        Place(name=name, address=address, point=point, kind=kind),
        *(Place(name=other, address=address, point=point) for other in others),
    ]


def restriction(tags: Tags) -> str:
    """`no`, `only`, or nothing for one that does not bind a fire engine at all hours."""
    if not tags.get("type", "").startswith("restriction") or "emergency" in tags.get("except", ""):
        return ""
    value = next((tags[key] for key in ("restriction", "restriction:motorcar", "restriction:hgv") if key in tags), "")
    kind = value.partition("_")[0]
    return kind if kind in ("no", "only") and not value.endswith("_on_red") and "hour_on" not in tags else ""
