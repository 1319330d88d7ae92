import math
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely

from tests.maps.towns import at, atlas_of, driven, grid, street, write_center
from toneout.center.model import Point
from toneout.core.atlas import Closure
from toneout.geo import roads
from toneout.geo.roads import landmarks, search
from toneout.opening import open_world

BLOCK = [
    street("East St", (400, 0), (400, 400)),
    street("North St", (400, 400), (0, 400)),
    street("West St", (0, 400), (0, 0)),
]
MAIN = street("Main St", (0, 0), (400, 0))


@pytest.fixture(params=["plain Python", "SciPy"], autouse=True)
def either_search(request, monkeypatch):
    if request.param == "SciPy":
        monkeypatch.setattr(search, "_SMALL", 0)


def closed(*corners):
    return Closure(label="closed", lines=(tuple(at(*corner) for corner in corners),))


@pytest.mark.parametrize(("value", "east", "west"), [("FT", 200, 1400), ("TF", 1400, 200), ("B", 200, 200)])
def test_a_one_way_street_is_driven_one_way_from_the_point_on_it(tmp_path, value, east, west):
    atlas = atlas_of(tmp_path, [street("Main St", (0, 0), (400, 0), OneWay=value), *BLOCK])
    assert (driven(atlas, (100, 0), (300, 0)), driven(atlas, (300, 0), (100, 0))) == (east, west)


def test_a_unit_at_a_corner_is_not_forced_down_the_one_way_street(tmp_path):
    atlas = atlas_of(tmp_path, [street("Main St", (0, 0), (400, 0), OneWay="FT"), *BLOCK])
    assert (driven(atlas, (2, 0), (0, 200)), driven(atlas, (400, 200), (398, 0))) == (200, 200)


def test_a_route_names_its_streets_and_takes_the_time_that_was_quoted(tmp_path):
    atlas = atlas_of(tmp_path, [MAIN, *BLOCK])
    route = atlas.route(at(300, 10), at(350, 400))
    assert route.streets == ("Main St", "East St", "North St")
    assert route.line[0].meters_to(at(300, 0)) < 1 and route.line[-1].meters_to(at(350, 400)) < 1
    assert [route.seconds] == atlas.travel_seconds([at(300, 10)], at(350, 400))
    assert 60 < route.seconds < 120


def test_a_longer_faster_road_wins(tmp_path):
    bypass = street("Bypass", (0, 0), (1000, 500), (2000, 0), SpeedLimit=55)
    atlas = atlas_of(tmp_path, [street("Slow St", (0, 0), (2000, 0), SpeedLimit=25), bypass])
    assert atlas.route(at(0, 0), at(2000, 0)).streets == ("Bypass",)


def test_a_loop_is_left_and_entered_by_its_nearer_end(tmp_path):
    atlas = atlas_of(tmp_path, [MAIN, street("Loop Ct", (400, 0), (400, 100), (500, 100), (500, 0), (400, 0))])
    assert [driven(atlas, (0, 0), end) for end in ((400, 50), (470, 0))] == [450, 470]
    assert driven(atlas, (400, 50), (470, 0)) == 120


def test_a_closure_sends_units_around_and_leaves_no_trace(tmp_path):
    atlas = atlas_of(tmp_path, [MAIN, *BLOCK])
    assert driven(atlas, (0, 0), (400, 0), atlas.closure("Main St")) == 1200
    assert driven(atlas, (0, 0), (400, 0)) == 400


def test_closing_the_only_bridge_leaves_no_route(tmp_path):
    atlas = atlas_of(tmp_path, [MAIN, street("Bridge St", (400, 0), (600, 0)), street("Far St", (600, 0), (900, 0))])
    for scene in ((800, 0), (600, 0)):
        assert driven(atlas, (0, 0), scene, closed((400, 0), (600, 0))) is None


def test_a_scene_inside_a_closure_is_still_reached(tmp_path):
    atlas = atlas_of(tmp_path, [street("Long Rd", (east, 0), (east + 300, 0)) for east in (0, 300, 600, 900)])
    closure = atlas.closure("Long Rd")
    assert driven(atlas, (0, 0), (750, 0), closure) == 750
    assert atlas.travel_seconds([at(0, 0)], at(750, 0), [closure]) > atlas.travel_seconds([at(0, 0)], at(750, 0))


def test_closing_a_footpath_closes_no_street(tmp_path):
    atlas = atlas_of(tmp_path, [MAIN, street("Steps", (200, 0), (200, 12), RoadClass="Stairway")])
    assert driven(atlas, (0, 0), (400, 0), atlas.closure("Steps")) == 400


def test_a_banned_turn_is_avoided_and_the_others_are_not(tmp_path):
    streets = [MAIN, *BLOCK, street("Main St", (-400, 0), (0, 0))]
    row = ",".join(str(value) for point in (at(-50, 0), at(0, 0), at(0, 50)) for value in point)
    (tmp_path / "turns.csv").write_text(f"from_lat,from_lon,at_lat,at_lon,to_lat,to_lon\n{row}\n")
    atlas = atlas_of(tmp_path, streets, 'streets = "streets.geojson"\nturns = "turns.csv"')
    assert driven(atlas, (-200, 0), (0, 100)) == driven(atlas, (-400, 0), (0, 100)) - 200 == 1100
    assert (driven(atlas, (-200, 0), (100, 0)), driven(atlas, (-200, 0), (0, 0))) == (300, 200)
    assert (driven(atlas, (200, 0), (0, 100)), driven(atlas, (0, 100), (-200, 0))) == (300, 300)


def test_a_house_beside_a_freeway_is_reached_by_its_street(tmp_path):
    freeway = street("I 5", (0, 0), (0, 30), (400, 30), (400, 0), RoadClass="Freeway")
    atlas = atlas_of(tmp_path, [MAIN, freeway])
    assert [atlas.route(at(0, 0), at(200, north)).streets for north in (18, 28)] == [("Main St",), ("I 5",)]


@pytest.mark.parametrize("far", [at(200, -5100), Point(0, 0), Point(-90, 180), Point(math.nan, 0), Point(1e300, 0)])
def test_a_point_off_the_map_has_no_route(tmp_path, far):
    atlas = atlas_of(tmp_path, [MAIN])
    assert atlas.travel_seconds([far, at(0, 0)], at(0, 0)) == [None, 0]
    assert atlas.route(at(0, 0), far) is None


def test_a_scene_away_from_the_road_takes_longer(tmp_path):
    atlas = atlas_of(tmp_path, [MAIN])
    on, near, far = (atlas.travel_seconds([at(0, 0)], at(200, north))[0] for north in (0, 30, 2000))
    assert on == pytest.approx(near, abs=0.1) and far > on + 300


def test_snapping_finds_the_nearest_street(tmp_path):
    rng = random.Random(1)
    lines = [[(rng.uniform(0, 4000), rng.uniform(0, 4000)) for _ in range(3)] for _ in range(12)]
    atlas = atlas_of(tmp_path, [street("Some Rd", *line) for line in lines])
    for point in [(rng.uniform(-2000, 6000), rng.uniform(-2000, 6000)) for _ in range(150)]:
        expected = shapely.MultiLineString(lines).distance(shapely.Point(point))
        assert atlas.meters_off(at(*point)) == pytest.approx(expected, rel=0.002, abs=0.5)


def test_threads_with_different_closures_get_their_own_answers(tmp_path):
    atlas = atlas_of(tmp_path, grid())
    closure = closed((400, 0), (800, 0))
    with ThreadPoolExecutor(4) as pool:
        meters = pool.map(lambda n: driven(atlas, (0, 0), (810 + n, 0), *[closure] * (n % 20 // 10)), range(0, 380, 10))
    assert list(meters) == [810 + n + 800 * (n % 20 // 10) for n in range(0, 380, 10)]


def test_units_that_moved_since_the_last_call_are_timed_from_where_they_are(tmp_path):
    atlas, scene = atlas_of(tmp_path, grid()), at(800, 900)
    for origins in ([at(0, 90), at(400, 700), at(1600, 30)], [at(1600, 30), at(0, 1500), at(0, 90), at(90_000, 0)]):
        assert atlas.travel_seconds(origins, scene) == [atlas.travel_seconds([each], scene)[0] for each in origins]


@pytest.mark.parametrize("either_search", ["SciPy"], indirect=True)
def test_on_a_large_map_the_near_units_are_exact_and_the_far_ones_close(tmp_path, monkeypatch, cache):
    rng, folder = random.Random(2), write_center(tmp_path / "center", grid(24, 200))
    exact = open_world(folder).atlas
    monkeypatch.setenv("TONEOUT_MAP_CACHE", str(cache / "large"))
    monkeypatch.setattr(roads, "LARGE", 0)
    monkeypatch.setattr(landmarks, "_SEARCHED", 120)
    large = open_world(folder).atlas
    origins = [at(rng.uniform(0, 4800), rng.uniform(0, 4800)) for _ in range(60)]
    river = [closed((east, 2400), (east, 2600)) for east in range(200, 5000, 200)]
    for closures in ([], river[:1], river):
        ours, true = (np.array(atlas.travel_seconds(origins, at(3100, 1000), closures)) for atlas in (large, exact))
        nearest = np.argsort(true)[:5]
        assert list(np.argsort(ours)[:5]) == list(nearest) and ours[nearest] == pytest.approx(true[nearest])
        assert ours == pytest.approx(true, rel=0.1)
        assert closures or ours != pytest.approx(true, rel=1e-9)
    assert large.route(at(0, 0), at(4800, 4800)).seconds == pytest.approx(exact.route(at(0, 0), at(4800, 4800)).seconds)
