import time

import pytest

from tests.support.server import eventually, serve_here

CALL = "new CP 101 Town Center Pkwy"


def test_a_dispatch_answers_with_its_incident_and_script(served):
    assert served.command(CALL)["incident"] == 1
    answer = served.command("dispatch 1")
    (said,) = answer["transmissions"]
    assert (answer["ok"], answer["error"], said["tones"], said["rule"]) == (True, None, "dispatch", "D-4.format")
    assert "one zero one Town Center Parkway" in said["text"]
    board = served.board()
    assert (board["units"]["E5"]["status"], board["incidents"]["1"]["open"]) == ("dispatched", True)


def test_the_same_key_gets_the_same_answer_and_does_nothing_even_after_a_restart(tmp_path):
    with serve_here("heartland", tmp_path) as served:
        first = served.command(CALL, key="k")
    with serve_here("heartland", tmp_path) as served:
        assert served.command(CALL, key="k") == first
        assert list(served.board()["incidents"]) == ["1"]


@pytest.mark.parametrize(
    ("line", "who", "fields", "status", "says"),
    [
        ("dispatch 7", "dispatcher", {}, 409, "7"),
        ("activity high", "dispatcher", {}, 403, "supervisor"),
        ("out E4", "unit E5", {}, 403, ""),
        (CALL, "unit E5", {}, 403, ""),
        ("out E5", "station 5", {}, 403, "role"),
        ("out E5", "unit E5", {"paper": True}, 403, "paper"),
        ("out E5", "dispatcher", {"made": 4e9}, 409, "future"),
        ("out E5", "dispatcher", {"made": 5}, 409, "30 days"),
        ("out E5", "dispatcher", {"key": ""}, 422, "key"),
        ("note 1; " + "x" * 2000, "dispatcher", {}, 422, "2000"),
    ],
    ids=range(10),
)
def test_a_refusal_says_why_and_changes_nothing(idle, line, who, fields, status, says):
    before = idle.board()
    response = idle.attempt(line, who, **fields)
    assert (response.status_code, response.json()["ok"]) == (status, False)
    assert says in response.json()["error"]
    assert idle.board() == before


def test_a_preview_shows_the_recommendation_and_writes_nothing(idle):
    preview = idle.post("/api/preview", {"line": CALL}).json()
    assert {choice["unit"] for choice in preview["record"]["recommendation"]["choices"]} == {"E5", "M5"}
    assert idle.board()["incidents"] == {}
    assert "Did you mean dispatch" in idle.post("/api/preview", {"line": "dispach 1"}).json()["error"]


def test_a_call_from_paper_keeps_its_times_and_airs_nothing(served):
    then = time.time() - 3600
    served.command(CALL, made=then, paper=True)
    assert served.command("dispatch 1 E5", made=then + 30, paper=True)["transmissions"] == []
    incident = served.board()["incidents"]["1"]
    assert (incident["opened"], incident["assignments"][0]["times"]["dispatched"]) == (then, then + 30)


def test_a_press_from_a_cab_with_a_wrong_clock_still_counts(served):
    served.command("out E5", "unit e5", made=5)
    assert served.board()["units"]["E5"]["since"] > 1e9


def test_the_center_describes_itself_and_finds_places(idle):
    center = idle.get("/api/center").json()
    assert [nature["code"] for nature in center["natures"]] == ["CP", "TC", "SF", "VEG"]
    assert (center["units"][0]["name"], center["channels"]["dispatch"]) == ("Engine 5", "Dispatch")
    assert "stories" in center["checklists"]["structure"]
    assert idle.post("/api/locate", {"text": "costco"}).json()["candidates"][0]["label"] == "101 Town Center Pkwy"
    assert "101 Town Center Pkwy" in idle.post("/api/suggest", {"text": "101 town"}).json()


def test_the_timeline_and_radio_log_tell_what_happened(served):
    served.command(CALL)
    first = served.command("dispatch 1 E5")["transmissions"][0]["id"]
    served.command(f"skip {first}")
    second = served.command("say Dispatch; radio check")["transmissions"][0]["id"]
    served.command(f"skip {second}")
    served.command("note 1; gate code 4411", "supervisor")
    last = served.get("/api/incidents/1/timeline").json()[-1]
    assert (last["by"], "gate code 4411" in last["text"]) == ("supervisor", True)
    assert served.get("/api/incidents/2/timeline").status_code == 404
    (newest,) = served.get("/api/radio-log?limit=1").json()
    (older,) = served.get(f"/api/radio-log?before={newest['seq']}").json()
    assert (newest["transmission"]["id"], older["transmission"]["id"]) == (second, first)


def test_earlier_calls_are_those_at_the_very_address(served):
    for address in ("101 Town Center Pkwy", "1101 Town Center Pkwy", "101 Town Center Pkwy"):
        served.command(f"new CP {address}")
    assert [call["number"] for call in served.get("/api/incidents/3/earlier").json()] == [1]


def test_metrics_count_commands(served):
    served.command(CALL)
    served.attempt("nonsense")
    lines = served.get("/metrics").text.splitlines()
    assert {'toneout_commands_total{outcome="refused"} 1.0', "toneout_open_incidents 1.0"} <= set(lines)


def test_a_journal_that_is_taken_away_confirms_nothing_until_it_is_put_back(serve, tmp_path):
    served = serve(data=tmp_path / "data")
    served.command("new CP Costco")
    (tmp_path / "data").rename(tmp_path / "elsewhere")
    assert (served.attempt("note 1; unsaved").status_code, served.get("/health").status_code) == (503, 503)
    assert "moved, deleted or replaced" in served.board()["trouble"]
    (tmp_path / "elsewhere").rename(tmp_path / "data")
    eventually(lambda: served.board()["trouble"] is None)
    served.command("note 1; saved")
    assert served.board()["incidents"]["1"]["remarks"][-1].endswith("saved")
    assert "unsaved" not in served.get("/api/incidents/1/timeline").text
