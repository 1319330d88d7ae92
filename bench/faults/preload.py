"""Imported once, in the process that servers are forked from."""

import toneout.cli
import toneout.desk.cluster
import toneout.opening
import toneout.server.serving  # noqa: F401
from toneout.server.features import discover

discover()
