"""[listen]: speech recognition."""

from toneout.center.settings.section import Section


class ListenSettings(Section, frozen=True):
    pass
