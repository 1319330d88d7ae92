import pytest

from tests.support.browser import build_pages
from tests.support.server import TOWN, world_of


@pytest.fixture(scope="session")
def pages():
    build_pages("console")


@pytest.fixture(scope="session")
def town():
    return world_of(TOWN)
