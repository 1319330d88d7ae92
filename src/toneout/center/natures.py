"""The natures table: a run card on each row."""

import re
from collections.abc import Collection
from typing import TypeVar, get_args

from toneout.center.findings import Findings, quoted, suggestion
from toneout.center.model import Kind, Level, RunCard
from toneout.center.needs import parse_needs
from toneout.center.tables import Columns, Row, Table
from toneout.center.units import one_word
from toneout.errors import RefusedError

COLUMNS: Columns = {
    "nature": ("nature code", "nature id", "call type", "type code", "incident type"),
    "name": ("nature name", "description"),
    "kind": ("category",),
    "code": ("response code",),
    "level": ("wildland level",),
    "needs": ("run card", "assignment"),
    "zone": (),
    "alarm": ("alarm level",),
    "priority": (),
}
KINDS: tuple[Kind, ...] = get_args(Kind)
LEVELS: tuple[Level, ...] = get_args(Level)
_Word = TypeVar("_Word", bound=str)


def read_run_cards(table: Table, types: Collection[str], findings: Findings) -> list[tuple[RunCard, Row]]:
    table.require("nature", "kind", "needs")
    cards: dict[tuple[object, ...], tuple[RunCard, Row]] = {}
    firsts: dict[str, RunCard] = {}
    errors = len(findings.errors)
    for row in table:
        with findings.noting():
            card = _card(row, firsts.get(row["nature"].upper()), types)
            firsts.setdefault(card.nature, card)
            _, first = cards.setdefault((card.nature, card.level, card.zone.casefold(), card.alarm), (card, row))
            if first is not row:
                raise row.fault(f"{card.nature} is also in row {first.number}, for the same level, zone and alarm")
    if len(findings.errors) == errors:
        opened = {card.nature for card, _ in cards.values() if card.alarm == 1}
        findings.errors += [
            f"{row.where}: {card.nature} has alarm {card.alarm} but no row for its first alarm"
            for card, row in cards.values()
            if card.nature not in opened
        ]
    return list(cards.values())


def _card(row: Row, first: RunCard | None, types: Collection[str]) -> RunCard:
    """A nature's later rows may leave out what its first row says: name, kind, code and priority."""
    nature = one_word(row, "nature").upper()
    try:
        needs = parse_needs(row["needs"], types)
    except RefusedError as error:
        raise row.fault(f"needs: {error}") from error
    return RunCard(
        nature=nature,
        name=row["name"] or (first.name if first else row["nature"]),
        kind=first.kind if first and not row["kind"] else _one_of(row, "kind", KINDS),
        code=_code(row, first.code if first else 3),
        needs=needs,
        level=_one_of(row, "level", LEVELS) if row["level"] else None,
        zone=row.code("zone"),
        alarm=row.whole("alarm", 1, 5, default=1),
        priority=row.whole("priority", 0, 9, default=first.priority if first else 0),
    )


def _one_of(row: Row, field: str, words: tuple[_Word, ...]) -> _Word:
    written = row.required(field)
    for word in words:
        if word == written.casefold():
            return word
    hint = suggestion(written, words) or f"; write one of {', '.join(words)}"
    raise row.fault(f"{field} is {quoted(written)}{hint}")


def _code(row: Row, default: int) -> int:
    if not row["code"]:
        return default
    if found := re.fullmatch(r"(?:code|c)?[ -]?0?([23])(?:[.,]0+)?", row["code"].casefold()):
        return int(found[1])
    raise row.fault(f"code is {quoted(row['code'])}; write 3 (lights and siren) or 2")
