"""What is wrong with a center's targets. Nothing here sends anything."""

from collections.abc import Iterator

from toneout.center.findings import quoted, suggestion
from toneout.center.model import Center
from toneout.center.settings.paging import EVERY, Target
from toneout.paging.sending import fault_of


def paging_faults(center: Center) -> list[str]:
    return [
        f"center.toml, paging target {quoted(name)}: {fault}"
        for name, target in center.settings.paging.targets.items()
        for fault in (fault_of(target), *unknown_names(center, target))
        if fault
    ]


def unknown_names(center: Center, target: Target) -> Iterator[str]:
    for what, names, known in (("unit", target.units, center.units), ("station", target.stations, center.stations)):
        folded = {EVERY, *(name.casefold() for name in known)}
        for name in map(str, names):
            if name.strip().casefold() not in folded:
                yield f"{quoted(name)} is not a {what}{suggestion(name, known)}"
