"""A place that fits what was typed, and what it costs to believe it.

Costs add up. The cheapest hit is taken without asking if it costs less than DOUBT and no other place is within TIE.
"""

from collections.abc import Callable, Iterable
from typing import TypeVar

from msgspec import Struct

from toneout.center.model import Place, Point
from toneout.core.atlas import LocationKind

TIE = 0.45
SLIGHT = 0.5  # the map says less than was typed
OMITTED = 1.0  # a direction was left out
MISSPELLED = 1.5
DOUBT = 3.0

T = TypeVar("T")


class Hit(Struct, frozen=True, kw_only=True):
    kind: LocationKind
    point: Point
    cost: float = 0
    vagueness: float = 0  # the part of the cost that is only for being a long stretch of road
    streets: tuple[int, ...] = ()  # the names that it goes by
    segment: int | None = None  # where it is known to lie
    town: str = ""
    title: str = ""  # for an exit or a mile marker
    place: Place | None = None  # when it was asked for by name


def groups(items: Iterable[T], together: Callable[[T, T], bool]) -> list[list[T]]:
    """Items chained into groups, in their first members' order."""
    found: list[list[T]] = []
    for item in items:
        joined = [group for group in found if any(together(item, member) for member in reversed(group))]
        if not joined:
            found.append([item])
            continue
        for group in joined[1:]:
            joined[0] += group
            found.remove(group)
        joined[0].append(item)
    return found


def central(hits: list[Hit]) -> Hit:
    """The one nearest to the middle of them all."""
    middle = Point(sum(hit.point.lat for hit in hits) / len(hits), sum(hit.point.lon for hit in hits) / len(hits))
    return min(hits, key=lambda hit: hit.point.meters_to(middle))


def one_for_each_place(hits: Iterable[Hit], meters: float) -> list[Hit]:
    """Hits this close together are one place, such as the two sides of a divided road."""
    return [central(group) for group in groups(hits, lambda a, b: a.point.meters_to(b.point) <= meters)]
