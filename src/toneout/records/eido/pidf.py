"""Locations as PIDF-LO (RFC 4119, 5139 and 5491), the XML that an EIDO carries them in."""

import re
from collections.abc import Mapping
from typing import NamedTuple
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from toneout.center.model import Point
from toneout.core.grammar import tidy
from toneout.geo.locate.vocabulary import SUBADDRESSES
from toneout.records.civic import Street

_IETF = "urn:ietf:params:xml:ns:pidf"
_STREET = ("PRM", "PRD", "STP", "STPS", "RD", "STS", "POD", "POM", "DT")
_WITHIN = {"BLD": "Building", "FLR": "Floor", "UNIT": "Unit", "ROOM": "Room"}
_VAGUE = 300  # meters


class Pidf(NamedTuple):
    civic: dict[str, str]
    point: Point | None
    radius: float = 0

    @property
    def street(self) -> str:
        parts = {"RD": self.civic.get("A6", "")} | self.civic  # before RFC 5139 the street was A6
        return " ".join(filter(None, map(parts.get, _STREET))) if parts["RD"] else ""

    @property
    def number(self) -> str:
        prefix, number, suffix = (self.civic.get(name, "") for name in ("HNP", "HNO", "HNS"))
        return f"{prefix}{number}{' ' * (len(suffix) > 1)}{suffix}" if number else ""

    @property
    def within(self) -> list[str]:
        """A value may name its own kind: `Apt 4`."""
        given = ((word, self.civic[name]) for name, word in _WITHIN.items() if name in self.civic)
        return [
            text if text.split()[0].upper().strip(".") in SUBADDRESSES else f"{word} {text}" for word, text in given
        ]

    @property
    def vague(self) -> bool:
        return self.radius > _VAGUE


def street_fields(street: Street) -> dict[str, str]:
    """In the order of RFC 5139's schema."""
    return {"PRD": street.before, "RD": street.name, "STS": street.type, "POD": street.after, "POM": street.bound}


def write(entity: str, civic: Mapping[str, str], point: Point | None = None, label: str = "") -> str:
    """`label` is for a block, an exit and the like, which no civic field holds. Only another Toneout reads it."""
    fields = "".join(f"<{name}>{escape(tidy(text))}</{name}>" for name, text in civic.items() if text)
    fields += f'<label xmlns="urn:x-toneout:location">{escape(tidy(label))}</label>' if label else ""
    infos = [f'<civicAddress xmlns="{_IETF}:geopriv10:civicAddr"><country>US</country>{fields}</civicAddress>']
    infos = infos if fields else []
    if point:
        infos.append(
            '<Point xmlns="http://www.opengis.net/gml" srsName="urn:ogc:def:crs:EPSG::4326">'
            f"<pos>{point.lat:.7f} {point.lon:.7f}</pos></Point>"
        )
    tuples = "".join(
        f'<tuple id="place{place}"><status><geopriv xmlns="{_IETF}:geopriv10"><location-info>{info}</location-info>'
        "<usage-rules/></geopriv></status></tuple>"
        for place, info in enumerate(infos, 1)
    )
    return f'<?xml version="1.0" encoding="UTF-8"?><presence xmlns="{_IETF}" entity="pres:{entity}">{tuples}</presence>'


def read(xml: str) -> Pidf | None:
    """None for what is not XML. A document type is not read, since its entities could grow without bound."""
    if "<!DOCTYPE" in xml:
        return None
    try:
        root = ElementTree.fromstring(tidy(xml))
    except (ElementTree.ParseError, ValueError, LookupError):
        return None
    first: dict[str, ElementTree.Element] = {}
    for element in root.iter():
        first.setdefault(_name(element), element)
    civic = {_name(each): tidy(each.text or "") for each in first.get("civicAddress", ())}
    corners = [point for each in root.iter() if _name(each) in ("pos", "posList") for point in _points(each)]
    radii = [_numbers(first[name]) for name in ("radius", "semiMajorAxis", "outerRadius") if name in first]
    radius = max((number for numbers in radii for number in numbers), default=0)
    point = corners[0] if corners else None
    if point and "Polygon" in first:
        ring = set(corners)
        point = Point(sum(each.lat for each in ring) / len(ring), sum(each.lon for each in ring) / len(ring))
        radius = max(map(point.meters_to, ring))
    return Pidf({name: text for name, text in civic.items() if text}, point, radius)


def _name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _numbers(element: ElementTree.Element) -> list[float]:
    words = (element.text or "").replace(",", " ").split()
    return [float(word) for word in words] if all(re.fullmatch(r"[-+]?[0-9]{1,9}(\.[0-9]*)?", w) for w in words) else []


def _points(element: ElementTree.Element) -> list[Point]:
    """0, 0 is how many systems say that they have no position."""
    numbers = _numbers(element)
    pairs = zip(numbers[::2], numbers[1::2], strict=False)
    return [Point(lat, lon) for lat, lon in pairs if abs(lat) <= 90 and abs(lon) <= 180 and (lat or lon)]
