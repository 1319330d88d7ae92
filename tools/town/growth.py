"""Suburbs and country lanes, grown street by street from the roads that are there."""

import math
from dataclasses import dataclass
from itertools import product
from random import Random

import shapely
from shapely import LineString, Point
from shapely.ops import nearest_points

from tools.town.plan import DOWNTOWN, FREEWAY, RIVER, SOUTHSIDE, XY, Road

STEP = 25
_SINGLE = """Acorn Aspen Barley Bayberry Birch Bluebird Bramble Buckeye Camellia Cardinal Clover Cobbler Cypress Dogwood
Falcon Fernwood Foxglove Ginger Goldfinch Hawthorn Hazel Heather Heron Hickory Holly Ironwood Jasmine Juniper Kestrel
Larkspur Laurel Lilac Linden Lupine Madrone Magnolia Mallard Manzanita Marigold Meadowlark Mulberry Nutmeg Osprey
Partridge Pheasant Poplar Primrose Quail Raven Redwood Rosemary Saffron Sagebrush Sandpiper Sequoia Sorrel Sparrow
Spruce Sumac Sycamore Tamarack Thistle Trillium Tulip Violet Warbler Wisteria Yarrow Abbott Bancroft Calloway Dunbar
Ellery Fairbanks Galloway Hartley Inverness Kendall Lancaster Merritt Norwood Oxford Pemberton Quincy Radcliffe
Sheffield Thornton Upton Vernon Wexford Yardley Amherst Belmont Carlisle Devon Essex Fenwick Granada Hampton"""
_FIRST = "Autumn Bear Beaver Copper Crystal Deer Eagle Elk Golden Granite Hidden Misty Otter Shady Silver Timber Wolf"
_SECOND = "Creek Hollow Glen Springs Meadow Hill Run Point Bluff Brook"


@dataclass
class District:
    center: XY
    radius: float
    streets: int
    spacing: float = 80
    longest: float = 900


DISTRICTS = (
    District((-850, 1100), 720, 27),
    District((300, 1250), 620, 19),
    District((-2000, 750), 620, 17),
    District((-1150, -1600), 600, 17),
    District((350, 2150), 520, 10),
    District((-1150, -100), 480, 8),
    District((950, 200), 520, 7, spacing=100),
    District((650, -2200), 520, 11),
    District((2800, 1550), 560, 15),
    District((2500, 100), 430, 7),
    District((-300, -1150), 1500, 22, spacing=95),
    District((-500, 450), 1900, 44, spacing=95),
    District((0, 0), 4300, 26, spacing=260, longest=1100),
)


class Builder:
    def __init__(self, roads: list[Road], random: Random) -> None:
        self.roads = roads
        self.random = random
        self.barred = shapely.union_all(
            [RIVER.buffer(110), FREEWAY.buffer(150), DOWNTOWN.buffer(25), SOUTHSIDE.buffer(25)]
        )
        lines = [road.line for road in roads]
        self.junctions = [Point(part.coords[0]) for part in shapely.get_parts(shapely.union_all(lines))]
        double = [" ".join(words) for words in product(_FIRST.split(), _SECOND.split())]
        self.names = random.sample(_SINGLE.split(), len(_SINGLE.split()))
        self.country_names = random.sample(double, len(double))

    def fill(self, district: District) -> None:
        """Through streets first, then the courts that use up the land between them."""
        area = Point(district.center).buffer(district.radius)
        built = 0
        for attempt in range(4000):
            through = built < district.streets * 0.45 and attempt < 1500 and district.spacing < 200
            built += self._try_street(district, area, through)
            if built == district.streets:
                return

    def _try_street(self, district: District, area: shapely.Polygon, through: bool) -> bool:
        random = self.random
        lines = [road.line for road in self.roads]
        x, y = (middle + random.uniform(-1, 1) * district.radius for middle in district.center)
        parent = lines.pop(int(shapely.distance(lines, Point(x, y)).argmin()))
        along = parent.project(Point(x, y))
        start, ahead = parent.interpolate(along), parent.interpolate(along + 5)
        if not 50 < along < parent.length - 50 or not self._clear_of_junctions(start, district.spacing * 0.9):
            return False
        heading = math.atan2(ahead.y - start.y, ahead.x - start.x) + random.choice((-1, 1)) * math.pi / 2
        path, joined = self._walk(start, heading, parent, lines, district, area)
        if through != joined or len(path) * STEP < district.spacing * (2.6 if through else 1.4):
            return False
        rural = district.spacing > 200
        line = LineString(path if through or rural else path[: random.randint(5, 11)])
        kinds = ("Rd", "Ln") if rural else ("Dr", "Dr", "Way", "Ln") if through else ("Ct", "Ct", "Pl", "Cir")
        names = self.country_names if rural or not self.names else self.names
        first = random.randrange(1, 30) * 100
        self.roads.append(Road(f"{names.pop()} {random.choice(kinds)}", line, first_number=first, in_blocks=False))
        self.junctions += line.boundary.geoms
        return True

    def _walk(
        self,
        start: Point,
        heading: float,
        parent: LineString,
        others: list[LineString],
        district: District,
        area: shapely.Polygon,
    ) -> tuple[list[XY], bool]:
        """A curving path until it comes near something, and whether it ends by meeting another street squarely."""
        path = [(start.x, start.y)]
        bend = self.random.gauss(0, 3.5 / district.spacing)
        for step in range(int(district.longest / STEP)):
            here = Point(path[-1][0] + STEP * math.cos(heading), path[-1][1] + STEP * math.sin(heading))
            if self.barred.contains(here) or not area.contains(here) or abs(here.y) > 3200:
                break
            lines = [*others, parent] if step * STEP > district.spacing * 1.5 else others
            distances = shapely.distance(lines, here)
            if distances.min() < district.spacing * 0.85:
                end = nearest_points(lines[int(distances.argmin())], here)[0]
                square = math.cos(math.atan2(end.y - here.y, end.x - here.x) - heading) > 0.88
                if square and self._clear_of_junctions(end, 55):
                    return [*path, (end.x, end.y)], True
                break
            path.append((here.x, here.y))
            bend = 0.9 * bend + self.random.gauss(0, 0.022)
            heading += bend if step else 0
        return path, False

    def _clear_of_junctions(self, point: Point, meters: float) -> bool:
        return bool(shapely.distance(self.junctions, point).min() > meters)
