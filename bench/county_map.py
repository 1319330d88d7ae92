"""A generated county: a warped grid with arterials, one-ways, missing blocks, and a river that few streets cross."""

import csv
import json
import math
import random
from collections.abc import Iterator
from pathlib import Path

from toneout.center.model import Point

BLOCK = 0.0013  # degrees of latitude, about 145 m
_NAMED = 25  # blocks, after which a street takes another name
_BEGINNINGS = "Al Bel Car Dun El Fair Glen Har Iron Jen Kings Lock Mar Nor Oak Pem Quin Ros Stan Thorn Up Ver West Yar"
_MIDDLES = "a an ar be ca den der el en er ing is le li mer o on ring sel ter ti ver wa win"
_ENDINGS = "bourne brook bury by cliff court crest croft dale field ford gate ham hill holm hurst ley mere mont more"
_TYPES = ("St", "Ave", "Rd", "Dr", "Ln")
_NATURES = """nature,name,kind,code,needs
MED,Medical Aid,medical,3,"engine, ambulance+ALS"
SF,Structure Fire,structure,3,"3 engine, 2 truck, ambulance, chief"
HAZ,Hazardous Materials,hazmat,3,"2 engine, hazmat, ambulance, chief"
"""


def corner(row: float, column: float) -> Point:
    lat = 39 + BLOCK * (row + 3 * math.sin(column / 23) + 0.2 * math.sin(row * 1.7 + column * 2.3))
    lon = -98 + BLOCK * 1.29 * (column + 3 * math.sin(row / 31) + 0.2 * math.sin(row * 2.9 + column * 1.3))
    return Point(round(lat, 6), round(lon, 6))


def _blocks(side: int, rng: random.Random) -> Iterator[tuple[dict[str, object], list[Point]]]:
    words = [a + b + c for a in _BEGINNINGS.split() for b in _MIDDLES.split() for c in _ENDINGS.split()]
    names = [(word, kind) for word in words for kind in rng.sample(_TYPES, 2)]
    rng.shuffle(names)
    for across in (False, True):
        for line in range(side):
            arterial = line % 10 == 5
            for step in range(side - 1):
                if step % _NAMED == 0:
                    word, kind = names.pop()
                if not arterial and rng.random() < 0.1:
                    continue
                if across and step == side // 3 and line % 50 != 5:  # the river
                    continue
                first = 100 * (step % _NAMED + 1)
                stops = [(line, step), (line + rng.uniform(-0.04, 0.04), step + 0.5), (line, step + 1)]
                fields = {
                    "St_Name": word,
                    "St_PosTyp": kind,
                    "FromAddr_L": first + 1,
                    "ToAddr_L": first + 99,
                    "FromAddr_R": first,
                    "ToAddr_R": first + 98,
                    "SpeedLimit": 55 if line % 50 == 5 else 40 if arterial else 25,
                    "OneWay": {2: "FT", 3: "TF"}.get(line % 20, "B"),
                }
                yield fields, [corner(*(stop[::-1] if across else stop)) for stop in stops]


def write_county(folder: Path, intersections: int, addresses: int, units: int) -> list[str]:
    """Returns some of its addresses."""
    side, rng = round(math.sqrt(intersections)), random.Random(1)
    blocks = list(_blocks(side, rng))
    with (folder / "streets.geojson").open("w") as file:
        file.write('{"type": "FeatureCollection", "features": [\n')
        for index, (fields, line) in enumerate(blocks):
            geometry = {"type": "LineString", "coordinates": [point[::-1] for point in line]}
            file.write("," * bool(index) + json.dumps({"type": "Feature", "properties": fields, "geometry": geometry}))
        file.write("]}")
    houses = []
    for house in rng.sample(range(len(blocks) * 40), addresses):
        (fields, (start, _, end)), lot = blocks[house // 40], house % 40
        lat, lon = (round(a + (b - a) * (lot + 5) / 50 + 0.00015, 6) for a, b in zip(start, end, strict=True))
        houses.append((fields["FromAddr_R"] + 2 * lot + 10, fields["St_Name"], fields["St_PosTyp"], lat, lon))
    _write(folder / "addresses.csv", "Add_Number St_Name St_PosTyp Latitude Longitude", houses)
    stations = [(number, *corner(rng.randrange(side), rng.randrange(side))) for number in range(1, units // 4 + 1)]
    _write(folder / "stations.csv", "station lat lon", stations)
    kinds = [
        "hazmat" if n % 100 == 0 else ("engine", "ambulance", "engine", "truck", "ambulance", "engine", "chief")[n % 7]
        for n in range(units)
    ]
    roster = [(f"U{n}", f"{kind.title()} {n}", kind, "ALS", n % len(stations) + 1) for n, kind in enumerate(kinds)]
    _write(folder / "units.csv", "unit name type capabilities station", roster)
    (folder / "natures.csv").write_text(_NATURES)
    (folder / "center.toml").write_text(
        'name = "County"\narea = "County"\n[map]\nstreets = "streets.geojson"\naddresses = "addresses.csv"\n'
    )
    return [f"{number} {name} {kind}" for number, name, kind, _, _ in houses[:600]]


def _write(path: Path, header: str, rows: list[tuple]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header.split(), *rows])
