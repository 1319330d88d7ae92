import shutil
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

import toneout
from tests.support.server import eventually
from toneout.center.editing import KEPT, table_file, why_read_only, with_row, write
from toneout.center.load import load_center
from toneout.core.events import Queued


def read(served, table):
    return served.get(f"/api/setup/tables/{table}", "supervisor").raise_for_status().json()


def edit(served, table, row, values, who="supervisor", version=None):
    body = {"version": version or read(served, table)["version"], "row": row, "values": values}
    return served.post(f"/api/setup/tables/{table}", body, who)


def test_an_edit_is_in_use_at_once_and_after_a_restart(serve, folder):
    served = serve(folder)
    served.command("new TC 101 Town Center Pkwy")
    quint = {"unit": "Q9", "name": "Quint 9", "type": "engine", "station": "20", "crew": "A"}
    assert edit(served, "units", None, quint).json() == {"ok": True, "warnings": []}
    assert "Quint 9" in served.command("dispatch 1 Q9")["transmissions"][0]["text"]
    assert load_center(folder).units["Q9"].crew == "A"
    assert any('unit "Q9" added' in str(entry.event).replace("\\", "") for entry in served.node.desk.history.read(0))


def test_a_new_hazard_reaches_the_calls_that_are_open_there(serve, folder):
    served = serve(folder)
    there = "{},{}".format(*served.node.desk.world.atlas.locate("141 Town Center Pkwy").candidates[0].point)
    for where in ("141 Town Center Pkwy", there, "9 Unmapped Rd", "143 Town Center Pkwy", "100 block Town Center Pkwy"):
        served.command(f"new TC {where}")
    served.command("dispatch 1 E5")
    served.command("responding E5")
    for address, hazard in (("141 Town Center Pkwy", "Weak floor"), ("9 Unmapped Rd", "Dogs")):
        edit(served, "places", None, {"address": address, "hazard": hazard}).raise_for_status()
    calls = served.node.desk.board.incidents.values()
    assert [call.location.hazards for call in calls] == [("Weak floor",), ("Weak floor",), ("Dogs",), (), ()]
    events = [entry.event for entry in served.node.desk.history.read(0)]
    said = [event.transmission.text for event in events if isinstance(event, Queued)]
    assert len([text for text in said if "Premise hazard: Weak floor" in text]) == 1
    assert "CORRECTED" not in str(events)


def test_a_refused_edit_changes_neither_the_files_nor_the_running_center(serve, folder):
    served = serve(folder)
    served.command("new TC 101 Town Center Pkwy")
    served.command("dispatch 1 E5")
    before, center = {path: path.read_bytes() for path in folder.iterdir()}, served.node.center
    for response, status, reason in (
        (edit(served, "natures", 2, {"needs": "0 engine"}), 400, "natures.csv, row 2: needs"),
        (edit(served, "units", None, {"unit": "e5", "type": "engine"}), 400, "is also in row 2"),
        (edit(served, "units", 2, {"color": "red"}), 400, '"color" is not one of'),
        (edit(served, "places", 2, {"name": "# 1 Diner"}), 400, "would not be read back"),
        (edit(served, "natures", 3, {"needs": "engin"}), 400, 'no unit can fill; did you mean "engine"?'),
        (edit(served, "natures", 3, {"zone": "Mars"}), 400, "no zone has"),
        (edit(served, "units", 99, None), 409, "has no row 99"),
        (edit(served, "units", 2, None), 409, "E5 is on incident 1"),
        (edit(served, "units", 3, None, version="older"), 409, "has changed since"),
        (edit(served, "units", 3, None, who="dispatcher"), 403, "supervisor"),
    ):
        assert (response.status_code, reason in response.json()["error"]) == (status, True), response.text
    assert {path: path.read_bytes() for path in folder.iterdir()} == before
    assert served.node.center is center


def test_an_edit_that_leaves_a_run_card_unfilled_is_saved_with_a_warning(serve, folder):
    served = serve(folder)
    (warning,) = edit(served, "units", 6, None).json()["warnings"]
    assert 'SF needs "truck", which no unit can fill' in warning
    assert [row["values"]["nature"] for row in read(served, "natures")["rows"] if row["problems"]] == ["SF"]


def test_a_read_only_folder_says_so(serve, folder):
    folder.chmod(0o555)
    served = serve(folder)
    assert "is read-only" in read(served, "units")["read_only"]
    assert "is read-only" in edit(served, "units", 2, {"rank": "3"}).json()["error"]
    assert "part of Toneout" in why_read_only(Path(toneout.__file__).parent / "practice/town", "units.csv")


def test_files_changed_by_hand_are_reloaded_unless_they_are_bad(serve, folder, change):
    served = serve(folder)
    change("units.csv", "Engine 5,engine", "Engine Five,")
    assert "row 2: type is empty" in served.post("/api/setup/reload", who="supervisor").json()["error"]
    assert served.node.center.units["E5"].name == "Engine 5"
    change("units.csv", "Engine Five,", "Engine Five,engine")
    served.post("/api/setup/reload", who="supervisor").raise_for_status()
    assert served.node.center.units["E5"].name == "Engine Five"


def test_a_workbook_stays_a_workbook_with_its_own_columns_and_text_stays_text(folder):
    (folder / "places.csv").unlink()
    book = openpyxl.Workbook()
    for row in (["Landmark", "Parcel"], ["Mill", "0042"]):
        book.active.append(row)
    book.save(folder / "places.xlsx")
    original = (folder / "places.xlsx").read_bytes()
    for number in range(KEPT + 3):
        write(folder, with_row(table_file(folder, "places"), 2, {"hazard": f"=1+{number}"})[0])
    sheet = openpyxl.load_workbook(folder / "places.xlsx").active
    assert list(sheet.values) == [("Landmark", "Parcel", "hazard"), ("Mill", "0042", f"=1+{KEPT + 2}")]
    assert sheet["C2"].data_type == "s"
    backups = sorted((folder / "backups").iterdir())
    assert (len(backups), backups[0].read_bytes()) == (KEPT + 1, original)


def test_a_formula_is_written_to_csv_as_text_and_a_missing_table_is_made(folder):
    (folder / "places.csv").unlink()
    values = {"name": "Café", "hazard": "=1+1", "lat": "32.84", "lon": "-116.99"}
    write(folder, with_row(table_file(folder, "places"), None, values)[0])
    assert (folder / "places.csv").read_text("utf-8-sig").endswith("Café,,'=1+1,,32.84,-116.99\n")
    assert load_center(folder).places[0].hazard == "=1+1"


def test_a_node_that_was_down_catches_up_but_a_copy_that_differs_is_left_alone(serve, folder, tmp_path, postgres_url):
    behind, other = (shutil.copytree(folder, tmp_path / name) for name in ("behind", "other"))
    (other / "units.csv").write_text("unit,type\nX1,engine\n")
    first = serve(folder, postgres_url)
    edit(first, "units", 2, {"name": "Engine Five"}).raise_for_status()
    edit(first, "units", 3, {"name": "Medic Five"}).raise_for_status()
    late = serve(behind, postgres_url)
    eventually(lambda: late.node.center.units["M5"].name == "Medic Five")
    assert (behind / "units.csv").read_bytes() == (folder / "units.csv").read_bytes()

    odd = serve(other, postgres_url)
    (prompt,) = eventually(lambda: first.board()["prompts"])
    assert "units.csv here is not the file that was edited" in prompt["text"]
    assert edit(odd, "units", 2, {"rank": "1"}).status_code == 409
    odd.post("/api/setup/reload", who="supervisor").raise_for_status()
    eventually(lambda: list(first.node.center.units) == ["X1"] and not first.board()["prompts"])


@pytest.mark.parametrize("own_copy", [True, False])
def test_an_edit_reaches_the_other_node(serve, folder, tmp_path, postgres_url, own_copy):
    first = serve(folder, postgres_url)
    second = serve(shutil.copytree(folder, tmp_path / "copy") if own_copy else folder, postgres_url)
    edit(first, "units", 2, {"name": "Engine Five"}).raise_for_status()
    eventually(lambda: second.node.center.units["E5"].name == "Engine Five")
    edit(second, "units", 2, {"name": "Engine 5"}).raise_for_status()
    eventually(lambda: first.node.center.units["E5"].name == "Engine 5")


def test_a_supervisor_mends_a_run_card_and_adds_a_hazard_in_the_browser(serve, folder, screens):
    served = serve(folder)
    page = screens.open(served, "/setup", "supervisor")
    page.get_by_role("tab", name="Run cards").click()
    page.get_by_role("button", name="Edit TC").click()
    page.get_by_label("Needs").fill("engine or")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text('Not saved. natures.csv, row 3: needs: "engine or" is not a need')
    page.get_by_label("Needs").fill("truck")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Saved")

    page.get_by_role("tab", name="Places and hazards").click()
    page.get_by_role("button", name="Add place").click()
    page.get_by_label("Address").fill("121 Town Center Pkwy")
    page.get_by_label("Hazard").fill("<b>guard dog</b>")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("cell", name="<b>guard dog</b>")).to_be_visible()

    served.command("new TC 121 Town Center Pkwy")
    assert "for Truck 4, Traffic Collision" in served.command("dispatch 1")["transmissions"][0]["text"]
    assert any("guard dog" in said["text"] for said in served.command("responding T4")["transmissions"])

    page.get_by_role("button", name="Edit 121").click()
    page.get_by_role("button", name="Remove").click()
    page.get_by_role("button", name="Yes, remove").click()
    expect(page.get_by_role("status")).to_contain_text("Removed")
    assert [place.name for place in served.node.center.places] == ["Costco"]
