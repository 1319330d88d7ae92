"""Run cards: which one a call takes, and which of its seats are still empty."""

from collections.abc import Sequence

from toneout.center.model import Center, Level, Need, RunCard, Unit, Zone
from toneout.core.grammar import unknown
from toneout.core.incident import Incident, Nature

_LEVELS: tuple[Level, ...] = ("low", "medium", "high")
LAST_ALARM = 5


def run_card(center: Center, nature: str, level: Level | None, zone: Zone) -> RunCard:
    """The first-alarm row that fits the zone and the wildland level best."""
    card = _best(center, nature, level, zone, alarm=1)
    if card is None:
        raise unknown(nature, "a nature of this center", (each.nature for each in center.run_cards))
    return card


def nature_of(center: Center, nature: str, level: Level | None, zone: Zone, alarm: int = 1) -> Nature:
    """A further alarm adds its own row's units, or with no row the first alarm's again."""
    first = run_card(center, nature, level, zone)
    further = (_best(center, nature, level, zone, each) or first for each in range(2, alarm + 1))
    return Nature(
        code=first.nature,
        name=first.name,
        kind=first.kind,
        needs=tuple(need for card in (first, *further) for need in card.needs),
        level=level if first.kind == "vegetation" else None,
        alarm=alarm,
        priority=first.priority or (1 if first.code == 3 else 3),
    )


def _best(center: Center, nature: str, level: Level | None, zone: Zone, alarm: int) -> RunCard | None:
    here = {name.casefold() for name in (zone.id, zone.area, zone.run_map) if name}

    def misfit(card: RunCard) -> tuple[bool, float, bool]:
        if card.level is None or level is None:
            gap = 0 if card.level == level else 0.5 + (_LEVELS.index(card.level) if card.level else 0)
        else:  # with no row for the level, the nearest one, and the heavier of two
            step = _LEVELS.index(card.level) - _LEVELS.index(level)
            gap = abs(step) + (0.25 if step < 0 else 0)
        return (bool(card.zone) and card.zone.casefold() not in here, gap, not card.zone)

    rows = (card for card in center.run_cards if card.nature == nature.upper() and card.alarm == alarm)
    best = min(rows, key=misfit, default=None)
    return None if best and alarm > 1 and misfit(best)[0] else best


class Seating:
    """Units matched to needs. A unit once seated stays seated, though it may change seats to let another in."""

    def __init__(self, needs: Sequence[Need]) -> None:
        self.needs = needs
        self.seated: dict[int, Unit] = {}
        self._hardest_first = sorted(
            range(len(needs)), key=lambda i: (len(needs[i].options), -len(needs[i].options[0].capabilities))
        )

    @property
    def empty(self) -> list[Need]:
        return [need for seat, need in enumerate(self.needs) if seat not in self.seated]

    @property
    def full(self) -> bool:
        return len(self.seated) == len(self.needs)

    def seat(self, unit: Unit) -> bool:
        return self._seat(unit, set())

    def impose(self, unit: Unit, need: str) -> None:
        """Give a unit an empty seat with this name, whether or not it fits."""
        seats = (seat for seat, each in enumerate(self.needs) if seat not in self.seated and str(each) == need)
        if (seat := next(seats, None)) is not None:
            self.seated[seat] = unit

    def _seat(self, unit: Unit, tried: set[int]) -> bool:
        fitting = [seat for seat in self._hardest_first if seat not in tried and self.needs[seat].met_by(unit)]
        if not fitting:
            return False
        tried.update(fitting)
        for seat in sorted(fitting, key=lambda seat: seat in self.seated):
            if seat not in self.seated or self._seat(self.seated[seat], tried):
                self.seated[seat] = unit
                return True
        return False


def counted(incident: Incident) -> list[Unit]:
    """The units that count toward the run card: on the call, done with it, or called off as not needed."""
    return [stay.unit for stay in incident.assignments if stay.active or stay.arrived or stay.stood_down]


def seating(incident: Incident) -> Seating:
    """No run card applies to an event that a unit handles alone (10.5.2), or once the balance is cancelled."""
    solo = incident.field_report is not None and incident.field_report.more is False
    seats = Seating((*(() if solo or incident.enough else incident.nature.needs), *incident.requested))
    for unit in counted(incident):
        seats.seat(unit)
    return seats
