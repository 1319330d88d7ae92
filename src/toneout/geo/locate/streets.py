"""Which of the map's street names a typed name may mean."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Self

import jellyfish
from msgspec import Struct
from rapidfuzz import process
from rapidfuzz.distance import OSA, LCSseq

from toneout.geo.locate.forms import Form, forms_of, words_of
from toneout.geo.locate.hits import DOUBT, MISSPELLED, OMITTED, SLIGHT
from toneout.geo.locate.vocabulary import LOOSE_TYPES, PLAIN_TYPES

Costs = dict[int, float]  # by name number
MOST_LIKE = 12


class StreetNames(Struct, frozen=True):
    by_base: dict[str, list[tuple[int, str, str]]]  # the name's number, direction and type
    by_last_word: dict[str, list[str]]
    by_sound: dict[str, list[str]]
    spelled: list[str]  # bases bar numbers: a number that is one off is another street, never a misspelling

    @classmethod
    def of(cls, names: Sequence[str]) -> Self:
        index = cls({}, {}, {}, [])
        for number, name in enumerate(names):
            words = words_of(name)
            for form in forms_of(words):
                index.by_base.setdefault(form.base, []).append((number, form.direction, form.type))
                if form.type and len(words) > 2 and form.base.endswith(words[-2]):
                    index.by_last_word.setdefault(words[-2], []).append(form.base)
        index.spelled.extend(sorted(base for base in index.by_base if base[0].isalpha()))
        for base in index.spelled:
            index.by_sound.setdefault(jellyfish.metaphone(base), []).append(base)
        return index

    def find(self, text: str, widely: bool = False) -> Costs:
        """Names that fit. Like names count when nothing is spelled so, and are doubtful when asked for `widely`."""
        words = words_of(text)
        forms = forms_of(words)
        typed_type = bool(words) and words[-1] in PLAIN_TYPES
        costs: Costs = {}
        for form in forms:
            self._weigh(costs, form, form.base, 0, typed_type)
        fits = any(cost < DOUBT for cost in costs.values())
        if fits and not widely:
            return costs
        # With Grove St on the map, "Grove Ave" is a wrong type at least as likely as a misspelled Grover Ave.
        handicap = DOUBT if costs else 0
        for form in forms:
            if form.base[0].isalpha() and (form.type or not typed_type):
                for base, cost in self._like(form.base):
                    self._weigh(costs, form, base, cost + handicap, typed_type)
        return costs

    def exactly(self, text: str) -> Costs:
        """Names that fit without any correction."""
        costs: Costs = {}
        for form in forms_of(words_of(text)):
            self._weigh(costs, form, form.base, 0, False)
        return {name: cost for name, cost in costs.items() if cost < DOUBT}

    def _weigh(self, costs: Costs, typed: Form, base: str, spelling: float, typed_type: bool) -> None:
        for name, direction, kind in self.by_base.get(base, ()):
            cost = spelling + _direction_cost(typed, direction) + _type_cost(typed.type, kind, typed_type)
            if cost < costs.get(name, 2 * DOUBT):
                costs[name] = cost

    def _like(self, base: str) -> Iterator[tuple[str, float]]:
        if len(base) < 3:
            return
        reach = 1 if len(base) < 5 else 2 if len(base) < 12 else 3
        near = process.extract(base, self.spelled, scorer=OSA.distance, score_cutoff=reach, limit=MOST_LIKE)
        alike = self.by_sound.get(jellyfish.metaphone(base), [])
        for other in dict.fromkeys([*(found[0] for found in near), *alike]):
            edits = OSA.distance(base, other)
            if edits <= len(other) / 2:
                yield other, (MISSPELLED if is_slip(base, other, other in alike) else DOUBT) + edits / 10
        start = bisect_left(self.spelled, base)
        longer = [other for other in self.spelled[start : start + MOST_LIKE] if other.startswith(base)]
        for other in (*longer, *self.by_last_word.get(base, ())):
            yield other, DOUBT


def is_slip(typed: str, name: str, sounds_alike: bool) -> bool:
    """Whether the difference is small enough, for a name of this length, to correct without asking."""
    if [c for c in typed if c.isdigit()] != [c for c in name if c.isdigit()]:
        return False
    edits, length = OSA.distance(typed, name), max(len(typed), len(name))
    if edits == 1:
        return (
            length >= 6
            or (length >= 4 and (sounds_alike or sorted(typed) == sorted(name)))
            or (length == 5 and len(typed) != len(name))
        )
    return edits == 2 and (length >= 10 or (sounds_alike and length >= 6))


def _direction_cost(typed: Form, direction: str) -> float:
    if typed.direction == direction:
        return 0
    if not typed.direction:
        return 0 if typed.base[0] == "#" else OMITTED
    if not direction:
        return SLIGHT if typed.base[0] == "#" else MISSPELLED
    return OMITTED if typed.direction in direction else DOUBT


def _type_cost(typed: str, kind: str, typed_type: bool) -> float:
    if typed == kind or (typed[:1] == kind[:1] == "#" and "#" in (typed, kind)):
        return 0
    if not typed:
        return OMITTED if typed_type else 0  # "Market St" is Market St before it is Market Street Bridge
    if not kind:
        return OMITTED
    short, long = sorted((typed, kind), key=len)
    if short in LOOSE_TYPES and short[0] == long[0] and LCSseq.similarity(short, long) == len(short):
        return 0
    return DOUBT
