"""17.6.1: the building, what is showing and from where, and the first actions."""

import re
from collections.abc import Iterator

from toneout.sizeup.phrases import IS, NUMBER, Item, Phrase, as_said, figure, find, number
from toneout.sizeup.speech import Speech

_SIDE = r"(?:alpha|bravo|charlie|delta|adam|baker|david)"
_FLOOR = r"(?:first|second|third|fourth|fifth|sixth|seventh|eighth|ninth|tenth|[0-9]+th|top|ground|upper|lower|main)"
_PART = (
    rf"(?:{_SIDE}|{_FLOOR} (?:floor|story|level)|(?:floor|division) [0-9]+|side (?:[a-d1-4]|{_SIDE})|"
    r"(?:[a-d]|north|south|east|west|left|right) (?:[a-d] )?(?:side|corner|end)|rear|back|front|roof|roofline|attic|"
    r"eaves?|basement|cellar|garage|carport|kitchen|bedrooms?|bathroom|living room|chimney|windows?|doors?|porch|deck|"
    r"balcony|upstairs|downstairs|gable|vents?|crawl ?space|hallway|stairwell|lobby|loading dock|cockloft|all sides)"
)
_PLACE = rf"{_PART}(?: (?:(?:and|of|on|at|in) (?:the )?)?(?:{_PART}|sides?|corner|end)){{0,5}}"
_WHERE = rf"(?:from|on|in|at|out|out of|through|to|off) (?:the |a |an |[0-9] )?(?P<it>{_PLACE})"
_SEEN = r"(?:showing|visible|evident|seen|apparent|noted)"
_DWELLING = r"(?: (?:dwelling|residence|residential|home|house|structure|building|occupancy|complex)){0,2}"
_NOT_FLAME = (
    r"fire (?:alarms?|attack|department|engines?|station|hydrant|investigator|marshal|escape|watch|road|lane|"
    r"extinguisher|sprinklers?|panel|control|crews?|wall|doors?|flow|prevention)|"
    r"smoke (?:detectors?|alarms?|ejectors?)|"
    r"cal fire|fire (?:is |was |has been |appears |appears to be )?(?:out(?! (?:of|the|a|[0-9]))|extinguished|"
    r"knocked down)|"
    r"(?:extinguished|out|attacking|attack on|for|to|locate|locating|find|of) the fire"
)


def _named(name: str) -> Phrase:
    return Phrase("building", f"(?:{name}){_DWELLING}")


def _house(found: re.Match[str], speech: Speech) -> str:
    return f"{as_said(found, speech)} (single family dwelling)"


def _story_and_a_half(found: re.Match[str], _: Speech) -> float:
    return figure(found["n"] or "1") + 0.5


_BUILDING = (
    Phrase("stories", rf"(?:(?P<n>{NUMBER}) )?story and 0\.5", _story_and_a_half),
    Phrase("stories", rf"(?P<n>{NUMBER}|single) (?:story|storied|floors|levels?|floor(?= ))", number),
    Phrase("stories", rf"(?:story|floors) (?:is )?(?P<n>{NUMBER})(?= ,|$)", number),
    Phrase("stories", r"(?:double|bi|split) (?:story|level)", 2),
    Phrase("stories", r"tri ?level|triple decker", 3),
    Phrase("building", r"sf[dr]", "single family dwelling", say="single family dwelling"),
    Phrase("building", r"mf[dr]", "multi-family dwelling", say="multi-family dwelling"),
    Phrase("building", rf"(?:single|1) family{_DWELLING}", "single family dwelling"),
    _named(r"(?:(?:multi|multiple|[0-9]+) (?:family|unit)|multifamily)(?: apartments?)?"),
    _named(r"(?:garden |center hall )?apartments?(?! [0-9]+(?: ,|$))|condo(?:minium)?s?|town ?(?:house|home)s?"),
    _named(r"(?:mobile|manufactured|modular|nursing|care|row|group) (?:home|house)|(?:double|single) wide(?: mobile)?"),
    _named(r"(?:(?:commercial|industrial|retail|mixed use|office)(?: (?:warehouse|strip mall|store|restaurant))?)"),
    _named(
        r"(?:duplex|triplex|fourplex|strip mall|shopping center|warehouse|school|church|hotel|motel|restaurant|store|"
        r"high ?rise|mid ?rise|factory|barn|winery|taxpayer|dormitory|gas station|(?:care|storage) facility)"
    ),
)
# Named only when nothing above is: the garage of a house is where the fire is, not what the building is.
_PLAIN_BUILDING = (
    Phrase(
        "building",
        r"(?:ranch |farm )?(?:house|home)|ranch|farmhouse|bungalow|cottage|cabin|victorian|colonial|cape cod",
        _house,
    ),
    _named("residential|residence|dwelling"),
)
_OUTBUILDING = (Phrase("building", r"(?<!the )(?:detached )?(?:garage|shed|outbuilding|shop|workshop|trailer)"),)
_FEATURES = (
    Phrase(
        "features",
        r"(?:wood|steel|metal|balloon) framed?|(?:ordinary|lightweight|masonry|type [1-5]) construction|brick|stucco|"
        r"(?:concrete )?tilt up|cinder block|masonry|(?:tile|metal|flat|shake|wood shake|peaked|pitched|truss) roof|"
        r"(?:bowstring|lightweight) truss(?:es)?(?: roof)?|(?:attached|detached) garage|solar(?: panels?)?|"
        r"(?:security|burglar|window) bars|bars on the windows|boarded up|vacant|abandoned|(?:un)?occupied|"
        r"under (?:construction|renovation)|(?:un)?sprinklered|(?:walk ?out|daylight|full|(?<=with a )) ?basement|"
        r"(?:long|narrow|steep)(?: (?:long|narrow|steep))? driveway|set back|victorian|hoard(?:er|ing)(?: conditions)?",
    ),
)
_SHOWING = (
    Phrase("", _NOT_FLAME),
    Phrase("showing", rf"nothing (?:is )?{_SEEN}", "nothing", say="nothing showing", literal=True),
    Phrase("showing", r"nothing (?:from|on) (?:the (?:street|outside|exterior)|[0-9] sides)", "nothing", literal=True),
    Phrase("showing", r"not (?:see|seeing|showing|have) anything|showing nothing", "nothing", literal=True),
    Phrase("showing", r"(?:well|fully|heavily|partially|totally|[0-9]+ percent) (?:involved|engulfed)", "fire"),
    Phrase("showing", rf"(?:flames?|fire) {IS}{_SEEN}", "fire", "nothing"),
    Phrase("showing", rf"smoke {IS}{_SEEN}", "smoke", "nothing"),
    Phrase("", r"(?:odor|smell) of smoke|smoke (?:odor|smell|check)|(?:reported|possible) (?:structure )?fire"),
    Phrase("showing", r"flames?|fire|engulfed|ablaze|burning|room and contents", "fire", "nothing"),
    Phrase("showing", r"smoke|smoking|haze", "smoke", "nothing"),
)
_ACTIONS = (
    Phrase(
        "actions",
        r"(?:lay|laying|laid|dropping|catching|securing|establishing|taking|bringing|getting|have) (?:in )?"
        r"(?:(?:a|an|our|my|their|the|own) ){0,2}(?:supply line|water supply|supply|hydrant|water|plug|line)|laying in|"
        r"(?:forward|reverse) lay|supply line|"
        rf"(?:pulling|stretching|advancing|deploying) (?:a |an |the |{NUMBER} )?(?:[a-z0-9.]+ ){{0,4}}?"
        r"(?:lines?|handlines?|pre ?connects?|crosslays?|hose|inch and [0-9.]+|2\.5)|"
        r"(?:initiating|starting|making|attempting|performing|going in for|going for|in) (?:a |the )?rescue(?: mode)?|"
        r"rescue (?:in progress|mode|underway)|(?:(?:starting|conducting|doing)"
        r" (?:a |the )?)?(?:primary )?search(?:ing)?|"
        r"(?:going )?(?:offensive|defensive|transitional)(?: attack| mode| strategy| operations)?|going interior|"
        r"(?:interior|exterior|fire) attack|forcing entry|making entry|evacuating|ventilating|protecting exposures?|"
        r"exposure protection|(?:doing|conducting|completing) (?:a |the |my |our )?(?:360|walk ?around)",
    ),
)


def read(speech: Speech) -> Iterator[Item]:
    """The items of a report from a building."""
    building = list(find(speech, _BUILDING))
    yield from (item for item in building if item.key == "stories")
    named = [item for item in building if item.key == "building"]
    named = named or list(find(speech, _PLAIN_BUILDING)) or list(find(speech, _OUTBUILDING))
    yield from named
    yield from find(speech, _FEATURES)
    yield from find(speech, _ACTIONS)
    showing = list(find(speech, _SHOWING))
    yield from showing
    yield from _where(speech, [item for item in showing if item.value != "nothing"])


def _where(speech: Speech, seen: list[Item]) -> Iterator[Item]:
    """The place named just after the smoke or fire, or else just before it; never that of a hazard or a crew."""
    for item in seen:
        between = rf"(?:(?!wires|lines|tank|with )[^ ,]+ ){{0,4}}?(?:, (?=from|out))?{_WHERE} "
        found = re.match(between, speech.after(item.span.stop, 24)) or re.match(
            rf"(?:showing |visible |coming )?(?:, )?(?P<it>{_PLACE}) ", speech.after(item.span.stop, 24)
        )
        found = found or re.search(rf"(?<!\S)(?P<it>{_PLACE}) (?:is |are )?(?:on )?$", speech.before(item.span.start))
        if found:
            yield Item("where", found["it"], item.span)
        elif re.search("involved|engulfed", said := speech.said(item.span)):
            yield Item("where", said, item.span)
