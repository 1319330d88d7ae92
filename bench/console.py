"""The console's work with 500 moving units and 200 open calls, on San Francisco.

python -m bench.console [SCREENSHOT.png]

Figures are CPU time of the page's main thread, which is what holds up a key press. There is no radio, so all 200
dispatches wait in the queue. The timers run on during the commands and keys, and count toward them.
"""

import random
import sys
import tempfile
import threading
from contextlib import contextmanager
from pathlib import Path

from bench.screens import CALLS, REPORT_SECONDS, make_center
from tests.support.browser import Screens, build_pages, chromium
from tests.support.server import serve_here
from toneout.center.model import Point
from toneout.core.world import Fix

RESTING_SECONDS, COMMANDS = 10, 20
TYPED = "new MED 400 block of grove; fell"
SHOWN = "unit => document.querySelector(`.units [data-unit=${unit}] [data-status=responding]`) !== null"


def near(home, chance, degrees):
    return Point(home[0] + chance.uniform(-degrees, degrees), home[1] + chance.uniform(-degrees, degrees))


@contextmanager
def moving(served, homes):
    chance, stop = random.Random(2), threading.Event()

    def report(node):
        for unit, home in homes.items():
            node.desk.report_position(unit, Fix(point=near(home, chance, 0.004), at=node.desk.now()))

    def drive():
        while not stop.wait(REPORT_SECONDS):
            served.call(report)

    driver = threading.Thread(target=drive)
    driver.start()
    try:
        yield
    finally:
        stop.set()
        driver.join()


def measure(served, page, homes):
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def cpu_seconds(work):
        def spent():
            metrics = session.send("Performance.getMetrics")["metrics"]
            return next(each["value"] for each in metrics if each["name"] == "TaskDuration")

        before = spent()
        work()
        return spent() - before

    def commands():
        for number in range(1, COMMANDS + 1):
            served.command(f"responding U{number}")
            page.wait_for_function(SHOWN, arg=f"U{number}", polling=20)

    def typing():
        page.keyboard.type(TYPED, delay=50)
        page.wait_for_function("() => document.querySelector('.preview')", polling=20)

    with moving(served, homes):
        resting = cpu_seconds(lambda: page.wait_for_timeout(1000 * RESTING_SECONDS))
    return {
        "each second of timers and positions": resting / RESTING_SECONDS,
        "each command from elsewhere": cpu_seconds(commands) / COMMANDS,
        "each key typed": cpu_seconds(typing) / len(TYPED),
    }


def main(screenshot=None):
    build_pages("console")
    chance = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        homes = make_center(Path(folder, "center"))
        with serve_here(Path(folder, "center"), Path(folder, "data")) as served, chromium() as browser:
            for number in range(1, CALLS + 1):
                served.command("new MED {:.5f},{:.5f}".format(*near(homes[f"U{number}"], chance, 0.008)))
                served.command(f"dispatch {number} U{number}")
            page = Screens(browser).open(served, "/console", size=(1366, 768))
            page.wait_for_selector("[data-drawn]", state="attached", timeout=120_000)
            figures = measure(served, page, homes)
            if screenshot:
                page.screenshot(path=screenshot)
    print("| work | main thread |\n|---|---|")
    for work, figure in figures.items():
        print(f"| {work} | {1000 * figure:.0f} ms |")


if __name__ == "__main__":
    main(*sys.argv[1:])
