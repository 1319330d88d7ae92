"""What the core makes of an EIDO."""

import json

import pytest
from msgspec import convert, structs

from tests.exchange.documents import COSTCO, eido, pidf
from tests.support.server import world_of
from tests.support.shift import Shift
from toneout.center.settings.records import EidoSettings
from toneout.core.inputs import Actor, Handover
from toneout.records.eido import codes
from toneout.records.eido.incoming import call_of
from toneout.records.eido.shape import read_document

SENT = {"E5": "Dispatched", "Medic 5": "Dispatched"}
MAST = pidf(HNO="9200", RD="Mast", STS="Blvd")


class Center(Shift):
    def __init__(self, **settings):
        super().__init__()
        self.now = 1_760_000_000.0
        world = world_of("heartland")
        changed = structs.replace(world.center.settings, eido=convert(settings, EidoSettings))
        self.world = structs.replace(world, center=structs.replace(world.center, settings=changed))

    def take(self, document):
        """Gives the words that it put up."""
        self.now += 1
        call = call_of(read_document(json.dumps(document).encode()), self.world.center)
        self.last = self.give(Handover(call=call, actor=Actor(role="dispatcher", name="CAD")))
        return " ".join(each.text for each in self.last.transmissions)

    @property
    def call(self):
        return self.board.incident(self.last.incident)

    @property
    def told(self):
        return " ".join(prompt.text for prompt in self.prompts("handover"))

    @property
    def remarks(self):
        return [remark.text for remark in self.call.remarks]

    def statuses(self, *units):
        return [self.board.unit(unit).status for unit in units]


@pytest.fixture
def center():
    return Center()


def test_it_is_voiced_as_if_typed(center):
    assert center.take(eido(SENT)) == Center().do("new CP 101 Town Center Pkwy", "dispatch 1 E5 M5")[0]
    assert center.told == ""


def test_updates_follow_to_the_close(center):
    center.take(eido(SENT))
    center.air()
    said = center.take(eido({"E5": "EnRoute", "Medic 5": "EnRoute", "B4": "Assigned"}, ["<p>BP <90 &amp; falling</p>"]))
    (added,) = (each.units for each in center.last.transmissions if each.tones == "dispatch")
    assert (added, "Battalion 4" in said) == (("B4",), True)
    assert center.statuses("E5", "M5", "B4") == ["responding", "responding", "dispatched"]
    assert "BP <90 & falling" in center.remarks
    assert "BP <90" in center.told
    center.air()
    assert "Mast Boulevard" in center.take(eido(place=MAST))
    center.air()
    assert "cancel" in center.take(eido({"B4": "AssignmentCancelled"}, place=MAST)).lower()
    center.take(eido({"E5": "OnScene", "Medic 5": "EnRoute Hospital"}, place=MAST, nature="MVAINJY"))
    assert (center.statuses("E5", "M5", "B4"), center.call.nature.code) == (
        ["onscene", "transporting", "cancelled"],
        "TC",
    )
    center.take(eido(dict.fromkeys(("E5", "Medic 5", "B4"), "Cleared"), place=MAST, nature="MVAINJY", status="Closed"))
    assert (center.board.incidents, center.statuses("E5", "M5", "B4")) == ({}, ["available"] * 3)
    center.take(eido({"E4": "Dispatched"}, place=MAST, nature="MVAINJY", status="ReOpened"))
    assert (list(center.board.incidents), center.statuses("E4")) == ([1], ["dispatched"])


def test_a_repeat_does_nothing_and_an_overtaken_message_gives_only_its_notes(center):
    first, late, last = eido(SENT), eido({"T4": "Dispatched"}, ["gate is open"]), eido(SENT, place=MAST)
    for document in (first, last, first, last):
        center.take(document)
    assert center.last.events == ()
    center.take(late)
    assert (center.call.location.label, center.statuses("T4")) == ("9200 Mast Blvd", ["available"])
    center.take(late)
    assert (center.remarks.count("gate is open"), center.board.last_incident) == (1, 1)


def test_a_senders_clock_far_ahead_does_not_block_updates(center):
    center.take(eido() | {"lastUpdateTimeStamp": "2099-01-01T00:00:00Z"})
    assert "Engine 5" in center.take(eido(SENT))


def test_what_was_done_here_stands_while_the_sender_lags(center):
    center.take(eido(SENT, ["wrong"]))
    wrong = center.remarks.index("wrong") + 1
    center.do("locate 1 9200 Mast Blvd", "nature 1 TC", "onscene E5", "clear M5", f"strike 1 {wrong}")
    center.take(eido({"E5": "EnRoute", "Medic 5": "EnRoute"}, ["wrong"]))
    assert (center.call.location.label, center.call.nature.code) == ("9200 Mast Blvd", "TC")
    assert (center.statuses("E5", "M5"), center.remarks.count("wrong")) == (["onscene", "available"], 1)


def test_a_unit_on_another_call_is_left_there(center):
    center.do("new TC 9200 Mast Blvd", "dispatch 1 E5")
    said = center.take(eido(SENT))
    assert ("Medic 5" in said, "Engine 5" in said) == (True, False)
    assert "E5, which was NOT toned out" in center.told
    center.take(eido({"E5": "Cleared"}))
    assert center.board.unit("E5").incident == 1


def test_nothing_known_and_nothing_lost(center):
    center.take(eido({"X99": "EnRoute"}, ["hurry"], nature="WILDLIFE", place=pidf(HNO="7", RD="Nowhere", STS="Ln")))
    assert (center.call.location.label, center.call.code, "hurry" in center.remarks) == ("7 Nowhere Ln", 3, True)
    assert all(words in center.told for words in ("WILDLIFE", "X99", "No unit has been toned out"))
    assert center.prompts("unverified")
    center.do("locate 1 9200 Mast Blvd", "nature 1 TC", "dispatch 1")
    assert [prompt.subject for prompt in center.prompts("handover")] == ["units"]


def test_known_units_go_even_with_an_unknown_nature(center):
    assert "Unknown Emergency" in center.take(eido(SENT, nature="FALL"))


@pytest.mark.parametrize(
    "text", ["x; close 1", "x\nclose 1\r\nout E4", "#1", "E4 T4", "x @ 999,999", "\x00\ud800;", "x" * 5000]
)
def test_outside_text_stays_text(center, text):
    for call in ("opened with it", "updated with it"):
        if call.startswith("updated"):
            center.take(eido(call=call))
        document = eido({text: "Dispatched"}, [text], nature=text, place=text, call=call)
        document["incidentComponent"]["incidentTypeInternalText"] = text
        center.take(document | {"updatedByAgencyReference": {"$ref": text}})
        assert center.call.closed is None
        assert ";" not in center.call.location.label
    assert (center.board.units, len(center.board.incidents)) == ({}, 2)
    assert all("\n" not in action.line for prompt in center.board.prompts.values() for action in prompt.actions)


def test_closing_its_own_side_does_not_call_our_crews_off_but_cancelling_does(center):
    center.take(eido(SENT))
    center.air()
    assert center.take(eido(SENT, status="Closed")) == ""
    assert (center.statuses("E5"), "cannot close" in center.told) == (["dispatched"], True)
    assert "cancel" in center.take(eido(SENT, status="Cancelled")).lower()
    assert center.statuses("E5", "M5") == ["cancelled"] * 2


def test_a_crew_is_told_of_a_cancellation_that_the_sender_has_already_cleared(center):
    center.take(eido(SENT))
    center.air()
    assert "cancel" in center.take(eido({"E5": "AssignmentCancelled Cleared"})).lower()
    assert center.statuses("E5") == ["cancelled"]


def test_a_call_closed_with_nobody_sent_is_not_lost(center):
    assert center.take(eido(SENT, status="Closed")) == ""
    (prompt,) = center.prompts("handover")
    assert (prompt.incident, prompt.actions[0].line, center.board.units) == (None, "reopen 1", {})


def test_a_unit_sent_to_a_call_closed_here_is_told_of(center):
    center.take(eido())
    center.do("close 1")
    center.take(eido({"E5": "Dispatched"}))
    assert "Incident 1 is closed. cad.example sent E5, which was NOT toned out" in center.told


def test_updates_follow_a_merge(center):
    center.do("new SF 101 Town Center Pkwy")
    center.take(eido(SENT))
    center.do("merge 2 into 1")
    center.take(eido({"E5": "OnScene"}, ["smoke"], place=MAST))
    assert (center.call.number, center.statuses("E5"), "smoke" in center.remarks) == (1, ["onscene"], True)
    assert (center.call.location.number, "9200 Mast Blvd" in center.told) == ("101", True)


def test_cautions_are_voiced_and_notes_only_if_the_center_says(center):
    document = eido({"E5": "EnRoute"}, ["85 YOF"], cautionComponent=[{"cautionTypeInternalText": "Aggressive dog"}])
    said = center.take(document) + " ".join(center.air())
    assert ("Aggressive dog" in said, "85 YOF" in said) == (True, False)
    assert "85 YOF" in Center(say_first_note=True).take(document)


@pytest.mark.parametrize(
    ("place", "label", "on_the_map", "told"),
    [
        (pidf(**COSTCO, UNIT="Apt 4", FLR="2", LMK="Joe's Bar"), "101 Town Center Pkwy, Floor 2, Apt 4", True, ""),
        (pidf(**COSTCO, A3="Santee"), "101 Town Center Pkwy", True, ""),
        (pidf(**COSTCO, A3="Ramona"), "101 Town Center Pkwy, Ramona", False, ""),
        (pidf("32.8381 -116.9865", **COSTCO, A3="Ramona"), "101 Town Center Pkwy", True, ""),
        (pidf("32.86 -116.96", **COSTCO), "101 Town Center Pkwy", True, "at the coordinates"),
        (pidf("32.86 -116.96", 2000, **COSTCO), "101 Town Center Pkwy", True, ""),
        (pidf("32.8381 -116.9865", 2000), "Near 10", True, "2,000 meters"),
        (pidf("0 0"), "Location Unknown", False, ""),
        (pidf("-116.9 32.8"), "Location Unknown", False, ""),
        ("101 Town Center Pkwy", "101 Town Center Pkwy", True, ""),
        ('<!DOCTYPE a [<!ENTITY b "Mast">]><civicAddress><RD>&b;</RD></civicAddress>', "Location Unknown", False, ""),
    ],
)
def test_locations(place, label, on_the_map, told):
    center = Center(towns=["santee"])
    center.take(eido(SENT, place=place))
    assert center.call.location.label.startswith(label)
    assert (bool(center.call.location.point), bool(center.prompts("unverified"))) == (on_the_map, not on_the_map)
    assert told in center.told and bool(told) == bool(center.told)


def test_xml_that_cannot_be_read_is_kept(center):
    center.take(eido(place="<RD>Mast & Main"))
    assert any("Mast & Main" in remark for remark in center.remarks)


def test_a_phones_position_does_not_move_the_incident(center):
    center.take(eido(place=MAST, where="Caller"))
    assert "where the caller is" in center.told
    center.take(eido())
    center.take(eido(place=MAST, where="RoutingLocation"))
    assert center.call.location.number == "101"


@pytest.mark.parametrize(
    ("code", "name", "common", "ours"),
    [
        ("", "", "FAPT", "SF"),
        ("69D", "structure fire", "FOTHER", "SF"),
        ("sf", "", "", "SF"),
        ("SF", "Slip and Fall", "FALL", ""),
        ("29B", "", "TROUBLE", "TC"),
        ("", "", "RESP", ""),
    ],
)
def test_natures(code, name, common, ours):
    assert codes.nature_named(Center(natures={"29b": "tc"}).world.center, code, name, common).ours == ours


def test_unit_names():
    roster = Center(units={"E5": "", "SNT-E5": "E5"}).world.center
    assert [codes.unit_named(roster, name) for name in ("E5", "snt e5", "MEDIC-4", "E55")] == ["", "E5", "M4", ""]
