import pytest

from tests.support.server import serve_here


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    """One server for the tests of a module that leave its board alone."""
    with serve_here("heartland", tmp_path_factory.mktemp("idle")) as served:
        yield served
