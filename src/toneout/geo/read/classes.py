"""What the values in a streets file mean: class of road, one-way and speed."""

import re
from typing import Literal

from toneout.center.tables import heading_key
from toneout.geo.model import RoadClass

_VALUES: dict[RoadClass, str] = {
    "freeway": "freeway motorway interstate limitedaccess s1100",
    "ramp": "ramp motorwaylink onramp offramp s1630",
    "major": "major primary primarylink trunk trunklink highway expressway arterial majorarterial principalarterial "
    "ushighway statehighway s1200",
    "minor": "minor secondary secondarylink tertiary tertiarylink collector minorarterial "
    "majorcollector minorcollector",
    "local": "local residential unclassified road street s1400",
    "service": "service servicedrive alley private driveway parkinglot vehiculartrail track livingstreet busway "
    "s1500 s1640 s1730 s1740 s1750 s1780",
    "path": "path trail walkway walkwaypedestriantrail pedestrian footway steps stairway bikepath bikepathortrail "
    "cycleway bridleway bridlepath s1710 s1720 s1820 s1830",
}
ROAD_CLASSES: dict[str, RoadClass] = {value: ours for ours, values in _VALUES.items() for value in values.split()}
# The CLASSCODE numbers of San Francisco's centerlines; numbers in other fields follow no one scheme.
CLASS_CODES: dict[str, RoadClass] = {
    "0": "service",
    "1": "freeway",
    "2": "major",
    "3": "major",
    "4": "minor",
    "5": "local",
    "6": "ramp",
}
_NOT_BUILT = ("paper", "proposed", "pseudo", "unbuilt")
_FORWARD = frozenset({"ft", "f", "y", "yes", "true", "1", "forward", "fromto", "with", "w"})
_BACKWARD = frozenset({"tf", "t", "-1", "reverse", "backward", "tofrom", "against", "a"})


def road_class(value: str) -> RoadClass:
    return ROAD_CLASSES.get(heading_key(value), "local")


def is_walkway(layer: str) -> bool:
    return "pedestri" in layer.lower()


def is_unbuilt(value: str) -> bool:
    return value.lower().startswith(_NOT_BUILT)


def oneway(value: str) -> Literal[-1, 0, 1]:
    word = value.lower() if value == "-1" else heading_key(value)
    return 1 if word in _FORWARD else -1 if word in _BACKWARD else 0


def miles_an_hour(value: str, *, metric: bool = False) -> float:
    """`metric` is for OpenStreetMap, where a bare number is kilometers an hour. 0 is unknown."""
    found = re.match(r"[0-9]{1,3}(\.[0-9]+)?(?![0-9])", value)
    speed = float(found[0]) if found else 0.0
    if "km" in value.lower() or (metric and "mph" not in value.lower()):
        speed /= 1.609344
    return speed if 3 <= speed <= 90 else 0.0
