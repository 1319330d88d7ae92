"""What policy 17.6 wants in each kind of report, and how later reports add to earlier ones."""

from collections.abc import Iterable, Mapping

Value = bool | int | float | str
NONE = "none"  # "no hazards" answers the checklist as well as a hazard does
TRIAGE = ("immediate", "delayed", "minor", "deceased")
LISTS = ("features", "actions", "terrain", "hazards", "resources", "notify")
_EVERY = ("mode", "resources", "hazards")

CHECKLISTS: Mapping[str, tuple[str, ...]] = {
    "structure": ("stories", "building", "features", "showing", "where", "actions", *_EVERY),
    "vegetation": ("acres", "fuel", "spread", "terrain", "threat", *_EVERY),
    "extrication": ("extrication", "trapped", "patients", "immediate", "delayed", *_EVERY),
    "rescue": ("type", "extrication", "patients", "immediate", "delayed", *_EVERY),
    "mci": ("patients", "immediate", "delayed", "minor", "extrication", *_EVERY),
    "hazmat": ("type", "health", "environment", "law", "notify", *_EVERY),
    **dict.fromkeys(("alarm", "medical", "traffic", "fire", "other"), _EVERY),
}


def missing(kind: str, conditions: Mapping[str, Value]) -> tuple[str, ...]:
    """The keys still to be reported, leaving out those that what was said makes pointless to ask."""
    settled = set(conditions)
    if conditions.get("showing") == "nothing":
        settled.add("where")
    if conditions.get("extrication") is False:
        settled.add("trapped")
    if conditions.get("patients") == _triaged(conditions):
        settled.update(TRIAGE)
    return tuple(key for key in CHECKLISTS.get(kind, _EVERY) if key not in settled)


def merge(old: Mapping[str, Value], new: Mapping[str, Value]) -> dict[str, Value]:
    """The later report wins, but lists grow: a hazard is not forgotten because the next report left it out."""
    merged = {**old, **new}
    for key in LISTS:
        if key in old and key in new:
            merged[key] = joined(f"{old[key]}, {new[key]}".split(", "))
    if new.get("showing") == "nothing":
        merged.pop("where", None)
    if "patients" not in merged and sum(key in merged for key in TRIAGE) > 1:
        merged["patients"] = _triaged(merged)
    return merged


def joined(entries: Iterable[str]) -> str:
    """A list as one value, each entry once."""
    return ", ".join({entry.lower(): entry for entry in entries if entry != NONE}.values()) or NONE


def _triaged(conditions: Mapping[str, Value]) -> int:
    return sum(count for key in TRIAGE if isinstance(count := conditions.get(key), int))
