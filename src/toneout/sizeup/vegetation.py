"""17.6.2: size, fuel, rate of spread, terrain and the threat to structures."""

import re
from collections.abc import Iterator

from toneout.sizeup.phrases import ABOUT, IS, NUMBER, Item, Phrase, figure, find, number, without_partial_denials
from toneout.sizeup.speech import Speech

_SQUARE_FEET_IN_AN_ACRE = 43_560
_HOMES = r"(?:structures?|homes?|houses?|buildings?|residences?|dwellings?|outbuildings?|barns?|subdivision|cabins?)"
_SOME_HOMES = rf"(?:(?:the|a|an|any|some|several|multiple|nearby|few|[0-9]+) ){{0,2}}{_HOMES}"
_MOVING = r"(?:moving|spreading|burning|running|growing|advancing)"
_RATE = r"(?:rate of spread|spread rate|spread|rate)"
_RATES = {
    "slow": r"slow|slowly|low|minimal|little",
    "moderate": r"moderate|moderately|medium|steady|steadily",
    "rapid": r"rapid|rapidly|fast|quick|quickly|high|critical|extreme|dangerous",
}
_FUEL = (
    r"(?:grass|grasses|grassland|brush|timber|chaparral|oaks?|woodland|trees|slash|stubble|weeds|duff|litter|leaves|"
    r"eucalyptus|pines?|sage|sagebrush|manzanita|chamise|scrub|hay|wheat|crops?|understory|forest|pasture|fuels|woods)"
)
_FUEL_KIND = r"(?:light|heavy|medium|dry|tall|short|dense|thick|flashy|mixed|dead|annual|cured|leaf|standing)"


def _and_a_fraction(found: re.Match[str], _: Speech) -> float:
    return figure(found["n"] or "1") + float(found["part"])


def _by_sides(found: re.Match[str], _: Speech) -> float:
    scale = 9 if found["unit"] == "yards" else 1
    return round(float(found["a"]) * float(found["b"]) * scale / _SQUARE_FEET_IN_AN_ACRE, 3)


def _spread(rate: str, words: str) -> Iterator[Phrase]:
    """In a range, "slow to moderate", the later word counts and the paraphrase keeps both."""
    lower = r"(?:slow|low|moderate) to "
    yield Phrase("spread", rf"{lower}(?:{words})(?: {_RATE})?|{_RATE} (?:is )?{lower}(?:{words})", rate)
    yield Phrase(
        "spread",
        rf"(?:{words}) (?:{_RATE}|{_MOVING})|(?:{_RATE}|{_MOVING}) {IS}(?:{words})"
        r"(?!(?:(?<=high)|(?<=low)) (?:on|in|up) )",
        rate,
        say=f"{rate} rate of spread",
    )


_SIZE = (
    Phrase(
        "", rf"(?:potential|could (?:go|grow|get|reach|be))(?: (?:for|of|to|is))? {ABOUT}(?:{NUMBER} to )?{NUMBER} acre"
    ),
    Phrase("", rf"{NUMBER} acre (?:of )?potential(?= ,|$)"),
    Phrase("acres", rf"(?:(?P<n>{NUMBER}) )?acre and (?P<part>0\.[0-9]+)", _and_a_fraction),
    Phrase("acres", rf"(?P<n>{NUMBER}) (?:plus |or so |more )?(?:of )?(?:an |a )?acre", number),
    Phrase("acres", rf"(?:acreage|acre|size) (?:is )?{ABOUT}(?P<n>{NUMBER})(?= ,|$)", number),
    Phrase("acres", r"(?:an|a|single) acre", 1),
    Phrase(
        "acres",
        rf"(?P<a>{NUMBER}) (?:feet |foot |ft |yards )?(?:by|x) (?P<b>{NUMBER})(?: (?P<unit>feet|foot|ft|yards))?",
        _by_sides,
    ),
)
_THREAT = (
    Phrase(
        "threat",
        rf"{_HOMES} {IS}(?:[a-z]+ n?or |(?:may|might|could|will)(?: not| soon)? be |possibly |potentially )?"
        r"(?:threatened|at risk|in danger|endangered|in (?:the|its) path|under threat|in jeopardy)|"
        rf"(?<=but )(?:several|some|many|a few|[0-9]+) {IS}threatened|"
        rf"(?:structures?|structural|exposure) threats?|(?:threats?|danger|risk) to (?:life or |any )?{_SOME_HOMES}|"
        rf"(?:threatening|threatens?|threatened|endangering) {_SOME_HOMES}",
        True,
        False,
        say_denied="no structure threat",
    ),
    Phrase(
        "threat",
        rf"{_HOMES} (?:or|nor|and) (?:[a-z]+ ){{1,2}}{IS}(?:threatened|at risk|in danger)|"
        rf"threats? to (?:[a-z]+ ){{1,2}}(?:or|nor|and) {_HOMES}",
        True,
        False,
        say_denied="no structure threat",
    ),
    Phrase(
        "threat",
        rf"(?:nothing|none) {IS}(?:threatened|at risk|in danger)|not threatening anything|(?<=and )not threatened|"
        rf"no (?:{_HOMES}|exposures|improvements)(?: (?:nearby|near|around|in the area|close by|in sight)|(?= ,|$))|"
        rf"no threats?(?= ,|$| at )|{_HOMES} (?:is|are) (?:safe|fine|okay|ok|in no danger)|nowhere near {_SOME_HOMES}",
        denied=False,
        value=False,
        say_denied="no structure threat",
    ),
    Phrase(
        "threat",
        rf"(?:(?:heading|headed|{_MOVING})(?: [a-z]+){{0,2}} (?:towards?|for|at)|approaching|closing in on) "
        rf"{_SOME_HOMES}|{_HOMES} {IS}(?:involved|burning|on fire)|structure (?:protection|defense)",
        True,
    ),
)


def read(speech: Speech) -> Iterator[Item]:
    """The items of a report from a vegetation fire."""
    yield from size_and_threat(speech)
    yield from find(speech, _fire_behavior())


def size_and_threat(speech: Speech) -> Iterator[Item]:
    """What is worth recording of any fire that has reached the grass."""
    yield from find(speech, _SIZE)
    yield from without_partial_denials(speech, find(speech, _THREAT))


def _fire_behavior() -> Iterator[Phrase]:
    yield Phrase("", r"brush (?:trucks?|rigs?|units?|engines?)|(?:quick|fast|rapid) attack")
    fuel = rf"(?:{_FUEL_KIND} ){{0,2}}{_FUEL}"
    yield Phrase("fuel", rf"{fuel}(?: (?:, |and |with |into )?{fuel}){{0,3}}|{_FUEL_KIND} fuel")
    for rate, words in reversed(_RATES.items()):
        yield from _spread(rate, words)
    for rate, words in _RATES.items():
        yield Phrase(
            "spread",
            rf"(?:{_MOVING}|{_RATE})(?: (?!not )[a-z]+){{1,3}} (?:{words})(?= ,|$| (?:up|down|to|in|through|and|with))",
            rate,
        )
    yield Phrase("spread", r"creeping|smoldering|skunking|barely (?:moving|spreading)|slow|slowly", "slow")
    yield Phrase("spread", r"(?:no (?:forward )?spread|not (?:spreading|moving))(?= ,|$)", "slow", literal=True)
    yield Phrase("spread", r"moderate(?= ,|$)", "moderate")
    yield Phrase("spread", r"racing|ripping|taking off|running hard|crowning|rapid|rapidly|fast(?= ,|$)", "rapid")
    yield Phrase(
        "terrain",
        r"(?:(?:very )?(?:steep|gentle|flat|level|rolling|rugged|rough|rocky|moderate) )"
        r"(?:terrain|ground|slopes?|hills?|hillside|canyon|country|land)|(?:up|down|mid|cross|side) ?(?:hill|slope)|"
        r"(?:up|down) (?:the|a) (?:hill|slope|canyon|draw|drainage|ridge)|"
        r"(?:north|south|east|west) (?:facing slope|aspect)|"
        r"steep|flats?|hillside|canyon|ridge|ridgeline|ridgetop|drainage|ravine|gully|slope|saddle|wind driven",
    )
