"""Names by how they, or their later words, begin."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from typing import Self

import numpy as np
from msgspec import Struct
from numpy.typing import NDArray

from toneout.geo.locate.forms import fold
from toneout.geo.locate.shapes import Ints
from toneout.geo.locate.vocabulary import STREET_TYPES


def plain(text: str) -> str:
    return re.sub(r"[\W_]+", " ", fold(text)).lstrip()


class Prefixes(Struct, frozen=True):
    texts: list[str]
    later: NDArray[np.bool_]
    numbers: Ints

    @classmethod
    def of(cls, spellings: Iterable[tuple[str, ...]]) -> Self:
        entries = set()
        for number, several in enumerate(spellings):
            for words in (plain(spelling).split() for spelling in several):
                starts = [place for place, word in enumerate(words) if not place or word not in STREET_TYPES]
                entries |= {(" ".join(words[place:]) + " ", place > 0, number) for place in starts}
        ordered = sorted(entries)
        return cls(
            [text for text, _, _ in ordered],
            np.array([later for _, later, _ in ordered], np.bool_),
            np.array([number for _, _, number in ordered], np.int32),
        )

    def find(self, prefix: str) -> Ints:
        """Names that begin so, then names with a later word that does. A name may come more than once."""
        text = plain(prefix)
        span = slice(bisect_left(self.texts, text), bisect_left(self.texts, text + "\uffff"))
        numbers, later = self.numbers[span], self.later[span]
        return np.concatenate([numbers[~later], numbers[later]])
