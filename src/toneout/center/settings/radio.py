"""[radio]: voice, tones and outputs."""

from toneout.center.settings.section import Section


class RadioSettings(Section, frozen=True):
    pass
