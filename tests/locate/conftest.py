from itertools import pairwise

import pytest

from toneout.center.model import Place, Point
from toneout.geo.locate import Locator
from toneout.geo.model import AddressPoint, MapData, Marker, Numbers, Segment


def spot(east, north):
    """Meters from the corner of Main and 1st."""
    return Point(40 + north / 111_195, -77 + east / 85_180)


def street(name, corners, first=None, town="Ashby", level=0, **more):
    """A hundred numbers to a block. Streets meet where they share a corner on the same level."""
    for block, (a, b) in enumerate(pairwise(corners)):
        low = None if first is None else first + 100 * block
        sides = {} if low is None else {"left": Numbers(low + 1, low + 99), "right": Numbers(low, low + 98)}
        start, end = (level * 10**12 + (x + 50_000) * 10**6 + y + 50_000 for x, y in (a, b))
        yield Segment(name, (spot(*a), spot(*b)), start, end, town=town, **sides, **more)


def across(north):
    return [(east, north) for east in range(0, 801, 200)]


def up(east):
    return [(east, north) for north in range(0, 601, 200)]


def two_towns():
    freeway = {"road_class": "freeway", "aliases": ("I 83",), "oneway": 1}
    segments = (
        *street("MAIN ST", across(0), 100, aliases=("US 22",)),
        *street("Grove St", across(200), 100),
        *street("Grove Ave", across(400)[:3], 100),
        *street("Lewis and Clark Rd", across(600), 100),
        *street("01ST ST", up(0), 100),
        *street("N Schuyler Ave", up(200), 100),
        *street("S Schuyler Ave", [(200, 0), (200, -200)], 100),
        *street("St Andrews Dr", up(400), 100),
        *street("Twenty-Third St", up(600), 100),
        *street("Dr Martin Luther King Jr Blvd", up(800), 100),
        *street("Elm Ct", [(0, 0), (-100, 0)], 100),
        *street("Elm Way", [(0, 600), (-100, 600)]),
        *street("Horseshoe Ln", [(600, 0), (600, -100), (800, -100), (800, 0)]),
        *street("Main St", [(9000, 0), (9200, 0)], 100, town="East Barre"),
        *street("Mill Rd", [(9000, 0), (9000, 200)], town="East Barre"),
        *street("Capital Beltway", [(520, -3000), (520, 3000)], level=1, **freeway),
        *street("Capital Beltway", [(490, 3000), (490, -3000)], level=1, **freeway),
    )
    addresses = (
        AddressPoint("22", "Mill Rd", spot(9020, 50), "East Barre", ("City Dump Rd",)),
        AddressPoint("22 1/2", "Mill Rd", spot(9060, 50), "East Barre"),
        AddressPoint("30", "Mill Rd", spot(9020, 150), "East Barre"),
        AddressPoint("350", "Grove St", spot(450, 260), "Ashby"),
    )
    markers = (
        Marker("exit", "44A", ("I 83",), spot(520, -2000), "Lemoyne"),
        Marker("exit", "45", ("I 83",), spot(520, 1000)),
        Marker("exit", "45", ("I 83",), spot(490, 1700)),
        Marker("milepost", "44", ("I 83",), spot(520, -1000)),
        Marker("milepost", "45", ("I 83",), spot(520, 600)),
    )
    places = (Place(name="Quick Mart", point=spot(20, 300)), Place(name="Quick Mart", point=spot(9100, 20)))
    return MapData(segments, addresses, markers, places)


PLACES = (
    Place(name="Apple Cannery", address="420 Grove St", hazard="anhydrous ammonia"),
    Place(name="Town Hall", address="150 Main St, East Barre", hazard="oxygen in use"),
    Place(name="Salon", address="310 Main St Suite 1"),
    Place(name="Pool Supply", address="310 Main St Suite 2", hazard="chlorine"),
    Place(name="Quarry", address="9 Unmapped Rd", hazard="blasting caps"),
    Place(name="Substation", address="Grove St & 1st St", hazard="high voltage"),
    Place(name="Boat Launch", point=spot(700, 630), hazard="soft bank"),
)


@pytest.fixture(scope="session")
def locator():
    return Locator(two_towns(), PLACES, "Valley Fire")


@pytest.fixture(scope="session")
def at():
    return spot


@pytest.fixture(scope="session")
def sure(locator):
    def find(text):
        match = locator.locate(text)
        assert match.sure, match
        return match.candidates[0]

    return find
