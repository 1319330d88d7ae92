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

_SIGNS = [  # a weight, and letters that may not be said as in ordinary English
    (weight, re.compile(pattern))
    for weight, pattern in (
        (3, r"(?<!bor)ough|augh|cester|wich$|^kearn|^houston|^cairo|^versailles"),
        (3, r"[aeiou]j[aeiou]|^j(?=[aiu].*[aoz]$)|ll[ao](?=s?$)|hu[aei](?=.)|gu[aei](?=.*[ao]s?$)|^x"),  # Spanish
        (3, r"eau|[aeo]ux|ois$|ieu|esne|oce$|ault$|gne$|que$"),  # French
        (2, r"sch(?!ool)|tz|oe(?=[^s])|uy|ae|ij|stein"),  # German and Dutch
        (2, r"q[^u]|[aeiou]{3}|aa|ii|uu|kk|[^aeiouy]{6}|[csr]z|zh|^(?:kh|ng|ts|tl)|[aeiou]h$"),
        (2, r"(?<=..[aeiou])(?:qu|w|k|x)[aeiou](?=.*(?:a|ee|ock|uck|et)$)"),
    )
]
_STRESS = re.compile(r"(?:[^aeiouy]*[aeiouy]+){2,}[^aeiouy]+(?:[aiou]s?|[ae]z)")
_ORDINARY = vocabulary.STREET_WORDS | {"beautiful", "bureau", "through", "premier", "frontier", "glacier", "plateau"}


class HardName(Struct, frozen=True):
    word: str
    why: str  # what to listen for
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
        signs = [] if word.isascii() else [(3, "the accent")]
        signs += [(weight, f'the "{found[0]}"') for weight, pattern in _SIGNS if (found := pattern.search(key))]
        signs += [(1, "the stress")] if _STRESS.fullmatch(key) else []
        if signs:
            score = sum(weight for weight, _ in signs) * math.log2(2 + count)
            scored.append((-score, key, HardName(word, signs[0][1], example, count)))
    return [name for _, _, name in sorted(scored)[:limit]]
