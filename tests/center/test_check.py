import json
import shutil

import pytest

from toneout.cli import main


@pytest.fixture
def check(capsys):
    def run(folder):
        with pytest.raises(SystemExit) as exited:
            main(["check", "--center", str(folder)])
        lines = capsys.readouterr().out.splitlines()
        errors, warnings = ([line for line in lines if line.startswith(label)] for label in ("error", "warning"))
        assert exited.value.code == (1 if errors else 0)
        return errors, [warning for warning in warnings if "the voice" not in warning]

    return run


def test_a_sound_center_has_nothing_wrong(check, folder):
    assert check(folder) == ([], [])


@pytest.mark.parametrize(
    ("name", "old", "new", "error"),
    [
        ("stations.csv", "32.838,", "33.838,", "row 2: Station 5 is off the map at 33.838, -116.995"),
        ("stations.csv", "-116.995", "116.995", "its lon has the wrong sign"),
        ("natures.csv", "truck", "trukc", 'row 4: SF needs "trukc", which no unit can fill; did you mean "truck"?'),
        ("natures.csv", "+ALS", "+CCT", 'row 2: CP needs "ambulance+CCT", which no unit can fill'),
        ("center.toml", "[map]", '[avl.osmand]\n0123456789abcdef = "E9"\n[map]', '"E9" is not a unit'),
        ("center.toml", "[map]", '[aliases]\nx = "frobnicate"\n[map]', "does not begin with a command"),
        ("center.toml", "[map]", '[wording]\ndispatch = "{adress}"\n[map]', "wording"),
        ("center.toml", "streets.geojson", "roads.geojson", "roads.geojson"),
        ("zones.geojson", '"area": "LKS"', '"area": "LKS", "station_order": "4, 9"', 'has "9", which is not in'),
    ],
)
def test_an_error_is_named_and_fails_the_check(check, folder, change, name, old, new, error):
    change(name, old, new)
    (found,), _ = check(folder)
    assert error in found


def test_errors_in_a_table_do_not_hide_errors_on_the_map(check, folder, change):
    change("units.csv", "Santee,no", "Santee,maybe")
    change("stations.csv", "32.838,", "33.838,")
    errors, _ = check(folder)
    assert [error.split(":")[1] for error in errors] == [" units.csv, row 4", " stations.csv, row 2"]


def test_swapped_coordinates_are_found_where_both_are_possible_latitudes(check, folder):
    for name in ("streets.geojson", "zones.geojson", "stations.csv"):
        (folder / name).write_text((folder / name).read_text().replace("-116.", "-76.").replace("-117.", "-77."))
    stations = folder / "stations.csv"
    stations.write_text(stations.read_text().replace("32.838,-76.995", "-76.995,32.838"))
    (error,), _ = check(folder)
    assert error.endswith("its lat and lon are swapped")


def test_a_station_is_found_by_its_address_or_named(check, folder):
    (folder / "stations.csv").write_text("station,address\n5,101 Town Center Pkwy\n4,Costco\n20,1 Nowhere Ln\n")
    (error,), _ = check(folder)
    assert "row 4: Station 20 (1 Nowhere Ln) is not found on the map" in error


def test_a_street_cut_off_and_a_station_on_it_are_warned_of(check, folder, change):
    streets = json.loads((folder / "streets.geojson").read_text())
    line = {"type": "LineString", "coordinates": [[-116.8, 32.84], [-116.8, 32.85]]}
    streets["features"].append({"type": "Feature", "properties": {"St_Name": "Lonely"}, "geometry": line})
    (folder / "streets.geojson").write_text(json.dumps(streets))
    change("stations.csv", "32.838,-116.995", "32.845,-116.8")
    errors, (station, street) = check(folder)
    assert errors == []
    assert "no road leads from station 5" in station
    assert "cut off from the network" in street and "Lonely" in street


def test_cross_staffed_units_count_once_toward_a_run_card(check, folder):
    (folder / "units.csv").write_text("unit,name,type,station,crew\nE5,Engine 5,engine,5,a\nBR5,Brush 5,brush,5,A\n")
    (folder / "natures.csv").write_text('nature,name,kind,needs\nV,Grass,vegetation,"engine, brush"\n')
    assert check(folder) == ([], ["warning: natures.csv, row 2: with every unit free, V is short brush"])


def test_a_run_card_for_no_zone_and_a_hazard_off_the_map_are_named(check, folder):
    (folder / "natures.csv").write_text("nature,name,kind,needs,zone\nA,Aid,other,engine,\nA,,,truck,Dehessa\n")
    (folder / "places.csv").write_text("address,hazard\n9 Nowhere Ln,dog\n")
    (error,), (warning,) = check(folder)
    assert 'row 3: no zone has the id, area or run map "Dehessa"; did you mean "Dehesa"?' in error
    assert "its hazard may not reach a crew" in warning


def test_the_five_badly_geocoded_stations_of_san_francisco_are_named(check, shared, tmp_path):
    real, data = shared / "centers/san_francisco", shared / "data/san_francisco"
    assert check(real)[0] == []
    for name in ("units.csv", "natures.csv"):
        shutil.copyfile(real / name, tmp_path / name)
    (tmp_path / "center.toml").write_text((real / "center.toml").read_text().replace("../..", shared.as_posix()))
    shutil.copyfile(data / "fire_stations.csv", tmp_path / "stations.csv")
    assert check(tmp_path)[0] == []
    shutil.copyfile(data / "fire_stations_badly_geocoded.csv", tmp_path / "stations.csv")
    errors, _ = check(tmp_path)
    assert [error.split(":")[1] for error in errors] == [f" stations.csv, row {row}" for row in (14, 23, 28, 32, 35)]
