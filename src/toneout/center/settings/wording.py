"""[wording]: what the radio says."""

from toneout.center.settings.section import Section


class Wording(Section, frozen=True):
    pass
