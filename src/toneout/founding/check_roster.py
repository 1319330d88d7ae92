"""Whether the roster can fill the run cards, and has the units that center.toml names."""

from collections import defaultdict
from collections.abc import Collection

from toneout.avl.tracker import roster_id
from toneout.center.findings import Findings, quoted, suggestion
from toneout.center.load import Reading
from toneout.center.model import Center, Need, RunCard, Unit
from toneout.center.natures import LEVELS
from toneout.center.needs import needs_text
from toneout.center.tables import Row


def check_run_cards(reading: Reading, findings: Findings) -> None:
    units = reading.units.values()
    crews = {
        need: [unit.crew or unit for unit in units if need.met_by(unit)]
        for need in {need for card, _ in reading.run_cards for need in card.needs}
    }
    firsts: dict[str, list[tuple[RunCard, Row]]] = defaultdict(list)
    for card, row in reading.run_cards:
        nobody = [need for need in dict.fromkeys(card.needs) if not crews[need]]
        findings.errors += [
            f"{row.where}: {card.nature} needs {quoted(str(need))}, which no unit can fill{_nearest(need, units)}"
            for need in nobody
        ]
        if not card.needs:
            findings.warnings.append(f"{row.where}: {card.nature} has no needs, so no unit will be recommended")
        elif not nobody and (short := _left_empty(card.needs, crews)):
            findings.warnings.append(f"{row.where}: with every unit free, {card.nature} is short {needs_text(short)}")
        if card.alarm == 1:
            firsts[card.nature].append((card, row))
    for cards in firsts.values():
        _check_cover(cards, findings)


def _left_empty(needs: tuple[Need, ...], crews: dict[Need, list[str | Unit]]) -> list[Need]:
    """The seats left by the best seating. Cross-staffed units count once, since they have one crew."""
    seat_of: dict[str | Unit, int] = {}

    def fill(seat: int, tried: set[str | Unit]) -> bool:
        for crew in sorted(crews[needs[seat]], key=seat_of.__contains__):
            if crew not in tried:
                tried.add(crew)
                if crew not in seat_of or fill(seat_of[crew], tried):
                    seat_of[crew] = seat
                    return True
        return False

    return [need for seat, need in enumerate(needs) if not fill(seat, set())]


def _nearest(need: Need, units: Collection[Unit]) -> str:
    wanted = need.options[0]
    held = {capability for unit in units if unit.type == wanted.type for capability in unit.capabilities}
    if missing := [capability for capability in wanted.capabilities if capability not in held]:
        return suggestion(missing[0], held)
    return "" if wanted.capabilities else suggestion(wanted.type, {unit.type for unit in units})


def _check_cover(cards: list[tuple[RunCard, Row]], findings: Findings) -> None:
    """A nature's first-alarm rows should leave no zone and no wildland level without a card."""
    first, row = cards[0]
    levels = {card.level for card, _ in cards if not card.zone}
    if not levels:
        findings.warnings.append(f"{row.where}: {first.nature} has rows for zones, and none for everywhere else")
    elif None not in levels and (missing := [level for level in LEVELS if level not in levels]):
        findings.warnings.append(f"{row.where}: {first.nature} has no row for the level {' or '.join(missing)}")


def check_devices(center: Center, findings: Findings) -> None:
    avl = center.settings.avl
    for table, devices in (("modems", avl.modems), ("osmand", avl.osmand)):
        findings.errors += [
            f"center.toml, [avl.{table}]: {quoted(unit)} is not a unit{suggestion(unit, center.units)}"
            for unit in devices.values()
            if roster_id(center, unit) is None
        ]
    if avl.modems and not (avl.udp_port or avl.tcp_port):
        findings.warnings.append("center.toml, [avl]: modems are registered, but there is no udp_port or tcp_port")
    findings.warnings += [
        f"center.toml, [avl.osmand]: the id of {unit} is short enough to guess; use 16 random characters or more"
        for device, unit in avl.osmand.items()
        if len(device) < 16
    ]
