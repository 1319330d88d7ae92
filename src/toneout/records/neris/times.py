"""An incident's times as NERIS wants them. Its models accept any order, so the order is checked here."""

from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from toneout.core import events as e
from toneout.core.decision import Entry
from toneout.core.incident import Assignment, Incident, Status

Fields = dict[str, object]

# In the order in which they must happen.
_STEPS: dict[Status, str] = {
    "dispatched": "dispatch",
    "responding": "enroute_to_scene",
    "staged": "staging",
    "cancelled": "canceled_enroute",
    "onscene": "on_scene",
    "transporting": "enroute_to_hospital",
    "hospital": "arrived_at_hospital",
    "available": "unit_clear",
}
# Of two times that disagree, the one named first here stays.
_TRUSTED: tuple[Status, ...] = (
    "dispatched",
    "available",
    "cancelled",
    "onscene",
    "hospital",
    "transporting",
    "responding",
    "staged",
)


class Times:
    """A time that cannot be right is left out and told in `doubts`. None is ever made up."""

    def __init__(self, incident: Incident, entries: Sequence[Entry], timezone: str) -> None:
        self._incident, self._entries, self._zone = incident, entries, ZoneInfo(timezone)
        self._latest = incident.opened
        self.doubts: list[str] = []

    def stamp(self, at: float) -> str:
        return datetime.fromtimestamp(int(at), self._zone).isoformat()

    def _used(self, at: float) -> str:
        self._latest = max(self._latest, at)
        return self.stamp(at)

    def _doubt(self, what: str, at: float) -> None:
        self.doubts.append(f"{what} at {self.stamp(at)} is out of order and was left out")

    def cleared(self) -> str:
        """Ask last: a cancelled unit may clear after the incident was closed."""
        return self.stamp(max(self._latest, self._incident.closed or 0))

    def tactics(self) -> Fields:
        """The first of each; command may pass on, and reports follow."""
        found: Fields = {}
        for name, kind in (("command_established", e.CommandEstablished), ("completed_sizeup", e.ConditionsReported)):
            at = min((entry.at for entry in self._entries if isinstance(entry.event, kind)), default=None)
            if at is not None and int(at) < int(self._incident.opened):
                self._doubt(name, at)
            elif at is not None:
                found[name] = self._used(at)
        return found

    def of_unit(self, stay: Assignment) -> Fields:
        kept = self._in_order(stay)
        fields: Fields = {
            name: self._used(kept[step])
            for step, name in _STEPS.items()
            if step in kept and step not in ("transporting", "hospital")
        }
        if trips := self._trips(stay, kept):
            fields["med_responses"] = trips
        return fields

    def _in_order(self, stay: Assignment) -> dict[Status, int]:
        kept: dict[Status, int] = {}
        for step in _TRUSTED:
            if step not in stay.times or (step == "cancelled" and stay.arrived):  # released, not cancelled en route
                continue
            trial = {**kept, step: int(stay.times[step])}
            run = [int(self._incident.opened), *(trial[each] for each in _STEPS if each in trial)]
            if run == sorted(run):
                kept = trial
            else:
                self._doubt(f"{stay.unit.id} {step}", stay.times[step])
        return kept

    def _trips(self, stay: Assignment, kept: dict[Status, int]) -> list[Fields]:
        """One for each run to a hospital: at a multi-casualty incident an ambulance comes back for more."""
        began, ended = kept.get("transporting", kept.get("hospital")), stay.times.get("available", float("inf"))
        if began is None:
            return []
        trips: list[Fields] = []
        trip: Fields = {}
        for entry in sorted(self._entries, key=lambda entry: entry.at):
            event = entry.event
            if not (isinstance(event, e.StatusChanged) and event.unit == stay.unit.id and began <= entry.at <= ended):
                continue
            carrying = event.status in ("transporting", "hospital")
            if "arrived_at_hospital" in trip and event.status != "hospital":
                trip["hospital_cleared"] = self._used(entry.at)
                trip = {}
            if carrying and not trip:
                trips.append(trip)
            if carrying:
                trip.setdefault(_STEPS[event.status], self._used(entry.at))
                trip.update({"hospital_destination": event.where[:255]} if event.where else {})
            else:
                trip = {}
        if trips and stay.destination and len(trips) == 1:
            trips[0].setdefault("hospital_destination", stay.destination[:255])
        return trips
