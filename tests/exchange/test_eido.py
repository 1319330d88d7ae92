"""EIDO over HTTP and from the program, against NENA's schema."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
import yaml
from jsonschema import Draft4Validator
from msgspec import structs
from referencing import Registry
from referencing.jsonschema import DRAFT4

from tests.exchange.documents import eido
from tests.support.server import CENTERS, serve_here
from toneout.cli import main
from toneout.core.board import KEPT
from toneout.records.eido import codes

SENT = {"E5": "Dispatched", "M5": "Dispatched"}


@pytest.fixture(scope="module")
def standard(shared):
    return shared / "standards/eido"


@pytest.fixture(scope="module")
def registry(standard):
    return lambda name: {row.split("\t")[0] for row in (standard / f"registries/{name}.tsv").read_text().splitlines()}


@pytest.fixture(scope="module")
def validate(standard, registry):
    text = (standard / "Schema/openapi.yaml").read_text().replace("minItems: 1,", "")  # a typo in the standard
    known = Registry().with_resource("urn:eido", DRAFT4.create_resource(yaml.load(text, yaml.CSafeLoader)))
    validator = Draft4Validator(
        {"$ref": "urn:eido#/components/schemas/EmergencyIncidentDataObjectType"}, registry=known
    )
    coded = {
        "incidentTypeCommonRegistryText": "incident_type_common",
        "incidentStatusCommonRegistryText": "incident_status_common",
        "agencyRoleDescriptionRegistryText": "agency_role",
        "locationTypeDescriptionRegistryText": "location_type",
        "dispositionCommonRegistryCode": "common_disposition_codes",
        "emergencyResourceTypeCommonRegistryText": "emergency_resource_type_common",
        "primaryUnitStatusRegistryText": "primary_unit_status_common",
        "secondaryUnitStatusRegistryText": "secondary_unit_status_common",
    }

    def check(document):
        validator.validate(document)
        pairs = []
        json.loads(json.dumps(document), object_pairs_hook=pairs.extend)
        for name, value in pairs:
            assert name not in coded or set([value] if isinstance(value, str) else value) <= registry(coded[name])
            assert name.startswith("$") or f" {name}:" in text
        ids = [value for name, value in pairs if name == "$id"]
        assert {value for name, value in pairs if name == "$ref"} <= set(ids)
        assert len(ids) == len(set(ids))
        return document

    assert not validator.is_valid(eido() | {"incidentComponent": {}})
    return check


def hand(served, document):
    return served.post("/api/eido", document).raise_for_status().json()


def fetch(served, number=1):
    return served.get(f"/api/eido/{number}").raise_for_status().json()


def incident(served, number=1):
    return served.call(lambda node: node.desk.board.incident(number))


def test_every_code_is_in_its_registry(registry, validate):
    assert {*codes._KINDS, *codes._WIDER} <= registry("incident_type_common")
    assert set(codes._RESOURCES.values()) <= registry("emergency_resource_type_common")
    assert {status: codes.status_of("", [word]) for status, word in codes.SECONDARY.items()} == {
        status: status for status in codes.SECONDARY
    }
    validate(eido(SENT, ["a note"]))


def test_round_trip_between_two_centers(serve, validate, capsys):
    here, there = serve(), serve()

    def after(*lines):
        said = [each["text"] for line in lines for each in here.command(line)["transmissions"]]
        heard = [each["text"] for each in hand(there, validate(fetch(here)))["transmissions"]]
        ours, theirs = (
            (
                call.nature,
                structs.replace(call.location, kind="address", label=""),
                call.code,
                call.remark,
                call.disposition,
                call.closed is None,
                [(stay.unit.id, stay.status, stay.destination) for stay in call.assignments],
            )
            for call in (incident(here), incident(there))
        )
        assert ours == theirs
        return said, heard

    said, heard = after("new CP 101 Town Center Pkwy apt 4; 85 YOF <alone> & cold", "dispatch 1 E5 M5 B4")
    assert said == heard != []
    after("responding E5", "responding M5", "info 1 safety; dog; in yard", "code 1 2", "cancel 1 B4")
    ours, theirs = ([each.text for each in incident(at).remarks if each.kind == "safety"] for at in (here, there))
    assert ours == theirs and "dog; in yard" in theirs
    places = ("Mast Blvd & N Magnolia Ave", "9200 block of Mast Blvd", "32.84,-116.98", "behind the barn", "Costco")
    for place in (*places, "22 1/2 W Oak St", "I-8 eb at exit 20", "9200B Mast Blvd bldg 2"):
        after(f"locate 1 {place}")
    after("nature 1 TC", "onscene E5", "onscene M5", "transport M5; Sharp Grossmont", "clear B4")

    before = incident(here)
    echo = hand(here, validate(fetch(there)))
    assert (echo["incident"], echo["transmissions"]) == (1, [])
    assert (incident(here).site, incident(here).assignments) == (before.site, before.assignments)
    after("hospital M5", "clear M5", "clear E5", "close 1; transported")

    with pytest.raises(SystemExit, match="0"):
        main(["export", "eido", "--center", str(CENTERS / "heartland"), "--data", here.data, "--incident", "1"])
    assert json.loads(capsys.readouterr().out) == fetch(here)


def test_the_standards_own_sample_opens_a_call(served, standard):
    response = served.request("POST", "/api/eido", content=(standard / "sample_call_transfer.json").read_bytes())
    assert "may be a cell tower" in " ".join(response.json()["prompts"])
    assert incident(served).location.label == "42 W Cellular Street, Wilmington"
    assert any("tel:8195551212" in remark.text for remark in incident(served).remarks)


def test_one_call_at_the_same_instant_on_two_nodes(serve, postgres_url):
    nodes, document = [serve(data=postgres_url), serve(data=postgres_url)], eido(SENT)
    for node in nodes:
        node.board()
    with ThreadPoolExecutor(8) as pool:
        answers = list(pool.map(lambda node: hand(node, document), nodes * 4))
    assert {answer["incident"] for answer in answers} == {1}
    assert sum(len(answer["transmissions"]) for answer in answers) == 1


def test_one_call_after_a_restart_and_after_it_has_left_the_board(tmp_path):
    first, more, last = eido(), eido(notes=["more"]), eido(status="Cancelled")
    with serve_here("heartland", tmp_path) as served:
        hand(served, first)
    with serve_here("heartland", tmp_path) as served:
        assert hand(served, more)["incident"] == hand(served, last)["incident"] == 1
        for number in range(KEPT + 1):
            hand(served, eido(status="Closed", call=f"other{number}"))
        assert incident(served) is None
        assert hand(served, first)["incident"] == hand(served, last)["incident"] == 1
        assert "sent more" not in served.get("/api/board").text
        hand(served, eido(SENT))
        assert "it is active again / E5 is dispatched, and was NOT toned out" in served.get("/api/board").text
        assert served.board()["incidents"] == {}


def test_encodings_and_nulls(served):
    for number, encoding in enumerate(("utf-8-sig", "utf-16", "cp1252"), 1):
        text = json.dumps(eido(notes=["Señora"], call=encoding, cautionComponent=None), ensure_ascii=False, indent=1)
        served.request("POST", "/api/eido", content=text.replace("\n", "\r\n").encode(encoding)).raise_for_status()
        assert incident(served, number).remarks[-1].text == "Señora"


def test_refusals_change_nothing(served):
    for body, status, words in [
        (b"", 400, "not an EIDO"),
        (b"[" * 100_000, 400, "not an EIDO"),
        (b"{}", 400, "$id"),
        (b'{"$id": " "}', 400, "$id"),
        (b'{"$id": "a", "notesComponent": [{"notesActionComments": 5}]}', 400, "notesComponent[0]"),
        (json.dumps({"$id": "a", "notesComponent": [{}] * 1001}), 400, "1000"),
        (b" " * (256 * 1024 + 1), 413, "262,144"),
    ]:
        response = served.request("POST", "/api/eido", content=body)
        assert (response.status_code, words in response.json()["error"]) == (status, True)
    assert [served.post("/api/eido", eido(), who).status_code for who in (None, "unit E5")] == [401, 403]
    assert [served.get("/api/eido/1", who).status_code for who in (None, "unit E5", "dispatcher")] == [401, 403, 404]


@pytest.mark.parametrize(("mark", "taken"), [("practice", 200), ("training", 409)])
def test_a_marked_center_gives_out_nothing(serve, mark, taken):
    served = serve(mark=mark)
    served.command("new CP 101 Town Center Pkwy")
    assert (served.get("/api/eido/1").status_code, served.post("/api/eido", eido()).status_code) == (409, taken)
