import pytest


@pytest.mark.parametrize(
    "text",
    [
        "apple cannery",
        "420 grove",
        "420 Grove Street apt 2",
        "Apple Cannery, 420 Grove St",
        "420 grove st (apple cannery)",
        "420 grove st at apple cannery",
    ],
)
def test_landmark_and_hazard_come_with_the_name_or_the_address(sure, text):
    found = sure(text)
    assert (found.landmark, found.hazards) == ("Apple Cannery", ("anhydrous ammonia",))
    assert found.spoken.startswith("four two zero Grove Street")


@pytest.mark.parametrize("text", ["422 grove st", "420 main st", "400 block of grove", "150 main st ashby"])
def test_neighbors_and_namesakes_get_neither(sure, text):
    assert (sure(text).landmark, sure(text).hazards) == ("", ())


def test_tenants_share_hazards_but_not_a_name(sure):
    assert (sure("310 main st").landmark, sure("310 main st").hazards) == ("", ("chlorine",))
    assert (sure("salon").landmark, sure("salon").hazards) == ("Salon", ("chlorine",))


@pytest.mark.parametrize("text", ["quarry", "9 unmapped road"])
def test_a_hazard_is_not_lost_with_an_address_that_the_map_lacks(locator, text):
    typed = locator.locate(text).as_typed
    assert (typed.spoken, typed.landmark, typed.hazards) == ("nine Unmapped Road", "Quarry", ("blasting caps",))


def test_a_place_may_be_filed_under_a_corner_or_a_point(sure):
    assert sure("1st & grove st").hazards == ("high voltage",)
    assert (sure("boat launch").hazards, sure("boat launch").street) == (("soft bank",), "Lewis and Clark Road")


def test_a_pin_on_a_place_brings_its_hazard(locator, sure):
    assert locator.describe(sure("apple cannery").point).hazards == ("anhydrous ammonia",)
