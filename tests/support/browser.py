"""Chromium, signed in to a test's server."""

import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
QUIET = ("--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync")
# Chromium heeds only the last such list, so this one starts with what Playwright's own turns off. The address bar's
# popups are a process for every window, and cost more than most tests do.
FEATURES_OFF = (
    "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable",
    "LensOverlay,MediaRouter,PaintHolding,ThirdPartyStoragePartitioning,OptimizationHints,NetworkTimeServiceQuerying",
    "AimEnabled,PreconnectToSearch,WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess",
)
WITHOUT_GPU = ("--enable-unsafe-swiftshader", "--disable-gpu-compositing")


def build_pages(*names):
    subprocess.run([sys.executable, str(ROOT / "tools" / "pages.py"), *names], check=True)


@contextmanager
def chromium():
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        arguments = [*QUIET, *WITHOUT_GPU, f"--disable-features={','.join(FEATURES_OFF)}"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=arguments)
        yield browser
        browser.close()


class Screens:
    """Opens pages, each in a browser profile of its own, and collects what their scripts throw."""

    def __init__(self, browser):
        self._browser, self._contexts, self.errors = browser, [], []

    def open(self, served, path="/", who="dispatcher", size=(1366, 768), webgl=True, **options):
        """`who=None` does not sign in, and `webgl=False` spares drawing the map. Other options go to `new_context`."""
        viewport = {"width": size[0], "height": size[1]}
        context = self._browser.new_context(base_url=served.url, viewport=viewport, **options)
        self._contexts.append(context)
        if not webgl:
            context.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
        if who:
            response = served.post("/api/session", {"token": served.token(who)}, who=None).raise_for_status()
            served.http.cookies.clear()
            context.add_cookies([{"name": n, "value": v, "url": served.url} for n, v in response.cookies.items()])
        page = context.new_page()
        page.on("pageerror", lambda error: self.errors.append(f"{path}: {error.stack or error}"))
        page.on("console", lambda said: "Content Security Policy" in said.text and self.errors.append(said.text))
        page.goto(path)
        return page

    def close(self):
        for context in self._contexts:
            context.close()
