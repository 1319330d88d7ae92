"""[map]: the map files and their fields."""

from toneout.center.settings.section import Section


class MapSettings(Section, frozen=True):
    streets: str = ""
