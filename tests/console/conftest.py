"""The console as a dispatcher uses it."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import build_pages


@pytest.fixture(scope="session")
def pages():
    build_pages("console")


class Console:
    def __init__(self, page):
        self.page = page
        self.line = page.get_by_role("combobox", name="Command line")
        self.outcome = page.locator(".feedback")
        self.call = page.locator(".detail")
        self.press = page.keyboard.press

    def panel(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    def banner(self, text):
        return self.page.get_by_role("alert").filter(has_text=text)

    def button(self, name):
        return self.page.get_by_role("button", name=name)

    def option(self, word):
        return self.page.get_by_role("option").filter(has=self.page.get_by_text(word, exact=True))

    def type(self, line):
        self.line.fill(line)
        self.line.press("Enter")

    def give(self, *lines):
        for line in lines:
            self.type(line)
            self.expect_done(line)

    def expect_done(self, line):
        expect(self.outcome).to_contain_text(f"Done {line}")


@pytest.fixture
def open_console(screens):
    def open_one(served, webgl=False, **options):
        console = Console(screens.open(served, "/console", webgl=webgl, **options))
        expect(console.line).to_be_focused()
        return console

    return open_one
