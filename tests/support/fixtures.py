"""Fixtures for every test that needs a running center or a browser."""

import itertools
from contextlib import ExitStack

import pytest


@pytest.fixture
def serve(tmp_path):
    """`serve(center="heartland", data=None, **options)` starts a server for this test; see `serve_here`."""
    from tests.support.server import serve_here

    numbers = itertools.count(1)
    with ExitStack() as stack:

        def start(center="heartland", data=None, **options):
            return stack.enter_context(serve_here(center, data or tmp_path / f"data{next(numbers)}", **options))

        yield start


@pytest.fixture
def served(serve):
    """Heartland, with an empty journal and no voice."""
    return serve()


@pytest.fixture(scope="session")
def pages():
    from tests.support.browser import build_pages

    build_pages()


@pytest.fixture(scope="module")
def browser(pages):
    """One for each module: Playwright keeps an event loop running, which would break other tests' `asyncio.run`."""
    from tests.support.browser import chromium

    with chromium() as started:
        yield started


@pytest.fixture
def screens(browser):
    """`screens.open(served, path, who)` gives a page. A script error on any page fails the test."""
    from tests.support.browser import Screens

    opened = Screens(browser)
    yield opened
    opened.close()
    assert opened.errors == []
