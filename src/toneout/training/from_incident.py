"""A real incident, as a scenario: what the dispatcher entered becomes what a caller or crew says."""

from collections.abc import Iterator, Sequence

from toneout import sizeup
from toneout.core import events as e
from toneout.core.decision import Entry
from toneout.core.incident import Incident
from toneout.core.world import World
from toneout.errors import ToneoutError
from toneout.records.folding import fold
from toneout.training.rehearsal import rehearsed
from toneout.training.scenario import LONGEST_LINE, MOST_STEPS, ScenarioError, parse_scenario
from toneout.words import minutes

SHORTEST_WAIT, LONGEST_WAIT = 2, 15  # seconds between steps
_GOES = {"staged": "staged", "onscene": "onscene", "transporting": "transport", "hospital": "hospital"}
# Any words that a person typed may be about a patient. These stand in for them.
_STOCK = {
    "medical": "The patient is awake and breathing.",
    "access": "Use the side entrance.",
    "safety": "There is an aggressive dog on the property.",
    "law": "Police are on the way.",
    "other": "Somebody will meet the crew outside.",
}
_ITEMS = {
    "stories": "{} story building",
    "showing": "{} showing",
    "acres": "{} acres",
    "spread": "{} rate of spread",
    **{key: "{} " + key for key in ("patients", "immediate", "delayed", "minor", "trapped")},
}
_PHRASES: dict[tuple[str, object], str] = {
    ("threat", True): "structures threatened",
    ("threat", False): "no structure threat",
    ("extrication", True): "extrication needed",
    ("extrication", False): "no extrication needed",
    ("mode", "command"): "establishing command",
    ("mode", "quick-attack"): "quick attack",
    ("mode", "investigating"): "investigating",
}

_Step = list[str]  # what follows the time, then the commands that it expects


def scenario_text(entries: Sequence[Entry], world: World, *, patient_text: bool = False) -> str:
    """`entries` are one incident's. A step that cannot be played from an empty board is left as a comment."""
    if (incident := fold(entries)) is None or not incident.assignments:
        raise ToneoutError("no unit was sent to that incident, so it makes no scenario")
    writer, last = _Writer(incident, patient_text), entries[0].at
    steps: list[list[str]] = []
    for entry, events in _commands(entries):
        if (step := writer.step(events)) and len(steps) < MOST_STEPS:
            wait, last = min(LONGEST_WAIT, max(SHORTEST_WAIT, entry.at - last)), entry.at
            steps.append([f"+{minutes(wait)} {step[0]}", *(f"  expect: {line}" for line in step[1:])])
    heading = [*writer.heading(), ""]
    while True:
        text = "\n".join([*heading, *(line for step in steps for line in step), ""])
        try:
            rehearsed(parse_scenario(text, f"incident {incident.number} as a scenario"), world)
        except ScenarioError as error:
            if error.line <= len(heading):
                raise
            failed = [step for step in steps for _ in step][error.line - len(heading) - 1]
            failed[:] = [f"# {line}" for line in failed]
        else:
            return text


def _commands(entries: Sequence[Entry]) -> list[tuple[Entry, list[e.Event]]]:
    """Each line that was entered, with the events that it led to."""
    found: list[tuple[Entry, list[e.Event]]] = []
    for entry in entries:
        if not found or isinstance(entry.event, e.Entered) or entry.recorded != found[-1][0].recorded:
            found.append((entry, []))
        found[-1][1].append(entry.event)
    return found


def _plain(text: str) -> str:
    return text.replace("{", "(").replace("}", ")")[: LONGEST_LINE - 200]


class _Writer:
    def __init__(self, incident: Incident, patient_text: bool) -> None:
        self._incident, self._patient_text = incident, patient_text
        self._stays = {stay.unit.id: stay for stay in reversed(incident.assignments)}
        self._parts = {stay.unit.id: f"u{place}" for place, stay in enumerate(incident.assignments, 1)}
        self._first: set[str] = set()  # the units of the first dispatch
        self._nature = incident.nature

    def heading(self) -> Iterator[str]:
        """Known only once every step has been written."""
        location, nature = self._incident.location, self._nature
        where = location.label
        if not self._patient_text and nature.kind == "medical" and location.street and location.cross:
            where = f"{location.street} & {location.cross}"  # an address would tell who the patient was
        yield f"# From incident {self._incident.number}, with waits cut to {LONGEST_WAIT} s. Read it before sharing it."
        yield f"title: {_plain(nature.name)}, from the record"
        yield f"call it: {nature.code} or {nature.kind} at {where} or anywhere"
        for unit, part in self._parts.items():
            stay = self._stays[unit]
            sent = (" on it" if stay.went_en_route else " on it, waits") if unit in self._first else ""
            yield f"unit {part}: {unit} or {stay.unit.type}{sent}"

    def _blank(self, unit: str) -> str:
        return f"{{{self._parts[unit]}}}"

    def _says(self, unit: str, words: str, *expects: str) -> _Step:
        """In what is expected, `U` is the speaker."""
        blank = self._blank(unit)
        lines = (line.replace(" U", f" {blank}", 1) if line.split()[1].rstrip(";") == "U" else line for line in expects)
        return [f"{self._parts[unit]} says: {{dispatch}}, {blank}. {words}", *lines]

    def step(self, events: list[e.Event]) -> _Step:
        steps = (self._opening(each, events) or self._news(each) or self._order(each, events) for each in events)
        return next(filter(None, steps), [])

    def _opening(self, event: e.Event, events: list[e.Event]) -> _Step:
        if not isinstance(event, e.IncidentOpened):
            return []
        self._nature = event.nature
        if finder := next((each.unit.id for each in events if isinstance(each, e.UnitAssigned)), None):
            words, line = "On scene of a {it.nature} at {it.place}.", "field U onscene {it.nature} {it.place}"
            if self._incident.field_report and self._incident.field_report.more:
                asks = "We need more resources, Code 3. Tone it out."
                return self._says(finder, f"{words} {asks}", f"{line}; more code 3; tone", "dispatch {it}")
            self._first.add("")
            return self._says(finder, f"{words} We will handle it solo, no tone.", f"{line}; solo; no tone")
        remark = _plain(event.remark) if self._patient_text else ""
        words = f"Caller phones: I need help at {{it.place}}. It is for: {{it.nature}}. {remark}"
        return [words.strip(), "new {it.nature} {it.place}", "dispatch {it}"]

    def _news(self, event: e.Event) -> _Step:
        match event:
            case e.RemarkAdded(remark=remark) if remark.supplemental and self._was_told(remark.number):
                text = _plain(remark.text) if self._patient_text else _STOCK[remark.kind]
                return [f"Caller phones: {text}", f"info {{it}} {remark.kind}; {text}"]
            case e.AgencyResponding(agency=agency):
                name, code = _plain(agency.name).replace(":", ""), f"; code {agency.code}" if agency.code else ""
                return [f"{name} phones: {name} is responding{code.replace(';', ',')}.", f"with {{it}} {name}{code}"]
            case e.ConditionsReported() if text := self._report(event.text):
                return self._says(event.unit, text, f"sizeup U; {text}")
            case e.EmergencyDeclared():
                text = _plain(event.text) if self._patient_text else "we need help now"
                return self._says(event.unit, f"Emergency traffic, {text}.", f"emergency U; {text}")
            case e.EmergencyEnded():
                return ["Command phones: The emergency is over. Resume normal traffic.", "resume {it}"]
            case e.IncidentClosed():
                return ["it goes clear"]
        return []

    def _was_told(self, number: int) -> bool:
        """Not struck out later, nor a hazard on file, which Toneout adds by itself."""
        remark = self._incident.remarks[number - 1]
        return not remark.struck and not any(hazard in remark.text for hazard in self._incident.location.hazards)

    def _report(self, text: str) -> str:
        """Without patient text, only the checklist's numbers and set phrases."""
        if self._patient_text:
            return _plain(text)
        heard = sizeup.understand(text, self._incident.nature.kind).conditions.items()
        items = (_PHRASES.get((key, value)) or _ITEMS.get(key, "").format(value) for key, value in heard)
        return ", ".join(filter(None, items))

    def _order(self, event: e.Event, events: list[e.Event]) -> _Step:
        match event:
            case e.UnitAssigned(how="attached"):
                other = next((each.of for each in events if isinstance(each, e.PlaceTaken)), "")
                if other not in self._parts:
                    return self._says(event.unit.id, "Add us to the call, in addition.", "attach U {it} extra")
                blank = self._blank(other)
                return self._says(event.unit.id, f"Put us on in place of {blank}.", f"attach U {{it}} for {blank}")
            case e.Dispatched() if not self._first:
                self._first.update(unit for unit in event.units if self._stays[unit].how == "dispatched")
            case e.Dispatched():
                blanks = [self._blank(unit) for unit in event.units if self._stays[unit].how == "dispatched"]
                return [f"Command phones: Send {', '.join(blanks)}.", f"dispatch {{it}} {' '.join(blanks)}"] * bool(
                    blanks
                )
            case e.CodeChanged(whole=True):
                return [f"Command phones: Have all units go Code {event.code}.", f"code {{it}} {event.code}"]
            case e.StatusChanged(status="cancelled", stood_down=True):
                return self._cancellation(events)
            case e.StatusChanged(late=False) if event.status in _GOES and event.unit in self._parts:
                return [f"{self._parts[event.unit]} goes {_GOES[event.status]}"]
        return []

    def _cancellation(self, events: list[e.Event]) -> _Step:
        if any(isinstance(each, e.BalanceCancelled) for each in events):
            return ["Command phones: Cancel the balance.", "cancel {it} balance"]
        gone = [self._blank(each.unit) for each in events if isinstance(each, e.StatusChanged) and each.stood_down]
        return [f"Command phones: Cancel {', '.join(gone)}.", f"cancel {{it}} {' '.join(gone)}"]
