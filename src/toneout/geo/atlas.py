"""The core's Atlas, on a center's own streets."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from toneout.center.model import Center, Point, Zone
from toneout.core.atlas import Closure, Hydrant, Location, Match, Route
from toneout.geo.built import BuiltMap
from toneout.geo.locate import Locator
from toneout.geo.locate.names import street_label
from toneout.geo.roads.islands import Island, islands
from toneout.geo.roads.router import Router, as_rows
from toneout.geo.zones import Zones

_LONGEST_LAY = 1000.0  # meters: a hydrant farther than this is no water supply


class StreetAtlas:
    def __init__(self, built: BuiltMap, router: Router, center: Center) -> None:
        self.built, self.router = built, router
        self.locator = Locator(built.gazetteer, center.places, center.settings.area)
        self.zones = Zones(built.outlines)

    @property
    def turnout_seconds(self) -> float:
        return self.router.timing.turnout_seconds

    def locate(self, text: str) -> Match:
        return self.locator.locate(text)

    def describe(self, point: Point) -> Location:
        return self.locator.describe(point)

    def suggest(self, prefix: str, limit: int = 8) -> list[str]:
        return self.locator.suggest(prefix, limit)

    def closure(self, text: str) -> Closure:
        return self.locator.stretch(text)

    def zone_at(self, point: Point) -> Zone | None:
        return self.zones.at(point)

    def travel_seconds(
        self, origins: Sequence[Point], to: Point, closures: Sequence[Closure] = ()
    ) -> list[float | None]:
        return self.router.travel_seconds(origins, to, closures)

    def route(self, origin: Point, to: Point, closures: Sequence[Closure] = ()) -> Route | None:
        route = self.router.route(origin, to, closures)
        return route and replace(route, streets=tuple(map(street_label, route.streets)))

    def hydrants_near(self, point: Point, count: int = 3) -> list[Hydrant]:
        """As the crow flies, nearest first."""
        degrees, labels = self.built.hydrants, self.built.hydrant_labels
        offsets = (degrees - point) * self.router.network.plane.scale
        meters = np.hypot(*offsets.T)
        near = np.flatnonzero(meters <= _LONGEST_LAY)
        return [
            Hydrant(
                label=labels[index] or "Hydrant", point=Point(*degrees[index].tolist()), meters=float(meters[index])
            )
            for index in near[np.argsort(meters[near], kind="stable")[:count]]
        ]

    def meters_off(self, point: Point) -> float | None:
        """To the nearest street that can be driven; None for a point off the map."""
        spots = self.router.snapper.snap(as_rows([point]), plain=True)
        return float(spots.off[0]) if spots.segment[0] >= 0 else None

    def cut_off(self) -> list[Island]:
        found = islands(self.router.network)
        return [replace(island, streets=tuple(map(street_label, island.streets))) for island in found]

    @cached_property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        network = self.router.network
        corners = np.array([network.points.min(axis=0), network.points.max(axis=0)])
        (south, west), (north, east) = network.plane.degrees(corners).round(6).tolist()
        return west, south, east, north
