"""Draw the practice town again: `python -m tools.make_town [FOLDER]`.

Writes its streets, zones, stations, places and hydrants. The settings, units and natures are kept by hand.
"""

import csv
import json
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from random import Random

from shapely import LineString, Point, Polygon, box
from shapely.ops import split

from tools.town import plan
from tools.town.blocks import Block, cut
from tools.town.growth import DISTRICTS, Builder
from tools.town.plan import XY, downtown, southside

SEED = 11
ORIGIN = (43.62, -120.42)  # empty high desert, so that the town lies on top of no real one
FOLDER = Path(__file__).parents[1] / "src/toneout/practice/town"

STATIONS = {"1": downtown(190, 260), "2": southside(90, -110), "3": (-1500, 980), "4": (850, 1840), "5": (-2500, -1490),
            "21": (3080, 1520)}  # fmt: skip
PLACES = (
    ("Alder Falls Medical Center", (600, 1080), "", "hospital"),
    ("Valley Community Hospital", (-600, -2130), "", "hospital"),
    ("City Hall", downtown(125, 60), "", ""),
    ("Public Library", downtown(-180, 260), "", ""),
    ("Grand Hotel", downtown(-60, -125), "five stories, no sprinklers above the second floor", ""),
    ("Rialto Theater", downtown(310, 0), "bowstring truss roof", ""),
    ("Alder Falls High School", (-900, 1690), "", ""),
    ("Lincoln Elementary School", southside(-270, 220), "", ""),
    ("Riverside Senior Living", (-1050, -690), "oxygen in use, many residents cannot walk", ""),
    ("Cascade Cold Storage", (1230, -150), "anhydrous ammonia on site", ""),
    ("Farmers Co-op", (1140, -1750), "fertilizer and bulk propane on site", ""),
    ("Water Treatment Plant", (-2500, -60), "chlorine cylinders on site", ""),
    ("Gateway Shopping Center", (2250, 310), "", ""),
    ("County Fairgrounds", (-1500, -1240), "", ""),
    ("Lookout Campground", (-2700, 2750), "narrow bridge, brush units only past the gate", ""),
    ("Pine Ridge Lumber", (2750, 2560), "sawdust silo, no hydrants", ""),
)


def degrees(xy: Sequence[float]) -> tuple[float, float]:
    """Latitude and longitude, to about a meter."""
    east = xy[0] / (111_195 * math.cos(math.radians(ORIGIN[0])))
    return round(ORIGIN[0] + xy[1] / 111_195, 5), round(ORIGIN[1] + east, 5)


def feature(properties: dict[str, object], shape: LineString | Polygon) -> str:
    ring = isinstance(shape, Polygon)
    points = [degrees(xy)[::-1] for xy in (shape.exterior if ring else shape).coords]
    geometry = {"type": shape.geom_type, "coordinates": [points] if ring else points}
    return json.dumps({"type": "Feature", "properties": properties, "geometry": geometry}, separators=(",", ":"))


def centerline(block: Block) -> str:
    """With the field names of the NENA NG9-1-1 GIS data model."""
    road = block.road
    words = road.name.split()
    fields: dict[str, object] = {}
    if road.road_class == "Freeway":
        fields = {"St_PreTyp": words[0], "St_Name": words[1]}
    elif words:
        fields = {"St_PreDir": words.pop(0)} if len(words[0]) == 1 else {}
        fields |= {"St_Name": " ".join(words[:-1]), "St_PosTyp": words[-1]}
    if block.numbers:
        first, last = block.numbers
        fields |= {"FromAddr_L": first + 1, "ToAddr_L": last + 1, "FromAddr_R": first, "ToAddr_R": last}
    # In that model a Primary road is a limited-access highway, and Secondary is a main artery.
    road_class = {"Freeway": "Primary", "Primary": "Secondary", "Secondary": "Local"}.get(road.road_class)
    fields |= {"RoadClass": road_class or road.road_class, "OneWay": road.oneway, "SpeedLimit": road.speed}
    return feature(fields, block.line)


def zones() -> Iterator[str]:
    """The river and the freeway are the boundaries. The northeast belongs to the neighboring district."""
    county = box(-4500, -3400, 4500, 3300)
    south, north = sorted(
        split(county, LineString([(-5000, -400), *plan.RIVER.coords, (5000, -2800)])).geoms,
        key=lambda part: part.centroid.y,
    )
    town, east = sorted(
        split(north, LineString([*plan.FREEWAY.coords, (1550, 4000)])).geoms, key=lambda part: part.centroid.x
    )
    core, west, ridge = box(-800, -1000, 2500, 850), box(-5000, -4000, -1650, 4000), box(0, 950, 5000, 4000)
    for zone, area, run_map, tactical, shape in (
        ("downtown", "Alder Falls", "11A", "Tac 3", town & core),
        ("north", "Alder Falls", "12B", "Tac 3", town - core - west),
        ("hills", "West Hills", "13", "Tac 4", town & west),
        ("east", "Alder Falls", "14", "Tac 3", east - ridge),
        ("southside", "Southside", "21A", "Tac 4", south - west),
        ("valley", "Alder Valley", "22", "Tac 4", south & west),
        ("ridge", "Pine Ridge", "31", "Tac 5", east & ridge),
    ):
        fields = {"id": zone, "area": area, "run_map": run_map, "control": "Control 2", "tactical": tactical}
        yield feature({**fields, "aid_to": "Pine Ridge" if zone == "ridge" else ""}, shape.simplify(8))


def address_near(xy: XY, blocks: list[Block]) -> tuple[str, float, float]:
    block = min((block for block in blocks if block.numbers), key=lambda block: block.line.distance(Point(xy)))
    share = min(0.8, max(0.2, block.line.project(Point(xy), normalized=True)))
    first, last = block.numbers
    lot = block.line.offset_curve(-14).interpolate(share, normalized=True)
    return f"{first + round(share * (last - first) / 2) * 2} {block.road.name}", *degrees(lot.coords[0])


def hydrants(blocks: list[Block]) -> Iterator[Point]:
    """About every 150 m where there are water mains, which is not out in the country."""
    placed: list[Point] = []
    mains = plan.DOWNTOWN | plan.SOUTHSIDE
    for district in DISTRICTS[:-1]:
        mains |= Point(district.center).buffer(district.radius)
    for block in blocks:
        for along in range(15, int(block.line.length), 150) if block.numbers else ():
            point = block.line.offset_curve(7).interpolate(along)
            if mains.contains(point) and all(point.distance(other) > 110 for other in placed):
                placed.append(point)
                yield point


def write_features(path: Path, features: Iterable[str]) -> None:
    path.write_text('{"type":"FeatureCollection","features":[\n' + ",\n".join(features) + "\n]}\n")


def write_table(path: Path, header: str, rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(), *rows])


def make_town(folder: Path) -> None:
    builder = Builder([*plan.main_roads(), *plan.old_grids()], Random(SEED))
    for district in DISTRICTS:
        builder.fill(district)
    interchanges = [road for road in builder.roads if road.name in ("E Main St", "Ridge Pkwy", "Valley Blvd")]
    blocks = cut([*builder.roads, *plan.freeway(interchanges)])
    write_features(folder / "streets.geojson", map(centerline, blocks))
    write_features(folder / "zones.geojson", zones())
    stations = [(number, f"Station {number}", *address_near(xy, blocks)) for number, xy in STATIONS.items()]
    write_table(folder / "stations.csv", "station name address lat lon", stations)
    places = [(name, address_near(xy, blocks)[0], hazard, kind) for name, xy, hazard, kind in PLACES]
    write_table(folder / "places.csv", "name address hazard kind", places)
    rows = [(f"H{number}", *degrees(point.coords[0])) for number, point in enumerate(hydrants(blocks), 101)]
    write_table(folder / "hydrants.csv", "id lat lon", rows)


if __name__ == "__main__":
    make_town(Path(sys.argv[1]) if sys.argv[1:] else FOLDER)
