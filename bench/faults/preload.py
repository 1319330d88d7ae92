"""Imported once, in the process that servers are forked from."""

import toneout.cli
import toneout.desk.cluster
import toneout.server.serving  # noqa: F401
from tests.support.server import world_of
from toneout.server.features import discover

discover()
world_of("heartland")
