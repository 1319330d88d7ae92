"""A line of reports.txt is a report and what it must put on the checklist: `key=value`, `key~part`, `!key`."""

import re
from pathlib import Path

import pytest

from toneout.sizeup import CHECKLISTS, merge, missing, understand

CASES = Path(__file__).with_name("reports.txt").read_text(encoding="utf-8")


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
