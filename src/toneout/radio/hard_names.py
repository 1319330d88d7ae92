"""The names on a map that a voice is most likely to get wrong, guessed from their spelling."""

import math
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from msgspec import Struct

from toneout.center.model import Center
from toneout.geo.model import MapData
from toneout.radio.pronunciation import key_of
from toneout.radio.speech import vocabulary

_SIGNS = [
    (weight, why, re.compile(pattern))
    for weight, why, pattern in (
        (3, "said several ways", r"(?<!bor)ough|augh|cester|wich$|wick$|ngham$|^kearn|^houston|^cairo|^versailles"),
        (
            3,
            "Spanish spelling",
            r"[aeiou]j[aeiou]|^j[aiu].*[aoz]$|ll[aeo]s?[ao]?j?o$|ill[ao]|hu[aei]|gu[aei].*[ao]s?$|^x",
        ),
        (3, "French spelling", r"eau|[aeo]ux|ois$|oise|ieu|esne|oce$|ault$|gn[aeo]|[^s]que$|^du[bqp]|ier$(?<=.{6})"),
        (2, "German or Dutch spelling", r"sch(?!ool)|tz|oe[^s]|uy|ae|[^aeiou]ei[^g]|ij|stein"),
        (
            2,
            "unusual letters",
            r"q[^u]|[aeiou]{3}|aa|ii|uu|kk|[^aeiouy]{5}|[csr]z|zh|kh|^(?:ng|ts|tl|ph[ae]l)|[aeiou]h$",
        ),
        (2, "may be a Native name", r"^(?:sus|pax|con|kit|ton|wa|o|a).*(?:qu|w|k|x)[aeiou].*(?:a|ee|ie|ock|uck|et)$"),
        (1, "stress is hard to guess", r"^(?:[^aeiouy]*[aeiouy]+){2,}[^aeiouy]+(?:[aiou]s?|[ae]z)$"),
    )
]
_ORDINARY = vocabulary.STREET_WORDS | {"beautiful", "bureau", "through", "premier", "frontier", "glacier", "plateau"}


class HardName(Struct, frozen=True):
    word: str
    why: str
    example: str  # a name that it stands in
    uses: int  # blocks, addresses and places


def names_in(center: Center, map_data: MapData) -> Iterator[str]:
    """Once for each use, so that a long street counts for more than an alley."""
    for segment in map_data.segments:
        yield from (segment.name, segment.town, *segment.aliases)
    yield from (place.name for place in (*center.places, *map_data.places))
    yield from (unit.name for unit in center.units.values())
    yield from (station.name for station in center.stations.values())
    yield center.settings.area


def hard_names(names: Iterable[str], corrected: Collection[str] = (), limit: int = 100) -> list[HardName]:
    """The likeliest first, leaving out words that have a respelling already."""
    skipped = _ORDINARY | {word for entry in corrected for word in key_of(entry).split()}
    uses: Counter[str] = Counter()
    examples: dict[str, tuple[str, str]] = {}
    for name, count in Counter(names).most_common():
        for word in re.findall(r"[^\W\d_]{4,}(?:'\w+)?|\bO'\w+", name):
            if (key := key_of(word)) and key not in skipped:
                uses[key] += count
                examples.setdefault(key, (word.title(), name.title() if name.isupper() else name))
    scored = []
    for key, count in uses.items():
        word, example = examples[key]
        signs = [(weight, why) for weight, why, pattern in _SIGNS if pattern.search(key)]
        signs = signs if word.isascii() else [(3, "has an accent"), *signs]
        if signs:
            score = sum(weight for weight, _ in signs) * math.log2(2 + count)
            scored.append((-score, key, HardName(word, signs[0][1], example, count)))
    return [name for _, _, name in sorted(scored)[:limit]]
