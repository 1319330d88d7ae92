import csv
import io
import time

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support.server import eventually
from toneout.center.model import Point
from toneout.core.inputs import AirBegan, AirEnded
from toneout.core.world import Fix
from toneout.radio.recordings import Recordings, name_for
from toneout.records import tracks

REMARK = "=1+1 <b>dog</b>"


@pytest.fixture
def center(served):
    """Ten minutes ago: a call on which E5 took 45 s to turn out, and M5 never acknowledged a cancellation."""
    began = time.time() - 600
    served.command(f"new CP 101 Town Center Pkwy; {REMARK}", made=began)
    (dispatch,) = served.command("dispatch 1", made=began + 20)["transmissions"]
    audio = name_for(time.time(), "1")

    async def air(node):
        await node.desk.signal(AirBegan(id=dispatch["id"], text=dispatch["text"]))
        Recordings(node.desk.folder).save(audio, np.zeros(960_000, "int16"))
        await node.desk.signal(AirEnded(id=dispatch["id"], audio=audio))

    served.call(air)
    for seconds, line in [(65, "responding E5"), (200, "onscene E5"), (210, "cancel 1 M5"), (500, "clear E5")]:
        served.command(line, made=began + seconds)
    served.command("new TC mast & cuyamaca")
    return served


@pytest.mark.parametrize(
    ("wanted", "numbers"),
    [
        ({}, [2, 1]),
        ({"address": "101 town center parkway"}, [1]),
        ({"address": "costco"}, [1]),
        ({"unit": "m5", "text": "DOG"}, [1]),
        ({"unit": "E4"}, []),
        ({"last": "2020-01-01"}, []),
    ],
)
def test_finds_incidents(center, wanted, numbers):
    assert [found["number"] for found in center.post("/api/records/search", wanted).json()] == numbers


def test_records_and_reports_are_for_dispatchers_and_refuse_bad_days(center):
    for path in ("/api/records/1", "/api/report", "/api/report.csv", "/api/report/latest"):
        assert center.get(path, "unit E5").status_code == 403
    assert center.get("/api/records/9").status_code == 404
    assert center.get("/api/report?first=0001-01-01").status_code == 400


def test_a_remark_starting_with_an_equals_sign_stays_text(center):
    rows = list(csv.DictReader(io.StringIO(center.get("/api/report.csv?table=calls").content.decode("utf-8-sig"))))
    assert rows[0]["Remarks"].startswith("'" + REMARK)
    sheet = openpyxl.load_workbook(io.BytesIO(center.get("/api/report.xlsx").content))["Calls"]
    assert sheet["I2"].value.startswith(REMARK)
    assert sheet["I2"].data_type == "s"


def test_playback_uses_avl_where_there_was_any_and_else_says_that_it_estimates(center):
    center.command("dispatch 2 E4")
    path = [Point(32.85, -116.99), Point(32.85, -116.989)]

    def drive(node):
        trail = node.service(tracks.Trail)
        for point in path:
            node.desk.report_position("E4", Fix(point=point, at=node.desk.now()))
            trail.look(node.desk.board, node.desk.world.positions)
        tracks.save(node.desk.shelf, [trail.unsaved.pop(0)])

    center.call(drive)
    (driven,) = center.get("/api/records/2").json()["tracks"]
    assert (driven["estimated"], [Point(*point) for _, point in driven["waypoints"]]) == (False, path)
    record = center.get("/api/records/1").json()
    estimate, engine = record["tracks"][0], record["incident"]["assignments"][0]
    assert estimate["estimated"]
    assert estimate["waypoints"][-1][0] == pytest.approx(engine["times"]["onscene"])


def test_a_report_in_the_browser_leads_from_a_miss_to_its_moment(center, screens, toneout, log):
    toneout("import", log, "--column", "call=Sheet", "--data", center.data)
    page = screens.open(center, "/records", webgl=False)
    page.get_by_role("link", name="Reports").click()
    turnout = page.get_by_role("row", name="Turnout, EMS").get_by_role("cell").nth(1)
    expect(turnout).to_have_text("0:45")
    expect(page.get_by_role("figure", name="Chart of Response times")).to_contain_text("Turnout, EMS0:45")

    page.get_by_role("button", name="Last imported days").click()
    expect(turnout).to_have_text("1:30")
    with page.expect_download() as download:
        page.get_by_role("button", name="Workbook").click()
    with download.value.path().open("rb") as file:
        assert openpyxl.load_workbook(file)["Response times"]["B3"].value == 90

    page.goto("/reports")
    page.get_by_role("tab", name="Compliance").click()
    page.get_by_role("row", name="M5 has not acknowledged").get_by_role("link").click()
    expect(page.locator(".lines [aria-current=true]")).to_contain_text("M5 cancelled")
    expect(page.locator(".present")).to_contain_text("E5")
    expect(page.locator(".present [data-status=cancelled]")).to_have_text("M5")

    page.get_by_role("slider", name="Time").fill("100")
    expect(page.locator(".present [data-status=responding]")).to_have_text("E5")
    expect(page.locator(".lines")).to_contain_text(REMARK)
    with page.expect_response("**/api/radio/recordings/*") as heard:
        page.get_by_role("button", name="Listen").click()
    assert heard.value.headers["toneout-audio"] == "recorded"
    expect(page.get_by_role("button", name="Stop")).to_be_visible()

    page.emulate_media(media="print")
    expect(page.get_by_role("region", name="Incidents")).to_be_hidden()
    expect(page.get_by_role("table", name="Units")).to_be_visible()


def test_a_record_is_found_and_its_slider_moves_a_unit_on_the_map(center, screens):
    page = screens.open(center, "/records")
    page.get_by_label("Unit", exact=True).fill("e5")
    page.get_by_role("button", name="Search").click()
    expect(page.get_by_role("list", name="Found").get_by_role("link")).to_have_count(1)
    page.get_by_role("list", name="Found").get_by_role("link").click()
    expect(page.get_by_role("button", name="Whole area")).to_be_visible()  # the map has loaded

    def picture(second):
        page.get_by_role("slider", name="Time").fill(str(second))
        page.evaluate("new Promise((drawn) => setTimeout(() => requestAnimationFrame(drawn), 200))")
        return page.locator(".map-canvas").screenshot()

    # At both moments E5 is responding and M5 dispatched, so only a position can differ.
    eventually(lambda: (early := picture(80)) != picture(180) and early == picture(80), 120)
    expect(page.locator(".lines [aria-current=true]")).to_contain_text("E5 responding")
