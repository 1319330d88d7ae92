"""Calls as reports see them, the same whether they come from the journal or from another CAD's log."""

import re
from collections.abc import Iterable, Iterator

from msgspec import Struct

from toneout.center.calllog import Run
from toneout.center.model import Center, RunCard, Unit
from toneout.core.incident import Assignment, Incident
from toneout.errors import ToneoutError

EMS_KINDS = ("medical", "traffic", "mci")
OFF_ROSTER = "(not on the roster)"
_EMS_WORDS = re.compile(r"medic|\bems\b|\b[ab]ls\b|sick|injur|collision|\bmv[ac]\b|pain|breath|cardiac|\bfall", re.I)
_ROUNDED = re.compile(r"[0-9]\.([0-9]{1,15})E\+([0-9]{2})", re.I)  # how Excel writes 12 digits or more in CSV
_NUMBER_REUSED = 30 * 86_400  # seconds after which the same call number is another call


class Response(Struct, frozen=True, kw_only=True):
    """One unit on one call."""

    unit: str
    station: str
    als: bool = False
    dispatched: float | None = None
    responding: float | None = None
    onscene: float | None = None
    cleared: float | None = None
    transported: bool = False
    cancelled: bool = False
    self_started: bool = False  # it attached itself or came upon the event, so it had no turnout
    faults: tuple[str, ...] = ()


class Call(Struct, frozen=True, kw_only=True):
    id: str
    incident: int | None = None  # None for an imported call
    received: float | None
    nature: str
    ems: bool
    structure: bool = False
    code: int | None = None
    address: str = ""
    disposition: str = ""
    remarks: str = ""
    merged: bool = False
    responses: tuple[Response, ...] = ()

    @property
    def began(self) -> float | None:
        """When it came in or, failing that, its first dispatch."""
        dispatches = (response.dispatched for response in self.responses if response.dispatched is not None)
        return self.received if self.received is not None else min(dispatches, default=None)


def call_of(incident: Incident) -> Call:
    remarks = [incident.remark, *(each.text for each in incident.remarks if not each.struck and each.kind != "system")]
    return Call(
        id=str(incident.number),
        incident=incident.number,
        received=incident.opened,
        nature=incident.nature.name,
        ems=incident.nature.kind in EMS_KINDS,
        structure=incident.nature.kind == "structure",
        code=max((stay.code for stay in incident.assignments), default=incident.code),
        address=incident.location.label,
        disposition=incident.disposition,
        remarks="; ".join(dict.fromkeys(filter(None, remarks))),
        merged=incident.merged_into is not None,
        responses=tuple(map(_response_of, incident.assignments)),
    )


def _response_of(stay: Assignment) -> Response:
    return Response(
        unit=stay.unit.id,
        station=stay.unit.station,
        als="ALS" in stay.unit.capabilities,
        dispatched=stay.times.get("dispatched"),
        responding=stay.times.get("responding"),
        onscene=stay.times.get("onscene"),
        cleared=stay.times.get("available"),
        transported="transporting" in stay.times,
        cancelled="cancelled" in stay.times,
        self_started=stay.how != "dispatched",
    )


class Roster:
    """Matches another CAD's words to this center's units and natures."""

    def __init__(self, center: Center) -> None:
        self._center = center
        self._units = {_unit_key(unit.id): unit for unit in center.units.values()}
        self._cards: dict[str, RunCard | None] = {}

    def unit(self, logged: str) -> Unit | None:
        return self._center.units.get(logged) or self._units.get(_unit_key(logged))

    def card(self, nature: str) -> RunCard | None:
        """By code or name, or else the longest name that is part of the log's: Gas Leak in "Gas Leak (LP)"."""
        if nature not in self._cards:
            words, cards = nature.casefold(), self._center.run_cards
            same = [card for card in cards if words in (card.nature.casefold(), card.name.casefold())]
            within = [card for card in cards if re.search(rf"\b{re.escape(card.name.casefold())}\b", words)]
            self._cards[nature] = same[0] if same else max(within, key=lambda card: len(card.name), default=None)
        return self._cards[nature]


def _unit_key(unit: str) -> str:
    """E01, e1 and E-1 are one engine."""
    return re.sub(r"(?<![0-9])0+(?=[0-9])|[\s-]", "", unit.upper())


def first_time(run: Run) -> float | None:
    times = (run.received, run.entered, run.dispatched, run.responding, run.onscene, run.cleared)
    return next((time for time in times if time is not None), None)


def by_call(runs: Iterable[Run]) -> Iterator[list[Run]]:
    """The rows of each call. Agencies start their numbers again each year."""
    numbered: dict[str, list[Run]] = {}
    for run in runs:
        if (found := _ROUNDED.fullmatch(run.call)) and len(found[1]) < int(found[2]) and int(found[2]) > 10:
            raise ToneoutError(
                f"row {run.row}: a spreadsheet has rounded the call number to {run.call}, so calls cannot be told "
                "apart. Use the CAD's own file, or save the workbook as .xlsx."
            )
        numbered.setdefault(run.call, []).append(run)
    for rows in numbered.values():
        call: list[Run] = []
        for run in sorted(rows, key=lambda run: (first_time(run) is None, first_time(run) or 0)):
            if call and (first_time(run) or 0) - (first_time(call[0]) or 0) > _NUMBER_REUSED:
                yield call
                call = []
            call.append(run)
        yield call


def logged_call(rows: list[Run], roster: Roster) -> Call:
    first, card = rows[0], roster.card(rows[0].nature)
    return Call(
        id=first.call,
        received=min((run.received for run in rows if run.received is not None), default=None),
        nature=first.nature or "(none)",
        ems=card.kind in EMS_KINDS if card else bool(_EMS_WORDS.search(first.nature)),
        structure=card is not None and card.kind == "structure",
        code=max((run.code for run in rows if run.code), default=None),
        address=first.address,
        disposition=first.disposition,
        responses=tuple(_logged_response(run, roster.unit(run.unit)) for run in rows),
    )


def _logged_response(run: Run, unit: Unit | None) -> Response:
    return Response(
        unit=unit.id if unit else run.unit,
        station=unit.station if unit else OFF_ROSTER,
        als=unit is not None and "ALS" in unit.capabilities,
        dispatched=run.dispatched,
        responding=run.responding,
        onscene=run.onscene,
        cleared=run.cleared,
        transported=run.transporting is not None or run.hospital is not None,
        faults=run.faults,
    )
