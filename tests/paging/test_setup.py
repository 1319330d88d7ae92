"""Checking targets, and the test page."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.paging.conftest import SECRET, failures, give, paging
from tests.support.server import CENTERS, eventually
from toneout.founding.check import check_center

ALL, HOOK = 'units = ["*"]', 'webhook = "http://127.0.0.1:1/hunter2"'
SIGNED = f'{HOOK}\nsecret = "{SECRET}"'


@pytest.mark.parametrize(
    ("target", "fault"),
    [
        (f"{SIGNED}\n{ALL}", None),
        ('url = "json://127.0.0.1:1/hunter2"\nstations = ["5", 4]', None),
        (f'url = "nosuch://hunter2"\n{ALL}', "Apprise cannot use"),
        (f'url = "twilio://hunter2"\n{ALL}', "Apprise cannot use"),
        (f'url = "${{UNSET_FOR_PAGING}}"\n{ALL}', "UNSET_FOR_PAGING, which is not set"),
        (f'url = "$PAGING_URL"\n{ALL}', "as ${NAME}"),
        (f"{SIGNED.replace('http://', '')}\n{ALL}", "not an http"),
        (f"{SIGNED.replace(':1/', ':hunter2/')}\n{ALL}", "not an http"),
        (f"{HOOK}\n{ALL}", 'needs a "secret"'),
        (f'{HOOK}\nsecret = "hunter2"\n{ALL}', "shorter than 16"),
        (f'{SIGNED}\nunits = ["MV2"]', '"MV2" is not a unit; did you mean "MV20"'),
        (f"{SIGNED}\nstations = [9]", '"9" is not a station'),
        (SIGNED, "would page nobody"),
    ],
)
def test_check_names_a_bad_target_without_quoting_its_address(tmp_path, target, fault):
    center = shutil.copytree(CENTERS / "heartland", tmp_path / "center")
    with (center / "center.toml").open("a") as file:
        file.write(f"\n[paging.targets.Barn]\n{target}\n")
    errors = check_center(center).findings.errors
    assert len(errors) == bool(fault)
    assert all("Barn" in error and fault in error and "hunter2" not in error for error in errors)


def test_a_bad_target_shows_before_any_call_and_stops_no_other(serve, receiver):
    served = serve(paging(receiver.webhook(), receiver.webhook("Bad").replace(SECRET, "${UNSET_FOR_PAGING}")))
    eventually(lambda: "Paging to Bad is set up wrong" in "".join(failures(served)))
    give(served, "new CP Costco", "dispatch 1 E5")
    assert receiver.heard(1) == [("dispatch", 1, "E5")]


def test_a_supervisor_sends_a_test_page_and_the_console_shows_a_failure(serve, receiver, screens):
    served = serve(paging(receiver.apprise("Station 5 <b>phones", "stations = [5]")))
    assert served.post("/api/paging/test", {"target": "Station 5 <b>phones"}).status_code == 403
    assert served.post("/api/paging/test", {"target": "Another"}, "supervisor").status_code == 404
    page = screens.open(served, "/setup", "supervisor")
    page.get_by_role("tab", name="Paging").click()
    row = page.get_by_role("row", name="Station 5 <b>phones")
    expect(row).to_contain_text("E5, M5, BR5")
    row.get_by_role("button").click()
    expect(row.get_by_role("status")).to_have_text("Delivered")
    assert [sent["title"] for sent in receiver.taken] == ["TEST: not a call"]
    receiver.status = 500
    row.get_by_role("button").click()
    expect(row.get_by_role("status")).to_have_text("Not delivered: it answered HTTP 500")

    give(served, "new CP Costco", "dispatch 1 E5")
    prompt = screens.open(served, webgl=False).locator("[data-kind=page-failed]")
    expect(prompt).to_contain_text("NOT PAGED to Station 5 <b>phones")
    receiver.status = 200
    expect(prompt).to_have_count(0)
