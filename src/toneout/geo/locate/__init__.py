"""From what a dispatcher types to a place on the map."""

from toneout.geo.locate.gazetteer import Gazetteer
from toneout.geo.locate.indexing import build_gazetteer
from toneout.geo.locate.locator import Locator

__all__ = ["Gazetteer", "Locator", "build_gazetteer"]
