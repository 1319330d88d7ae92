import os
import shutil

import schemathesis
from hypothesis import HealthCheck, given, settings
from playwright.sync_api import expect
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.support.server import CENTERS

EXAMPLES = int(os.environ.get("TONEOUT_EXAMPLES", "4"))  # for each operation, valid and not
CHECKS = [not_a_server_error, checks.status_code_conformance, checks.response_schema_conformance]


def test_no_request_that_schemathesis_makes_up_crashes_the_api_or_gets_an_undocumented_answer(serve, tmp_path):
    center = shutil.copytree(CENTERS / "heartland", tmp_path / "center")  # the editor's routes write there
    served = serve(center, without=("listen",), mark="practice")  # which reaches no real output
    served.command("new SF Costco")
    served.command("dispatch 1")
    schema = schemathesis.openapi.from_dict(served.get("/openapi.json", None).json())
    operations = [result.ok() for result in schema.get_all_operations()]
    assert {"POST /api/commands", "GET /api/board", "GET /health"} <= {each.label for each in operations}
    for operation in operations:
        who = "unit E5" if "Roles: unit." in operation.definition.raw.get("description", "") else "supervisor"

        @settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck))
        @given(operation.as_strategy() | operation.as_strategy(generation_mode=GenerationMode.NEGATIVE))
        def tried(headers, case):
            case.call_and_validate(base_url=served.url, headers=headers, checks=CHECKS, timeout=30)

        tried(served.headers(who))
    served.command("note 1; still here")


def test_the_api_page_works_with_no_other_host(idle, screens):
    page = screens.open(idle, "/docs")
    page.get_by_text("/api/board", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Engine 5")
    loaded = page.evaluate("performance.getEntriesByType('resource').map((each) => each.name)")
    assert all(url.startswith(idle.url) for url in loaded)
