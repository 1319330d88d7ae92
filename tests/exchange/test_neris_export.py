import json
import re
import time
from datetime import datetime

import pytest
from msgspec import convert, structs
from neris_api_client.models import IncidentPayload

from tests.support.server import CENTERS, world_of
from toneout.center.settings.records import NerisSettings
from toneout.cli import main
from toneout.core.board import Board
from toneout.core.decision import Entry
from toneout.core.inputs import Actor, Command
from toneout.errors import ToneoutError
from toneout.procedure import decide
from toneout.records.civic import Street, split_street
from toneout.records.folding import fold
from toneout.records.neris.payload import check_settings, report_of

START = 1_750_000_000
CALL = "new CP 101 Town Center Pkwy apt 4; 85 YOF"


def report(*lines, **neris):
    """Of incident 1. A line comes each minute; `(line, minute)` says that it really happened earlier."""
    world, board, entries = world_of("heartland"), Board(), []
    for minute, each in enumerate(lines):
        line, made = (each, minute) if isinstance(each, str) else each
        command = Command(line=line, actor=Actor(role="dispatcher"), made=START + made * 60)
        decision = decide(board, command, START + minute * 60, world)
        assert decision.error is None, line
        board = decision.board
        mine = (event for event in decision.events if event.incident == 1)
        entries += (Entry(seq=1, at=decision.at, recorded=0, actor=decision.actor, event=event) for event in mine)
    settings = structs.replace(world.center.settings, neris=convert(neris, NerisSettings))
    return report_of(fold(entries), entries, settings)


def minutes(fields):
    """The times among the fields, as minutes from the start."""
    stamps = {k: v for k, v in fields.items() if isinstance(v, str) and re.match(r"\d{4}-\d\d-\d\dT", v)}
    return {name: (datetime.fromisoformat(stamp).timestamp() - START) / 60 for name, stamp in stamps.items()}


def units(made):
    return made.payload["dispatch"]["unit_responses"]


def export(capsys, center, data, *more):
    with pytest.raises(SystemExit) as ended:
        main(["export", "neris", "--center", str(center), "--data", str(data), *more])
    out, err = capsys.readouterr()
    return ended.value.code, [IncidentPayload.model_validate_json(line) for line in out.splitlines()], err


def test_times_modes_transport_command_and_sizeup():
    made = report(
        *(CALL, "dispatch 1 E5 M5", "responding E5", "responding M5", "code 1 2 M5", "onscene E5", "command E5"),
        *("sizeup E5; one patient", "staged M5", "onscene M5", "transport M5; Sharp Grossmont", "clear E5"),
        *("hospital M5", "clear M5", "close 1; transported"),
    )
    dispatch, (engine, medic) = made.payload["dispatch"], units(made)
    assert minutes(dispatch) == {"call_arrival": 0, "call_answered": 0, "call_create": 0, "incident_clear": 14}
    assert minutes(engine) == {"dispatch": 1, "enroute_to_scene": 2, "on_scene": 5, "unit_clear": 11}
    assert minutes(medic) == {"dispatch": 1, "enroute_to_scene": 3, "staging": 8, "on_scene": 9, "unit_clear": 13}
    (trip,) = medic["med_responses"]
    assert minutes(trip) == {"enroute_to_hospital": 10, "arrived_at_hospital": 12, "hospital_cleared": 13}
    assert trip["hospital_destination"] == "Sharp Grossmont"
    assert (engine["response_mode"], medic["response_mode"]) == ("EMERGENT", "NON_EMERGENT")
    assert minutes(dispatch["tactic_timestamps"]) == {"command_established": 6, "completed_sizeup": 7}
    wanted = {"number": 101, "street": "Town Center", "street_postfix": "PARKWAY", "unit_value": "4", "site": "Costco"}
    assert wanted.items() <= dispatch["location"].items()
    assert dispatch["point"]["geometry"]["coordinates"] == pytest.approx([-116.9865, 32.8381], abs=1e-3)
    assert (made.doubts, "85 YOF" in json.dumps(made.payload)) == ([], False)


def test_an_ambulance_that_comes_back_has_two_transports():
    trip = ("onscene M5", "transport M5; Sharp", "hospital M5")
    made = report(CALL, "dispatch 1 M5", *trip, "responding M5", *trip, "clear M5", "close 1")
    assert [list(minutes(each).values()) for each in units(made)[0]["med_responses"]] == [[3, 4, 5], [7, 8, 9]]


def test_a_cancelled_unit_may_clear_after_the_close():
    made = report(CALL, "dispatch 1 E5", "responding E5", "cancel 1 E5", "close 1", "clear E5")
    assert minutes(units(made)[0]) == {"dispatch": 1, "enroute_to_scene": 2, "canceled_enroute": 3, "unit_clear": 5}
    assert minutes(made.payload["dispatch"])["incident_clear"] == 5


def test_a_time_out_of_order_is_left_out_and_told():
    made = report(CALL, "dispatch 1 E5", "onscene E5", "responding E5", ("command E5", -5), "clear E5", "close 1")
    assert minutes(units(made)[0]) == {"dispatch": 1, "on_scene": 2, "unit_clear": 5}
    assert [doubt.partition(" at ")[0] for doubt in made.doubts] == ["E5 responding", "command_established"]
    assert [each["comment"] for each in made.payload["dispatch"]["comments"]] == made.doubts


def test_settings():
    kind = "MEDICAL||ILLNESS||CHEST_PAIN_NON_TRAUMA"
    made = report(
        *("new CP 9200 Mast Blvd; 85 YOF", "note 1; wrong", "strike 1 2", "dispatch 1 MV20", "clear MV20", "close 1"),
        department="FD06000001",
        departments={"monte vista": "FD06000002"},
        units={"MV20": "FD06000002S020U001"},
        types={"cp": kind},
        state="CA",
        remarks=True,
    )
    assert made.payload["base"]["department_neris_id"] == made.department == "FD06000002"
    assert made.payload["incident_types"] == [{"type": kind, "primary": True}]
    assert units(made)[0]["unit_neris_id"] == "FD06000002S020U001"
    said = [each["comment"] for each in made.payload["dispatch"]["comments"]]
    assert ("85 YOF" in said, "wrong" in said) == (True, False)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"types": {"CP": "MEDICAL||ILLNES"}}, r"CP: .* Did you mean MEDICAL\|\|ILLNESS"),
        ({"types": {"SF": "FIRE||STRUCTURE_FIRE||CHIMNEY_FIRE"}}, "SF: NERIS takes a structure fire only with"),
        ({"state": "ZZ"}, "ZZ is not a state"),
    ],
)
def test_settings_that_neris_would_refuse(settings, words):
    with pytest.raises(ToneoutError, match=words):
        check_settings(NerisSettings(**settings))


@pytest.mark.parametrize(
    ("written", "parts"),
    [
        ("North Street", Street(name="North", type="Street")),
        ("West Oak Avenue Northeast", Street(before="West", name="Oak", type="Avenue", after="Northeast")),
        ("Broadway", Street(name="Broadway")),
        ("Interstate 8 Eastbound", Street(name="Interstate 8", bound="Eastbound")),
    ],
)
def test_street_parts(written, parts):
    assert split_street(written) == parts


def test_export_beside_a_running_server_with_no_neris_settings(serve, either_store, capsys):
    assert "neris" not in (CENTERS / "pellam/center.toml").read_text()
    served = serve(data=either_store)
    served.command("new TC behind the barn", made=time.time() - 3 * 86400, paper=True)
    for line in ("close 1", CALL, "new TC 32.84,-116.98", "close 3; " + "x" * 400):
        served.command(line)
    status, payloads, told = export(capsys, CENTERS / "pellam", either_store)
    assert (status, [each.base.incident_number for each in payloads]) == (0, ["1", "3"])
    assert payloads[0].base.location.additional_info == "Unverified: Behind The Barn"
    assert "no [neris] department" in told
    _, payloads, _ = export(
        capsys, CENTERS / "pellam", either_store, "--first", f"{payloads[1].dispatch.call_create:%F}"
    )
    assert [each.base.incident_number for each in payloads] == ["3"]


def test_an_incident_with_no_location_is_named(served, capsys):
    for line in ("emergency E5", "resume 1", "clear E5", "close 1", CALL, "close 2"):
        served.command(line)
    status, payloads, told = export(capsys, CENTERS / "heartland", served.data)
    assert (status, [each.base.incident_number for each in payloads]) == (1, ["2"])
    assert told.startswith("toneout: incident 1 is not exported: it has no street")
