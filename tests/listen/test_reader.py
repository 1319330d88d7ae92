"""From words to a command, with no sound involved."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from tests.support.server import world_of
from toneout.center.model import Unit
from toneout.core.inputs import Actor, Command
from toneout.drill.runner import Simulation
from toneout.listen.reader import Reader
from toneout.listen.whisper import Transcript
from toneout.procedure import decide

DISPATCHER = Actor(role="dispatcher")
FIRE = ["new SF 110 Occidental Rd", "dispatch 1 E1 E2 E3 T2 M1 B7", "responding E2", "onscene E1", "onscene M1"]
MORE_UNITS = {
    "7181": "Engine 7181",
    "M50": "Medic 50",
    "M52": "Medic 52",
    "M15": "Medic 15",
    "R105": "Rescue 105",
    "MV20": "Monte Vista Engine 20",
    "A1B": "Air 1B",
    "E12": "Engine 12",
}


@pytest.fixture(scope="module")
def reader():
    world = world_of("redcom")
    more = {unit: Unit(id=unit, name=name, type="engine") for unit, name in MORE_UNITS.items()}
    return Reader(replace(world.center, units={**world.center.units, **more}), world.atlas.locate)


def board_after(*lines):
    simulation = Simulation(world_of("redcom"), 0)
    for line in lines:
        assert not simulation.enter(Command(line=line, actor=DISPATCHER), 0)[-1].error
    return simulation.board


def cases(table):
    return [line.split(" => ") for line in table.strip().splitlines()]


WITHOUT_A_BOARD = """
REDCOM, Engine 1 responding. => responding E1
Engine one to REDCOM, we're en route with three. => responding E1
Red calm from Engine 1, on route. => responding E1
Control 2, this is Truck two, on scene. => onscene T2
Show Engine 3 responding. => responding E3
On scene, Engine 3. => onscene E3
Engine to responding. => responding E2
Engine for, on scene. => onscene E4
E4 is on location. => onscene E4
Battalion Chief 7 responding to the structure fire. => responding B7
Battalion 7-2 REDCOM, responding. => responding B7
Battalion 7 from Engine 1, on scene. => onscene E1
Engine 1 to Battalion 7, on scene. => onscene E1
Occidental Command, Engine 2 staged at the corner. => staged E2
Engine seventy one eighty one responding. => responding 7181
Seven one eight one on scene. => onscene 7181
71-81 available. => clear 7181
Rescue one oh five responding. => responding R105
Rescue one hundred five responding. => responding R105
Air one Bravo on scene. => onscene A1B
Engine 20 responding. => responding MV20
S.L.S. 3 transporting one patient Code 2 to Memorial. => transport SLS3; Memorial
SLS, free transporting. => transport SLS3
Medic 1 en route to the hospital. => transport M1
Medic 1 arriving at Memorial Hospital. => hospital M1
Medic 1 at the hospital. => hospital M1
Medic 1 clear of the hospital, available. => clear M1
QRV-2 available in quarters. => clear Q2
Engine 1 back in service. => in E1
Engine 1 out of service, mechanical. => out E1; mechanical
Engine 3 available, switching to REDCOM. => clear E3
Engine 3 available, switching back to Red Calm. => clear E3
Engine 2, 10-4, responding on Control 2. => responding E2
Engine 2, assignment complete, available on the radio. => clear E2
Engine oh two responding from Graton. => responding E2
Ruck 2 on scene. => onscene T2
Medic 5 to 2, on scene. => onscene M52
BC 7 on scene. => onscene B7
Medic 1 transporting to County Hospital. => transport M1; County Hospital
Medic 1 en route to Sutter with one patient. => transport M1; Sutter
Engine 1, two story house, smoke showing. => sizeup E1; two story house, smoke showing
Engine 1, 2 on scene. => onscene E12
Engine 1, on incident 2, cancel Truck 2. => cancel 2 T2 by E1
Engine 4, attach us to incident 2 in place of Engine 2. => attach E4 2 for E2
Battalion 7 assuming Occidental command. => command B7; Occidental
Engine 1 on scene, two-story house, no smoke showing. => sizeup E1; two-story house, no smoke showing
Engine 3, two acres in grass, no structures threatened. => sizeup E3; two acres in grass, no structures threatened
Engine 3, 5-10 acres, rapid spread. => sizeup E3; 5-10 acres, rapid spread
Engine 1 on scene of the fire. => onscene E1
Engine 1, we came upon a car fire at 110 Occidental Road, we can handle. => field E1 onscene CAR 110 Occidental Rd; solo
Mayday, mayday, Engine 3, firefighter down. => emergency E3; Mayday, mayday, Engine 3, firefighter down.
"""
NOTHING = """
Engine 9 responding.
Engine 11 responding.
Engine 32 Dispatch, responding.
Engine 1 1 responding.
Engine 3.0 responding.
Engine 71 responding.
Engine 1 Alpha responding.
Medic 90 on scene.
Ladder 2 responding.
Lakeside Engine 1 responding.
Medic 50 to Dispatch, responding.
Engine 9 to Engine 1, on scene.
Engine 1 and Engine 2 responding.
Battalion 7, Engine 1, on scene.
Engine 1 from Dispatch, respond.
Engine 1 is not responding.
Engine 1 isn't on scene yet.
Engine 1 not on scene, nothing showing from here.
Negative, Engine 1 responding.
Engine 1 responding, disregard.
Engine 1 responding, correction, Engine 2.
Engine 1 no longer available.
Engine 1 unavailable.
Engine 1 available, switching to, negative.
Engine 12 story house, smoke showing.
Engine 1, on incident 2, cancel the truck.
Engine 1 unable to respond.
Engine 1 is not establishing command.
Engine 1 passing command.
Engine 1 will be on scene in five minutes.
Engine 1 responding in five minutes.
Engine 1 almost on scene.
Engine 1 was on scene.
Is Engine 1 on scene?
Is Engine 1 on scene.
Engine 1, are you responding?
Engine 1 available?
When Engine 1 is available.
Tell Engine 1 available.
Engine 1 en route to the station.
Medic 1 en route to Grossmont.
Engine 1 in quarters.
Engine 1 cancel the balance.
Engine 1, we came upon a car fire at 110 Nowhere Lane.
Engine 1, radio check.
Engine 1 clear of the building.
Engine 1, stage for law enforcement.
Medic 1, can you transport.
Responding.
Thank you for watching.
"""
WITH_THE_BOARD = """
Engine 1, we can handle, cancel the balance. => cancel 1 balance by E1
Engine 1, cancel Engine 2 and Truck 2. => cancel 1 E2 T2 by E1
Engine 1, Truck 2 can cancel. => cancel 1 T2 by E1
Engine 1, cancel the truck. => cancel 1 T2 by E1
Engine 1, units can reduce to Code 2 and continue. => code 1 2
QRV 2 self-dispatching to the structure fire. => attach Q2 1
Engine 1, all units reduce to CO2. => code 1 2
Engine 1, upgrade Engine 2 to Code 3. => code 1 3 E2
Engine 2 on scene, assuming command. => command E2
Engine 2 reducing to Code 2. => reduce E2
Engine 4, we're closer, responding in place of Engine 2. => attach E4 1 for E2
Engine 4, attach us to the fire on Occidental in addition. => attach E4 1 extra
Engine 4 responding to the structure fire. => attach E4 1
Engine 3 responding to the structure fire. => responding E3
Engine 4 on scene of a TC at 4-9-0 River Road, need more code 3. => field E4 onscene TC 490 River Rd; more code 3
Medic 1 en route to Grossmont. => transport M1; Grossmont
Engine 1 in quarters. => clear E1
Engine 4 in quarters. => quarters E4
Engine 1 in service. => clear E1
Engine 1, wires down, need a second alarm. => sizeup E1; wires down, need a second alarm
"""
NOTHING_WITH_THE_BOARD = """
Engine 4 responding.
Engine 4, cancel the balance.
Engine 1, cancel Engine 4.
Engine 1, cancel Engine 9.
Engine 1, cancel the engine.
Engine 1, do not cancel the balance.
Engine 1, don't reduce all units to Code 2.
Engine 1, reduce all units to Code 3.
Engine 4, attach us to the fire on River Road.
Engine 4, attach us in place of Engine 9.
Engine 1 on scene.
"""


@pytest.mark.parametrize(("words", "command"), cases(WITHOUT_A_BOARD))
def test_a_call_gives_its_command(reader, words, command):
    assert reader.propose([Transcript(words)]).command == command


@pytest.mark.parametrize("words", NOTHING.strip().splitlines())
def test_a_stranger_a_negation_or_a_doubt_gives_none(reader, words):
    assert reader.propose([Transcript(words)]).command is None


@pytest.mark.parametrize(("words", "command"), cases(WITH_THE_BOARD))
def test_the_board_supplies_the_incident_and_the_core_takes_the_line(reader, words, command):
    board = board_after(*FIRE)
    assert reader.propose([Transcript(words)], board).command == command
    assert not decide(board, Command(line=command, actor=DISPATCHER), 1, world_of("redcom")).error


@pytest.mark.parametrize("words", NOTHING_WITH_THE_BOARD.strip().splitlines())
def test_what_does_not_fit_the_board_gives_none(reader, words):
    assert reader.propose([Transcript(words)], board_after(*FIRE)).command is None


def test_attaching_needs_the_call_named_when_there_are_two(reader):
    board = board_after(*FIRE, "new TC 490 River Rd")
    assert reader.propose([Transcript("Engine 4, attach us to the call.")], board).command is None
    assert reader.propose([Transcript("Engine 4, attach us to the call on River.")], board).command == "attach E4 2"


def test_a_cancelled_unit_that_copies_has_acknowledged(reader):
    assert reader.propose([Transcript("Engine 2 copies.")], board_after(*FIRE, "cancel 1 E2")).command == "clear E2"


def test_a_size_up_on_arrival_proposes_the_arrival_too(reader):
    proposal = reader.propose([Transcript("Engine 2 on scene, one story, nothing showing.")], board_after(*FIRE))
    assert (proposal.arrival, proposal.command) == ("onscene E2", "sizeup E2; one story, nothing showing")


def test_readings_that_disagree_give_none_unless_the_board_decides(reader):
    readings = [Transcript("Engine 4 responding.", -1.0), Transcript("Engine 3 responding.", -1.0)]
    assert reader.propose(readings).command is None
    assert reader.propose(readings, board_after(*FIRE)).command == "responding E3"


def test_a_to_that_ran_into_the_number_does_not_outvote_a_plain_reading(reader):
    plain = Transcript("Engine 3 to Dispatch, responding.")
    assert reader.propose([Transcript("Engine 32 Dispatch, responding."), plain]).command == "responding E3"
    assert reader.propose([Transcript("Engine 32, Dispatch, responding."), plain]).command is None


def test_the_board_never_overrules_what_was_clearly_said(reader):
    for other in ("Engine 4 responding.", "Engine 13 responding.", "Engine 3 not responding."):
        readings = [Transcript(other, -0.5), Transcript("Engine 3 responding.", -2.5)]
        assert reader.propose(readings, board_after(*FIRE)).command is None


def test_a_message_after_go_ahead_belongs_to_the_unit_that_hailed(reader):
    hail = reader.propose([Transcript("REDCOM, Engine 3.")])
    assert (hail.command, hail.hailed) == (None, "E3")
    assert reader.propose([Transcript("Go ahead.")], hailed="E3").hailed == "E3"
    assert reader.propose([Transcript("We're on scene.")], hailed="E3").command == "onscene E3"
    assert reader.propose([Transcript("Engine 9 on scene.")], hailed="E3").command is None


def test_nothing_that_toneout_says_is_a_command(reader):
    lines = [
        "info 1 safety; dog",
        "sizeup E1; two story, smoke showing",
        "code 1 2",
        "cancel 1 E3",
        "attach E4 1 for E2",
    ]
    board = board_after(*FIRE, *lines, "cancel 1 balance by E1", "emergency E1; roof collapse", "resume 1")
    assert len(board.finished) > 10
    for transmission in board.finished.values():
        assert reader.propose([Transcript(transmission.text)]).command is None, transmission.text


@pytest.mark.parametrize(
    "words",
    ["Mayday!", "May day, may day", "Medic, medic, medic, Engine 3", "Engine 9, emergency traffic", "no mayday"],
)
def test_anything_like_a_mayday_raises_the_alarm(reader, words):
    proposal = reader.propose([Transcript(words)])
    assert (proposal.alarm, proposal.command) == (True, None)


def test_a_mayday_in_a_lesser_reading_raises_the_alarm(reader):
    assert reader.propose([Transcript("Medic 1 responding.", -1), Transcript("Mayday, one responding.", -3)]).alarm
    assert not reader.propose([Transcript("Medic, Medic 1, at the emergency room.")]).alarm


def test_the_prompt_holds_no_units_number(reader):
    assert "Medic" in reader.prompt
    assert not set("13457890") & set(reader.prompt)


WORDS = sorted(set((WITHOUT_A_BOARD + WITH_THE_BOARD + NOTHING).replace("=>", "").split()))


@settings(max_examples=150)
@given(words=st.lists(st.sampled_from(WORDS), max_size=8).map(" ".join) | st.text(max_size=30))
def test_any_words_are_read_and_a_command_names_the_speaker(reader, words):
    command = reader.propose([Transcript("Engine 1, " + words)]).command
    assert command is None or command.split()[1].rstrip(";") in {"E1", *world_of("redcom").center.units, *MORE_UNITS}


@given(
    case=st.sampled_from(cases(WITHOUT_A_BOARD)[:30]), at=st.integers(0, 12), word=st.sampled_from(["not", "negative"])
)
def test_a_negation_anywhere_in_a_status_call_gives_none(reader, case, at, word):
    words = case[0].split()
    assert reader.propose([Transcript(" ".join([*words[:at], word, *words[at:]]))]).command is None
