"""What must hold after any sequence of commands, with a radio that is sometimes slow."""

from random import Random

import msgspec
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from tests.support.drills import world_named
from toneout.core import events as e
from toneout.core.apply import apply
from toneout.core.board import Board
from toneout.core.inputs import Actor, AirBegan, AirCut, AirEnded, AirFailed, Command, TimePassed
from toneout.procedure import decide

NATURES = ["MED", "MED", "SF", "SF", "MVA", "SMOKE", "GRASS", "PIN", "LIFT"]
PLACES = ["150 Elm St", "390 Mill Rd", "Farmers Co-op", "550 Ridge Hwy", "210 Elm", "nowhere at all"]
REPORTS = ["nothing showing", "wires down, send two engines", "establishing Mill command, second alarm"]
LINES = [
    *["new {nature} {place}", "dispatch {call}", "responding {on}"] * 3,
    *["attach {unit} {call} for {on}", "info {call} safety; danger {serial} here", "clear {on}"] * 3,
    *["dispatch {call} {unit}", "take {call} {unit}", "attach {unit} {call}", "attach {on} {call} extra"],
    *["onscene {on}", "staged {on}", "transport {on}", "out {unit}", "in {unit}", "at {on} {place}"],
    *["answer {on} yes", "answer {on} no", "cancel {call} balance by {on}", "cancel {call} {on}", "code {call} 2"],
    *["info {call} access; door {serial} here", "release {call}", "strike {call} 2", "sizeup {on}; {report}"],
    *["field {unit} onscene {nature} {place}; solo", "field {unit} responding {nature} {place}; priority"],
    *["emergency {unit}", "resume {call}", "locate {call} {place}", "nature {call} {nature}", "alarm {call}"],
    *[
        "merge {call} into {other}",
        "close {call}",
        "reopen {other}",
        "level high",
        "with {call} Sheriff",
        "flag {call}",
    ],
]


class Center(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.world, self.board, self.now = world_named("pellam"), Board(), 1000.0
        self.journal, self.transmissions = [], {}

    def give(self, what):
        frozen, before = msgspec.msgpack.encode(self.board), self.board
        decision = decide(before, what, self.now, self.world)
        assert msgspec.msgpack.encode(before) == frozen
        if decision.error:
            assert decision.board is before
            assert not decision.events
        self.board = decision.board
        for event in decision.events:
            self.journal.append((msgspec.json.encode(event), decision.at))
            if isinstance(event, e.Queued | e.Reworded | e.AirChanged):
                self.transmissions[event.transmission.id] = event.transmission
        return decision

    @initialize(random=st.integers(0, 2**32).map(Random))
    def seed(self, random):
        self.random = random

    @rule()
    def commands(self):
        for _ in range(4):
            self.now += self.random.choice([1, 1, 5, 70])
            self.give(TimePassed())
            self.command()
            for _ in range(self.random.choice([0, 0, 2, 20])):
                self.radio()

    def command(self):
        pick, roster = self.random.choice, list(self.world.center.units)
        call = pick(list(self.board.incidents)[-3:] or [1])
        on = pick([unit for unit in roster if self.board.unit(unit).incident == call] or roster)
        line = pick(LINES).format(
            call=call,
            other=self.random.randint(1, self.board.last_incident + 1),
            on=on,
            unit=pick(roster),
            nature=pick(NATURES),
            place=pick(PLACES),
            report=pick(REPORTS),
            serial=len(self.journal),
        )
        if self.board.prompts and self.random.random() < 0.15:
            line = pick([a.line for p in self.board.prompts.values() for a in p.actions if "repeat" not in a.line])
        by_mdc = self.random.random() < 0.1
        actor = Actor(role="unit", unit=on) if by_mdc else Actor(role="dispatcher")
        decision = self.give(Command(line=line, actor=actor))
        if line.startswith(("attach", "answer")):
            self.check_als(self.world.center.units[line.split()[1]], decision)

    def radio(self):
        if speaking := [each for each in self.board.air.values() if each.state == "on-air"]:
            number = speaking[0].id
            ends = [*[AirEnded(id=number)] * 8, AirCut(id=number, reason="cut"), AirFailed(id=number, reason="fault")]
            assert self.give(self.random.choice(ends)).error is None
        elif ready := [each for each in self.board.air.values() if each.state == "queued"]:
            first = min(ready, key=lambda each: each.order)
            if first.topic == "dispatch":
                assert all(self.board.unit(unit).incident == first.incident for unit in first.units)
                assert self.board.incident(first.incident).location.spoken in first.text
            if first.topic == "cancel":
                assert all(self.board.unit(unit).status in ("cancelled", "available", "out") for unit in first.units)
            assert self.give(AirBegan(id=first.id, text=first.text)).error is None

    def check_als(self, attacher, decision):
        for event in decision.events:
            if isinstance(event, e.StatusChanged) and event.status == "cancelled":
                unit, needs = self.world.center.units[event.unit], self.board.incident(event.incident).nature.needs
                protected = unit.type == "ambulance" and "ALS" in unit.capabilities
                assert not (protected and attacher.type != "ambulance" and "ambulance+ALS" in map(str, needs))

    def about(self, incident, stay):
        """Transmissions that began, or will begin, while this unit was on this call."""
        return [
            each
            for each in self.transmissions.values()
            if each.incident == incident.number
            and each.state != "dropped"
            and (each.began or each.ended or self.now) >= stay.times["dispatched"]
        ]

    @invariant()
    def no_unit_is_on_two_calls(self):
        incidents = [*self.board.incidents.values(), *self.board.closed.values()]
        stays = [(s.unit.id, i.number, s.status) for i in incidents for s in i.assignments if s.status != "available"]
        assert sorted(stays) == sorted((u, s.incident, s.status) for u, s in self.board.units.items() if s.incident)

    @invariant()
    def every_unit_that_responded_is_given_the_safety_information(self):
        for incident in self.board.incidents.values():
            for stay in filter(lambda stay: stay.went_en_route, incident.active):
                moved = min(at for status, at in stay.times.items() if status != "dispatched")
                heard = [t.text for t in self.about(incident, stay) if (t.began or t.ended or self.now) >= moved]
                for remark in incident.remarks:
                    assert remark.kind != "safety" or remark.struck or any(remark.text in text for text in heard)

    @invariant()
    def each_dispatch_is_voiced_once(self):
        for incident in self.board.incidents.values():
            merged = any(remark.text.startswith("Merged") for remark in incident.remarks)
            for stay in filter(
                lambda stay: stay.how == "dispatched" and "cancelled" not in stay.times, incident.active
            ):
                naming = [t for t in self.about(incident, stay) if t.topic == "dispatch" and stay.unit.id in t.units]
                again = sum(each.unit.id == stay.unit.id for each in incident.assignments)
                assert (0 if merged else 1) <= len(naming) <= again

    def teardown(self):
        replayed = Board()
        for encoded, at in self.journal:
            apply(replayed, msgspec.json.decode(encoded, type=e.Event), at)
        assert replayed == self.board
        assert msgspec.msgpack.decode(msgspec.msgpack.encode(self.board), type=Board) == self.board


TestAnyOrder = Center.TestCase
TestAnyOrder.settings = settings(max_examples=30, stateful_step_count=30)
