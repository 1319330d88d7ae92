from pathlib import Path

import pytest

import toneout
from toneout.center.natures import KINDS
from toneout.founding.check import check_center
from toneout.opening import open_world

TOWN = Path(toneout.__file__).parent / "practice" / "town"


@pytest.fixture(scope="module")
def world():
    return open_world(TOWN)


def test_the_practice_town_passes_its_check_and_has_every_kind_of_call(world):
    findings = check_center(TOWN).findings
    assert findings.errors + [warning for warning in findings.warnings if "the voice" not in warning] == []
    assert {card.kind for card in world.center.run_cards} == set(KINDS)


def test_the_400_block_of_grove_is_sure_and_200_grove_needs_a_question(world):
    assert world.atlas.locate("400 block of grove").sure
    match = world.atlas.locate("210 grove")
    assert match.ambiguous
    assert {candidate.label for candidate in match.candidates} == {"210 Grove St", "210 Grove Ave"}


def test_every_station_reaches_every_place_and_each_lies_in_a_zone(world):
    stations = [station.point for station in world.center.stations.values()]
    for place in world.center.places:
        point = world.atlas.locate(place.name).candidates[0].point
        assert None not in world.atlas.travel_seconds(stations, point)
        assert world.atlas.zone_at(point).aid_to == ("Pine Ridge" if "Pine Ridge" in place.name else "")
