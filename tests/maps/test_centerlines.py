import json
import zipfile

import numpy as np
import pyogrio
import pyproj
import pytest
import shapely

from tests.maps.towns import at, atlas_of, driven, feature, grid, square, street, write_center, write_geojson
from toneout.center.load import load_center
from toneout.errors import ToneoutError
from toneout.geo.model import Numbers
from toneout.geo.read import read_map
from toneout.opening import open_world

WEST_EAST, SOUTH_NORTH = ((-300, 0), (0, 0), (300, 0)), ((0, -300), (0, 0), (0, 300))


def segments_of(folder, streets, *settings):
    return read_map(load_center(write_center(folder, streets, *settings))).segments


def line(**fields):
    return feature("LineString", [at(0, 0)[::-1], at(100, 0)[::-1]], **fields)


def halves(name, corners, levels):
    pairs = zip((corners[:2], corners[1:]), (levels[:2], levels[1:]), strict=True)
    return [street(name, *half, F_ZLEV=first, T_ZLEV=last) for half, (first, last) in pairs]


@pytest.mark.parametrize(
    "fields",
    [
        {"St_PreDir": "N", "St_Name": "Oak", "St_PosTyp": "Ave", "FromAddr_L": 1, "ToAddr_L": 99},
        {"STREET": "N Oak", "ST_TYPE": "Ave", "STREETNAME": "N Oak Ave", "LF_FADD": 1.0, "LF_TOADD": 99.0},
        {"fullname": " N  Oak Ave", "LFROMHN": "1", "LTOHN": "99", "RFROMHN": None},
        {"PREDIR": "N", "STREETNAME": "N Oak Ave", "ST_TYPE": "Ave", "L_F_ADD": "001", "L_T_ADD": "099"},
        {"DIR": "N", "NAME": "Oak", "TYPE": "Ave", "LEFT_LOW": 1, "LEFT_HIGH": 99},
        {"RD_PREFIX": "N", "RD_NAME": "Oak", "RD_SUFFIX": "Ave", "RD_TYPE": "Local", "ADDR_LF": 1, "ADDR_LT": 99},
    ],
)
def test_common_field_names_are_recognized(tmp_path, fields):
    (segment,) = segments_of(tmp_path, [line(**fields)])
    assert (segment.name, segment.left, segment.right) == ("N Oak Ave", Numbers(1, 99), None)


def test_a_suffix_may_be_a_direction_and_t_and_f_may_be_true_and_false(tmp_path):
    streets = [line(NAME="Oak", TYPE="St", SUFFIX="NW", ONEWAY="T"), line(NAME="Elm", TYPE="Ct", ONEWAY="F")]
    assert [(each.name, each.oneway) for each in segments_of(tmp_path, streets)] == [("Oak St NW", 1), ("Elm Ct", 0)]


def test_an_empty_number_written_as_nan_is_empty(tmp_path):
    (segment,) = segments_of(tmp_path, [line(NAME="NaN Rd", SPEED=float("nan"))])
    assert (segment.name, segment.speed) == ("NaN Rd", 0)


def test_other_fields_and_classes_can_be_mapped(tmp_path):
    settings = """streets = {file = "streets.geojson", fields = {name = ["A", "B"], oneway = "C", road_class = "D"}}
road_classes = {"A41" = "freeway"}"""
    (segment,) = segments_of(tmp_path, [line(A="Oak", B="Ave", C="-1", D="a41", NAME="wrong")], settings)
    assert (segment.name, segment.oneway, segment.road_class) == ("Oak Ave", -1, "freeway")


@pytest.mark.parametrize(
    ("streets", "meet"),
    [
        ([street("A St", *WEST_EAST), street("B St", *SOUTH_NORTH)], True),
        ([street("A St", *WEST_EAST[::2]), street("B St", (0, 0.6), (0, 300))], True),
        ([street("A St", *WEST_EAST[:2]), street("B St", (0.5, 0.5), (0, 300))], True),
        ([street("A St", *WEST_EAST[::2]), street("B St", (0, 5), (0, 300))], False),
        ([street("A St", *WEST_EAST[::2]), street("B St", *SOUTH_NORTH[::2])], False),
        ([street("A St", *WEST_EAST, bridge="yes"), street("B St", *SOUTH_NORTH)], False),
        ([street("I 5", *WEST_EAST, RoadClass="Freeway"), *halves("B St", SOUTH_NORTH, [None] * 3)], False),
        ([*halves("A St", WEST_EAST, (0, 1, 0)), *halves("B St", SOUTH_NORTH, (0, 0, 0))], False),
        ([*halves("A St", WEST_EAST, (1, 1, 1)), *halves("B St", SOUTH_NORTH, (1, 1, 1))], True),
    ],
)
def test_streets_meet_where_they_touch_and_not_at_an_overpass(tmp_path, streets, meet):
    atlas = atlas_of(tmp_path, streets)
    assert driven(atlas, (-200, 0), (0, 200)) == (400 if meet else None)
    assert len(atlas.cut_off()) == (not meet)
    assert driven(atlas, (-280, 0), (-80, 0)) == 200


def test_a_split_street_shares_out_its_numbers(tmp_path):
    long = street("A St", (0, 0), (400, 0), FromAddr_L=199, ToAddr_L=101, FromAddr_R=100, ToAddr_R=198)
    first, second, _ = segments_of(tmp_path, [long, street("B St", (200, 0), (200, 100))])
    assert (first.left, second.left) == (Numbers(199, 151), Numbers(149, 101))
    assert (first.right, second.right) == (Numbers(100, 148), Numbers(150, 198))


def test_two_counties_files_make_one_network(tmp_path):
    write_geojson(tmp_path / "next.geojson", [street("Far Rd", (400, 0), (900, 0))])
    atlas = atlas_of(tmp_path, grid(1), 'streets = ["streets.geojson", "next.geojson"]')
    assert driven(atlas, (0, 0), (800, 0)) == 800


def test_odd_shapes_are_passed_over_and_measures_dropped(tmp_path):
    measured = feature("MultiLineString", [[[*at(400, 0)[::-1], 5, 1], [*at(700, 0)[::-1], 5, 2]]], FULLNAME="M Rd")
    odd = [{"type": "Feature", "properties": None, "geometry": None}, street("Dot", (0, 0)), square(0, 0, 9)]
    assert driven(atlas_of(tmp_path, [*odd, *grid(1), measured]), (0, 0), (600, 0)) == 600


def write_gis(path, crs, layer="roads", streets=None):
    streets = streets or grid(2)
    transform = pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform
    shapes = shapely.transform(
        [shapely.geometry.shape(each["geometry"]) for each in streets], transform, interleaved=False
    )
    names = np.array([each["properties"]["FULLNAME"] for each in streets], object)
    kind = streets[0]["geometry"]["type"]
    pyogrio.raw.write(path, shapely.to_wkb(shapes), [names], ["FULLNAME"], layer=layer, geometry_type=kind, crs=crs)


@pytest.mark.parametrize(
    ("name", "crs"),
    [("r.shp", "EPSG:26852"), ("r.zip", "EPSG:32614"), ("r.gpkg", "EPSG:3857"), ("r.geojson", "EPSG:26914")],
)
def test_any_format_and_projection_gives_the_same_streets(tmp_path, name, crs):
    write_gis(tmp_path / name.replace(".zip", ".shp"), crs)
    if name == "r.zip":
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            for suffix in ("shp", "shx", "dbf", "prj"):
                archive.write(tmp_path / f"r.{suffix}", f"County Roads/r.{suffix}")
    atlas = atlas_of(tmp_path, [], f'streets = "{name}"')
    assert driven(atlas, (0, 0), (800, 600)) == 1400
    assert atlas.locate("B St & 1 Ave").candidates[0].point.meters_to(at(400, 400)) < 2


def test_a_lost_projection_must_be_named(tmp_path):
    write_gis(tmp_path / "r.shp", "EPSG:32614")
    (tmp_path / "r.prj").unlink()
    with pytest.raises(ToneoutError, match=r"r\.shp.*--crs"):
        atlas_of(tmp_path, [], 'streets = "r.shp"')
    assert driven(atlas_of(tmp_path, [], 'streets = {file = "r.shp", crs = "EPSG:32614"}'), (0, 0), (800, 0)) == 800


def test_each_kind_is_taken_from_its_own_layer_of_one_file(tmp_path):
    file = tmp_path / "county.gpkg"
    write_gis(file, "EPSG:26852", "Railroads", grid(1))
    write_gis(file, "EPSG:26852", "Roads")
    for layer, east in (("Wells", 10), ("Fire_Hydrants", 50)):
        write_gis(file, "EPSG:26852", layer, [feature("Point", at(east, 0)[::-1], FULLNAME="")])
    atlas = atlas_of(tmp_path, [], 'streets = "county.gpkg"\nhydrants = "county.gpkg"')
    assert driven(atlas, (0, 0), (800, 0)) == 800
    assert [round(hydrant.meters) for hydrant in atlas.hydrants_near(at(0, 0))] == [50]


def test_among_several_layers_of_lines_it_asks(tmp_path):
    for layer in ("rails", "rivers"):
        write_gis(tmp_path / "r.gpkg", "EPSG:4326", layer)
    with pytest.raises(ToneoutError, match="rails, rivers"):
        atlas_of(tmp_path, [], 'streets = "r.gpkg"')
    assert driven(atlas_of(tmp_path, [], 'streets = {file = "r.gpkg", layer = "Rails"}'), (0, 0), (800, 0)) == 800


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_geojson_reads_alike_in_any_encoding(tmp_path, encoding):
    features = "\n".join(json.dumps(street(name, (0, 0), (9, 9)), ensure_ascii=False) for name in ("Cañon Rd", "B St"))
    (tmp_path / "lines.geojson").write_text(features, encoding)
    assert [each.name for each in segments_of(tmp_path, [], 'streets = "lines.geojson"')] == ["Cañon Rd", "B St"]


@pytest.mark.parametrize(
    ("streets", "settings", "message"),
    [
        ([line(XYZ="Oak")], '"streets.geojson"', "no field looks like a street's name.*XYZ"),
        ([square(0, 0, 9, NAME="A")], '"streets.geojson"', "no lines"),
        ([], '"streets.geojson"', "no lines"),
        ([feature("LineString", [[40, -100], [40.1, -100]], NAME="A")], '"streets.geojson"', "swapped"),
        ([line(NAME="A"), feature("LineString", [["x"], 4])], '"streets.geojson"', "feature 2.*not a number"),
        ([line(NAME="A", RoadClass="Trail")], '"streets.geojson"', "no street that can be driven"),
        ([line(NAME="A")], '{file = "streets.geojson", fields = {name = "B"}}', "has no field 'B'"),
        ([line(NAME="A")], '{file = "streets.geojson", fields = {nam = "NAME"}}', "'nam' is not a field"),
        ([line(NAME="A")], '{file = "streets.geojson", crs = "EPSG:1"}', "projection 'EPSG:1' is not known"),
        ([], '"gone.geojson"', "gone.geojson"),
        ([], '"units.csv"', "must be GeoJSON"),
        ([], "[]", "names no map"),
    ],
)
def test_a_bad_map_is_refused_with_its_cause(tmp_path, streets, settings, message):
    with pytest.raises(ToneoutError, match=message):
        atlas_of(tmp_path, streets, f"streets = {settings}")


@pytest.mark.parametrize("name", ["a.geojson", "a.zip", "a.gpkg", "a.shp", "a.osm.pbf", "a.osm"])
def test_a_damaged_file_is_refused_by_name(tmp_path, name):
    (tmp_path / name).write_bytes(b"<html>Not found\xff")
    with pytest.raises(ToneoutError, match=name):
        atlas_of(tmp_path, [], f'streets = "{name}"')


def test_a_point_takes_the_smallest_zone_that_holds_it(tmp_path):
    zones = [square(0, 0, 800, area="Town", station_order="2; 1"), square(100, 100, 100, AREA="Campus", Run_Map=412)]
    write_geojson(tmp_path / "zones.geojson", zones)
    atlas = atlas_of(tmp_path, grid(2))
    assert (atlas.zone_at(at(150, 150)).area, atlas.zone_at(at(150, 150)).run_map) == ("Campus", "412")
    assert atlas.zone_at(at(400, -10)).station_order == ("2", "1")
    assert atlas.zone_at(at(400, -100)) is None


def test_a_station_given_by_address_is_located(tmp_path):
    write_center(tmp_path, [street("Oak Ave", (0, 0), (400, 0), FromAddr_L=101, ToAddr_L=199)])
    (tmp_path / "stations.csv").write_text("station,address\n1,151 Oak Ave\n2,7 Nowhere Rd\n")
    stations = open_world(tmp_path).center.stations
    assert stations["1"].point.meters_to(at(200, 0)) < 30 and stations["2"].point is None
