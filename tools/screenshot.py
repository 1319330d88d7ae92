"""Remake docs/console.png: a busy moment in the practice town, from a real server in Chromium.

python -m tools.screenshot
"""

import tempfile
import time
from contextlib import ExitStack

from playwright.sync_api import expect

from tests.support.browser import ROOT, Screens, build_pages, chromium
from tests.support.server import TOWN, serve_here

PICTURE = ROOT / "docs" / "console.png"
CONNECTED = [f"unit {unit}" for unit in ("E1", "T1", "M1", "B1", "E2", "SQ2", "M2", "E3", "Q3", "E4", "T4", "M4", "D4")]
CONNECTED += [f"station {station}" for station in (1, 2, 3, 4, 5, 21)]

# Each with how many seconds ago it happened.
EARLIER = [
    (1130, "new FALL 688 Fairground Rd"),
    (1118, "dispatch 1 A5"),
    (1060, "responding A5"),
    (905, "onscene A5"),
    (262, "transport A5; Valley Community Hospital"),
    (241, "new SF Rialto Theater; smoke from the roof"),
    (233, "dispatch 2 E1 E2 E3 T1 M1 B1"),
    (178, "responding E1"),
    (171, "responding T1"),
    (166, "responding B1"),
    (160, "responding M1"),
    (152, "responding E2"),
    (139, "responding E3"),
]
JUST_NOW = [
    "at E2 300 Monroe Ave",
    "at E3 600 W Main St",
    "onscene E1",
    "onscene T1",
    "staged M1",
    "onscene B1",
    "info 2 safety; wires down on side C",
]
TYPED = "new CP Riverside Senior Living; 85 YOF, conscious"


def main() -> None:
    build_pages("console")
    with ExitStack() as stack:
        served = stack.enter_context(
            serve_here(TOWN, stack.enter_context(tempfile.TemporaryDirectory()), without=("listen",))
        )
        page = Screens(stack.enter_context(chromium())).open(served, "/console")
        page.wait_for_selector("[data-drawn]", state="attached", timeout=120_000)
        for ago, line in EARLIER:
            served.command(line, made=time.time() - ago, paper=True)
        for who in CONNECTED:
            stack.enter_context(served.socket(who=who, max_queue=None))
        for line in JUST_NOW:
            served.command(line)
        served.command("code 2 2", who="unit B1")
        page.keyboard.insert_text(TYPED)
        page.keyboard.press("Enter")
        page.keyboard.press("Shift")  # a key lets the browser make sound
        expect(page.locator(".sendbar")).to_be_visible()
        expect(page.locator("[data-state=on-air]")).to_be_visible(timeout=60_000)
        page.wait_for_timeout(2000)  # the map's marks follow the timers, once a second
        page.wait_for_selector("[data-drawn]", state="attached")
        page.screenshot(path=PICTURE)
    print(f"{PICTURE.relative_to(ROOT)}: {PICTURE.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
