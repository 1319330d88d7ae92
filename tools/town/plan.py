"""What a town planner would have drawn: the river, the freeway, the main roads and the two old grids."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from shapely import LineString, Point, Polygon, get_parts
from shapely.ops import substring

XY = tuple[float, float]


@dataclass
class Road:
    name: str  # "W Main St"; empty for a ramp
    line: LineString
    road_class: str = "Local"
    speed: int = 25
    oneway: str = "B"
    first_number: int | None = 100  # None where there are no addresses
    in_blocks: bool = True  # a hundred to the block, and not a thousand to the mile


def curve(*points: XY) -> LineString:
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
    return LineString(CubicSpline(along, points, bc_type="natural")(np.linspace(0, along[-1], int(along[-1] / 25))))


def turned(x: float, y: float, degrees: float, origin: XY = (0, 0)) -> XY:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos


def downtown(x: float, y: float) -> XY:
    return turned(x, y, 12)


def southside(x: float, y: float) -> XY:
    return turned(x, y, -7, (150, -1350))


RIVER = curve((-4400, -250), (-3200, 50), (-2100, -350), (-1100, -800), (0, -680), (900, -480), (1800, -850),
              (2700, -1600), (3500, -1800), (4400, -2400))  # fmt: skip
FREEWAY = curve((1450, -3300), (1650, -2000), (1850, -700), (1800, 500), (1500, 1700), (1550, 3200))
DOWNTOWN = Polygon(
    [
        downtown(*xy)
        for xy in ((-640, -410), (640, -410), (640, 400), (505, 535), (380, 665), (-380, 665), (-505, 535), (-640, 400))
    ]
)
SOUTHSIDE = Polygon([southside(*xy) for xy in ((-730, 225), (550, 225), (550, -335), (-545, -335), (-730, -225))])


def _joined(*lines: LineString) -> LineString:
    return LineString([xy for line in lines for xy in line.coords])


def main_roads() -> list[Road]:
    def out_of_town(start: XY, edge: XY, *rest: XY) -> LineString:
        return _joined(LineString([start, edge]), curve(edge, *rest))

    west = out_of_town((0, 0), downtown(-625, 0), (-1200, -130), (-1900, 180), (-2700, 560), (-3500, 640), (-4300, 980))
    east = out_of_town((0, 0), downtown(625, 0), (1200, 250), (1810, 300), (2500, 330), (3300, 620), (4300, 700))
    north = out_of_town((0, 0), downtown(0, 660), (-260, 1200), (-180, 1900), (-480, 2600), (-420, 3200))
    south = _joined(
        out_of_town((0, 0), downtown(0, -400), (140, -700), southside(0, 330)),
        out_of_town(southside(0, 329), southside(0, -440), (0, -2300), (-350, -2800), (-420, -3300)),
    )
    ridge = curve((-2700, 560), (-2350, 1250), (-1400, 1640), (-200, 1700), (700, 1820), (1480, 1900), (2400, 1950),
                  (3100, 1500), (3300, 620))  # fmt: skip
    valley = curve((-4300, -1500), (-3200, -1350), (-2200, -1600), (-1200, -2050), (50, -2130), (900, -2100),
                   (1630, -2130), (2500, -2350), (3400, -2950))  # fmt: skip
    ferry = curve((-1400, 1640), (-1500, 900), (-1640, 50), (-1800, -520), (-1900, -1100), (-2000, -1690))
    quarry = curve((2500, 330), (2620, -400), (2850, -1000), (2720, -1600), (2500, -2350))
    main = {"W Main St": west, "E Main St": east, "N Bridge St": north, "S Bridge St": south}
    belt = {"Ridge Pkwy": ridge, "Valley Blvd": valley, "Ferry Rd": ferry}
    return [
        *(Road(name, line, "Primary", 35) for name, line in main.items()),
        *(Road(name, line, "Primary", 45, first_number=1000, in_blocks=False) for name, line in belt.items()),
        Road("Quarry Rd", quarry, "Secondary", 40, in_blocks=False),
        *_lesser_roads(),
    ]


def _lesser_roads() -> list[Road]:
    """Drawn a little past the roads that they end on; the stubs are trimmed when the streets are cut into blocks."""
    lines = {
        "River Rd": substring(RIVER.offset_curve(105), 900, 7900),
        "Millrace Rd": substring(RIVER.offset_curve(-105), 2660, 6250),
        "College Ave": curve(downtown(375, 395), (520, 950), (760, 1350), (720, 1840)),
        "Orchard Rd": curve(downtown(-620, 260), (-1050, 480), (-1520, 760), (-2000, 900), (-2510, 1040)),
        "Depot St": curve((1120, -2125), (1150, -1600), (1080, -1100), (1060, -600)),
        "Foundry Rd": curve((1290, -490), (1230, -100), (1180, 400), (1000, 900), (690, 1200)),
        "Fairground Rd": curve(southside(-715, 0), (-1150, -1330), (-1550, -1230), (-1920, -1120)),
        "Landing Way": curve(downtown(-375, -370), (-290, -540), (-285, -660)),
        "Wharf St": curve(downtown(500, -370), (580, -330), (600, -430)),
        "Kiln St": curve(southside(-540, 215), (-385, -950), (-400, -840)),
        "Cemetery Rd": curve(southside(-180, -325), (-130, -1850), (-280, -2140)),
        "Lookout Rd": curve((-1990, 1440), (-2300, 2000), (-2150, 2400), (-2700, 2750), (-3300, 2700)),
        "Coyote Canyon Rd": curve((-3520, 620), (-3450, 1250), (-3700, 1750), (-3350, 2250), (-3280, 2720)),
        "Sawmill Rd": curve((2380, 1935), (2600, 2450), (3200, 2750), (3900, 3100)),
        "Dairy Rd": curve((-3000, -1350), (-2950, -2000), (-2500, -2600), (-1400, -2900), (-330, -2800)),
    }
    return [Road(name, line, "Secondary", 35, in_blocks=False) for name, line in lines.items()]


def old_grids() -> list[Road]:
    across = {-375: "Water St", -250: "Front St", -125: "Market St", 130: "1st St", 260: "2nd St", 395: "3rd St",
              530: "4th St", 660: "5th St"}  # fmt: skip
    up = {-620: "Willow St", -500: "Cedar St", -375: "Chestnut St", -250: "Grove St", -125: "Church St",
          125: "Court St", 250: "Oak St", 375: "Walnut St", 500: "Maple St", 625: "Railroad Ave"}  # fmt: skip
    roads = [Road(name, _within(DOWNTOWN, downtown(-900, y), downtown(900, y))) for y, name in across.items()]
    roads += [Road(name, _within(DOWNTOWN, downtown(x, -900), downtown(x, 900))) for x, name in up.items()]
    for road in roads:
        road.oneway = {"Church St": "FT", "Court St": "TF"}.get(road.name, "B")
    across = {220: "Lincoln Ave", 110: "Garfield Ave", 0: "Jefferson Ave", -110: "Monroe Ave", -220: "Madison Ave",
              -330: "Harrison Ave"}  # fmt: skip
    up = {-720: "Tanner St", -540: "Cooper St", -360: "Mason St", -180: "Weaver St", 180: "Saint Anne St",
          360: "Union St", 540: "Canal St"}  # fmt: skip
    roads += [Road(name, _within(SOUTHSIDE, southside(-900, y), southside(900, y))) for y, name in across.items()]
    roads += [Road(name, _within(SOUTHSIDE, southside(x, 900), southside(x, -900))) for x, name in up.items()]
    # Three blocks long, so that 200 Grove needs a question and the 400 block of Grove does not.
    roads.append(Road("Grove Ave", LineString([southside(-450, y) for y in (110, -220)])))
    roads.append(Road("Jefferson Ave", curve(southside(540, 0), (900, -1450), (1150, -1420)), first_number=1000))
    return roads


def _within(district: Polygon, start: XY, end: XY) -> LineString:
    return LineString([start, end]).intersection(district)


def freeway(crossing: list[Road]) -> list[Road]:
    """Two carriageways, with a diamond of ramps at each of these roads."""
    roads = []
    for line in (FREEWAY.offset_curve(-16), FREEWAY.offset_curve(16).reverse()):
        roads.append(Road("Highway 47", line, "Freeway", 65, "FT", None))
        for road in crossing:
            at = line.project(line.intersection(road.line))
            foot = get_parts(line.offset_curve(-85).intersection(road.line))[0]
            for way in (-1, 1):
                bend: Point = substring(line, at + way * 170 - 1, at + way * 170 + 1).offset_curve(-50).centroid
                ramp = curve(*(p.coords[0] for p in (foot, bend, line.interpolate(at + way * 380))))
                roads.append(Road("", ramp if way > 0 else ramp.reverse(), "Ramp", 35, "FT", None))
    return roads
