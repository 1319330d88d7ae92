"""Meters east and north of a map's middle: over a county the error is far below a street's width."""

import math

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.signedinteger]
Bools = NDArray[np.bool_]

METERS_PER_DEGREE = 111_195.0
METERS_PER_MILE = 1609.344


class Plane(Struct, frozen=True):
    lat: float
    lon: float

    @classmethod
    def around(cls, degrees: Floats) -> "Plane":
        """The median keeps one stray point from tilting the whole map."""
        lat, lon = np.median(degrees, axis=0)
        return cls(float(lat), float(lon))

    @property
    def scale(self) -> tuple[float, float]:
        return METERS_PER_DEGREE, METERS_PER_DEGREE * math.cos(math.radians(self.lat))

    def meters(self, degrees: Floats) -> Floats:
        """Rows of (lat, lon) as rows of (north, east)."""
        return np.asarray((degrees - (self.lat, self.lon)) * self.scale)

    def degrees(self, meters: Floats) -> Floats:
        return np.asarray(meters / self.scale + (self.lat, self.lon))


def spread(first: Ints, counts: Ints) -> Ints:
    """The ranges `first[i] .. first[i] + counts[i]`, one after another."""
    return np.asarray(np.repeat(first - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum()))


def length(offsets: Floats) -> Floats:
    return np.hypot(offsets[:, 0], offsets[:, 1])
