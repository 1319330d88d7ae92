from xml.sax.saxutils import quoteattr

import pytest

from tests.maps.towns import at, atlas_of, driven
from toneout.geo.read.osm import read_osm

# A crossroads at 1, with a way around from the east arm to the north arm.
NODES = {1: (0, 0), 2: (-300, 0), 3: (300, 0), 4: (0, 300), 5: (0, -300), 6: (300, 300), 7: (20, 20), 8: (120, 20)}
WAYS = {10: (2, 1), 11: (1, 3), 12: (5, 1, 4), 13: (3, 6, 4)}


def write_osm(folder, ways=(), nodes=(), restriction=None, more=()):
    def tags(pairs):
        return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in pairs.items())

    lines = ['<osm version="0.6">']
    for node, corner in NODES.items():
        lat, lon = at(*corner)
        lines.append(f'<node id="{node}" lat="{lat}" lon="{lon}">{tags(dict(nodes).get(node, {}))}</node>')
    roads = [
        (way, refs, {"highway": "residential", "name": f"Road {way}"} | dict(ways).get(way, {}))
        for way, refs in WAYS.items()
    ]
    for way, refs, own in (*roads, *more):
        lines.append(f'<way id="{way}">' + "".join(f'<nd ref="{ref}"/>' for ref in refs) + f"{tags(own)}</way>")
    if restriction:
        members = '<member type="way" ref="10" role="from"/><member type="node" ref="1" role="via"/>'
        target = 11 if restriction["restriction"].startswith("only") else 12
        lines.append(f'<relation id="1">{members}<member type="way" ref="{target}" role="to"/>')
        lines.append(tags({"type": "restriction", **restriction}) + "</relation>")
    (folder / "town.osm").write_text("\n".join([*lines, "</osm>"]))
    return folder / "town.osm"


@pytest.mark.parametrize(
    ("changes", "meters"),
    [
        ({}, 200),
        ({"restriction": {"restriction": "no_left_turn"}}, 1200),
        ({"restriction": {"restriction": "only_straight_on"}}, 1200),
        ({"restriction": {"restriction": "no_left_turn", "except": "psv;emergency"}}, 200),
        ({"ways": {12: {"oneway": "-1"}}}, 1200),
        ({"ways": {12: {"oneway": "-1", "oneway:emergency": "no"}}}, 200),
        ({"nodes": {1: {"barrier": "block"}}}, None),
        ({"nodes": {1: {"barrier": "gate"}}}, 200),
    ],
)
def test_one_ways_restrictions_and_barriers_decide_the_route(tmp_path, changes, meters):
    write_osm(tmp_path, **{**changes, "ways": {11: {"oneway": "yes"}, **changes.get("ways", {})}})
    assert driven(atlas_of(tmp_path, [], 'streets = "town.osm"'), (-100, 0), (0, 100)) == meters


def test_tags_give_speeds_aliases_and_what_can_be_driven(tmp_path):
    ways = {
        10: {"highway": "motorway", "ref": "I 83;US 322", "maxspeed": "55 mph"},
        11: {"maxspeed": "80", "access": "no"},
        13: {"highway": "footway", "emergency": "yes"},
    }
    freeway, shut, _, _, lane = read_osm(write_osm(tmp_path, ways)).segments
    assert (freeway.aliases, freeway.speed, freeway.oneway) == (("I 83", "US 322"), 55, 1)
    assert (round(shut.speed), shut.drivable, lane.drivable) == (50, False, True)


def test_addresses_places_exits_and_hydrants_are_taken(tmp_path):
    nodes = {
        1: {"highway": "motorway_junction", "ref": "46B"},
        6: {"emergency": "fire_hydrant", "ref": "H9"},
        7: {"addr:housenumber": "2", "addr:street": "Road 11", "amenity": "hospital", "name": "Mercy"},
        8: {"addr:housenumber": "8", "addr:street": "Road 11"},
    }
    more = [(20, (7, 8), {"addr:interpolation": "even"}), (21, (7, 8, 99), {"building": "yes", "name": "Mercy"})]
    data = read_osm(write_osm(tmp_path, {10: {"ref": "I 83"}}, nodes, more=more))
    assert sorted(address.number for address in data.addresses) == ["2", "4", "6", "8"]
    assert [(place.name, place.kind, place.address) for place in data.places] == [("Mercy", "hospital", "2 Road 11")]
    assert [(marker.number, marker.roads[0]) for marker in data.markers] == [("46B", "I 83")]
    assert data.hydrants == (("H9", at(300, 300)),)


@pytest.mark.parametrize("name", ["Town.OSM", "export.xml"])
def test_ways_may_come_before_their_nodes_and_be_drawn_in_an_editor(tmp_path, name):
    corners = {9: at(0, 0), -1: at(300, 0), 4: at(300, 400)}
    way = "".join(f'<nd ref="{node}"/>' for node in corners) + '<tag k="highway" v="residential"/>'
    way += '<tag k="name" v="Cedar St; Cedar Ave"/>'
    nodes = "".join(f'<node id="{node}" lat="{p.lat}" lon="{p.lon}"/>' for node, p in corners.items())
    (tmp_path / name).write_text(f'<osm version="0.6"><way id="-1">{way}</way>{nodes}</osm>')
    atlas = atlas_of(tmp_path, [], f'streets = "{name}"')
    assert driven(atlas, (0, 0), (300, 400)) == 700
    assert atlas.route(at(0, 0), at(300, 400)).streets == ("Cedar St",) and atlas.locate("Cedar Ave").candidates
