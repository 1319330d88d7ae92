"""Schemathesis on every route. For a long run: TONEOUT_EXAMPLES=100 ./test tests/server/test_openapi.py"""

import os
import shutil

import schemathesis
from fastapi.routing import iter_route_contexts
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from tests.support.server import CENTERS, TOWN, world_of
from toneout.server.app import make_app
from toneout.server.features import discover
from toneout.server.training import Training
from toneout.training.rehearsal import rehearsed
from toneout.training.scenario import parse_scenario
from toneout.training.sealing import sealed

EXAMPLES = int(os.environ.get("TONEOUT_EXAMPLES", "4"))  # for each operation, valid and not
CHECKS = [not_a_server_error, checks.status_code_conformance, checks.response_schema_conformance]
SCENARIO = """
title: One call
call fire: SF at 420 Lincoln Ave
+0:00 Caller phones: Fire, {fire.place}.
  expect in 9:00: new SF {fire.place}
"""


def try_operations(served, under="/"):
    """Returns the labels of those tried."""
    schema = schemathesis.openapi.from_dict(served.get("/openapi.json", None).json())
    operations = [each for result in schema.get_all_operations() if (each := result.ok()).path.startswith(under)]
    for operation in operations:
        who = "unit E5" if "Roles: unit." in operation.definition.raw.get("description", "") else "supervisor"
        cases = operation.as_strategy() | operation.as_strategy(generation_mode=GenerationMode.NEGATIVE)

        @settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck))
        @given(cases, st.booleans())
        def tried(headers, case, made_up_numbers):
            if not made_up_numbers:  # which would hardly ever name anything that is there
                given = case.path_parameters.items()
                case.path_parameters = {name: 1 if isinstance(value, int) else value for name, value in given}
            case.call_and_validate(base_url=served.url, headers=headers, checks=CHECKS, timeout=60)

        tried(served.headers(who))
    return {each.label for each in operations}


def test_no_request_that_schemathesis_makes_up_crashes_the_api_or_gets_an_undocumented_answer(serve, tmp_path):
    center = shutil.copytree(CENTERS / "heartland", tmp_path / "center")  # the editor's routes write there
    served = serve(center, without=("listen",))  # it names no transmitter, pager or other outside address
    served.command("new SF Costco")
    served.command("dispatch 1")
    assert {"POST /api/commands", "POST /api/eido", "POST /api/paging/test", "GET /health"} <= try_operations(served)
    served.command("note 1; still here")


def test_nor_the_routes_that_only_training_has(serve):
    run, _ = rehearsed(parse_scenario(SCENARIO, "test"), sealed(world_of(TOWN)))
    served = serve(run.world, **Training(run, lambda debrief: None).options())
    assert "POST /api/training/start" in try_operations(served, "/api/training")


def test_no_route_of_the_api_is_left_out_of_its_description(idle):
    routes = iter_route_contexts(make_app(idle.node, discover()).routes)
    paths = {route.path_format for route in routes if route.methods and route.path.startswith(("/api", "/avl"))}
    assert paths - idle.get("/openapi.json", None).json()["paths"].keys() == {"/api/session/seat"}  # practice only


def test_the_api_page_works_with_no_other_host(idle, screens):
    page = screens.open(idle, "/docs")
    page.get_by_text("/api/board", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Engine 5")
    loaded = page.evaluate("performance.getEntriesByType('resource').map((each) => each.name)")
    assert all(url.startswith(idle.url) for url in loaded)
