"""Each case is a report and what it must put on the checklist: `key=value`, `key~part`, or `!key` for nothing."""

import re

import pytest

from toneout.sizeup import CHECKLISTS, merge, missing, understand

CASES = """
structure: two story single family dwelling, smoke showing from the rear | stories=2 | building~single family | showing=smoke | where=rear
structure: one-story wood frame house, nothing visible, out investigating | stories=1 | features~wood frame | showing=nothing | mode=investigating
structure: 3 story apartment building, flames out of the second floor windows | stories=3 | building~apartment | showing=fire | where~second floor
structure: single story commercial, no smoke or fire showing | stories=1 | showing=nothing | !where
structure: two story residential no fire showing light smoke from the eaves | showing=smoke | where=eaves
structure: story and a half SFD fully involved, going defensive | stories=1.5 | building=single family dwelling | showing=fire | actions~defensive
structure: two story house, correction three story, fire in the attic | stories=3 | where=attic
structure: smoke is not showing, no flames visible | showing=nothing
structure: we have smoke but no fire, in command | showing=smoke | mode=command
structure: no smoke, fire in the basement | showing=fire | where=basement
structure: no smoke, fire or wires down | showing=nothing | !hazards
structure: nothing showing wires down | showing=nothing | hazards~wires
structure: nothing showing, smoke detector sounding, fire alarm in the lobby | showing=nothing
structure: not establishing command, passing command to the next engine | mode=quick-attack
structure: fast attack, next in take command | mode=quick-attack
structure: investigating, I'll be IC | mode=command
structure: working fire, unknown if anyone is trapped, may need a second alarm | showing=fire | !trapped | !extrication | !resources
structure: one victim trapped upstairs, initiating a rescue, laying our own supply line | trapped=1 | actions~rescue | actions~supply line
structure: smoke showing, power lines are down in the rear | hazards~wires | hazards~power lines | !where
structure: warehouse, no hazards, no additional resources needed | hazards=none | resources=none
vegetation: half an acre in grass, slow rate of spread, running uphill | acres=0.5 | fuel=grass | spread=slow | terrain=uphill
vegetation: two and a half acres of heavy brush, moving fast up the hill | acres=2.5 | fuel=heavy brush | spread=rapid
vegetation: about an acre and a half, timber, moderate spread | acres=1.5 | spread=moderate
vegetation: three quarters of an acre, not spreading fast | acres=0.75 | !spread
vegetation: a quarter acre, creeping | acres=0.25 | spread=slow
vegetation: 1 1/2 acres | acres=1.5
vegetation: 2½ acres | acres=2.5
vegetation: point five acres | acres=0.5
vegetation: .25 acre | acres=0.25
vegetation: a tenth of an acre | acres=0.1
vegetation: a couple of acres | acres=2
vegetation: one hundred and fifty acres | acres=150
vegetation: 1,200 acres | acres=1200
vegetation: 5-10 acres, slow to moderate rate of spread | acres=10 | spread=moderate
vegetation: two acres, make that three | acres=3
vegetation: a 100 by 100 spot | acres=0.23
vegetation: no structures threatened | threat=false
vegetation: structures are not threatened | threat=false
vegetation: it isn't threatening any homes | threat=false
vegetation: structure threat negative | threat=false
vegetation: no structures or vehicles threatened | threat=false
vegetation: no structures involved or threatened | threat=false
vegetation: zero structures threatened | threat=false
vegetation: three homes threatened | threat=true
vegetation: no wind, structures threatened | threat=true
vegetation: no access structures threatened | threat=true
vegetation: heading toward the houses | threat=true
vegetation: unknown if structures are threatened | !threat
vegetation: request a brush truck, quick attack | !fuel | !spread
extrication: nobody trapped, two patients both delayed, no fuel leak | trapped=0 | extrication=false | patients=2 | delayed=2 | !hazards
extrication: both drivers trapped, both immediate | trapped=2 | extrication=true | patients=2 | immediate=2
extrication: no one is pinned, one patient with minor injuries | trapped=0 | patients=1 | minor=1
extrication: three patients, one is trapped and critical, the other two are delayed | trapped=1 | patients=3 | immediate=1 | delayed=2
extrication: extrication is not required, four patients, all minor | extrication=false | minor=4
extrication: extrication not needed fuel leak | extrication=false | hazards~fuel
extrication: driver pinned, we'll need the jaws, gasoline leaking | trapped=1 | extrication=true | hazards~fuel
extrication: two patients, correction, three, one immediate, the rest delayed | patients=3 | immediate=1 | delayed=2
extrication: two people trapped, five patients total | trapped=2 | patients=5
extrication: one patient, not trapped, delayed | trapped=0 | delayed=1
extrication: two patients, one trapped, one not trapped | trapped=1
extrication: two patients, no injuries | patients=2
extrication: 2 vehicles 3 patients 0 trapped 1 immediate 2 delayed | patients=3 | trapped=0 | immediate=1 | delayed=2
extrication: Engine 2 delayed, minor damage | !delayed | !minor
rescue: swift water rescue, one victim, patient is delayed | type~swift water | patients=1 | delayed=1
rescue: hiker fell over a cliff, one patient, immediate | type~cliff | immediate=1
rescue: confined space, two workers down, both immediate, extrication required | type=confined space | patients=2 | extrication=true
mci: about twenty five patients, four immediate, six delayed, fifteen walking wounded | patients=25 | immediate=4 | delayed=6 | minor=15
mci: a dozen patients, 3 red 4 yellow 5 green, nobody's trapped | patients=12 | immediate=3 | delayed=4 | minor=5 | extrication=false
mci: immediate 3, delayed 4, minor 10 | immediate=3 | delayed=4 | minor=10 | patients=17
mci: twelve patients, no immediates, two delayed and ten minor | immediate=0 | delayed=2
mci: 20 patients, half a dozen immediate, the rest walking wounded | immediate=6 | minor=14
hazmat: chlorine vapor release, immediate public health threat, no environmental threat | type~vapor release | health=true | environment=false
hazmat: oil spill, no threat to public health or the environment, law enforcement not needed | health=false | environment=false | law=false
hazmat: no health or environmental threat, don't need PD, do not notify fish and game | health=false | environment=false | law=false | !notify
hazmat: no public health threat but it is threatening the creek, let Fish and Game know | health=false | environment=true | notify=fish and game
hazmat: both a health and environmental threat, requesting sheriff | health=true | environment=true | law=true
hazmat: diesel spill, nothing in the storm drain, CHP on scene | type=diesel spill | environment=false | !law
traffic: two cars, non injury, no wires down, no fuel leak | patients=0 | !hazards
medical: aggressive dog in the yard | hazards~dog
medical: watch out for the open well | hazards~open well
"""


@pytest.mark.parametrize("case", CASES.strip().splitlines())
def test_a_report_fills_the_checklist(case):
    report, *wanted = case.split(" | ")
    kind, text = report.split(": ", 1)
    found = {key: str(value).lower() for key, value in merge({}, understand(text, kind).conditions).items()}
    for expectation in wanted:
        if expectation.startswith("!"):
            assert expectation[1:] not in found
        else:
            key, how, value = re.split("([=~])", expectation)
            assert found.get(key) == value if how == "=" else value in found.get(key, "")


@pytest.mark.parametrize(
    ("text", "requests", "alarm"),
    [
        ("request a second alarm", (), 2),
        ("give me a 3rd alarm and two water tenders", ((2, "water tender"),), 3),
        ("request five engines, two dozers and air support", ((5, "engine"), (2, "dozer")), None),
        ("need a second ambulance and a helicopter", ((1, "ambulance"), (1, "helicopter")), None),
        ("request 2 ALS ambulances code 3", ((2, "ambulance"),), None),
        ("send two engines, correction, three", ((3, "engine"),), None),
        ("request an engine, I mean a truck", ((1, "truck"),), None),
        ("no second alarm, but send one more engine", ((1, "engine"),), None),
        ("additional ambulance needed", ((1, "ambulance"),), None),
        ("need PG&E", (), None),
        ("need a tow truck", (), None),
        ("send Engine 4", (), None),
        ("request a crane", (), None),
    ],
)
def test_requests_are_counted_by_type(text, requests, alarm):
    report = understand(text, "structure")
    assert (report.asks, report.requests, report.alarm) == (True, requests, alarm)


@pytest.mark.parametrize(
    "text",
    [
        "small engine compartment fire, we can handle",
        "we don't need another engine",
        "no need for an ambulance",
        "cancel the second alarm",
        "second alarm not needed",
        "one truck and a car, need to get them off the road",
        "patient needs oxygen, we'll start an IV",
        "no wires down, no hazards",
    ],
)
def test_a_routine_report_neither_asks_nor_warns(text):
    report = understand(text, "traffic")
    assert (report.asks, report.hazards) == (False, ())


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("establishing Occidental IC", "Occidental"),
        ("engine 1 is main street command", "Main Street"),
        ("establishing Highway 12 IC", "Highway 12"),
        ("Battalion 7 assuming command", ""),
        ("not establishing Occidental IC", ""),
    ],
)
def test_command_takes_the_name_given(text, name):
    assert understand(text, "structure").command_name == name


def test_notifications_are_listed_and_a_threat_is_not_one():
    text = "public health threat, notify Cal OES, the hospital and environmental health"
    assert understand(text, "hazmat").notify == ("Cal OES", "Hospital", "Environmental Health")


@pytest.mark.parametrize(
    ("kind", "text", "said"),
    [
        ("vegetation", "one acre, there are no homes at risk", "one acre, no structure threat"),
        ("vegetation", "no immediate threat to structures", "no structure threat at this time"),
        ("vegetation", "no structure threat", "no structure threat"),
        ("vegetation", "don't see any homes at risk", "don't see any homes at risk, no structure threat"),
        ("vegetation", "two acres, moving slowly", "two acres, slow rate of spread"),
        (
            "structure",
            "we have a, uh, 2 story SFD, downed power lines",
            "a, 2 story single family dwelling, wires down",
        ),
        ("structure", "no power lines down, llamas in the yard", "no power lines down, llamas in the yard"),
        ("structure", "give me a 2nd alarm", "requesting a second alarm"),
        (
            "hazmat",
            "not a health hazard, no danger to the environment",
            "no public health threat, no environmental threat",
        ),
    ],
)
def test_the_paraphrase_uses_standard_words_and_keeps_the_rest(kind, text, said):
    assert understand(text, kind).paraphrase == said


def test_a_later_report_changes_values_and_adds_to_lists():
    first = understand("smoke showing from the rear, wires down", "structure").conditions
    later = understand("now fire showing, propane tank, wires down", "structure").conditions
    assert merge(first, later) == {"showing": "fire", "where": "rear", "hazards": "wires down, propane tank"}
    assert merge({"hazards": "none"}, {"hazards": "bees"}) == merge({"hazards": "bees"}, {"hazards": "none"})


def test_what_is_missing_leaves_out_what_was_made_pointless():
    assert missing("vegetation", {}) == CHECKLISTS["vegetation"]
    assert "where" not in missing("structure", {"showing": "nothing"})
    assert "where" in missing("structure", {"showing": "smoke"})
    assert missing("mci", {"patients": 2, "delayed": 2, "extrication": False}) == ("mode", "resources", "hazards")
    assert "minor" in missing("mci", {"patients": 3, "delayed": 2})
