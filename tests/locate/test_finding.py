import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from toneout.center.model import Point
from toneout.geo.locate import Locator
from toneout.geo.model import MapData


@pytest.mark.parametrize(
    ("text", "label", "east", "north"),
    [
        ("450 grove street", "450 Grove St", 700, 200),
        ("450 GROVE", "450 Grove St", 700, 200),  # Grove Ave stops at 299
        ("350 Grove St.", "350 Grove St", 450, 260),  # the address point, not the range
        ("250 Main St, Ashby, PA 17011", "250 Main St", 300, 0),
        ("250 main st pa 17011", "250 Main St", 300, 0),
        ("250 Main St, Valley Fire", "250 Main St", 300, 0),
        ("150 main st east barre", "150 Main St", 9100, 0),
        ("250 US-22", "250 Main St", 300, 0),
        ("250 Route 22", "250 Main St", 300, 0),
        ("150 first st", "150 1st St", 0, 100),
        ("150 23rd", "150 Twenty-Third St", 600, 100),
        ("150 saint andrews", "150 St Andrews Dr", 400, 100),
        ("150 schuyler ave north", "150 N Schuyler Ave", 200, 100),
        ("250 schuyler", "250 N Schuyler Ave", 200, 300),
        ("250 shuyler ave", "250 N Schuyler Ave", 200, 300),
        ("450 gorve st", "450 Grove St", 700, 200),
        ("150 MLK blvd", "150 Dr Martin Luther King Jr Blvd", 800, 100),
        ("150 lewis and clark", "150 Lewis and Clark Rd", 100, 600),
        ("450 grove st #12", "450 Grove St, Unit 12", 700, 200),
        ("apt 3, 450 grove st", "450 Grove St, Apt 3", 700, 200),
        ("450-B grove st", "450B Grove St", 700, 200),
        ("22½ mill rd", "22 1/2 Mill Rd", 9060, 50),
        ("22 city dump rd", "22 Mill Rd", 9020, 50),
        ("150 grove ave at 1st", "150 Grove Ave", 100, 400),
        ("400 block of grove", "400 block of Grove St", 700, 200),
        ("400 blk grove", "400 block of Grove St", 700, 200),
        ("main & first", "Main St & 1st St", 0, 0),
        ("1st/main", "1st St & Main St", 0, 0),
        ("grove and 23rd", "Grove St & Twenty-Third St", 600, 200),
        ("lewis and clark and 1st", "Lewis and Clark Rd & 1st St", 0, 600),
        ("corner of hwy 22 at st andrews", "US 22 & St Andrews Dr", 400, 0),
        ("I-83 & main", "I 83 & Main St", 505, 0),  # a bridge
        ("grove st between st andrews and 23rd", "Grove St between St Andrews Dr and Twenty-Third St", 500, 200),
        ("i83 exit 44", "I 83 at Exit 44", 520, -2000),
        ("I-83 SB exit 45", "I 83 SB at Exit 45", 490, 1700),
        ("exit 45 on interstate 83 north", "I 83 NB at Exit 45", 520, 1000),
        ("I-83 SB just north of exit 45", "I 83 SB at Exit 45, North of the exit", 490, 1700),
        ("83 north exit 45 off-ramp", "I 83 NB at Exit 45, Off ramp", 520, 1000),
        ("I-83 over main", "I 83 & Main St", 505, 0),
        ("across from 450 grove st", "450 Grove St, Across the street", 700, 200),
        ("83 mm 44.5", "I 83 at Mile Marker 44.5", 520, -200),
        ("elm ct", "Elm Ct", -50, 0),
        ("apple canery", "420 Grove St", 648, 200),
    ],
)
def test_is_sure_of(sure, at, text, label, east, north):
    found = sure(text)
    assert found.label == label
    assert found.point.meters_to(at(east, north)) < 20


@pytest.mark.parametrize(
    "text",
    [
        "150 grove",
        "150 main st",
        "150 schuyler ave",
        "100 block of grove",
        "grove & 1st",
        "horseshoe & main",
        "quick mart",
    ],
)
def test_asks_where_two_places_fit(locator, text):
    match = locator.locate(text)
    assert match.ambiguous
    assert not match.sure
    assert match.candidates[0].point.meters_to(match.candidates[1].point) > 150


def test_names_the_towns_of_a_number_that_exists_twice(locator):
    labels = {found.label for found in locator.locate("150 main st").candidates}
    assert labels == {"150 Main St, Ashby", "150 Main St, East Barre"}


def test_names_the_ends_of_a_street_that_meets_another_twice(locator):
    ends = {found.spoken.partition(", ")[2]: found.point.lon for found in locator.locate("horseshoe & main").candidates}
    assert ends["west end"] < ends["east end"]


def test_keeps_where_in_a_place_it_is_and_does_not_take_a_name_apart(locator, sure):
    assert sure("boat launch, building 2").spoken.endswith(", Building 2")
    assert locator.locate("150 Under Mountain Rd").as_typed.spoken == "one five zero Under Mountain Road"


def test_a_street_without_numbers_may_be_the_one_meant(locator):
    match = locator.locate("150 elm")
    assert match.ambiguous
    assert [found.label for found in match.candidates] == ["150 Elm Ct", "150 Elm Way"]


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("450 grove rd", "450 Grove St"),
        ("520 grove st", "520 Grove St"),
        ("26 mill rd", "26 Mill Rd"),
        ("250 w schuyler ave", "250 N Schuyler Ave"),
        ("250 main st, springfield", "250 Main St, Springfield"),
        ("250 mail st", "250 Main St"),
        ("grove st", "Grove St"),
        ("cannery", "420 Grove St"),
    ],
)
def test_offers_a_near_miss_without_being_sure(locator, text, offered):
    match = locator.locate(text)
    assert not match.sure
    assert match.candidates[0].label == offered


def test_is_not_sure_of_an_address_in_another_town_than_was_typed(locator):
    assert not locator.locate("250 main st east barre").sure


@pytest.mark.parametrize(
    "text", ["77 Nowhere Ln", "150 24th St", "main & grove st", "I-81 exit 45", "main & us 22", ""]
)
def test_finds_nothing_for(locator, text):
    assert locator.locate(text).candidates == ()


@pytest.mark.parametrize(
    "text", ["40.001,-76.999", "(40.001, -76.999)", "40.001N 76.999W", "N 40°0'3.6\" W 76°59'56.4\""]
)
def test_reads_coordinates(sure, text):
    assert sure(text).point == pytest.approx(Point(40.001, -76.999))


@pytest.mark.parametrize("text", ["-76.999,40.001", "40.001,76.999"])
def test_offers_to_mend_swapped_or_unsigned_coordinates(locator, text):
    match = locator.locate(text)
    assert not match.sure
    assert match.candidates[0].point == Point(40.001, -76.999)


@pytest.mark.parametrize(
    ("text", "cross"),
    [("210 grove st", "North Schuyler Avenue"), ("290 grove st", "Saint Andrews Drive"), ("main & 1st", "")],
)
def test_gives_the_nearest_cross_street(sure, text, cross):
    assert sure(text).cross == cross


def test_describes_a_pinned_point_by_its_street(locator, at):
    found = locator.describe(at(250, 190))
    assert (found.label, found.cross, found.point) == ("Near 224 Grove St", "North Schuyler Avenue", at(250, 190))
    assert locator.describe(at(5000, 5000)).spoken.startswith("coordinates 40.0450 north")


PIECES = (
    "150 0 1/2 22 main grove st n & / and , block of exit mm apt # between from to I-83 the ashby 40.0 ² ٣ ß ſ é ( -"
)


@settings(max_examples=400)
@given(st.text(max_size=30) | st.lists(st.sampled_from(PIECES.split()), max_size=7).map(" ".join))
def test_answers_any_text(locator, text):
    match = locator.locate(text)
    assert match.as_typed.point is None
    assert not match.sure or (match.candidates[0].point and not match.ambiguous)
    assert len(locator.suggest(text, 3)) <= 3


def test_works_on_an_empty_map():
    locator = Locator(MapData(()))
    assert locator.locate("1 Main St").candidates == ()
    assert locator.locate("40.0,-77.0").candidates[0].label == "40.00000, -77.00000"
