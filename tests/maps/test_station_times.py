import random

import pytest

from tests.maps.towns import at, atlas_of, grid, street
from toneout.core.atlas import Closure


@pytest.mark.parametrize("closures", [(), (Closure(label="closed", lines=((at(400, 400), at(800, 400)),)),)])
def test_times_worked_out_ahead_for_stations_are_those_of_a_search(tmp_path, monkeypatch, closures):
    dice = random.Random(3)
    streets = [*grid(), street("Island Rd", (3000, 3000), (3400, 3000))]
    for each in streets:
        each["properties"]["OneWay"] = dice.choice(["B", "B", "FT", "TF"])
    searched, prepared = (atlas_of(tmp_path / name, streets) for name in ("searched", "prepared"))
    stations = [at(0, 0), at(500, 410), at(1600, 900), at(3100, 3000), at(90_000, 0)]
    prepared.router.prepare(stations)
    scenes = [*stations, at(700, 400), *(at(dice.uniform(0, 1600), dice.uniform(0, 1600)) for _ in range(40))]
    for origins in ([at(30, 800), *stations], stations, stations[3:0:-1]):
        if origins is stations and not closures:
            monkeypatch.delattr(prepared.router, "searcher")
        for scene in scenes:
            expected = searched.travel_seconds(origins, scene, closures)
            assert prepared.travel_seconds(origins, scene, closures) == pytest.approx(expected)
