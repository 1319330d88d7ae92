import io
import json

import pyproj
import pytest

from tests.maps.towns import at, feature, grid, square, write_center, write_geojson
from toneout.center.model import Point
from toneout.opening import open_world


@pytest.fixture
def center(tmp_path, toneout):
    status, said = toneout("init", tmp_path / "elm_grove", "--map", write_geojson(tmp_path / "roads.geojson", grid()))
    assert status == 0 and "Reading roads.geojson" in said, said
    (tmp_path / "roads.geojson").unlink()
    (tmp_path / "first.drill").write_text(f"0:00 {said.partition('and try: ')[2].splitlines()[0]}\n0:05 dispatch 1\n")
    return tmp_path / "elm_grove"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def point(east, north, **fields):
    return feature("Point", at(east, north)[::-1], **fields)


def test_a_new_center_dispatches_at_once_with_marked_starters(center, tmp_path, toneout):
    _, said = toneout("drill", tmp_path / "first.drill", "--center", center, "--json")
    text = json.loads(said.splitlines()[-1])["transmissions"][0]["text"]
    assert "Elm Grove" in text and "Engine 1" in text and "Medic 1" in text
    status, said = toneout("check", "--center", center)
    assert status == 0 and "the map has no house numbers" in said
    for table in ("stations", "units", "natures"):
        assert all("STARTER" in row for row in (center / f"{table}.csv").read_text().splitlines()[1:])


def test_init_never_overwrites_and_leaves_nothing_when_it_fails(center, tmp_path, toneout):
    before, bad = contents(center), write_geojson(tmp_path / "bad.geojson", [point(0, 0)])
    assert "not an empty folder" in toneout("init", center, "--map", center / "map/roads.geojson")[1]
    assert "bad.geojson has no lines" in toneout("init", tmp_path / "new", "--map", bad)[1]
    assert "America/Chicago" in toneout("init", tmp_path / "new", "--map", bad, "--timezone", "America/Chicgo")[1]
    assert contents(center) == before and not (tmp_path / "new").exists()


def test_init_keeps_the_fields_that_it_was_told(tmp_path, toneout):
    streets = [each | {"properties": {"LBL": each["properties"]["FULLNAME"]}} for each in grid(1)]
    zones = write_geojson(tmp_path / "z.geojson", [square(0, 0, 400, BEAT="7", AREA=160000.25)])
    roads = write_geojson(tmp_path / "r.geojson", streets)
    assert toneout("init", tmp_path / "c", "--map", roads, "--field", "name=LBL", "--zones", zones)[0] == 0
    atlas = open_world(tmp_path / "c").atlas
    assert atlas.locate("A St & 1 Ave").sure and (atlas.zone_at(at(9, 9)).id, atlas.zone_at(at(9, 9)).area) == ("7", "")


@pytest.mark.parametrize(
    "fields",
    [
        {"Add_Number": 22, "AddNum_Suf": "1/2", "St_Name": "Mill", "St_PosTyp": "Road"},
        {"number": "22 1/2", "street": "MILL RD", "unit": "", "city": ""},
        {"HOUSE_NUMBER": 22, "HOUSE_NUMBERSUFFIX": "1/2", "PRIMARYNAME": "OLD RD ", "ALIAS1": "MILL RD"},
        {"SITE_ADDRESS": "22 1/2 Mill Rd, Elm Grove"},
    ],
)
def test_address_points_are_added_in_any_common_fields(center, tmp_path, toneout, fields):
    file = write_geojson(tmp_path / "sites.geojson", [point(90, 70, **fields), point(5, 5)])
    _, said = toneout("add", "addresses", file, "--center", center)
    assert "Added 1 addresses" in said and "Left out 1" in said
    assert open_world(center).atlas.locate("22 1/2 Mill Rd").candidates[0].point.meters_to(at(90, 70)) < 1


def test_hydrants_in_a_projection_are_added_and_a_newer_file_replaces_them(center, tmp_path, toneout):
    project = pyproj.Transformer.from_crs(4326, 32614, always_xy=True).transform
    for labels in (["old"], ["H1", "H2", "H3"]):
        rows = [";".join(map(str, (label, *project(*at(700 * n, 0)[::-1])))) for n, label in enumerate(labels)]
        (tmp_path / "h.csv").write_text("\n".join(["Hydrants of Elm Grove", "", "Hydrant ID;X;Y", *rows]), "utf-16")
        assert toneout("add", "hydrants", tmp_path / "h.csv", "--center", center, "--crs", "EPSG:32614")[0] == 0
    near = open_world(center).atlas.hydrants_near(at(1200, 0))
    assert [(hydrant.label, round(hydrant.meters)) for hydrant in near] == [("H3", 200), ("H2", 500)]


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("hydrants", "id,lat,lon\n1,40,-100\n2,north,-100", "row 3"),
        ("hydrants", "id,color\n1,red", "a latitude"),
        ("addresses", "lat,lon\n40,-100", "a street's name"),
        ("stations", "station,lat,lon\n1,-100,40", "swapped"),
        ("zones", "a,b\n1,2", "must be GeoJSON"),
    ],
)
def test_a_bad_file_leaves_the_center_as_it_was(center, tmp_path, toneout, kind, text, message):
    before = contents(center)
    (tmp_path / "bad.csv").write_text(text)
    status, said = toneout("add", kind, tmp_path / "bad.csv", "--center", center)
    assert status == 1 and message in said and contents(center) == before


def test_a_spreadsheets_numbers_and_one_bad_row_do_not_spoil_a_file(center, tmp_path, toneout):
    rows = [f'"{number:,}",Mill Rd,{at(0, number - 1000).lat},-100' for number in range(1000, 1200)]
    (tmp_path / "a.csv").write_text(
        "\n".join(["number,street,lat,lon", "7.0,Mill Rd,40,-100", "9,Mill Rd,#N/A,", *rows])
    )
    assert "Left out 1 of" in toneout("add", "addresses", tmp_path / "a.csv", "--center", center)[1]
    atlas = open_world(center).atlas
    assert [atlas.locate(f"{n} Mill Rd").candidates[0].point for n in (7, 1100)] == [at(0, 0), at(0, 100)]


def test_real_stations_replace_the_starters_but_never_an_edited_roster(center, tmp_path, toneout):
    first = write_geojson(
        tmp_path / "a.geojson", [point(0, 0, STATION_NO=7, NAME="=North"), point(400, 0, STATION_NO=9)]
    )
    toneout("add", "stations", first, "--center", center)
    assert [open_world(center).center.units[unit].station for unit in ("E7", "E9")] == ["7", "9"]
    (center / "units.csv").write_text("unit,type,station\nQ7,engine,7\n")
    second = write_geojson(tmp_path / "b.geojson", [point(0, 400, STATION_NO="07"), point(800, 0, STATION_NO=12)])
    toneout("add", "stations", second, "--center", center)
    after = open_world(center).center
    assert list(after.units) == ["Q7"] and list(after.stations) == ["7", "9", "12"]
    assert (after.stations["7"].name, after.stations["7"].point) == ("=North", at(0, 400))


def test_stations_with_no_id_are_counted_and_it_says_so(center, tmp_path, toneout):
    _, said = toneout("add", "stations", write_geojson(tmp_path / "s.geojson", [point(0, 0)]), "--center", center)
    assert "numbered from 1" in said


def test_eta_answers_every_line_in_order(tmp_path, toneout, monkeypatch):
    here, there = "{},{}".format(*at(0, 0)), "{},{}".format(*at(800, 0))
    lines = f"{here} {there}\r\n\n{here} 0,0\nwhere\n{here} {there}{' ' * 100_000}7\n{here} {here}\n"
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(lines.encode())))
    status, said = toneout("eta", "--center", write_center(tmp_path / "c", grid(2)), "--json")
    far, empty, off, bad, long, same = map(json.loads, said.splitlines())
    assert 90 < far["seconds"] < 150 and (off, same) == ({"seconds": None}, {"seconds": 0})
    assert status == 1 and empty["seconds"] is bad["seconds"] is long["seconds"] is None and "line 4" in bad["error"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_locate_answers_every_line_in_order(tmp_path, toneout, monkeypatch, encoding):
    lines = ["A St & 1 Ave", "", "Peña\x00\x0c\r/ &", "A St " * 100_000, " ", "B St & 2 Ave"]
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("\r\n".join(lines).encode(encoding))))
    _, said = toneout("locate", "--center", write_center(tmp_path / "c", grid(2)), "--json")
    answers = [json.loads(line) for line in said.splitlines() if line.startswith("{")]
    assert [each["query"] for each in answers] == lines
    assert [each["sure"] for each in answers] == [True, False, False, False, False, True]


def test_harrisburg_and_the_agencies_files_import_as_they_are(shared, tmp_path, toneout):
    center, files = tmp_path / "harrisburg", shared / "data/agency_files"
    status, _ = toneout(
        *("init", center, "--map", shared / "data/harrisburg/harrisburg.osm.pbf"),
        *("--addresses", files / "vermont_e911_address_points_montpelier.geojson"),
        *("--hydrants", files / "lake_county_il_hydrants.csv"),
    )
    world = open_world(center)
    assert (status, len(world.center.stations), world.center.settings.timezone) == (0, 3, "America/New_York")
    assert [place.kind for place in world.center.places] == ["hospital"]
    assert world.atlas.locate("149 Robinhood Cir").sure
    assert world.atlas.hydrants_near(Point(42.40219, -88.12875))[0].label == "54H013"
    _, said = toneout("add", "stations", files / "fairfax_va_fire_stations.csv", "--center", center)
    assert "48 stations are not on the center's map" in said
