"""Natures, unit types and statuses in the words of the EIDO registries, and back."""

import re
from collections.abc import Collection

from toneout.center.model import Center, Kind, Unit
from toneout.core.handover import HandedNature
from toneout.core.incident import Status

# A common incident type, the kind of nature that it is, and what such a nature's name holds. The first that fits.
_TYPES: tuple[tuple[str, Kind, str], ...] = (
    ("CHESPAIN", "medical", "chest"),
    ("NCRCPRF", "medical", "cardiac arrest|cpr"),
    ("CARDIAC", "medical", "cardiac|heart"),
    ("RESP", "medical", "breath"),
    ("FALL", "medical", "fall"),
    ("STROKE", "medical", "stroke"),
    ("SEIZURE", "medical", "seizure"),
    ("OD", "medical", "overdose"),
    ("PERUNCON", "medical", "unconscious"),
    ("TRAUMA", "medical", "trauma"),
    ("SICK", "medical", "sick"),
    ("ALS", "medical", ""),
    ("FSTRU", "structure", ""),
    ("FBRUSH", "vegetation", ""),
    ("XTRICATE", "extrication", ""),
    ("WATER", "rescue", "water"),
    ("NCRELEV", "rescue", "elevator"),
    ("RESCUE", "rescue", ""),
    ("MCI", "mci", ""),
    ("GASLEAK", "hazmat", "gas"),
    ("HAZMAT", "hazmat", ""),
    ("ALRCO", "alarm", "carbon monoxide"),
    ("ALRMED", "alarm", "medical"),
    ("ALRF", "alarm", ""),
    ("MVAUNK", "traffic", ""),
    ("FVEH", "fire", r"vehicle|\bcar\b"),
    ("FSMOKE", "fire", "smoke"),
    ("FTRASH", "fire", "trash|dumpster"),
    ("FOTHER", "fire", ""),
    ("CITASST", "other", "assist|service"),
    ("MAYDAY", "other", "emergency traffic"),
    ("TROUBLE", "other", ""),
)
_KINDS = {code: kind for code, kind, _ in _TYPES}
# Types that are sent as the one that they are a case of, where the center has nothing closer.
_WIDER = {
    narrow: wide
    for wide, narrower in {
        "FSTRU": "FAPT",
        "MVAUNK": "MVA MVAINJY MVAHR MVCP",
        "GASLEAK": "GASLEAKI GASLEAKO",
        "ALRF": "ALRBOX ALRHEAT ALRPULL ALRWTR",
        "ALS": "BLS ABDOM ALLERGIC BACK BLEEDING BURN CHOKE DIABETIC HEADACHE HEMRG PREG RESPARR "
        + " ".join(code for code, kind, _ in _TYPES if kind == "medical"),
    }.items()
    for narrow in narrower.split()
}
_RESOURCES = {
    "engine": "StructureFireEngineType1",
    "truck": "FireTruckLadder",
    "ladder": "FireTruckLadder",
    "quint": "FireTruckLadder",
    "tower": "FireTruckLadder",
    "brush": "BrushFireEngineType3",
    "tender": "FireWaterTender",
    "tanker": "FireWaterTender",
    "chief": "CommandLevel1",
    "qrv": "RapidResponseSpecialist",
    "rescue": "HeavyRescue",
    "squad": "LightRescue",
    "hazmat": "HazMatTeam",
    "boat": "FireBoat",
    "helicopter": "RotaryWingAircraft",
}
SECONDARY: dict[Status, str] = {
    "dispatched": "Dispatched",
    "responding": "EnRoute",
    "staged": "Staging",
    "onscene": "OnScene",
    "transporting": "Transporting",
    "hospital": "Hospital",
    "cancelled": "AssignmentCancelled",
    "available": "Cleared",
}
# Secondary statuses combine: EnRoute with Hospital is a transport. The first row that is wholly there decides.
_STATUSES: tuple[tuple[str, Status], ...] = (
    ("assignmentcancelled cleared", "available"),
    ("assignmentcancelled", "cancelled"),
    *((word, "available") for word in ("cleared", "outofservice", "offduty", "station", "backtoassignedarea")),
    ("arrived hospital", "hospital"),
    ("enroute hospital", "transporting"),
    ("transporting", "transporting"),
    ("hospital", "hospital"),
    ("enroute staging", "responding"),
    ("staging", "staged"),
    *((word, "onscene") for word in ("onscene", "arrived", "patientcontact")),
    ("enroute", "responding"),
    *((word, "dispatched") for word in ("dispatched", "assigned", "acknowledgedtransmission")),
)


def squeezed(name: str) -> str:
    """`Engine 5` and `ENGINE-5` are one name."""
    return re.sub(r"[\s_-]", "", name).casefold()


def common_type(kind: Kind, name: str) -> str:
    return next(code for code, of, words in _TYPES if of == kind and re.search(words, name, re.IGNORECASE))


def resource_type(unit: Unit) -> str:
    if unit.type == "ambulance":
        return "GroundALSAmbulance" if "ALS" in unit.capabilities else "GroundBLSAmbulance"
    return next((_RESOURCES[word] for word in unit.type.split() if word in _RESOURCES), "MobileSupportVehicle")


def status_of(primary: str, secondary: Collection[str]) -> Status:
    said = set(map(squeezed, secondary))
    if "station" in said and said & {"dispatched", "assigned"} and not said & {"cleared", "assignmentcancelled"}:
        return "dispatched"  # still in quarters
    otherwise: Status = "available" if squeezed(primary) == "available" else "dispatched"
    return next((status for words, status in _STATUSES if said.issuperset(words.split())), otherwise)


def unit_named(center: Center, name: str) -> str:
    """The roster's id, or nothing where it is not exactly one unit."""
    wanted = squeezed(name)
    mapped = {squeezed(theirs): squeezed(ours) for theirs, ours in center.settings.eido.units.items()}
    wanted, units = mapped.get(wanted, wanted), center.units.values()
    found = [unit.id for unit in units if unit.id.casefold() == name.casefold() and squeezed(name) not in mapped]
    found = found or [unit.id for unit in units if squeezed(unit.id) == wanted]
    found = found or [unit.id for unit in units if squeezed(unit.name) == wanted]
    return found[0] if len(found) == 1 else ""


def nature_named(center: Center, code: str, name: str, common: str) -> HandedNature:
    """Two centers may use one code for different things, so a code alone counts only if the kinds agree."""
    cards = {card.nature: card for card in center.run_cards if card.alarm == 1}
    common, wider = common.upper(), _WIDER.get(common.upper(), common.upper())
    kind = _KINDS.get(wider, "other")
    mapped = {theirs.upper(): ours.upper() for theirs, ours in center.settings.eido.natures.items()}
    types = {nature: common_type(card.kind, card.name) for nature, card in cards.items() if common != "TROUBLE"}
    general = [nature for nature, each in types.items() if each == wider]
    if wider == "ALS":  # "Diabetic Problem" has no type of its own here, and is not every medical call
        general = [nature for nature in general if re.match(r"(medical|ems)\b(?! alarm)", cards[nature].name.lower())]
    tries = (
        [mapped[each] for each in (code.upper(), name.upper(), common) if mapped.get(each) in cards][:1],
        [nature for nature, card in cards.items() if squeezed(card.name) == squeezed(name)],
        [nature for nature, card in cards.items() if nature == code.upper() and kind in ("other", card.kind)],
        [nature for nature, each in types.items() if each == common != wider],
        general,
    )
    return HandedNature(
        theirs=" ".join(dict.fromkeys(filter(None, (code, name, common)))),
        ours=next((found[0] for found in tries if len(found) == 1), ""),
        name=name[:60],
        kind=kind,
    )
