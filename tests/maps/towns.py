"""Small maps for tests, drawn in meters east and north of one point."""

import json
import math

from toneout.center.model import Point
from toneout.opening import open_world


def at(east, north):
    return Point(round(40 + north / 111_195, 7), round(-100 + east / 111_195 / math.cos(math.radians(40)), 7))


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def street(name, *corners, **fields):
    return feature("LineString", [at(*corner)[::-1] for corner in corners], **{"FULLNAME": name, **fields})


def square(west, south, side, **fields):
    ring = [(west, south), (west + side, south), (west + side, south + side), (west, south + side), (west, south)]
    return feature("Polygon", [[at(*corner)[::-1] for corner in ring]], **fields)


def grid(blocks=4, side=400):
    """Streets A, B… run east, and avenues 0, 1… run north."""
    lines, steps = range(blocks + 1), range(blocks)
    east = [
        street(f"{chr(65 + n % 26)} St", (s * side, n * side), ((s + 1) * side, n * side)) for n in lines for s in steps
    ]
    north = [street(f"{n} Ave", (n * side, s * side), (n * side, (s + 1) * side)) for n in lines for s in steps]
    return east + north


def write_geojson(path, features, **more):
    path.write_text(json.dumps({"type": "FeatureCollection", **more, "features": features}))
    return path


def write_center(folder, streets, settings='streets = "streets.geojson"', stations=((0, 0),)):
    """With an engine at each station."""
    folder.mkdir(exist_ok=True)
    write_geojson(folder / "streets.geojson", streets)
    numbered = [(number, at(*corner)) for number, corner in enumerate(stations, 1)]
    (folder / "center.toml").write_text(f'name = "Test"\narea = "Test"\n[map]\n{settings}\n')
    (folder / "stations.csv").write_text("station,lat,lon\n" + "".join(f"{n},{p.lat},{p.lon}\n" for n, p in numbered))
    (folder / "units.csv").write_text("unit,type,station\n" + "".join(f"E{n},engine,{n}\n" for n, _ in numbered))
    (folder / "natures.csv").write_text("nature,name,kind,code,needs\nMED,Medical Aid,medical,3,engine\n")
    return folder


def atlas_of(folder, streets, *settings):
    return open_world(write_center(folder, streets, *settings)).atlas


def driven(atlas, origin, scene, *closures):
    """Meters, to the nearest ten."""
    route = atlas.route(at(*origin), at(*scene), closures)
    return route and round(route.meters, -1)
