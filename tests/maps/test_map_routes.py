import pytest

from tests.maps.towns import at, grid, square, street, write_center, write_geojson
from toneout.opening import open_world

STATIONS = [(400, 400), (800, 400), (3600, 3600)]  # two side by side, and one alone in the far corner


@pytest.fixture
def town(tmp_path, serve):
    streets = [*grid(10), street("Back St", (0, 0), (-300, 0), OneWay="TF")]
    folder = write_center(tmp_path / "town", streets, 'streets = "streets.geojson"\nhydrants = "h.csv"', STATIONS)
    write_geojson(folder / "zones.geojson", [square(0, 0, 4000, area="Town")])
    (folder / "h.csv").write_text("id,lat,lon\nH1,{},{}\n".format(*at(30, 0)))
    (folder / "places.csv").write_text("name,address,hazard\nMill,B St & 2 Ave,Dust\n,C St & 2 Ave,Dog\n")
    return serve(open_world(folder))


def test_the_layers_are_compressed_geojson_that_a_browser_may_keep(town):
    def properties(layer):
        return [each["properties"] for each in town.get(f"/api/map/{layer}", "station 1").json()["features"]]

    assert properties("places") == [{"name": "Mill", "kind": ""}]
    assert (properties("zones")[0]["area"], properties("hydrants"), len(properties("stations"))) == (
        "Town",
        [{"label": "H1"}],
        3,
    )
    streets = town.get("/api/map/streets")
    (back,) = [each for each in streets.json()["features"] if each["properties"]["oneway"]]
    assert back["geometry"]["coordinates"][-1] == [-100, 40] and len(streets.json()["features"]) == 23
    assert streets.headers["content-encoding"] == "gzip" and "no-store" not in streets.headers["cache-control"]
    assert town.get("/api/map/streets", headers={"If-None-Match": streets.headers["etag"]}).status_code == 304
    assert town.get("/api/map/streets", headers={"Accept-Encoding": "identity"}).json() == streets.json()
    assert town.get("/api/map").json()["bounds"][1] == 40
    (near,) = town.get("/api/map/hydrants/near", params={"lat": 40, "lon": -100}).json()
    assert (near["label"], round(near["meters"])) == ("H1", 30)


def test_a_unit_sees_its_own_route_and_it_follows_closures(town):
    assert town.get("/api/map/route/E1").json() is None
    town.command("new MED B St & 4 Ave")
    town.command("dispatch 1 E1")
    assert town.get("/api/map/route/e1", "unit E1").json()["streets"] == ["B St"]
    town.command("block B St from 2 Ave to 3 Ave")
    assert round(town.get("/api/map/route/E1", "station 1").json()["meters"], -1) == 2000
    assert [town.get("/api/map/route/E1", who).status_code for who in ("unit E2", "station 2")] == [403, 403]
    assert town.get("/api/map/route/E9").status_code == 404


def test_coverage_falls_when_a_unit_goes_out_and_the_suggested_move_up_restores_it(town):
    def coverage():
        return town.get("/api/map/coverage").json()

    full = coverage()
    assert full["covered"] == full["normal"] > 0.3 and full["moveups"] == []
    town.command("out E3")
    thin = coverage()
    (move,) = thin["moveups"]
    assert thin["covered"] < full["covered"] - 0.1 and move["command"] == "moveup E1 3"
    town.command(move["command"])
    assert coverage()["covered"] == pytest.approx(thin["covered"] + move["gain"], abs=0.001)
    town.command("out E1")
    town.command("out E2")
    assert {each["properties"]["seconds"] for each in coverage()["areas"]["features"]} == {None}
    assert town.get("/api/map/coverage", params={"type": "boat"}).status_code == 404
    assert town.get("/api/map/coverage", "unit E1").status_code == 403
